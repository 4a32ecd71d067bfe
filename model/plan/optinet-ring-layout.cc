// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-ring-layout.h"

#include "optinet-pair-rates.h"
#include "ring-loading.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace ns3::optinet
{

namespace
{

std::vector<std::vector<Section>>
RouteForward(const Plan& plan, const std::vector<Circuit>& circuits)
{
    const auto federal = static_cast<uint32_t>(plan.rings.size());
    std::vector<std::optional<Section>> toCrossConnect(plan.network.nodes.size());
    for (uint32_t ring = 0; ring < federal; ++ring)
    {
        const std::vector<NodeId>& sites = plan.rings[ring].sites;
        for (uint32_t station = 0; station < sites.size(); ++station)
        {
            std::optional<Section>& first = toCrossConnect[sites[station]];
            first = first.value_or(Section{ring, station, static_cast<uint32_t>(sites.size())});
        }
    }
    std::vector<std::vector<Section>> routes;
    for (const Circuit& circuit : circuits)
    {
        const std::optional<Section>& start = toCrossConnect[circuit.source];
        const std::optional<Section>& end = toCrossConnect[circuit.target];
        std::vector<Section>& route = routes.emplace_back();
        if (start && end && start->ring == end->ring)
        {
            route = {{start->ring, start->from, end->from}};
        }
        else if (start && end)
        {
            route = {*start, {federal, start->ring, end->ring}, {end->ring, end->to, end->from}};
        }
    }
    return routes;
}

} // namespace

std::vector<Circuit>
ListCircuits(const Plan& plan)
{
    PairRates askedMbps = SumByPair(plan.demands);
    std::vector<Circuit> circuits;
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        const Demand& demand = plan.demands[id];
        double& forth = askedMbps[{demand.source, demand.target}];
        if (demand.mbps > 0 && forth > 0)
        {
            const double back = std::exchange(askedMbps[{demand.target, demand.source}], 0);
            circuits.push_back(
                {id, demand.source, demand.target, std::max(std::exchange(forth, 0), back)});
        }
    }
    PairRates headrooms;
    for (const Demand& demand : plan.demands)
    {
        if (demand.headroom > 0)
        {
            double& most = headrooms[std::minmax(demand.source, demand.target)];
            most = std::max(most, demand.headroom);
        }
    }
    for (Circuit& circuit : circuits)
    {
        const auto own = headrooms.find(std::minmax(circuit.source, circuit.target));
        circuit.widenedMbps =
            circuit.mbps / (1 - plan.headroom) / (own != headrooms.end() ? 1 - own->second : 1);
    }
    return circuits;
}

double
WidthOf(const Plan& plan, const Circuit& circuit)
{
    const double widened = circuit.widenedMbps;
    return plan.lineRate ? static_cast<double>(ChooseContainer(widened).GetSlots()) : widened;
}

double
WorkingWidth(const Plan& plan)
{
    return (plan.lineRate ? CountSlots(*plan.lineRate) : plan.capacityMbps.value()) /
           (plan.protection == Protection::BLSR ? 2 : 1);
}

std::string
FormatWidth(const Plan& plan, double width)
{
    return plan.lineRate ? Plural(static_cast<uint64_t>(width), "VT1.5 slot") : FormatRate(width);
}

std::string
FormatRingRate(const Plan& plan)
{
    return plan.lineRate ? NameOf(*plan.lineRate) : FormatRate(plan.capacityMbps.value());
}

std::string
FormatCapacityOption(const Plan& plan)
{
    return plan.lineRate ? NameOf(*plan.lineRate) : fmt::format("{}", plan.capacityMbps.value());
}

uint32_t
CountStations(const Plan& plan, uint32_t ring)
{
    return static_cast<uint32_t>(ring < plan.rings.size() ? plan.rings[ring].sites.size() + 1
                                                          : plan.rings.size());
}

std::vector<std::vector<Section>>
RouteCircuits(const Plan& plan, const std::vector<Circuit>& circuits)
{
    std::vector<std::vector<Section>> routes = RouteForward(plan, circuits);
    if (plan.protection != Protection::BLSR)
    {
        return routes;
    }
    std::map<DemandId, const std::vector<Turn>*> given;
    for (const CircuitTurns& circuit : plan.circuits)
    {
        given[circuit.demand] = &circuit.turns;
    }
    std::vector<std::vector<RingDemand>> byRing(plan.rings.size() + 1);
    for (size_t id = 0; id < circuits.size(); ++id)
    {
        const auto turns = given.find(circuits[id].demand);
        const bool isGiven = turns != given.end() && turns->second->size() == routes[id].size();
        for (size_t index = 0; index < routes[id].size(); ++index)
        {
            Section& section = routes[id][index];
            section.turn = isGiven ? (*turns->second)[index] : Turn::FORWARD;
            byRing[section.ring].push_back({&section, WidthOf(plan, circuits[id]), isGiven});
        }
    }
    for (uint32_t ring = 0; ring < byRing.size(); ++ring)
    {
        BalanceRing(CountStations(plan, ring), byRing[ring]);
    }
    return routes;
}

SpanDelays::SpanDelays(const Network& network)
    : m_network(network),
      m_fastest(network, [&network](LinkId link) { return network.links[link].delayMs; })
{
}

std::pair<double, SpanDelays::Rule>
SpanDelays::Find(NodeId from, NodeId to)
{
    const std::optional<double> km = DistanceKm(m_network, from, to);
    const bool hasLinks = !m_network.links.empty();
    if (from == to && (km || hasLinks))
    {
        return {0, Rule::SAME_SITE};
    }
    if (const std::optional<Path> path = FindPath(from, to))
    {
        return {PathDelayMs(m_network, *path), Rule::LINKS};
    }
    return km ? std::pair(*km * FIBER_MS_PER_KM, Rule::DISTANCE)
              : std::pair(DEFAULT_DELAY_MS, Rule::DEFAULT);
}

std::optional<Path>
SpanDelays::FindPath(NodeId from, NodeId to)
{
    return from != to && !m_network.links.empty() ? m_fastest.Find(from, to) : std::nullopt;
}

} // namespace ns3::optinet
