// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/search/ejection-chains.h"

namespace ns3::optinet::mpls
{

/// The length of a search that matters more, in ordinary probes.
constexpr double LONG_PROBE = 3;

/// Searches for routings that keep given limits with a given number of moves.
class MoveSearch
{
  public:
    using Goal = EjectionChainSearch::Goal;
    using Result = EjectionChainSearch::Result;

    explicit MoveSearch(const Job& job);

    /// The model's limit, but for routes that cannot stay.
    std::optional<uint32_t> GetMaxMoves() const
    {
        return m_model.maxMoves ? std::optional(std::max(*m_model.maxMoves, m_forcedMoves))
                                : std::nullopt;
    }

    /// The best that a search of `length` probes finds from the last of the routings.
    Result Run(const Goal& goal,
               std::vector<const Routing*> starts,
               double timeShare,
               double length = 1);

    /// The best of the routings, without a search.
    Result Judge(const Goal& goal, const std::vector<const Routing*>& routings);

    /// A routing that keeps the limits, as `routing` does, with the fewest moves.
    Routing ReduceMoves(const std::vector<double>& limitMbps, Routing routing, double timeShare);

    /// Bisects between the highest utilization and a bound on it.
    Routing LowerUtilization(const Routing& routing, uint32_t maxMoves, double timeShare);

    /// Whether the search has anything to choose, with that many moves.
    bool HasChoice(uint32_t moves) const;

    bool Holds(const Routing& routing, const std::vector<double>& limitMbps) const;

  private:
    static bool Succeeds(const Result& found, const Result& best)
    {
        return found.overloadMbps == 0 && (!found.isDeadlocked || best.isDeadlocked);
    }

    /// Splits what can be split without a further move: growth, and pipes that are new or have
    /// moved.
    Routing Split(const Goal& goal, const Routing& routing, double timeShare) const;

    const Job& m_job;
    const Model& m_model;
    RouteCosts m_costs;
    uint32_t m_maxSplits;
    Routing m_kept;
    uint32_t m_forcedMoves;
    double m_work = 0;
    std::vector<std::unique_ptr<EjectionChainSearch>> m_lanes;
};

} // namespace ns3::optinet::mpls
