// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-stretch.h"

#include "optinet-problem.h"
#include "optinet-ring-layout.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet
{

namespace
{

/// By ring, the federal one last, the delay of each span in the forward direction.
std::vector<std::vector<double>>
ListSpanDelaysMs(const Plan& plan)
{
    SpanDelays delays(plan.network);
    std::vector<std::vector<NodeId>> stations = Transform(plan.rings, &Ring::sites);
    std::vector<NodeId> crossConnects;
    for (std::vector<NodeId>& sites : stations)
    {
        crossConnects.push_back(sites.back());
        sites.push_back(crossConnects.back());
    }
    stations.push_back(crossConnects);
    return Transform(stations, [&](const std::vector<NodeId>& sites) {
        std::vector<double> spansMs(sites.size());
        for (size_t at = 0; at < sites.size(); ++at)
        {
            spansMs[at] = delays.Find(sites[at], sites[(at + 1) % sites.size()]).first;
        }
        return spansMs;
    });
}

std::vector<RouteDelay>
ListCircuitDelays(const Plan& plan)
{
    const std::vector<std::vector<double>> spansMs = ListSpanDelaysMs(plan);
    const std::vector<Circuit> circuits = ListCircuits(plan);
    const std::vector<std::vector<Section>> routes = RouteCircuits(plan, circuits);
    const auto measure = [&](const Section& section) {
        double delayMs = 0;
        ForEachSpan(section, CountStations(plan, section.ring), [&](uint32_t span) {
            delayMs += spansMs[section.ring][span];
        });
        return delayMs;
    };
    std::map<std::pair<NodeId, NodeId>, double> delaysMs;
    for (size_t id = 0; id < circuits.size(); ++id)
    {
        for (const Section& section : routes[id])
        {
            // Only a BLSR sends a circuit's other direction back over the same spans.
            const Turn back =
                plan.protection == Protection::BLSR ? Opposite(section.turn) : Turn::FORWARD;
            delaysMs[{circuits[id].source, circuits[id].target}] += measure(section);
            delaysMs[{circuits[id].target, circuits[id].source}] +=
                measure({section.ring, section.to, section.from, back});
        }
    }
    std::vector<RouteDelay> delays;
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        const Demand& demand = plan.demands[id];
        if (const auto found = delaysMs.find({demand.source, demand.target});
            found != delaysMs.end())
        {
            delays.push_back({id, demand.mbps, found->second});
        }
    }
    return delays;
}

} // namespace

std::vector<double>
ListLeastDelaysMs(const Plan& plan)
{
    SpanDelays delays(plan.network);
    return Transform(plan.demands, [&](const Demand& demand) {
        const auto [delayMs, rule] = delays.Find(demand.source, demand.target);
        return rule == SpanDelays::Rule::LINKS || HasRings(plan.problem) ? delayMs : UNUSABLE;
    });
}

std::vector<double>
ListStretchLimitsMs(const Plan& plan)
{
    if (!plan.maxStretch)
    {
        return Transform(plan.demands, [](const Demand& /*any*/) { return UNUSABLE; });
    }
    return Transform(ListLeastDelaysMs(plan), [&](double ms) { return ms * *plan.maxStretch; });
}

bool
BreaksTiesByDelay(const Plan& plan)
{
    return plan.routeBy
               ? plan.routeBy == RoutingMetric::DELAY
               : AllOf(plan.network.links, [](const Link& link) { return link.weight == 1; });
}

std::vector<RouteDelay>
ListRouteDelays(const Plan& plan)
{
    if (HasRings(plan.problem))
    {
        return ListCircuitDelays(plan);
    }
    const std::vector<double> hopsMs =
        HasLightpaths(plan.problem) ? Transform(plan.lightpaths,
                                                [&](const Lightpath& each) {
                                                    return PathDelayMs(plan.network, each.links);
                                                })
                                    : Transform(plan.network.links, &Link::delayMs);
    const auto measure = [&](const std::vector<uint32_t>& hops) {
        return SumBy(hops, [&](uint32_t hop) { return hopsMs[hop]; });
    };
    if (HasLsps(plan.problem))
    {
        return Transform(plan.lsps, [&](const Lsp& lsp) {
            return RouteDelay{lsp.demand, lsp.mbps, measure(lsp.links)};
        });
    }
    return Transform(plan.routes, [&](const Route& route) {
        return RouteDelay{route.demand, route.mbps, measure(route.lightpaths)};
    });
}

std::optional<StretchFigures>
MeasureStretch(const Plan& plan)
{
    const std::vector<double> leastMs = ListLeastDelaysMs(plan);
    StretchFigures figures;
    double mbps = 0;
    double delaySum = 0;
    double stretchedMbps = 0;
    double stretchSum = 0;
    for (const RouteDelay& route : ListRouteDelays(plan))
    {
        mbps += route.mbps;
        delaySum += route.mbps * route.delayMs;
        if (route.mbps == 0 || leastMs[route.demand] == 0)
        {
            continue;
        }
        const double stretch = route.delayMs / leastMs[route.demand];
        if (stretchedMbps == 0 || stretch > figures.maxStretch)
        {
            figures.maxStretch = stretch;
            figures.worstDemand = route.demand;
            figures.worstDelayMs = route.delayMs;
        }
        stretchedMbps += route.mbps;
        stretchSum += route.mbps * stretch;
    }
    if (mbps == 0)
    {
        return std::nullopt;
    }
    figures.meanDelayMs = delaySum / mbps;
    figures.meanStretch = stretchedMbps > 0 ? stretchSum / stretchedMbps : 1;
    return figures;
}

} // namespace ns3::optinet
