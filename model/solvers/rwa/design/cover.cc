// SPDX-License-Identifier: GPL-2.0-only

#include "cover.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-paths.h"
#include "ns3/optinet-sorting.h"

namespace ns3::optinet::rwa
{

namespace
{

class CoverSearch
{
  public:
    CoverSearch(const std::vector<CoverItem>& items, double mbps)
        : m_items(items),
          m_mbps(mbps),
          m_order(
              OrderBy(items.size(),
                      [&](uint32_t id) { return std::pair(GetUnitCost(id), -items[id].mbps); })),
          m_counts(items.size()),
          m_best{m_counts, UNUSABLE, UNUSABLE}
    {
        EraseIf(m_order, [&](uint32_t id) { return items[id].cost == UNUSABLE; });
    }

    Cover Run() &&
    {
        Branch(0, 0, 0);
        m_best.leastCost = m_branchesLeft > 0 ? m_best.cost : m_mbps * GetUnitCost(m_order.front());
        return std::move(m_best);
    }

  private:
    double GetUnitCost(uint32_t id) const
    {
        return m_items[id].cost / m_items[id].mbps;
    }

    /// Returns false if even a fractional cover of the rest could not beat the best.
    bool Branch(size_t depth, double heldMbps, double cost)
    {
        if (Fits(m_mbps, heldMbps))
        {
            m_best = cost < m_best.cost ? Cover{m_counts, cost} : std::move(m_best);
            return true;
        }
        if (depth == m_order.size() ||
            cost + (m_mbps - heldMbps) * GetUnitCost(m_order[depth]) >= m_best.cost)
        {
            return false;
        }
        const CoverItem& item = m_items[m_order[depth]];
        double& count = m_counts[m_order[depth]];
        count = ContainersFor(m_mbps - heldMbps, item.mbps);
        while (--m_branchesLeft > 0 &&
               Branch(depth + 1, heldMbps + count * item.mbps, cost + count * item.cost) &&
               count > 0)
        {
            --count;
        }
        count = 0;
        return true;
    }

    const std::vector<CoverItem>& m_items;
    double m_mbps;
    std::vector<uint32_t> m_order; ///< By rising cost for each Mb/s.
    std::vector<double> m_counts;
    Cover m_best;
    int m_branchesLeft = 2000;
};

} // namespace

Cover
FindCover(const std::vector<CoverItem>& items, double mbps)
{
    return CoverSearch(items, mbps).Run();
}

} // namespace ns3::optinet::rwa
