// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/dimensioning/expansion.h"

namespace ns3::optinet::mpls
{

/// The search for a network of least cost. It starts from the routings that `add-capacity` chooses
/// among and keeps them as candidates, so it ends no dearer.
class DesignSearch
{
  public:
    /// `start` is the method's routing or, from an installed plan, one within the limit on moves.
    DesignSearch(const Job& job, Routing start);

    /// Bounds the cost, anneals the capacities, fits the LSPs to them, and refines that.
    void Run(const Effort& effort);

    void Offer(Routing routing);

    /// Takes a bound on the cost, with the installed capacity's, that holds whatever the moves.
    void RaiseBound(double bound);

    /// Protects the candidates, and buys for the cheapest.
    Design Finish(const std::vector<std::string>& notes = {}) &&;

    const CapacityCosts& GetCosts() const
    {
        return m_costs;
    }

    /// The cheapest so far, without protection.
    const Routing& GetBest() const
    {
        return m_candidates[m_best];
    }

    /// Of that routing, but for the installed capacity. Overload has a penalty in it.
    double GetBestCost() const
    {
        return m_bestCost;
    }

    /// Whether that routing has no overload.
    bool IsFeasible() const;

  private:
    double Price(const std::vector<double>& loadMbps) const;
    double Price(const Routing& routing) const;

    /// The cost, but for the installed capacity, at which the search stops.
    double GetEnough() const;

    /// Once there is a design without overload.
    void Bound(const Effort& effort);

    /// With the hoses on their trees, and with `keepsInstalled` all demands that have routes on
    /// those.
    void Anneal(bool keepsInstalled, const Effort& effort);

    /// Keeps each pipe's largest LSPs, and reroutes so that they fit the capacities of the split
    /// ones.
    Routing LimitSplits(Routing routing, uint64_t lane, const Effort& effort) const;

    void Refine(const Routing& start, double heat, double workShare, const Effort& effort);

    /// Allows more and more moves while capacity is short that cannot be bought.
    void ForceMoves(const Effort& effort);

    /// Takes back each move that saves nothing.
    Routing UndoIdleMoves(const Routing& routing) const;

    const Job& m_job;
    const Model& m_model;
    CapacityCosts m_costs;
    uint32_t m_maxSplits;
    Routing m_kept; ///< From an installed plan: every demand where it is.
    uint32_t m_maxMoves = 0;
    std::vector<Routing> m_candidates;
    size_t m_best = 0;
    double m_bestCost = UNLIMITED;
    Routing m_rounded; ///< The cheapest that came from the annealing.
    std::optional<double> m_bound;
    std::vector<std::string> m_notes;
};

} // namespace ns3::optinet::mpls
