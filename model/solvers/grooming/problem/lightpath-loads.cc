// SPDX-License-Identifier: GPL-2.0-only

#include "lightpath-loads.h"

namespace ns3::optinet::grooming
{

LightpathLoads::LightpathLoads(const VirtualTopology& topology,
                               const LightpathLimits& limits,
                               Style style)
    : m_topology(&topology),
      m_limits(&limits),
      m_isByArc(style == Style::CHANNELS),
      m_poolsCapacity(style == Style::POOLS && topology.poolsCapacity),
      m_isDuplex(topology.plan.duplex),
      m_isPriced(topology.isPriced),
      m_poolsOf(topology.arcs.size()),
      m_dark(m_poolsOf),
      m_withRoom(m_isByArc ? topology.arcs.size() : topology.arcsFrom.size()),
      m_lit(limits.most.size()),
      m_surplus(topology.prices.imbalance > 0 ? topology.arcsFrom.size() : 0)
{
}

PoolId
LightpathLoads::Open(ArcId arc)
{
    std::vector<PoolId>& dark = m_dark[arc];
    while (!m_poolsCapacity && !dark.empty() && m_pools[dark.back()].lightpaths > 0)
    {
        m_pools[dark.back()].isListedDark = false;
        dark.pop_back();
    }
    return dark.empty() ? Add(arc) : dark.back();
}

PoolId
LightpathLoads::Add(ArcId arc)
{
    const auto add = [this](ArcId own) {
        m_poolsOf[own].push_back(static_cast<PoolId>(m_pools.size()));
        m_dark[own].push_back(m_poolsOf[own].back());
        m_pools.push_back({own, m_topology->arcs[own].to});
        m_pools.back().isListedDark = true;
    };
    add(arc);
    if (m_isDuplex)
    {
        add(m_topology->arcs[arc].back);
    }
    m_classLoads.resize(m_pools.size() * m_topology->shares.size());
    m_mixes.resize(m_isPriced ? m_pools.size() : 0);
    return m_poolsOf[arc].back();
}

void
LightpathLoads::Load(PoolId id, TrafficClass trafficClass, Units units)
{
    const std::vector<ClassLimit>& shares = m_topology->shares;
    for (size_t share = 0; share < shares.size(); ++share)
    {
        m_classLoads[id * shares.size() + share] += shares[share].Covers(trafficClass) ? units : 0;
    }
    m_pools[id].load += units;
    if (m_isPriced)
    {
        Refit(id);
        return;
    }
    const Units load = std::max(m_pools[id].load, m_isDuplex ? m_pools[id ^ 1].load : 0);
    const Units capacity = m_topology->capacity;
    const int64_t lightpaths =
        load <= capacity ? std::min<int64_t>(load, 1) : (load + capacity - 1) / capacity;
    Light(id, lightpaths, lightpaths * capacity);
    if (m_isDuplex)
    {
        Light(id ^ 1, lightpaths, lightpaths * capacity);
    }
}

Units
LightpathLoads::GetNeeded(PoolId pool, Room more) const
{
    const std::vector<ClassLimit>& shares = m_topology->shares;
    const auto getOwn = [&](PoolId side, Units units) {
        Units needed = m_pools[side].load + units;
        for (size_t index = 0; index < shares.size(); ++index)
        {
            const Units load = m_classLoads[side * shares.size() + index] +
                               (shares[index].Covers(more.trafficClass) ? units : 0);
            needed = std::max(needed, load > 0 ? WidenToShare(load, shares[index].share) : 0);
        }
        return needed;
    };
    return std::max(getOwn(pool, more.units), m_isDuplex ? getOwn(pool ^ 1, 0) : 0);
}

void
LightpathLoads::Refit(PoolId id)
{
    const Tariff::Mix mix = m_topology->GetTariff(m_pools[id].arc)
                                .Fit(GetNeeded(id, {TrafficClass::BE, 0}), m_poolsCapacity);
    const auto adopt = [&](PoolId side) {
        m_price += mix.price - m_mixes[side].price;
        m_mixes[side] = mix;
        Light(side, mix.lightpaths, mix.capacity);
    };
    adopt(id);
    if (m_isDuplex)
    {
        adopt(id ^ 1);
    }
}

LightpathLoads::Growth
LightpathLoads::GetGrowth(PoolId pool, Room room) const
{
    const Tariff& tariff = m_topology->GetTariff(m_pools[pool].arc);
    const Units needed = GetNeeded(pool, room);
    if (!m_poolsCapacity && needed > tariff.GetMostUnits())
    {
        return {UNUSABLE};
    }
    const Tariff::Mix& before = m_mixes[pool];
    const Tariff::Mix after = tariff.Fit(needed, m_poolsCapacity);
    const double smooth =
        after.Interpolate(needed) - before.Interpolate(GetNeeded(pool, {room.trafficClass, 0}));
    return {std::max(0.0, after.price - before.price),
            std::max(0.0, smooth),
            after.lightpaths - before.lightpaths};
}

LightpathLoads::Growth
LightpathLoads::GetGrowth(const Tariff& tariff, Room room) const
{
    const Units needed =
        WidenToShare(room.units, FindLeastShare(m_topology->shares, room.trafficClass));
    if (!m_poolsCapacity && needed > tariff.GetMostUnits())
    {
        return {UNUSABLE};
    }
    const Tariff::Mix mix = tariff.Fit(needed, m_poolsCapacity);
    return {mix.price, mix.Interpolate(needed), mix.lightpaths};
}

void
LightpathLoads::Count(ArcId arc, int64_t more)
{
    m_lightpaths += more;
    for (const uint32_t limit : m_limits->limitsOf[arc])
    {
        m_excess -= std::max<int64_t>(0, m_lit[limit] - m_limits->most[limit]);
        m_lit[limit] += more;
        m_excess += std::max<int64_t>(0, m_lit[limit] - m_limits->most[limit]);
    }
    if (m_surplus.empty())
    {
        return;
    }
    const VirtualTopology::Arc& ends = m_topology->arcs[arc];
    for (const auto& [node, change] : {std::pair(ends.from, more), std::pair(ends.to, -more)})
    {
        m_imbalance += std::abs(m_surplus[node] + change) - std::abs(m_surplus[node]);
        m_surplus[node] += change;
    }
}

void
LightpathLoads::Light(PoolId id, int64_t lightpaths, Units capacity)
{
    Pool& pool = m_pools[id];
    if (const int64_t more = lightpaths - pool.lightpaths; more != 0)
    {
        pool.lightpaths = lightpaths;
        Count(pool.arc, more);
        if (lightpaths == 0 && !pool.isListedDark)
        {
            pool.isListedDark = true;
            m_dark[pool.arc].push_back(id);
        }
    }
    const bool hadRoom = pool.isListedWithRoom;
    pool.spare = capacity - pool.load;
    pool.isListedWithRoom = m_isPriced ? lightpaths > 0 : pool.spare > 0;
    if (hadRoom == pool.isListedWithRoom)
    {
        return;
    }
    std::vector<PoolId>& withRoom =
        m_withRoom[m_isByArc ? pool.arc : m_topology->arcs[pool.arc].from];
    if (hadRoom)
    {
        m_pools[withRoom.back()].indexWithRoom = pool.indexWithRoom;
        withRoom[pool.indexWithRoom] = withRoom.back();
        withRoom.pop_back();
        return;
    }
    pool.indexWithRoom = static_cast<uint32_t>(withRoom.size());
    withRoom.push_back(id);
}

Units
LightpathLoads::GetRoomInShares(PoolId pool, TrafficClass trafficClass) const
{
    const std::vector<ClassLimit>& shares = m_topology->shares;
    const Units capacity = m_isPriced ? m_mixes[pool].capacity : m_topology->capacity;
    Units room = m_pools[pool].spare;
    for (size_t index = 0; index < shares.size(); ++index)
    {
        if (shares[index].Covers(trafficClass))
        {
            const double limit = shares[index].share * static_cast<double>(capacity);
            room = std::min(room,
                            static_cast<Units>(limit) - m_classLoads[pool * shares.size() + index]);
        }
    }
    return room;
}

uint32_t
LightpathLoads::CountExceeded(ArcId arc, int64_t more) const
{
    uint32_t exceeded = 0;
    for (const uint32_t limit : m_limits->limitsOf[arc])
    {
        exceeded += m_lit[limit] + more > m_limits->most[limit] ? 1 : 0;
    }
    return exceeded;
}

Routing
LightpathLoads::MakeRouting(std::vector<Pieces> pieces) const
{
    Routing routing{std::move(pieces), {}};
    for (const Pool& pool : m_pools)
    {
        routing.arcOf.push_back(pool.arc);
    }
    return routing;
}

} // namespace ns3::optinet::grooming
