// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-grooming-methods.h"

#include "ns3/optinet-pair-rates.h"
#include "ns3/optinet-paths.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::optinet
{

namespace
{

/// All that a node sends leaves on lightpaths that start there, and likewise for what it receives.
double
CountLightpathsAtNodes(const Plan& plan, double usableMbps)
{
    std::vector<double> sentMbps(plan.network.nodes.size());
    std::vector<double> receivedMbps(plan.network.nodes.size());
    for (const Demand& demand : plan.demands)
    {
        sentMbps[demand.source] += demand.mbps;
        receivedMbps[demand.target] += demand.mbps;
    }
    const auto lightpathsFor = [&](const std::vector<double>& rates) {
        double lightpaths = 0;
        for (const double mbps : rates)
        {
            lightpaths += ContainersFor(mbps, usableMbps);
        }
        return lightpaths;
    };
    return std::max(lightpathsFor(sentMbps), lightpathsFor(receivedMbps));
}

/// Without bypasses, a demand takes room in one lightpath for each fiber of its route.
double
CountOpaqueLightpaths(const Plan& plan, double usableMbps)
{
    ShortestPaths paths(plan.network, CountHop);
    double mbps = 0;
    for (const Demand& demand : plan.demands)
    {
        if (const std::optional<Path> path = paths.Find(demand.source, demand.target))
        {
            mbps += demand.mbps * static_cast<double>(path->size());
        }
    }
    return ContainersFor(mbps, usableMbps);
}

/// Traffic takes room twice, unless a lightpath joins its own ends. So a lightpath is worth its
/// room plus what it carries directly, and the largest pairs are worth most.
double
CountLightpathsForTwoHops(const Plan& plan, double usableMbps)
{
    double neededMbps = 0;
    for (const Demand& demand : plan.demands)
    {
        neededMbps += 2 * demand.mbps;
    }
    double lightpaths = 0;
    std::vector<double> restsMbps;
    for (const auto& [ends, mbps] : SumByPair(plan.demands))
    {
        const double full = std::floor(mbps / usableMbps);
        lightpaths += full;
        restsMbps.push_back(mbps - full * usableMbps);
    }
    std::sort(restsMbps.begin(), restsMbps.end(), std::greater<>());
    double worthMbps = 2 * lightpaths * usableMbps;
    for (size_t next = 0; next < restsMbps.size() && !Fits(neededMbps, worthMbps); ++next)
    {
        worthMbps += usableMbps + restsMbps[next];
        ++lightpaths;
    }
    return lightpaths;
}

} // namespace

double
GroomingLowerBound(const Plan& plan)
{
    const double usableMbps = Usable(plan, *plan.capacityMbps);
    return 2 * std::max({CountLightpathsAtNodes(plan, usableMbps),
                         CountLightpathsForTwoHops(plan, usableMbps),
                         plan.opaque ? CountOpaqueLightpaths(plan, usableMbps) : 0});
}

} // namespace ns3::optinet
