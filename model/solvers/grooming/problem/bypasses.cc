// SPDX-License-Identifier: GPL-2.0-only

#include "bypasses.h"

#include "price-list.h"

#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-ranges.h"

#include <deque>

namespace ns3::optinet::grooming
{

namespace
{

/// Whether lightpaths take their fastest routes, whatever else that costs.
bool
NeedsFastestFibers(const Plan& plan)
{
    return plan.maxStretch || HasDelayBounds(plan) || plan.minimizes == Objective::DELAY;
}

/// How many of the plan's modes reach that far.
size_t
CountModesThatReach(const Plan& plan, double km)
{
    return CountIf(plan.modes,
                   [km](const TransceiverMode& mode) { return Fits(km, mode.reachKm); });
}

/// Chooses a route within reach: the first that is, of the preferred one, that of least delay and
/// that of least length. A preferred route must not rule out a mode that the shortest one allows.
class RouteChooser
{
  public:
    /// Without a preferred cost, it is the fastest route within the reach of any mode.
    RouteChooser(const Plan& plan, const OpticalLayer& optics, const LinkCost& preferred)
        : m_plan(plan),
          m_optics(optics),
          m_keepsModes(preferred && plan.modes.size() > 1)
    {
        const std::vector<Link>& fibers = plan.network.links;
        const auto prefer = [&](const LinkCost& cost) {
            m_preferences.emplace_back(plan.network, [&optics, cost](LinkId fiber) {
                return optics.IsUsable(fiber) ? cost(fiber) : UNUSABLE;
            });
        };
        if (preferred)
        {
            prefer(preferred);
        }
        prefer([&fibers](LinkId fiber) { return fibers[fiber].delayMs + 1e-12; });
        prefer([&fibers](LinkId fiber) { return FiberKm(fibers[fiber]); });
    }

    std::optional<Path> Find(NodePair ends)
    {
        for (ShortestPaths& paths : m_preferences)
        {
            std::optional<Path> route = paths.Find(ends.first, ends.second);
            if (!route || (m_optics.IsUsable(*route) && KeepsModes(*route, ends)))
            {
                return route;
            }
        }
        return std::nullopt;
    }

  private:
    bool KeepsModes(const Path& route, NodePair ends)
    {
        const auto count = [this](const Path& path) {
            return CountModesThatReach(m_plan, m_optics.MeasureKm(Lightpath{path}));
        };
        return !m_keepsModes ||
               count(route) >= count(m_preferences.back().Find(ends.first, ends.second).value());
    }

