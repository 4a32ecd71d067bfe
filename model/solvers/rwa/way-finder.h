// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "route-finder.h"

namespace ns3::optinet::rwa
{

/// Cheap ways that keep the rules: one route, or two disjoint ones.
class WayFinder
{
  public:
    /// Disjointness from risk groups, or within a reach, is NP-hard, and takes a search of cases.
    enum class Aim : uint8_t
    {
        ANY_WAY,  ///< It goes on for long, and stops at the first.
        CHEAP_WAY ///< It tries a few cases, and may find none.
    };

    struct Finding
    {
        std::optional<Way> way;
        double leastCost = UNUSABLE; ///< No way costs less. If it is UNUSABLE, there is none.
    };

    explicit WayFinder(const FiberGraph& graph)
        : m_graph(graph),
          m_routes(graph)
    {
    }

    /// For the pairs of one source. `costs` stays as it is until the next call.
    void StartAt(NodeId source, const Costs& costs);

    /// Of the cheapest single route, whatever its length.
    double GetDistance(NodeId target) const
    {
        return m_tree.distance[target];
    }

    /// The cheapest way, unless a risk group, a cable or the reach rules out the cheapest two
    /// routes that share no link.
    Finding Find(const Pair& pair, Aim aim);

    /// The working route, and the cheapest backup for it.
    std::optional<Way> Complete(const Pair& pair, const Path& working, const Costs& costs);

    double GetWork() const
    {
        return m_work + m_routes.GetWork();
    }

  private:
    struct Case;

    std::optional<Way> FindCheapestTwo(const Pair& pair);
    Way Untangle(const Pair& pair, std::vector<LinkId> links) const;
    Finding SearchCases(const Pair& pair, Aim aim, double leastCost);
    std::vector<Case> SplitFewest(const Pair& pair, const Case& whole);
    std::vector<Case> Split(const Pair& pair, const Case& whole, RiskId risk);
    std::optional<Path> FindAvoiding(const Pair& pair,
                                     const std::vector<RiskId>& risks,
                                     Costs costs);

    const FiberGraph& m_graph;
    RouteFinder m_routes;
    const Costs* m_costs = nullptr;
    Tree m_tree;
    Tree m_second;
    std::vector<LinkId> m_firstInto; ///< By node, the link on which the first route comes.
    double m_work = 0;
};

} // namespace ns3::optinet::rwa
