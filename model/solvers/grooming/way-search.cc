// SPDX-License-Identifier: GPL-2.0-only

#include "way-search.h"

#include <algorithm>
#include <utility>

namespace ns3::optinet::grooming
{

void
WaySearch::Start(const Need& need)
{
    m_labels[need.source] = {++m_search};
    m_open.assign(1, need.source);
}

void
WaySearch::Reach(const Need& need, ArcId arc, PoolId pool, double cost)
{
    const auto [from, to, back, ownMs] = m_topology->arcs[arc];
    const uint32_t hops = m_labels[from].hops + 1;
    const double delayMs = m_labels[from].delayMs + ownMs + need.allowanceMs;
    if ((need.hopsToTarget != nullptr &&
         hops + need.hopsToTarget[to] > *m_topology->plan.maxHops) ||
        (need.delayToTargetMs != nullptr &&
         !Fits(delayMs + need.delayToTargetMs[to], need.maxDelayMs)))
    {
        return;
    }
    if (m_labels[to].search != m_search)
    {
        m_open.push_back(to);
    }
    m_labels[to] = {m_search, cost, delayMs, hops, arc, pool};
}

bool
WaySearch::FindRoom(const Layout& layout, const Need& need, Units least, uint32_t mostHops)
{
    Start(need);
    for (size_t next = 0; next < m_open.size() && m_labels[m_open[next]].hops < mostHops; ++next)
    {
        const std::vector<PoolId>& roomy = layout.GetRoomy(m_open[next]);
        const bool isLastHop = m_labels[m_open[next]].hops + 1 == mostHops;
        m_work += 2 + 0.4 * static_cast<double>(roomy.size());
        for (const PoolId pool : roomy)
        {
            const NodeId to = layout[pool].to;
            if ((!isLastHop || to == need.target) && m_labels[to].search != m_search &&
                layout.GetRoom(pool, need.trafficClass) >= least)
            {
                Reach(need, layout[pool].arc, pool, 0);
            }
        }
        if (m_labels[need.target].search == m_search)
        {
            return true;
        }
    }
    return false;
}

bool
WaySearch::FindCheapest(const Layout& layout,
                        const Need& need,
                        Units units,
                        const Prices& prices,
                        Random& random)
{

    for (Start(need); !m_open.empty();)
    {
        const auto nearest =
            std::min_element(m_open.begin(), m_open.end(), [&](NodeId a, NodeId b) {
                return m_labels[a].cost < m_labels[b].cost;
            });
        const NodeId node = std::exchange(*nearest, m_open.back());
        m_open.pop_back();
        if (node == need.target)
        {
            return true;
        }
        const auto offer = [&](ArcId arc, PoolId pool, double cost) {
            const VirtualTopology::Arc& step = m_topology->arcs[arc];
            cost += prices.ms * step.delayMs;
            if (cost < std::min(GetCost(step.to), GetCost(need.target)))
            {
                Reach(need, arc, pool, cost);
            }
        };
        const double riding = m_labels[node].cost + prices.hop;
        for (const PoolId pool : layout.GetRoomy(node))
        {
            if (layout.GetRoom(pool, need.trafficClass) >= units)
            {
                offer(layout[pool].arc, pool, riding);
            }
        }
        m_work += 3 + 0.3 * static_cast<double>(layout.GetRoomy(node).size() + m_open.size());
        const double lighting = riding + prices.lightpath * (1 + 0.3 * random.Uniform());
        if (lighting >= GetCost(need.target))
        {
            continue;
        }
        m_work += 0.4 * static_cast<double>(m_topology->arcsFrom[node].size());
        for (const ArcId arc : m_topology->arcsFrom[node])
        {
            if (arc != prices.barred)
            {
                const bool missesHub =
                    prices.hub && prices.hub != node && prices.hub != m_topology->arcs[arc].to;
                offer(arc,
                      NO_POOL,
                      lighting + (missesHub ? 3 : 0) +
                          prices.passedLimit * layout.CountPassedLimits(arc));
            }
        }
    }
    return false;
}

Piece
WaySearch::MakePiece(Layout& layout, const Need& need, Units most) const
{
    Piece piece{most};
    for (NodeId at = need.target; at != need.source; at = m_topology->arcs[m_labels[at].arc].from)
    {
        const Label& label = m_labels[at];
        piece.pools.push_back(label.pool != NO_POOL ? label.pool : layout.Open(label.arc));
        if (label.pool != NO_POOL)
        {
            piece.units = std::min(piece.units, layout.GetRoom(label.pool, need.trafficClass));
        }
    }
    std::reverse(piece.pools.begin(), piece.pools.end());
    return piece;
}

} // namespace ns3::optinet::grooming
