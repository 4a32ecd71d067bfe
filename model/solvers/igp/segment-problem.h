// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "soft-maximum.h"

#include "ns3/optinet-igp.h"
#include "ns3/optinet-plan.h"

#include <utility>

namespace ns3::optinet::igp
{

/// A demand's waypoints. It is a value, since the searches copy many.
struct WaypointList
{
    std::array<uint16_t, MAX_WAYPOINTS> nodes{};
    uint16_t count = 0;

    bool operator==(const WaypointList& other) const
    {
        return count == other.count &&
               std::equal(nodes.begin(), nodes.begin() + count, other.nodes.begin());
    }
};

/// What ECMP does between any two nodes, and the demands that can be steered.
class SegmentProblem
{
  public:
    explicit SegmentProblem(const Plan& blank);

    struct Flow
    {
        DemandId demand;
        NodeId source;
        NodeId target;
        double mbps;
        double maxPropagationMs;
        double maxDelayMs; ///< With the allowances of its class.
        TrafficClass trafficClass;
        WaypointList punctual{}; ///< None if that is in time, and else those that are least late.
    };

    /// What a Mb/s between two nodes adds to the utilization of a link.
    struct Share
    {
        LinkId link;
        double utilization;
    };

    /// Calls `visit(pair)` for each segment of the flow. A pair is `from * nodeCount + to`.
    template <typename Visit>
    void ForEachSegment(const Flow& flow, const WaypointList& list, const Visit& visit) const
    {
        NodeId at = flow.source;
        for (size_t index = 0; index <= list.count; ++index)
        {
            const NodeId next = index < list.count ? list.nodes[index] : flow.target;
            visit(std::exchange(at, next) * nodeCount + next);
        }
    }

    template <typename Visit>
    void ForEachShare(const Flow& flow, const WaypointList& list, const Visit& visit) const
    {
        ForEachSegment(flow, list, [&](size_t pair) {
            std::for_each(shares[pair].begin(), shares[pair].end(), visit);
        });
    }

    /// Tentatively.
    void Add(const Flow& flow,
             const WaypointList& list,
             double part,
             SoftMaximum& utilizations) const
    {
        ForEachShare(flow, list, [&](const Share& share) {
            utilizations.Add(share.link, part * flow.mbps * share.utilization);
        });
    }

    /// By how many ms its slowest path is over its limits; infinite if there is no such path.
    double FindLateness(const Flow& flow, const WaypointList& list) const;

    /// That of its slowest path, over the mean of all pairs.
    double GetRelativeDelay(const Flow& flow, const WaypointList& list) const
    {
        double ms = 0;
        ForEachSegment(flow, list, [&](size_t pair) { ms += m_propagationMs[pair]; });
        return ms / m_meanMs;
    }

    /// By pair, what a Mb/s pays at these prices of utilization.
    std::vector<float> PricePairs(const std::vector<double>& prices) const;

    size_t nodeCount;
    size_t linkCount;
    uint32_t maxWaypoints;
    std::vector<Flow> flows;                ///< Those with a rate and a path, the largest first.
    std::vector<std::vector<Share>> shares; ///< By pair.
    double meanShares = 0;                  ///< Of a pair.
    double meanPerMbps = 0; ///< The utilization of a Mb/s on a link of the mean capacity.

  private:
    void AddShares(IgpTables& tables, NodeId target, const std::vector<double>& perMbps);

    /// Offers each late flow its fastest list by these delays of the pairs.
    void OfferFastest(const std::vector<double>& pairMs);

    /// By pair, of the slowest path: first without allowances, and then for each class that has
    /// any.
    std::vector<double> m_propagationMs;
    ByClass<std::vector<double>> m_delayMs;
    double m_meanMs = 0;
};

/// The cheapest lists of all pairs, by repeated products in the min-plus algebra.
class CheapestLists
{
  public:
    /// Each waypoint has to save more than `toll`.
    CheapestLists(const SegmentProblem& problem, std::vector<float> pairCosts, float toll);

    double GetCost(const SegmentProblem::Flow& flow) const
    {
        return m_costs.back()[flow.source * m_nodes + flow.target];
    }

    WaypointList Find(const SegmentProblem::Flow& flow) const;

    const std::vector<float>& GetPairCosts() const
    {
        return m_costs.front();
    }

  private:
    size_t m_nodes;
    float m_toll;
    std::vector<std::vector<float>> m_costs; ///< By the most waypoints, then by pair.
};

} // namespace ns3::optinet::igp
