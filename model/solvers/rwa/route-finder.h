// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "fiber-graph.h"

#include "ns3/optinet-search-tree.h"

#include <map>

namespace ns3::optinet::rwa
{

/// For each link: above 0, or UNUSABLE.
using Costs = std::vector<double>;

/// A search whose states are the nodes.
struct Tree : SearchTree
{
    void GrowFrom(const FiberGraph& graph, NodeId source, const Costs& costs, NodeId goal = NONE);
    void GrowInto(const FiberGraph& graph, NodeId target, const Costs& costs);

    /// After `GrowFrom`, for a node that it reached.
    Path GetRouteTo(const FiberGraph& graph, NodeId target) const;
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
