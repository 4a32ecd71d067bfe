// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-method.h"

#include <algorithm>
#include <cmath>

namespace ns3::optinet
{

double
ContainersFor(double amount, double size)
{
    const double whole = std::floor(amount / size);
    return Fits(amount, whole * size) ? whole : whole + 1;
}

std::vector<DemandId>
DemandsByRate(const Plan& plan)
{
    std::vector<DemandId> order;
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        if (plan.demands[id].mbps > 0)
        {
            order.push_back(id);
        }
    }
    std::stable_sort(order.begin(), order.end(), [&](DemandId a, DemandId b) {
        return plan.demands[a].mbps < plan.demands[b].mbps;
    });
    return order;
}

} // namespace ns3::optinet
