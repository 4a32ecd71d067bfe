// SPDX-License-Identifier: GPL-2.0-only

#include "sweep.h"

#include "parsers.h"
#include "repeat.h"
#include "steps.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-rides.h"
#include "ns3/optinet-runs-report.h"
#include "ns3/optinet-simulate.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

SweepPoint
MeasurePlan(uint32_t candidates, const Plan& plan)
{
    const CheckResult check = Check(plan);
    const RideFigures rides = MeasureRides(plan);
    SweepPoint point;
    point.candidates = candidates;
    point.feasible = check.feasible;
    point.transceivers = static_cast<uint64_t>(check.objective);
    point.lowerBound = plan.summary.lowerBound;
    point.cost = SumEquipment(ListEquipment(plan)).cost;
    point.lightpathsMean = rides.meanLightpaths;
    point.propagationMeanSeconds = rides.meanDelayMs / 1000;
    return point;
}

void
AddMeasurements(const Results& results, SweepPoint& point)
{
    point.delayMeanSeconds = results.totals.delayMeanSeconds;
    point.delayP99Seconds = results.totals.delayP99Seconds;
    point.waitMeanSeconds = results.totals.waitMeanSeconds;
    point.loss = results.totals.loss;
    point.holds = results.verdict.holds;
}

} // namespace

CountRange
ParseCountRange(std::string_view text)
{
    const std::vector<std::string_view> parts = Split(text, ':');
    if (parts.size() != 3)
    {
        throw std::invalid_argument(Quote(text) + " is neither a number nor FROM:TO:STEP");
    }
    const CountRange range{ParseSmallCount(parts[0]),
                           parts[1] == "all" ? UINT32_MAX : ParseSmallCount(parts[1]),
                           AboveZero(ParseSmallCount)(parts[2])};
    if (range.from > range.to)
    {
        throw std::invalid_argument(Quote(text) + " ends before it starts");
    }
    return range;
}

Sweep
RunSweep(const Request& request, const Instance& instance, bool simulates)
{
    if (request.runs || request.solveOptions.opaque)
    {
        throw std::invalid_argument(fmt::format("--lightpaths FROM:TO:STEP does not go with {}",
                                                request.runs ? "--runs" : "--opaque"));
    }
    const CountRange range = request.sweep.value();
    SolveOptions options = request.solveOptions;
    Sweep sweep;
    for (uint64_t next = range.from;; next += range.step)
    {
        options.lightpaths = std::min<uint64_t>(next, range.to);
        Plan plan = SolveRequested(request.problem, instance, options);
        // A plan for fewer candidates is one for more. The published methods stand as they are.
        if (!sweep.points.empty() && (options.method == "best" || options.method == "exact") &&
            IsBetter(sweep.best.summary, plan.summary) && plan.unrouted.empty())
        {
            const Summary weaker = plan.summary;
            plan = sweep.best;
            plan.summary.lowerBound = weaker.lowerBound;
            plan.summary.mostParallelLowerBound = weaker.mostParallelLowerBound;
        }
        const uint32_t last = std::min(range.to, CountCandidates(plan));
        SweepPoint& point =
            sweep.points.emplace_back(MeasurePlan(std::min(*options.lightpaths, last), plan));
        FileSet files{{"plan.json", FormatPlan(plan)}};
        if (simulates)
        {
            UseFastScheduler();
            const Results results = Simulate(plan, request.scenario);
            AddMeasurements(results, point);
            files.merge(FormatResults(results));
        }
        Facts line = DescribeSweep({point});
        line.front().label = sweep.files.empty() ? line.front().label : "";
        Print(line);
        sweep.files.merge(
            InFolder(fmt::format("points/lightpaths-{}", point.candidates), std::move(files)));
        if (sweep.points.size() == 1 || IsBetter(plan.summary, sweep.best.summary))
        {
            sweep.best = std::move(plan);
        }
        if (next >= last)
        {
            return sweep;
        }
    }
}

} // namespace ns3::optinet
