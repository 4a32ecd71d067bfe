// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "partition.h"

#include "ns3/optinet-effort.h"
#include "ns3/optinet-method.h"

namespace ns3::optinet::ring
{

/// What a ring method is given. The graph has at least one site.
struct Job
{
    const Graph& graph;
    const SolveOptions& options;
    Effort effort;
    uint32_t bound; ///< No feasible assignment has fewer rings. NO_PLAN if there is none.

    /// The bound, or where no plan is feasible the rings that the traffic alone would fill.
    uint32_t GetFewestRings() const;

    /// The number of rings at which a search stops.
    double GetGoal() const;
};

constexpr uint32_t NO_PLAN = UINT32_MAX;

/// What it returns. No ring has too many sites.
struct Outcome
{
    Labels labels; ///< Compact.
    Score score{}; ///< Its overload is in the graph's unit.
    std::vector<Improvement> progress{};
    uint32_t bound = 0; ///< If it proves more than the job's.
    std::vector<std::string> notes{};
};

Outcome Judge(const Graph& graph, Labels labels);

/// Makes `found` the best, and adds it to the progress, if it is better.
void Offer(Outcome& best, const Partition& found, uint64_t iterations, const Budget& budget);

// Each construction draws its choices from the best `choices`, so with 1 it is greedy. No local
// ring is overloaded, unless by a single site.
Labels BuildByEdges(const Graph& graph, uint32_t choices, Random& random);
Labels BuildByCuts(const Graph& graph, uint32_t choices, Random& random);
Labels BuildByNodes(const Graph& graph, uint32_t fewestRings, uint32_t choices, Random& random);
Labels BuildByRelativeNeighbors(const Graph& graph, uint32_t choices, Random& random);

/// Merges the rings as `cut` does.
Labels MergeByCuts(const Graph& graph, const Labels& labels, Random& random);

Outcome AssignByGrasp(const Job& job);
Outcome AssignByPathRelinking(const Job& job);
Outcome AssignBest(const Job& job);
Outcome AssignExactly(const Job& job);

/// From the traffic, what of it has to cross rings, and a short search. NO_PLAN if it finds that
/// no assignment is feasible.
uint32_t FindLowerBound(const Graph& graph);

/// The same without the search and without the crossing traffic.
uint32_t CountRingsForTraffic(const Graph& graph);

struct Proof
{
    bool isComplete = false;
    std::optional<Labels> labels{}; ///< If it is complete without them, none fit.
};

/// Branch and bound, for a feasible assignment to at most so many rings.
Proof SearchExhaustively(const Graph& graph, uint32_t rings, Effort& effort);

} // namespace ns3::optinet::ring
