// SPDX-License-Identifier: GPL-2.0-only

// MPLS over WDM by sequential decomposition with feedback: groom, repair delay bounds, balance the
// LSPs, and add bypass tunnels.

#include "bypass-planner.h"
#include "optinet-stack-matrices.h"
#include "optinet-stack-methods.h"
#include "steps.h"

#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace stack
{

namespace
{

// Shares of the time that is left when a step starts.
constexpr double STEP_SHARE = 0.8;
constexpr double PROTECTED_GROOMING_SHARE = 0.5;
constexpr double PROTECTED_BALANCING_SHARE = 0.15;
constexpr double BYPASS_SHARE = 0.95;
constexpr double ATTEMPT_SHARE = 0.6; ///< Of an attempt that another may follow.

constexpr double BYPASS_WORK_PER_PAIR = 2e4; ///< Of working lightpaths.
constexpr double MOST_BYPASS_WORK = 2e8;

/// The budget of a step, with this share of the time that is left.
Budget
ShareOf(Budget budget, const Effort& clock, double share)
{
    budget.seconds = clock.Share(share).GetSecondsLeft();
    budget.target.reset();
    budget.onSolution = {};
    return budget;
}

void
Protect(const Task& task, const Effort& clock, Layers& layers, Solution& solution)
{
    const Budget& budget = task.options.budget;
    const SharedRisks risks(layers);
    if (const uint64_t opened = OpenTraps(layers, risks); opened > 0)
    {
        solution.notes.push_back(
            fmt::format("feedback re-routed or split {} that no bypass could avoid",
                        Plural(opened, "lightpath")));
    }
    const auto working = static_cast<double>(layers.CountLit());
    BypassPlanner planner(layers,
                          risks,
                          task.options.onOverload != OverloadPolicy::REPORT,
                          budget.seed);
    if (const uint64_t dedicated = planner.Construct(clock); dedicated > 0)
    {
        solution.notes.push_back(
            fmt::format("{} was too short to search for shared lightpaths for {}",
                        OptionName("time"),
                        Plural(dedicated, "bypass tunnel")));
    }
    planner.Improve(
        clock.Stage(BYPASS_SHARE,
                    std::min(BYPASS_WORK_PER_PAIR * working * working, MOST_BYPASS_WORK)),
        std::max(working, budget.target.value_or(0) / 2));
    solution.bypasses = planner.ListBypasses();
    solution.score.blocked = planner.CountUnprotected();
    if (const uint64_t undersized = planner.CountUndersized(); undersized > 0)
    {
        solution.notes.push_back(fmt::format("the wavelengths left no room for the traffic of {}",
                                             Plural(undersized, "bypass tunnel")));
    }
}

/// `lacking` are the demands that the grooming did not carry in full.
void
Collect(Layers& layers, const std::vector<Unrouted>& lacking, Solution& solution)
{
    const Plan& plan = layers.plan;
    std::vector<double> carriedMbps(plan.demands.size());
    for (Lsp& lsp : layers.lsps)
    {
        if (!lsp.links.empty())
        {
            carriedMbps[lsp.demand] += lsp.mbps;
            solution.score.lateRoutes += layers.IsLate(lsp) ? 1 : 0;
            solution.lsps.push_back(std::move(lsp));
        }
    }
    for (const auto& [demand, reason] : lacking)
    {
        if (const double mbps = plan.demands[demand].mbps;
            carriedMbps[demand] < mbps * (1 - CARRIED_TOLERANCE))
        {
            solution.LeaveUnrouted(demand, mbps - carriedMbps[demand], reason);
        }
    }
    solution.lightpaths = Transform(layers.lightpaths, &Layers::LightpathState::optical);
    DropIdleLightpaths(plan, solution);
}

/// What the grooming gives up for the steps after it.
enum class Concession : uint8_t
{
    NONE,
    WAVELENGTH, ///< One of each fiber.
    BYPASSES    ///< Optical bypass: any tunnel can use lightpaths of one fiber.
};

Solution
Build(const Task& task, const Solver& groom, const Effort& clock, Concession concession)
{
    const bool isProtected = task.blank.protection == Protection::FRR;
    Plan narrow = task.blank;
    narrow.wavelengths =
        concession == Concession::WAVELENGTH ? *narrow.wavelengths - 1 : narrow.wavelengths;
    narrow.opaque = narrow.opaque || concession == Concession::BYPASSES;
    SolveOptions options = task.options;
    options.budget =
        ShareOf(options.budget, clock, isProtected ? PROTECTED_GROOMING_SHARE : STEP_SHARE);
    options.budget.target = isProtected ? std::nullopt : task.options.budget.target;
    Solution groomed = GroomForMatrices({narrow, options, task.lowerBound}, groom);

    Solution solution;
    if (concession == Concession::NONE)
    {
        solution.notes = std::move(groomed.notes);
        solution.figures.lowerBound = groomed.figures.lowerBound;
    }
    else
    {
        solution.notes = {
            concession == Concession::WAVELENGTH
                ? "the grooming leaves one wavelength of each fiber to the bypass tunnels"
                : "the grooming is opaque, so that the wavelengths suffice for the bypass tunnels"};
    }
    const auto groomingNotes = static_cast<ptrdiff_t>(solution.notes.size());
    Layers layers(task.blank, groomed);
    Append(solution.notes, FeedBack(layers, groomed.unrouted));
    BalanceLsps(
        layers,
        ShareOf(task.options.budget, clock, isProtected ? PROTECTED_BALANCING_SHARE : STEP_SHARE));
    if (isProtected)
    {
        Protect(task, clock, layers, solution);
    }
    Collect(layers, groomed.unrouted, solution);
    if (task.options.method == "exact" && solution.score.IsFeasible() &&
        solution.figures.lowerBound > solution.score.objective)
    {
        solution.figures.lowerBound.reset();
        solution.notes.erase(solution.notes.begin(), solution.notes.begin() + groomingNotes);
        solution.notes.push_back(DescribeFalseProof("the solver"));
    }
    return solution;
}

} // namespace

} // namespace stack

Solution
SolveStack(const Task& task, const Solver& groom)
{
    const Effort clock(task.options.budget);
    using stack::Concession;
    const Plan& plan = task.blank;
    const bool mayRetry = plan.protection == Protection::FRR && plan.wavelengths;
    Solution best = stack::Build(task,
                                 groom,
                                 clock.Share(mayRetry ? stack::ATTEMPT_SHARE : 1),
                                 Concession::NONE);
    for (const Concession concession : {Concession::WAVELENGTH, Concession::BYPASSES})
    {
        const bool isLast = concession == Concession::BYPASSES;
        if (!mayRetry || best.score.blocked == 0 || clock.IsOverdue() ||
            (isLast ? plan.opaque : plan.wavelengths == 1U))
        {
            continue;
        }
        if (Solution other = stack::Build(task,
                                          groom,
                                          clock.Share(isLast ? 1 : stack::ATTEMPT_SHARE),
                                          concession);
            IsBetter(other.score, best.score))
        {
            other.figures.lowerBound = best.figures.lowerBound;
            best = std::move(other);
        }
    }
    return best;
}

} // namespace ns3::optinet