    const Plan& m_plan;
    const OpticalLayer& m_optics;
    bool m_keepsModes;
    std::deque<ShortestPaths> m_preferences;
};

/// Hops where `countsHops`, unless the plan has a metric of its own; and else delay.
LinkCost
MakeFiberCost(const Plan& plan, bool countsHops)
{
    if (countsHops && !plan.routeBy)
    {
        return CountHop;
    }
    return [&plan](LinkId fiber) { return GetFiberLength(plan, fiber) + 1e-12; };
}

/// By ordered pair, the tightest delay bound of a demand between the two.
std::map<NodePair, double>
ListPairBoundsMs(const Plan& plan)
{
    std::map<NodePair, double> boundsMs;
    for (const Demand& demand : plan.demands)
    {
        if (demand.maxDelayMs)
        {
            double& boundMs =
                boundsMs.try_emplace({demand.source, demand.target}, UNUSABLE).first->second;
            boundMs = std::min(boundMs, *demand.maxDelayMs);
        }
    }
    return boundsMs;
}

/// Adds the lightpath, and in a duplex plan its reverse.
void
Put(const Plan& plan,
    const OpticalLayer& optics,
    const Lightpath& lightpath,
    LightpathRoutes& routes)
{
    const MplsLink ends = GetEndsAndDelay(plan.network, lightpath);
    routes[{ends.from, ends.to}] = lightpath;
    if (plan.duplex)
    {
        routes[{ends.to, ends.from}] = optics.Reverse(lightpath);
    }
}

/// Of parallel fibers, the fastest; or the shortest by the plan's metric, if speed is not needed.
LightpathRoutes
ListFibers(const Plan& plan, const OpticalLayer& optics)
{
    const std::vector<Link>& fibers = plan.network.links;
    const bool needsSpeed = NeedsFastestFibers(plan);
    const auto rank = [&](LinkId id) {
        return std::pair(needsSpeed ? 0 : GetFiberLength(plan, id), fibers[id].delayMs);
    };
    LightpathRoutes routes;
    for (LinkId id = 0; id < fibers.size(); ++id)
    {
        const auto known = routes.find({fibers[id].from, fibers[id].to});
        if (optics.IsUsable(id) && fibers[id].from != fibers[id].to &&
            (known == routes.end() || rank(id) < rank(known->second.links.front())))
        {
            Put(plan, optics, {{id}}, routes);
        }
    }
    return routes;
}

std::vector<NodePair>
BothDirections(const std::vector<NodePair>& pairs)
{
    std::vector<NodePair> directed;
    for (const auto& [a, b] : pairs)
    {
        directed.insert(directed.end(), {{a, b}, {b, a}});
    }
    return directed;
}

/// Makes the fastest route the working one, wherever a backup for it is found.
void
SpeedUpProtected(const Plan& plan, const OpticalLayer& optics, LightpathRoutes& routes)
{
    RouteChooser fastest(plan, optics, nullptr);
    for (const auto& [ends, lightpath] : routes)
    {
        const std::optional<Path> route = fastest.Find(ends);
        if (!route ||
            Fits(PathDelayMs(plan.network, lightpath.links), PathDelayMs(plan.network, *route)))
        {
            continue;
        }
        if (const auto backup = optics.FindBackup(*route); backup && optics.IsUsable(*backup))
        {
            Put(plan, optics, {*route, 0, OpticalPath{*backup}}, routes);
        }
    }
}

/// Each pair gets routes within the shortest of the modes' reaches that allows any.
LightpathRoutes
ListProtectedRoutes(const Plan& plan, const OpticalLayer& optics, std::vector<NodePair> pairs)
{
    for (const auto& [ends, fiber] : ListFibers(plan, optics))
    {
        pairs.push_back(ends);
    }
    std::vector<std::optional<double>> reachesKm{FindLightpathReachKm(plan)};
    for (uint32_t mode = 0; mode < plan.modes.size(); ++mode)
    {
        reachesKm.push_back(FindLightpathReachKm(plan, mode));
    }
    SortUnique(reachesKm);
    Plan rules = MakeOpticalRules(plan);
    rules.duplex = plan.duplex; // A route then has the risk groups of its reverse too.
    LightpathRoutes routes;
    for (const std::optional<double> reachKm : reachesKm)
    {
        rules.reachKm = reachKm;
        for (const Lightpath& lightpath : RouteLightpaths(rules, pairs))
        {
            if (optics.IsUsable(lightpath.links) && optics.IsUsable(lightpath.backup->links))
            {
                Put(plan, optics, lightpath, routes);
            }
        }
        EraseIf(pairs, [&](NodePair ends) { return routes.count(ends) > 0; });
    }
    if (NeedsFastestFibers(plan))
    {
        SpeedUpProtected(plan, optics, routes);
    }
    return routes;
}

std::vector<NodePair>
ListAllPairs(size_t nodes)
{
    std::vector<NodePair> pairs;
    for (NodeId b = 0; b < nodes; ++b)
    {
        for (NodeId a = 0; a < b; ++a)
        {
            pairs.emplace_back(a, b);
        }
    }
    return pairs;
}

} // namespace

Plan
MakeOpticalRules(const Plan& plan)
{
    Plan rules;
    rules.problem = Problem::RWA;
    rules.network = plan.network;
    rules.capacityMbps = plan.capacityMbps;
    rules.wavelengths = plan.wavelengths;
    rules.reachKm = FindLightpathReachKm(plan);
    rules.protection =
        plan.protection == Protection::ONE_PLUS_ONE ? plan.protection : Protection::NONE;
    rules.disjoint = plan.disjoint;
    rules.routeBy = plan.routeBy;
    rules.keepsDelayBounds = true;
    return rules;
}

std::vector<NodePair>
RankBypasses(const Plan& plan, std::optional<uint32_t> most)
{
    if (plan.opaque)
    {
        return {};
    }
    std::map<NodePair, double> trafficMbps;
    const size_t nodes = plan.network.nodes.size();
    for (const NodePair& pair : ListAllPairs(nodes <= MAX_NODES_FOR_ALL_PAIRS ? nodes : 0))
    {
        trafficMbps[pair] = 0;
    }
    for (const Demand& demand : plan.demands)
    {
        trafficMbps[std::minmax(demand.source, demand.target)] += demand.mbps;
    }
    ShortestPaths paths(plan.network, CountHop);
    std::vector<std::pair<double, NodePair>> ranking;
    for (const auto& [pair, mbps] : trafficMbps)
    {
        const size_t hops = std::max(paths.Find(pair.first, pair.second).value_or(Path{}).size(),
                                     paths.Find(pair.second, pair.first).value_or(Path{}).size());
        if (hops > 1)
        {
            ranking.emplace_back(-mbps * static_cast<double>(hops), pair);
        }
    }
    std::sort(ranking.begin(), ranking.end());
    std::vector<NodePair> pairs(std::min<size_t>(ranking.size(), most.value_or(UINT32_MAX)));
    for (size_t rank = 0; rank < pairs.size(); ++rank)
    {
        pairs[rank] = ranking[rank].second;
    }
    return pairs;
}

LightpathRoutes
ListRoutes(const Plan& plan, const std::vector<NodePair>& bypasses)
{
    const OpticalLayer optics(plan);
    if (plan.protection == Protection::ONE_PLUS_ONE)
    {
        return ListProtectedRoutes(plan, optics, BothDirections(bypasses));
    }
    const bool countsHops = plan.wavelengths || (plan.minimizes == Objective::COST &&
                                                 GetItemPrice(plan, Equipment::BYPASS) > 0);
    RouteChooser chooser(plan,
                         optics,
                         NeedsFastestFibers(plan) ? nullptr : MakeFiberCost(plan, countsHops));
    LightpathRoutes routes = ListFibers(plan, optics);
    // In this order, both the searches and the map stay in the cache.
    std::vector<NodePair> directed = BothDirections(bypasses);
    std::sort(directed.begin(), directed.end());
    for (const NodePair& ends : directed)
    {
        if (plan.duplex && ends.first > ends.second && routes.count(ends) > 0)
        {
            continue;
        }
        if (const std::optional<Path> route = chooser.Find(ends))
        {
            Put(plan, optics, {*route}, routes);
        }
    }
    return routes;
}

LightpathRoutes
ListFreeRoutes(const Task& task)
{
    const Plan& plan = task.blank;
    const size_t nodes = plan.network.nodes.size();
    const bool isFree =
        !plan.opaque && !task.options.lightpaths && nodes <= MAX_NODES_FOR_ALL_PAIRS;
    return ListRoutes(plan,
                      isFree ? ListAllPairs(nodes) : RankBypasses(plan, task.options.lightpaths));
}

LightpathRoutes
ReserveRoutes(const Plan& plan, const std::vector<NodePair>& bypasses)
{
    OpticalLayer optics(plan, 1);
    RouteChooser chooser(plan, optics, MakeFiberCost(plan, true));
    RouteChooser fastest(plan, optics, nullptr);
    // A stack plan's feedback keeps its delay bounds.
    const auto boundsMs =
        HasLsps(plan.problem) ? std::map<NodePair, double>() : ListPairBoundsMs(plan);
    const auto isLate = [&](NodePair ends, const Path& route) {
        const double delayMs = PathDelayMs(plan.network, route);
        const auto bound = boundsMs.find(ends);
        return (bound != boundsMs.end() && !Fits(delayMs, bound->second)) ||
               (plan.maxStretch &&
                !Fits(delayMs,
                      *plan.maxStretch *
                          PathDelayMs(plan.network, fastest.Find(ends).value_or(route))));
    };
    LightpathRoutes routes = ListFibers(plan, optics);
    for (const NodePair& ends : BothDirections(bypasses))
    {
        std::optional<Path> route = chooser.Find(ends);
        route = route && isLate(ends, *route) ? fastest.Find(ends) : route;
        if (!route || routes.count(ends) > 0)
        {
            continue;
        }
        std::optional<Lightpath> bypass = optics.Fit({*route});
        bypass = bypass ? bypass : optics.FindDetour(ends.first, ends.second);
        if (bypass)
        {
            optics.Take(*bypass);
            Put(plan, optics, *bypass, routes);
        }
    }
    return routes;
}

} // namespace ns3::optinet::grooming
