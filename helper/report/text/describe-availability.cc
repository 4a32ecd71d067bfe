// SPDX-License-Identifier: GPL-2.0-only

#include "describe.h"

#include "ns3/optinet-failure-model.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-protection.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

std::string
DescribeBackupChannels(const Plan& plan)
{
    const ChannelCounts counts = CountUsedChannels(plan);
    const size_t backups = CountIf(plan.lightpaths, &Lightpath::backup);
    return fmt::format(
        "{} {} {}, beside {} working ones{}",
        Plural(backups, "backup"),
        backups == 1 ? "reserves" : "reserve",
        Plural(counts.backup, "channel"),
        FormatCount(counts.working),
        plan.protection == Protection::SHARED
            ? fmt::format("; without sharing they would take {}", FormatCount(counts.backupHops))
            : "");
}

std::string
DescribeExactness(const Availability& availability)
{
    if (availability.states == 1 && availability.remainder == 0)
    {
        return "nothing fails, so the figures are exact";
    }
    if (availability.remainder == 0)
    {
        return fmt::format("all {} were enumerated, so the figures are exact",
                           Plural(availability.states, "state"));
    }
    return fmt::format("{} were enumerated, among them all with up to {}; the others last for {}, "
                       "which bounds each error, and {} estimate them",
                       Plural(availability.states, "state"),
                       Plural(availability.completeOrder, "failure"),
                       FormatDowntime(availability.remainder),
                       Plural(availability.samples, "sample"));
}

} // namespace

std::string
FormatDowntime(double unavailability)
{
    const double hours = unavailability * HOURS_PER_YEAR;
    if (hours >= 2)
    {
        return FormatNumber(hours, hours < 1000 ? 3 : 4) + " h a year";
    }
    return (60 * hours >= 1 || hours == 0 ? FormatNumber(60 * hours, 3) + " min"
                                          : FormatNumber(3600 * hours, 2) + " s") +
           " a year";
}

double
GetMeanUnavailability(const Plan& plan, const Availability& availability)
{
    const double mbps = SumBy(plan.demands, &Demand::mbps);
    return SumBy(availability.demands, [&](const DemandAvailability& row) {
        return row.unavailability * plan.demands[row.demand].mbps / mbps;
    });
}

Facts
DescribeProtection(const Plan& plan, size_t most)
{
    Facts facts;
    if (HasOpticalBackups(plan.protection))
    {
        facts.push_back({"Backups", DescribeBackupChannels(plan)});
    }
    if (!HasAvailabilityTargets(plan))
    {
        return facts;
    }
    const size_t count =
        plan.availability ? plan.demands.size() : CountIf(plan.demands, &Demand::availability);
    std::string text = fmt::format("{} of {} with a target for availability reach it",
                                   FormatCount(count - std::min(count, plan.missedTargets.size())),
                                   Plural(count, "demand"));
    if (HasOpticalBackups(plan.protection))
    {
        text += fmt::format("; {} of {} have a backup",
                            FormatCount(CountIf(plan.lightpaths, &Lightpath::backup)),
                            Plural(plan.lightpaths.size(), "lightpath"));
    }
    else if (HasLsps(plan.problem) && plan.protection != Protection::NONE)
    {
        text += fmt::format("; {} of {} are protected",
                            FormatCount(CountIf(plan.lsps, &Lsp::isProtected)),
                            Plural(plan.lsps.size(), "LSP"));
    }
    facts.push_back({"Target", text});
    for (size_t index = 0; index < std::min(most, plan.missedTargets.size()); ++index)
    {
        const MissedTarget& missed = plan.missedTargets[index];
        facts.push_back({"Missed", DescribeDemand(plan, missed.demand) + ": " + missed.reason});
    }
    if (plan.missedTargets.size() > most)
    {
        facts.push_back(
            {"Missed", fmt::format("and {} more", FormatCount(plan.missedTargets.size() - most))});
    }
    return facts;
}

std::string
AvailabilityHeadline(const Plan& plan, const Availability& availability)
{
    const auto worst = MaxBy(availability.demands, &DemandAvailability::unavailability);
    if (worst == availability.demands.end() || worst->unavailability == 0)
    {
        return "No demand is down in any of the states that were tried.";
    }
    const size_t targets = CountIf(availability.demands, &DemandAvailability::target);
    const size_t missing = CountIf(availability.demands, [](const DemandAvailability& row) {
        return MissesTarget(row.unavailability, row.target);
    });
    const std::string ofTargets = missing > 0 ? fmt::format("{} of {} with a target {} it. ",
                                                            FormatCount(missing),
                                                            Plural(targets, "demand"),
                                                            missing == 1 ? "misses" : "miss")
                                              : "Every demand with a target reaches it. ";
    return fmt::format("{}The least available is {}, with {}: {} nines, or down for {}.",
                       targets > 0 ? ofTargets : "",
                       DescribeDemand(plan, worst->demand),
                       FormatAvailability(1 - worst->unavailability),
                       fmt::format("{:.1f}", std::floor(10 * *worst->GetNines()) / 10),
                       FormatDowntime(worst->unavailability));
}

Facts
DescribeAvailability(const Plan& plan, const Availability& availability, size_t most)
{
    const double mean = GetMeanUnavailability(plan, availability);
    const double lostMbps = SumBy(availability.demands, &DemandAvailability::lostMbps);
    const double overloadedMbps = SumBy(availability.demands, &DemandAvailability::overloadedMbps);
    Facts facts{{"Mean",
                 fmt::format("weighted by rate, a demand has {} and is down for {}",
                             FormatAvailability(1 - mean),
                             FormatDowntime(mean))},
                {"Lost",
                 fmt::format("in the mean, {} has no path{}",
                             FormatRate(lostMbps, 3),
                             HasLsps(plan.problem) ? fmt::format(", and {} finds no capacity",
                                                                 FormatRate(overloadedMbps, 3))
                                                   : "")}};
    for (size_t rank = 0; rank < std::min(most, availability.causes.size()) &&
                          availability.causes[rank].savedMbps > 0;
         ++rank)
    {
        const OutageCause& cause = availability.causes[rank];
        facts.push_back(
            {"Causes",
             fmt::format(
                 "{} is down for {}; without that, {} less would be lost",
                 cause.name,
                 FormatDowntime(cause.unavailability),
                 FormatPercent(std::min(1.0, cause.savedMbps / (lostMbps + overloadedMbps))))});
    }
    facts.push_back({"Method", DescribeExactness(availability)});
    return facts;
}

} // namespace ns3::optinet
