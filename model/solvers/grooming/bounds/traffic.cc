// SPDX-License-Identifier: GPL-2.0-only

#include "traffic.h"

#include "model/solvers/grooming/problem/bypasses.h"

#include "ns3/optinet-digraph.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"

#include <bitset>
#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

/// What a lightpath of this rate holds: in slots if the plan has any, and else in Mb/s.
double
MeasureRoom(const Plan& plan, double mbps)
{
    const std::optional<double>& slot = plan.granularityMbps;
    return slot ? std::floor(Usable(plan, mbps) / *slot * (1 + 2e-10)) : Usable(plan, mbps);
}

std::vector<Traffic::Pair>
SumPairs(const Plan& plan)
{
    const double room = MeasureRoom(plan, *plan.capacityMbps);
    const std::vector<double> limitsMs = ListStretchLimitsMs(plan);
    const bool keepsBounds = plan.keepsDelayBounds || HasLsps(plan.problem);
    const auto endsOf = [&](DemandId id) {
        return NodePair(plan.demands[id].source, plan.demands[id].target);
    };
    std::vector<Traffic::Pair> pairs;
    for (const DemandId id : OrderBy(plan.demands.size(), endsOf))
    {
        const Demand& demand = plan.demands[id];
        if (demand.mbps <= 0)
        {
            continue;
        }
        if (pairs.empty() || NodePair(pairs.back().source, pairs.back().target) != endsOf(id))
        {
            pairs.push_back({demand.source, demand.target});
        }
        Traffic::Pair& pair = pairs.back();
        const std::optional<double>& slot = plan.granularityMbps;
        pair.amount += (slot ? ContainersFor(demand.mbps, *slot) : demand.mbps) / room;
        pair.mbps += demand.mbps;
        const double boundMs = keepsBounds ? demand.maxDelayMs.value_or(UNUSABLE) : UNUSABLE;
        pair.mostMs = std::max(pair.mostMs, std::min(limitsMs[id], boundMs));
    }
    return pairs;
}

/// The usable fibers, each with its delay or its length.
Digraph
MakeFiberGraph(const Plan& plan, bool isByKm)
{
    const OpticalLayer optics(plan);
    Digraph graph(plan.network.nodes.size());
    for (LinkId id = 0; id < plan.network.links.size(); ++id)
    {
        if (const Link& fiber = plan.network.links[id]; optics.IsUsable(id))
        {
            graph.AddLink(fiber.from, fiber.to, isByKm ? FiberKm(fiber) : fiber.delayMs);
        }
    }
    return graph;
}

/// Sets a field of each pair to its distance: by the links' resources, or else in links.
void
MeasurePairs(std::vector<Traffic::Pair>& pairs,
             double Traffic::Pair::*field,
             const Digraph& graph,
             bool countsLinks)
{
    std::vector<double> distances;
    std::optional<NodeId> root;
    for (Traffic::Pair& pair : pairs)
    {
        if (root != pair.source)
        {
            root = pair.source;
            distances = FindDistances(graph.arcsFrom, pair.source, [&](const Digraph::Arc& arc) {
                return countsLinks ? 1 : arc.resource;
            });
        }
        pair.*field = distances[pair.target];
    }
}

