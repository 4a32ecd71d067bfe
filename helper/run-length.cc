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

/// How long a queue takes to forget that it started empty.
double
SettlingSeconds(const InstalledHop& hop, const Scenario& scenario)
{
    const double load = hop.offeredMbps / hop.row.capacityMbps;
    const double buffer = scenario.bufferPackets;
    if (load < 1 && scenario.traffic == TrafficPattern::CBR)
    {
        return 0;
    }
    // Below 100%, five relaxation times of M/D/1; above, twice the time to fill, and then to pass
    // through. At 100% both are infinite, and a random walk over the buffer is the limit.
    const double packets = load < 1 ? 10 * load / std::pow(1 - load, 2)
                                    : buffer + 2 * buffer / std::max(load - 1, 1e-9);
    return ServiceSeconds(hop, scenario) * std::min(packets, buffer * (buffer + 1));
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
    double longest = 0;
    for (const InstalledFlow& flow : installation.flows)
    {
        for (const InstalledRoute& route : flow.routes)
        {
            double seconds = 0;
            for (const InstalledRoute::Step& step : route.steps)
            {
                const InstalledHop& hop = installation.hops[step.hop];
                seconds += hop.transmitter
                               ? SettlingSeconds(hop, scenario) + 10 * ServiceSeconds(hop, scenario)
                               : 0;
            }
            longest = std::max(longest, seconds);
        }
    }
    return longest;
}

} // namespace

void
SettleRunLength(Installation& installation)
{
    Scenario& scenario = installation.scenario;

    const auto secondsFor = [](double count, double perSecond) {
        return perSecond > 0 ? std::clamp(count / perSecond, 1e-6, 1e3) : 1;
    };
    // It depends on the demands alone, so that all plans for them are measured on the same packets.
    scenario.durationSeconds = scenario.durationSeconds.value_or(
        RoundDownTo125(secondsFor(MEASURED_PACKETS, installation.GetPacketsPerSecond())));

    const double longestPath = installation.longestPathSeconds;
    if (!scenario.warmupSeconds)
    {
        double hopsPerSecond = 0;
        for (const InstalledHop& hop : installation.hops)
        {
            hopsPerSecond += hop.offeredMbps * 1e6 / (8 * scenario.packetBytes);
        }
        const double settling = std::min(LongestSettlingSeconds(installation),
                                         secondsFor(MOST_SETTLING_HOPS, hopsPerSecond));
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
