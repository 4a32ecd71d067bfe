// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-policy.h"

#include "ns3/optinet-arrival-results.h"
#include "ns3/optinet-digraph.h"
#include "ns3/optinet-gsnr.h"

#include <deque>

namespace ns3::optinet
{

/// By link, its fiber in the spectrum. For duplex requests a link and its reverse have the same,
/// and a link without a reverse has none.
std::vector<std::optional<LinkId>> ListSpectrumFibers(const Network& network, bool isDuplex);

/// The candidate routes of each pair, with the slots that each size needs on them.
class RouteTable
{
  public:
    /// The scenario has its defaults. With `isForBest`, its choice of routes is not heeded.
    RouteTable(const Network& network,
               const std::vector<std::pair<NodeId, NodeId>>& pairs,
               const ArrivalScenario& scenario,
               bool isForBest);
    RouteTable(const RouteTable&) = delete;
    RouteTable& operator=(const RouteTable&) = delete;

    const std::vector<const CandidateRoute*>& GetRoutes(uint32_t pair) const
    {
        return m_byPair[pair];
    }

  private:
    Costs ListCosts(RoutingMetric metric) const;

    /// Adds the `count` cheapest routes of each pair that it does not have yet.
    void AddRoutes(const std::vector<std::pair<NodeId, NodeId>>& pairs,
                   const Costs& costs,
                   size_t count);
    void AddRoute(Path path, const Costs& costs, std::vector<const CandidateRoute*>& routes);
    void AddBackups(CandidateRoute& route, Costs costs);

    /// Null if no mode reaches so far.
    CandidateRoute* MakeRoute(Path links);

    const Network& m_network;
    const ArrivalScenario& m_scenario;
    std::vector<std::optional<LinkId>> m_fibers;
    std::vector<std::optional<LinkId>> m_waysBack;
    Digraph m_graph;
    GsnrModel m_gsnr;
    std::map<std::vector<bool>, std::vector<uint32_t>> m_slotsBySize; ///< By the modes that reach.
    std::deque<CandidateRoute> m_routes;
    std::vector<std::vector<const CandidateRoute*>> m_byPair;
};

/// The slots that a request needs in a mode, guard included; more than any band has if it cannot.
uint32_t CountRequestSlots(const ArrivalScenario& scenario,
                           const TransceiverMode& mode,
                           double mbps);

/// The scenario's modes within its reach, or one that stands for them.
std::vector<TransceiverMode> ListModes(const ArrivalScenario& scenario);

} // namespace ns3::optinet
