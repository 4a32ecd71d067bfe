// SPDX-License-Identifier: GPL-2.0-only

#include "segment-problem.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"

namespace ns3::optinet::igp
{

namespace
{

/// By pair.
std::vector<double>
ListSlowestMs(const Plan& plan, IgpTables& tables, double allowanceMs)
{
    const size_t nodes = plan.network.nodes.size();
    const std::vector<double> delays =
        Transform(plan.network.links, [&](const Link& link) { return link.delayMs + allowanceMs; });
    std::vector<double> slowest(nodes * nodes, UNUSABLE);
    for (NodeId target = 0; target < nodes; ++target)
    {
        const std::vector<double> most = tables.FindMost(target, delays);
        for (const NodeId source : tables.GetTree(target).farthestFirst)
        {
            slowest[source * nodes + target] = most[source];
        }
    }
    return slowest;
}

} // namespace

SegmentProblem::SegmentProblem(const Plan& blank)
    : nodeCount(blank.network.nodes.size()),
      linkCount(blank.network.links.size()),
      maxWaypoints(blank.maxWaypoints.value())
{
    if (constexpr size_t MOST_NODES = 1000; nodeCount > MOST_NODES)
    {
        throw std::invalid_argument("the method segments takes at most 1,000 nodes");
    }
    IgpTables tables(blank.network);
    std::vector<double> perMbps;
    for (const Link& link : blank.network.links)
    {
        perMbps.push_back(1 / (LinkCapacityMbps(blank, perMbps.size()) * (1 - link.headroom)));
    }
    shares.resize(nodeCount * nodeCount);
    meanPerMbps =
        static_cast<double>(linkCount) / SumBy(perMbps, [](double each) { return 1 / each; });
    for (NodeId target = 0; target < nodeCount; ++target)
    {
        AddShares(tables, target, perMbps);
    }
    meanShares = SumBy(shares, [](const auto& each) { return each.size(); }) /
                 static_cast<double>(shares.size());
    m_propagationMs = ListSlowestMs(blank, tables, 0);
    m_meanMs = 1e-9 + SumBy(m_propagationMs, [](double ms) { return ms != UNUSABLE ? ms : 0; }) /
                          static_cast<double>(shares.size());
    const std::vector<double> limitsMs = ListStretchLimitsMs(blank);
    const std::vector<DemandId> rising = DemandsByRate(blank);
    for (auto id = rising.rbegin(); id != rising.rend(); ++id)
    {
        const Demand& demand = blank.demands[*id];
        if (demand.maxDelayMs && m_delayMs[demand.trafficClass].empty())
        {
            m_delayMs[demand.trafficClass] =
                ListSlowestMs(blank, tables, blank.classes[demand.trafficClass].hopAllowanceMs);
        }
        if (!shares[demand.source * nodeCount + demand.target].empty())
        {
            flows.push_back({*id,
                             demand.source,
                             demand.target,
                             demand.mbps,
                             limitsMs[*id],
                             demand.maxDelayMs.value_or(UNUSABLE),
                             demand.trafficClass});
        }
    }
    OfferFastest(m_propagationMs);
    for (const TrafficClass each : ALL_CLASSES)
    {
        OfferFastest(m_delayMs[each]);
    }
}

void
SegmentProblem::OfferFastest(const std::vector<double>& pairMs)
{
    const auto isLate = [this](const Flow& flow) { return FindLateness(flow, flow.punctual) > 0; };
    if (pairMs.empty() || !AnyOf(flows, isLate))
    {
        return;
    }
    const CheapestLists fastest(*this,
                                {pairMs.begin(), pairMs.end()},
                                static_cast<float>(1e-6 * m_meanMs));
    for (Flow& flow : flows)
    {
        if (const WaypointList list = fastest.Find(flow);
            FindLateness(flow, list) < FindLateness(flow, flow.punctual))
        {
            flow.punctual = list;
        }
    }
}

/// A node's shares are those of its next hops, and of the links to them.
void
SegmentProblem::AddShares(IgpTables& tables, NodeId target, const std::vector<double>& perMbps)
{
    const IgpTables::Tree& tree = tables.GetTree(target);
    std::vector<double> sums(linkCount);
    for (auto node = tree.farthestFirst.rbegin(); node != tree.farthestFirst.rend(); ++node)
    {
        std::vector<Share>& own = shares[*node * nodeCount + target];
        const auto add = [&](const Share& share) {
            own.insert(own.end(), sums[share.link] == 0 ? 1 : 0, share);
            sums[share.link] += share.utilization / static_cast<double>(tree.At(*node).count);
        };
        for (const LinkId link : tree.At(*node))
        {
            const std::vector<Share>& further =
                shares[tables.GetGraph().ends[link].to * nodeCount + target];
            add({link, perMbps[link]});
            std::for_each(further.begin(), further.end(), add);
        }
        for (Share& share : own)
        {
            share.utilization = std::exchange(sums[share.link], 0);
        }
    }
}

double
SegmentProblem::FindLateness(const Flow& flow, const WaypointList& list) const
{
    double propagationMs = 0;
    double delayMs = 0;
    ForEachSegment(flow, list, [&](size_t pair) {
        propagationMs += m_propagationMs[pair];
        delayMs += flow.maxDelayMs != UNUSABLE ? m_delayMs[flow.trafficClass][pair] : 0;
    });
    if (propagationMs == UNUSABLE)
    {
        return UNUSABLE;
    }
    return std::max(
        Fits(propagationMs, flow.maxPropagationMs) ? 0 : propagationMs - flow.maxPropagationMs,
        Fits(delayMs, flow.maxDelayMs) ? 0 : delayMs - flow.maxDelayMs);
}

std::vector<float>
SegmentProblem::PricePairs(const std::vector<double>& prices) const
{
    std::vector<float> costs(shares.size(), INFINITY);
    for (size_t pair = 0; pair < costs.size(); ++pair)
    {
        if (m_propagationMs[pair] != UNUSABLE)
        {
            costs[pair] = static_cast<float>(SumBy(shares[pair], [&](const Share& share) {
                return prices[share.link] * share.utilization;
            }));
        }
    }
    return costs;
}

CheapestLists::CheapestLists(const SegmentProblem& problem,
                             std::vector<float> pairCosts,
                             float toll)
    : m_nodes(problem.nodeCount),
      m_toll(toll),
      m_costs{std::move(pairCosts)}
{
    while (m_costs.size() <= problem.maxWaypoints)
    {
        std::vector<float> next = m_costs.back();
        for (size_t pair = 0; pair < next.size(); ++pair)
        {
            const float before = m_costs.back()[pair] + toll;
            const float* after = &m_costs.front()[pair % m_nodes * m_nodes];
            float* row = &next[pair - pair % m_nodes];
            for (size_t target = 0; target < m_nodes; ++target)
            {
                row[target] = std::min(row[target], before + after[target]);
            }
        }
        m_costs.push_back(std::move(next));
    }
}

WaypointList
CheapestLists::Find(const SegmentProblem::Flow& flow) const
{
    WaypointList list;
    const size_t row = flow.source * m_nodes;
    size_t end = flow.target;
    for (size_t level = m_costs.size() - 1; level > 0; --level)
    {
        const float cost = m_costs[level][row + end];
        for (size_t node = 0; cost < m_costs[level - 1][row + end] && node < m_nodes; ++node)
        {
            if (m_costs[level - 1][row + node] + m_toll + m_costs[0][node * m_nodes + end] <= cost)
            {
                end = list.nodes[list.count++] = node;
                break;
            }
        }
    }
    std::reverse(list.nodes.begin(), list.nodes.begin() + list.count);
    return list;
}

} // namespace ns3::optinet::igp
