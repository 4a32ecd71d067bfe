// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-scenario.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace ns3::optinet
{

std::vector<std::string>
NamesOf(TrafficPattern /*unused*/)
{
    return {"poisson", "cbr", "onoff", "pareto", "tcp"};
}

std::vector<std::string>
NamesOf(Framing /*unused*/)
{
    return {"ppp", "gfp", "ethernet"};
}

std::vector<std::string>
NamesOf(Queueing /*unused*/)
{
    return {"diffserv", "fifo"};
}

std::vector<std::string>
NamesOf(HoseMix /*unused*/)
{
    return {"proportional", "random", "worst"};
}

Failure
ParseFailure(std::string_view text)
{
    const size_t at = text.rfind('@');
    if (at == std::string_view::npos)
    {
        throw std::invalid_argument(Quote(text) +
                                    " has no time; write A-B@T, or A-B@T:T2 with a repair");
    }
    const std::string_view times = text.substr(at + 1);
    const size_t colon = times.find(':');
    Failure failure{std::string(text.substr(0, at)), ParseTime(times.substr(0, colon))};
    if (colon != std::string_view::npos)
    {
        failure.repairSeconds = ParseTime(times.substr(colon + 1));
    }
    return failure;
}

ServiceLevel
GetY1541Level(uint64_t qosClass)
{
    constexpr std::nullopt_t ANY = std::nullopt;
    constexpr std::array<ServiceLevel, 8> LEVELS{{{0.1, ANY, 0.05, 1e-3},
                                                  {0.4, ANY, 0.05, 1e-3},
                                                  {0.1, ANY, ANY, 1e-3},
                                                  {0.4, ANY, ANY, 1e-3},
                                                  {1, ANY, ANY, 1e-3},
                                                  {ANY, ANY, ANY, 1},
                                                  {0.1, ANY, 0.05, 1e-5},
                                                  {0.4, ANY, 0.05, 1e-5}}};
    if (qosClass >= LEVELS.size())
    {
        throw std::invalid_argument(
            fmt::format("Y.1541 has the classes 0 to 7, and not {}", qosClass));
    }
    return LEVELS.at(qosClass);
}

TrafficPattern
GetPattern(const Scenario& scenario, TrafficClass trafficClass)
{
    return scenario.classTraffic[trafficClass].pattern.value_or(scenario.traffic);
}

bool
HasPattern(const Scenario& scenario, const Plan& plan, TrafficPattern pattern)
{
    return std::any_of(plan.demands.begin(), plan.demands.end(), [&](const Demand& demand) {
        return GetPattern(scenario, demand.trafficClass) == pattern;
    });
}

std::vector<PacketSize>
ListPacketSizes(const Scenario& scenario, TrafficClass trafficClass)
{
    const uint32_t bytes =
        scenario.classTraffic[trafficClass].packetBytes.value_or(scenario.packetBytes);
    if (bytes == IMIX)
    {
        return {{40, 7.0 / 12}, {576, 4.0 / 12}, {1500, 1.0 / 12}};
    }
    return {{bytes}};
}

ServiceLevel
GetServiceLevel(const Scenario& scenario, const Plan& plan, DemandId demand)
{
    ServiceLevel level{scenario.maxMeanDelaySeconds,
                       scenario.maxDelaySeconds,
                       scenario.maxJitterSeconds,
                       scenario.maxLoss};
    const auto refine = [&level](const ServiceLevel& finer) {
        for (const auto limit : {&ServiceLevel::meanDelaySeconds,
                                 &ServiceLevel::p99DelaySeconds,
                                 &ServiceLevel::jitterSeconds,
                                 &ServiceLevel::loss})
        {
            level.*limit = finer.*limit ? finer.*limit : level.*limit;
        }
    };
    refine(scenario.classLevels[plan.demands[demand].trafficClass]);
    if (const std::optional<double>& ownMs = plan.demands[demand].maxDelayMs)
    {
        level.p99DelaySeconds = *ownMs / 1000;
    }
    if (const auto own = scenario.demandLevels.find(demand); own != scenario.demandLevels.end())
    {
        refine(own->second);
    }
    return level;
}

std::optional<double>
ProtectionSeconds(const Scenario& scenario, Protection protection)
{
    if (protection == Protection::NONE)
    {
        return std::nullopt;
    }
    return protection == Protection::REROUTE ? scenario.convergenceSeconds : scenario.switchSeconds;
}

uint32_t
OverheadBytes(Framing framing)
{
    constexpr std::array<uint32_t, 3> BYTES{9, 12, 38};
    return BYTES.at(static_cast<size_t>(framing));
}

uint32_t
LeastPayloadBytes(Framing framing)
{
    return framing == Framing::ETHERNET ? 46 : 0;
}

namespace
{

void
RequireValidLevel(const ServiceLevel& level)
{
    RequireOption("--max-mean-delay", level.meanDelaySeconds, 0, MAX_SIMULATED_SECONDS);
    RequireOption("--max-delay", level.p99DelaySeconds, 0, MAX_SIMULATED_SECONDS);
    RequireOption("--max-jitter", level.jitterSeconds, 0, MAX_SIMULATED_SECONDS);
    RequireOption("--max-loss", level.loss, 0, 1);
}

void
RequireValidTraffic(const Scenario& scenario)
{
    RequireOption("--burst", scenario.burstPackets, 1, 1e9);
    RequireOption("--peak-ratio", scenario.peakRatio, 1, 1e6);
    RequireOption("--pareto-shape", scenario.paretoShape, 1.1, 100);
    RequireOption("--demand-error", scenario.demandError, 0, 10);
    RequireOption("--thin", scenario.thinning, 1, 1e6);
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        const std::vector<PacketSize> sizes = ListPacketSizes(scenario, trafficClass);
        RequireOption("--packet-size", sizes.front().bytes, 20, 65'535);
        if (GetPattern(scenario, trafficClass) != TrafficPattern::TCP)
        {
            continue;
        }
        if (sizes.size() > 1 || sizes.front().bytes < 100 || sizes.front().bytes > 1500)
        {
            throw std::invalid_argument(
                "--packet-size: tcp takes one size, from 100 to 1,500 bytes");
        }
        if (scenario.thinning > 1U)
        {
            throw std::invalid_argument(
                "--thin does not go with tcp, whose rate follows the true round-trip time");
        }
    }
    if (!scenario.replay.empty() && scenario.hoseMix != HoseMix::PROPORTIONAL)
    {
        throw std::invalid_argument("--hose-mix does not go with --replay, which sets every rate");
    }
}

} // namespace

void
RequireValid(const Scenario& scenario)
{
    RequireOption("--load", scenario.load, 0, 1e6);
    RequireOption("--duration", scenario.durationSeconds, 1e-9, MAX_SIMULATED_SECONDS);
    RequireOption("--warmup", scenario.warmupSeconds, 0, MAX_SIMULATED_SECONDS);
    RequireValidTraffic(scenario);
    RequireOption("--buffer", scenario.bufferPackets, 0, 1e8);
    RequireValidLevel({scenario.maxMeanDelaySeconds,
                       scenario.maxDelaySeconds,
                       scenario.maxJitterSeconds,
                       scenario.maxLoss});
    std::for_each(scenario.classLevels.begin(), scenario.classLevels.end(), RequireValidLevel);
    for (const auto& [demand, level] : scenario.demandLevels)
    {
        RequireValidLevel(level);
    }
    RequireOption("--police-burst", scenario.policeBurstPackets, 1, 1e8);
    RequireOption("--mix-interval", scenario.mixIntervalSeconds, 1e-9, MAX_SIMULATED_SECONDS);
    RequireOption("--switch-time", scenario.switchSeconds, 0, MAX_SIMULATED_SECONDS);
    RequireOption("--convergence-time", scenario.convergenceSeconds, 0, MAX_SIMULATED_SECONDS);
    RequireOption("--through-delay", scenario.throughSeconds, 0, 1);
    if (scenario.mixIntervalSeconds && scenario.hoseMix != HoseMix::RANDOM)
    {
        throw std::invalid_argument("--mix-interval applies to --hose-mix random alone");
    }
    if (scenario.worstLink && scenario.hoseMix != HoseMix::WORST)
    {
        throw std::invalid_argument("--hose-mix: only 'worst' takes a link");
    }
    for (const Failure& failure : scenario.failures)
    {
        RequireOption("--fail", failure.atSeconds, 0, MAX_SIMULATED_SECONDS);
        RequireOption("--fail", failure.repairSeconds, 0, MAX_SIMULATED_SECONDS);
        if (failure.repairSeconds && *failure.repairSeconds <= failure.atSeconds)
        {
            throw std::invalid_argument(
                fmt::format("--fail: the repair of {} has to come after its cut",
                            Quote(failure.where)));
        }
        if (scenario.durationSeconds && failure.atSeconds >= *scenario.durationSeconds)
        {
            throw std::invalid_argument(
                fmt::format("--fail: the cut of {} at {} is not within the --duration of {}",
                            Quote(failure.where),
                            FormatTime(failure.atSeconds),
                            FormatTime(*scenario.durationSeconds)));
        }
    }
}

} // namespace ns3::optinet
