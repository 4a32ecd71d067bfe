// SPDX-License-Identifier: GPL-2.0-only

#include "tree-builder.h"

namespace ns3::optinet::mpls
{

TreeBuilder::TreeBuilder(const Model& model)
    : m_model(model),
      m_links(model.network->links),
      m_finder(model.arcsFrom),
      m_entryOf(model.arcsFrom.size(), NO_LINK),
      m_deadlinesMs(model.arcsFrom.size(), UNLIMITED),
      m_throughMbps(m_links.size())
{
}

bool
TreeBuilder::Mark(const Commodity& commodity,
                  const Layout& layout,
                  const std::vector<size_t>& cutAt)
{
    for (size_t leg = 0; leg < layout.size(); ++leg)
    {
        const Path& links = layout[leg].links;
        const size_t cut = cutAt.empty() ? 0 : cutAt[leg];
        for (size_t hop = cut; hop < links.size(); ++hop)
        {
            m_entryOf[m_links[links[hop]].to] = cut > 0 ? CLOSED : links[hop];
            m_throughMbps[links[hop]] += commodity.egresses[layout[leg].egress].mbps;
        }
        m_work += static_cast<double>(links.size());
    }
    bool hasDeadlines = false;
    for (const Egress& egress : commodity.egresses)
    {
        double& deadlineMs = m_deadlinesMs[egress.trip.to];
        deadlineMs = std::min(deadlineMs, egress.trip.maxDelayMs);
        hasDeadlines = hasDeadlines || deadlineMs != UNLIMITED;
    }
    return hasDeadlines;
}

void
TreeBuilder::Unmark(const Commodity& commodity, const Layout& layout)
{
    for (const Leg& leg : layout)
    {
        for (const LinkId link : leg.links)
        {
            m_entryOf[m_links[link].to] = NO_LINK;
            m_throughMbps[link] = 0;
        }
    }
    for (const Egress& egress : commodity.egresses)
    {
        m_deadlinesMs[egress.trip.to] = UNLIMITED;
    }
}

Trip
TreeBuilder::SplitAt(const Commodity& commodity, NodeId node, const Layout& layout, double& mbps)
{
    Trip trip{commodity.ingress, node, commodity.egresses.front().trip.allowanceMs};
    m_cutAt.clear();
    for (const Leg& leg : layout)
    {
        const Egress& egress = commodity.egresses[leg.egress];
        size_t cut = leg.links.size();
        double afterMs = 0;
        for (; cut > 0 && m_links[leg.links[cut - 1]].to != node; --cut)
        {
            afterMs += m_links[leg.links[cut - 1]].delayMs + trip.allowanceMs;
        }
        m_cutAt.push_back(cut);
        if (cut > 0)
        {
            mbps += egress.mbps;
            trip.maxDelayMs = std::min(trip.maxDelayMs, egress.trip.maxDelayMs - afterMs);
            trip.leastDelayToEnd =
                egress.trip.to == node ? egress.trip.leastDelayToEnd : trip.leastDelayToEnd;
        }
    }
    return trip;
}

void
TreeBuilder::GraftFastestPath(const Commodity& commodity, uint32_t egress, Layout& layout)
{
    const Trip& trip = commodity.egresses[egress].trip;
    m_finder.Find(
        {trip.from, trip.to},
        [&](LinkId link) { return m_links[link].delayMs + trip.allowanceMs; },
        m_branch);
    // No other leg gets slower by following it.
    Graft(egress, layout);
}

void
TreeBuilder::Graft(uint32_t egress, Layout& layout)
{
    for (Leg& leg : layout)
    {
        for (size_t cut = leg.links.size(); cut > 0; --cut)
        {
            const auto shared = std::find_if(m_branch.begin(), m_branch.end(), [&](LinkId link) {
                return m_links[link].to == m_links[leg.links[cut - 1]].to;
            });
            if (shared != m_branch.end())
            {
                ReplaceStart(leg.links, cut, m_branch, shared - m_branch.begin() + 1);
                break;
            }
        }
    }
    layout.push_back({egress, 1, m_branch});
}

void
TreeBuilder::ReplaceStart(Path& links, size_t count, const Path& start, size_t newCount)
{
    if (count > 0)
    {
        links.erase(links.begin(), links.begin() + static_cast<ptrdiff_t>(count));
        links.insert(links.begin(),
                     start.begin(),
                     start.begin() + static_cast<ptrdiff_t>(newCount));
    }
}

} // namespace ns3::optinet::mpls
