// SPDX-License-Identifier: GPL-2.0-only

#include "model.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-stretch.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet::rwa
{

std::vector<Need>
ListNeeds(const Plan& plan, const FiberGraph& graph)
{
    const std::vector<double> limitsMs = IsGroomed(plan.problem)
                                             ? std::vector(plan.demands.size(), UNUSABLE)
                                             : ListStretchLimitsMs(plan);
    std::vector<Need> needs;
    for (const Demand& demand : plan.demands)
    {
        const double count = ContainersFor(demand.mbps, Usable(plan, *plan.capacityMbps));
        needs.push_back({{graph.nodeOf[demand.source],
                          graph.nodeOf[demand.target],
                          plan.reachKm.value_or(UNUSABLE),
                          std::min(limitsMs[needs.size()], demand.maxDelayMs.value_or(UNUSABLE))},
                         static_cast<uint32_t>(count),
                         demand.mbps / std::max(count, 1.0)});
    }
    return needs;
}

std::string
ExplainNoRoutes(const FiberGraph& graph, const Pair& pair, bool isProven)
{
    ChainSearch search(graph);
    const ChainSearch::Distances& distances = search.GetDistancesTo(pair.target);
    const double km = distances.km[pair.source];
    const double ms = distances.ms[pair.source];
    if (km == UNUSABLE)
    {
        return NO_PATH;
    }
    const std::string reach = pair.reachKm != UNUSABLE
                                  ? fmt::format("the reach of {} km", FormatNumber(pair.reachKm, 6))
                                  : "";
    const std::string limit =
        pair.maxMs != UNUSABLE ? "its limit on delay of " + FormatTime(pair.maxMs / 1000) : "";
    if (!PathQuery::IsWithin(km, pair.reachKm))
    {
        return fmt::format("its shortest route, of {} km, is beyond {}",
                           FormatNumber(km, 6),
                           reach);
    }
    if (!PathQuery::IsWithin(ms, pair.maxMs))
    {
        return fmt::format("its fastest route, of {}, is beyond {}", FormatTime(ms / 1000), limit);
    }
    if (graph.routesPerRequest == 1)
    {
        return fmt::format("none of its routes within {} keeps {}", reach, limit);
    }
    return fmt::format("{} {}-disjoint pair of routes{}{}",
                       isProven ? "it has no" : "a long search found no",
                       graph.avoidsNodes ? "node" : "link",
                       reach.empty() ? "" : " within " + reach,
                       limit.empty() ? "" : " of which one keeps " + limit);
}

Model::Model(const Plan& plan, Random random, const std::vector<double>& reachesKm)
    : graph(plan, random)
{
    std::vector<Need> needs = ListNeeds(plan, graph);
    for (DemandId id = 0; id < reachesKm.size(); ++id)
    {
        needs[id].pair.reachKm = std::min(needs[id].pair.reachKm, reachesKm[id]);
    }
    AddRequests(needs, random);
}

Model::Model(FiberGraph fibers, const std::vector<Need>& needs, Random random)
    : graph(std::move(fibers))
{
    AddRequests(needs, random);
}

void
Model::AddRequests(const std::vector<Need>& needs, Random& random)
{
    std::map<std::tuple<NodeId, NodeId, double, double>, std::vector<DemandId>> demandsOf;
    for (DemandId id = 0; id < needs.size(); ++id)
    {
        if (const Pair& pair = needs[id].pair; needs[id].count > 0)
        {
            demandsOf[{pair.source, pair.target, pair.reachKm, pair.maxMs}].push_back(id);
        }
    }
    RouteSetFinder finder(graph);
    std::optional<NodeId> source;
    for (const auto& [key, demands] : demandsOf)
    {
        Commodity pair{needs[demands.front()].pair};
        if (std::exchange(source, pair.source) != pair.source)
        {
            finder.StartAt(pair.source, graph.routingCosts);
        }
        RouteSetFinder::Result result = finder.Find(pair, RouteSetFinder::Depth::FEASIBLE);
        if (!result.routeSet && graph.hasParallelFibers)
        {
            pair.mayShareCables = true;
            result = finder.Find(pair, RouteSetFinder::Depth::FEASIBLE);
        }
        for (const DemandId demand : demands)
        {
            if (!result.routeSet)
            {
                impossible.push_back(
                    {demand, ExplainNoRoutes(graph, pair, result.leastCost == UNUSABLE)});
                continue;
            }
            const Need& need = needs[demand];
            requests.insert(requests.end(),
                            need.count,
                            {static_cast<PairId>(pairs.size()), demand, need.mbps});
            pair.requests += need.count;
        }
        if (result.routeSet)
        {
            pair.shortest = std::move(*result.routeSet);
            pairs.push_back(std::move(pair));
        }
    }
    random.Shuffle(requests);
}

Assignment
Model::MakeAllBlocked() const
{
    Assignment paths(requests.size() * graph.routesPerRequest);
    for (RequestId request = 0; request < requests.size(); ++request)
    {
        Assign(paths, request, pairs[requests[request].pair].shortest, BLOCKED);
    }
    return paths;
}

void
Model::Assign(Assignment& paths,
              RequestId request,
              const RouteSet& routeSet,
              uint32_t wavelength) const
{
    for (size_t index = 0; index < routeSet.size(); ++index)
    {
        OpticalPath& path = paths[GetFirstPath(request) + index];
        path.links = routeSet[index];
        path.wavelength = wavelength;
    }
}

uint64_t
Model::CountBlocked(const Assignment& paths) const
{
    const auto isBlocked = [](const OpticalPath& path) { return path.wavelength == BLOCKED; };
    return std::count_if(paths.begin(), paths.end(), isBlocked) / graph.routesPerRequest;
}

uint32_t
Model::CountUsed(const Assignment& paths) const
{
    return std::max(CountWavelengths(paths), CountWavelengths(installed));
}

PathId
Model::GetWorkingPath(const Assignment& paths, RequestId request) const
{
    const auto rank = [&](PathId id) {
        return std::pair(!graph.IsInTime(pairs[GetPair(id)], paths[id].links),
                         SumOver(paths[id].links, graph.lengths));
    };
    const PathId first = GetFirstPath(request);
    return graph.routesPerRequest > 1 && rank(first + 1) < rank(first) ? first + 1 : first;
}

Lightpath
Model::MakeLightpath(const Assignment& paths, RequestId request) const
{
    const PathId id = GetWorkingPath(paths, request);
    const OpticalPath* working = &paths[id];
    const OpticalPath* backup = &paths[id ^ (graph.routesPerRequest - 1)];
    Lightpath lightpath{graph.ToPlanLinks(working->links), working->wavelength};
    if (backup != working)
    {
        lightpath.backup = {graph.ToPlanLinks(backup->links), backup->wavelength};
    }
    return lightpath;
}

uint32_t
CountWavelengths(const Assignment& paths)
{
    uint32_t count = 0;
    for (const OpticalPath& path : paths)
    {
        count = path.wavelength == BLOCKED ? count : std::max(count, path.wavelength + 1);
    }
    return count;
}

void
KeepWavelengths(const Model& model, Assignment& paths, uint32_t count)
{
    std::vector<uint32_t> sizes(CountWavelengths(model.installed), paths.size() + 1);
    sizes.resize(std::max<size_t>(sizes.size(), CountWavelengths(paths)));
    for (const OpticalPath& path : paths)
    {
        if (path.wavelength != BLOCKED)
        {
            ++sizes[path.wavelength];
        }
    }
    std::vector<uint32_t> kept =
        OrderBy(sizes.size(), [&](uint32_t wavelength) { return -int64_t{sizes[wavelength]}; });
    kept.resize(std::min<size_t>(count, sizes.size() - std::count(sizes.begin(), sizes.end(), 0U)));
    std::sort(kept.begin(), kept.end());
    const auto numberOf = [&](const OpticalPath& path) {
        const auto found = std::lower_bound(kept.begin(), kept.end(), path.wavelength);
        return found != kept.end() && *found == path.wavelength
                   ? static_cast<uint32_t>(found - kept.begin())
                   : BLOCKED;
    };
    for (RequestId request = 0; request < model.requests.size(); ++request)
    {
        OpticalPath& working = paths[model.GetFirstPath(request)];
        OpticalPath& backup = paths[model.GetFirstPath(request + 1) - 1];
        const std::pair numbers{numberOf(working), numberOf(backup)};
        std::tie(working.wavelength, backup.wavelength) =
            std::max(numbers.first, numbers.second) == BLOCKED ? std::pair(BLOCKED, BLOCKED)
                                                               : numbers;
    }
}

} // namespace ns3::optinet::rwa
