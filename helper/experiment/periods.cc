// SPDX-License-Identifier: GPL-2.0-only

#include "periods.h"

#include "model/solvers/igp/igp-methods.h"
#include "model/solvers/registry.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-growth.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ring-layout.h"
#include "ns3/optinet-ring-methods.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

void
GrowDemands(Instance& instance, double growth)
{
    // Rates such as 16.900000000000002 would be hard to read in a plan.
    const auto grow = [&](double& mbps) {
        mbps = ParseNumber(fmt::format("{:.12g}", mbps * (1 + growth)));
    };
    for (Demand& demand : instance.demands)
    {
        grow(demand.mbps);
    }
    for (Trunk& trunk : instance.trunks)
    {
        grow(trunk.ingressMbps);
    }
    for (DemandMatrix& matrix : instance.matrices)
    {
        std::for_each(matrix.mbps.begin(), matrix.mbps.end(), grow);
    }
}

/// Rings of a new rate keep their sites and their fiber, and need all else anew.
Additions
ListUpgrade(Plan plan)
{
    Plan electronics = plan;
    electronics.installed.reset();
    for (const Equipment kept : {Equipment::SITE, Equipment::FIBER_KM})
    {
        electronics.prices.erase(kept);
    }
    for (const auto& [replaced, price] : electronics.prices)
    {
        plan.prices[replaced] = 0;
    }
    Additions additions = ListAdditions(electronics);
    additions.items = fmt::format("an upgrade to {}: {}", FormatRingRate(plan), additions.items);
    if (const std::optional<double> laid = ListAdditions(plan).cost)
    {
        additions.cost = additions.cost.value_or(0) + *laid;
    }
    return additions;
}

} // namespace

PeriodPlanner::PeriodPlanner(Problem problem,
                             Instance instance,
                             SolveOptions options,
                             double growth)
    : m_problem(problem),
      m_instance(std::move(instance)),
      m_options(std::move(options)),
      m_growth(growth)
{
    RefuseIf(m_instance.demandsAreLightpaths,
             OptionName("growth"),
             "a .trf file, which lists lightpaths and no rates");
    const RegisteredMethod* method = FindMethod(problem, m_options.method);
    RefuseIf(method != nullptr && !method->FindOption("from"),
             OptionName("growth"),
             "the method " + m_options.method);
    const std::optional<Objective> inherited =
        m_options.installed ? m_options.installed->minimizes : std::nullopt;
    if (IsPlainMpls(problem) && !m_options.onOverload && !RoutesByIgp(problem, m_options) &&
        (m_options.objective ? m_options.objective : inherited) != Objective::COST)
    {
        m_options.onOverload = OverloadPolicy::ADD_CAPACITY;
    }
}

Plan
PeriodPlanner::SolveOrUpgrade()
{
    SolveOptions options = m_options;
    options.maxMoves = options.installed ? options.maxMoves : std::nullopt;
    Plan plan = Solve(m_problem, m_instance, options);
    const Budget& budget = options.budget;
    // The least higher rate may still need more moves than are allowed.
    for (Plan raised = plan; HasRings(m_problem) && m_period > 0 && plan.summary.feasible != true &&
                             RaiseRingRate(raised, *raised.capacityMbps, budget, Effort(budget));)
    {
        options.capacityMbps = m_options.capacityMbps = raised.capacityMbps;
        options.lineRate = m_options.lineRate = raised.lineRate;
        plan = Solve(m_problem, m_instance, options);
    }
    return plan;
}

std::pair<Plan, Period>
PeriodPlanner::PlanNext()
{
    Plan plan = SolveOrUpgrade();
    const CheckResult check = Check(plan);
    const bool isUpgrade = HasRings(m_problem) && m_options.installed &&
                           plan.capacityMbps != m_options.installed->capacityMbps;
    const Additions additions = isUpgrade ? ListUpgrade(plan) : ListAdditions(plan);
    Period period;
    period.period = m_period++;
    period.demandMbps = TotalMbps(plan.trunks, plan.demands);
    period.feasible = check.feasible;
    period.objective = check.objective;
    period.purchases = additions.items;
    period.cost = additions.cost;
    period.moves = plan.routesByIgp && m_options.installed
                       ? CountIgpChanges(plan, *m_options.installed)
                       : plan.moves.size();
    if (const std::optional<Bottleneck> first = FindBottleneck(plan))
    {
        period.firstToFill = first->name;
        period.growthToFill = std::max(0.0, 1 / first->fill - 1);
    }
    m_options.installed = std::make_shared<const Plan>(plan);
    GrowDemands(m_instance, m_growth);
    return {std::move(plan), std::move(period)};
}

} // namespace ns3::optinet
