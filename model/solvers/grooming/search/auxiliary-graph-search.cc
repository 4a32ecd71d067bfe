// SPDX-License-Identifier: GPL-2.0-only

#include "auxiliary-graph-search.h"

namespace ns3::optinet::grooming
{

void
AuxiliaryGraphSearch::Start(const Request& request)
{
    m_request = &request;
    m_labels[request.source] = {++m_search};
    m_mayGrow = false;
}

bool
AuxiliaryGraphSearch::Reach(ArcId arc, PoolId pool, double cost)
{
    const VirtualTopology::Arc& step = m_topology->arcs[arc];
    const uint32_t hops = m_labels[step.from].hops + 1;
    const double delayMs = m_labels[step.from].delayMs + step.delayMs;
    if (!m_topology->CanArrive(*m_request, step.to, delayMs, hops))
    {
        return false;
    }
    m_labels[step.to] = {m_search, cost, delayMs, hops, arc, pool};
    return true;
}

bool
AuxiliaryGraphSearch::FindRoom(const LightpathLoads& loads,
                               const Request& request,
                               Units least,
                               uint32_t maxHops)
{
    Start(request);
    m_open.assign(1, request.source);
    for (size_t next = 0; next < m_open.size() && m_labels[m_open[next]].hops < maxHops; ++next)
    {
        const std::vector<PoolId>& withRoom = loads.GetWithRoom(m_open[next]);
        const bool isLastHop = m_labels[m_open[next]].hops + 1 == maxHops;
        m_work += 2 + 0.4 * static_cast<double>(withRoom.size());
        for (const PoolId pool : withRoom)
        {
            const NodeId to = loads[pool].to;
            if ((!isLastHop || to == request.target) && m_labels[to].search != m_search &&
                loads.GetRoom(pool, request.trafficClass) >= least &&
                Reach(loads[pool].arc, pool, 0))
            {
                m_open.push_back(to);
            }
        }
        if (m_labels[request.target].search == m_search)
        {
            return true;
        }
    }
    return false;
}

void
AuxiliaryGraphSearch::Offer(ArcId arc, PoolId pool, double cost)
{
    const NodeId to = m_topology->arcs[arc].to;
    if (IsGain(to, cost) && Reach(arc, pool, cost))
    {
        m_bound = to == m_request->target ? cost : m_bound;
        m_heap.emplace_back(cost + GetCostToGo(to), to);
        std::push_heap(m_heap.begin(), m_heap.end(), std::greater<>());
        m_work += 3;
    }
}

const LightpathLoads::Growth&
AuxiliaryGraphSearch::GetGrowth(const LightpathLoads& loads, uint32_t tariff)
{
    auto& [search, growth] = m_growths[tariff];
    if (std::exchange(search, m_search) != m_search)
    {
        growth = loads.GetGrowth(m_topology->prices.tariffs[tariff], m_room);
        m_work += 3;
    }
    return growth;
}

void
AuxiliaryGraphSearch::OfferLit(const LightpathLoads& loads,
                               const Prices& prices,
                               NodeId node,
                               double cost,
                               double lightpath)
{
    const bool isPriced = m_topology->isPriced;
    for (const PoolId pool : loads.GetWithRoom(node))
    {
        const bool hasRoom = loads.GetRoom(pool, m_room.trafficClass) >= m_room.units;
        if (!hasRoom && !m_mayGrow)
        {
            continue;
        }
        const ArcId arc = loads[pool].arc;
        const double own = cost + prices.ms * m_topology->arcs[arc].length;
        if (!isPriced)
        {
            Offer(arc, pool, own);
        }
        else if (hasRoom)
        {
            const double slope = loads.GetMix(pool).GetSlope();
            Offer(arc, pool, own + prices.load * slope * static_cast<double>(m_room.units));
        }
        else if (arc != prices.barred && IsGain(loads[pool].to, own))
        {
            const LightpathLoads::Growth growth = loads.GetGrowth(pool, m_room);
            const uint32_t exceeded =
                growth.lightpaths > 0 ? loads.CountExceededLimits(arc, growth.lightpaths) : 0;
            Offer(arc,
                  pool,
                  own + lightpath * growth.price + prices.load * growth.smoothPrice +
                      prices.exceededLimit * exceeded);
            m_work += 3;
        }
    }
    m_work += 3 + (isPriced ? 0.6 : 0.3) * static_cast<double>(loads.GetWithRoom(node).size());
}

/// The arcs to the target and to the hub come first, since they prune most of the others.
void
AuxiliaryGraphSearch::OfferNew(const LightpathLoads& loads,
                               const Prices& prices,
                               NodeId node,
                               double cost,
                               double lightpath)
{
    const bool isPriced = m_topology->isPriced;
    const auto getPrice = [&](uint32_t tariff) {
        const LightpathLoads::Growth& growth = GetGrowth(loads, tariff);
        return lightpath * growth.price + prices.load * growth.smoothPrice;
    };
    const double least = isPriced ? getPrice(0) : lightpath;
    if (cost + least + GetCostToGo(node) >= m_bound)
    {
        return;
    }
    constexpr double OFF_HUB = 3;
    const double offHub = prices.hub && prices.hub != node ? OFF_HUB * (isPriced ? least : 1) : 0;
    const auto offer = [&](ArcId arc) {
        const VirtualTopology::Arc& step = m_topology->arcs[arc];
        const double own = cost + (isPriced ? getPrice(step.tariff) : least) +
                           (prices.hub == step.to ? 0 : offHub) + prices.ms * step.length;
        if (arc != prices.barred && IsGain(step.to, own))
        {
            const int64_t more = isPriced ? GetGrowth(loads, step.tariff).lightpaths : 1;
            Offer(arc, NO_POOL, own + prices.exceededLimit * loads.CountExceededLimits(arc, more));
        }
    };
    for (const std::optional<NodeId> to : {std::optional(m_request->target), prices.hub})
    {
        if (const std::optional<ArcId> arc = to ? m_topology->FindArc(node, *to) : std::nullopt)
        {
            offer(*arc);
        }
    }
    m_work += 2;
    if (cost + least + offHub + GetCostToGo(node) < m_bound)
    {
        m_work += (isPriced ? 0.6 : 0.4) * static_cast<double>(m_topology->arcsFrom[node].size());
        std::for_each(m_topology->arcsFrom[node].begin(), m_topology->arcsFrom[node].end(), offer);
    }
}

bool
AuxiliaryGraphSearch::FindCheapest(const LightpathLoads& loads,
                                   const Request& request,
                                   Units units,
                                   const Prices& prices,
                                   Random& random)
{
    constexpr double LIGHTPATH_NOISE = 0.3;
    constexpr double SETTLED = -1; // No offer is below it.
    Start(request);
    m_room = {request.trafficClass, units};
    m_perLength = prices.ms;
    m_bound = prices.most;
    m_mayGrow = m_topology->isPriced && prices.lightpath != UNUSABLE;
    m_heap.assign(1, {GetCostToGo(request.source), request.source});
    while (!m_heap.empty() && m_heap.front().second != request.target)
    {
        std::pop_heap(m_heap.begin(), m_heap.end(), std::greater<>());
        const NodeId node = m_heap.back().second;
        m_heap.pop_back();
        const double cost = std::exchange(m_labels[node].cost, SETTLED);
        if (cost == SETTLED ||
            (prices.takesFewestHops && m_labels[node].hops + request.hopsToTarget[node] >
                                           request.hopsToTarget[request.source]))
        {
            continue;
        }
        const double overLit = cost + prices.hop;
        const double lightpath = prices.lightpath * (1 + LIGHTPATH_NOISE * random.Uniform());
        OfferLit(loads, prices, node, overLit, lightpath);
        if (prices.lightpath == UNUSABLE)
        {
            continue;
        }
        for (const ArcId arc : prices.free)
        {
            if (arc != NO_ARC && m_topology->arcs[arc].from == node &&
                GetGrowth(loads, m_topology->arcs[arc].tariff).price != UNUSABLE)
            {
                Offer(arc, NO_POOL, overLit + prices.ms * m_topology->arcs[arc].length);
            }
        }
        OfferNew(loads, prices, node, overLit, lightpath);
    }
    return !m_heap.empty();
}

Piece
AuxiliaryGraphSearch::MakePiece(LightpathLoads& loads, Units most) const
{
    const Request& request = *m_request;
    Piece piece{most};
    for (NodeId at = request.target; at != request.source;
         at = m_topology->arcs[m_labels[at].arc].from)
    {
        const Label& label = m_labels[at];
        piece.pools.push_back(label.pool != NO_POOL ? label.pool : loads.Open(label.arc));
        if (label.pool != NO_POOL && !m_mayGrow)
        {
            piece.units = std::min(piece.units, loads.GetRoom(label.pool, request.trafficClass));
        }
    }
    std::reverse(piece.pools.begin(), piece.pools.end());
    return piece;
}

} // namespace ns3::optinet::grooming
