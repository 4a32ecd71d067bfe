// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-stack-matrices.h"

#include "model/solvers/mpls/matrices/matrix-search.h"

#include "ns3/optinet-matrix-methods.h"
#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-optical-layer.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// The MPLS problem whose links are a grooming's lightpaths, and whose demands are its routes.
Plan
DescribeGroomedLayer(const Plan& stack, const Solution& groomed)
{
    Plan layer;
    layer.headroom = stack.headroom;
    layer.maxSplits = 1;
    layer.shareModel = stack.shareModel;
    layer.classes = stack.classes;
    layer.routeBy = BreaksTiesByDelay(stack) ? RoutingMetric::DELAY : RoutingMetric::WEIGHT;
    layer.network.nodes = stack.network.nodes;
    for (const Lightpath& lightpath : groomed.lightpaths)
    {
        const MplsLink link = GetEndsAndDelay(stack.network, lightpath);
        const double weight =
            SumBy(lightpath.links, [&](LinkId fiber) { return stack.network.links[fiber].weight; });
        layer.network.links.push_back(
            {link.from, link.to, LightpathMbps(stack, lightpath), link.delayMs, weight});
    }
    layer.matrices.resize(stack.matrices.size());
    for (const Route& route : groomed.routes)
    {
        const Demand& demand = stack.demands[route.demand];
        layer.demands.push_back({demand.source, demand.target, route.mbps, demand.trafficClass});
        for (size_t matrix = 0; matrix < stack.matrices.size(); ++matrix)
        {
            layer.matrices[matrix].mbps.push_back(route.mbps / demand.mbps *
                                                  stack.matrices[matrix].mbps[route.demand]);
        }
    }
    return layer;
}

/// Re-routes until every matrix fits, and then empties lightpaths one by one, from the least
/// loaded. Returns whether they fit.
bool
ThinGrooming(const Plan& stack, const Budget& budget, Effort effort, Solution& groomed)
{
    constexpr uint64_t STEPS_TO_FIT = 3000;
    constexpr uint64_t STEPS_TO_EMPTY = 200;
    EraseIf(groomed.routes, [](const Route& route) { return route.mbps <= 0; });
    const Plan layer = DescribeGroomedLayer(stack, groomed);
    mpls::Model model(layer);
    const std::vector<double> stretchLimitsMs = ListStretchLimitsMs(stack);
    mpls::Routing routing;
    for (mpls::Commodity& pipe : model.commodities)
    {
        const Route& route = groomed.routes[pipe.egresses.front().demand];
        // Stretch counts no allowance, and any path has that of one hop.
        PathQuery& query = pipe.egresses.front().query;
        query.maxResource = std::min(stack.demands[route.demand].maxDelayMs.value_or(UNUSABLE),
                                     stretchLimitsMs[route.demand] + query.hopResource);
        routing.push_back({{0, 1, route.lightpaths}});
    }
    const mpls::MatrixModel day(model, layer);
    mpls::MatrixSearch search(day, routing, {}, Random(budget.seed, 0));
    search.LimitHops(stack.maxHops.value_or(UINT32_MAX));
    if (routing.empty() || !search.Relieve(STEPS_TO_FIT, effort))
    {
        return false;
    }
    const LightpathId directions = stack.duplex ? 2 : 1;
    std::vector<Path> open;
    for (LightpathId id = 0; id < groomed.lightpaths.size(); id += directions)
    {
        open.push_back(stack.duplex ? Path{id, id + 1} : Path{id});
    }
    for (size_t before = SIZE_MAX; open.size() < std::exchange(before, open.size());)
    {
        SortBy(open, [&](const Path& links) {
            return SumBy(links, [&](LinkId link) {
                return search.GetPlacement().GetPeaks()[model.RowOf(link)];
            });
        });
        EraseIf(open, [&](const Path& links) {
            return !effort.IsSpent() && search.Close(links, STEPS_TO_EMPTY, effort);
        });
    }
    search.Descend(effort);
    for (uint32_t id = 0; id < day.CountCommodities(); ++id)
    {
        groomed.routes[model.commodities[id].egresses.front().demand].lightpaths =
            search.GetPlacement().GetRouting()[id].front().links;
    }
    DropIdleLightpaths(stack, groomed);
    return true;
}

