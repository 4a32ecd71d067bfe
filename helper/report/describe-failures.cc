// SPDX-License-Identifier: GPL-2.0-only

#include "describe-failures.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

Facts
DescribeFailures(const Scenario& scenario, const Plan& plan)
{
    Facts facts;
    for (const Failure& failure : scenario.failures)
    {
        facts.push_back({"Failure",
                         fmt::format("{} is cut at {}{}",
                                     failure.where,
                                     FormatTime(failure.atSeconds),
                                     failure.repairSeconds
                                         ? " and repaired at " + FormatTime(*failure.repairSeconds)
                                         : "")});
    }
    if (const std::optional<double> lag = ProtectionSeconds(scenario, plan.protection);
        !scenario.failures.empty())
    {
        facts.push_back(
            {"Failure",
             lag ? fmt::format("{} acts {} after a cut", NameOf(plan.protection), FormatTime(*lag))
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
    if (!totals.outageSeconds)
    {
        return {{"Outage", "none: no packet was lost to a cut"}};
    }
    const auto hit = std::count_if(results.flows.begin(),
                                   results.flows.end(),
                                   [](const FlowResult& flow) { return flow.lostToCuts > 0; });
    const auto longest = std::max_element(
        results.flows.begin(),
        results.flows.end(),
        [](const FlowResult& a, const FlowResult& b) { return a.outageSeconds < b.outageSeconds; });
    facts.push_back({"Outage",
                     fmt::format("{} lost {} to cuts; the longest outage is {}, of {}",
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
                         NameOf(results.plan.protection))});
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
