// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-budget.h"
#include "ns3/optinet-coloring.h"
#include "ns3/optinet-plan.h"

namespace ns3::optinet
{

/// What to do about overload that the routing leaves.
enum class OverloadPolicy : uint8_t
{
    REPORT,
    REJECT, ///< Leave trunks out, of the lowest class first.
    ADD_CAPACITY
};

std::vector<std::string> NamesOf(OverloadPolicy);

struct SolveOptions
{
    std::string method = "best";
    /// Of a ring, a wavelength, or an MPLS link that has none. By default, a standard rate that
    /// suits the demands.
    std::optional<double> capacityMbps;
    /// The share of every queue's rate to keep free: 0, or 0.05 when capacity is bought.
    std::optional<double> headroom;
    std::optional<Objective> objective;
    std::optional<uint32_t> wavelengths; ///< Per fiber.
    bool opaque = false;                 ///< Grooming without optical bypass.
    std::optional<uint32_t> lightpaths;  ///< Grooming with at most this many candidate bypasses.
    Budget budget;

    // For MPLS.
    std::optional<uint32_t> maxSplits; ///< LSPs per pipe, for `best`; 1 by default.
    ByClass<ClassPolicy> classes{};
    ShareModel shareModel = ShareModel::MAXIMUM_ALLOCATION;
    OverloadPolicy onOverload = OverloadPolicy::REPORT;
    Protection protection = Protection::NONE;
    /// GRASP draws from this share of the trunks, 0.3 by default. In `ts-pcp`, each part in
    /// conflict adds this to a tenure, 0.6 by default.
    std::optional<double> alpha;
    std::optional<uint32_t> rounds; ///< Of `grasp-vns`; 15 by default.

    std::optional<std::string>
        solver; ///< For `exact`: "cbc" or "highs", by default whichever is there.

    // For RWA, which also takes `protection`.
    std::optional<double> reachKm;
    Disjointness disjoint = Disjointness::LINK;
    bool keepsRoutes = false;        ///< Do not shorten them once the wavelengths are settled.
    std::optional<uint32_t> maxHops; ///< In `greedy-edp`.
    std::optional<uint32_t> routes;  ///< Color so many shortest, and not those of `greedy-edp`.

    // For the coloring methods.
    std::optional<uint32_t>
        tenure; ///< The most that chance adds to one in `ts-pcp`; 10 by default.
    /// `ls-pcp` gives up after so many tries, 1 by default; `ts-pcp` after so many times vertices
    /// times colors moves, 10 by default.
    std::optional<double> patience;

    // For rings, which also take `protection`.
    std::optional<SonetRate> lineRate; ///< In place of `capacityMbps`: real containers are counted.
    RingRule ringRule = RingRule::INCIDENT;
    std::optional<uint32_t> maxSites; ///< On a local ring.
    std::optional<uint32_t> choices;  ///< GRASP draws each from the best so many; 5 by default.
    std::optional<uint32_t> pool;     ///< Elite solutions of `grasp-pr`; 5 by default.
    std::optional<uint32_t> period;   ///< Its iterations for each number of rings; 50 by default.
};

std::vector<std::string> MethodsOf(Problem problem);

/// Returns the best plan found, feasible or not; its summary says which.
/// \throws std::invalid_argument for a malformed instance, or an option that the problem lacks.
Plan Solve(Problem problem, const Instance& instance, const SolveOptions& options = {});

/// Picks a vertex of each part, and colors those with few colors. The methods are `best`,
/// `onestep-cd`, `ls-pcp` and `ts-pcp`.
/// \throws std::invalid_argument for a malformed graph, or an option that the method lacks.
Coloring Color(const PartitionedGraph& graph, const SolveOptions& options = {});

} // namespace ns3::optinet
