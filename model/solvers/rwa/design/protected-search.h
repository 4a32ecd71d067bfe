// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "channels.h"
#include "design-problem.h"

namespace ns3::optinet::rwa
{

/// `ChainSearch` under 1+1, where each lightpath is a pair of disjoint routes. It searches the
/// graph of regenerator sites by A*, and prices an arc only when its estimate comes up. An arc
/// offers the pair that is cheapest at the present costs, and a few short ones, which it remembers.
/// So the chain need not be the cheapest.
class ProtectedSearch
{
  public:
    enum class Patience : uint8_t
    {
        BRIEF,     ///< It gives up after a number of arcs.
        UNTIL_ANY, ///< It goes on until it has a chain.
        THOROUGH   ///< And it searches long for a single lightpath.
    };

    explicit ProtectedSearch(const DesignProblem& problem);

    /// Prepares for the chains to one target. The costs must not change until the next call.
    void Aim(NodeId target, const Costs& working, const Costs& backup);

    /// The routes are ordered as `Chain::paths`. With `channels`, each has a free wavelength.
    ChainSearch::Result Find(const ChainQuery& query, const Channels* channels, Patience patience);

    /// Whether the two nodes have disjoint routes only on parallel fibers.
    bool MayShareCables(NodeId from, NodeId to)
    {
        return GetArc(from, to).pair.mayShareCables;
    }

    double GetWork() const
    {
        return m_work + m_estimates.GetWork() + m_finder.GetWork() + m_routes.GetWork();
    }

  private:
    struct Arc
    {
        Pair pair;
        std::vector<RouteSet> routeSets{};
        std::optional<RouteSet> cheapest{};
        uint64_t aim = 0; ///< For which that was found.
    };

    struct Label
    {
        double cost;
        double ms;
        NodeId node;
        uint32_t previous;
        const Path* working;
        const Path* backup;
    };

    /// An estimate, a label, and the next site if the arc to it has yet to be priced.
    using Entry = std::tuple<double, uint32_t, NodeId>;

    static constexpr NodeId ARRIVED = UINT32_MAX;

    Arc& GetArc(NodeId from, NodeId to);
    void AddShortRouteSets(Arc& arc);
    const Arc& UpdateArc(const ChainQuery& query, NodeId from, NodeId to, Patience patience);
    double Estimate(const ChainQuery& query, NodeId node) const;
    void Push(const Entry& entry);
    void Settle(const ChainQuery& query, uint32_t index);
    bool Visit(const ChainQuery& query,
               const Channels* channels,
               uint32_t index,
               NodeId next,
               Patience patience);
    void Cross(const ChainQuery& query, const Channels* channels, uint32_t index, const Arc& arc);

    const DesignProblem& m_problem;
    const FiberGraph& m_graph;
    Costs m_km; ///< Above 0.
    ChainSearch m_estimates;
    RouteSetFinder m_finder;
    KShortestPaths m_routes;
    std::map<std::pair<NodeId, NodeId>, Arc> m_arcs;
    double m_work = 0;

    // Of the present target.
    uint64_t m_aim = 0;
    NodeId m_target = 0;
    const Costs* m_working = nullptr;
    const Costs* m_backup = nullptr;
    Costs m_backupToGo;

    // Of the present search.
    std::vector<Label> m_labels;
    std::vector<Entry> m_heap;
    Costs m_settledMs; ///< By node.
    std::optional<uint32_t> m_best;
};

} // namespace ns3::optinet::rwa
