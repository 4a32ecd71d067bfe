// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "bypasses.h"
#include "price-list.h"

#include "ns3/optinet-digraph.h"

namespace ns3::optinet::grooming
{

/// An arc of the virtual topology: an ordered pair of nodes between which lightpaths may be lit.
using ArcId = uint32_t;
constexpr ArcId NO_ARC = UINT32_MAX;

/// A demand as the searches see it. A piece is a part of it that takes one route.
struct Request
{
    NodeId source = 0;
    NodeId target = 0;
    TrafficClass trafficClass = TrafficClass::BE;
    Units units = 0;    ///< 0 if it has no rate, or cannot be routed.
    Units maxPiece = 0; ///< The most that one lightpath takes of it.
    int64_t maxPieces = MAX_LIGHTPATHS;

    // By node.
    const double* hopsToTarget = nullptr;
    const double* delayToTargetMs = nullptr; ///< Null without a delay bound.
    double maxDelayMs = UNUSABLE;
    double allowanceMs = 0;

    /// The limit on stretch, if there is a hop allowance. Otherwise `maxDelayMs` includes it.
    double maxPropagationMs = UNUSABLE;
    const double* propagationToTargetMs = nullptr;
    const double* lengthToTarget = nullptr; ///< Over the fibers, so no route is shorter.
    Units safePiece = 0;                    ///< The most that any lightpath takes of it.
};

/// Where lightpaths may be lit, and what they have to carry.
struct VirtualTopology
{
    struct Arc
    {
        NodeId from;
        NodeId to;
        ArcId back; ///< In a duplex plan.
        double delayMs;
        double length; ///< Its delay, or what else the plan routes by.
        uint32_t tariff;
    };

    /// The plan outlives the topology. Without `keepsDelayBounds`, those of a stack plan are left
    /// to its feedback. With `onlyFastest`, no route may be slower than its demand's fastest.
    VirtualTopology(const Plan& blank,
                    LightpathRoutes allRoutes,
                    bool keepsDelayBounds,
                    bool onlyFastest = false);
    /// It has no copies, since `requests` point into it.
    VirtualTopology(VirtualTopology&&) = default;

    /// The smallest next piece after which the demand's remaining pieces can hold the rest.
    Units GetMinPiece(const Request& request, Units left, size_t piecesMade) const;

    /// Whether a route of this propagation delay keeps the demand's limits on delay and stretch.
    static bool IsInTime(const Request& request, double delayMs, size_t hops)
    {
        return Fits(delayMs + request.allowanceMs * static_cast<double>(hops),
                    request.maxDelayMs) &&
               Fits(delayMs, request.maxPropagationMs);
    }

    /// Whether a route that has come so far can still get to its target within all limits.
    bool CanArrive(const Request& request, NodeId node, double delayMs, uint32_t hops) const
    {
        if (plan.maxHops && hops + request.hopsToTarget[node] > *plan.maxHops)
        {
            return false;
        }
        const size_t at = node + (m_hasRowsByHops ? hops * arcsFrom.size() : 0);
        return (request.delayToTargetMs == nullptr ||
                Fits(delayMs + request.allowanceMs * hops + request.delayToTargetMs[at],
                     request.maxDelayMs)) &&
               (request.propagationToTargetMs == nullptr ||
                Fits(delayMs + request.propagationToTargetMs[at], request.maxPropagationMs));
    }

    const Tariff& GetTariff(ArcId arc) const
    {
        return prices.tariffs[arcs[arc].tariff];
    }

    std::optional<ArcId> FindArc(NodeId from, NodeId to) const;

    /// A network whose links are the arcs.
    Network MakeGraph() const;

    const Plan& plan;
    PriceList prices;
    bool isPriced; ///< Whether lightpaths differ in capacity or in price.
    bool allowsOnlyFastest;
    std::vector<Arc> arcs;
    std::vector<Lightpath> routes;            ///< By arc, in the fastest mode that reaches.
    std::vector<std::vector<ArcId>> arcsFrom; ///< By node, sorted by the other end.
    Digraph graph;                            ///< The same arcs, with their delays.
    Units capacity = 0;                       ///< Of a lightpath, in the fastest mode.
    Units minPiece = 1;                       ///< No demand is split for less room than this.
    std::vector<ClassLimit> shares;
    /// Whether parallel lightpaths act as one capacity, since any demand may be split among them.
    bool poolsCapacity = true;
    std::vector<Request> requests;
    std::map<DemandId, std::string> unroutable; ///< The demands that cannot be routed, and why.

  private:
    void CountUnits();

    void AddArcs(LightpathRoutes allRoutes);
    void FindLengths();

    /// By node, the least delay times `perMs` plus hops times `perHop`.
    const std::vector<double>& GetDistances(NodeId target, double perMs, double perHop);

    /// The same for delay, within the limit on hops. Further rows are each for one hop fewer.
    const std::vector<double>& GetDelaysMs(NodeId target, double allowanceMs);

    std::optional<std::string> WhyTooFar(Request& request);
    std::optional<std::string> WhyTooSlow(Request& request, double boundMs, double stretchMs);

    std::map<std::tuple<NodeId, double, double>, std::vector<double>> m_distances;
    std::map<std::pair<NodeId, double>, std::vector<double>> m_delaysByHops;
    std::map<NodeId, std::vector<double>> m_lengths;
    bool m_hasRowsByHops;
};

/// Limits on the lightpaths of an arc, or on those that cross the fibers between two neighbors.
struct LightpathLimits
{
    explicit LightpathLimits(const VirtualTopology& topology)
        : limitsOf(topology.arcs.size())
    {
    }

    void LimitArc(ArcId arc, int64_t lightpaths);

    /// Adds the plan's limit on wavelengths, assuming that lightpaths take their arcs' own routes.
    void LimitFibers(const VirtualTopology& topology);

    std::vector<int64_t> most;                   ///< By limit.
    std::vector<std::vector<uint32_t>> limitsOf; ///< By arc.
};

/// By ordered pair of neighbors, the free wavelengths summed over their fibers.
std::map<NodePair, int64_t> CountFreeWavelengths(const Network& network,
                                                 const OpticalLayer& optics);

} // namespace ns3::optinet::grooming
