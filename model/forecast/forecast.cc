// SPDX-License-Identifier: GPL-2.0-only

#include "forecast.h"

#include "plan-change.h"
#include "recovery.h"
#include "replay.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-protection.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-scenario-options.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <utility>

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
    if (plan.routesByIgp && std::exchange(scenario.signaling, false))
    {
        scenario.processingSeconds = Scenario().processingSeconds;
        assumptions.push_back(
            fmt::format("warning: {} has no effect on an IGP, which converges after the {}",
                        OptionName("signaling"),
                        OptionName("convergence-time")));
    }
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

/// Detection, and then a notice along the longest route and a round trip along one half as long
/// again; on a ring, the way round.
double
EstimateRestorationSeconds(const Scenario& scenario, const Provisioning& net)
{
    double longest = 0;
    std::map<uint32_t, double> byRing;
    for (LinkId span = 0; net.rings && span < net.spans.size(); ++span)
    {
        longest = std::max(longest,
                           byRing[net.rings->GetRing(span)] +=
                           (net.spans[span].delaySeconds + scenario.processingSeconds) / 2);
    }
    ForEachPath(net, {}, [&](size_t /*flow*/, const RouteSteps& steps) {
        const size_t spans = SumBy(steps, [&](const RouteStep& step) {
            return net.hops[step.hop].sections.empty()
                       ? 0
                       : net.hops[step.hop].sections.front().front().size();
        });
        const double seconds = FromNanoseconds(GetIdleDelay(net, steps, 0).propagation) +
                               static_cast<double>(spans) * scenario.processingSeconds;
        longest = net.rings ? longest : std::max(longest, 4 * seconds);
    });
    return DetectionSeconds(scenario) + longest;
}

std::vector<std::string>
ListLiveAssumptions(const Plan& plan, const Scenario& scenario)
{
    std::vector<std::string> assumptions;
    const auto warnOfNoEffect = [&](bool isIdle, const char* option, const std::string& reason) {
        assumptions.insert(assumptions.end(),
                           isIdle ? 1 : 0,
                           fmt::format("warning: {} has no effect {}", OptionName(option), reason));
    };
    const Scenario usual;
    const bool isSignaled = IsSignaled(scenario, plan.protection);
    warnOfNoEffect(isSignaled && scenario.convergenceSeconds != usual.convergenceSeconds,
                   "convergence-time",
                   "beside " + OptionName("signaling"));
    warnOfNoEffect(scenario.helloSeconds && scenario.switchSeconds != usual.switchSeconds,
                   "switch-time",
                   "beside " + OptionName("hello"));
    warnOfNoEffect(scenario.waitToRestoreSeconds != usual.waitToRestoreSeconds &&
                       !(isSignaled && plan.protection == Protection::BLSR),
                   "wait-to-restore",
                   "but on a BLSR with " + OptionName("signaling"));
    warnOfNoEffect(scenario.ecn && !HasTcp(scenario, plan),
                   "ecn",
                   "on built-in traffic that is not TCP");
    // The new LSPs of a change of plan are signaled too.
    if (scenario.signaling && !isSignaled && (scenario.changes.empty() || !HasLsps(plan.problem)))
    {
        assumptions.push_back(fmt::format("warning: {} has no effect, since {} sends no messages",
                                          OptionName("signaling"),
                                          scenario.ownAgentSeconds
                                              ? "the program's own agent"
                                              : "the protection " + NameOf(plan.protection)));
    }
    if (scenario.helloSeconds && !scenario.signaling && NeedsSignaling(plan.protection) &&
        !plan.routesByIgp)
    {
        assumptions.push_back(
            fmt::format("without {}, {} acts after the {} however soon a cut is detected",
                        OptionName("signaling"),
                        NameOf(plan.protection),
                        OptionName("convergence-time")));
    }
    if (!scenario.changes.empty())
    {
        assumptions.emplace_back(
            "a change of plan moves the traffic, and leaves its rates as they are");
    }
    if (HasPattern(scenario, plan, TrafficPattern::BULK))
    {
        assumptions.emplace_back("bulk TCP sends all it can; offered loads are those of the "
                                 "demands, and each flow has to get its demand's rate through");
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
    if (plan.routesByIgp && scenario.ownAgentSeconds)
    {
        throw std::invalid_argument(
            "a plan of weights and waypoints has no LSPs for an agent to move");
    }
    std::vector<std::string> assumptions = FillDefaults(plan, scenario);
    if (scenario.capacity)
    {
        assumptions.push_back(ChangeRingRate(plan, *scenario.capacity));
    }
    Provisioning net = Provision(plan, scenario, options);
    scenario.restorationSeconds = IsSignaled(scenario, plan.protection)
                                      ? std::optional(EstimateRestorationSeconds(scenario, net))
                                      : std::nullopt;
    std::stable_sort(
        scenario.changes.begin(),
        scenario.changes.end(),
        [](const PlanChange& a, const PlanChange& b) { return a.atSeconds < b.atSeconds; });
    const std::vector<Provisioning> later = ProvisionChanges(plan, scenario, net);
    std::vector<Phase> phases = ForecastPhases(plan, scenario, net, later);
    if (AnyOf(scenario.queueDiscQueues, [&](uint32_t queue) { return queue >= net.hops.size(); }))
    {
        throw std::invalid_argument("a queue disc is for a queue that the plan does not have");
    }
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
    Append(assumptions, ListLiveAssumptions(plan, scenario));
    if (HasTcp(scenario, plan))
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
