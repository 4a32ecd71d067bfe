// SPDX-License-Identifier: GPL-2.0-only

// Groom and stack plans that start from what is installed.

#include "model/solvers/stack/optinet-stack-methods.h"
#include "model/solvers/stack/steps.h"
#include "regrooming.h"

#include "ns3/optinet-moves.h"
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

// Shares of the time that is left.
constexpr double STAGE_SHARE = 0.45;           ///< Of a stage that another may follow.
constexpr double LAST_STAGE_SHARE = 0.9;       ///< The rest is for ordering the moves.
constexpr double PROTECTED_SEARCH_SHARE = 0.6; ///< The rest is for the bypass tunnels.

using RegroomingLanes = std::vector<std::unique_ptr<Regrooming>>;

RegroomingLanes
StartLanes(const Task& task, const Solution& groomed, const Effort& clock)
{
    return RunLanes<std::unique_ptr<Regrooming>>(task.options.budget, [&](uint64_t lane) {
        auto search = std::make_unique<Regrooming>(task, groomed, lane);
        search->Construct(clock);
        return search;
    });
}

/// Returns the best lane.
Regrooming&
ImproveLanes(const Task& task, RegroomingLanes& lanes, const Effort& clock, double workShare)
{
    RunEach(task.options.budget, lanes.size(), [&](uint64_t lane) {
        lanes[lane]->Improve(clock, workShare);
    });
    return **std::min_element(lanes.begin(), lanes.end(), [](const auto& a, const auto& b) {
        return a->IsBetterThan(*b);
    });
}

Design
RunStage(const Task& task, RegroomingLanes& lanes, const Effort& clock)
{
    const bool isProtected = task.blank.protection == Protection::FRR;
    Regrooming& best =
        ImproveLanes(task, lanes, clock.Share(isProtected ? PROTECTED_SEARCH_SHARE : 1), 1);
    Layers layers = best.GetPlacement().Export();
    Design design;
    if (isProtected)
    {
        Protect(task, clock, best.GetPlacement().adoption.bypasses, layers, design);
    }
    Collect(layers, best.ListUnrouted(), design);
    if (const std::optional<uint32_t>& most = task.blank.maxMoves;
        most && !design.unrouted.empty() && best.GetNeededMoves() > *most)
    {
        design.notes.push_back(fmt::format("to carry all demands takes about {}, and {} is {}",
                                           Plural(best.GetNeededMoves(), "move"),
                                           OptionName("max-moves"),
                                           *most));
    }
    return design;
}

Plan
FillIn(Plan plan, const Solution& solution)
{
    plan.lightpaths = solution.lightpaths;
    plan.routes = solution.routes;
    plan.lsps = solution.lsps;
    return plan;
}

/// If it can, it moves the lightpaths of a new design to wavelengths that no installed one has, so
/// that all can be lit before any demand moves.
void
FitAroundInstalled(const Task& task, Design& design)
{
    const Plan& plan = task.blank;
    Layers layers(task, {});
    Adopt(layers);
    std::vector<Lightpath> lightpaths;
    for (size_t id = 0; id < design.lightpaths.size(); id += plan.duplex ? 2 : 1)
    {
        const std::optional<Lightpath> fitted = layers.optics.Fit(design.lightpaths[id]);
        if (!fitted || fitted->links != design.lightpaths[id].links)
        {
            return;
        }
        layers.optics.Take(*fitted);
        lightpaths.push_back(*fitted);
        if (plan.duplex)
        {
            lightpaths.push_back(layers.optics.Reverse(*fitted));
        }
    }
    design.lightpaths = std::move(lightpaths);
}

