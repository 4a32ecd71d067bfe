// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "flow-basis.h"
#include "path-pricer.h"

namespace ns3::optinet::mpls
{

/// Routes split flows at the least cost of routing and overload on given capacities, by column
/// generation. Each solution starts from the last, so a small change takes few pivots.
class FlowSimplex
{
  public:
    /// Whether the dense inverse and the trees are small enough.
    static bool CanSolve(const FlowProblem& problem);

    /// `paths` is by flow.
    FlowSimplex(const FlowProblem& problem, std::vector<Path> paths);

    /// `costs` is by row, and `unitPrice` the order of size of the prices that matter.
    void SetCosts(std::vector<RowCost> costs, double unitPrice);

    /// Goes on until the cost is within `precision` of the least, or the bound is above `cutoff`,
    /// or the effort is spent.
    void Solve(double precision, double cutoff, Effort& effort);

    double GetCost() const;

    /// No flow costs less. It is the Lagrangian bound of the last prices.
    double GetBound() const
    {
        return m_bound;
    }

    /// By row, how much the bound falls for each Mb/s that is added to its limit. A link without
    /// capacity has the least rent that keeps traffic off it.
    Prices ListRents() const;

    FlowBasis& GetBasis()
    {
        return m_basis;
    }

  private:
    /// A flow whose cheapest path beats its key path by `gain`.
    struct Candidate
    {
        uint32_t source = 0;
        uint32_t flow = 0;
        double gain = 0;
        double rank = 0;
    };

    /// Sets the bound and the candidates.
    void PriceAll();

    /// Returns whether any path entered the basis.
    bool EnterPaths(Effort& effort);

    const FlowProblem& m_problem;
    PathPricer m_pricer;
    FlowBasis m_basis;
    std::vector<RowCost> m_costs;
    double m_tolerance = 0;
    double m_bound = 0;
    Prices m_prices;
    bool m_isPriced = false; ///< Flows that cost nothing need no prices.
    std::vector<Candidate> m_candidates;
    Path m_path;
};

/// The flows that fit `boughtMbps`, which is by span, at the least routing cost; or else those with
/// the least overload. `FlowSimplex::CanSolve` holds for the problem.
PathFlows RouteWithin(const FlowProblem& problem,
                      const std::vector<double>& boughtMbps,
                      const Routing& start,
                      Effort effort);

} // namespace ns3::optinet::mpls
