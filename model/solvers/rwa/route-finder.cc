// SPDX-License-Identifier: GPL-2.0-only

#include "route-finder.h"

#include <queue>
#include <set>

namespace ns3::optinet::rwa
{

void
Tree::GrowFrom(const FiberGraph& graph, NodeId source, const Costs& costs, NodeId goal)
{
    Grow(graph.CountNodes(), source, goal, [&](NodeId node, const auto& reach) {
        for (const LinkId link : graph.linksFrom[node])
        {
            reach(graph.ends[link].to, costs[link], link);
        }
    });
}

void
Tree::GrowInto(const FiberGraph& graph, NodeId target, const Costs& costs)
{
    Grow(graph.CountNodes(), target, NONE, [&](NodeId node, const auto& reach) {
        for (const LinkId link : graph.linksInto[node])
        {
            reach(graph.ends[link].from, costs[link], link);
        }
    });
}

Path
Tree::GetRouteTo(const FiberGraph& graph, NodeId target) const
{
    Path route;
    for (NodeId at = target; lastStep[at] != NONE; at = graph.ends[lastStep[at]].from)
    {
        route.push_back(lastStep[at]);
    }
    std::reverse(route.begin(), route.end());
    return route;
}

std::optional<Path>
RouteFinder::Find(NodeId source, NodeId target, const Costs& costs, double spareKm)
{
    m_work += TreeWork(m_graph);
    m_tree.GrowFrom(m_graph, source, costs, target);
    if (m_tree.distance[target] == UNUSABLE)
    {
        return std::nullopt;
    }
    Path route = m_tree.GetRouteTo(m_graph, target);
    if (m_graph.IsWithinReach(spareKm + SumOver(route, m_graph.km)))
    {
        return route;
    }
    return FindShortEnough(source, target, costs, spareKm);
}

// Partial routes are extended from the cheapest, so one is worth extending only if it is shorter
// than all that came to its node before.
std::optional<Path>
RouteFinder::FindShortEnough(NodeId source, NodeId target, const Costs& costs, double spareKm)
{
    std::vector<double>& kmToTarget = m_kmTo[target];
    if (kmToTarget.empty())
    {
        m_tree.GrowInto(m_graph, target, m_graph.km);
        kmToTarget = m_tree.distance;
    }

    struct Label
    {
        NodeId node;
        double km;
        LinkId link;
        size_t previous;
    };

    std::vector<Label> labels{{source, spareKm, 0, 0}};
    std::vector<double> leastKm(m_graph.CountNodes(), UNUSABLE);
    using Entry = std::pair<double, size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    for (open.emplace(0, 0); !open.empty();)
    {
        const auto [cost, index] = open.top();
        open.pop();
        m_work += 5;
        const Label label = labels[index];
        if (label.node == target)
        {
            Path route;
            for (size_t at = index; at != 0; at = labels[at].previous)
            {
                route.push_back(labels[at].link);
            }
            return Path(route.rbegin(), route.rend());
        }
        if (label.km >= leastKm[label.node])
        {
            continue;
        }
        leastKm[label.node] = label.km;
        for (const LinkId link : m_graph.linksFrom[label.node])
        {
            const NodeId next = m_graph.ends[link].to;
            const double km = label.km + m_graph.km[link];
            if (costs[link] != UNUSABLE && km < leastKm[next] &&
                m_graph.IsWithinReach(km + kmToTarget[next]))
            {
                open.emplace(cost + costs[link], labels.size());
                labels.push_back({next, km, link, index});
            }
        }
    }
    return std::nullopt;
}

std::vector<Path>
RouteFinder::FindSeveral(const Pair& pair, const Costs& costs, size_t count)
{
    std::vector<Path> found;
    std::set<std::pair<double, Path>> waiting;
    if (const std::optional<Path> first = Find(pair.source, pair.target, costs))
    {
        waiting.emplace(0, *first);
    }
    while (!waiting.empty())
    {
        const Path latest = found.emplace_back(waiting.extract(waiting.begin()).value().second);
        if (found.size() >= count)
        {
            break;
        }
        Costs open = costs;
        Path stem;
        for (const LinkId next : latest)
        {
            const NodeId fork = m_graph.ends[next].from;
            for (const Path& route : found)
            {
                if (route.size() > stem.size() &&
                    std::equal(stem.begin(), stem.end(), route.begin()))
                {
                    open[route[stem.size()]] = UNUSABLE;
                }
            }
            if (std::optional<Path> route =
                    Find(fork, pair.target, open, SumOver(stem, m_graph.km)))
            {
                route->insert(route->begin(), stem.begin(), stem.end());
                waiting.emplace(SumOver(*route, costs), *route);
            }
            for (const LinkId link : m_graph.linksInto[fork])
            {
                open[link] = UNUSABLE;
            }
            stem.push_back(next);
        }
    }
    return found;
}

} // namespace ns3::optinet::rwa
