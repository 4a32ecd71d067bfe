// SPDX-License-Identifier: GPL-2.0-only

#include "describe.h"
#include "format-figures.h"

#include "ns3/optinet-igp-plan.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

Facts
DescribeInterruption(const Results& results)
{
    const Totals& totals = results.totals;
    const FlowResult* longest = nullptr;
    uint64_t sparseFlows = 0;
    for (const FlowResult& flow : results.flows)
    {
        if (flow.failedEnd)
        {
            continue;
        }
        if (flow.interruptionSeconds > *totals.interruptionSeconds * (1 + 1e-9))
        {
            ++sparseFlows;
        }
        else if (longest == nullptr || flow.interruptionSeconds > longest->interruptionSeconds)
        {
            longest = &flow;
        }
    }
    Facts facts{{"Outage",
                 fmt::format("the longest interruption, in which a flow receives nothing, is {}{}",
                             TimeOrDash(totals.interruptionSeconds, totals.ci95, "interruption_s"),
                             longest != nullptr ? ", of " + DescribeFlow(*longest) : "")}};
    if (sparseFlows > 0)
    {
        facts.push_back({"Outage",
                         fmt::format("that leaves out {} with too few packets to tell an "
                                     "interruption from a usual gap",
                                     Plural(sparseFlows, "flow"))});
    }
    return facts;
}

std::string
NameProtection(const Scenario& scenario, const Plan& plan)
{
    return scenario.ownAgentSeconds ? "the program's agent"
           : plan.routesByIgp       ? "the IGP"
                                    : NameOf(plan.protection);
}

/// "A-B is cut", "node A fails" or "risk group G is cut".
std::string
NameFailure(const std::string& where)
{
    if (where.find(" and ") != std::string::npos)
    {
        return DescribeCuts(where);
    }
    const size_t colon = where.find(':');
    const std::string kind = colon == std::string::npos ? "" : where.substr(0, colon);
    if (kind == "node")
    {
        return "node " + where.substr(colon + 1) + " fails";
    }
    return (kind == "group" ? "risk group " + where.substr(colon + 1) : where) + " is cut";
}

/// The one whose simulation the results are.
const CutRow&
FindWorstCut(const std::vector<CutRow>& cuts)
{
    const auto failing = std::find_if(cuts.begin(), cuts.end(), [](const CutRow& row) {
        return row.holds == false;
    });
    return failing != cuts.end() ? *failing : cuts.front();
}

} // namespace

std::string
NameFailureKind(const std::vector<CutRow>& cuts)
{
    for (const auto& [kind, name] : {std::pair("cut", "single cut"),
                                     std::pair("node", "node failure"),
                                     std::pair("pair", "double cut")})
    {
        if (AllOf(cuts, [own = kind](const CutRow& row) { return row.kind == own; }))
        {
            return name;
        }
    }
    return "failure";
}

std::string
NameFailures(const Results& results)
{
    if (!results.cuts.empty())
    {
        return fmt::format(" when {} (the worst of {})",
                           NameFailure(FindWorstCut(results.cuts).cut),
                           Plural(results.cuts.size(), NameFailureKind(results.cuts)));
    }
    constexpr size_t MOST_NAMED = 3;
    std::vector<std::string> names;
    for (const Failure& failure : results.scenario.failures)
    {
        if (const std::string name = NameFailure(failure.where); !IsAmong(name, names))
        {
            names.push_back(name);
        }
    }
    if (names.size() > MOST_NAMED)
    {
        return fmt::format(" when {}, among {}", names.front(), Plural(names.size(), "failure"));
    }
    return names.empty() ? "" : " when " + Join(names, " and ");
}

std::vector<std::string>
NameLostDemands(const Plan& plan, const CutRow& row)
{
    return Transform(row.lostDemands, [&](DemandId id) {
        return DescribeEnds(plan.network, plan.demands.at(id).source, plan.demands.at(id).target);
    });
}

Facts
DescribeRankedCuts(const Results& results)
{
    const std::vector<CutRow>& cuts = results.cuts;
    Facts facts;
    if (cuts.empty())
    {
        return facts;
    }
    const auto count = [&](const auto& test) { return FormatCount(CountIf(cuts, test)); };
    facts.push_back({"Each cut",
                     fmt::format("of {}, {} predicted to disconnect a demand and {} to overload a "
                                 "queue; {} simulated",
                                 Plural(cuts.size(), NameFailureKind(cuts)),
                                 count([](const CutRow& row) { return !row.lostDemands.empty(); }),
                                 count([](const CutRow& row) { return row.worstOffered >= 1; }),
                                 count(&CutRow::holds))});
    const CutRow* worst = &FindWorstCut(cuts);
    const auto order = OrderBy(cuts.size(), [&](size_t at) { return &cuts[at] != worst; });
    for (size_t rank = 0; rank < std::min<size_t>(cuts.size(), 5); ++rank)
    {
        const CutRow& row = cuts[order[rank]];
        const std::vector<std::string> lost = NameLostDemands(results.plan, row);
        facts.push_back(
            {"Each cut",
             fmt::format("{}{}: a predicted loss of {}{}{}",
                         rank == 0 ? "the worst is " : "",
                         row.cut,
                         FormatRate(row.lostMbps, 4),
                         row.worstQueue.empty() ? ""
                                                : ", with " + row.worstQueue + " offered " +
                                                      FormatPercent(row.worstOffered),
                         lost.empty() ? "" : "; no service for " + ListSome(lost, 3))});
    }
    return facts;
}

