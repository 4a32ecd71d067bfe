// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-grooming-methods.h"

#include <algorithm>

namespace ns3::optinet
{

// All that a node sends leaves on lightpaths that start there, and likewise for what it receives.
double
GroomingLowerBound(const Plan& plan)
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
            lightpaths += ContainersFor(mbps, Usable(plan, *plan.capacityMbps));
        }
        return lightpaths;
    };
    return 2 * std::max(lightpathsFor(sentMbps), lightpathsFor(receivedMbps));
}

} // namespace ns3::optinet
