// SPDX-License-Identifier: GPL-2.0-only

// `best` for the least mean delay, and then the fewest transceivers.

#include "methods.h"
#include "model/solvers/grooming/provisioning/provision.h"
#include "model/solvers/grooming/search/ruin-and-recreate.h"

#include "ns3/optinet-grooming-methods.h"

namespace ns3::optinet::grooming
{

namespace
{

/// Whether it carries all that can be carried, on routes that are as fast as the topology allows.
bool
IsAllFastest(const VirtualTopology& topology, const Solution& solution)
{
    const Plan& plan = topology.plan;
    const auto isFastest = [&](const Route& route) {
        double delayMs = 0;
        for (const LightpathId id : route.lightpaths)
        {
            delayMs += PathDelayMs(plan.network, solution.lightpaths[id].links);
        }
        return VirtualTopology::IsInTime(topology.requests[route.demand],
                                         delayMs,
                                         route.lightpaths.size());
    };
    return solution.unrouted.size() == topology.unroutable.size() &&
           std::all_of(solution.routes.begin(), solution.routes.end(), isFastest);
}

} // namespace

Solution
SolveLeastDelay(const Task& task)
{
    const Plan& plan = task.blank;
    const Effort clock(task.options.budget);
    SolveOptions options = task.options;
    const auto search =
        [&](const VirtualTopology& topology, const SearchTerms& terms, double timeShare) {
            options.budget.seconds = clock.Share(timeShare).GetSecondsLeft();
            return SearchTopology({plan, options, task.lowerBound}, topology, terms);
        };

    // Unless lightpaths run out, each demand can have a fastest route, and only they are counted.
    const LightpathRoutes routes = ListBestRoutes(task);
    const VirtualTopology fastest(plan, routes, true, true);
    SearchTerms terms;
    if (fastest.unroutable.empty())
    {
        const double bound = GroomingTransceiverBound(plan, options.lightpaths, options.budget);
        terms.goal = std::floor(bound / TransceiversPerLightpath(plan)) + 0.5;
    }
    terms.finishingWork = plan.modes.size() > 1 ? terms.finishingWork : 0;
    terms.hasFallback = false;
    const bool isLimited = plan.wavelengths || options.onePerCandidate;
    Solution best = search(fastest, terms, isLimited ? 0.5 : 1).solution;
    const std::optional<double>& target = options.budget.target;
    if (IsAllFastest(fastest, best) ||
        (best.score.IsFeasible() && best.score.objective <= target.value_or(0)))
    {
        return best;
    }

    // Lightpaths of one fiber each waste the least of a wavelength, and so allow the least delay.
    // From there, bypasses save transceivers where they add none.
    constexpr double WORK_SHARE = 0.5;
    terms = {RuinAndRecreate::EXCESS - 1, WORK_SHARE, WORK_SHARE};
    terms.limitsFibers = true;
    const VirtualTopology opaque(plan, ListRoutes(plan, {}), true);
    const VirtualTopology whole(plan, routes, true);
    Grooming first = search(opaque, terms, 0.5);
    terms.start = &first.routing;
    terms.startTopology = &opaque;
    Grooming second = search(whole, terms, 1);
    for (Solution* other : {&second.solution, &first.solution})
    {
        if (IsBetterGrooming(*other, best))
        {
            best = std::move(*other);
        }
    }
    ExplainUnrouted(plan, whole.unroutable, best);
    return best;
}

} // namespace ns3::optinet::grooming
