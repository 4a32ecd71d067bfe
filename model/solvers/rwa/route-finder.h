// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "fiber-graph.h"

#include <algorithm>
#include <map>

namespace ns3::optinet::rwa
{

/// For each link: above 0, or UNUSABLE.
using Costs = std::vector<double>;

/// Dijkstra's search over numbered states, which keeps its memory from one search to the next.
class Tree
{
  public:
    static constexpr uint32_t NONE = UINT32_MAX;

    /// `expand(state, reach)` calls `reach(next, cost, step)` for each step out of a state.
    /// It stops once it has settled `goal`.
    template <typename Expand>
    void Grow(size_t states, uint32_t root, uint32_t goal, const Expand& expand)
    {
        distance.assign(states, UNUSABLE);
        lastStep.assign(states, NONE);
        distance[root] = 0;
        m_heap.assign(1, {0, root});
        while (!m_heap.empty() && m_heap.front().state != goal)
        {
            const Entry entry = m_heap.front();
            std::pop_heap(m_heap.begin(), m_heap.end());
            m_heap.pop_back();
            if (entry.distance > distance[entry.state])
            {
                continue;
            }
            expand(entry.state, [&](uint32_t next, double cost, uint32_t step) {
                if (entry.distance + cost < distance[next])
                {
                    distance[next] = entry.distance + cost;
                    lastStep[next] = step;
                    m_heap.push_back({distance[next], next});
                    std::push_heap(m_heap.begin(), m_heap.end());
                }
            });
        }
    }

    void GrowFrom(const FiberGraph& graph, NodeId source, const Costs& costs, NodeId goal = NONE);
    void GrowInto(const FiberGraph& graph, NodeId target, const Costs& costs);

    /// After `GrowFrom`, for a node that it reached.
    Path GetRouteTo(const FiberGraph& graph, NodeId target) const;

    std::vector<double> distance;
    std::vector<uint32_t> lastStep;

  private:
    struct Entry
    {
        double distance;
        uint32_t state;

        bool operator<(const Entry& other) const
        {
            return distance > other.distance;
        }
    };

    std::vector<Entry> m_heap;
};

/// Single routes that are within reach.
class RouteFinder
{
  public:
    explicit RouteFinder(const FiberGraph& graph)
        : m_graph(graph)
    {
    }

    /// The cheapest of at most `spareKm` less than the reach.
    std::optional<Path> Find(NodeId source, NodeId target, const Costs& costs, double spareKm = 0);

    /// The `count` cheapest that pass no node twice, by Yen's method; fewer if there are no more.
    std::vector<Path> FindSeveral(const Pair& pair, const Costs& costs, size_t count);

    /// The ticks that its searches have taken.
    double GetWork() const
    {
        return m_work;
    }

  private:
    std::optional<Path> FindShortEnough(NodeId source,
                                        NodeId target,
                                        const Costs& costs,
                                        double spareKm);

    const FiberGraph& m_graph;
    Tree m_tree;
    std::map<NodeId, std::vector<double>> m_kmTo;
    double m_work = 0;
};

/// The ticks that growing a tree takes.
inline double
TreeWork(const FiberGraph& graph)
{
    return 2.5 * graph.CountNodes() + 0.4 * graph.CountLinks();
}

} // namespace ns3::optinet::rwa
