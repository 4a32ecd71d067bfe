// SPDX-License-Identifier: GPL-2.0-only

#include "forecast.h"

#include "recovery.h"
#include "replay.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-scenario-options.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// Fills in the defaults that depend on the problem alone. Returns those that a user should know.
std::vector<std::string>
FillDefaults(const Plan& plan, Scenario& scenario)
{
    const Layer layer = LayerOf(plan.problem);
    const bool hasLsps = HasLsps(plan.problem);
    std::vector<std::string> assumptions;
    if (!scenario.load && !hasLsps)
    {
        assumptions.push_back(fmt::format("load is 0.8: these demands are circuit sizes, and a "
                                          "full circuit has no steady state ({} sets it)",
                                          OptionName("load")));
    }
    scenario.load = scenario.load.value_or(DefaultLoad(plan.problem));
    scenario.framing =
        scenario.framing.value_or(layer == Layer::MPLS ? Framing::PPP : Framing::GFP);
    scenario.thinning = scenario.thinning.value_or(1);
    scenario.queueing = hasLsps ? scenario.queueing : Queueing::FIFO;
    if (scenario.queueing == Queueing::FIFO &&
        std::any_of(plan.demands.begin(), plan.demands.end(), [&](const Demand& demand) {
            return demand.trafficClass != plan.demands[0].trafficClass;
        }))
    {
        assumptions.emplace_back("all classes share each queue, first in, first out");
    }
    return assumptions;
}

} // namespace

std::string
ChangeRingRate(Plan& plan, const std::string& capacity)
{
    const std::string planned = FormatRingRate(plan);
    plan.capacityMbps = ParseRate(capacity);
    plan.lineRate = FindSonetRate(capacity);
    Summary summary;
    summary.instance = plan.summary.instance;
    summary.method = plan.summary.method;
    summary.seed = plan.summary.seed;
    plan.summary = summary;
    plan.unrouted.clear();
    if (plan.protection == Protection::BLSR)
    {
        RequireBlsrRate(plan.lineRate);
    }
    RequireWellFormed(plan);
    return fmt::format("the plan was made for rings of {}, and is installed on {}",
                       planned,
                       FormatRingRate(plan));
}

Forecast
MakeForecast(Plan plan, Scenario scenario, const DataPlaneOptions& options)
{
    RequireWellFormed(plan);
    scenario = WithOwnMatrices(plan, std::move(scenario));
    RequireValid(scenario);
    RequireApplies(scenario, plan.problem);
    std::vector<std::string> assumptions = FillDefaults(plan, scenario);
    if (scenario.capacity)
    {
        assumptions.push_back(ChangeRingRate(plan, *scenario.capacity));
    }
    Provisioning net = Provision(plan, scenario, options);
    std::vector<Phase> phases = ForecastPhases(plan, scenario, net);
    if (!scenario.durationSeconds)
    {
        scenario.durationSeconds = ChooseDuration(plan, scenario, net);
    }
    TrafficRates rates = ComputeRates(plan, scenario, net, phases);
    scenario.mixIntervalSeconds = rates.intervalSeconds;
    scenario.worstLink = rates.worstLink;
    const Workload work{plan, scenario, net, rates, phases};
    OfferedLoads offered = ComputeOfferedLoads(work);
    RunLength length = ChooseRunLength(work, offered);
    scenario.warmupSeconds = length.warmupSeconds;

    if (options.framingBytes || options.leastPayloadBytes)
    {
        assumptions.push_back(fmt::format("framing adds {} and pads to {}, as the program has set",
                                          Plural(net.framingBytes, "byte"),
                                          net.leastPayloadBytes));
    }
    if (scenario.ownAgentSeconds)
    {
        assumptions.push_back(
            fmt::format("the program's own agent acts {} after a cut, in place of the plan's",
                        FormatTime(*scenario.ownAgentSeconds)));
    }
    for (const std::vector<std::string>* own :
         {&net.assumptions, &rates.assumptions, &length.assumptions})
    {
        assumptions.insert(assumptions.end(), own->begin(), own->end());
    }
    if (HasPattern(scenario, plan, TrafficPattern::TCP))
    {
        assumptions.emplace_back("TCP's acknowledgments are in no offered load; they count with a "
                                 "demand of their class that leads back, or else as unplanned");
    }
    return {std::move(plan),
            std::move(scenario),
            std::move(net),
            std::move(phases),
            std::move(rates),
            std::move(offered),
            std::move(length),
            std::move(assumptions)};
}

} // namespace ns3::optinet
