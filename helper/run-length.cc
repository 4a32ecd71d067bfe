// SPDX-License-Identifier: GPL-2.0-only

#include "run-length.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

constexpr double MEASURED_PACKETS = 1e7;
constexpr double MOST_SETTLING_HOPS = 2e7;

double
RoundDownTo125(double value)
{
    const double decade = std::pow(10, std::floor(std::log10(value)));
    for (const double step : {5.0, 2.0})
    {
        if (step * decade <= value)
        {
            return ParseNumber(fmt::format("{:.0e}", step * decade));
        }
    }
    return decade;
}

double
RoundUpToTwoDigits(double value)
{
    const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
    return ParseNumber(fmt::format("{:.1e}", std::ceil(value / unit - 1e-9) * unit));
}

double
ServiceSeconds(const InstalledHop& hop, const Scenario& scenario)
{
    return 8 * hop.transmitter->GetWireBytes(scenario.packetBytes, 1) /
           (hop.row.capacityMbps * 1e6);
}

double
SecondsFor(double count, double perSecond)
{
    return perSecond > 0 ? std::clamp(count / perSecond, 1e-6, 1e3) : 1;
}

/// How long a queue takes to forget that it started empty, in the times to serve a packet.
double
SettlingPackets(double load, const Scenario& scenario)
{
    const double buffer = scenario.bufferPackets;
    if (load < 1 && scenario.traffic == TrafficPattern::CBR)
    {
        return 0;
    }
    // Below 100%, five relaxation times of M/D/1; above, twice the time to fill, and then to pass
    // through. At 100% both are infinite, and a random walk over the buffer is the limit.
    const double packets = load < 1 ? 10 * load / std::pow(1 - load, 2)
                                    : buffer + 2 * buffer / std::max(load - 1, 1e-9);
    return std::min(packets, buffer * (buffer + 1));
}

/// The rates at which a link serves the classes, if it is offered more than it has.
ClassRates
ShareOut(const InstalledHop& hop)
{
    const ClassRates& offered = hop.offered.firstMbps;
    const auto servedAt = [&](double mbpsPerWeight) {
        ClassRates served{};
        for (const TrafficClass trafficClass : ALL_CLASSES)
        {
            served[trafficClass] = std::min(offered[trafficClass],
                                            trafficClass == TrafficClass::EF
                                                ? hop.row.capacityMbps
                                                : mbpsPerWeight * (*hop.weights)[trafficClass]);
        }
        return served;
    };
    double low = 0;
    double high = 1e16 * hop.row.capacityMbps;
    for (int halving = 0; halving < 100; ++halving)
    {
        (SumOf(servedAt((low + high) / 2)) < hop.row.capacityMbps ? low : high) = (low + high) / 2;
    }
    return servedAt(low);
}

double
SettlingSeconds(const InstalledHop& hop, const Scenario& scenario)
{
    const ClassRates& offered = hop.offered.firstMbps;
    const double load = SumOf(offered) / hop.row.capacityMbps;
    if (load <= 1 || !hop.weights)
    {
        return ServiceSeconds(hop, scenario) * SettlingPackets(load, scenario);
    }
    const ClassRates served = ShareOut(hop);
    double slowest = 0;
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        // The queue of a class that gets nothing only has to fill.
        const double mbps =
            served[trafficClass] > 0 ? served[trafficClass] : offered[trafficClass] / 2;
        if (mbps < offered[trafficClass])
        {
            slowest = std::max(slowest,
                               hop.row.capacityMbps / mbps *
                                   SettlingPackets(offered[trafficClass] / mbps, scenario));
        }
    }
    return ServiceSeconds(hop, scenario) * slowest;
}

/// Twice the time in which a flow of the mean rate empties its policer's buckets.
double
PolicingSeconds(const Installation& installation)
{
    const Scenario& scenario = installation.scenario;
    if (!scenario.police || *scenario.load <= 1 || installation.flows.empty())
    {
        return 0;
    }
    const double excessPerSecond = installation.GetPacketsPerSecond() * (1 - 1 / *scenario.load) /
                                   static_cast<double>(installation.flows.size());
    return SecondsFor(4.0 * scenario.policeBurstPackets, excessPerSecond);
}

/// Half of the settling time removes most of the bias, and a long run drowns the rest.
void
NoteUnsettledQueues(Installation& installation)
{
    const Scenario& scenario = installation.scenario;
    double slowest = 0;
    for (const InstalledHop& hop : installation.hops)
    {
        slowest = std::max(slowest, hop.transmitter ? SettlingSeconds(hop, scenario) : 0);
    }
    if (*scenario.warmupSeconds < slowest / 2 && *scenario.durationSeconds < 20 * slowest)
    {
        installation.warmupNeededSeconds = RoundUpToTwoDigits(
            std::min(slowest + installation.longestPathSeconds, MAX_SIMULATED_SECONDS));
    }
}

/// Along one route, with time for some packets to be sent on each hop.
double
LongestSettlingSeconds(const Installation& installation)
{
    const Scenario& scenario = installation.scenario;
    std::vector<double> hopSeconds;
    for (const InstalledHop& hop : installation.hops)
    {
        hopSeconds.push_back(hop.transmitter ? SettlingSeconds(hop, scenario) +
                                                   10 * ServiceSeconds(hop, scenario)
                                             : 0);
    }
    double longest = 0;
    for (const InstalledFlow& flow : installation.flows)
    {
        for (const InstalledRoute& route : flow.routes)
        {
            double seconds = 0;
            for (const InstalledRoute::Step& step : route.steps)
            {
                seconds += hopSeconds[step.hop];
            }
            longest = std::max(longest, seconds);
        }
    }
    return longest;
}

} // namespace

void
SettleDuration(Installation& installation)
{
    Scenario& scenario = installation.scenario;
    if (scenario.durationSeconds)
    {
        return;
    }
    // It depends on the demands alone, so that all plans for them are measured on the same packets.
    const double usual =
        RoundDownTo125(SecondsFor(MEASURED_PACKETS, installation.GetPacketsPerSecond()));
    scenario.durationSeconds = usual;
    for (const Failure& failure : scenario.failures)
    {
        const double slowest = std::max(scenario.switchSeconds, scenario.convergenceSeconds);
        const double quietFrom =
            std::max(failure.atSeconds + slowest, failure.repairSeconds.value_or(0));
        scenario.durationSeconds =
            std::max(*scenario.durationSeconds,
                     RoundUpToTwoDigits(quietFrom + std::max(usual / 4, slowest / 2)));
    }
}

void
SettleWarmup(Installation& installation)
{
    Scenario& scenario = installation.scenario;

    const double longestPath = installation.longestPathSeconds;
    if (!scenario.warmupSeconds)
    {
        double hopsPerSecond = 0;
        for (const InstalledHop& hop : installation.hops)
        {
            hopsPerSecond += SumOf(hop.offered.firstMbps) * 1e6 / (8 * scenario.packetBytes);
        }
        const double settling =
            std::min(LongestSettlingSeconds(installation) + PolicingSeconds(installation),
                     SecondsFor(MOST_SETTLING_HOPS, hopsPerSecond));
        scenario.warmupSeconds = RoundUpToTwoDigits(
            std::max(*scenario.durationSeconds / 20, 1.1 * longestPath + settling));
    }
    else if (*scenario.warmupSeconds < longestPath)
    {
        installation.assumptions.push_back(
            fmt::format("the warm-up is shorter than the longest path, {}: utilization may read "
                        "low, and the last packets stay in flight",
                        FormatTime(longestPath)));
    }
    NoteUnsettledQueues(installation);
}

} // namespace ns3::optinet
