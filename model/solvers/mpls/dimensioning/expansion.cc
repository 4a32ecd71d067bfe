// SPDX-License-Identifier: GPL-2.0-only

#include "dimension.h"
#include "model/solvers/mpls/search/cspf-router.h"
#include "model/solvers/mpls/search/searches.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet::mpls
{
namespace
{

Routing
RouteFastest(const Model& model)
{
    Network network = *model.network;
    for (Link& link : network.links)
    {
        link.weight = link.delayMs;
    }
    Model byDelay = model;
    byDelay.network = &network;
    return RouteShortest(byDelay);
}

void
DropUnbuiltLinks(Expansion& expansion)
{
    std::vector<Link> built;
    std::vector<LinkId> newIds;
    for (Link& link : expansion.network.links)
    {
        newIds.push_back(link.capacityMbps ? static_cast<LinkId>(built.size()) : NO_LINK);
        if (link.capacityMbps)
        {
            built.push_back(std::move(link));
        }
    }
    if (built.size() < newIds.size())
    {
        expansion.notes.push_back(
            fmt::format("left out: {} on which nothing is installed or bought",
                        Plural(newIds.size() - built.size(), "link")));
    }
    expansion.network.links = std::move(built);

    // Returns whether all of the path is built.
    const auto renumber = [&](Path& path) {
        std::transform(path.begin(), path.end(), path.begin(), [&](LinkId link) {
            return newIds[link];
        });
        return !IsAmong(NO_LINK, path);
    };
    for (Purchase& purchase : expansion.purchases)
    {
        renumber(purchase.links);
    }
    for (Bypass& bypass : expansion.routes.bypasses)
    {
        bypass.link = newIds[bypass.link];
        renumber(bypass.links);
    }
    for (LspSet& lsps : expansion.routes.routing)
    {
        for (RoutedLsp& lsp : lsps)
        {
            renumber(lsp.links);
            // Nothing was bought for a backup that no cut selects, so its links may be gone.
            for (Path& backup : std::exchange(lsp.backups, {}))
            {
                if (renumber(backup))
                {
                    lsp.backups.push_back(std::move(backup));
                }
            }
        }
    }
}

} // namespace

Expansion
ExpandCapacity(const Job& job,
               const Routing& routing,
               bool mayReroute,
               const std::function<std::vector<double>(const ProtectedRouting&)>& findPeaks)
{
    const Model& model = job.model;
    const Protection protection = job.options.protection;
    const CapacityCosts costs(model);
    std::vector<Routing> candidates{routing};
    if (mayReroute && !job.effort.IsOverdue())
    {
        candidates.push_back(
            MinimizeCapacityCost({model, job.options, job.effort.Share(0.6)}, costs, routing));
        // The routes that are cheapest to build need not be cheapest to protect.
        candidates.push_back(RouteShortest(model));
        if (!job.effort.IsOverdue())
        {
            candidates.push_back(RouteCspf(model));
        }
        if (protection != Protection::NONE && model.HasDelayBounds())
        {
            candidates.push_back(RouteFastest(model));
        }
    }

    Expansion expansion{*model.network, {}, {}, costs.GetNotes()};
    // Keeping all delay bounds under all cuts ranks before cost.
    using Rank = std::tuple<bool, double, size_t>;
    Rank best{true, UNLIMITED, 0};
    for (size_t index = 0; index < candidates.size() && best != Rank(); ++index)
    {
        if (index > 0 && protection != Protection::NONE && job.effort.IsOverdue())
        {
            break;
        }
        const Effort effort =
            job.effort.Share(0.9 / static_cast<double>(candidates.size() - index));
        ProtectedRouting routes =
            Protect({model, job.options, effort}, std::move(candidates[index]), &costs);
        const std::vector<double> peaks =
            findPeaks ? findPeaks(routes) : FindPeakLoads(model, routes, protection);
        const size_t late = protection == Protection::NONE ? 0 : CountLateLsps(model, routes);
        if (const Rank rank{late > 0, costs.TotalCost(peaks), late}; rank < best)
        {
            best = rank;
            expansion.purchases = costs.Buy(peaks);
            expansion.routes = std::move(routes);
        }
    }
    for (const Purchase& purchase : expansion.purchases)
    {
        for (const Purchase::Modules& modules : purchase.modules)
        {
            for (const LinkId link : purchase.links)
            {
                std::optional<double>& capacity = expansion.network.links[link].capacityMbps;
                capacity = capacity.value_or(0) + modules.mbps * static_cast<double>(modules.count);
            }
        }
    }
    DropUnbuiltLinks(expansion);
    return expansion;
}

} // namespace ns3::optinet::mpls
