// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-scenario.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace ns3::optinet
{

namespace
{

void
RequireRange(std::string_view option, std::optional<double> value, double least, double most)
{
    if (const std::optional<std::string> fault = RangeFault(value, least, most))
    {
        throw std::invalid_argument(fmt::format("{}: {}", option, *fault));
    }
}

} // namespace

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
    RequireRange("--load", scenario.load, 0, 1e6);
    RequireRange("--duration", scenario.durationSeconds, 1e-9, MAX_SIMULATED_SECONDS);
    RequireRange("--warmup", scenario.warmupSeconds, 0, MAX_SIMULATED_SECONDS);
    RequireRange("--packet-size", scenario.packetBytes, 20, 65'535);
    RequireRange("--buffer", scenario.bufferPackets, 0, 1e8);
    RequireRange("--max-delay", scenario.maxDelaySeconds, 0, MAX_SIMULATED_SECONDS);
    RequireRange("--max-loss", scenario.maxLoss, 0, 1);
}

} // namespace ns3::optinet
