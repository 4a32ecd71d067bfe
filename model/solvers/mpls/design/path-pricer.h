// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "flow-problem.h"

namespace ns3::optinet::mpls
{

/// Finds each flow's cheapest path within its delay bound, under prices that change a little at a
/// time. It keeps a tree for each source, and corrects its labels.
class PathPricer
{
  public:
    explicit PathPricer(const FlowProblem& problem);

    /// `prices` is by row. Each hop also costs `hopPrice`, to break ties.
    void SetPrices(const Prices& prices, double hopPrice);

    /// Updates the paths of the source's flows. Returns what they pay together.
    double Price(uint32_t source);

    /// What all flows pay on their cheapest paths at these prices.
    double PriceAll(const Prices& prices);

    /// What a Mb/s pays on the flow's cheapest path.
    double GetDistance(uint32_t flow) const
    {
        return m_distances[flow];
    }

    /// What a Mb/s of the class pays on the path.
    double Measure(const Path& path, TrafficClass trafficClass) const
    {
        return SumOver(path, m_lengths[trafficClass]);
    }

    /// The flow is one of the source's.
    void GetPath(uint32_t source, uint32_t flow, Path& path) const;

    /// The least price of the link under which it shortens no path of any tree.
    double FindIdlePrice(LinkId link) const;

    double TakeWork()
    {
        return std::exchange(m_work, 0) + m_search.TakeWork();
    }

  private:
    struct Tree
    {
        std::vector<LinkId> entries; ///< By node, the link into it.
        std::vector<double> distances;
    };

    void Relabel(Tree& tree, NodeId root, const Costs& lengths);
    void Correct(Tree& tree, const Costs& lengths);
    void TraceBack(const Tree& tree, NodeId target, Path& path) const;

    const FlowProblem& m_problem;
    const Digraph& m_graph;
    ConstrainedPathSearch m_search;
    std::vector<TrafficClass> m_classes;
    ByClass<Costs> m_lengths{};
    std::vector<Tree> m_trees;        ///< By source.
    std::vector<double> m_distances;  ///< By flow.
    std::vector<Path> m_boundedPaths; ///< By flow, if it has a delay bound.
    std::vector<NodeId> m_queue;
    std::vector<uint8_t> m_isQueued;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
