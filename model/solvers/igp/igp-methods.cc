// SPDX-License-Identifier: GPL-2.0-only

#include "igp-methods.h"

#include "model/solvers/installed-plan.h"
#include "model/solvers/solve-steps.h"
#include "segment-search.h"
#include "weight-search.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-igp-plan.h"
#include "ns3/optinet-method.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <cmath>
#include <numeric>

namespace ns3::optinet
{

namespace
{

/// That of the multicommodity flow.
double
BoundAnyRouting(Plan plan, SolveOptions options, const Effort& effort)
{
    // A plan that misses a bound on delay could beat a bound that kept it.
    plan.maxStretch.reset();
    std::for_each(plan.demands.begin(), plan.demands.end(), [](Demand& demand) {
        demand.maxDelayMs.reset();
    });
    plan.classes = {};
    plan.protection = Protection::NONE;
    options.budget.seconds = effort.GetSecondsLeft();
    return BoundCarriedDemands(std::move(plan), options);
}

Plan
SolveWeights(Plan plan, const SolveOptions& options)
{
    const Effort effort(options.budget);
    const double bound = BoundAnyRouting(plan, options, effort.Share(0.1));
    const auto isWhole = [](double weight) {
        return weight == std::floor(weight) && weight <= 65'535;
    };
    if (!AllOf(plan.formerWeights, isWhole))
    {
        throw std::invalid_argument(
            OptionName("from") +
            ": the installed weights are not whole numbers up to 65,535, as an IGP's are");
    }
    const std::vector<double> weights =
        igp::SearchWeights(plan, options.budget, effort.Share(0.95), bound);
    for (LinkId link = 0; link < weights.size(); ++link)
    {
        plan.network.links[link].weight = weights[link];
    }
    plan.routeBy.reset();
    plan.assumptions.emplace_back("the lower bound is for any routing, which ECMP may not allow");
    return CompleteIgpPlan(std::move(plan), options, bound);
}

Plan
SolveSegments(Plan plan, const SolveOptions& options)
{
    const Effort effort(options.budget);
    const double anyRouting = BoundAnyRouting(plan, options, effort.Share(0.05));
    auto [waypoints, bound] = igp::SearchSegments(plan,
                                                  options.budget,
                                                  effort.Share(0.93),
                                                  plan.matrices.empty() ? anyRouting : 0);

    if (!plan.matrices.empty())
    {
        plan.assumptions.emplace_back("the waypoints are chosen for each demand's highest rate, "
                                      "and measured on the matrices");
    }
    bound = plan.matrices.empty() ? bound : anyRouting;
    // The search knows neither the matrices nor what is installed. The later of equals is taken.
    std::vector<std::vector<Waypoints>> rivals{std::move(waypoints)};
    rivals.resize(plan.matrices.empty() ? 1 : 2);
    if (options.installed && !options.installed->waypoints.empty())
    {
        EraseIf(rivals.emplace_back(MatchWaypoints(plan, *options.installed)),
                [&](const Waypoints& list) { return list.nodes.size() > plan.maxWaypoints; });
    }
    // Bounds on delay come first, as in the search.
    const auto rank = [](const Plan& each, double tolerance) {
        const CheckResult check = Check(each);
        const auto isLate = [](const Violation& one) { return one.fault == Fault::DELAY_BOUND; };
        return std::pair(CountIf(check.violations, isLate), check.objective * (1 + tolerance));
    };
    std::optional<Plan> best;
    for (std::vector<Waypoints>& rival : rivals)
    {
        plan.waypoints = std::move(rival);
        Plan own = CompleteIgpPlan(plan, options, bound);
        if (!best || rank(own, 0) <= rank(*best, 1e-5))
        {
            best = std::move(own);
        }
    }
    if (const size_t changed = options.installed && !options.installed->waypoints.empty()
                                   ? CountIgpChanges(*best, *options.installed)
                                   : 0;
        changed > 0)
    {
        best->assumptions.push_back("the waypoints of " + Plural(changed, "demand") +
                                    " are not the installed ones");
    }
    return std::move(*best);
}

MethodTraits
MakeIgpTraits(uint32_t rank)
{
    return {{"from"}, {Objective::MIN_MAX}, /*splitsFreely=*/true, /*writesSummary=*/true, rank};
}

const bool IGP_WEIGHTS =
    (RegisterMethod(Problem::MPLS, "igp-weights", SolveWeights, MakeIgpTraits(42)), true);
const bool SEGMENTS =
    (RegisterMethod(Problem::MPLS, "segments", SolveSegments, MakeIgpTraits(44)), true);

} // namespace

Plan
CompleteIgpPlan(Plan plan, const SolveOptions& options, std::optional<double> bound)
{
    bound = bound ? bound : BoundAnyRouting(plan, options, Effort(options.budget));
    Plan solved;
    solved.lsps = ListIgpLsps(plan);
    std::vector<bool> isCarried(plan.demands.size());
    std::for_each(solved.lsps.begin(), solved.lsps.end(), [&](const Lsp& lsp) {
        isCarried[lsp.demand] = true;
    });
    for (const DemandId id : DemandsByRate(plan))
    {
        solved.unrouted.insert(solved.unrouted.end(), isCarried[id] ? 0 : 1, {id, NO_PATH});
    }
    return CompletePlan(std::move(plan), std::move(solved), options, bound);
}

size_t
CountIgpChanges(const Plan& plan, const Plan& former)
{
    std::vector<std::vector<NodeId>> before(plan.demands.size());
    for (const Waypoints& list : MatchWaypoints(plan, former))
    {
        before[list.demand] = list.nodes;
    }
    const std::vector<std::vector<NodeId>> now = ListWaypoints(plan);
    return std::inner_product(now.begin(),
                              now.end(),
                              before.begin(),
                              ListChangedWeights(plan).size(),
                              std::plus(),
                              std::not_equal_to());
}

} // namespace ns3::optinet
