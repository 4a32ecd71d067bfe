// SPDX-License-Identifier: GPL-2.0-only

#include "yen-routes.h"

#include "ns3/optinet-ranges.h"

#include <queue>

namespace ns3::optinet
{

namespace
{

template <typename... Keys>
using LeastFirst =
    std::priority_queue<std::tuple<Keys...>, std::vector<std::tuple<Keys...>>, std::greater<>>;

} // namespace

YenRoutes::YenRoutes(const Digraph& graph, Costs lengths, NodeId target)
    : m_graph(graph),
      m_lengths(std::move(lengths)),
      m_target(target),
      m_toGo(FindDistances(graph.arcsInto,
                           target,
                           [&](const Digraph::Arc& arc) { return m_lengths[arc.link]; })),
      m_distance(m_toGo.size(), UNUSABLE),
      m_linkInto(m_toGo.size())
{
}

double
YenRoutes::BoundSpur(const Candidate& candidate, NodeId spur) const
{
    double least = UNUSABLE;
    for (const Digraph::Arc& arc : m_graph.arcsFrom[spur])
    {
        const bool isBack =
            !candidate.links.empty() && arc.to == m_graph.ends[candidate.links.back()].from;
        if (!isBack && !IsAmong(arc.link, candidate.closed))
        {
            least = std::min(least, m_lengths[arc.link] + m_toGo[arc.to]);
        }
    }
    return least;
}

bool
YenRoutes::Search(Candidate& candidate, NodeId source)
{
    // No way can improve on the distance 0, which keeps the search off the root.
    std::vector<NodeId> reached{source};
    Append(reached, Transform(candidate.links, [&](LinkId link) { return m_graph.ends[link].to; }));
    std::for_each(reached.begin(), reached.end(), [&](NodeId node) { m_distance[node] = 0; });
    const NodeId spur = reached.back();

    // A*. Of equal ways to a node it keeps that of Dijkstra's, which comes from the nearest node.
    const auto rankTail = [&](LinkId link) {
        return std::pair(m_distance[m_graph.ends[link].from], m_graph.ends[link].from);
    };
    LeastFirst<double, double, NodeId> open;
    for (open.emplace(0, 0, spur); !open.empty() && std::get<NodeId>(open.top()) != m_target;)
    {
        const auto [total, distance, node] = open.top();
        open.pop();
        for (const Digraph::Arc& arc : m_graph.arcsFrom[node])
        {
            const double next = distance + m_lengths[arc.link];
            if (next + m_toGo[arc.to] == UNUSABLE ||
                (node == spur && IsAmong(arc.link, candidate.closed)))
            {
                continue;
            }
            if (next < m_distance[arc.to])
            {
                m_distance[reached.emplace_back(arc.to)] = next;
                m_linkInto[arc.to] = arc.link;
                open.emplace(next + m_toGo[arc.to], next, arc.to);
            }
            else if (next == m_distance[arc.to] &&
                     rankTail(arc.link) < rankTail(m_linkInto[arc.to]))
            {
                m_linkInto[arc.to] = arc.link;
            }
        }
    }
    for (NodeId at = m_target; !open.empty() && at != spur; at = m_graph.ends[m_linkInto[at]].from)
    {
        candidate.links.insert(candidate.links.begin() +
                                   static_cast<ptrdiff_t>(candidate.rootLinks),
                               m_linkInto[at]);
    }
    std::for_each(reached.begin(), reached.end(), [&](NodeId node) {
        m_distance[node] = UNUSABLE;
    });
    return candidate.isSearched = !open.empty();
}

std::vector<Path>
YenRoutes::Find(NodeId source, size_t count)
{
    std::vector<Path> routes;
    std::vector<Candidate> candidates(1);
    // By length, or a bound on it until the candidate is searched, and then by age.
    LeastFirst<double, size_t> open;
    for (open.emplace(0, 0); !open.empty() && routes.size() < count;)
    {
        const size_t index = std::get<size_t>(open.top());
        open.pop();
        if (!candidates[index].isSearched)
        {
            if (Search(candidates[index], source))
            {
                open.emplace(SumOver(candidates[index].links, m_lengths), index);
            }
            continue;
        }
        const Candidate taken = std::move(candidates[index]);
        Candidate next{taken.rootLinks, taken.closed, taken.links};
        next.links.resize(next.rootLinks);
        for (; next.rootLinks < taken.links.size(); next.closed.clear())
        {
            const LinkId link = next.closed.emplace_back(taken.links[next.rootLinks]);
            if (const double rest = BoundSpur(next, m_graph.ends[link].from); rest != UNUSABLE)
            {
                open.emplace(SumOver(next.links, m_lengths) + rest, candidates.size());
                candidates.push_back(next);
            }
            next.links.push_back(link);
            ++next.rootLinks;
        }
        routes.push_back(taken.links);
    }
    return routes;
}

} // namespace ns3::optinet
