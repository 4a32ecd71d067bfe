// SPDX-License-Identifier: GPL-2.0-only

#include "blsr-search.h"
#include "optinet-ring-methods.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace ring
{

namespace
{

struct Method
{
    Assigner assign;
    bool improves;
};

struct Layout
{
    Solution solution;
    uint32_t bound = 0;
};

Layout
AssignAndLayOut(const Method& method,
                const Plan& plan,
                const SolveOptions& options,
                const Effort& effort,
                double share)
{
    const Graph graph = Graph::Of(plan, share);
    const uint32_t bound = FindLowerBound(graph);
    Outcome outcome = method.assign({graph, options, effort.Share(0.95), bound});
    Layout layout{{}, std::max(bound, outcome.bound)};
    layout.solution.score = outcome.score;
    layout.solution.rings = LayOutRings(plan, graph, outcome.labels);
    layout.solution.notes = std::move(outcome.notes);
    layout.solution.figures.progress = std::move(outcome.progress);
    return layout;
}

/// Circuits that do not overlap share a BLSR's slots, and those that do may not divide evenly
/// between the two directions. So the method runs with a smaller and smaller share of the capacity,
/// until the spans hold. At a half they always do.
Solution
FillBlsr(const Method& method,
         const Plan& plan,
         const SolveOptions& options,
         const Effort& effort,
         BlsrSearch& search)
{
    constexpr uint64_t MOST_ITERATIONS = 20;
    SolveOptions brief = options;
    brief.budget.onSolution = nullptr;
    if (method.improves)
    {
        brief.budget.iterations =
            std::min(options.budget.iterations.value_or(MOST_ITERATIONS), MOST_ITERATIONS);
    }
    constexpr std::array SHARES{8.0, 2.0, 1.5, 1.25, 1.1, 1.0, 0.95, 0.9, 0.8, 0.65, 0.5};
    // A small network gets all of them however short its time, and a large one skips to the last.
    constexpr double GRACE_SECONDS = 0.1;
    std::vector<Ring> nearest;
    double leastExcess = INFINITY;
    for (size_t index = 0; index < SHARES.size(); ++index)
    {
        if (index + 1 < SHARES.size() && effort.GetSecondsLeft().value_or(0) < -GRACE_SECONDS)
        {
            continue;
        }
        const Effort part = effort.Share(1.0 / static_cast<double>(SHARES.size() - index));
        const std::vector<Ring> rings =
            AssignAndLayOut(method, plan, brief, part, SHARES[index]).solution.rings;
        const double excess = search.Estimate(rings);
        if (excess == 0)
        {
            if (Solution solution = TurnCircuits(plan, rings); solution.score.IsFeasible())
            {
                return solution;
            }
        }
        if (nearest.empty() || excess <= leastExcess)
        {
            nearest = rings;
            leastExcess = excess;
        }
    }
    return TurnCircuits(plan, nearest);
}

/// Annealing goes on from there, for one ring less or, from an infeasible plan, about as many.
Solution
LayOutBlsr(const Method& method,
           const Plan& plan,
           const SolveOptions& options,
           const Effort& effort,
           uint32_t bound)
{
    constexpr uint64_t DEFAULT_ATTEMPTS = 12;
    const Budget& budget = options.budget;
    BlsrSearch search(plan, budget.seed);
    Solution best =
        FillBlsr(method, plan, options, effort.Share(method.improves ? 0.4 : 0.9), search);
    const double goal = std::max<double>(bound, budget.target.value_or(0));
    const uint64_t attempts =
        budget.iterations.value_or(budget.seconds ? UINT64_MAX : DEFAULT_ATTEMPTS);
    const Effort stage = effort.Share(0.9);
    for (uint64_t attempt = 0; method.improves && bound != NO_PLAN && attempt < attempts &&
                               stage.GetSecondsLeft().value_or(1) > 0 &&
                               !(best.score.IsFeasible() && best.score.objective <= goal);
         ++attempt)
    {
        const size_t count = best.score.IsFeasible()
                                 ? best.rings.size() - 1
                                 : std::max<size_t>(bound, best.rings.size() + attempt % 3 - 1);
        if (std::optional<Solution> found =
                search.Anneal(best.rings, std::min<size_t>(count, MAX_BLSR_STATIONS), stage))
        {
            best = std::move(*found);
        }
    }
    return best;
}

/// A simple reason why no plan is feasible, if there is one.
std::optional<std::string>
FindObviousObstacle(const Plan& plan)
{
    const bool isBlsr = plan.protection == Protection::BLSR;
    const double working = WorkingWidth(plan);
    const std::vector<Site>& sites = plan.network.nodes;
    std::vector<double> widths(sites.size());
    for (const Circuit& circuit : ListCircuits(plan))
    {
        const double width = WidthOf(plan, circuit);
        if (!Fits(width, working))
        {
            return fmt::format("the circuit of {} and {} needs {}, and a span has {}",
                               sites[circuit.source].name,
                               sites[circuit.target].name,
                               FormatWidth(plan, width),
                               FormatWidth(plan, working));
        }
        widths[circuit.source] += width;
        widths[circuit.target] += width;
    }
    const auto busiest = std::max_element(widths.begin(), widths.end());
    if (const double room = isBlsr ? 2 * working : working;
        plan.ringRule != RingRule::INTERNAL && !Fits(*busiest, room))
    {
        return fmt::format("the circuits of {} alone need {}, and a ring has {}",
                           sites[busiest - widths.begin()].name,
                           FormatWidth(plan, *busiest),
                           FormatWidth(plan, room));
    }
    if (isBlsr && sites.size() > size_t{MAX_BLSR_STATIONS} * CountMostSites(plan))
    {
        return fmt::format(
            "a BLSR has at most {0} nodes, so the federal ring joins {0} rings of {1}",
            MAX_BLSR_STATIONS,
            Plural(CountMostSites(plan), "site"));
    }
    return std::nullopt;
}

/// A relaxation for bounds. On a BLSR a circuit takes at least one of at most 16 spans.
Graph
RelaxRings(const Plan& plan)
{
    return Graph::Of(plan, plan.protection == Protection::BLSR ? MAX_BLSR_STATIONS / 2.0 : 1);
}

Layout
Solve(const Method& method, const Plan& plan, const SolveOptions& options, const Effort& effort)
{
    if (plan.protection != Protection::BLSR)
    {
        return AssignAndLayOut(method, plan, options, effort, 1);
    }

    const uint32_t bound = FindObviousObstacle(plan) ? NO_PLAN : FindLowerBound(RelaxRings(plan));
    return {LayOutBlsr(method, plan, options, effort, bound), bound};
}

/// Whether a short search finds a feasible plan. It has a seed of its own, so that the answer
/// depends on the demands alone.
bool
IsSoonFeasible(const Plan& plan, const Budget& budget, const Effort& effort)
{
    SolveOptions trial;
    trial.budget.threads = budget.threads;
    trial.budget.target = MAX_NODES;
    // Few sites need few annealings, and many leave time for no more.
    const uint64_t sites = plan.network.nodes.size();
    trial.budget.iterations = plan.protection == Protection::BLSR
                                  ? 3
                                  : std::max<uint64_t>(2, std::min(3 * sites, 5000 / (10 + sites)));
    // Of the whole effort only the time counts, and not the user's iterations.
    Budget limits = trial.budget;
    limits.seconds = effort.GetSecondsLeft();
    return !FindObviousObstacle(plan) &&
           Solve({AssignBest, true}, plan, trial, Effort(limits)).solution.score.IsFeasible();
}

void
ListOversized(const Plan& plan, Solution& solution)
{
    std::set<std::pair<NodeId, NodeId>> oversized;
    for (const Circuit& circuit : ListCircuits(plan))
    {
        if (!Fits(WidthOf(plan, circuit), WorkingWidth(plan)))
        {
            oversized.insert(std::minmax(circuit.source, circuit.target));
        }
    }
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        if (const Demand& demand = plan.demands[id];
            oversized.count(std::minmax(demand.source, demand.target)) > 0)
        {
            solution.LeaveUnrouted(
                id,
                demand.mbps,
                fmt::format("its circuit is wider than the {} that a ring can carry",
                            FormatWidth(plan, WorkingWidth(plan))));
        }
    }
}

Solution
SolveRings(const Method& method, const Task& task)
{
    const Plan& plan = task.blank;
    if (plan.network.nodes.empty())
    {
        return {};
    }
    const Budget& budget = task.options.budget;
    const Effort effort(budget);
    SolveOptions options = task.options;
    options.budget.onSolution = plan.installed ? nullptr : budget.onSolution;
    auto [solution, bound] = Solve(method, plan, options, effort.Share(plan.installed ? 0.4 : 0.9));
    std::optional<size_t> movesNeeded;
    if (plan.installed)
    {
        Reassigned kept = KeepInstalledRings(plan, solution, budget.seed, effort.Share(0.8));
        solution = std::move(kept.solution);
        movesNeeded = kept.movesNeeded;
    }
    else if (method.improves && plan.protection != Protection::BLSR && solution.score.IsFeasible())
    {
        solution.rings = LowerRingDelays(plan, Graph::Of(plan), solution.rings, effort);
    }
    ListOversized(plan, solution);
    Summary& figures = solution.figures;
    figures.lowerBound = bound != NO_PLAN ? bound : CountRingsForTraffic(RelaxRings(plan));
    if (solution.score.IsFeasible())
    {
        return solution;
    }
    if (movesNeeded)
    {
        solution.notes.push_back(
            fmt::format("no site moves, since {} are too few: it takes {}",
                        OptionName("max-moves", std::to_string(*plan.maxMoves)),
                        *movesNeeded));
        return solution;
    }
    figures.progress.clear();
    figures.provenInfeasible = bound == NO_PLAN;
    if (bound == NO_PLAN)
    {
        figures.obstacle = FindObviousObstacle(plan).value_or(
            "rings that hold their own traffic leave too much for the federal ring");
    }
    if (Plan raised = plan; (bound != NO_PLAN && IsSoonFeasible(plan, budget, effort.Share(0.5))) ||
                            RaiseRingRate(raised, *plan.capacityMbps, budget, effort))
    {
        figures.sufficientRate = FormatCapacityOption(raised);
    }
    return solution;
}

} // namespace

