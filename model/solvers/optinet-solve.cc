// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-solve.h"

#include "default-capacity.h"

#include "ns3/optinet-coloring-methods.h"
#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-mpls-methods.h"
#include "ns3/optinet-ring-methods.h"
#include "ns3/optinet-rwa-methods.h"
#include "ns3/optinet-stopwatch.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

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

constexpr std::array<Method, 25> METHODS{{
    {Problem::RING, "best", SolveRings},
    {Problem::RING, "edge", SolveRings},
    {Problem::RING, "cut", SolveRings},
    {Problem::RING, "node", SolveRings},
    {Problem::RING, "relative-neighborhood", SolveRings},
    {Problem::RING, "grasp", SolveRings},
    {Problem::RING, "grasp-pr", SolveRings},
    {Problem::RING, "exact", SolveRings},
    {Problem::RWA, "best", SolveRwa},
    {Problem::RWA, "first-fit", SolveRwa},
    {Problem::RWA, "greedy-edp", SolveRwa},
    {Problem::RWA, "onestep-cd", SolveRwa},
    {Problem::RWA, "ls-pcp", SolveRwa},
    {Problem::RWA, "ts-pcp", SolveRwa},
    {Problem::RWA, "exact", SolveRwa},
    {Problem::GROOM, "best", SolveGroomingBest},
    {Problem::GROOM, "shortest", SolveGroomingShortest},
    {Problem::MPLS, "best", SolveMplsBest},
    {Problem::MPLS, "shortest", SolveMplsShortest},
    {Problem::MPLS, "cspf", SolveMplsCspf},
    {Problem::MPLS, "ecmp", SolveMplsEcmp},
    {Problem::MPLS, "nd", SolveMplsNd},
    {Problem::MPLS, "grasp-vnd", SolveMplsGraspVnd},
    {Problem::MPLS, "grasp-vns", SolveMplsGraspVns},
    {Problem::MPLS, "exact", SolveMplsExact},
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
    refuseIf(!instance.trunks.empty() && problem != Problem::MPLS, "a table of trunks");
    refuseIf(options.onOverload != OverloadPolicy::REPORT && problem != Problem::MPLS,
             "--on-overload");
    refuseIf(options.keepsRoutes && problem != Problem::RWA, "--keep-routes");
}

void
RequireOptionsFitMethod(const SolveOptions& options)
{
    const auto refuseIf = [&](bool misplaced, std::string_view what) {
        if (misplaced)
        {
            throw std::invalid_argument(
                fmt::format("{} does not apply to the method {}", what, options.method));
        }
    };
    refuseIf(options.maxSplits &&
                 (options.method == "ecmp" || (options.maxSplits > 1U && options.method != "best")),
             "--max-splits");
    const bool hasTabus = options.method == "ts-pcp";
    const bool improvesColors = hasTabus || options.method == "ls-pcp";
    const bool colors = improvesColors || options.method == "onestep-cd";
    refuseIf(options.alpha && options.method.rfind("grasp-v", 0) != 0 && !hasTabus, "--alpha");
    refuseIf(options.choices && options.method != "grasp" && options.method != "grasp-pr",
             "--choices");
    refuseIf(options.pool && options.method != "grasp-pr", "--pool");
    refuseIf(options.period && options.method != "grasp-pr", "--period");
    RequireOption("--choices", options.choices, 1, 1e6);
    RequireOption("--pool", options.pool, 2, 1e6);
    RequireOption("--period", options.period, 1, 1e9);
    refuseIf(options.tenure && !hasTabus, "--tenure");
    refuseIf(options.patience && !improvesColors, "--patience");
    refuseIf(options.routes && !colors, "--routes");
    refuseIf(options.maxHops && options.method != "greedy-edp" && (!colors || options.routes),
             "--max-hops");
    refuseIf(options.rounds && options.method != "grasp-vns", "--rounds");
    refuseIf(options.solver && options.method != "exact", "--solver");
    RequireOption("--alpha", options.alpha, 0, hasTabus ? 1000 : 1);
    RequireOption("--tenure", options.tenure, 0, 1000);
    RequireOption("--patience", options.patience, 0, 1e6);
    RequireOption("--routes", options.routes, 1, 1000);
}

std::optional<Objective>
DefaultObjective(Problem problem, const std::string& method)
{
    if (problem == Problem::MPLS)
    {
        const bool isPublished = method == "nd" || method == "grasp-vnd" || method == "grasp-vns";
        return isPublished ? Objective::MEAN : Objective::MIN_MAX;
    }
    return problem == Problem::GROOM ? std::optional(Objective::TOTAL) : std::nullopt;
}

void
SetMplsOptions(Plan& plan, const SolveOptions& options)
{
    plan.classes = options.classes;
    plan.shareModel = options.shareModel;
    plan.protection = options.protection;
    plan.maxSplits = options.maxSplits;
    if (plan.problem == Problem::MPLS && options.method != "ecmp")
    {
        plan.maxSplits = options.maxSplits.value_or(1);
    }
    if (options.onOverload == OverloadPolicy::ADD_CAPACITY && !options.headroom)
    {
        plan.headroom = 0.05;
        plan.assumptions.emplace_back(
            "headroom is 0.05: a link that is sized to the brim has no room for framing, and its "
            "queue no steady state (--headroom sets it)");
    }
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
    plan.trunks = instance.trunks;
    plan.headroom = options.headroom.value_or(0);
    plan.wavelengths = options.wavelengths;
    plan.opaque = options.opaque;
    plan.reachKm = options.reachKm;
    plan.disjoint = options.disjoint;
    plan.lineRate = options.lineRate;
    plan.ringRule = options.ringRule;
    plan.maxSites = options.maxSites;
    plan.minimizes =
        options.objective ? options.objective : DefaultObjective(problem, options.method);
    SetMplsOptions(plan, options);
    // Choosing a capacity routes the demands, which is safe only once their ids are known to be
    // good.
    const std::optional<double> capacityMbps =
        options.lineRate ? options.capacityMbps.value_or(PayloadMbps(*options.lineRate))
                         : options.capacityMbps;
    plan.capacityMbps = capacityMbps.value_or(MAX_RATE_MBPS);
    RequireWellFormed(plan);
    plan.capacityMbps = capacityMbps;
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

void
Sign(Summary& summary,
     const std::string& instance,
     const SolveOptions& options,
     const Stopwatch& watch)
{
    summary.instance = IsPlainText(instance) ? instance : Quote(instance);
    summary.method = options.method;
    summary.seed = options.budget.seed;
    summary.seconds = watch.GetSeconds();
}

} // namespace

std::vector<std::string>
NamesOf(OverloadPolicy /*unused*/)
{
    return {"report", "reject", "add-capacity"};
}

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
    const Stopwatch watch;
    const Method& method = FindMethod(problem, options.method);
    RequireOptionsApply(problem, instance, options);
    RequireOptionsFitMethod(options);
    Plan plan = BlankPlan(problem, instance, options);
    // The other problems' bounds guide their searches, or come from them.
    const double lowerBound = problem == Problem::GROOM ? GroomingLowerBound(plan) : 0;

    SolveOptions remaining = options;
    if (remaining.budget.seconds)
    {
        *remaining.budget.seconds -= watch.GetSeconds();
    }
    Solution solution = method.solve({plan, remaining, lowerBound});

    const auto byDemand = [](const auto& a, const auto& b) { return a.demand < b.demand; };
    std::stable_sort(solution.routes.begin(), solution.routes.end(), byDemand);
    std::stable_sort(solution.lsps.begin(), solution.lsps.end(), byDemand);
    std::stable_sort(solution.unrouted.begin(), solution.unrouted.end(), byDemand);
    plan.rings = std::move(solution.rings);
    plan.circuits = std::move(solution.circuits);
    plan.lightpaths = std::move(solution.lightpaths);
    plan.routes = std::move(solution.routes);
    plan.lsps = std::move(solution.lsps);
    plan.unrouted = std::move(solution.unrouted);
    plan.bypasses = std::move(solution.bypasses);
    plan.purchases = std::move(solution.purchases);
    if (solution.network)
    {
        plan.network = std::move(*solution.network);
        plan.capacityMbps.reset();
    }
    plan.assumptions.insert(plan.assumptions.end(), solution.notes.begin(), solution.notes.end());
    plan.summary = solution.figures;
    plan.summary.feasible = solution.score.IsFeasible();
    plan.summary.objective = solution.score.objective;
    // A bound for all the demands says nothing about a plan that leaves some out.
    if (!plan.summary.lowerBound && plan.unrouted.empty())
    {
        plan.summary.lowerBound = lowerBound;
    }
    // A bound that the plan meets can lie above it by the rounding of two different sums.
    if (std::optional<double>& bound = plan.summary.lowerBound;
        bound && Fits(*bound, solution.score.objective))
    {
        bound = std::min(*bound, solution.score.objective);
    }
    Sign(plan.summary, instance.name, options, watch);
    return plan;
}

Coloring
Color(const PartitionedGraph& graph, const SolveOptions& options)
{
    const Stopwatch watch;
    const std::vector<std::string> methods{"best", "onestep-cd", "ls-pcp", "ts-pcp"};
    if (std::find(methods.begin(), methods.end(), options.method) == methods.end())
    {
        throw std::invalid_argument(fmt::format("color has no method {}; it has {}",
                                                Quote(options.method),
                                                Join(methods, ", ")));
    }
    RequireOptionsFitMethod(options);
    RequireWellFormed(graph);
    Coloring coloring = ColorGraph(graph, options);
    coloring.summary.feasible = true;
    coloring.summary.objective = coloring.colors;
    Sign(coloring.summary, graph.name, options, watch);
    return coloring;
}

} // namespace ns3::optinet
