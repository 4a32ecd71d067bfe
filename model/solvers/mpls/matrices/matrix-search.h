// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "matrix-model.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{

/// Local search that moves whole LSPs, by the breakout method (Morris, 1993). An LSP pays for what
/// it adds to each row's excess under the worst matrix, times a weight that rises while the row
/// stays over its limit.
class MatrixSearch
{
  public:
    /// `prices` are by row, and may be empty. They give the first weights.
    MatrixSearch(const MatrixModel& day, const Routing& start, const Prices& prices, Random random);

    /// Searches for the least objective, until the best is `enough` or less. It begins at `first`,
    /// and whenever it is stuck, disturbs the best routing by moving one LSP.
    void Minimize(const Routing& first, double enough, Effort effort);

    /// Moves each LSP to its cheapest path that has room, and off links that have none.
    void Descend(Effort& effort);

    /// Takes all LSPs off the links and keeps the limits, or else changes nothing and returns
    /// false. The links then stay closed.
    bool Close(const Path& links, uint64_t steps, Effort& effort);

    /// Returns whether the limits are kept after at most so many steps.
    bool Relieve(uint64_t steps, Effort& effort);

    /// No LSP is moved to a path of more links.
    void LimitHops(uint32_t hops)
    {
        m_maxHops = hops;
    }

    const MatrixPlacement& GetPlacement() const
    {
        return m_placement;
    }

    const Routing& GetBest() const
    {
        return m_best.routing;
    }

  private:
    void LowerUtilization(double enough, Effort& effort);
    void LowerCost(double enough, Effort& effort);
    void SetUtilization(double utilization);

    /// Tries some of the row's LSPs, and returns whether one has moved.
    bool MoveOff(uint32_t row);

    /// By the weights, times `weightShare`.
    bool Reroute(uint32_t commodity, size_t index, double weightShare = 1);

    /// Forces an LSP off a row that is over its limit, the larger the likelier.
    void KickOffOverload();

    /// Moves an LSP to a cheaper path that lacks room, the more it gains the likelier.
    void KickTowardCheap();

    std::vector<uint32_t> ListOverloadedRows();

    /// What the commodity would save on its cheapest path, whatever the loads.
    double GetRegret(uint32_t commodity);

    /// Moves the LSP if a path is cheaper. `cost` takes a link, and whether the LSP is on it.
    template <typename Cost>
    bool MoveIfCheaper(uint32_t commodity, size_t index, const Cost& cost);

    void FadeWeights();
    void Offer();
    void Account(Effort& effort, double iterations = 0);

    const MatrixModel& m_day;
    MatrixPlacement m_placement;
    ConstrainedPathSearch m_search;
    Random m_random;
    BestForMatrices m_best;
    std::vector<uint32_t> m_order;
    std::vector<double> m_limitMbps;    ///< By row, as are the next two.
    std::vector<double> m_firstWeights; ///< For each Mb/s of excess.
    std::vector<double> m_weights;
    std::vector<double> m_linkCosts;  ///< The model's, and a little for the length.
    std::vector<double> m_leastCosts; ///< By commodity, of its cheapest path; found when needed.
    std::optional<uint32_t> m_kicked; ///< It may not move again at once.
    std::vector<bool> m_isClosed;
    std::vector<bool> m_isOwn; ///< By link, for the LSP that is being moved.
    uint32_t m_maxHops = UINT32_MAX;
    double m_tollShare = 0; ///< Of its weight, what a row charges for any traffic.
    uint64_t m_raises = 0;
    Path m_path;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
