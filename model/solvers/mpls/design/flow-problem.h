// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/capacity-costs.h"

namespace ns3::optinet::mpls
{

/// A part of a flow on one path.
struct PathFlow
{
    Path links;
    double mbps = 0;
};

/// By flow.
using PathFlows = std::vector<std::vector<PathFlow>>;

/// Network design with traffic that splits freely. Egresses with the same ends, class and delay
/// bound form one flow, and a hose sends its proportional mix.
///
/// If the network and the traffic are the same in both directions, the problem is folded: a flow
/// stands for itself and its mirror image, and a link shares its rows with its reverse. Nothing is
/// lost, since the mean of any routing and its mirror image needs no more capacity.
class FlowProblem
{
  public:
    struct Flow
    {
        PathQuery query;
        TrafficClass trafficClass = TrafficClass::BE;
        double mbps = 0;
    };

    /// The flows of one class from one node.
    struct Source
    {
        NodeId node = 0;
        TrafficClass trafficClass = TrafficClass::BE;
        std::vector<uint32_t> flows{};
    };

    /// A constraint: load <= freeMbps + share * the capacity that is bought for the span.
    struct Row
    {
        uint32_t span = 0;
        double share = 1;
        double freeMbps = 0;
        double routingCost = 0; ///< Of a Mb/s.

        double GetLimit(double boughtMbps) const
        {
            return freeMbps + share * boughtMbps;
        }
    };

    /// The commodities that have LSPs in `pinned` keep them, and only take up room. It may be
    /// empty.
    FlowProblem(const Model& problem, const CapacityCosts& prices, Routing pinned);

    bool IsFolded() const
    {
        return !m_reverse.empty();
    }

    /// Calls `visit(row)` for each row of the link that covers the class.
    template <typename Visit>
    void ForEachRow(LinkId link, TrafficClass trafficClass, const Visit& visit) const
    {
        for (const uint32_t limit : model.limitsOf[trafficClass])
        {
            visit(firstRows[link] + limit);
        }
    }

    /// By flow, the path of one of its egresses in a routing of all commodities.
    std::vector<Path> TakePaths(const Routing& routing) const;

    /// Shares out each flow's paths among its egresses, so that few are split.
    Routing MakeRouting(PathFlows paths) const;

    const Model& model;
    const CapacityCosts& costs;
    std::vector<Flow> flows;
    std::vector<Source> sources;
    std::vector<Row> rows;
    std::vector<uint32_t> firstRows; ///< By link: its row as a whole, which its shares' follow.
    double pinnedCost = 0;           ///< Of routing the commodities that are pinned.

  private:
    struct Member
    {
        uint32_t commodity = 0;
        uint32_t egress = 0;
        double mbps = 0;
    };

    /// Those in the flow's direction, and those of its mirror image.
    using Members = std::array<std::vector<Member>, 2>;

    void AddFlows();
    bool AreLinksSymmetric(const std::vector<double>& pinnedMbps) const;
    void Fold();
    void AddRows(const std::vector<double>& pinnedMbps);
    void ShareOut(std::vector<Member> members, std::vector<PathFlow> paths, Routing& routing) const;

    Routing m_pinned;
    std::vector<Members> m_members; ///< By flow.
    std::vector<LinkId> m_reverse;  ///< By link, if it is folded.
};

} // namespace ns3::optinet::mpls
