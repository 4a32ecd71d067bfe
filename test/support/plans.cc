// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-paths.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

std::vector<Site>
Sites(uint32_t count)
{
    std::vector<Site> sites;
    for (uint32_t node = 0; node < count; ++node)
    {
        sites.push_back({node < 26 ? std::string(1, static_cast<char>('A' + node))
                                   : "n" + std::to_string(node)});
    }
    return sites;
}

} // namespace

void
AddDuplex(Network& network, NodeId a, NodeId b, double capacityMbps, double delayMs)
{
    network.links.push_back({a, b, capacityMbps, delayMs});
    network.links.push_back({b, a, capacityMbps, delayMs});
}

Network
Chain(uint32_t nodes, double capacityMbps, double delayMs)
{
    Network network;
    network.nodes = Sites(nodes);
    for (NodeId node = 0; node + 1 < nodes; ++node)
    {
        AddDuplex(network, node, node + 1, capacityMbps, delayMs);
    }
    return network;
}

Plan
ChainLspPlan(uint32_t nodes, double capacityMbps, double demandMbps, double delayMs)
{
    Plan plan;
    plan.network = Chain(nodes, capacityMbps, delayMs);
    plan.demands = {{0, nodes - 1, demandMbps}};
    plan.lsps = {{0, demandMbps, {}}};
    for (NodeId node = 0; node + 1 < nodes; ++node)
    {
        plan.lsps[0].links.push_back(2 * node);
    }
    return plan;
}

Plan
GroomPlan()
{
    Plan plan;
    plan.problem = Problem::GROOM;
    plan.capacityMbps = 100;
    plan.network = Chain(3);
    plan.demands = {{0, 2, 30}, {1, 2, 50}};
    plan.lightpaths = {{{0}, 0}, {{2}, 0}};
    plan.routes = {{0, 30, {0, 1}}, {1, 50, {1}}};
    return plan;
}

Plan
RingPlan()
{
    Plan plan;
    plan.problem = Problem::RING;
    plan.capacityMbps = 100;
    plan.network.nodes = Sites(4);
    plan.demands = {{0, 1, 30}, {0, 2, 20}, {3, 2, 10}};
    plan.rings = {{{0, 1}}, {{2, 3}}};
    return plan;
}

Instance
RandomInstance(uint64_t seed, uint32_t nodes, uint32_t demands)
{
    Random random(seed, 0);
    const auto otherThan = [&](NodeId node) {
        return (node + 1 + random.Below(nodes - 1)) % nodes;
    };
    Instance instance;
    Network& network = instance.network;
    network.nodes = Sites(nodes);
    for (NodeId node = 1; node < 2 * nodes; ++node)
    {
        const NodeId from = node < nodes ? node : random.Below(nodes);
        const NodeId to = node < nodes ? random.Below(node) : otherThan(from);
        const double capacityMbps = 60 + 20 * random.Below(8);
        AddDuplex(network, from, to, capacityMbps, 0.1 * (1 + random.Below(30)));
    }
    for (uint32_t demand = 0; demand < demands; ++demand)
    {
        const NodeId source = random.Below(nodes);
        instance.demands.push_back({source, otherThan(source), 1 + 0.1 * random.Below(391)});
    }
    return instance;
}

void
AddTrunk(Instance& instance,
         NodeId source,
         double ingressMbps,
         const std::vector<std::pair<NodeId, double>>& egresses,
         TrafficClass trafficClass)
{
    const auto id = static_cast<TrunkId>(instance.trunks.size());
    instance.trunks.push_back({"t" + std::to_string(id), ingressMbps});
    for (const auto& [target, mbps] : egresses)
    {
        instance.demands.push_back({source, target, mbps, trafficClass, std::nullopt, id});
    }
}

Instance
RandomTrunks(uint64_t seed, uint32_t nodes, uint32_t trunks)
{
    Instance instance = RandomInstance(seed, nodes, 0);
    Random random(seed, 1);
    for (uint32_t trunk = 0; trunk < trunks; ++trunk)
    {
        const NodeId source = random.Below(nodes);
        std::vector<std::pair<NodeId, double>> egresses;
        for (NodeId step = 1; step < nodes; ++step)
        {
            egresses.emplace_back((source + step) % nodes, 5 + random.Below(40));
        }
        random.Shuffle(egresses);
        egresses.resize(1 + random.Below(std::min(nodes - 1, 4U)));
        AddTrunk(instance,
                 source,
                 20 + random.Below(50),
                 egresses,
                 random.Pick(std::vector{TrafficClass::EF, TrafficClass::AF2, TrafficClass::BE}));
    }
    ShortestPaths fastest(instance.network,
                          [&](LinkId link) { return instance.network.links[link].delayMs; });
    for (Demand& demand : instance.demands)
    {
        if (random.Below(2) == 0)
        {
            demand.maxDelayMs =
                PathDelayMs(instance.network, *fastest.Find(demand.source, demand.target)) + 0.5 +
                3 * random.Uniform();
        }
    }
    return instance;
}

Network
Circle(uint32_t nodes, double capacityMbps, double delayMs)
{
    Network network = Chain(nodes, capacityMbps, delayMs);
    AddDuplex(network, nodes - 1, 0, capacityMbps, delayMs);
    return network;
}

Plan
RandomPlan(Problem problem, uint64_t seed)
{
    Instance instance = RandomInstance(seed, 7, 16);
    for (Link& link : instance.network.links)
    {
        *link.capacityMbps *= 2;
    }
    SolveOptions options;
    options.capacityMbps = problem == Problem::RING ? 250 : 32;
    options.budget.iterations = 50;
    return Solve(problem, instance, options);
}

Scenario
Lasting(double seconds, double load, TrafficPattern traffic)
{
    Scenario scenario;
    scenario.durationSeconds = seconds;
    scenario.load = load;
    scenario.traffic = traffic;
    return scenario;
}

} // namespace ns3::optinet
