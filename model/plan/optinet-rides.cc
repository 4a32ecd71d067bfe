// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-rides.h"

#include "ns3/optinet-paths.h"

#include <algorithm>

namespace ns3::optinet
{

std::vector<Route>
ListRides(const Plan& plan)
{
    std::vector<Route> rides = plan.routes;
    for (size_t id = 0; plan.problem == Problem::STACK && id < plan.lsps.size(); ++id)
    {
        rides.push_back({plan.lsps[id].demand, plan.lsps[id].mbps, plan.lsps[id].links});
    }
    return rides;
}

RideFigures
MeasureRides(const Plan& plan)
{
    RideFigures figures;
    std::vector<uint32_t> ridesOf(plan.demands.size());
    double mbps = 0;
    for (const Route& ride : ListRides(plan))
    {
        mbps += ride.mbps;
        figures.splitDemands += ++ridesOf[ride.demand] == 2 ? 1 : 0;
        figures.mostLightpaths = std::max(figures.mostLightpaths, ride.lightpaths.size());
        for (const LightpathId id : ride.lightpaths)
        {
            figures.meanLightpaths += ride.mbps;
            figures.meanDelayMs += ride.mbps * PathDelayMs(plan.network, plan.lightpaths[id].links);
        }
    }
    figures.meanLightpaths /= mbps > 0 ? mbps : 1;
    figures.meanDelayMs /= mbps > 0 ? mbps : 1;
    return figures;
}

} // namespace ns3::optinet
