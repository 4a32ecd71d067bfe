// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "lightpath-candidates.h"

#include "ns3/optinet-random.h"

#include <utility>

namespace ns3::optinet::stack
{

/// Dijkstra's algorithm for a part of a demand, over lightpaths that have room and over candidates
/// for new ones. It keeps the limits on hops and delay, but has one label for each node, so it may
/// miss a route that is within them.
class RouteSearch
{
  public:
    /// What a route may do beyond using room that is paid for.
    enum class Purchases : uint8_t
    {
        NONE,
        NEARBY, ///< In a large network, new lightpaths lead to the target, the hub or a neighbor.
        ANY
    };

    /// Costs are in the ledger's unit.
    struct Query
    {
        DemandId demand = 0;
        double mbps = 0;
        Purchases purchases = Purchases::NONE;
        size_t maxHops = UINT32_MAX;
        double perHop = 0;
        double perLength = 0;
        double perMs = 0;
        double perFill = 0;               ///< Times the fourth power of a lightpath's fill.
        double noise = 0;                 ///< The fraction by which prices may be raised at random.
        std::optional<NodePair> barred{}; ///< Nothing is bought for lightpaths with these ends.
        std::optional<NodeId> hub{};      ///< New lightpaths that do not touch it cost more.
        size_t maxParallel = SIZE_MAX;    ///< Lightpaths from one node to another.
        const Path* own = nullptr;        ///< Lightpaths whose load includes this part.
    };

    /// A lightpath that is lit, or else a candidate.
    struct Hop
    {
        LightpathId lit = 0;
        std::optional<Lightpath> wanted;
    };

    /// The layers outlive it.
    RouteSearch(Layers& layers, const SolveOptions& options);

    /// The cost of the cheapest route, or UNUSABLE.
    double Find(const Query& query, Random& random);

    /// The route that was last found.
    std::vector<Hop> ListHops();

    /// The least propagation delay from the node to the demand's target.
    double GetLeastMs(NodeId node, DemandId demand);

    /// The work in ticks since the last call.
    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    struct Label
    {
        NodeId before = 0;
        bool isNew = false;
        size_t hops = 0;
        double delayMs = 0;
    };

    double PriceHop(const Layers::Span& span) const;
    bool Improves(const Layers::Span& span, double cost);
    void Reach(const Layers::Span& span, double cost, bool isNew, uint32_t step);
    void OfferLit(NodeId node);
    void OfferNew(NodeId node, double factor);
    void OfferPair(NodeId node, NodeId to, double factor);

    Layers& m_layers;
    LightpathCandidates m_candidates;
    bool m_takesOnePerCandidate;
    std::vector<Path> m_fibersInto;
    std::vector<std::vector<double>> m_leastMs; ///< By target, then by node.
    double m_work = 0;

    // Of a search.
    Query m_query;
    NodeId m_target = 0;
    double m_neededMbps = 0;
    double m_leastPrice = 0; ///< Of a new lightpath.
    std::vector<Label> m_labels;
    std::vector<double> m_costs;
    std::vector<uint32_t> m_steps; ///< A lightpath, or a position among its pair's candidates.
    std::vector<std::pair<double, NodeId>> m_heap;
    std::vector<size_t> m_parallel; ///< By node, the lightpaths to it from the one being expanded.
};

} // namespace ns3::optinet::stack
