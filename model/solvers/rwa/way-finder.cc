// SPDX-License-Identifier: GPL-2.0-only

#include "way-finder.h"

#include <array>

namespace ns3::optinet::rwa
{

/// What each of two routes has to avoid, and the cheapest that does.
struct WayFinder::Case
{
    std::array<std::vector<RiskId>, 2> avoided;
    Way way;
};

void
WayFinder::StartAt(NodeId source, const Costs& costs)
{
    m_costs = &costs;
    m_tree.GrowFrom(m_graph, source, costs);
    m_work += TreeWork(m_graph);
}

WayFinder::Finding
WayFinder::Find(const Pair& pair, Aim aim)
{
    m_work += 10;
    if (GetDistance(pair.target) == UNUSABLE)
    {
        return {};
    }
    if (m_graph.routesPerWay == 1)
    {
        std::optional<Path> route = m_tree.GetRouteTo(m_graph, pair.target);
        if (!m_graph.IsWithinReach(*route))
        {
            route = m_routes.Find(pair.source, pair.target, *m_costs);
        }
        return route ? Finding{Way{*route}, SumOver(*route, *m_costs)} : Finding{};
    }
    std::optional<Way> way = FindCheapestTwo(pair);
    if (!way)
    {
        return {};
    }
    const double cost = SumOver(*way, *m_costs);
    if (m_graph.Allows(pair, *way))
    {
        return {std::move(way), cost};
    }
    Finding finding = SearchCases(pair, aim, cost);
    // A plan may run backups on parallel fibers, so what we prefer must not raise the bound.
    if (aim == Aim::CHEAP_WAY && m_graph.hasParallelFibers && !pair.mayShareCables)
    {
        finding.leastCost = cost;
    }
    return finding;
}

// Suurballe's method: a second route may undo links of the first. Each node has two states, before
// and after passing it, so that the second can be kept from passing the first one's nodes. A step
// forward is twice its link, plus the state that it leaves; a step that undoes a link is that link.
std::optional<Way>
WayFinder::FindCheapestTwo(const Pair& pair)
{
    constexpr uint32_t WITHIN_NODE = Tree::NONE - 1;
    const auto before = [](NodeId node) { return 2 * node; };
    const auto after = [](NodeId node) { return 2 * node + 1; };
    std::vector<LinkId> links = m_tree.GetRouteTo(m_graph, pair.target);
    m_firstInto.assign(m_graph.CountNodes(), Tree::NONE);
    for (const LinkId link : links)
    {
        m_firstInto[m_graph.ends[link].to] = link;
    }
    const auto expand = [&](uint32_t state, const auto& reach) {
        const NodeId node = state / 2;
        const LinkId undone = m_firstInto[node];
        if (undone != Tree::NONE)
        {
            reach(state == before(node) ? after(m_graph.ends[undone].from) : before(node),
                  0,
                  state == before(node) ? undone : WITHIN_NODE);
        }
        if (state == before(node) && undone != Tree::NONE && m_graph.avoidsNodes)
        {
            return;
        }
        for (const LinkId link : m_graph.linksFrom[node])
        {
            const NodeId next = m_graph.ends[link].to;
            if (m_firstInto[next] != link && (*m_costs)[link] != UNUSABLE && next != pair.source)
            {
                const double detour = (*m_costs)[link] + GetDistance(node) - GetDistance(next);
                reach(before(next), std::max(0.0, detour), 2 * link + state % 2);
            }
        }
    };
    m_work += TreeWork(m_graph);
    m_second.Grow(size_t{2} * m_graph.CountNodes(),
                  after(pair.source),
                  before(pair.target),
                  expand);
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
    return Untangle(pair, std::move(links));
}

Way
WayFinder::Untangle(const Pair& pair, std::vector<LinkId> links) const
{
    Way way(2);
    for (Path& route : way)
    {
        for (NodeId at = pair.source; at != pair.target;)
        {
            const auto leavesHere = [&](LinkId link) { return m_graph.ends[link].from == at; };
            // Rounding can leave a circle that seems to cost nothing.
            route.erase(std::find_if(route.begin(), route.end(), leavesHere), route.end());
            const auto next = std::find_if(links.begin(), links.end(), leavesHere);
            route.push_back(*next);
            at = m_graph.ends[*next].to;
            links.erase(next);
        }
    }
    return way;
}

std::optional<Path>
WayFinder::FindAvoiding(const Pair& pair, const std::vector<RiskId>& risks, Costs costs)
{
    for (const RiskId risk : risks)
    {
        for (const LinkId link : m_graph.linksAtRisk[risk])
        {
            costs[link] = UNUSABLE;
        }
    }
    return m_routes.Find(pair.source, pair.target, costs);
}

std::optional<Way>
WayFinder::Complete(const Pair& pair, const Path& working, const Costs& costs)
{
    if (m_graph.routesPerWay == 1)
    {
        return Way{working};
    }
    std::vector<RiskId> risks;
    m_graph.ForEachRisk(pair, working, [&](RiskId risk) { risks.push_back(risk); });
    const std::optional<Path> backup = FindAvoiding(pair, risks, costs);
    return backup ? std::optional(Way{working, *backup}) : std::nullopt;
}

/// One of the two routes has to do without the risk.
std::vector<WayFinder::Case>
WayFinder::Split(const Pair& pair, const Case& whole, RiskId risk)
{
    std::vector<Case> halves;
    for (size_t side = whole.avoided[0] == whole.avoided[1] ? 1 : 0; side < 2; ++side)
    {
        Case half = whole;
        half.avoided[side].push_back(risk);
        if (std::optional<Path> route = FindAvoiding(pair, half.avoided[side], *m_costs))
        {
            half.way[side] = std::move(*route);
            halves.push_back(std::move(half));
        }
    }
    return halves;
}

/// At the shared risk that leaves the fewest cases, which is none if every route has it, and of
/// those at the one that makes them dearest.
std::vector<WayFinder::Case>
WayFinder::SplitFewest(const Pair& pair, const Case& whole)
{
    std::vector<Case> best;
    std::pair<size_t, double> bestRank{SIZE_MAX, 0};
    for (const RiskId risk : m_graph.ListSharedRisks(pair, whole.way))
    {
        std::vector<Case> halves = Split(pair, whole, risk);
        double leastCost = UNUSABLE;
        for (const Case& half : halves)
        {
            leastCost = std::min(leastCost, SumOver(half.way, *m_costs));
        }
        if (const std::pair rank{halves.size(), -leastCost}; rank < bestRank)
        {
            best = std::move(halves);
            bestRank = rank;
        }
    }
    return best;
}

// The cheapest case that is still open bounds every way that has not been found.
WayFinder::Finding
WayFinder::SearchCases(const Pair& pair, Aim aim, double leastCost)
{
    std::multimap<double, Case> open;
    if (const std::optional<Path> route = m_routes.Find(pair.source, pair.target, *m_costs))
    {
        open.emplace(2 * SumOver(*route, *m_costs), Case{{}, {*route, *route}});
    }
    std::optional<Way> best;
    double bestCost = UNUSABLE;
    for (int cases = aim == Aim::ANY_WAY ? 2000 : 3;
         cases > 0 && !open.empty() && open.begin()->first < bestCost &&
         !(best && aim == Aim::ANY_WAY);
         --cases)
    {
        const Case whole = std::move(open.extract(open.begin()).mapped());
        for (size_t side = whole.way[0] == whole.way[1] ? 1 : 0; side < 2; ++side)
        {
            if (std::optional<Way> way = Complete(pair, whole.way[side], *m_costs);
                way && SumOver(*way, *m_costs) < bestCost)
            {
                bestCost = SumOver(*way, *m_costs);
                best = std::move(way);
            }
        }
        for (Case& half : SplitFewest(pair, whole))
        {
            open.emplace(SumOver(half.way, *m_costs), std::move(half));
        }
    }
    return {std::move(best),
            std::max(leastCost, std::min(bestCost, open.empty() ? UNUSABLE : open.begin()->first))};
}

} // namespace ns3::optinet::rwa
