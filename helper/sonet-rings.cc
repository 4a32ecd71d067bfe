// SPDX-License-Identifier: GPL-2.0-only

#include "sonet-rings.h"

#include "ns3/double.h"
#include "ns3/optinet-add-drop-multiplexer.h"
#include "ns3/optinet-cross-connect.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

SonetRings::SonetRings(Installation& installation)
    : m_net(installation),
      m_fastest(m_net.plan.network,
                [this](LinkId link) { return m_net.plan.network.links[link].delayMs; }),
      m_placeOf(m_net.nodes.GetN())
{
    std::vector<Station> crossConnects;
    for (uint32_t ring = 0; ring < m_net.plan.rings.size(); ++ring)
    {
        crossConnects.push_back(LayLocalRing(ring));
    }
    if (crossConnects.size() > 1)
    {
        m_federal = LayLoop(crossConnects, "federal");
    }
    for (const auto& [rule, spans] : m_spansByDelayRule)
    {
        m_net.assumptions.push_back(fmt::format("delay of {} is {}", Plural(spans, "span"), rule));
    }
}

SonetRings::Station
SonetRings::LayLocalRing(uint32_t ring)
{
    const std::vector<NodeId>& sites = m_net.plan.rings[ring].sites;
    std::vector<Station> stations;
    for (const NodeId site : sites)
    {
        // A site that is listed again gets a second multiplexer, which only passes slots through.
        const Ptr<Node> node = IsOnRing(site) ? CreateObject<Node>() : m_net.nodes.Get(site);
        m_placeOf[site] =
            m_placeOf[site].value_or(Place{ring, static_cast<uint32_t>(stations.size())});
        stations.push_back({node, m_net.plan.network.nodes[site].name, site});
    }
    stations.push_back({CreateObject<Node>(), fmt::format("DCS {}", ring), sites.back()});
    stations.back().node->AggregateObject(CreateObject<CrossConnect>());

    const Loop loop = m_local.emplace_back(LayLoop(stations, std::to_string(ring)));
    for (uint32_t position = 0; position < sites.size(); ++position)
    {
        const auto multiplexer = CreateObject<AddDropMultiplexer>();
        multiplexer->JoinRing(
            GetSpan(loop.firstSpan + (position + loop.stations - 1) % loop.stations),
            GetSpan(loop.firstSpan + position));
        stations[position].node->AggregateObject(multiplexer);
    }
    return stations.back();
}

SonetRings::Loop
SonetRings::LayLoop(const std::vector<Station>& stations, const std::string& name)
{
    const Loop loop{static_cast<uint32_t>(m_net.spans.size()),
                    static_cast<uint32_t>(stations.size())};
    const double capacityMbps = *m_net.plan.capacityMbps;
    for (size_t position = 0; position < stations.size(); ++position)
    {
        const Station& from = stations[position];
        const Station& to = stations[(position + 1) % stations.size()];
        const auto span = CreateObjectWithAttributes<SonetSpan>("Mbps", DoubleValue(capacityMbps));
        span->Lay(from.node, to.node, Time(ToTicks(FindDelayMs(from.site, to.site) / 1000)));
        m_net.AddSpan(span, m_net.MakeRow(m_net.spans.size(), from.name, to.name, capacityMbps));
        m_net.spans.back().row.ring = name;
    }
    return loop;
}

double
SonetRings::FindDelayMs(NodeId from, NodeId to)
{
    const Network& network = m_net.plan.network;
    const std::optional<double> km = DistanceKm(network, from, to);
    if (from == to && (km || !network.links.empty()))
    {
        ++m_spansByDelayRule["0, since a cross-connect stands at the last site of its ring"];
        return 0;
    }
    if (const std::optional<Path> path = m_fastest.Find(from, to); path && !path->empty())
    {
        ++m_spansByDelayRule["that of the fastest path over the network's links"];
        return PathDelayMs(network, *path);
    }
    ++m_spansByDelayRule[km ? "that of the great-circle distance"
                            : FormatTime(DEFAULT_DELAY_MS / 1000)];
    return km ? *km * FIBER_MS_PER_KM : DEFAULT_DELAY_MS;
}

void
SonetRings::GoRound(const Loop& loop, uint32_t from, uint32_t to, std::vector<uint32_t>& way)
{
    for (uint32_t position = from; position != to; position = (position + 1) % loop.stations)
    {
        way.push_back(loop.firstSpan + position);
    }
}

std::vector<uint32_t>
SonetRings::FindWay(NodeId from, NodeId to) const
{
    const Place start = m_placeOf[from].value();
    const Place end = m_placeOf[to].value();
    const Loop& first = m_local[start.ring];
    const Loop& last = m_local[end.ring];
    std::vector<uint32_t> way;
    if (start.ring == end.ring)
    {
        GoRound(first, start.position, end.position, way);
    }
    else
    {
        GoRound(first, start.position, first.stations - 1, way);
        GoRound(m_federal, start.ring, end.ring, way);
        GoRound(last, last.stations - 1, end.position, way);
    }
    return way;
}

} // namespace ns3::optinet
