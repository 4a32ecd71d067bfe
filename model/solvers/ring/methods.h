// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "partition.h"

#include "ns3/optinet-effort.h"
#include "ns3/optinet-method.h"

namespace ns3::optinet::ring
{

/// The bound of an instance that has no feasible assignment.
constexpr uint32_t NO_PLAN = UINT32_MAX;

/// The input of a ring method. The graph has at least one site.
struct Job
{
    const Graph& graph;
    const SolveOptions& options;
    Effort effort;
    uint32_t bound; ///< No feasible assignment has fewer rings.

    /// The bound or, if no plan is feasible, the rings that the traffic alone would fill.
    uint32_t GetFewestRings() const;

    /// The number of rings at which a search stops.
    double GetGoal() const;
};

/// The output of a ring method. No ring has too many sites.
struct Outcome
{
    Labels labels; ///< Numbered from 0, without gaps.
    Score score{}; ///< Its overload is in the graph's unit.
    std::vector<Improvement> progress{};
    uint32_t bound = 0; ///< Set if the method proves a higher one than the job's.
    std::vector<std::string> notes{};
};

/// Scores an assignment.
Outcome Judge(const Graph& graph, Labels labels);

/// Makes `found` the best, and adds it to the progress, if it is better.
void Offer(Outcome& best, const Partition& found, uint64_t iterations, const Budget& budget);

using Assigner = std::function<Outcome(const Job&)>;

/// A greedy heuristic. It draws each step from the best `choices` candidates, so GRASP passes more
/// than 1. No local ring is overloaded, unless by a single site.
using Construction = Labels (*)(const Job& job, uint32_t choices, Random& random);

Labels BuildByEdges(const Job& job, uint32_t choices, Random& random);
Labels BuildByCuts(const Job& job, uint32_t choices, Random& random);
Labels BuildByNodes(const Job& job, uint32_t choices, Random& random);
Labels BuildByRelativeNeighbors(const Job& job, uint32_t choices, Random& random);

/// Completes an assignment to a plan, with the order of sites and the bound. `improves` lets it go
/// on to fewer rings on a BLSR, and to less delay on other rings.
Solver MakeSolver(Assigner assign, bool improves = false);
Solver MakeGreedySolver(Construction build);

/// Merges the rings as `cut` does.
Labels MergeByCuts(const Graph& graph, const Labels& labels, Random& random);

Outcome AssignBest(const Job& job);

/// As many feasible one-way rings, with no more mean delay.
std::vector<Ring> LowerRingDelays(const Plan& plan,
                                  const Graph& graph,
                                  std::vector<Ring> rings,
                                  const Effort& effort);

struct Reassigned
{
    Solution solution;
    std::optional<size_t> movesNeeded; ///< Set if only the plan's limit on moves is in the way.
};

/// The feasible rings with the fewest moves from those installed, and then the fewest rings; or the
/// fewest rings within the plan's moves. If none are found, the installed ones stay. `anew` was
/// planned without regard to them.
Reassigned KeepInstalledRings(const Plan& plan,
                              const Solution& anew,
                              uint64_t seed,
                              const Effort& effort);

/// No feasible assignment has fewer rings. NO_PLAN if it finds that none is feasible.
uint32_t FindLowerBound(const Graph& graph);

/// A weaker bound, from the total traffic and the number of sites alone.
uint32_t CountRingsForTraffic(const Graph& graph);

/// The result of an exhaustive search.
struct Proof
{
    bool isComplete = false;
    std::optional<Labels> labels{}; ///< A complete search without labels proves that none exist.
};

/// Branch and bound, for a feasible assignment to at most `rings` rings.
Proof SearchExhaustively(const Graph& graph, uint32_t rings, Effort& effort);

} // namespace ns3::optinet::ring
