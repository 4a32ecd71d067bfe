// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-summary.h"

#include "describe-matrices.h"
#include "describe.h"
#include "format-figures.h"

#include "ns3/optinet-comparison.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-ring-layout.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace
{

std::string
DescribeObjective(const Plan& plan, double objective)
{
    if (!MinimizesMetric(plan))
    {
        return fmt::format("{} at {}",
                           HasLightpaths(plan.problem) ? Plural(plan.lightpaths.size(), "lightpath")
                                                       : Plural(plan.lsps.size(), "LSP"),
                           DescribeValue(plan, objective));
    }
    const auto count = static_cast<uint64_t>(objective);
    const std::string rate =
        plan.modes.empty() ? " of " + FormatRate(plan.capacityMbps.value_or(0)) : "";
    switch (DescriptorOf(plan.problem).metric)
    {
    case Metric::RINGS:
        return fmt::format("{} of {}", Plural(count, "local ring"), FormatRingRate(plan));
    case Metric::WAVELENGTHS:
        return fmt::format("{}{} for {}",
                           Plural(count, "wavelength"),
                           rate,
                           Plural(plan.lightpaths.size(), "lightpath"));
    case Metric::TRANSCEIVERS:
        return fmt::format("{} for {}{}",
                           Plural(count, "transceiver"),
                           Plural(plan.lightpaths.size(), "lightpath"),
                           rate);
    case Metric::UTILIZATION:
        break;
    }
    return fmt::format("{} with a {} link utilization of {}",
                       Plural(plan.lsps.size(), "LSP"),
                       plan.minimizes == Objective::MEAN ? "mean" : "highest",
                       FormatPercent(objective));
}

std::string
DescribeMaking(const Plan& plan)
{
    const Summary& summary = plan.summary;
    std::vector<std::string> parts{NameOf(plan.problem)};
    if (!summary.method.empty())
    {
        parts.push_back("method " + summary.method);
    }
    if (summary.seed)
    {
        parts.push_back(fmt::format("seed {}", *summary.seed));
    }
    parts.push_back("headroom " + FormatNumber(plan.headroom));
    if (LayerOf(plan.problem) == Layer::WDM)
    {
        parts.push_back(plan.wavelengths ? Plural(*plan.wavelengths, "wavelength") + " per fiber"
                                         : "no limit on wavelengths");
    }
    if (LayerOf(plan.problem) == Layer::SONET && plan.protection != Protection::NONE)
    {
        parts.push_back(NameOf(plan.protection));
    }
    if (plan.ringRule != RingRule::INCIDENT)
    {
        parts.push_back("ring rule " + NameOf(plan.ringRule));
    }
    if (plan.maxSites)
    {
        parts.push_back(fmt::format("at most {} per ring", Plural(*plan.maxSites, "site")));
    }
    if (plan.reachKm)
    {
        parts.push_back(fmt::format("reach {} km", FormatNumber(*plan.reachKm, 6)));
    }
    if (plan.protection == Protection::ONE_PLUS_ONE)
    {
        parts.push_back(fmt::format("1+1 on {}-disjoint routes", NameOf(plan.disjoint)));
    }
    Append(parts, ListGroomingLimits(plan));
    if (plan.routeBy)
    {
        parts.push_back("routed by " + NameOf(*plan.routeBy));
    }
    if (plan.maxStretch)
    {
        parts.push_back("stretch at most " + FormatNumber(*plan.maxStretch, 6));
    }
    if (HasLsps(plan.problem) && plan.maxSplits > 1U)
    {
        parts.push_back(fmt::format("at most {} LSPs per demand", *plan.maxSplits));
    }
    if (summary.seconds)
    {
        parts.push_back("solved in " + FormatTime(*summary.seconds));
    }
    return Join(parts, ", ");
}

Facts
WithLabel(const std::string& label, const std::vector<std::string>& texts)
{
    return Transform(texts, [&](const std::string& text) { return Fact{label, text}; });
}

Facts
DescribeSection(ReportSection section, const Plan& plan, const CheckResult& check, size_t most)
{
    switch (section)
    {
    case ReportSection::RINGS:
        return DescribeRings(plan, check);
    case ReportSection::GROOMING:
        return DescribeGrooming(plan, check);
    case ReportSection::LSPS:
        return check.loads ? DescribeDimensioning(plan, check, most) : Facts();
    case ReportSection::LIGHTPATHS:
        return DescribeLightpaths(plan, most);
    case ReportSection::EQUIPMENT:
        break;
    }
    return DescribeEquipment(plan);
}

void
DescribeBusiest(const std::vector<Usage>& rows, const std::string& noun, Facts& facts)
{
    const auto busiest = MaxBy(rows, &Usage::measuredUtilization);
    if (busiest != rows.end())
    {
        const std::string planned =
            busiest->plannedUtilization > 0
                ? ", " + FormatPercent(busiest->plannedUtilization) + " planned"
                : "";
        facts.push_back({"Busiest",
                         fmt::format("{} {} ({} -> {}): {} measured{}",
                                     noun,
                                     busiest->id,
                                     busiest->from,
                                     busiest->to,
                                     FormatPercent(busiest->measuredUtilization),
                                     planned)});
    }
}

std::string
DescribeCounts(const PacketCounts& counts)
{
    return fmt::format("{} sent, {} received, {} dropped, {} in flight",
                       FormatCount(counts.sent),
                       FormatCount(counts.received),
                       FormatCount(counts.dropped),
                       FormatCount(counts.inFlight));
}

} // namespace

