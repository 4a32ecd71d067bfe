// SPDX-License-Identifier: GPL-2.0-only

#include "describe-arrivals.h"

#include "format-figures.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-sorting.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

std::string
DescribeRequestSizes(const std::vector<RequestSize>& sizes)
{
    const double least = MinBy(sizes, &RequestSize::mbps)->mbps;
    const double most = MaxBy(sizes, &RequestSize::mbps)->mbps;
    return FormatRate(least) + (least == most ? "" : " to " + FormatRate(most));
}

/// The half-width of the difference: paired if one is the first method, and else as if independent.
std::optional<double>
FindLeadInterval(const ArrivalPoint& a, const ArrivalPoint& b, const std::string& firstMethod)
{
    if (const ArrivalPoint& other = a.method == firstMethod ? b : a;
        other.blockingDifference && (a.method == firstMethod || b.method == firstMethod))
    {
        return other.blockingDifference->ci95;
    }
    return a.blocking->ci95 && b.blocking->ci95
               ? std::optional(std::hypot(*a.blocking->ci95, *b.blocking->ci95))
               : std::nullopt;
}

} // namespace

std::string
FormatBlocking(const Estimate& share)
{
    return FormatNumber(100 * share.mean, 3) + "%" +
           (share.ci95 > 0 ? " ± " + FormatNumber(100 * *share.ci95, 2) : "");
}

std::string
FormatCarriedLoad(const CarriedLoad& load)
{
    if (!load.erlangs)
    {
        return "no load from 0.001 to a million Erlangs";
    }
    return FormatNumber(load.erlangs->mean, 3) +
           (load.erlangs->ci95 ? " ± " + FormatNumber(*load.erlangs->ci95, 1) : "") + " Erlangs";
}

Facts
DescribeArrivalSetting(const ArrivalResults& results)
{
    const ArrivalScenario& scenario = results.scenario;
    std::string grid = scenario.slots
                           ? fmt::format("{} per fiber, {} per lightpath",
                                         Plural(*scenario.slots, "slot"),
                                         Plural(scenario.guardSlots, "guard slot"))
                           : Plural(scenario.wavelengths.value_or(0), "wavelength") + " per fiber";
    grid += scenario.modes.empty() ? "" : ", " + Plural(scenario.modes.size(), "mode");
    std::vector<std::string> admission;
    if (scenario.methods != std::vector<std::string>{"best"})
    {
        admission.push_back(fmt::format(
            "the {} by {}{}",
            Plural(scenario.routes, "shortest route"),
            NameOf(scenario.routeBy),
            IsAmong(std::string("best"), scenario.methods) ? "; best chooses its own" : ""));
    }
    admission.insert(admission.end(),
                     scenario.protection != Protection::NONE ? 1 : 0,
                     "protection " + NameOf(scenario.protection));
    admission.insert(admission.end(), scenario.defragments ? 1 : 0, "with defragmentation");
    Facts facts{{"Network",
                 fmt::format("{}, {}; {}",
                             Plural(results.network.nodes.size(), "node"),
                             Plural(results.network.links.size(), "one-way link"),
                             grid)},
                {"Requests",
                 fmt::format("{}, {}, with {} holding times; {} of {}",
                             DescribeRequestSizes(scenario.sizes),
                             scenario.duplex ? "duplex" : "one-way",
                             NameOf(scenario.holding),
                             Plural(scenario.runs, "run"),
                             FormatCount(scenario.requests))}};
    facts.insert(facts.end(), admission.empty() ? 0 : 1, {"Routes", Join(admission, "; ")});
    return facts;
}

std::string
DescribeArrivalPoint(const ArrivalPoint& point)
{
    std::string text =
        fmt::format("{} at {} Erlangs: ", point.method, FormatNumber(point.erlangs, 6));
    text += point.blocked == 0 ? "none of " + Plural(point.requests, "request")
                               : fmt::format("{} of requests, {}% of bandwidth",
                                             FormatBlocking(*point.blocking),
                                             FormatNumber(100 * point.bandwidthBlocking->mean, 3));
    text += point.utilization
                ? fmt::format("; spectrum {:.0f}% used", 100 * point.utilization->mean)
                : "";
    text += point.moves ? fmt::format("; {} moves for 100 requests",
                                      FormatNumber(100 * point.moves->mean, 3))
                        : "";
    text += point.interrupted ? fmt::format("; in a run, cuts hit {} and drop {}",
                                            FormatNumber(point.interrupted->mean, 3),
                                            FormatNumber(point.dropped->mean, 3))
                              : "";
    text += point.loss ? "; packet loss " + LossOrDash(point.loss->mean) : "";
    text +=
        point.delayMeanSeconds ? ", mean delay " + FormatTime(point.delayMeanSeconds->mean) : "";
    return text;
}

std::vector<const ArrivalPoint*>
RankAtCommonLoad(const ArrivalResults& results)
{
    std::map<double, std::vector<const ArrivalPoint*>, std::greater<>> byLoad;
    for (const ArrivalPoint& point : results.points)
    {
        byLoad[point.erlangs].push_back(&point);
    }
    for (auto& [erlangs, points] : byLoad)
    {
        if (points.size() == results.scenario.methods.size())
        {
            SortBy(points, [](const ArrivalPoint* point) { return point->blocking->mean; });
            return points;
        }
    }
    return {};
}

std::string
ArrivalHeadline(const ArrivalResults& results)
{
    if (!results.loads.empty())
    {
        std::vector<CarriedLoad> loads = results.loads;
        SortBy(loads,
               [](const CarriedLoad& load) { return load.erlangs ? -load.erlangs->mean : 0; });
        return fmt::format("Blocking is {} at {}.",
                           FormatBlocking({*results.scenario.targetBlocking}),
                           JoinWithAnd(Transform(loads, [](const CarriedLoad& load) {
                               return FormatCarriedLoad(load) + " with " + load.method;
                           })));
    }
    const std::vector<const ArrivalPoint*> ranked = RankAtCommonLoad(results);
    if (ranked.empty())
    {
        return "No load has been run with every method.";
    }
    const ArrivalPoint& winner = *ranked.front();
    const std::string start =
        fmt::format("At {} Erlangs, {} blocks {}",
                    FormatNumber(winner.erlangs, 6),
                    winner.method,
                    winner.blocked == 0 ? "none of " + Plural(winner.requests, "request")
                                        : FormatBlocking(*winner.blocking) + " of the requests");
    if (ranked.size() == 1)
    {
        return start + ".";
    }
    const ArrivalPoint& second = *ranked[1];
    const std::optional<double> interval =
        FindLeadInterval(winner, second, results.scenario.methods.front());
    const double lead = second.blocking->mean - winner.blocking->mean;
    std::string chance =
        interval < lead ? "The lead is beyond chance." : "The lead could be chance.";
    chance = interval ? chance : "One run cannot tell whether that is chance.";
    return fmt::format("{}, and {}{} {}. {}",
                       start,
                       ranked.size() > 2 ? "the next, " : "",
                       second.method + (ranked.size() > 2 ? "," : ""),
                       FormatBlocking(*second.blocking),
                       lead > 0 ? chance : "That is a tie.");
}

} // namespace ns3::optinet
