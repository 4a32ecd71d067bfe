// SPDX-License-Identifier: GPL-2.0-only

#include "partition.h"

namespace ns3::optinet::ring
{

Partition::Partition(const Graph& graph, Labels labels, uint32_t rings)
    : m_graph(&graph),
      m_labels(std::move(labels)),
      m_loads(rings),
      m_sites(rings),
      m_units(rings),
      m_traffic(size_t{rings} * graph.CountUnits())
{
    for (Unit unit = 0; unit < graph.CountUnits(); ++unit)
    {
        const RingId ring = m_labels[unit];
        m_loads[ring] += graph.alone[unit];
        m_sites[ring] += graph.sites[unit];
        m_placeOf.push_back(static_cast<uint32_t>(m_units[ring].size()));
        m_units[ring].push_back(unit);
    }
    for (const auto& [first, second, load] : graph.edges)
    {
        m_traffic[size_t{first} * rings + m_labels[second]] += load;
        m_traffic[size_t{second} * rings + m_labels[first]] += load;
        const bool isInside = m_labels[first] == m_labels[second];
        m_loads[m_labels[first]] += isInside ? graph.sign * load : 0;
        m_federal += isInside ? 0 : load;
    }
    for (RingId ring = 0; ring < rings; ++ring)
    {
        m_localOverload += graph.GetExcess(m_loads[ring]);
        m_crowding += std::max<int64_t>(0, m_sites[ring] - graph.mostSites);
        m_used += m_sites[ring] > 0 ? 1 : 0;
    }
}

void
Partition::Move(Unit unit, RingId to)
{
    const Change change = PriceMove(unit, to);
    const RingId from = change.from;
    m_localOverload = GetOverloadAfter(change) - m_graph->GetExcess(change.federal);
    m_crowding = GetCrowdingAfter(change);
    m_used = CountRingsAfter(change);
    m_loads[from] = change.fromLoad;
    m_loads[to] = change.toLoad;
    m_federal = change.federal;
    m_sites[from] -= change.sitesMoved;
    m_sites[to] += change.sitesMoved;
    m_labels[unit] = to;

    const Unit last = m_units[from].back();
    m_units[from][m_placeOf[unit]] = last;
    m_placeOf[last] = m_placeOf[unit];
    m_units[from].pop_back();
    m_placeOf[unit] = static_cast<uint32_t>(m_units[to].size());
    m_units[to].push_back(unit);
    for (const Graph::Neighbor& neighbor : m_graph->neighbors[unit])
    {
        Load* traffic = &m_traffic[size_t{neighbor.unit} * m_loads.size()];
        traffic[from] -= neighbor.load;
        traffic[to] += neighbor.load;
    }
}

RingId
Partition::FindLightest() const
{
    const auto rank = [&](RingId ring) {
        return std::tuple(m_sites[ring] == 0, m_loads[ring], m_sites[ring]);
    };
    RingId lightest = 0;
    for (RingId ring = 1; ring < m_loads.size(); ++ring)
    {
        lightest = rank(ring) < rank(lightest) ? ring : lightest;
    }
    return lightest;
}

} // namespace ns3::optinet::ring