std::string
DescribeDemands(const std::vector<Trunk>& trunks, const std::vector<Demand>& demands)
{
    std::set<std::optional<TrunkId>> used;
    for (const Demand& demand : demands)
    {
        used.insert(demand.trunk);
    }
    used.erase(std::nullopt);
    return fmt::format("{}{} of {} in all",
                       Plural(demands.size(), "demand"),
                       used.empty() ? "" : " in " + Plural(used.size(), "trunk"),
                       FormatRate(TotalMbps(trunks, demands), 4));
}

Facts
DescribePlan(const Plan& plan, const CheckResult& check, size_t most)
{
    const ProblemDescriptor& descriptor = DescriptorOf(plan.problem);
    const Network& network = plan.network;
    const std::string links =
        network.links.empty() ? "" : Plural(network.links.size(), "one-way link") + ", ";
    std::string outcome = fmt::format("{}: {}",
                                      check.feasible ? "feasible" : "infeasible",
                                      DescribeObjective(plan, check.objective));
    if (const std::optional<double>& bound = plan.summary.lowerBound;
        bound && plan.summary.provenInfeasible != true)
    {
        outcome += (plan.summary.blockedLightpaths ? "; to block none, the lower bound is "
                                                   : "; the lower bound is ") +
                   FormatObjective(plan, *bound);
    }
    if (IsGroomed(plan.problem) && plan.protection == Protection::FRR && plan.summary.lowerBound)
    {
        outcome += ", without bypasses";
    }
    else if ((HasLsps(plan.problem) || IsGroomed(plan.problem) || !MinimizesMetric(plan)) &&
             plan.summary.lowerBound > 0 && check.objective >= *plan.summary.lowerBound)
    {
        outcome +=
            fmt::format(", a gap of {:.2f}% in {}{}",
                        100 * (check.objective / *plan.summary.lowerBound - 1),
                        plan.minimizes == Objective::DELAY ? "mean delay" : NameObjective(plan),
                        plan.purchases.empty() || plan.minimizes == Objective::COST
                            ? ""
                            : " on the capacity bought, and not in cost");
    }
    Facts facts{{"Network",
                 fmt::format("{}, {}{}",
                             Plural(network.nodes.size(), "node"),
                             links,
                             DescribeDemands(plan.trunks, plan.demands))},
                {"Plan", DescribeMaking(plan)},
                {"Plan", outcome}};
    Append(facts, DescribeMatrices(plan));
    for (const ReportSection section : descriptor.sections)
    {
        Append(facts, DescribeSection(section, plan, check, most));
    }
    Append(facts, DescribeStretch(plan, check));
    Append(facts, DescribeMoves(plan, check, most));
    return facts;
}

Facts
DescribeViolations(const CheckResult& check, size_t most)
{
    Facts facts;
    for (const Violation& violation : check.violations)
    {
        if (facts.size() == most)
        {
            facts.push_back({"Faults",
                             fmt::format("and {} more, which `optinet check` lists",
                                         FormatCount(check.violations.size() - most))});
            break;
        }
        facts.push_back({"Faults", NameOf(violation.fault) + ": " + violation.message});
    }
    return facts;
}

Facts
DescribeAssumptions(const std::vector<std::string>& assumptions)
{
    return WithLabel("Assumed", assumptions);
}

Facts
DescribeScenario(const Scenario& scenario, const Plan& plan)
{
    Facts facts = DescribeTraffic(scenario, plan);
    facts.push_back({"Traffic",
                     fmt::format("{} framing of {} bytes, queues of {}",
                                 NameOf(*scenario.framing),
                                 OverheadBytes(*scenario.framing),
                                 Plural(scenario.bufferPackets, "packet"))});
    Append(facts, DescribeMplsScenario(scenario, plan));
    Append(facts, DescribeFailures(scenario, plan));
    Append(facts, DescribeLimits(scenario, plan));
    facts.push_back({"Run",
                     fmt::format("{} measured, after a warm-up of {}",
                                 FormatTime(*scenario.durationSeconds),
                                 FormatTime(*scenario.warmupSeconds))});
    return facts;
}