Solver
MakeSolver(Assigner assign, bool improves)
{
    return [method = Method{std::move(assign), improves}](const Task& task) {
        return SolveRings(method, task);
    };
}

Solver
MakeGreedySolver(Construction build)
{
    return MakeSolver([build](const Job& job) {
        Random random(job.options.budget.seed, 0);
        return Judge(job.graph, build(job, 1, random));
    });
}

uint32_t
Job::GetFewestRings() const
{
    return bound == NO_PLAN ? CountRingsForTraffic(graph) : bound;
}

double
Job::GetGoal() const
{
    return std::max(bound == NO_PLAN ? 0.0 : bound, options.budget.target.value_or(0));
}

Outcome
Judge(const Graph& graph, Labels labels)
{
    Outcome outcome{std::move(labels)};
    outcome.score.objective = Compact(outcome.labels);
    const Graph rings = graph.Contract(outcome.labels);
    Load overload = graph.GetExcess(rings.total);
    for (const Load load : rings.alone)
    {
        overload += graph.GetExcess(load);
    }
    outcome.score.overloadMbps = static_cast<double>(overload);
    if (overload == 0)
    {
        outcome.progress = {{1, outcome.score.objective}};
    }
    return outcome;
}

void
Offer(Outcome& best, const Partition& found, uint64_t iterations, const Budget& budget)
{
    Score score;
    score.overloadMbps = static_cast<double>(found.GetOverload());
    score.objective = found.CountRings();
    if (found.GetCrowding() > 0 || (!best.labels.empty() && !IsBetter(score, best.score)))
    {
        return;
    }
    best.labels = found.GetLabels();
    Compact(best.labels);
    best.score = score;
    if (score.IsFeasible())
    {
        best.progress.push_back({iterations, score.objective});
        budget.Announce(score.objective);
    }
}

} // namespace ring

bool
RaiseRingRate(Plan& plan, double aboveMbps, const Budget& budget, const Effort& effort)
{
    constexpr std::array<double, 5> NOMINAL_MBPS{155, 622, 2488, 9953, 39'813};
    const bool isNamed = plan.lineRate.has_value();
    for (size_t index = plan.protection == Protection::BLSR ? 1 : 0; index < NOMINAL_MBPS.size();
         ++index)
    {
        const auto rate = static_cast<SonetRate>(index + static_cast<size_t>(SonetRate::OC_3));
        plan.lineRate = isNamed ? std::optional(rate) : std::nullopt;
        plan.capacityMbps = isNamed ? PayloadMbps(rate) : NOMINAL_MBPS[index];
        if (plan.capacityMbps > aboveMbps && ring::IsSoonFeasible(plan, budget, effort.Share(0.5)))
        {
            return true;
        }
    }
    return false;
}

double
RingLowerBound(const Plan& plan)
{
    if (plan.network.nodes.empty())
    {
        return 0;
    }
    const ring::Graph graph = ring::RelaxRings(plan);
    const uint32_t bound = FindLowerBound(graph);
    return bound != ring::NO_PLAN ? bound : CountRingsForTraffic(graph);
}

} // namespace ns3::optinet
