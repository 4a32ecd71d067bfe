// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-scenario.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace ns3::optinet
{

std::vector<std::string>
NamesOf(TrafficPattern /*unused*/)
{
    return {"poisson", "cbr"};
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

void
RequireValid(const Scenario& scenario)
{
    RequireOption("--load", scenario.load, 0, 1e6);
    RequireOption("--duration", scenario.durationSeconds, 1e-9, MAX_SIMULATED_SECONDS);
    RequireOption("--warmup", scenario.warmupSeconds, 0, MAX_SIMULATED_SECONDS);
    RequireOption("--packet-size", scenario.packetBytes, 20, 65'535);
    RequireOption("--buffer", scenario.bufferPackets, 0, 1e8);
    RequireOption("--max-delay", scenario.maxDelaySeconds, 0, MAX_SIMULATED_SECONDS);
    RequireOption("--max-loss", scenario.maxLoss, 0, 1);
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
