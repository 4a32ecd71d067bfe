// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "path-finder.h"

#include <utility>

namespace ns3::optinet::mpls
{

/// Finds the LSPs of one commodity so that they form a tree and keep their delay bounds.
///
/// A cost is a function `(link, heldMbps, addedMbps)`: what the commodity's other LSPs reserve on
/// the link, and how much the new one adds to that. It returns 0 or more, or UNUSABLE.
class TreeBuilder
{
  public:
    explicit TreeBuilder(const Model& model);

    /// Adds a leg for `egress` to a tree that lacks it. Returns whether there was a way.
    template <typename Cost>
    bool Attach(const Commodity& commodity, uint32_t egress, const Cost& cost, Layout& layout)
    {
        const Egress& end = commodity.egresses[egress];
        if (!FindBranch(commodity, layout, {}, end.trip, end.mbps, cost))
        {
            return false;
        }
        layout.push_back({egress, 1, m_branch});
        return true;
    }

    /// A whole tree, egress by egress. It is empty if one of them has no way.
    template <typename Cost>
    Layout Build(const Commodity& commodity, const Cost& cost)
    {
        Layout layout;
        for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress)
        {
            if (!Attach(commodity, egress, cost, layout))
            {
                return {};
            }
        }
        return layout;
    }

    /// As `Attach`, but it cannot fail: where it would, the tree makes way for the fastest path.
    template <typename Cost>
    void Force(const Commodity& commodity, uint32_t egress, const Cost& cost, Layout& layout)
    {
        if (!Attach(commodity, egress, cost, layout))
        {
            GraftFastestPath(commodity, egress, layout);
        }
    }

    /// A whole tree by `Force`.
    template <typename Cost>
    Layout BuildSurely(const Commodity& commodity, const Cost& cost)
    {
        Layout layout;
        for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress)
        {
            Force(commodity, egress, cost, layout);
        }
        return layout;
    }

    /// Gives the part of the tree from `node` on its cheapest way there, if it has any.
    template <typename Cost>
    void Reattach(const Commodity& commodity, NodeId node, const Cost& cost, Layout& layout)
    {
        double mbps = 0;
        const Trip trip = SplitAt(commodity, node, layout, mbps);
        if (!FindBranch(commodity, layout, m_cutAt, trip, mbps, cost))
        {
            return;
        }
        for (size_t leg = 0; leg < layout.size(); ++leg)
        {
            ReplaceStart(layout[leg].links, m_cutAt[leg], m_branch, m_branch.size());
        }
    }

    /// Gives `egress` its cheapest way whatever the tree is, and makes the tree follow that. Legs
    /// that this makes late are attached anew.
    template <typename Cost>
    void Lead(const Commodity& commodity, uint32_t egress, const Cost& cost, Layout& layout)
    {
        const Egress& end = commodity.egresses[egress];
        layout.erase(std::find_if(layout.begin(), layout.end(), [&](const Leg& leg) {
            return leg.egress == egress;
        }));
        m_keepsTree = false;
        const bool hasWay = FindBranch(commodity, layout, {}, end.trip, end.mbps, cost);
        m_keepsTree = true;
        if (!hasWay)
        {
            Force(commodity, egress, cost, layout);
            return;
        }
        Graft(egress, layout);
        const auto late = std::stable_partition(layout.begin(), layout.end(), [&](const Leg& leg) {
            return m_model.IsInTime(leg.links, commodity.egresses[leg.egress].trip);
        });
        const Layout detached(late, layout.end());
        layout.erase(late, layout.end());
        for (const Leg& leg : detached)
        {
            Force(commodity, leg.egress, cost, layout);
        }
    }

    double TakeWork()
    {
        return m_finder.TakeWork() + std::exchange(m_work, 0);
    }

  private:
    /// Entered by no link at all.
    static constexpr LinkId CLOSED = NO_LINK - 1;

    /// `cutAt`, by leg, is the number of links that are to be replaced; 0 for a leg that stays.
    template <typename Cost>
    bool FindBranch(const Commodity& commodity,
                    const Layout& layout,
                    const std::vector<size_t>& cutAt,
                    const Trip& trip,
                    double mbps,
                    const Cost& cost)
    {
        if (!commodity.IsHose())
        {
            return m_finder.Find(
                       trip,
                       [&](LinkId link) { return cost(link, 0.0, mbps); },
                       m_branch) != UNUSABLE;
        }
        const bool hasDeadlines = Mark(commodity, layout, cutAt);
        const auto costInTree = [&](LinkId link) {
            const LinkId entry = m_entryOf[m_links[link].to];
            if (m_keepsTree && entry != NO_LINK && entry != link)
            {
                return UNUSABLE;
            }
            const double held = std::min(commodity.ingressMbps, m_throughMbps[link]);
            return cost(link,
                        held,
                        std::min(commodity.ingressMbps, m_throughMbps[link] + mbps) - held);
        };
        const double found = m_finder.Find(trip,
                                           costInTree,
                                           m_branch,
                                           hasDeadlines ? m_deadlinesMs.data() : nullptr);
        Unmark(commodity, layout);
        return found != UNUSABLE;
    }

    /// Returns whether any egress has a delay bound.
    bool Mark(const Commodity& commodity, const Layout& layout, const std::vector<size_t>& cutAt);
    void Unmark(const Commodity& commodity, const Layout& layout);

    /// Sets `m_cutAt`, and returns the trip to `node` and the rate of the egresses behind it.
    Trip SplitAt(const Commodity& commodity, NodeId node, const Layout& layout, double& mbps);

    void GraftFastestPath(const Commodity& commodity, uint32_t egress, Layout& layout);

    /// Adds `m_branch` as a leg. Each other leg follows it up to the last node that they share.
    void Graft(uint32_t egress, Layout& layout);

    /// Puts the first `newCount` links of `start` in place of the first `count`, unless that is 0.
    static void ReplaceStart(Path& links, size_t count, const Path& start, size_t newCount);

    const Model& m_model;
    const std::vector<Link>& m_links;
    PathFinder m_finder;
    std::vector<LinkId> m_entryOf;     ///< By node.
    std::vector<double> m_deadlinesMs; ///< By node. A tree reaches an egress only once, so in time.
    std::vector<double> m_throughMbps; ///< By link, the sum over the egresses behind it.
    std::vector<size_t> m_cutAt;
    Path m_branch;
    bool m_keepsTree = true;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
