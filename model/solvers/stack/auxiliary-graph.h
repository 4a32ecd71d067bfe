// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "layers.h"

#include "ns3/optinet-search-tree.h"

#include <utility>

namespace ns3::optinet::stack
{

/// Dijkstra's algorithm on an auxiliary graph of both layers. Each node has a router vertex and an
/// optical one; lightpaths join routers, and fibers with a free wavelength join optical vertices.
///
///     lit lightpath l   costs  ofLightpath(l) + perHop + perMs delay(l)
///     new lightpath     costs  p + perHop + sum over its fibers f of
///                              (ofFiber(f) + price(f) + perMs delay(f) + p length(f) / reach)
///
/// Prices are in the ledger's unit, and p is that of the transceivers. It searches once for each
/// mode that may be the best.
class AuxiliaryGraph
{
  public:
    struct Costs
    {
        LinkCost ofLightpath; ///< Without it, all lightpaths of the path are new.
        LinkCost ofFiber;     ///< The same throughout a search.
        double perHop = 0;
        double perMs = 0;
        bool mayBypass = true; ///< If the plan allows it too.
        double neededMbps = 0; ///< The usable rate of a new lightpath.
    };

    /// The layers outlive it.
    explicit AuxiliaryGraph(Layers& layers);

    /// Finds the cheapest path, and sets up its new lightpaths. They are idle, so a caller that
    /// does not use the path has to release them.
    std::optional<Path> SetUpPath(NodeId from, NodeId to, const Costs& costs);

    /// A `perMs` so low that delay only breaks ties between paths with as many new lightpaths.
    double GetTieBreakPerMs() const
    {
        return m_tieBreakPerMs;
    }

    /// The work in ticks since the last call.
    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    /// A lightpath that is lit, or the fibers for new ones.
    struct Leg
    {
        LightpathId lit = 0;
        Path fibers;
    };

    void Search(NodeId from, NodeId to, const Costs& costs, const LineRate& rate);
    std::optional<Path> SetUp(const std::vector<Leg>& legs,
                              const Costs& costs,
                              const LineRate& rate);
    std::vector<Leg> TraceBack(NodeId from, NodeId to) const;

    Layers& m_layers;
    const Network& m_network;
    std::vector<Path> m_fibersFrom;
    SearchTree m_tree;
    double m_tieBreakPerMs = 0;
    double m_work = 0;
};

} // namespace ns3::optinet::stack
