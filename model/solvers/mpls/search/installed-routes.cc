// SPDX-License-Identifier: GPL-2.0-only

#include "installed-routes.h"

#include "model/solvers/mpls/problem/route-costs.h"
#include "tree-builder.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

double
SumShares(const LspSet& lsps, uint32_t egress)
{
    return SumBy(lsps, [&](const RoutedLsp& lsp) { return lsp.egress == egress ? lsp.share : 0; });
}

/// Whether two of the LSPs enter a node by different links.
bool
HasMerge(const Model& model, const LspSet& lsps)
{
    std::map<NodeId, LinkId> entries;
    return AnyOf(lsps, [&](const RoutedLsp& lsp) {
        return AnyOf(lsp.links, [&](LinkId link) {
            return entries.emplace(model.graph.ends[link].to, link).first->second != link;
        });
    });
}

/// The installed LSPs that keep their bounds, and of those the largest `maxSplits` of each egress.
LspSet
KeepValid(const Model& model, Commodity commodity, uint32_t maxSplits)
{
    LspSet lsps = std::exchange(commodity.installed, {});
    SortBy(lsps, [](const RoutedLsp& lsp) { return std::pair(lsp.egress, -lsp.share); });
    std::vector<uint32_t> counts(commodity.egresses.size());
    for (RoutedLsp& lsp : lsps)
    {
        if (commodity.egresses[lsp.egress].query.Allows(model.graph, lsp.links) &&
            ++counts[lsp.egress] <= maxSplits)
        {
            commodity.installed.push_back(std::move(lsp));
        }
    }
    lsps = ScaleInstalled(commodity);
    // A hose is a tree, unless it is split throughout as ECMP leaves it.
    const bool isSplit = AnyOf(lsps, [](const RoutedLsp& lsp) { return lsp.share != 1; });
    if (commodity.IsHose() && (!isSplit || IsAmong(0U, counts)))
    {
        LspSet tree;
        for (const RoutedLsp& lsp : lsps)
        {
            tree.push_back({lsp.egress, 1, lsp.links});
            if (SumShares(tree, lsp.egress) > 1 || HasMerge(model, tree))
            {
                tree.pop_back();
            }
        }
        return tree;
    }
    return lsps;
}

} // namespace

uint32_t
CountMoves(const Commodity& commodity, const LspSet& lsps)
{
    uint32_t moves = 0;
    for (uint32_t egress = 0; !commodity.installed.empty() && egress < commodity.egresses.size();
         ++egress)
    {
        double kept = 0;
        for (const RoutedLsp& former : commodity.installed)
        {
            const auto staying = [&](const RoutedLsp& lsp) {
                return lsp.egress == egress && lsp.links == former.links ? lsp.share : 0;
            };
            kept += former.egress == egress ? std::min(former.share, SumBy(lsps, staying)) : 0;
        }
        const double due =
            std::min(SumShares(commodity.installed, egress), SumShares(lsps, egress));
        moves += kept < due * (1 - CARRIED_TOLERANCE / 2) ? 1 : 0;
    }
    return moves;
}

uint32_t
CountMoves(const Model& model, const Routing& routing)
{
    uint32_t moves = 0;
    for (size_t id = 0; id < routing.size(); ++id)
    {
        moves += CountMoves(model.commodities[id], routing[id]);
    }
    return moves;
}

LspSet
ScaleInstalled(const Commodity& commodity)
{
    return Transform(commodity.installed, [&](const RoutedLsp& lsp) {
        return RoutedLsp{lsp.egress,
                         lsp.share / SumShares(commodity.installed, lsp.egress),
                         lsp.links};
    });
}

LspSet
FindStayingPart(const Commodity& commodity, const LspSet& lsps)
{
    if (CountMoves(commodity, lsps) > 0)
    {
        return {};
    }
    if (SumShares(commodity.installed, 0) > 1 - CARRIED_TOLERANCE)
    {
        return lsps;
    }
    return Transform(commodity.installed, [](const RoutedLsp& lsp) {
        return RoutedLsp{0, lsp.share, lsp.links};
    });
}

Routing
KeepInstalled(const Model& model, uint32_t maxSplits)
{
    constexpr double FULL_LINK_COST = 1e3; // In the link's own costs, plus that of a mean one.
    Placement placement(model, Transform(model.commodities, [&](const Commodity& commodity) {
                            return KeepValid(model, commodity, maxSplits);
                        }));
    const RouteCosts costs(model);
    TreeBuilder builder(model);
    for (const uint32_t id : model.OrderCommodities())
    {
        const Commodity& commodity = model.commodities[id];
        const auto cost = [&](LinkId link, double heldMbps, double addedMbps) {
            const bool hasRoom =
                model.network->links[link].capacityMbps && placement.HasRoom(link,
                                                                             commodity.trafficClass,
                                                                             heldMbps + addedMbps,
                                                                             model.limitMbps);
            return costs.PerMbps(link) + (hasRoom ? 0 : FULL_LINK_COST * (1 + costs.PerMbps(link)));
        };
        LspSet lsps = placement.Take(id);
        for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress)
        {
            if (SumShares(lsps, egress) == 0)
            {
                builder.Force(commodity, egress, cost, lsps);
            }
        }
        placement.Put(id, std::move(lsps));
    }
    return placement.GetRouting();
}

} // namespace ns3::optinet::mpls
