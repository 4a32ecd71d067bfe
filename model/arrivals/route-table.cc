// SPDX-License-Identifier: GPL-2.0-only

#include "route-table.h"

#include "yen-routes.h"

#include "ns3/optinet-channel-grid.h"
#include "ns3/optinet-cuts.h"
#include "ns3/optinet-k-shortest-paths.h"
#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet
{

std::vector<std::optional<LinkId>>
ListSpectrumFibers(const Network& network, bool isDuplex)
{
    const std::vector<std::optional<LinkId>> back = WaysBack(network);
    std::vector<std::optional<LinkId>> fibers;
    LinkId count = 0;
    for (LinkId link = 0; link < back.size(); ++link)
    {
        const bool isNew = !isDuplex || back[link] >= link;
        fibers.push_back(isNew ? count++ : back[link] ? fibers[*back[link]] : std::nullopt);
    }
    return fibers;
}

uint32_t
CountRequestSlots(const ArrivalScenario& scenario, const TransceiverMode& mode, double mbps)
{
    constexpr uint64_t TOO_MANY = 1'000'000;
    if (scenario.wavelengths)
    {
        return mbps <= mode.mbps ? 1 : TOO_MANY;
    }
    return std::min(TOO_MANY, CountSlotsFor(mode, mbps) + scenario.guardSlots);
}

std::vector<TransceiverMode>
ListModes(const ArrivalScenario& scenario)
{
    Plan plan;
    plan.modes = scenario.modes;
    plan.reachKm = scenario.reachKm;
    plan.capacityMbps = scenario.wavelengths ? MAX_RATE_MBPS : 1000 * SLOT_GHZ;
    return ListModes(plan);
}

RouteTable::RouteTable(const Network& network,
                       const std::vector<std::pair<NodeId, NodeId>>& pairs,
                       const ArrivalScenario& scenario,
                       bool isForBest)
    : m_network(network),
      m_scenario(scenario),
      m_fibers(ListSpectrumFibers(network, scenario.duplex)),
      m_waysBack(WaysBack(network)),
      m_graph(network.nodes.size()),
      m_gsnr(network, scenario.line),
      m_byPair(pairs.size())
{
    for (const Link& link : network.links)
    {
        m_graph.AddLink(link.from, link.to, FiberKm(link));
    }
    if (!isForBest)
    {
        AddRoutes(pairs, ListCosts(scenario.routeBy), scenario.routes);
        return;
    }
    // Fewer where they would take too long to list. Those by km have the densest modes.
    const size_t affordable =
        (scenario.protection == Protection::ONE_PLUS_ONE ? 20'000 : 1'000'000) / pairs.size();
    AddRoutes(pairs, ListCosts(RoutingMetric::HOPS), std::clamp<size_t>(affordable, 4, 50));
    AddRoutes(pairs, ListCosts(RoutingMetric::KM), std::clamp<size_t>(affordable / 10, 1, 5));
}

Costs
RouteTable::ListCosts(RoutingMetric metric) const
{
    // In whole millionths, so that equally long routes tie exactly.
    const auto count = [](double length) { return std::max(1.0, std::round(1e6 * length)); };
    const double allKm = count(1 + SumBy(m_network.links, FiberKm));
    Costs costs;
    for (const Link& link : m_network.links)
    {
        // Ties in hops go by km.
        const std::array byMetric{allKm + count(FiberKm(link)),
                                  count(FiberKm(link)),
                                  count(link.delayMs),
                                  count(link.weight)};
        costs.push_back(m_fibers[costs.size()] ? byMetric.at(static_cast<size_t>(metric))
                                               : UNUSABLE);
    }
    return costs;
}

void
RouteTable::AddRoutes(const std::vector<std::pair<NodeId, NodeId>>& pairs,
                      const Costs& costs,
                      size_t count)
{
    // A duplex request has the same routes from either end, so one way is searched backward.
    std::map<std::pair<NodeId, bool>, std::vector<uint32_t>> bySearch;
    for (uint32_t pair = 0; pair < pairs.size(); ++pair)
    {
        const auto [source, target] = pairs[pair];
        const bool isBackward = m_scenario.duplex && source > target;
        bySearch[{isBackward ? source : target, isBackward}].push_back(pair);
    }
    const auto turn = [&](LinkId link) { return m_waysBack[link].value_or(link); };
    Costs costsBack = costs;
    for (LinkId link = 0; link < costs.size(); ++link)
    {
        costsBack[link] = costs[turn(link)];
    }

    for (const auto& [key, ids] : bySearch)
    {
        const auto [end, isBackward] = key;
        YenRoutes search(m_graph, isBackward ? costsBack : costs, end);
        for (const uint32_t id : ids)
        {
            for (const Path& path :
                 search.Find(isBackward ? pairs[id].second : pairs[id].first, count))
            {
                AddRoute(isBackward ? Transform(Path(path.rbegin(), path.rend()), turn) : path,
                         costs,
                         m_byPair[id]);
            }
        }
    }
}

void
RouteTable::AddRoute(Path path, const Costs& costs, std::vector<const CandidateRoute*>& routes)
{
    const bool isKnown =
        AnyOf(routes, [&](const CandidateRoute* each) { return each->links == path; });
    CandidateRoute* route = isKnown ? nullptr : MakeRoute(std::move(path));
    const bool needsBackup = m_scenario.protection == Protection::ONE_PLUS_ONE;
    if (route != nullptr && needsBackup)
    {
        AddBackups(*route, costs);
    }
    if (route != nullptr && needsBackup != route->backups.empty())
    {
        routes.push_back(route);
    }
}

void
RouteTable::AddBackups(CandidateRoute& route, Costs costs)
{
    constexpr size_t MOST_BACKUPS = 5;
    const std::vector<Link>& links = m_network.links;
    for (const LinkId working : route.links)
    {
        costs[working] = costs[m_waysBack[working].value_or(working)] = UNUSABLE;
        for (LinkId other = 0; !links[working].riskGroup.empty() && other < links.size(); ++other)
        {
            costs[other] =
                FindSharedRiskGroup(links[working], links[other]) ? UNUSABLE : costs[other];
        }
    }
    for (Path& path : KShortestPaths(m_graph).Find(
             {links[route.links.front()].from, links[route.links.back()].to},
             costs,
             MOST_BACKUPS))
    {
        if (const CandidateRoute* backup = MakeRoute(std::move(path)))
        {
            route.backups.push_back(backup);
        }
    }
}

CandidateRoute*
RouteTable::MakeRoute(Path links)
{
    const std::vector<TransceiverMode> modes = ListModes(m_scenario);
    const Path back = m_scenario.duplex
                          ? Transform(links, [&](LinkId link) { return *m_waysBack[link]; })
                          : links;
    const std::vector<bool> reach = Transform(modes, [&](const TransceiverMode& mode) {
        return m_gsnr.Reaches(mode, links) && m_gsnr.Reaches(mode, back);
    });
    if (std::count(reach.begin(), reach.end(), true) == 0)
    {
        return nullptr;
    }
    std::vector<uint32_t>& slots = m_slotsBySize[reach];
    while (slots.size() < m_scenario.sizes.size())
    {
        uint32_t least = UINT32_MAX;
        for (size_t mode = 0; mode < modes.size(); ++mode)
        {
            least = reach[mode] ? std::min(least,
                                           CountRequestSlots(m_scenario,
                                                             modes[mode],
                                                             m_scenario.sizes[slots.size()].mbps))
                                : least;
        }
        slots.push_back(least);
    }
    Path fibers = Transform(links, [&](LinkId link) { return *m_fibers[link]; });
    const double km = SumOver(links, m_graph.resources);
    return &m_routes.emplace_back(
        CandidateRoute{std::move(links), std::move(fibers), km, slots.data()});
}

} // namespace ns3::optinet
