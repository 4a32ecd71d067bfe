// SPDX-License-Identifier: GPL-2.0-only

#include "checker.h"
#include "optinet-problem.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

void
CheckDelays(const Plan& plan, Checker& checker)
{
    const bool hasLsps = HasLsps(plan.problem);
    const std::vector<double> limitsMs = ListStretchLimitsMs(plan);
    const std::vector<RouteDelay> routes = ListRouteDelays(plan);
    for (size_t id = 0; id < routes.size(); ++id)
    {
        const RouteDelay& route = routes[id];
        const auto check = [&](double limitMs, const std::string& why) {
            if (route.delayMs > limitMs * (1 + ROUNDING))
            {
                checker.Report(Fault::DELAY_BOUND,
                               fmt::format("{} {} of {} takes {}, and may take {}{}",
                                           hasLsps ? "LSP" : "route",
                                           id,
                                           DescribeDemand(plan, route.demand),
                                           FormatTime(route.delayMs / 1000),
                                           FormatTime(limitMs / 1000),
                                           why));
            }
        };
        if (plan.maxStretch)
        {
            check(limitsMs[route.demand], " at a stretch of " + FormatNumber(*plan.maxStretch, 6));
        }
        // The bounds of LSPs count hop allowances too, and are checked with them. Rings make
        // no such promise.
        if (const std::optional<double>& boundMs = plan.demands[route.demand].maxDelayMs;
            boundMs && plan.keepsDelayBounds && !hasLsps && !HasRings(plan.problem))
        {
            check(*boundMs, "");
        }
    }
}

} // namespace ns3::optinet