/// By node, the most that it sends in any matrix, or with `&Demand::target` receives.
std::vector<double>
ListNodePeaks(const Plan& plan, NodeId Demand::*end)
{
    std::vector<double> peaks(plan.network.nodes.size());
    for (const DemandMatrix& matrix : plan.matrices)
    {
        std::vector<double> mbps(peaks.size());
        for (DemandId id = 0; id < plan.demands.size(); ++id)
        {
            const NodeId node = plan.demands[id].*end;
            mbps[node] += std::min(plan.demands[id].mbps, matrix.mbps[id]);
            peaks[node] = std::max(peaks[node], mbps[node]);
        }
    }
    return peaks;
}

} // namespace

Solution
GroomForMatrices(const Task& task, const Solver& groom)
{
    constexpr double THINNING_WORK = 3e8;
    const Plan& plan = task.blank;
    if (plan.matrices.empty())
    {
        return groom(task);
    }
    const bool thins = (task.options.method == "best" || task.options.method == "exact") &&
                       plan.minimizes != Objective::DELAY;
    const Effort effort(task.options.budget);
    SolveOptions options = task.options;
    options.budget.seconds = effort.Share(thins ? 0.6 : 1).GetSecondsLeft();
    Solution best = groom({WithoutMatrices(plan), options, task.lowerBound});
    // What the grooming has proved holds for the highest rates alone.
    best.figures.lowerBound.reset();
    for (std::string& note : best.notes)
    {
        note = "for the highest rates, " + note;
    }
    best.notes.push_back(fmt::format("grooming for each demand's peak takes {}",
                                     Plural(best.lightpaths.size(), "lightpath")));
    if (Solution thinned = best;
        thins && ThinGrooming(plan, options.budget, effort.Chore(1, THINNING_WORK), thinned) &&
        thinned.score.objective < best.score.objective)
    {
        best = std::move(thinned);
    }
    return best;
}

double
StackBoundForMatrices(const Plan& plan, const std::function<double(const Plan&)>& bound)
{
    constexpr size_t MOST_MATRICES = 3;
    if (plan.minimizes == Objective::DELAY)
    {
        // The mean is weighted by the highest rates, whichever matrix fills a lightpath.
        const std::vector<double> leastMs = ListLeastDelaysMs(plan);
        double sum = 0;
        for (DemandId id = 0; id < plan.demands.size(); ++id)
        {
            sum += leastMs[id] != UNUSABLE ? plan.demands[id].mbps * leastMs[id] : 0;
        }
        return sum > 0 ? sum / SumBy(plan.demands, &Demand::mbps) : 0;
    }
    // A demand may have all the LSPs that its highest rate needs.
    Plan relaxed = WithoutMatrices(plan);
    relaxed.maxSplits.reset();
    std::vector<uint32_t> order = OrderBy(plan.matrices.size(), [&](uint32_t matrix) {
        const std::vector<double>& mbps = plan.matrices[matrix].mbps;
        return -std::accumulate(mbps.begin(), mbps.end(), 0.0);
    });
    order.resize(std::min(order.size(), MOST_MATRICES));
    double most = 0;
    for (const uint32_t matrix : order)
    {
        most = std::max(most, bound(WithoutMatrices(relaxed, &plan.matrices[matrix])));
    }
    if (plan.minimizes == Objective::COST)
    {
        return most;
    }
    // Each node has lightpaths for its own busiest matrix.
    const auto countLightpaths = [&](double mbps) {
        return ContainersFor(mbps, Usable(plan, *plan.capacityMbps));
    };
    for (const auto end : {&Demand::source, &Demand::target})
    {
        most = std::max(most,
                        TransceiversPerLightpath(plan) *
                            SumBy(ListNodePeaks(plan, end), countLightpaths));
    }
    return most;
}

} // namespace ns3::optinet
