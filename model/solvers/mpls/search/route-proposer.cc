// SPDX-License-Identifier: GPL-2.0-only

#include "route-proposer.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

// Penalties count by a factor that is log-uniform in this range, since the search may both clear a
// full link for the new path and prefer one that has room.
constexpr double LEAST_CAUTION = 0.1;
constexpr double CAUTION_RANGE = 1e3;
constexpr double BENDING_ODDS = 0.3;   ///< That a tree is bent to a path, and not a subtree moved.
constexpr double SPLITTING_ODDS = 0.6; ///< That a pipe that may be split moves only in part.
constexpr double BLIND_ODDS = 0.1; ///< That links have random costs: others may have to make room.
constexpr double SLIVER_SHARE = 1e-6;

/// The share that the LSP has beyond what was installed on its path.
double
FindGrowth(const Commodity& commodity, const RoutedLsp& lsp)
{
    return lsp.share - SumBy(commodity.installed, [&](const RoutedLsp& former) {
               return former.links == lsp.links ? former.share : 0;
           });
}

/// A random LSP, and if possible one that crosses the link.
size_t
PickCrossing(const LspSet& lsps, LinkId from, Random& random)
{
    size_t chosen = random.Below(lsps.size());
    for (size_t tried = 0; tried < lsps.size() && !IsAmong(from, lsps[chosen].links); ++tried)
    {
        chosen = (chosen + 1) % lsps.size();
    }
    return chosen;
}

/// A pipe's LSPs with `part` taken from the one `chosen`; none if they are then too many.
LspSet
ShiftShare(LspSet lsps, size_t chosen, const RoutedLsp& part, uint32_t maxSplits)
{
    lsps[chosen].share -= part.share;
    AddLsp(lsps, part);
    EraseIf(lsps, [](const RoutedLsp& each) { return each.share == 0; });
    lsps.front().share = lsps.size() == 1 ? 1 : lsps.front().share;
    return lsps.size() <= maxSplits ? lsps : LspSet();
}

/// A random link of the path: from `first` on, if that is on it.
LinkId
PickFrom(const Path& links, LinkId first, Random& random)
{
    auto at = std::find(links.begin(), links.end(), first);
    at = at == links.end() ? links.begin() : at;
    return at[random.Below(links.end() - at)];
}

} // namespace

LspSet
RouteProposer::Propose(const Commodity& commodity,
                       const LspSet& lsps,
                       const PenalizedLoads& loads,
                       LinkId from,
                       double excessMbps,
                       Random& random)
{
    const size_t chosen = PickCrossing(lsps, from, random);
    const RoutedLsp& lsp = lsps[chosen];
    double share = 1;
    if (m_maxSplits > 1 && !commodity.IsHose() && from != NO_LINK &&
        random.Uniform() < SPLITTING_ODDS)
    {
        share =
            random.Below(2) == 0 ? FindGrowth(commodity, lsp) : excessMbps / commodity.ingressMbps;
        share = share < SLIVER_SHARE || share > lsp.share - SLIVER_SHARE ? lsp.share : share;
    }
    const double weight = share * m_costs.GetWeight(commodity.egresses[lsp.egress]);
    const double caution = LEAST_CAUTION * std::pow(CAUTION_RANGE, random.Uniform());
    const bool isBlind = random.Uniform() < BLIND_ODDS;
    const auto cost = [&](LinkId link, double heldMbps, double addedMbps) {
        if (isBlind)
        {
            return link == from ? UNUSABLE : m_costs.PerMbps(link) * std::pow(random.Uniform(), 2);
        }
        double sum =
            m_costs.perReservedMbps[link] * share * addedMbps + m_costs.lengths[link] * weight;
        for (const uint32_t limit : m_model.limitsOf[commodity.trafficClass])
        {
            sum += caution * loads.Charge(m_model.RowOf(link, limit), share * addedMbps, heldMbps);
        }
        return link == from ? UNUSABLE : sum;
    };

    LspSet proposed = lsps;
    if (!commodity.IsHose() || lsps.size() > commodity.egresses.size())
    {
        proposed = m_builder.Build(commodity, cost);
        return share == 1 || proposed.empty()
                   ? proposed
                   : ShiftShare(lsps, chosen, {0, share, proposed.front().links}, m_maxSplits);
    }
    if (random.Uniform() < BENDING_ODDS)
    {
        m_builder.RouteFreely(commodity, lsp.egress, cost, proposed);
    }
    else
    {
        const NodeId node = m_model.graph.ends[PickFrom(lsp.links, from, random)].to;
        m_builder.Reattach(commodity, node, cost, proposed);
    }
    return commodity.Allows(m_model.graph, proposed) ? proposed : LspSet();
}

} // namespace ns3::optinet::mpls