std::string
NameOutage(const Results& results)
{
    // Its measured length would only be that of the simulated cut.
    if (AnyOf(results.flows, &FlowResult::cutOffBy))
    {
        return ", with an outage that lasts as long as the failure";
    }
    const Totals& totals = results.totals;
    if (!totals.interruptionSeconds)
    {
        return totals.outageSeconds ? ", with an outage of " + FormatTime(*totals.outageSeconds)
                                    : "";
    }
    // A split demand goes on receiving by its other routes, and several cuts add up.
    const bool losesLonger = totals.outageSeconds > 1.1 * *totals.interruptionSeconds;
    return fmt::format(", with an outage that interrupts service for {}{}",
                       FormatTime(*totals.interruptionSeconds),
                       losesLonger ? " and loses packets for " + FormatTime(*totals.outageSeconds)
                                   : "");
}

Facts
DescribeFailures(const Scenario& scenario, const Plan& plan)
{
    Facts facts;
    for (const Failure& failure : scenario.failures)
    {
        facts.push_back({"Failure",
                         fmt::format("{} at {}{}",
                                     DescribeCuts(failure.where),
                                     FormatTime(failure.atSeconds),
                                     failure.repairSeconds
                                         ? " and repaired at " + FormatTime(*failure.repairSeconds)
                                         : "")});
    }
    if (scenario.helloSeconds && !scenario.failures.empty())
    {
        facts.push_back({"Failure",
                         fmt::format("a cut is detected when no hello has come for {} of {}",
                                     Plural(scenario.helloMisses, "interval"),
                                     FormatTime(*scenario.helloSeconds))});
    }
    if (IsSignaled(scenario, plan.protection) && !scenario.failures.empty())
    {
        facts.push_back(
            {"Failure",
             fmt::format("{} signals hop by hop, with {} in each node{}",
                         NameOf(plan.protection),
                         FormatTime(scenario.processingSeconds),
                         scenario.helloSeconds
                             ? ""
                             : ", from " + FormatTime(scenario.switchSeconds) + " after a cut")});
    }
    else if (plan.routesByIgp && !scenario.failures.empty())
    {
        facts.push_back(
            {"Failure",
             fmt::format("the routers beside a cut {} after {}{}, and the IGP converges after {}",
                         UsesTiLfa(plan) ? "repair it by TI-LFA" : "stop using it",
                         scenario.helloSeconds ? "at most " : "",
                         FormatTime(DetectionSeconds(scenario)),
                         FormatTime(scenario.convergenceSeconds))});
    }
    else if (const std::optional<double> lag = ProtectionSeconds(scenario, plan.protection);
             !scenario.failures.empty())
    {
        facts.push_back({"Failure",
                         lag ? fmt::format("{} acts {}{} after a cut",
                                           NameProtection(scenario, plan),
                                           scenario.helloSeconds ? "at most " : "",
                                           FormatTime(*lag))
                             : "the plan has no protection"});
    }
    return facts;
}

Facts
DescribeOutage(const Results& results)
{
    Facts facts;
    if (results.scenario.failures.empty())
    {
        return facts;
    }
    const Totals& totals = results.totals;
    if (const size_t ending = CountIf(results.flows, &FlowResult::failedEnd); ending > 0)
    {
        const auto sumOfThose = [&](auto figure) {
            return SumBy(results.flows, [&](const FlowResult& flow) {
                return flow.failedEnd ? static_cast<double>(flow.*figure) : 0;
            });
        };
        facts.push_back({"Apart",
                         fmt::format("{} of {} start or end at a failed node; the {} that they "
                                     "lose are in the measured loss, and count against no limit",
                                     Plural(ending, "flow"),
                                     FormatRate(sumOfThose(&FlowResult::offeredMbps), 4),
                                     Plural(static_cast<uint64_t>(sumOfThose(&FlowResult::dropped)),
                                            "packet"))});
    }
    if (totals.interruptionSeconds)
    {
        Append(facts, DescribeInterruption(results));
    }
    if (!totals.outageSeconds)
    {
        facts.push_back({"Outage",
                         fmt::format("{}no {}packet was lost to a cut",
                                     totals.interruptionSeconds ? "" : "none: ",
                                     totals.lostToCuts > 0 ? "other " : "")});
        return facts;
    }
    const size_t hit = CountIf(results.flows, [](const auto& flow) { return flow.lostToCuts > 0; });
    const auto longest = MaxBy(results.flows, [](const FlowResult& flow) {
        return flow.failedEnd ? std::nullopt : flow.outageSeconds;
    });
    facts.push_back({"Outage",
                     fmt::format("{} lost {} to cuts; the longest outage, from the first packet "
                                 "lost to the last, is {}, of {}",
                                 Plural(hit, "flow"),
                                 Plural(totals.lostToCuts, "packet"),
                                 FormatTime(*totals.outageSeconds),
                                 DescribeFlow(*longest))});
    if (totals.lostBeforeProtection > 0)
    {
        facts.push_back(
            {"Outage",
             fmt::format("the {} sent before {} had acted do not count against the loss limit",
                         Plural(totals.lostBeforeProtection, "packet"),
                         NameProtection(results.scenario, results.plan))});
    }
    if (totals.delayUnderCutSeconds)
    {
        facts.push_back({"Outage",
                         "the packets that arrive during a cut then take " +
                             FormatTime(*totals.delayUnderCutSeconds) + " in the mean"});
    }
    return facts;
}

} // namespace ns3::optinet
