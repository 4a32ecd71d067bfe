// SPDX-License-Identifier: GPL-2.0-only

#include "matrix-routing.h"

#include "matrix-flow.h"
#include "matrix-search.h"
#include "model/solvers/mpls/bounds/lower-bound.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

// Relative gaps to the lower bound, at which the search for the objective and for ties stops.
constexpr double OBJECTIVE_GAP = 2e-4;
constexpr double LENGTH_GAP = 2e-3;

/// Split pipes may raise the utilization by this fraction to become shorter.
constexpr double GAP_FOR_TIES = 3e-4;

/// Each pipe reaches its highest rate in some matrix, on few paths.
double
BoundByLargestPipes(const MatrixModel& day)
{
    if (day.objective != Objective::MIN_MAX)
    {
        return 0;
    }
    Model peaks = day.model;
    for (uint32_t id = 0; id < day.CountCommodities(); ++id)
    {
        peaks.commodities[id].egresses.front().mbps = day.highestMbps[id];
    }
    return BoundByWidestPaths(peaks, day.maxSplits);
}

MatrixOutcome
OptimizeForMatrices(const MatrixJob& job, const Routing& start, double gap, double target)
{
    const MatrixModel& day = job.day;
    BestForMatrices best(day);
    best.Offer(start);
    MatrixFlowSolver flow(day, start);
    const bool splitsFreely = day.maxSplits == ANY_SPLITS;
    const double work = flow.GetDefaultWork();
    double bound = BoundByLargestPipes(day);
    flow.Run(job.effort.Stage(splitsFreely ? 0.9 : 0.4, work), gap / 2, splitsFreely ? target : 0);
    bound = std::max(bound, flow.GetBound());
    const double enough = std::max(bound * (1 + gap), target);
    const bool isRounded = !splitsFreely && !best.Reaches(enough);
    if (isRounded)
    {
        flow.LimitPaths();
        flow.Run(job.effort.Stage(day.maxSplits > 1 ? 0.7 : 0.3, work / 2), gap, enough);
    }
    if (splitsFreely || isRounded)
    {
        best.Offer(flow.GetBest());
    }
    // Moving whole LSPs adds little to a routing that splits and is near the bound.
    constexpr double NEAR = 2e-3;
    if (best.Reaches(day.maxSplits > 1 ? enough * (1 + NEAR) : enough))
    {
        return {std::move(best.routing), bound};
    }
    constexpr double WORK_PER_PIPE_AND_LINK = 1e4;
    const double searchWork = std::min(work / (day.maxSplits > 1 ? 16 : 6),
                                       WORK_PER_PIPE_AND_LINK * day.CountCommodities() *
                                           static_cast<double>(day.model.CountLinks()));
    const Effort effort = job.effort.Share(1);
    const Routing last = flow.GetLast();
    const auto search = [&](uint64_t lane) {
        MatrixSearch moves(day, best.routing, flow.GetPrices(), Random(job.budget.seed, lane));
        moves.Minimize(lane % 2 == 0 ? last : best.routing, enough, effort.Stage(1, searchWork));
        return moves.GetBest();
    };
    for (const Routing& routing : RunLanes<Routing>(job.budget, search))
    {
        best.Offer(routing);
    }
    return {std::move(best.routing), bound};
}

Routing
DescendFrom(const MatrixModel& day, const Routing& routing, const Effort& effort)
{
    constexpr double MOST_WORK = 3e8;
    Effort chore = effort.Chore(1, MOST_WORK);
    MatrixSearch search(day, routing, {}, Random(0, 0));
    search.Descend(chore);
    return search.GetBest();
}

/// Under `min-max`, only the busiest links are settled. This takes overload off the others, and
/// then shortens the paths without adding any.
Routing
BreakMatrixTies(const MatrixJob& job, Routing routing)
{
    const MatrixModel& day = job.day;
    const Model& model = day.model;
    const MatrixFigures figures = MatrixPlacement(day, routing).Measure();
    const auto withinUtilization = [&](std::vector<double> limits, double utilization) {
        for (LinkId link = 0; link < model.CountLinks(); ++link)
        {
            double& limit = limits[model.RowOf(link)];
            limit = std::min(limit, utilization * model.capacityMbps[link]);
        }
        return day.ForTies(std::move(limits));
    };
    if (figures.overloadMbps > 0)
    {
        routing = DescendFrom(withinUtilization(day.limitMbps, figures.maxUtilization),
                              routing,
                              job.effort.Share(0.3));
    }
    std::vector<double> limits = MatrixPlacement(day, routing).GetPeaks();
    for (size_t row = 0; row < limits.size(); ++row)
    {
        limits[row] = std::max(limits[row], day.limitMbps[row]);
    }
    const bool isSplit = AnyOf(routing, [](const LspSet& lsps) { return lsps.size() > 1; });
    double utilization = figures.maxUtilization * (isSplit ? 1 + GAP_FOR_TIES : 1);
    if (const std::optional<double>& target = job.budget.target; target >= figures.maxUtilization)
    {
        utilization = std::min(utilization, *target);
    }
    const MatrixModel ties = withinUtilization(std::move(limits), utilization);
    routing = DescendFrom(ties, routing, job.effort.Share(0.5));
    if (!job.effort.IsOverdue())
    {
        const Effort effort = job.effort.Share(0.9);
        routing = OptimizeForMatrices({ties, job.budget, effort}, routing, LENGTH_GAP, 0).routing;
    }
    return DescendFrom(ties, routing, job.effort);
}

} // namespace

MatrixOutcome
RouteForMatrices(const MatrixJob& job, const Routing& start)
{
    const MatrixModel& day = job.day;
    if (start.empty())
    {
        return {};
    }
    const bool isMinMax = day.objective == Objective::MIN_MAX;
    const Effort effort = job.effort.Share(isMinMax ? 0.6 : 0.9);
    MatrixOutcome outcome = OptimizeForMatrices({day, job.budget, effort},
                                                start,
                                                OBJECTIVE_GAP,
                                                job.budget.target.value_or(0));
    outcome.routing = isMinMax ? BreakMatrixTies(job, std::move(outcome.routing))
                               : DescendFrom(day, outcome.routing, job.effort);
    return outcome;
}

double
BoundForMatrices(const MatrixModel& day, const Routing& start, const Effort& effort)
{
    constexpr double GAP = 2e-3;
    if (start.empty())
    {
        return 0;
    }
    MatrixFlowSolver flow(day, start);
    flow.Run(effort.Chore(0.8, flow.GetDefaultWork() / 2), GAP);
    return std::max(flow.GetBound(), BoundByLargestPipes(day));
}

} // namespace ns3::optinet::mpls
