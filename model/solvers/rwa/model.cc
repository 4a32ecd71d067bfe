// SPDX-License-Identifier: GPL-2.0-only

#include "model.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet::rwa
{

namespace
{

std::string
ExplainNoWay(const FiberGraph& graph, const Pair& pair, bool isProven)
{
    Tree tree;
    tree.GrowFrom(graph, pair.source, graph.km, pair.target);
    const double km = tree.distance[pair.target];
    if (km == UNUSABLE)
    {
        return NO_PATH;
    }
    const std::string reach =
        graph.reachKm ? fmt::format("the reach of {} km", FormatNumber(*graph.reachKm, 6)) : "";
    if (!graph.IsWithinReach(km))
    {
        return fmt::format("its shortest route, of {} km, is beyond {}",
                           FormatNumber(km, 6),
                           reach);
    }
    return fmt::format("{} {}-disjoint pair of routes{}",
                       isProven ? "it has no" : "a long search found no",
                       graph.avoidsNodes ? "node" : "link",
                       reach.empty() ? "" : " within " + reach);
}

} // namespace

Model::Model(const Plan& plan, Random random)
    : graph(plan, random)
{
    SetCosts();
    std::map<std::pair<NodeId, NodeId>, std::vector<DemandId>> demandsOf;
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        if (const Demand& demand = plan.demands[id]; demand.mbps > 0)
        {
            demandsOf[{graph.nodeOf[demand.source], graph.nodeOf[demand.target]}].push_back(id);
        }
    }
    WayFinder finder(graph);
    std::optional<NodeId> source;
    for (const auto& [ends, demands] : demandsOf)
    {
        if (std::exchange(source, ends.first) != ends.first)
        {
            finder.StartAt(ends.first, hopCosts);
        }
        Bundle pair{{ends.first, ends.second}};
        WayFinder::Finding finding = finder.Find(pair, WayFinder::Aim::ANY_WAY);
        if (!finding.way && graph.hasParallelFibers)
        {
            pair.mayShareCables = true;
            finding = finder.Find(pair, WayFinder::Aim::ANY_WAY);
        }
        for (const DemandId demand : demands)
        {
            if (!finding.way)
            {
                impossible.push_back(
                    {demand, ExplainNoWay(graph, pair, finding.leastCost == UNUSABLE)});
                continue;
            }
            const auto count = static_cast<uint32_t>(
                ContainersFor(plan.demands[demand].mbps, Usable(plan, *plan.capacityMbps)));
            requests.insert(requests.end(), count, {static_cast<PairId>(pairs.size()), demand});
            pair.requests += count;
        }
        if (finding.way)
        {
            pair.fewestHops = std::move(*finding.way);
            pairs.push_back(std::move(pair));
        }
    }
    random.Shuffle(requests);
}

void
Model::SetCosts()
{
    const double totalMs = std::accumulate(graph.delayMs.begin(), graph.delayMs.end(), 0.0);
    for (const double delayMs : graph.delayMs)
    {
        const double share = totalMs > 0 ? delayMs / totalMs : 1.0 / graph.CountLinks();
        hopCosts.push_back(1 + share / 4);
        delayCosts.push_back(1e-6 + share * graph.CountLinks());
    }
}

Assignment
Model::MakeDark() const
{
    Assignment rays(requests.size() * graph.routesPerWay);
    for (RequestId request = 0; request < requests.size(); ++request)
    {
        Assign(rays, request, pairs[requests[request].pair].fewestHops, DARK);
    }
    return rays;
}

void
Model::Assign(Assignment& rays, RequestId request, const Way& way, uint32_t wavelength) const
{
    for (size_t index = 0; index < way.size(); ++index)
    {
        Ray& ray = rays[GetFirstRay(request) + index];
        ray.links = way[index];
        ray.wavelength = wavelength;
    }
}

uint64_t
Model::CountBlocked(const Assignment& rays) const
{
    return std::count_if(rays.begin(),
                         rays.end(),
                         [](const Ray& ray) { return ray.wavelength == DARK; }) /
           graph.routesPerWay;
}

uint32_t
CountWavelengths(const Assignment& rays)
{
    uint32_t count = 0;
    for (const Ray& ray : rays)
    {
        count = ray.wavelength == DARK ? count : std::max(count, ray.wavelength + 1);
    }
    return count;
}

void
KeepWavelengths(const Model& model, Assignment& rays, uint32_t count)
{
    std::vector<uint32_t> sizes(CountWavelengths(rays));
    for (const Ray& ray : rays)
    {
        if (ray.wavelength != DARK)
        {
            ++sizes[ray.wavelength];
        }
    }
    std::vector<uint32_t> kept(sizes.size());
    std::iota(kept.begin(), kept.end(), 0);
    std::stable_sort(kept.begin(), kept.end(), [&](uint32_t a, uint32_t b) {
        return sizes[a] > sizes[b];
    });
    kept.resize(std::min<size_t>(count, sizes.size() - std::count(sizes.begin(), sizes.end(), 0U)));
    std::sort(kept.begin(), kept.end());
    const auto numberOf = [&](const Ray& ray) {
        const auto found = std::lower_bound(kept.begin(), kept.end(), ray.wavelength);
        return found != kept.end() && *found == ray.wavelength
                   ? static_cast<uint32_t>(found - kept.begin())
                   : DARK;
    };
    for (RequestId request = 0; request < model.requests.size(); ++request)
    {
        Ray& working = rays[model.GetFirstRay(request)];
        Ray& backup = rays[model.GetFirstRay(request + 1) - 1];
        const std::pair numbers{numberOf(working), numberOf(backup)};
        std::tie(working.wavelength, backup.wavelength) =
            std::max(numbers.first, numbers.second) == DARK ? std::pair(DARK, DARK) : numbers;
    }
}

} // namespace ns3::optinet::rwa
