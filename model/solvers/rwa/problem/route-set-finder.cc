// SPDX-License-Identifier: GPL-2.0-only

#include "route-set-finder.h"

#include <array>

namespace ns3::optinet::rwa
{

/// A node of the branch and bound: the risks that each route avoids, and the cheapest that do.
/// The first route keeps the limit on delay.
struct RouteSetFinder::Branch
{
    std::array<std::vector<RiskId>, 2> avoided;
    RouteSet routeSet;
};

void
RouteSetFinder::StartAt(NodeId source, const Costs& costs)
{
    m_costs = &costs;
    m_tree.GrowFrom(m_graph, source, costs);
    m_work += m_graph.GetTreeWork();
}

RouteSetFinder::Result
RouteSetFinder::Find(const Pair& pair, Depth depth)
{
    m_work += 10;
    if (GetDistance(pair.target) == UNUSABLE)
    {
        return {};
    }
    if (m_graph.routesPerRequest == 1)
    {
        std::optional<Path> route = m_tree.GetPathTo(m_graph, pair.target);
        if (!m_graph.IsWithinReach(pair, *route) || !m_graph.IsInTime(pair, *route))
        {
            route = FindSingle(pair, *m_costs);
        }
        return route ? Result{RouteSet{*route}, SumOver(*route, *m_costs)} : Result{};
    }
    std::optional<RouteSet> routeSet = FindDisjointPair(pair);
    if (!routeSet)
    {
        return {};
    }
    const double cost = SumOver(*routeSet, *m_costs);
    if (m_graph.Allows(pair, *routeSet))
    {
        return {std::move(routeSet), cost};
    }
    Result result = BranchAndBound(pair, depth, cost);
    // Avoiding parallel fibers is a preference and not a rule, so it must not raise the bound.
    if (depth == Depth::CHEAP && m_graph.hasParallelFibers && !pair.mayShareCables)
    {
        result.leastCost = cost;
    }
    return result;
}

// The second search runs on reduced costs, and may cancel links of the first route. For
// node-disjoint routes, each node is split into a state before it and one after it. A forward step
// is numbered 2 * link + (1 if it leaves an after-state), and a cancelling step by its link.
std::optional<RouteSet>
RouteSetFinder::FindDisjointPair(const Pair& pair)
{
    constexpr uint32_t WITHIN_NODE = ShortestPathTree::NONE - 1;
    const auto before = [](NodeId node) { return 2 * node; };
    const auto after = [](NodeId node) { return 2 * node + 1; };
    std::vector<LinkId> links = m_tree.GetPathTo(m_graph, pair.target);
    m_firstInto.assign(m_graph.CountNodes(), ShortestPathTree::NONE);
    for (const LinkId link : links)
    {
        m_firstInto[m_graph.ends[link].to] = link;
    }
    const auto expand = [&](uint32_t state, const auto& reach) {
        const NodeId node = state / 2;
        const LinkId undone = m_firstInto[node];
        if (undone != ShortestPathTree::NONE)
        {
            reach(state == before(node) ? after(m_graph.ends[undone].from) : before(node),
                  0,
                  state == before(node) ? undone : WITHIN_NODE);
        }
        if (state == before(node) && undone != ShortestPathTree::NONE && m_graph.avoidsNodes)
        {
            return;
        }
        for (const auto& [link, next, km] : m_graph.arcsFrom[node])
        {
            if (m_firstInto[next] != link && (*m_costs)[link] != UNUSABLE && next != pair.source)
            {
                const double reduced = (*m_costs)[link] + GetDistance(node) - GetDistance(next);
                reach(before(next), std::max(0.0, reduced), 2 * link + state % 2);
            }
        }
    };
    m_work += m_graph.GetTreeWork();
    const uint32_t states = 2 * m_graph.CountNodes();
    m_second.Grow(states, after(pair.source), before(pair.target), expand);
    if (m_second.distance[before(pair.target)] == UNUSABLE)
    {
        return std::nullopt;
    }
    for (uint32_t state = before(pair.target); state != after(pair.source);)
    {
        const uint32_t step = m_second.lastStep[state];
        if (step == WITHIN_NODE)
        {
            state = after(state / 2);
        }
        else if (state == after(state / 2))
        {
            links.erase(std::find(links.begin(), links.end(), step));
            state = before(m_graph.ends[step].to);
        }
        else
        {
            links.push_back(step / 2);
            state = before(m_graph.ends[step / 2].from) + step % 2;
        }
    }
    return Decompose(pair, std::move(links));
}

RouteSet
RouteSetFinder::Decompose(const Pair& pair, std::vector<LinkId> links) const
{
    RouteSet routeSet(2);
    for (Path& route : routeSet)
    {
        for (NodeId at = pair.source; at != pair.target;)
        {
            const auto leavesHere = [&](LinkId link) { return m_graph.ends[link].from == at; };
            // Rounding can leave a cycle that seems to cost nothing.
            route.erase(std::find_if(route.begin(), route.end(), leavesHere), route.end());
            const auto next = std::find_if(links.begin(), links.end(), leavesHere);
            route.push_back(*next);
            at = m_graph.ends[*next].to;
            links.erase(next);
        }
    }
    return routeSet;
}

std::optional<Path>
RouteSetFinder::FindSingle(const Pair& pair, const Costs& costs)
{
    if (pair.maxMs == UNUSABLE)
    {
        return m_routes.FindFirst(pair.MakeQuery(), costs);
    }
    const Tiers tiers{{pair.reachKm}};
    ChainQuery query{pair.source, &tiers, pair.maxMs};
    query.maxLabels = UINT32_MAX;
    m_timely.Aim(pair.target, costs);
    std::vector<Path> routes = m_timely.Find(query).routes;
    return routes.empty() ? std::nullopt : std::optional(std::move(routes.front()));
}

std::optional<Path>
RouteSetFinder::FindAvoiding(const Pair& pair, const std::vector<RiskId>& risks, Costs costs)
{
    for (const RiskId risk : risks)
    {
        for (const LinkId link : m_graph.linksAtRisk[risk])
        {
            costs[link] = UNUSABLE;
        }
    }
    return FindSingle(pair, costs);
}

std::optional<RouteSet>
RouteSetFinder::Complete(const Pair& pair, const Path& working, const Costs& costs)
{
    if (m_graph.routesPerRequest == 1)
    {
        return m_graph.IsInTime(pair, working) ? std::optional(RouteSet{working}) : std::nullopt;
    }
    std::vector<RiskId> risks;
    m_graph.ForEachRisk(pair, working, [&](RiskId risk) { risks.push_back(risk); });
    const std::optional<Path> backup =
        FindAvoiding(m_graph.LimitBeside(pair, working), risks, costs);
    return backup ? std::optional(RouteSet{working, *backup}) : std::nullopt;
}

/// Branches on which of the two routes avoids the risk.
std::vector<RouteSetFinder::Branch>
RouteSetFinder::Split(const Pair& pair, const Branch& parent, RiskId risk)
{
    std::vector<Branch> children;
    const bool isSymmetric = pair.maxMs == UNUSABLE && parent.avoided[0] == parent.avoided[1];
    for (size_t side = isSymmetric ? 1 : 0; side < 2; ++side)
    {
        const Pair limits = side == 0 ? pair : m_graph.LimitBeside(pair, parent.routeSet[0]);
        Branch child = parent;
        child.avoided[side].push_back(risk);
        if (std::optional<Path> route = FindAvoiding(limits, child.avoided[side], *m_costs))
        {
            child.routeSet[side] = std::move(*route);
            children.push_back(std::move(child));
        }
    }
    return children;
}

/// Branches on the shared risk that leaves the fewest branches, and of those the costliest.
std::vector<RouteSetFinder::Branch>
RouteSetFinder::SplitFewest(const Pair& pair, const Branch& parent)
{
    std::vector<Branch> best;
    std::pair<size_t, double> bestRank{SIZE_MAX, 0};
    for (const RiskId risk : m_graph.ListSharedRisks(pair, parent.routeSet))
    {
        std::vector<Branch> children = Split(pair, parent, risk);
        double leastCost = UNUSABLE;
        for (const Branch& child : children)
        {
            leastCost = std::min(leastCost, SumOver(child.routeSet, *m_costs));
        }
        if (const std::pair rank{children.size(), -leastCost}; rank < bestRank)
        {
            best = std::move(children);
            bestRank = rank;
        }
    }
    return best;
}

// Best first: the cheapest open branch bounds all solutions that have not been found.
RouteSetFinder::Result
RouteSetFinder::BranchAndBound(const Pair& pair, Depth depth, double leastCost)
{
    constexpr int MANY_BRANCHES = 2000;
    constexpr int FEW_BRANCHES = 3;
    std::multimap<double, Branch> open;
    if (const std::optional<Path> route = FindSingle(pair, *m_costs))
    {
        const RouteSet root{
            *route,
            pair.maxMs == UNUSABLE
                ? *route
                : FindSingle(m_graph.LimitBeside(pair, *route), *m_costs).value_or(*route)};
        open.emplace(SumOver(root, *m_costs), Branch{{}, root});
    }
    std::optional<RouteSet> best;
    double bestCost = UNUSABLE;
    for (int branches = depth == Depth::FEASIBLE ? MANY_BRANCHES : FEW_BRANCHES;
         branches > 0 && !open.empty() && open.begin()->first < bestCost &&
         !(best && depth == Depth::FEASIBLE);
         --branches)
    {
        const Branch parent = std::move(open.extract(open.begin()).mapped());
        for (size_t side = parent.routeSet[0] == parent.routeSet[1] ? 1 : 0; side < 2; ++side)
        {
            if (std::optional<RouteSet> routeSet = Complete(pair, parent.routeSet[side], *m_costs);
                routeSet && SumOver(*routeSet, *m_costs) < bestCost)
            {
                bestCost = SumOver(*routeSet, *m_costs);
                best = std::move(routeSet);
            }
        }
        for (Branch& child : SplitFewest(pair, parent))
        {
            open.emplace(SumOver(child.routeSet, *m_costs), std::move(child));
        }
    }
    return {std::move(best),
            std::max(leastCost, std::min(bestCost, open.empty() ? UNUSABLE : open.begin()->first))};
}

} // namespace ns3::optinet::rwa
