// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "chain-search.h"

#include "ns3/optinet-k-shortest-paths.h"

namespace ns3::optinet::rwa
{

/// Finds a cheap route within a pair's limits, or under 1+1 two disjoint ones, by Suurballe's
/// algorithm (1974). If those share a risk group or a cable, or break a limit, the problem is
/// NP-hard. A branch and bound then takes over, in which one route or the other has to avoid each
/// shared risk.
class RouteSetFinder
{
  public:
    /// How far the branch and bound goes.
    enum class Depth : uint8_t
    {
        FEASIBLE, ///< Many branches, until the first solution.
        CHEAP     ///< A few branches, which may find none.
    };

    struct Result
    {
        std::optional<RouteSet> routeSet;
        double leastCost = UNUSABLE; ///< A lower bound; UNUSABLE proves that there is none.
    };

    explicit RouteSetFinder(const FiberGraph& graph)
        : m_graph(graph),
          m_routes(graph),
          m_timely(graph)
    {
    }

    /// Prepares for the pairs of one source. `costs` must not change until the next call.
    void StartAt(NodeId source, const Costs& costs);

    /// The cost of the cheapest single route, whatever its length.
    double GetDistance(NodeId target) const
    {
        return m_tree.distance[target];
    }

    /// The routes are the cheapest, unless the branch and bound was needed.
    Result Find(const Pair& pair, Depth depth);

    /// The route, and under 1+1 the cheapest partner for it, if they can keep the limit on delay.
    std::optional<RouteSet> Complete(const Pair& pair, const Path& working, const Costs& costs);

    /// The cheapest single route within both of the pair's limits.
    std::optional<Path> FindSingle(const Pair& pair, const Costs& costs);

    double GetWork() const
    {
        return m_work + m_routes.GetWork() + m_timely.GetWork();
    }

  private:
    struct Branch;

    std::optional<RouteSet> FindDisjointPair(const Pair& pair);
    RouteSet Decompose(const Pair& pair, std::vector<LinkId> links) const;
    Result BranchAndBound(const Pair& pair, Depth depth, double leastCost);
    std::vector<Branch> SplitFewest(const Pair& pair, const Branch& parent);
    std::vector<Branch> Split(const Pair& pair, const Branch& parent, RiskId risk);
    std::optional<Path> FindAvoiding(const Pair& pair,
                                     const std::vector<RiskId>& risks,
                                     Costs costs);

    const FiberGraph& m_graph;
    KShortestPaths m_routes;
    ChainSearch m_timely;
    const Costs* m_costs = nullptr;
    ShortestPathTree m_tree;
    ShortestPathTree m_second;
    std::vector<LinkId> m_firstInto; ///< By node, the link on which the first route enters it.
    double m_work = 0;
};

} // namespace ns3::optinet::rwa
