// SPDX-License-Identifier: GPL-2.0-only

#include "flow-problem.h"

#include "model/solvers/mpls/problem/placement.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

using FlowKey = std::tuple<NodeId, NodeId, TrafficClass, double, double, double>;

FlowKey
MakeFlowKey(NodeId from, NodeId to, const FlowProblem::Flow& flow)
{
    // Limits on stretch are sums of delays, whose order of addition differs between directions.
    const auto round = [](double ms) { return ms == UNLIMITED ? ms : RoundOffNoise(ms); };
    return {from,
            to,
            flow.trafficClass,
            round(flow.query.maxResource),
            round(flow.query.maxLinkResource),
            flow.query.maxResource == UNLIMITED ? 0 : flow.query.hopResource};
}

bool
AreEqualSums(double a, double b)
{
    constexpr double NOISE = 1e-12;
    return std::abs(a - b) <= NOISE * std::max(a, b);
}

} // namespace

FlowProblem::FlowProblem(const Model& problem, const CapacityCosts& prices, Routing pinned)
    : model(problem),
      costs(prices),
      m_pinned(std::move(pinned))
{
    m_pinned.resize(model.commodities.size());
    const std::vector<double> pinnedMbps = Placement(model, m_pinned).GetLoads();
    pinnedCost = costs.SumRoutingCosts(pinnedMbps);
    AddFlows();
    if (AreLinksSymmetric(pinnedMbps))
    {
        Fold();
    }
    AddRows(pinnedMbps);
    std::map<std::pair<NodeId, TrafficClass>, size_t> ids;
    for (uint32_t id = 0; id < flows.size(); ++id)
    {
        const std::pair key(flows[id].query.from, flows[id].trafficClass);
        const auto [found, isNew] = ids.emplace(key, sources.size());
        if (isNew)
        {
            sources.push_back({key.first, key.second});
        }
        sources[found->second].flows.push_back(id);
    }
}

void
FlowProblem::AddFlows()
{
    std::map<FlowKey, size_t> ids;
    for (uint32_t id = 0; id < model.commodities.size(); ++id)
    {
        const Commodity& commodity = model.commodities[id];
        for (uint32_t at = 0; at < commodity.egresses.size() && m_pinned[id].empty(); ++at)
        {
            // Without shares, all classes have the same rows.
            const Flow flow{commodity.egresses[at].query,
                            model.limits.size() > 1 ? commodity.trafficClass : TrafficClass::BE};
            const auto [found, isNew] =
                ids.emplace(MakeFlowKey(flow.query.from, flow.query.to, flow), flows.size());
            if (isNew)
            {
                flows.push_back(flow);
                m_members.emplace_back();
            }
            flows[found->second].mbps += commodity.ProportionalMbps(at);
            m_members[found->second][0].push_back({id, at, commodity.ProportionalMbps(at)});
        }
    }
}

bool
FlowProblem::AreLinksSymmetric(const std::vector<double>& pinnedMbps) const
{
    const auto describe = [this](LinkId link) {
        return std::tuple(model.graph.resources[link],
                          model.Weight(link),
                          model.GetUsableShare(link),
                          costs.GetInstalledMbps(link),
                          costs.GetRoutingCost(link));
    };
    for (uint32_t span = 0; span < costs.CountSpans(); ++span)
    {
        const std::vector<LinkId>& links = costs.GetLinks(span);
        if (links.size() != 2 || describe(links[0]) != describe(links[1]))
        {
            return false;
        }
        for (uint32_t limit = 0; limit < model.limits.size(); ++limit)
        {
            if (!AreEqualSums(pinnedMbps[model.RowOf(links[0], limit)],
                              pinnedMbps[model.RowOf(links[1], limit)]))
            {
                return false;
            }
        }
    }
    return true;
}

