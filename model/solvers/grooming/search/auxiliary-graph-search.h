// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/grooming/problem/lightpath-loads.h"

#include "ns3/optinet-random.h"

#include <array>
#include <utility>

namespace ns3::optinet::grooming
{

/// Routes a piece of a demand on an auxiliary graph, whose edges are the lit lightpaths that have
/// room and the new ones that could be lit. It keeps one label for each node, and so may miss a
/// route that keeps the limits on hops and delay.
class AuxiliaryGraphSearch
{
  public:
    struct Prices
    {
        double hop = 0;
        double ms = 0; ///< For each unit of an arc's length.
        /// Of a new one, or a factor on its tariff. Random noise is added at each node. If it is
        /// UNUSABLE, only spare capacity is taken.
        double lightpath = 1;
        ArcId barred = NO_ARC;    ///< No lightpath is lit there.
        double exceededLimit = 2; ///< For each limit that a new lightpath exceeds.
        /// A new lightpath with no end at the hub costs more than two that have one.
        std::optional<NodeId> hub{};
        bool takesFewestHops = false; ///< This saves most of the search.
        double load = 0;              ///< A factor on the interpolated price of a tariff.
        double most = UNUSABLE;       ///< No route is found that costs this or more.
        std::array<ArcId, 3> free{NO_ARC, NO_ARC, NO_ARC}; ///< New lightpaths there cost nothing.
    };

    /// The topology outlives it.
    explicit AuxiliaryGraphSearch(const VirtualTopology& topology)
        : m_topology(&topology),
          m_labels(topology.arcsFrom.size()),
          m_growths(topology.prices.tariffs.size())
    {
    }

    /// Breadth first: the fewest hops over lit lightpaths that each have `least` spare.
    bool FindRoom(const LightpathLoads& loads,
                  const Request& request,
                  Units least,
                  uint32_t maxHops);

    /// A*: the cheapest route over lit lightpaths that have `units` spare or can be given that,
    /// and new ones.
    bool FindCheapest(const LightpathLoads& loads,
                      const Request& request,
                      Units units,
                      const Prices& prices,
                      Random& random);

    /// Of the route that `FindCheapest` found.
    double GetFoundCost() const
    {
        return m_bound;
    }

    /// A piece on the last route found: `most`, or what its lit lightpaths have room for.
    Piece MakePiece(LightpathLoads& loads, Units most) const;

    /// The ticks since the last call.
    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    struct Label
    {
        uint64_t search = 0; ///< The other fields are valid in this search alone.
        double cost = 0;
        double delayMs = 0; ///< Of propagation.
        uint32_t hops = 0;
        ArcId arc = 0;
        PoolId pool = NO_POOL; ///< None for a new lightpath.
    };

    void Start(const Request& request);

    double GetCost(NodeId node) const
    {
        return m_labels[node].search == m_search ? m_labels[node].cost : UNUSABLE;
    }

    /// A lower bound on the cost from the node to the target.
    double GetCostToGo(NodeId node) const
    {
        return m_perLength > 0 ? m_perLength * m_request->lengthToTarget[node] : 0;
    }

    bool IsGain(NodeId node, double cost) const
    {
        return cost < GetCost(node) && cost + GetCostToGo(node) < m_bound;
    }

    /// What the piece adds to a pool of this tariff that has nothing lit.
    const LightpathLoads::Growth& GetGrowth(const LightpathLoads& loads, uint32_t tariff);

    /// Labels the arc's end, unless the target cannot be reached from there within the limits.
    bool Reach(ArcId arc, PoolId pool, double cost);

    /// Labels and queues the arc's end, if this is its least cost so far.
    void Offer(ArcId arc, PoolId pool, double cost);

    /// Offers each lit pool from the node, at `cost` plus its own. `lightpath` has the node's
    /// noise.
    void OfferLit(const LightpathLoads& loads,
                  const Prices& prices,
                  NodeId node,
                  double cost,
                  double lightpath);

    /// The same for each new lightpath.
    void OfferNew(const LightpathLoads& loads,
                  const Prices& prices,
                  NodeId node,
                  double cost,
                  double lightpath);

    const VirtualTopology* m_topology;
    const Request* m_request = nullptr; ///< Of the last search.
    std::vector<Label> m_labels;
    std::vector<NodeId> m_open;                                         ///< Of `FindRoom`.
    std::vector<std::pair<double, NodeId>> m_heap;                      ///< Of `FindCheapest`.
    std::vector<std::pair<uint64_t, LightpathLoads::Growth>> m_growths; ///< By tariff, and when.
    Room m_room{};
    double m_perLength = 0;
    double m_bound = UNUSABLE; ///< A route has to cost less.
    bool m_mayGrow = false;    ///< Whether the last route may take more than is spare.
    uint64_t m_search = 0;
    double m_work = 0;
};

} // namespace ns3::optinet::grooming
