// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/model.h"

namespace ns3::optinet::mpls
{

/// A `Model` of pipes whose rates differ from one matrix to the next. Each row holds under each
/// matrix, and an LSP carries the same share of its pipe in all.
struct MatrixModel
{
    /// `pipes` is the model of `plan`, and outlives this one.
    MatrixModel(const Model& pipes, const Plan& plan);

    /// The problem of breaking ties: the least length within these limits, by row.
    MatrixModel ForTies(std::vector<double> limits) const;

    /// Raises each limit beyond all that a routing could put there.
    void LiftLimits();

    /// By matrix.
    const double* RatesOf(uint32_t commodity) const
    {
        return m_rates->data() + commodity * matrices;
    }

    const PathQuery& QueryOf(uint32_t commodity) const
    {
        return model.commodities[commodity].egresses.front().query;
    }

    /// Whether the LSPs keep the commodity's bounds, and are not too many.
    bool Allows(uint32_t commodity, const LspSet& lsps) const;

    /// The limits that cover the commodity's class.
    const std::vector<uint32_t>& LimitsOf(uint32_t commodity) const
    {
        return model.limitsOf[model.commodities[commodity].trafficClass];
    }

    uint32_t CountCommodities() const
    {
        return static_cast<uint32_t>(model.commodities.size());
    }

    /// Under `min-max`, a whole link is bounded by the objective and not by a fixed limit.
    bool IsObjectiveRow(uint32_t row) const
    {
        return objective == Objective::MIN_MAX && model.LimitOf(row) == 0;
    }

    const Model& model;
    size_t matrices;
    Objective objective; ///< `MIN_MAX`, `MEAN` or `DELAY`.
    uint32_t maxSplits;
    std::vector<double> limitMbps;   ///< By row.
    std::vector<double> highestMbps; ///< By commodity, as are the next two.
    std::vector<double> plannedMbps; ///< The demand's own rate, which weights its delay.
    std::vector<bool> isPinned;      ///< It keeps the LSPs that it starts with.
    std::vector<double> linkCosts;   ///< What a Mb/s adds to the objective; 0 under `min-max`.
    std::vector<double> lengths;     ///< By link, the delay or weight that breaks ties.

  private:
    std::shared_ptr<std::vector<double>> m_rates;
};

/// The quality of a routing, with each figure under the matrix that is worst for it.
struct MatrixFigures
{
    double overloadMbps = 0;
    double shareOverloadMbps = 0;
    uint64_t overloadedLinks = 0;
    double meanUtilization = 0;
    double maxUtilization = 0;
    double objective = 0;
    double length = 0;       ///< Summed over the LSPs, by rate.
    uint32_t meanMatrix = 0; ///< The one that has `meanUtilization`.

    /// As `Figures::Rank`, with the length last.
    std::array<double, 4> Rank(const MatrixModel& day) const;

    /// The overload that the objective does not already stand for.
    double GetBreachMbps(const MatrixModel& day) const
    {
        return day.objective == Objective::MIN_MAX ? shareOverloadMbps : overloadMbps;
    }
};

/// A routing, with the load of each row under each matrix.
class MatrixPlacement
{
  public:
    /// Without a routing, nothing is placed.
    explicit MatrixPlacement(const MatrixModel& day, const Routing& routing = {});

    /// Returns the former LSPs.
    LspSet Replace(uint32_t commodity, LspSet lsps);

    /// Replaces the LSPs of each commodity that has others in `routing`.
    void Assign(const Routing& routing);

    const Routing& GetRouting() const
    {
        return m_routing;
    }

    /// The commodities on the link, once for each of their LSPs there.
    const std::vector<uint32_t>& GetUsers(LinkId link) const
    {
        return m_users[link];
    }

    /// By matrix.
    const double* GetLoads(uint32_t row) const
    {
        return m_loadMbps.data() + row * m_day->matrices;
    }

    /// By row, the highest load.
    const std::vector<double>& GetPeaks() const
    {
        return m_peakMbps;
    }

    /// The row's highest load with this share of the commodity more, or less.
    double FindPeakWith(uint32_t row, uint32_t commodity, double share) const;

    /// How far that is over `limitMbps`, or 0.
    double FindExcessWith(uint32_t row, uint32_t commodity, double share, double limitMbps) const
    {
        const double mostMbps = std::max(0.0, share) * m_day->highestMbps[commodity];
        return Fits(m_peakMbps[row] + mostMbps, limitMbps)
                   ? 0
                   : ExcessOver(FindPeakWith(row, commodity, share), limitMbps);
    }

    /// Whether this share more keeps each row of the link within `limitMbps`, which is by row.
    bool HasRoom(LinkId link,
                 uint32_t commodity,
                 double share,
                 const std::vector<double>& limitMbps) const;

    MatrixFigures Measure() const;

    /// The work since the last call, in the ticks that `Effort` counts.
    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    void Load(uint32_t commodity, double sign);
    void UpdatePeaks(uint32_t commodity, const LspSet& lsps);

    const MatrixModel* m_day;
    Routing m_routing;
    std::vector<std::vector<uint32_t>> m_users;
    std::vector<double> m_loadMbps; ///< By row, and then by matrix.
    std::vector<double> m_peakMbps;
    mutable double m_work = 0;
};

/// Whether both have the same paths with the same shares, in the same order.
bool AreSameLsps(const LspSet& a, const LspSet& b);

/// Keeps the best of the routings that it is offered.
class BestForMatrices
{
  public:
    explicit BestForMatrices(const MatrixModel& day)
        : m_day(day)
    {
    }

    /// Returns whether it is the best so far.
    bool Offer(const Routing& candidate, const MatrixFigures& itsFigures);

    bool Offer(const Routing& candidate)
    {
        return Offer(candidate, MatrixPlacement(m_day, candidate).Measure());
    }

    /// Whether it keeps the limits, with an objective of `enough` or less.
    bool Reaches(double enough) const
    {
        return !routing.empty() && figures.GetBreachMbps(m_day) == 0 && figures.objective <= enough;
    }

    Routing routing;
    MatrixFigures figures;

  private:
    const MatrixModel& m_day;
};

} // namespace ns3::optinet::mpls
