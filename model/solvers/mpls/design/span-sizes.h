// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "benders-pool.h"
#include "flow-problem.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{

/// What is bought for each span, with a lower estimate of what the flows then cost. It makes the
/// changes that this estimate favors, and can go back to the sizes that were last kept.
class SpanSizes
{
  public:
    /// At first nothing is bought. No flows cost less than `leastFlowCost`.
    SpanSizes(const FlowProblem& problem, double leastFlowCost, Random random);

    double GetMbps(uint32_t span) const
    {
        return m_sizes[span].now.mbps;
    }

    double GetModuleCost() const
    {
        return m_moduleCost;
    }

    /// Of the modules and the flows. The true cost is no less.
    double GetEstimate() const
    {
        return m_moduleCost + m_pool.GetEstimate();
    }

    /// The mean, over the spans that have modules, of what a step down saves; 0 if none has.
    double FindMeanStepCost() const;

    /// By span, what a Mb/s costs at the size that spans commonly have.
    std::vector<double> ListUnitPrices();

    /// Gives the span the cheapest modules of at least `mbps`, or else the largest.
    void Resize(uint32_t span, double mbps);

    /// Grows or shrinks a span at random, and perhaps a neighbor. Those are then left alone.
    void Kick();

    /// Buys what lowers the estimate most for its cost, while anything pays. Flows are not expected
    /// to cost less than `flowCost`.
    void Repair(double flowCost);

    /// Shrinks a few spans that the estimate allows to, until that is `maxCost` or less.
    void Trim(double maxCost);

    /// Shrinks the spans that need less. `needs` is by span.
    void Shed(const std::vector<double>& needs);

    /// The flows cost at least `bound` here, and that falls by `rents`, by row, with more room.
    void Learn(double bound, const Prices& rents);

    /// The flows' costs have all been multiplied by `factor`, and their least is 0.
    void ScaleEstimates(double factor)
    {
        m_pool.Scale(factor);
    }

    bool IsChanged() const;
    void Keep();
    void Restore();

    double TakeWork()
    {
        return std::exchange(m_work, 0) + m_pool.TakeWork();
    }

  private:
    /// What is bought, and the next cheaper and the next larger purchase.
    struct Size
    {
        CapacityModule now;
        CapacityModule below;
        CapacityModule above;
    };

    CapacityModule Buy(uint32_t span, double mbps);
    void KickSpan(uint32_t span, bool grows);
    bool RepairOnce(double flowCost);

    const FlowProblem& m_problem;
    const CapacityCosts& m_costs;
    Random m_random;
    BendersPool m_pool;
    std::vector<Size> m_sizes;
    std::vector<Size> m_kept;
    double m_moduleCost = 0;
    double m_keptModuleCost = 0;
    std::vector<uint32_t> m_kicked;
    std::vector<uint32_t> m_order; ///< In which spans are trimmed.
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