Facts
DescribeMeasurements(const Results& results)
{
    const Totals& totals = results.totals;
    Facts facts;
    if (const uint32_t thinning = results.scenario.thinning.value_or(1); thinning > 1)
    {
        facts.push_back({"Thinned",
                         fmt::format("by {}: one packet stands for so many, and waiting and "
                                     "sending times are scaled back ({} sets it)",
                                     FormatCount(thinning),
                                     OptionName("thin"))});
    }
    if (const std::vector<RunRow>& runs = results.runs; !runs.empty())
    {
        facts.push_back(
            {"Runs",
             fmt::format("{}, from seed {}, of which {} hold on their own; ± is a 95% interval",
                         FormatCount(runs.size()),
                         runs.front().seed,
                         CountIf(runs, [](const RunRow& run) { return run.holds == true; }))});
    }
    facts.push_back({"Packets", DescribeCounts(totals)});
    const std::vector<std::string> causes = Transform(totals.droppedByCause, [](const auto& entry) {
        std::string text = FormatCount(entry.second) + " " + entry.first;
        std::replace(text.begin(), text.end(), '_', ' ');
        return text;
    });
    if (!causes.empty())
    {
        facts.push_back({"Packets",
                         "dropped: " + Join(causes, ", ") + "; a loss of " +
                             LossOrDash(totals.loss, totals.ci95)});
    }
    if (totals.unplanned.sent > 0)
    {
        facts.push_back({"Packets", "unplanned: " + DescribeCounts(totals.unplanned)});
    }
    if (totals.delayMeanSeconds && totals.delayP99Seconds && totals.delayMaxSeconds &&
        totals.waitMeanSeconds)
    {
        facts.push_back(
            {"Delay",
             fmt::format("mean {}, of which {} in queues; p99 {}; max {}",
                         TimeOrDash(totals.delayMeanSeconds, totals.ci95, "delay_mean_s"),
                         TimeOrDash(totals.waitMeanSeconds, totals.ci95, "wait_mean_s"),
                         TimeOrDash(totals.delayP99Seconds, totals.ci95, "delay_p99_s"),
                         FormatTime(*totals.delayMaxSeconds))});
    }
    if (const ServicePrediction& predicted = totals.predicted; predicted.loss)
    {
        facts.push_back(
            {"Formula",
             fmt::format(
                 "mean {}, of which {} in queues; p99 {}; a loss of {}, for Poisson arrivals",
                 TimeOrDash(predicted.delayMeanSeconds),
                 TimeOrDash(predicted.waitSeconds),
                 TimeOrDash(predicted.delayP99Seconds),
                 LossOrDash(predicted.loss))});
    }
    Append(facts, DescribeService(results));
    Append(facts, DescribeOutage(results));
    Append(facts, DescribeCircuits(results));
    const Layer layer = LayerOf(results.plan.problem);
    if (layer != Layer::MPLS)
    {
        DescribeBusiest(results.ListSpans(), SpanNoun(layer), facts);
    }
    DescribeBusiest(results.GetQueues(), QueueNoun(layer), facts);
    Append(facts, DescribeBusyHour(results));
    Append(facts, WithLabel("Mind", results.verdict.warnings));
    return facts;
}

std::string
Headline(const Results& results)
{
    const Verdict& verdict = results.verdict;
    const double load = results.scenario.load.value_or(0);
    std::string headline = verdict.holds ? "The plan holds" : "The plan does not hold";
    headline += load > 0 ? " at load " + FormatNumber(load, 6) : "";
    headline +=
        results.cuts.empty() ? "" : " when " + results.scenario.failures.at(0).where + " is cut";
    if (const Totals& totals = results.totals; totals.policed > 0)
    {
        headline += fmt::format(
            ", where policers drop {} of the packets",
            FormatPercent(static_cast<double>(totals.policed) / static_cast<double>(totals.sent)));
    }
    headline += NameOutage(results.totals);
    headline += results.uncarried.empty() ? ""
                                          : fmt::format(", leaving {} of the traffic uncarried",
                                                        FormatPercent(results.GetUncarriedShare()));
    headline += verdict.conclusive ? "." : ", but the run is not conclusive.";
    headline += verdict.limitLoad
                    ? fmt::format(" It holds up to load {}.", FormatNumber(*verdict.limitLoad))
                    : "";
    if (verdict.saturationLoad)
    {
        headline += fmt::format(" Its first queue saturates at load {}.",
                                FormatNumber(*verdict.saturationLoad));
    }
    // At a lower load an infeasible plan can hold, which must not pass for approval of it.
    headline += verdict.holds && !Check(results.plan).feasible
                    ? " As a plan for the full demands, it is infeasible."
                    : "";
    return headline;
}

Facts
DescribeVerdict(const Results& results)
{
    Facts facts{{"Verdict", Headline(results)}};
    Append(facts, WithLabel("Why", results.verdict.reasons));
    Append(facts, WithLabel("Try", results.verdict.advice));

    return facts;
}

std::string
FormatFacts(const Facts& facts)
{
    std::string text;
    std::string_view previous;
    for (const Fact& fact : facts)
    {
        text += fmt::format("{:<9}{}\n", fact.label == previous ? "" : fact.label, fact.text);
        previous = fact.label;
    }
    return text;
}

std::string
FormatSummary(const Results& results)
{
    return FormatFacts(DescribeMeasurements(results)) + FormatFacts(DescribeVerdict(results));
}

} // namespace ns3::optinet
