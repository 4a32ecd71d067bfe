// SPDX-License-Identifier: GPL-2.0-only

#include "service-limits.h"

#include "ns3/optinet-units.h"

#include <algorithm>
#include <cmath>

namespace ns3::optinet
{

namespace
{

bool
IsSilent(const FlowResult& flow)
{
    return flow.offeredMbps == 0 && flow.sent == 0;
}

} // namespace

double
Limit::GetEnoughPackets() const
{
    return std::min(std::ceil(3 / (share > 0 ? share : 0.001) - 1e-9), 1e18);
}

bool
Limit::IsSurelyBroken(const Tally& counted) const
{
    return counted.bad > share * std::max(counted.all, GetEnoughPackets());
}

Limit
LossLimit(const Scenario& scenario)
{
    const auto tally = [](const FlowResult& flow) -> std::optional<Tally> {
        if (flow.blocked || flow.cutOffBy || IsSilent(flow))
        {
            return std::nullopt;
        }
        const uint64_t excused = flow.policed + flow.lostBeforeProtection;
        return Tally{static_cast<double>(flow.dropped - excused),
                     static_cast<double>(flow.sent - excused),
                     static_cast<double>(flow.inFlight)};
    };
    return {"loss",
            "lost",
            scenario.maxLoss,
            tally,
            [](uint64_t dropped, std::optional<double> /*waitSeconds*/) {
                return static_cast<double>(dropped);
            },
            [](const FlowResult& /*flow*/) { return std::nullopt; }};
}

Limit
DelayLimit()
{
    const auto tally = [](const FlowResult& flow) -> std::optional<Tally> {
        if (flow.blocked || !flow.delayLimitSeconds || IsAlwaysLate(flow) || IsSilent(flow))
        {
            return std::nullopt;
        }
        return Tally{static_cast<double>(flow.late),
                     static_cast<double>(flow.received),
                     static_cast<double>(flow.inFlight)};
    };
    const auto slowRoute = [](const FlowResult& flow) -> std::optional<std::string> {
        if (flow.delayIdleMaxSeconds <= flow.delayLimitSeconds)
        {
            return std::nullopt;
        }
        return "one of its routes or detours takes " + FormatTime(*flow.delayIdleMaxSeconds) +
               " before any waiting";
    };
    return {"p99 delay",
            "late",
            0.01,
            tally,
            [](uint64_t /*dropped*/, std::optional<double> waitSeconds) {
                return waitSeconds.value_or(0);
            },
            slowRoute};
}

bool
IsAlwaysLate(const FlowResult& flow)
{
    // Each hop rounds to the nanosecond, so a closer call is left to the packets.
    return flow.delayIdleSeconds && flow.delayLimitSeconds &&
           *flow.delayIdleSeconds >
               *flow.delayLimitSeconds + 1e-9 * static_cast<double>(flow.queues.size());
}

} // namespace ns3::optinet
