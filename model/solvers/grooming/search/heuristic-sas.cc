// SPDX-License-Identifier: GPL-2.0-only

#include "heuristic-sas.h"

#include "ns3/optinet-k-shortest-paths.h"
#include "ns3/optinet-ranges.h"

#include <utility>

namespace ns3::optinet::grooming
{

namespace
{

/// By arc: a hop, which costs more than the delay of any route, and its delay. If the plan has a
/// metric of its own, that comes first and hops break its ties.
Costs
ListSasCosts(const VirtualTopology& topology)
{
    const Digraph& graph = topology.graph;
    if (topology.plan.routeBy)
    {
        constexpr double HOP_SHARE = 1e-9;
        const double hop = HOP_SHARE * (1 + SumBy(topology.plan.network.links, &Link::weight));
        return Transform(topology.arcs, [hop](const auto& arc) { return arc.length + hop; });
    }
    double hopCost = 1;
    for (const double delayMs : graph.resources)
    {
        hopCost = std::max(hopCost, delayMs * graph.CountNodes());
    }
    return Transform(graph.resources, [hopCost](double delayMs) { return delayMs + hopCost; });
}

} // namespace

HeuristicSas::HeuristicSas(const VirtualTopology& topology,
                           const LightpathLimits& limits,
                           uint64_t seed,
                           bool keepsWavelength)
    : m_topology(topology),
      m_loads(topology, limits, LightpathLoads::Style::CHANNELS),
      m_random(seed, 0),
      m_pieces(topology.requests.size()),
      m_routes(m_pieces.size()),
      m_graph(topology.MakeGraph()),
      m_shortestOpen(m_graph,
                     [this](ArcId arc) {
                         const double cost = m_topology.plan.routeBy ? m_costs[arc] : 1;
                         return m_isOpen(arc) ? cost : UNUSABLE;
                     }),
      m_costs(ListSasCosts(topology)),
      m_timely(topology.graph)
{
    if (keepsWavelength)
    {
        m_continuous.emplace(topology, m_loads);
    }
}

Routing
HeuristicSas::GetRouting() const
{
    Routing routing = m_loads.MakeRouting(m_pieces);
    if (m_continuous)
    {
        routing.lightpathOf = m_continuous->GetLightpaths();
    }
    return routing;
}

PoolId
HeuristicSas::FindChannel(ArcId arc, Room room) const
{
    for (const PoolId channel : m_loads.GetWithRoom(arc))
    {
        if (m_loads.GetRoom(channel, room.trafficClass) >= room.units)
        {
            return channel;
        }
    }
    return NO_POOL;
}

std::optional<Piece>
HeuristicSas::FitPiece(const Path& route, Room room, Units most, Choice choice)
{
    if (m_continuous)
    {
        return m_continuous->FitPiece(route, room, most, choice);
    }
    Piece piece{most};
    for (const ArcId arc : route)
    {
        const PoolId channel = FindChannel(arc, room);
        if (channel != NO_POOL)
        {
            piece.units = std::min(piece.units, m_loads.GetRoom(channel, room.trafficClass));
        }
        else if (m_loads.CountExceededLimits(arc) > 0)
        {
            return std::nullopt;
        }
        piece.pools.push_back(channel != NO_POOL ? channel : m_loads.Open(arc));
    }
    return piece;
}

void
HeuristicSas::Load(DemandId id, const Piece& piece, int sign)
{
    for (const PoolId channel : piece.pools)
    {
        m_loads.Load(channel, m_topology.requests[id].trafficClass, sign * piece.units);
    }
}

void
HeuristicSas::Load(DemandId id, int sign)
{
    for (const Piece& piece : m_pieces[id])
    {
        Load(id, piece, sign);
    }
}

Units
HeuristicSas::FillRoute(DemandId id, const Path& route, Units left)
{
    const Request& request = m_topology.requests[id];
    while (left > 0)
    {
        const Room room{request.trafficClass,
                        m_topology.GetMinPiece(request, left, m_pieces[id].size())};
        const Units most = std::min(left, request.maxPiece);
        std::optional<Piece> piece = FitPiece(route, room, most, Choice::FIRST);
        if (!piece)
        {
            break;
        }
        left -= piece->units;
        Load(id, *piece, 1);
        m_pieces[id].push_back(std::move(*piece));
    }
    return left;
}

std::optional<Path>
HeuristicSas::FindOpenRoute(DemandId id, Units least, ArcId barred)
{
    const Request& request = m_topology.requests[id];
    const Room room{request.trafficClass, least};
    m_isOpen = [&](ArcId arc) {
        return arc != barred &&
               (m_loads.CountExceededLimits(arc) == 0 || FindChannel(arc, room) != NO_POOL);
    };
    for (const Path& route : m_routes[id])
    {
        if (std::all_of(route.begin(), route.end(), m_isOpen) &&
            (!m_continuous || m_continuous->FindWavelength(route, room, Choice::FIRST)))
        {
            return route;
        }
    }
    std::optional<Path> route = m_continuous
                                    ? m_continuous->FindRoute(request, least, barred)
                                    : m_shortestOpen.FindAfresh(request.source, request.target);
    if (!route || KeepsLimits(request, *route))
    {
        return route;
    }
    route = FindTimelyRoute(request);
    if (route && m_continuous && !m_continuous->FindWavelength(*route, room, Choice::FIRST))
    {
        // Bypasses in a row need the same wavelength, and single fibers have a choice.
        m_isOpen = [&, isOpen = m_isOpen](ArcId arc) {
            return isOpen(arc) && m_topology.routes[arc].links.size() == 1;
        };
        route = FindTimelyRoute(request);
        return route && m_continuous->FindWavelength(*route, room, Choice::FIRST) ? route
                                                                                  : std::nullopt;
    }
    return route;
}

bool
HeuristicSas::KeepsLimits(const Request& request, const Path& route) const
{
    return route.size() <= m_topology.plan.maxHops.value_or(UINT32_MAX) &&
           VirtualTopology::IsInTime(request,
                                     SumOver(route, m_topology.graph.resources),
                                     route.size());
}

std::optional<Path>
HeuristicSas::FindTimelyRoute(const Request& request)
{
    const bool isByStretch = request.maxPropagationMs != UNUSABLE;
    const PathQuery query{request.source,
                          request.target,
                          isByStretch ? 0 : request.allowanceMs,
                          isByStretch ? request.maxPropagationMs : request.maxDelayMs,
                          isByStretch ? request.propagationToTargetMs : request.delayToTargetMs};
    for (const bool countsHops : {false, true})
    {
        const auto cost = [&](ArcId arc) {
            const double own = countsHops ? 1 : m_costs[arc];
            return m_isOpen(arc) ? own : UNUSABLE;
        };
        if (Path route;
            m_timely.Find(query, cost, route) != UNUSABLE && KeepsLimits(request, route))
        {
            return route;
        }
    }
    return std::nullopt;
}

Units
HeuristicSas::Place(DemandId id, Units left, ArcId barred)
{
    while (left > 0)
    {
        const Units least =
            m_topology.GetMinPiece(m_topology.requests[id], left, m_pieces[id].size());
        const std::optional<Path> route = FindOpenRoute(id, least, barred);
        if (!route)
        {
            break;
        }
        left = FillRoute(id, *route, left);
    }
    return left;
}

void
HeuristicSas::Construct(const std::vector<DemandId>& order)
{
    for (const DemandId id : order)
    {
        if (const Units units = m_topology.requests[id].units;
            units > 0 && Place(id, units, NO_ARC) == 0)
        {
            m_movable.push_back(id);
        }
    }
}

void
HeuristicSas::SqueezeOut(PoolId channel)
{
    const int64_t before = CountLightpaths();
    const auto crosses = [&](const Piece& piece) { return IsAmong(channel, piece.pools); };
    std::vector<std::pair<DemandId, Pieces>> moved;
    for (const DemandId id : m_movable)
    {
        if (std::any_of(m_pieces[id].begin(), m_pieces[id].end(), crosses))
        {
            Load(id, -1);
            moved.emplace_back(id, std::exchange(m_pieces[id], {}));
        }
    }
    const ArcId arc = m_loads[channel].arc;
    if (std::all_of(moved.begin(), moved.end(), [&](const auto& demand) {
            return Place(demand.first, m_topology.requests[demand.first].units, arc) == 0 &&
                   CountLightpaths() < before;
        }))
    {
        return;
    }
    for (auto& [id, pieces] : moved)
    {
        Load(id, -1);
        m_pieces[id] = std::move(pieces);
        Load(id, 1);
    }
}

void
HeuristicSas::Squeeze(double fill, const Effort& clock)
{
    for (PoolId channel = 0; channel < m_loads.CountPools() && !clock.IsOverdue(); ++channel)
    {
        const auto load = static_cast<double>(m_loads[channel].load);
        if (load > 0 && Fits(load, fill * static_cast<double>(m_topology.capacity)))
        {
            SqueezeOut(channel);
        }
    }
}

void
HeuristicSas::ListRoutes(size_t count)
{
    std::map<NodeId, std::pair<std::vector<DemandId>, std::vector<NodeId>>> byTarget;
    for (DemandId id = 0; id < m_topology.requests.size(); ++id)
    {
        if (const Request& request = m_topology.requests[id]; request.units > 0)
        {
            byTarget[request.target].first.push_back(id);
            byTarget[request.target].second.push_back(request.source);
        }
    }
    std::vector<DemandId> left;
    std::vector<NodePair> leftPairs;
    for (const auto& [target, group] : byTarget)
    {
        const auto& [demands, sources] = group;
        auto lists = KShortestPaths(m_topology.graph).TryFromEach(sources, target, m_costs, count);
        for (size_t index = 0; index < lists.size(); ++index)
        {
            if (lists[index].empty())
            {
                left.push_back(demands[index]);
                leftPairs.emplace_back(sources[index], target);
            }
            m_routes[demands[index]] = std::move(lists[index]);
        }
    }
    if (!left.empty())
    {
        auto lists =
            ListShortestRoutes(m_graph, std::nullopt, leftPairs, count, m_topology.plan.routeBy);
        for (size_t index = 0; index < lists.size(); ++index)
        {
            m_routes[left[index]] = std::move(lists[index]);
        }
    }
    for (DemandId id = 0; id < m_routes.size(); ++id)
    {
        EraseIf(m_routes[id],
                [&](const Path& route) { return !KeepsLimits(m_topology.requests[id], route); });
    }
}

size_t
HeuristicSas::FindRoute(DemandId id, const Piece& piece) const
{
    const auto isOn = [this](ArcId arc, PoolId channel) { return m_loads[channel].arc == arc; };
    const std::vector<Path>& routes = m_routes[id];
    const auto isTaken = [&](const Path& route) {
        return std::equal(route.begin(), route.end(), piece.pools.begin(), piece.pools.end(), isOn);
    };
    return std::find_if(routes.begin(), routes.end(), isTaken) - routes.begin();
}

void
HeuristicSas::SearchLocally()
{
    for (const DemandId id : m_movable)
    {
        for (Piece& piece : m_pieces[id])
        {
            const size_t own = FindRoute(id, piece);
            for (const size_t next : {own - 1, own + 1})
            {
                if (next >= m_routes[id].size())
                {
                    continue;
                }
                // A gain is always taken, and a tie half of the time.
                const int64_t most = CountLightpaths() - m_random.Below(2);
                Load(id, piece, -1);
                const Room room{m_topology.requests[id].trafficClass, piece.units};
                Piece other =
                    FitPiece(m_routes[id][next], room, piece.units, Choice::FEWEST_TO_LIGHT)
                        .value_or(piece);
                Load(id, other, 1);
                if (CountLightpaths() <= most)
                {
                    piece = std::move(other);
                    continue;
                }
                Load(id, other, -1);
                Load(id, piece, 1);
            }
        }
    }
}

void
HeuristicSas::MoveAtRandom()
{
    if (m_movable.empty())
    {
        return;
    }
    const DemandId id = m_random.Pick(m_movable);
    const std::vector<Path>& routes = m_routes[id];
    // A demand that is split has no single route to leave.
    const size_t own = m_pieces[id].size() == 1 ? FindRoute(id, m_pieces[id][0]) : routes.size();
    const size_t others = routes.size() - (own < routes.size() ? 1 : 0);
    if (others == 0)
    {
        return;
    }
    const size_t drawn = m_random.Below(others);
    const int64_t before = CountLightpaths();
    Load(id, -1);
    m_saved.clear();
    m_saved.swap(m_pieces[id]);
    const Path& route = routes[drawn + (drawn >= own ? 1 : 0)];
    if (FillRoute(id, route, m_topology.requests[id].units) > 0 || CountLightpaths() > before)
    {
        Load(id, -1);
        m_pieces[id].swap(m_saved);
        Load(id, 1);
    }
}

} // namespace ns3::optinet::grooming
