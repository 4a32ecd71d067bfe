// SPDX-License-Identifier: GPL-2.0-only

#include "tree-builder.h"

namespace ns3::optinet::mpls
{

TreeBuilder::TreeBuilder(const Model& model)
    : m_model(model),
      m_links(model.network->links),
      m_search(model.graph),
      m_entryOf(model.graph.CountNodes(), NO_LINK),
      m_deadlinesMs(model.graph.CountNodes(), UNLIMITED),
      m_throughMbps(m_links.size())
{
}

bool
TreeBuilder::Mark(const Commodity& commodity, const LspSet& lsps, const std::vector<size_t>& cutAt)
{
    for (size_t lsp = 0; lsp < lsps.size(); ++lsp)
    {
        const Path& links = lsps[lsp].links;
        const size_t cut = cutAt.empty() ? 0 : cutAt[lsp];
        for (size_t hop = cut; hop < links.size(); ++hop)
        {
            m_entryOf[m_links[links[hop]].to] = cut > 0 ? CLOSED : links[hop];
            m_throughMbps[links[hop]] += commodity.egresses[lsps[lsp].egress].mbps;
        }
        m_work += static_cast<double>(links.size());
    }
    bool hasDeadlines = false;
    for (const Egress& egress : commodity.egresses)
    {
        double& deadlineMs = m_deadlinesMs[egress.query.to];
        deadlineMs = std::min(deadlineMs, egress.query.maxResource);
        hasDeadlines = hasDeadlines || deadlineMs != UNLIMITED;
    }
    return hasDeadlines;
}

void
TreeBuilder::Unmark(const Commodity& commodity, const LspSet& lsps)
{
    for (const RoutedLsp& lsp : lsps)
    {
        for (const LinkId link : lsp.links)
        {
            m_entryOf[m_links[link].to] = NO_LINK;
            m_throughMbps[link] = 0;
        }
    }
    for (const Egress& egress : commodity.egresses)
    {
        m_deadlinesMs[egress.query.to] = UNLIMITED;
    }
}

PathQuery
TreeBuilder::SplitAt(const Commodity& commodity, NodeId node, const LspSet& lsps, double& mbps)
{
    PathQuery query{commodity.ingress, node, commodity.egresses.front().query.hopResource};
    m_cutAt.clear();
    for (const RoutedLsp& lsp : lsps)
    {
        const Egress& egress = commodity.egresses[lsp.egress];
        size_t cut = lsp.links.size();
        double afterMs = 0;
        double propagationMs = 0;
        for (; cut > 0 && m_links[lsp.links[cut - 1]].to != node; --cut)
        {
            afterMs += m_links[lsp.links[cut - 1]].delayMs + query.hopResource;
            propagationMs += m_links[lsp.links[cut - 1]].delayMs;
        }
        m_cutAt.push_back(cut);
        if (cut > 0)
        {
            mbps += egress.mbps;
            query.maxResource = std::min(query.maxResource, egress.query.maxResource - afterMs);
            query.maxLinkResource =
                std::min(query.maxLinkResource, egress.query.maxLinkResource - propagationMs);
        }
        if (cut > 0 && egress.query.to == node)
        {
            query.resourceToGo = egress.query.resourceToGo;
            query.linkResourceToGo = egress.query.linkResourceToGo;
        }
    }
    return query;
}

void
TreeBuilder::GraftFastestPath(const Commodity& commodity, uint32_t egress, LspSet& lsps)
{
    const PathQuery& query = commodity.egresses[egress].query;
    const auto delay = [&](LinkId link) { return m_links[link].delayMs + query.hopResource; };
    const bool hasTwoBounds = query.maxLinkResource != UNLIMITED;
    m_search.Find(hasTwoBounds ? query : PathQuery{query.from, query.to}, delay, m_branch);
    // By one measure, no other LSP gets slower by following a fastest path.
    Graft(egress, lsps);
    if (hasTwoBounds && !commodity.Allows(m_model.graph, lsps))
    {
        RegrowWithinTwoBounds(commodity, lsps);
    }
}

void
TreeBuilder::RegrowWithinTwoBounds(const Commodity& commodity, LspSet& lsps)
{
    LspSet tree = lsps;
    for (const double part : {0.0, 0.125, 0.25, 0.5, 1.0})
    {
        const double hopMs = part * commodity.egresses.front().query.hopResource;
        m_search.Grow(commodity.ingress,
                      [&](LinkId link) { return m_links[link].delayMs + hopMs; });
        for (RoutedLsp& lsp : tree)
        {
            m_search.GetPathTo(commodity.egresses[lsp.egress].query.to, lsp.links);
        }
        if (commodity.Allows(m_model.graph, tree))
        {
            lsps = tree;
            return;
        }
    }
}

void
TreeBuilder::Graft(uint32_t egress, LspSet& lsps)
{
    for (RoutedLsp& lsp : lsps)
    {
        for (size_t cut = lsp.links.size(); cut > 0; --cut)
        {
            const auto shared = std::find_if(m_branch.begin(), m_branch.end(), [&](LinkId link) {
                return m_links[link].to == m_links[lsp.links[cut - 1]].to;
            });
            if (shared != m_branch.end())
            {
                ReplaceStart(lsp.links, cut, m_branch, shared - m_branch.begin() + 1);
                break;
            }
        }
    }
    lsps.push_back({egress, 1, m_branch});
}

void
TreeBuilder::ReplaceStart(Path& links, size_t count, const Path& start, size_t newCount)
{
    if (count > 0)
    {
        const auto startEnd = start.begin() + static_cast<ptrdiff_t>(newCount);
        links.erase(links.begin(), links.begin() + static_cast<ptrdiff_t>(count));
        links.insert(links.begin(), start.begin(), startEnd);
    }
}

} // namespace ns3::optinet::mpls
