// SPDX-License-Identifier: GPL-2.0-only

#include "circuits.h"
#include "optinet-ring-methods.h"

#include <algorithm>

namespace ns3::optinet
{

double
RingLowerBound(const Plan& plan)
{
    double totalMbps = 0;
    for (const PairTraffic& circuit : CircuitsOf(plan))
    {
        totalMbps += circuit.mbps;
    }
    const double forAnySite = plan.network.nodes.empty() ? 0 : 1;
    return std::max(forAnySite, ContainersFor(totalMbps, Usable(plan, *plan.capacityMbps)));
}

} // namespace ns3::optinet
