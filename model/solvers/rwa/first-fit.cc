// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-rwa-methods.h"
#include "optinet-spectrum.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

Solution
SolveRwaFirstFit(const Task& task)
{
    const Plan& plan = task.blank;
    const double usableMbps = Usable(plan, *plan.capacityMbps);
    ShortestPaths paths(plan.network, CountHop);
    Spectrum spectrum(plan.network, plan.wavelengths);
    Solution solution;
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        const Demand& demand = plan.demands[id];
        const auto needed = static_cast<uint32_t>(ContainersFor(demand.mbps, usableMbps));
        const std::optional<Path> route = paths.Find(demand.source, demand.target);
        if (needed > 0 && !route)
        {
            solution.LeaveUnrouted(id, demand.mbps, NO_PATH);
            continue;
        }
        for (uint32_t lit = 0; lit < needed; ++lit)
        {
            // Equal shares keep every lightpath of the demand as far from full as can be.
            const double shareMbps = demand.mbps / needed;
            std::optional<Lightpath> lightpath = spectrum.FirstFit(*route);
            if (!lightpath)
            {
                solution.LeaveUnrouted(
                    id,
                    shareMbps * (needed - lit),
                    fmt::format("no wavelength of the {} is free along its shortest route",
                                *plan.wavelengths));
                break;
            }
            spectrum.Take(*lightpath);
            solution.score.objective =
                std::max(solution.score.objective, lightpath->wavelength + 1.0);
            solution.routes.push_back(
                {id, shareMbps, {static_cast<LightpathId>(solution.lightpaths.size())}});
            solution.lightpaths.push_back(std::move(*lightpath));
        }
    }
    return solution;
}

} // namespace ns3::optinet
