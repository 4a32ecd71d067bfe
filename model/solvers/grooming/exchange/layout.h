// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/grooming/problem/lightpath-loads.h"

#include <array>

namespace ns3::optinet::grooming
{

/// A position in `LayoutProblem::nodes`.
using SiteId = uint8_t;

/// A position in `Layout::bundles`.
using BundleId = uint16_t;

struct SitePair
{
    SiteId from = 0;
    SiteId to = 0;
};

/// Lightpaths, and all traffic on paths over them, whether it fits or not. Amounts are in
/// lightpaths. Its cost is the sum over the bundles of
///
///     toll * load + max(0, load + margin - lightpaths)^2 / 2
struct Layout
{
    /// The lightpaths of one arc, which act as one capacity.
    struct Bundle
    {
        SitePair ends; ///< The same two in an entry that is free.
        int32_t lightpaths = 0;
        double toll = 0;
        double margin = 0;
        double load = 0;

        double GetExcess() const
        {
            return std::max(0.0, load + margin - lightpaths);
        }

        /// The slope of its cost.
        double GetPrice() const
        {
            return toll + GetExcess();
        }
    };

    /// A part of a commodity on one path.
    struct Share
    {
        double amount;
        uint32_t firstHop;
        uint16_t hops;
        bool isLast; ///< Of its commodity.
    };

    double GetCost() const;
    double CountLightpaths() const;

    std::vector<Bundle> bundles;
    std::vector<Share> shares;  ///< In the order of the commodities.
    std::vector<BundleId> hops; ///< Of each share, from its target back to its source.
};

/// What layouts have in common: the nodes that a routing uses, and the demands that it carries.
struct LayoutProblem
{
    static constexpr size_t MAX_SITES = 255;

    /// A demand, or one of its pieces if it may not split further.
    struct Commodity
    {
        DemandId demand;
        SitePair ends;
        Units units;
        double amount;
        double step; ///< In a routing, each path carries a multiple of it.
    };

    struct Arc
    {
        ArcId id = NO_ARC; ///< NO_ARC unless a lightpath of full capacity can be lit.
        double length = 0; ///< Over the mean length of the routing's lightpaths.
        double amount = 0; ///< Of the commodities between its ends.
    };

    /// Nothing if the routing is too large, or uses a slower mode. The topology outlives it.
    static std::optional<LayoutProblem> Make(const VirtualTopology& topology,
                                             const Routing& routing);

    size_t IndexOf(SitePair ends) const
    {
        return ends.from * nodes.size() + ends.to;
    }

    /// The sum of load times length.
    double MeasureLength(const Layout& layout) const;

    /// Nothing if the traffic does not fit the lightpaths in whole units and pieces.
    std::optional<Routing> MakeRouting(const Layout& layout) const;

    const VirtualTopology* topology = nullptr;
    std::vector<NodeId> nodes;          ///< From the least busy.
    std::vector<Commodity> commodities; ///< By source.
    std::vector<Arc> arcs;              ///< By `IndexOf`.
    /// By site, the lightpaths out and in that its own traffic needs.
    std::vector<std::array<int, 2>> leastDegrees;
    Layout start; ///< The routing.
};

} // namespace ns3::optinet::grooming
