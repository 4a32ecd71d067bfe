// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/model.h"

namespace ns3::optinet::mpls
{

/// Routes the LSPs of one commodity so that they form a tree and keep their delay bounds. Each
/// egress joins by a constrained shortest path that enters no node of the tree by a second link.
///
/// A `cost` is a function `(link, heldMbps, addedMbps)` of what the commodity's other LSPs reserve
/// on the link and what the new one adds. It returns 0 or more, or UNUSABLE.
class TreeBuilder
{
  public:
    explicit TreeBuilder(const Model& model);

    /// Adds an LSP for `egress` to a tree that lacks it. Returns whether there was a path.
    template <typename Cost>
    bool Attach(const Commodity& commodity, uint32_t egress, const Cost& cost, LspSet& lsps)
    {
        const Egress& end = commodity.egresses[egress];
        if (!FindBranch(commodity, lsps, {}, end.query, end.mbps, cost))
        {
            return false;
        }
        lsps.push_back({egress, 1, m_branch});
        return true;
    }

    /// A whole tree, egress by egress. It is empty if some egress has no path.
    template <typename Cost>
    LspSet Build(const Commodity& commodity, const Cost& cost)
    {
        LspSet lsps;
        for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress)
        {
            if (!Attach(commodity, egress, cost, lsps))
            {
                return {};
            }
        }
        return lsps;
    }

    /// As `Attach`, but where that fails, it takes the fastest path and bends the tree to it.
    template <typename Cost>
    void Force(const Commodity& commodity, uint32_t egress, const Cost& cost, LspSet& lsps)
    {
        if (!Attach(commodity, egress, cost, lsps))
        {
            GraftFastestPath(commodity, egress, lsps);
        }
    }

    /// A whole tree by `Force`.
    template <typename Cost>
    LspSet BuildForced(const Commodity& commodity, const Cost& cost)
    {
        LspSet lsps;
        for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress)
        {
            Force(commodity, egress, cost, lsps);
        }
        return lsps;
    }

    /// Moves the subtree at `node` to the cheapest path from the ingress, if there is one.
    template <typename Cost>
    void Reattach(const Commodity& commodity, NodeId node, const Cost& cost, LspSet& lsps)
    {
        double mbps = 0;
        const PathQuery query = SplitAt(commodity, node, lsps, mbps);
        if (!FindBranch(commodity, lsps, m_cutAt, query, mbps, cost))
        {
            return;
        }
        for (size_t lsp = 0; lsp < lsps.size(); ++lsp)
        {
            ReplaceStart(lsps[lsp].links, m_cutAt[lsp], m_branch, m_branch.size());
        }
    }

    /// Gives `egress` its cheapest path regardless of the tree, and bends the tree to that path.
    /// LSPs that then break their delay bounds are attached anew.
    template <typename Cost>
    void RouteFreely(const Commodity& commodity, uint32_t egress, const Cost& cost, LspSet& lsps)
    {
        const Egress& end = commodity.egresses[egress];
        lsps.erase(std::find_if(lsps.begin(), lsps.end(), [&](const RoutedLsp& lsp) {
            return lsp.egress == egress;
        }));
        m_keepsTree = false;
        const bool hasPath = FindBranch(commodity, lsps, {}, end.query, end.mbps, cost);
        m_keepsTree = true;
        if (!hasPath)
        {
            Force(commodity, egress, cost, lsps);
            return;
        }
        Graft(egress, lsps);
        const auto late =
            std::stable_partition(lsps.begin(), lsps.end(), [&](const RoutedLsp& lsp) {
                return commodity.egresses[lsp.egress].query.Allows(m_model.graph, lsp.links);
            });
        const LspSet detached(late, lsps.end());
        lsps.erase(late, lsps.end());
        for (const RoutedLsp& lsp : detached)
        {
            Force(commodity, lsp.egress, cost, lsps);
        }
    }

    double TakeWork()
    {
        return m_search.TakeWork() + std::exchange(m_work, 0);
    }

  private:
    /// Marks a node that no link may enter.
    static constexpr LinkId CLOSED = NO_LINK - 1;

    /// Sets `m_branch`. `cutAt`, by LSP, is how many leading links it replaces, if any.
    template <typename Cost>
    bool FindBranch(const Commodity& commodity,
                    const LspSet& lsps,
                    const std::vector<size_t>& cutAt,
                    const PathQuery& query,
                    double mbps,
                    const Cost& cost)
    {
        if (!commodity.IsHose())
        {
            const auto pipeCost = [&](LinkId link) { return cost(link, 0.0, mbps); };
            return m_search.Find(query, pipeCost, m_branch) != UNUSABLE;
        }
        const double* deadlinesMs = Mark(commodity, lsps, cutAt) ? m_deadlinesMs.data() : nullptr;
        const auto costInTree = [&](LinkId link) {
            const LinkId entry = m_entryOf[m_links[link].to];
            if (m_keepsTree && entry != NO_LINK && entry != link)
            {
                return UNUSABLE;
            }
            const double held = std::min(commodity.ingressMbps, m_throughMbps[link]);
            const double total = std::min(commodity.ingressMbps, m_throughMbps[link] + mbps);
            return cost(link, held, total - held);
        };
        const double found = m_search.Find(query, costInTree, m_branch, deadlinesMs);
        Unmark(commodity, lsps);
        return found != UNUSABLE;
    }

    /// Records the tree in the tables below. Returns whether any egress has a delay bound.
    bool Mark(const Commodity& commodity, const LspSet& lsps, const std::vector<size_t>& cutAt);
    void Unmark(const Commodity& commodity, const LspSet& lsps);

    /// Sets `m_cutAt`. Returns the query for a path to `node`, and in `mbps` the rate behind it.
    PathQuery SplitAt(const Commodity& commodity, NodeId node, const LspSet& lsps, double& mbps);

    void GraftFastestPath(const Commodity& commodity, uint32_t egress, LspSet& lsps);

    /// Tries trees of fastest paths that count only a part of the allowance for each hop. A tree
    /// that keeps both stretch and delay bounds need not exist, and then the LSPs stay as they are.
    void RegrowWithinTwoBounds(const Commodity& commodity, LspSet& lsps);

    /// Adds `m_branch` as an LSP. Each other LSP follows it up to the last node that they share.
    void Graft(uint32_t egress, LspSet& lsps);

    /// Puts the first `newCount` links of `start` in place of the first `count`, unless that is 0.
    static void ReplaceStart(Path& links, size_t count, const Path& start, size_t newCount);

    const Model& m_model;
    const std::vector<Link>& m_links;
    ConstrainedPathSearch m_search;
    std::vector<LinkId> m_entryOf;     ///< By node, the tree's link into it.
    std::vector<double> m_deadlinesMs; ///< By node: the delay bound of an egress there.
    std::vector<double> m_throughMbps; ///< By link, the rate of the egresses behind it.
    std::vector<size_t> m_cutAt;
    Path m_branch;
    bool m_keepsTree = true;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
