// SPDX-License-Identifier: GPL-2.0-only

#include "path-pricer.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{

PathPricer::PathPricer(const FlowProblem& problem)
    : m_problem(problem),
      m_graph(problem.model.graph),
      m_search(m_graph),
      m_classes(Transform(problem.sources, &FlowProblem::Source::trafficClass)),
      m_trees(problem.sources.size(),
              {std::vector(m_graph.CountNodes(), NO_LINK),
               std::vector(m_graph.CountNodes(), UNLIMITED)}),
      m_distances(problem.flows.size()),
      m_boundedPaths(problem.flows.size()),
      m_isQueued(m_graph.CountNodes())
{
    SortUnique(m_classes);
}

void
PathPricer::SetPrices(const Prices& prices, double hopPrice)
{
    for (const TrafficClass trafficClass : m_classes)
    {
        Costs& lengths = m_lengths[trafficClass];
        lengths.assign(m_graph.CountLinks(), hopPrice);
        for (LinkId link = 0; link < lengths.size(); ++link)
        {
            m_problem.ForEachRow(link, trafficClass, [&](uint32_t row) {
                lengths[link] += std::max(0.0, prices[row]);
            });
        }
        m_work += 0.3 * static_cast<double>(lengths.size());
    }
}

void
PathPricer::Relabel(Tree& tree, NodeId root, const Costs& lengths)
{
    std::vector<double>& distances = tree.distances;
    std::fill(distances.begin(), distances.end(), UNLIMITED);
    distances[root] = 0;
    for (NodeId node = 0; node < distances.size(); ++node)
    {
        NodeId at = node;
        for (; distances[at] == UNLIMITED && tree.entries[at] != NO_LINK;
             at = m_graph.ends[tree.entries[at]].from)
        {
            m_queue.push_back(at);
        }
        for (double distance = distances[at]; !m_queue.empty(); m_queue.pop_back())
        {
            distance += lengths[tree.entries[m_queue.back()]];
            distances[m_queue.back()] = distance;
        }
    }
}

void
PathPricer::Correct(Tree& tree, const Costs& lengths)
{
    double* const distances = tree.distances.data();
    const auto relax = [&](LinkId link, NodeId from, NodeId to) {
        if (const double distance = distances[from] + lengths[link]; distance < distances[to])
        {
            distances[to] = distance;
            tree.entries[to] = link;
            if (std::exchange(m_isQueued[to], 1) == 0)
            {
                m_queue.push_back(to);
            }
        }
    };
    const Digraph::Ends* const ends = m_graph.ends.data();
    for (LinkId link = 0, count = m_graph.CountLinks(); link < count; ++link)
    {
        relax(link, ends[link].from, ends[link].to);
    }
    size_t next = 0;
    while (next < m_queue.size())
    {
        const NodeId node = m_queue[next++];
        m_isQueued[node] = 0;
        for (const Digraph::Arc& arc : m_graph.arcsFrom[node])
        {
            relax(arc.link, node, arc.to);
        }
    }
    m_work += 0.2 * m_graph.CountLinks() + m_graph.CountNodes() + 3 * static_cast<double>(next);
    m_queue.clear();
}

double
PathPricer::Price(uint32_t source)
{
    const FlowProblem::Source& from = m_problem.sources[source];
    const Costs& lengths = m_lengths[from.trafficClass];
    Tree& tree = m_trees[source];
    Relabel(tree, from.node, lengths);
    Correct(tree, lengths);
    double paid = 0;
    for (const uint32_t id : from.flows)
    {
        const FlowProblem::Flow& flow = m_problem.flows[id];
        m_distances[id] = tree.distances[flow.query.to];
        if (flow.query.IsBounded())
        {
            Path& path = m_boundedPaths[id];
            TraceBack(tree, flow.query.to, path);
            m_work += static_cast<double>(path.size());
            if (!flow.query.Allows(m_graph, path))
            {
                const auto length = [&](LinkId link) { return lengths[link]; };
                m_distances[id] = m_search.Find(flow.query, length, path);
            }
        }
        paid += flow.mbps * m_distances[id];
    }
    m_work += 0.3 * static_cast<double>(from.flows.size());
    return paid;
}

double
PathPricer::PriceAll(const Prices& prices)
{
    SetPrices(prices, 0);
    double paid = 0;
    for (uint32_t source = 0; source < m_trees.size(); ++source)
    {
        paid += Price(source);
    }
    return paid;
}

void
PathPricer::TraceBack(const Tree& tree, NodeId target, Path& path) const
{
    path.clear();
    for (NodeId at = target; tree.entries[at] != NO_LINK; at = m_graph.ends[path.back()].from)
    {
        path.push_back(tree.entries[at]);
    }
    std::reverse(path.begin(), path.end());
}

void
PathPricer::GetPath(uint32_t source, uint32_t flow, Path& path) const
{
    const PathQuery& query = m_problem.flows[flow].query;
    if (query.IsBounded())
    {
        path = m_boundedPaths[flow];
        return;
    }
    TraceBack(m_trees[source], query.to, path);
}

double
PathPricer::FindIdlePrice(LinkId link) const
{
    const auto [from, to] = m_graph.ends[link];
    double price = 0;
    for (const Tree& tree : m_trees)
    {
        if (tree.distances[from] != UNLIMITED)
        {
            price = std::max(price, tree.distances[to] - tree.distances[from]);
        }
    }
    return price;
}

} // namespace ns3::optinet::mpls