/// Within a limit on delay, a route can change lightpaths only at the nodes v for which
/// delay(s, v) + delay(v, d) keeps the limit. Pairs from one source whose sets of such nodes are
/// disjoint cannot share a first lightpath, and likewise for the last one into a target.
void
SeparateByDelay(Traffic& traffic, const Digraph& fibers)
{
    using NodeSet = std::bitset<MAX_NODES_FOR_ALL_PAIRS>;
    const uint32_t nodes = fibers.CountNodes();
    std::vector<std::vector<double>> fromMs;
    std::vector<std::vector<double>> toMs;
    for (NodeId node = 0; node < nodes; ++node)
    {
        const auto delay = [](const Digraph::Arc& arc) { return arc.resource; };
        fromMs.push_back(FindDistances(fibers.arcsFrom, node, delay));
        toMs.push_back(FindDistances(fibers.arcsInto, node, delay));
    }
    constexpr double LENIENCE = 1 + 1e-8; // More than the checker's.
    std::vector<NodeSet> stops;
    std::vector<size_t> counts;
    for (Traffic::Pair& pair : traffic.pairs)
    {
        NodeSet& set = stops.emplace_back();
        for (NodeId node = 0; node < nodes; ++node)
        {
            set[node] =
                fromMs[pair.source][node] + toMs[pair.target][node] <= pair.mostMs * LENIENCE;
        }
        counts.push_back(set.reset(pair.source).reset(pair.target).count());
        pair.mustBeDirect = pair.mustBeDirect || set.none();
    }
    const std::vector<uint32_t> order =
        OrderBy(counts.size(), [&](size_t id) { return counts[id]; });
    for (const bool isSent : {true, false})
    {
        std::vector<NodeSet> taken(nodes);
        std::vector<double> lightpaths(nodes);
        for (const uint32_t id : order)
        {
            const Traffic::Pair& pair = traffic.pairs[id];
            const NodeId own = isSent ? pair.source : pair.target;
            NodeSet set = stops[id];
            if ((set.set(isSent ? pair.target : pair.source) & taken[own]).none())
            {
                taken[own] |= set;
                lightpaths[own] += ContainersFor(pair.amount, 1);
                (isSent ? traffic.sent : traffic.received)[own].lightpaths = lightpaths[own];
            }
        }
    }
}

} // namespace

Traffic::Traffic(const Plan& plan, std::optional<uint32_t> candidates)
    : pairs(SumPairs(plan)),
      sent(plan.network.nodes.size()),
      received(sent.size()),
      isDuplex(plan.duplex),
      maxHops(plan.maxHops)
{
    const double reachKm = plan.reachKm.value_or(UNUSABLE);
    for (const TransceiverMode& mode : plan.modes)
    {
        modes.push_back({MeasureRoom(plan, mode.mbps) / MeasureRoom(plan, *plan.capacityMbps),
                         std::min(mode.reachKm, reachKm)});
    }
    modes.resize(std::max<size_t>(modes.size(), 1), {1, reachKm});

    const Digraph fibers = MakeFiberGraph(plan, false);
    MeasurePairs(pairs, &Pair::delayMs, fibers, false);
    EraseIf(pairs, [](const Pair& pair) { return pair.delayMs == UNUSABLE; });
    MeasurePairs(pairs, &Pair::km, MakeFiberGraph(plan, true), false);
    MeasurePairs(pairs, &Pair::fibers, fibers, true);
    // What is installed need not be among the candidates.
    if (plan.opaque || (candidates && !plan.installed))
    {
        Digraph graph = fibers;
        for (const auto& [a, b] : RankBypasses(plan, candidates))
        {
            graph.AddLink(a, b, 0);
            graph.AddLink(b, a, 0);
        }
        MeasurePairs(pairs, &Pair::hops, graph, true);
    }
    const double longestKm = MaxBy(modes, &Mode::reachKm)->reachKm;
    for (Pair& pair : pairs)
    {
        pair.hops = std::max(pair.hops, std::ceil(pair.km / longestKm * (1 - 1e-8)));
        pair.mustBeDirect = maxHops == 1U;
        sent[pair.source].amount += pair.amount;
        received[pair.target].amount += pair.amount;
    }
    if (sent.size() <= MAX_NODES_FOR_ALL_PAIRS &&
        AnyOf(pairs, [](const Pair& pair) { return pair.mostMs < UNUSABLE; }))
    {
        SeparateByDelay(*this, fibers);
    }
    for (NodeId node = 0; node < sent.size(); ++node)
    {
        const double out = std::max(sent[node].lightpaths, ContainersFor(sent[node].amount, 1));
        const double in =
            std::max(received[node].lightpaths, ContainersFor(received[node].amount, 1));
        sent[node].lightpaths = isDuplex ? std::max(out, in) : out;
        received[node].lightpaths = isDuplex ? std::max(out, in) : in;
    }
}

} // namespace ns3::optinet::grooming
