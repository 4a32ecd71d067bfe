// SPDX-License-Identifier: GPL-2.0-only

#include "replanning.h"

#include "model/solvers/mpls/problem/capacity-costs.h"
#include "model/solvers/mpls/search/installed-routes.h"
#include "move-search.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

/// Without a limit on moves, one purchase is worth this many.
constexpr uint32_t MOVES_PER_PURCHASE = 5;

/// By row, the working load that fits with `boughtMbps`, which is by span.
std::vector<double>
LimitsWith(const Model& model,
           const CapacityCosts& costs,
           const std::vector<double>& boughtMbps,
           const std::vector<double>& spareMbps)
{
    std::vector<double> limitMbps;
    for (uint32_t row = 0; row < spareMbps.size(); ++row)
    {
        const LinkId link = model.LinkOf(row);
        const double capacityMbps =
            model.network->links[link].capacityMbps.value_or(0) + boughtMbps[costs.SpanOf(link)];
        const double share = model.GetUsableShare(link) * model.limits[model.LimitOf(row)].share;
        limitMbps.push_back(std::max(0.0, capacityMbps * share - spareMbps[row]));
    }
    return limitMbps;
}

} // namespace

Routing
Replan(const Job& job, const Routing& start)
{
    if (job.model.commodities.empty())
    {
        return {};
    }
    const Routing first =
        start.empty() ? KeepInstalled(job.model, job.options.maxSplits.value_or(1)) : start;
    const bool isOverloaded = Placement(job.model, first).Measure().overloadMbps > 0;
    // Overload then counts once more for each class that suffers it, so the highest get away first.
    const Model model =
        isOverloaded && job.model.ListClasses().size() > 1 ? Prioritize(job.model) : job.model;
    const Job own{model, job.options, job.effort};
    MoveSearch search(own);
    Routing routing = first;
    if (isOverloaded && search.HasChoice(search.GetMaxMoves().value_or(1)))
    {
        routing = search
                      .Run({model.limitMbps, {}, UNLIMITED, search.GetMaxMoves()},
                           {&first},
                           0.2,
                           2 * LONG_PROBE)
                      .routing;
    }
    std::vector<double> limitMbps = Placement(model, routing).GetLoads();
    for (size_t row = 0; row < limitMbps.size(); ++row)
    {
        limitMbps[row] = std::max(limitMbps[row], model.limitMbps[row]);
    }
    if (!model.maxMoves)
    {
        routing = search.ReduceMoves(limitMbps, std::move(routing), 0.5);
    }
    uint32_t moves = search.GetMaxMoves().value_or(CountMoves(model, routing));
    if (!search.HasChoice(moves))
    {
        return routing;
    }
    if (!model.minimizesMean)
    {
        routing = search.LowerUtilization(routing, moves, 0.6);
        limitMbps = FindHoldingLimits(model, routing);
        routing = model.maxMoves ? search.ReduceMoves(limitMbps, std::move(routing), 0.5) : routing;
        moves = CountMoves(model, routing);
    }
    const double enough =
        model.minimizesDelay ? job.options.budget.target.value_or(0) * SumDemandsMbps(model) : 0;
    return search
        .Run({limitMbps, {}, enough, moves}, {&routing}, 0.7, model.minimizesMean ? LONG_PROBE : 1)
        .routing;
}

Routing
SparePurchases(const Job& job, const Routing& routing, const std::vector<double>& spareMbps)
{
    const Model& model = job.model;
    const CapacityCosts costs(model, job.options);
    const auto quote = [&](const Routing& each) {
        std::vector<double> loadMbps = Placement(model, each).GetLoads();
        std::transform(loadMbps.begin(),
                       loadMbps.end(),
                       spareMbps.begin(),
                       loadMbps.begin(),
                       std::plus<>());
        std::vector<CapacityModule> quotes;
        for (uint32_t span = 0; span < costs.CountSpans(); ++span)
        {
            quotes.push_back(costs.Quote(span, costs.ShortfallOf(span, loadMbps)));
        }
        return quotes;
    };
    std::vector<CapacityModule> bought = quote(routing);
    const auto isBought = [](const CapacityModule& each) { return each.mbps > 0; };
    const std::vector<uint32_t> dearestFirst =
        OrderBy(bought.size(), [&](uint32_t span) { return -bought[span].cost; });
    const size_t purchases = CountIf(bought, isBought);
    if (purchases == 0)
    {
        return routing;
    }
    MoveSearch search(job);
    Routing best = routing;
    // A bound on the work: after this many failures, the cheaper purchases are left as they are.
    constexpr int MAX_FAILURES = 16;
    int failures = 0;
    const auto tryToBuy = [&](const std::vector<double>& boughtMbps, size_t spared) {
        const uint32_t moves =
            search.GetMaxMoves().value_or(CountMoves(model, best) + MOVES_PER_PURCHASE * spared);
        if (failures >= MAX_FAILURES || job.effort.IsOverdue() || !search.HasChoice(moves))
        {
            return false;
        }
        const std::vector<double> limitMbps = LimitsWith(model, costs, boughtMbps, spareMbps);
        const double timeShare = 1 / static_cast<double>(purchases + 1);
        const MoveSearch::Result found =
            search.Run({limitMbps, {}, UNLIMITED, moves}, {&best}, timeShare / 2);
        // Buying is better than moves that overload a link on the way.
        if (found.overloadMbps > 0 || found.isDeadlocked ||
            SumBy(quote(found.routing), &CapacityModule::cost) >=
                SumBy(bought, &CapacityModule::cost))
        {
            ++failures;
            return false;
        }
        best = search.ReduceMoves(limitMbps, found.routing, timeShare / 2);
        bought = quote(best);
        return true;
    };
    if (purchases > 1 && tryToBuy(std::vector<double>(bought.size()), purchases))
    {
        return best;
    }
    for (const uint32_t span : dearestFirst)
    {
        const auto tryRate = [&](double mbps) {
            std::vector<double> boughtMbps = Transform(bought, &CapacityModule::mbps);
            boughtMbps[span] = mbps;
            return tryToBuy(boughtMbps, 1);
        };
        if (isBought(bought[span]) && !tryRate(0))
        {
            if (const double less = costs.GetCatalog(span).StepDown(bought[span].mbps); less > 0)
            {
                tryRate(less);
            }
        }
    }
    return best;
}

} // namespace ns3::optinet::mpls