void
FlowProblem::Fold()
{
    std::map<FlowKey, size_t> ids;
    for (size_t id = 0; id < flows.size(); ++id)
    {
        ids.emplace(MakeFlowKey(flows[id].query.from, flows[id].query.to, flows[id]), id);
    }
    std::vector<Flow> folded;
    std::vector<Members> members;
    for (size_t id = 0; id < flows.size(); ++id)
    {
        const Flow& flow = flows[id];
        const auto mirror = ids.find(MakeFlowKey(flow.query.to, flow.query.from, flow));
        if (mirror == ids.end() || mirror->second == id ||
            !AreEqualSums(flow.mbps, flows[mirror->second].mbps))
        {
            return;
        }
        if (flow.query.from < flow.query.to)
        {
            folded.push_back(flow);
            members.push_back({m_members[id][0], m_members[mirror->second][0]});
        }
    }
    flows = std::move(folded);
    m_members = std::move(members);
    for (LinkId link = 0; link < model.CountLinks(); ++link)
    {
        const std::vector<LinkId>& pair = costs.GetLinks(costs.SpanOf(link));
        m_reverse.push_back(pair[0] == link ? pair[1] : pair[0]);
    }
}

void
FlowProblem::AddRows(const std::vector<double>& pinnedMbps)
{
    for (LinkId link = 0; link < model.CountLinks(); ++link)
    {
        if (IsFolded() && m_reverse[link] < link)
        {
            firstRows.push_back(firstRows[m_reverse[link]]);
            continue;
        }
        firstRows.push_back(static_cast<uint32_t>(rows.size()));
        for (uint32_t limit = 0; limit < model.limits.size(); ++limit)
        {
            const double share = model.GetUsableShare(link) * model.limits[limit].share;
            rows.push_back(
                {costs.SpanOf(link),
                 share,
                 share * costs.GetInstalledMbps(link) - pinnedMbps[model.RowOf(link, limit)]});
        }
        rows[firstRows.back()].routingCost = (IsFolded() ? 2 : 1) * costs.GetRoutingCost(link);
    }
}

std::vector<Path>
FlowProblem::TakePaths(const Routing& routing) const
{
    return Transform(m_members, [&](const Members& members) {
        const Member& member = *MaxBy(members[0], &Member::mbps);
        return MaxBy(routing[member.commodity],
                     [&](const RoutedLsp& lsp) {
                         return lsp.egress == member.egress ? lsp.share : -1;
                     })
            ->links;
    });
}

void
FlowProblem::ShareOut(std::vector<Member> members,
                      std::vector<PathFlow> paths,
                      Routing& routing) const
{
    constexpr double NEGLIGIBLE = 1e-11; // As a share of an egress.
    SortBy(members, [](const Member& member) { return -member.mbps; });
    for (const Member& member : members)
    {
        for (double left = 1; left > 0;)
        {
            PathFlow& widest = *MaxBy(paths, &PathFlow::mbps);
            double share = widest.mbps / member.mbps;
            const bool isLast = CountIf(paths, [&](const PathFlow& path) {
                                    return path.mbps > NEGLIGIBLE * member.mbps;
                                }) <= 1;
            share = isLast || share >= left - NEGLIGIBLE ? left : share;
            routing[member.commodity].push_back({member.egress, share, widest.links});
            widest.mbps -= share * member.mbps;
            left -= share;
        }
    }
}

Routing
FlowProblem::MakeRouting(PathFlows paths) const
{
    Routing routing = m_pinned;
    for (size_t id = 0; id < flows.size(); ++id)
    {
        ShareOut(m_members[id][0], paths[id], routing);
        if (!IsFolded())
        {
            continue;
        }
        for (PathFlow& path : paths[id])
        {
            std::reverse(path.links.begin(), path.links.end());
            path.links = Transform(path.links, [this](LinkId link) { return m_reverse[link]; });
        }
        ShareOut(m_members[id][1], paths[id], routing);
    }
    return routing;
}

} // namespace ns3::optinet::mpls
