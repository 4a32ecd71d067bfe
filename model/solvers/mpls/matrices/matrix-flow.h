// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "matrix-model.h"

namespace ns3::optinet::mpls
{

/// Solves the linear program in which pipes split freely, by the augmented Lagrangian method. A
/// constraint is one row under one matrix. With the multiplier u, it has the price
///
///     p = max(0, u + k * (load - ceiling))
///
/// where k is the row's stiffness, and the ceiling is its limit or, for an objective row, its
/// capacity times a utilization that all links have in common. A pipe pays each price times its
/// rate in that matrix. Few constraints ever bind, so a round first adds those that are broken to a
/// working set, and finds each pipe's cheapest path. It then shifts flow among the known paths, and
/// moves u toward p, several times over.
///
/// For any u >= 0, what all pipes pay on their cheapest paths gives the Lagrangian bound, as in
/// lagrangian-bound.h.
class MatrixFlowSolver
{
  public:
    MatrixFlowSolver(const MatrixModel& day, Routing start);

    /// Until the best routing is within `gap` of the bound, or at most `target`, or stalls.
    void Run(Effort effort, double gap, double target = 0);

    /// Starts to search for a plan instead. The next run brings the pipes down to the model's
    /// number of paths, from the largest, while the smaller ones make up for that.
    void LimitPaths();

    double GetBound() const
    {
        return m_bound;
    }

    /// By row, the sum of the multipliers that gave the bound.
    const Prices& GetPrices() const
    {
        return m_boundPrices;
    }

    /// Of the last run.
    const Routing& GetBest() const
    {
        return m_best.routing;
    }

    /// Where it has stopped, which may be a little over the limits.
    Routing GetLast() const;

    /// The ticks for a `Run` that no budget limits.
    double GetDefaultWork() const;

  private:
    struct Constraint
    {
        uint32_t matrix = 0;
        uint32_t idleRounds = 0;
        double loadMbps = 0;
        double multiplier = 0;
        double meanMultiplier = 0; ///< Of late. Where multipliers swing, it gives a better bound.
    };

    struct Row
    {
        std::vector<Constraint> constraints; ///< Of the working set.
        double ceilingMbps = 0;
        double stiffness = 0;

        /// Negative where the price is 0.
        double GetRawPrice(const Constraint& constraint) const
        {
            return constraint.multiplier + stiffness * (constraint.loadMbps - ceilingMbps);
        }
    };

    /// One constraint's part in what a shift of flow costs.
    struct Term
    {
        double rawPrice;
        double mbps;  ///< That the whole pipe would add; negative on the path that it leaves.
        double slope; ///< Of the price, for that much.
    };

    /// Measures the routing, and renews the working set. Returns whether the gap or the overload
    /// has fallen.
    bool Survey();

    void RenewConstraints(uint32_t row, const MatrixPlacement& placement);
    void WeighPipes(uint32_t worstMatrix);
    void SetStiffness(double utilization);
    void SetCommonUtilization();
    void MoveMultipliers();

    double PriceLink(uint32_t commodity, LinkId link);
    double PricePath(uint32_t commodity, const Path& path);

    /// Returns what the pipe pays on its cheapest path, which it then knows.
    double FindCheapestPath(uint32_t commodity);

    /// Stops early, and without a bound, if the time is up.
    void FindPathsAndBound(const Effort& effort);

    void Balance(uint32_t commodity);
    void ListTerms(uint32_t commodity, const Path& path, const Path& other, double sign);

    /// The derivative of the cost after this share is shifted, and its own derivative.
    std::pair<double, double> Differentiate(double share) const;

    /// The share, up to `most`, whose shift costs least.
    double FindShift(double most) const;

    void Shift(uint32_t commodity, RoutedLsp& from, RoutedLsp& to, double share);

    /// Limits the paths of more pipes: of all that are left if `isLast`.
    void RoundSome(bool isLast);

    const MatrixModel& m_day;
    ConstrainedPathSearch m_search;
    Routing m_routing; ///< With known paths that carry nothing.
    std::vector<Row> m_rows;
    std::vector<double> m_weightsMbps; ///< By commodity, the rate that pays the links' costs.
    std::vector<uint32_t> m_maxPaths;  ///< By commodity.
    std::vector<uint32_t> m_unrounded; ///< Commodities that may still split freely, largest last.
    double m_utilization = 0;          ///< The common one.
    double m_leastScale = 0;           ///< Of the prices, by the links' costs alone.
    double m_scale = 0;                ///< A typical price.
    /// Rises while nothing is gained: rows get stiffer, and multipliers take smaller steps.
    double m_damping = 1;
    double Constraint::*m_pricedBy = &Constraint::multiplier; ///< In the search for paths.
    uint64_t m_rounds = 0;

    BestForMatrices m_best;
    double m_leastGap = UNLIMITED;
    double m_leastBreachMbps = UNLIMITED;
    double m_bound = 0;
    Prices m_boundPrices;

    Path m_path;
    std::vector<Term> m_terms;
    double m_fixedCost = 0; ///< Of shifting a whole pipe, beside the terms.
    mutable double m_work = 0;
};

} // namespace ns3::optinet::mpls
