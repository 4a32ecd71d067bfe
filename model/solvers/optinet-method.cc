// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-method.h"

#include <algorithm>
#include <cmath>

namespace ns3::optinet
{

std::vector<ClassLimit>
ListShares(const Plan& plan)
{
    std::vector<ClassLimit> shares;
    const bool nests = plan.shareModel == ShareModel::RUSSIAN_DOLLS;
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        if (const double share = plan.classes[trafficClass].share.value_or(1); share < 1)
        {
            shares.push_back({nests ? TrafficClass::EF : trafficClass, trafficClass, share});
        }
    }
    return shares;
}

double
FindLeastShare(const std::vector<ClassLimit>& shares, TrafficClass trafficClass)
{
    double least = 1;
    for (const ClassLimit& limit : shares)
    {
        least = limit.Covers(trafficClass) ? std::min(least, limit.share) : least;
    }
    return least;
}

bool
HasDelayBounds(const Plan& plan)
{
    return std::any_of(plan.demands.begin(), plan.demands.end(), [](const Demand& demand) {
        return demand.maxDelayMs.has_value();
    });
}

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
