// SPDX-License-Identifier: GPL-2.0-only

// MPLS over WDM by sequential decomposition with feedback: groom, repair delay bounds, shorten and
// balance the LSPs, and add bypass tunnels.

#include "optinet-stack-matrices.h"
#include "optinet-stack-methods.h"
#include "steps.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-ranges.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace stack
{

namespace
{

// Shares of the time that is left when a step starts.
constexpr double STEP_SHARE = 0.9;
constexpr double PROTECTED_GROOMING_SHARE = 0.5;
constexpr double PROTECTED_BALANCING_SHARE = 0.15;
constexpr double REGROOMING_SHARE = 0.3;
constexpr double ATTEMPT_SHARE = 0.6; ///< Of an attempt that another may follow.

/// What the grooming gives up for the steps after it.
enum class Concession : uint8_t
{
    NONE,
    WAVELENGTH, ///< One of each fiber.
    BYPASSES    ///< Optical bypass: any tunnel can use lightpaths of one fiber.
};

/// Whether a lightpath carries more than any mode can take around it.
bool
OutgrowsBypasses(const Task& task, const Solution& groomed)
{
    if (task.blank.protection != Protection::FRR || task.blank.modes.size() < 2)
    {
        return false;
    }
    const Layers layers(task, groomed);
    return AnyOf(layers.lightpaths, [](const Layers::LightpathState& lit) {
        return !Fits(*std::max_element(lit.load.begin(), lit.load.end()), lit.mostWorkingMbps);
    });
}

Solution
Groom(const Task& task, const Solver& groom, const Effort& clock, Concession concession)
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
    if ((!task.blank.matrices.empty() && options.method == "best") ||
        OutgrowsBypasses(task, groomed))
    {
        options.budget = ShareOf(options.budget, clock, REGROOMING_SHARE);
        groomed = Regroom({narrow, options, task.lowerBound}, groomed);
    }
    return groomed;
}

Design
Build(const Task& task, const Solver& groom, const Effort& clock, Concession concession)
{
    const bool isProtected = task.blank.protection == Protection::FRR;
    Solution groomed = Groom(task, groom, clock, concession);
    Design design;
    if (concession == Concession::NONE)
    {
        design.notes = std::move(groomed.notes);
        design.figures.lowerBound = groomed.figures.lowerBound;
    }
    else
    {
        design.notes = {
            concession == Concession::WAVELENGTH
                ? "the grooming leaves one wavelength of each fiber to the bypass tunnels"
                : "the grooming is opaque, so that the wavelengths suffice for the bypass tunnels"};
    }
    const auto groomingNotes = static_cast<ptrdiff_t>(design.notes.size());
    Layers layers(task, groomed);
    Append(design.notes, FeedBack(layers, groomed.unrouted));
    BalanceLsps(layers, clock.Share(isProtected ? PROTECTED_BALANCING_SHARE : STEP_SHARE));
    if (isProtected)
    {
        Protect(task, clock, {}, layers, design);
    }
    Collect(layers, groomed.unrouted, design);
    if (task.options.method == "exact" && design.score.IsFeasible() &&
        !Fits(design.figures.lowerBound.value_or(0), design.score.objective))
    {
        design.figures.lowerBound.reset();
        design.notes.erase(design.notes.begin(), design.notes.begin() + groomingNotes);
        design.notes.push_back(DescribeFalseProof("the solver"));
    }
    return design;
}

Design
BuildWithConcessions(const Task& task, const Solver& groom, const Effort& clock)
{
    const Plan& plan = task.blank;
    const bool mayRetry = plan.protection == Protection::FRR && plan.wavelengths;
    Design best = Build(task, groom, clock.Share(mayRetry ? ATTEMPT_SHARE : 1), Concession::NONE);
    for (const Concession concession : {Concession::WAVELENGTH, Concession::BYPASSES})
    {
        const bool isLast = concession == Concession::BYPASSES;
        if (!mayRetry || best.score.blocked == 0 || clock.IsOverdue() ||
            (isLast ? plan.opaque : plan.wavelengths == 1U))
        {
            continue;
        }
        if (Design other = Build(task, groom, clock.Share(isLast ? 1 : ATTEMPT_SHARE), concession);
            IsBetterDesign(other, best))
        {
            other.figures.lowerBound = best.figures.lowerBound;
            best = std::move(other);
        }
    }
    return best;
}

/// Offers the plan that has only one of the modes, unless its bound rules that out.
void
OfferSingleMode(const Task& task,
                const Solver& groom,
                const Effort& clock,
                uint32_t mode,
                Design& best)
{
    Plan single = task.blank;
    single.modes = {task.blank.modes[mode]};
    single.capacityMbps = single.modes.front().mbps;
    const double mbps = SumBy(single.demands, &Demand::mbps);
    if (clock.IsOverdue() || mbps > MAX_LIGHTPATHS * Usable(single, *single.capacityMbps))
    {
        return;
    }
    const double bound =
        GroomingLowerBound(single, std::nullopt, ShareOf(task.options.budget, clock, 1));
    if (best.score.IsFeasible() && best.undersized == 0 && Fits(best.score.objective, bound))
    {
        return;
    }
    Design alone =
        BuildWithConcessions({single, task.options, bound}, groom, clock.Share(STEP_SHARE));
    if (!Fits(alone.score.unroutedMbps, best.score.unroutedMbps))
    {
        return;
    }
    // With all modes, some of its lightpaths may get cheaper, and more fibers can take a bypass.
    for (const Lsp& lsp : alone.lsps)
    {
        alone.routes.push_back({lsp.demand, lsp.mbps, lsp.links});
    }
    Layers layers(task, alone);
    Design other;
    Protect(task, clock, alone.bypasses, layers, other);
    Collect(layers, alone.unrouted, other);
    if (IsBetterDesign(other, best))
    {
        other.figures.lowerBound = best.figures.lowerBound;
        other.notes.push_back(
            fmt::format("with its bypass tunnels, the grooming for the mode {} alone does best",
                        single.modes.front().name));
        best = std::move(other);
    }
}

} // namespace

Design
DesignStack(const Task& task, const Solver& groom)
{
    const Effort clock(task.options.budget);
    const Plan& plan = task.blank;
    // The grooming mixes modes for the working traffic, which may not suit the bypass tunnels.
    const bool triesEachMode = plan.protection == Protection::FRR && plan.modes.size() > 1 &&
                               plan.minimizes != Objective::DELAY && task.options.method == "best";
    Design best = BuildWithConcessions(task, groom, clock.Share(triesEachMode ? ATTEMPT_SHARE : 1));
    for (uint32_t mode = 0; triesEachMode && mode < plan.modes.size(); ++mode)
    {
        const double share = 1 / static_cast<double>(plan.modes.size() - mode);
        OfferSingleMode(task, groom, clock.Share(share), mode, best);
    }
    return best;
}

} // namespace stack

Solution
SolveStack(const Task& task, const Solver& groom)
{
    return stack::DesignStack(task, groom);
}

} // namespace ns3::optinet