/// Offers the plan that ignores what is installed, if it is within the limit on moves.
void
OfferNewDesign(const Task& task, const Solver& groom, const Effort& clock, Design& best)
{
    Plan blank = task.blank;
    blank.installed.reset();
    blank.maxMoves.reset();
    SolveOptions options = task.options;
    options.installed.reset();
    options.maxMoves.reset();
    options.budget = ShareOf(options.budget, clock, LAST_STAGE_SHARE);
    const Task anew{blank, options, task.lowerBound};
    Design design = HasLsps(blank.problem) ? DesignStack(anew, groom) : Design{groom(anew)};
    design.figures.lowerBound.reset();
    FitAroundInstalled(task, design);
    // Only a limit on moves allows any that serve the objective.
    Design judged = design;
    if (!task.blank.maxMoves)
    {
        judged.score.objective = UNUSABLE;
        judged.figures.mostParallel = best.figures.mostParallel;
    }
    if (IsBetterDesign(judged, best) &&
        ListMoves(FillIn(task.blank, design)).size() <= task.blank.maxMoves.value_or(UINT32_MAX))
    {
        design.notes.emplace_back(best.score.IsFeasible() && best.undersized == 0
                                      ? "the moves suffice for a new design, which does best"
                                      : "this is a new design, since none around the installed "
                                        "lightpaths was found to carry and protect as much");
        best = std::move(design);
    }
}

size_t
CountInstalledDemands(const Plan& plan)
{
    std::vector<DemandId> demands = Transform(plan.installed->routes, &Route::demand);
    Append(demands, Transform(plan.installed->lsps, &Lsp::demand));
    SortUnique(demands);
    return demands.size();
}

void
NoteLightpaths(const Plan& plan, Design& design)
{
    const size_t installed = plan.installed->lightpaths.size();
    const size_t kept =
        CountIf(MatchLightpaths(FillIn(plan, design)),
                [](const std::optional<LightpathId>& id) { return id.has_value(); });
    design.notes.push_back(fmt::format("{} of the {} installed stay, and {} added; the lower bound "
                                       "is for any plan, whatever is installed",
                                       FormatCount(kept),
                                       Plural(installed, "lightpath"),
                                       FormatCount(design.lightpaths.size() - kept)));
}

} // namespace

Solution
Regroom(const Task& task, const Solution& groomed)
{
    const Effort clock(task.options.budget);
    RegroomingLanes lanes = StartLanes(task, groomed, clock);
    Regrooming& best = ImproveLanes(task, lanes, clock, 1);
    Layers layers = best.GetPlacement().Export();
    Solution solution;
    Collect(layers, best.ListUnrouted(), solution);
    for (const Lsp& lsp : std::exchange(solution.lsps, {}))
    {
        solution.routes.push_back({lsp.demand, lsp.mbps, lsp.links});
    }
    solution.notes = groomed.notes;
    solution.figures.lowerBound = groomed.figures.lowerBound;
    return solution;
}

} // namespace stack

Solution
SolveFromInstalled(const Task& task, const Solver& groom)
{
    using namespace stack;
    const Plan& plan = task.blank;
    const Effort clock(task.options.budget);
    const bool spendsMoves = plan.maxMoves > 0U;
    const bool mayMoveAll = spendsMoves && *plan.maxMoves >= CountInstalledDemands(plan);
    const bool mayFail = plan.wavelengths && plan.maxMoves != 0U;
    RegroomingLanes lanes = StartLanes(task, {}, clock);
    Design best =
        RunStage(task, lanes, clock.Share(spendsMoves || mayFail ? STAGE_SHARE : LAST_STAGE_SHARE));
    if (spendsMoves)
    {
        for (const std::unique_ptr<Regrooming>& lane : lanes)
        {
            lane->SpendMoves();
        }
        Design other =
            RunStage(task, lanes, clock.Share(mayMoveAll ? STAGE_SHARE : LAST_STAGE_SHARE));
        if (IsBetterDesign(other, best))
        {
            best = std::move(other);
        }
    }
    const bool hasFailed = !best.score.IsFeasible() || best.undersized > 0;
    if (!clock.IsOverdue() && (mayMoveAll || (hasFailed && plan.maxMoves != 0U)))
    {
        OfferNewDesign(task, groom, clock, best);
    }
    NoteLightpaths(plan, best);
    return std::move(best);
}

} // namespace ns3::optinet
