// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-solve.h"

#include "default-capacity.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-mpls-methods.h"
#include "ns3/optinet-ring-methods.h"
#include "ns3/optinet-rwa-methods.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

namespace ns3::optinet
{

namespace
{

struct Method
{
    Problem problem;
    std::string_view name;
    Solution (*solve)(const Task&);
};

constexpr std::array<Method, 9> METHODS{{
    {Problem::RING, "best", SolveRingsByRestarts},
    {Problem::RING, "cut", SolveRingsByCut},
    {Problem::RWA, "best", SolveRwaFirstFit},
    {Problem::RWA, "first-fit", SolveRwaFirstFit},
    {Problem::GROOM, "best", SolveGroomingBest},
    {Problem::GROOM, "shortest", SolveGroomingShortest},
    {Problem::MPLS, "best", SolveMplsBest},
    {Problem::MPLS, "shortest", SolveMplsShortest},
    {Problem::MPLS, "cspf", SolveMplsCspf},
}};

const Method&
FindMethod(Problem problem, const std::string& name)
{
    for (const Method& method : METHODS)
    {
        if (method.problem == problem && method.name == name)
        {
            return method;
        }
    }
    throw std::invalid_argument(fmt::format("{} has no method {}; it has {}",
                                            NameOf(problem),
                                            Quote(name),
                                            Join(MethodsOf(problem), ", ")));
}

double
LowerBound(const Plan& plan)
{
    switch (plan.problem)
    {
    case Problem::RING:
        return RingLowerBound(plan);
    case Problem::RWA:
        return RwaLowerBound(plan);
    case Problem::GROOM:
        return GroomingLowerBound(plan);
    case Problem::MPLS:
        return MplsLowerBound(plan);
    }
    return 0;
}

bool
IsOptical(Problem problem)
{
    return problem == Problem::RWA || problem == Problem::GROOM;
}

void
RequireOptionsApply(Problem problem, const Instance& instance, const SolveOptions& options)
{
    const auto refuseIf = [&](bool misplaced, std::string_view what) {
        if (misplaced)
        {
            throw std::invalid_argument(
                fmt::format("{} does not apply to {}", what, NameOf(problem)));
        }
    };
    refuseIf(options.wavelengths && !IsOptical(problem), "--wavelengths");
    refuseIf(options.opaque && problem != Problem::GROOM, "--opaque");
    refuseIf(options.lightpaths && problem != Problem::GROOM, "--lightpaths");
    refuseIf(instance.demandsAreLightpaths && !IsOptical(problem),
             "a .trf file, which lists lightpaths and no rates,");
}

void
RequireFewLightpaths(const Plan& plan)
{
    double lightpaths = 0;
    for (const Demand& demand : plan.demands)
    {
        lightpaths += demand.mbps / Usable(plan, *plan.capacityMbps);
    }
    if (lightpaths > MAX_LIGHTPATHS)
    {
        throw std::invalid_argument(fmt::format(
            "the demands fill more than the limit of {} lightpaths of {}; raise --capacity",
            FormatCount(MAX_LIGHTPATHS),
            FormatRate(*plan.capacityMbps)));
    }
}

Plan
BlankPlan(Problem problem, const Instance& instance, const SolveOptions& options)
{
    Plan plan;
    plan.problem = problem;
    plan.network = instance.network;
    plan.demands = instance.demands;
    plan.assumptions = instance.assumptions;
    plan.headroom = options.headroom;
    plan.wavelengths = options.wavelengths;
    plan.opaque = options.opaque;
    plan.minimizes = options.objective;
    if (!plan.minimizes && (problem == Problem::MPLS || problem == Problem::GROOM))
    {
        plan.minimizes = problem == Problem::MPLS ? Objective::MIN_MAX : Objective::TOTAL;
    }
    // Choosing a capacity routes the demands, which is safe only once their ids are known to be
    // good.
    plan.capacityMbps = options.capacityMbps.value_or(MAX_RATE_MBPS);
    RequireWellFormed(plan);
    plan.capacityMbps = options.capacityMbps;
    SettleCapacities(plan, instance.demandsAreLightpaths, options);
    if (IsOptical(problem))
    {
        RequireFewLightpaths(plan);
    }
    if (problem != Problem::MPLS &&
        std::any_of(plan.demands.begin(), plan.demands.end(), [](const Demand& demand) {
            return demand.maxDelayMs.has_value();
        }))
    {
        plan.assumptions.emplace_back("max_delay_ms does not shape this plan: only mpls plans for "
                                      "it, though every simulation judges it");
    }
    return plan;
}

} // namespace

std::vector<std::string>
MethodsOf(Problem problem)
{
    std::vector<std::string> names;
    for (const Method& method : METHODS)
    {
        if (method.problem == problem)
        {
            names.emplace_back(method.name);
        }
    }
    return names;
}

Plan
Solve(Problem problem, const Instance& instance, const SolveOptions& options)
{
    const auto start = std::chrono::steady_clock::now();
    const auto elapsed = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    const Method& method = FindMethod(problem, options.method);
    RequireOptionsApply(problem, instance, options);
    Plan plan = BlankPlan(problem, instance, options);
    const double lowerBound = LowerBound(plan);

    SolveOptions remaining = options;
    if (remaining.budget.seconds)
    {
        *remaining.budget.seconds -= elapsed();
    }
    Solution solution = method.solve({plan, remaining, lowerBound});

    const auto byDemand = [](const auto& a, const auto& b) { return a.demand < b.demand; };
    std::stable_sort(solution.routes.begin(), solution.routes.end(), byDemand);
    std::stable_sort(solution.lsps.begin(), solution.lsps.end(), byDemand);
    std::stable_sort(solution.unrouted.begin(), solution.unrouted.end(), byDemand);
    plan.rings = std::move(solution.rings);
    plan.lightpaths = std::move(solution.lightpaths);
    plan.routes = std::move(solution.routes);
    plan.lsps = std::move(solution.lsps);
    plan.unrouted = std::move(solution.unrouted);
    plan.assumptions.insert(plan.assumptions.end(), solution.notes.begin(), solution.notes.end());
    plan.summary.feasible = solution.score.IsFeasible();
    plan.summary.objective = solution.score.objective;
    // The bound is for all the demands, and says nothing about a plan that leaves some out.
    if (plan.unrouted.empty())
    {
        // A bound that the plan meets can lie above it by the rounding of two different sums.
        const double objective = solution.score.objective;
        plan.summary.lowerBound =
            Fits(lowerBound, objective) ? std::min(lowerBound, objective) : lowerBound;
    }
    plan.summary.instance = IsPlainText(instance.name) ? instance.name : Quote(instance.name);
    plan.summary.method = options.method;
    plan.summary.seed = options.budget.seed;
    plan.summary.seconds = elapsed();
    return plan;
}

} // namespace ns3::optinet
