// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-mpls-methods.h"

#include "ns3/optinet-paths.h"

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// Every demand on the path where it adds least to the sum of utilizations.
double
LeastMeanUtilization(const Plan& plan)
{
    const auto perMbps = [&](LinkId link) { return 1 / LinkCapacityMbps(plan, link); };
    ShortestPaths paths(plan.network, perMbps);
    double sum = 0;
    for (const Demand& demand : plan.demands)
    {
        for (const LinkId link : paths.Find(demand.source, demand.target).value_or(Path{}))
        {
            sum += demand.mbps * perMbps(link);
        }
    }
    return sum / static_cast<double>(std::max<size_t>(1, plan.network.links.size()));
}

/// A node's own traffic, spread evenly over its links.
double
LeastUtilizationAtNodes(const Plan& plan)
{
    const size_t nodes = plan.network.nodes.size();
    std::vector<double> sentMbps(nodes);
    std::vector<double> receivedMbps(nodes);
    for (const Demand& demand : plan.demands)
    {
        sentMbps[demand.source] += demand.mbps;
        receivedMbps[demand.target] += demand.mbps;
    }
    std::vector<double> capacityOut(nodes);
    std::vector<double> capacityIn(nodes);
    for (LinkId id = 0; id < plan.network.links.size(); ++id)
    {
        capacityOut[plan.network.links[id].from] += LinkCapacityMbps(plan, id);
        capacityIn[plan.network.links[id].to] += LinkCapacityMbps(plan, id);
    }
    double bound = 0;
    for (const Link& link : plan.network.links)
    {
        bound = std::max({bound,
                          sentMbps[link.from] / capacityOut[link.from],
                          receivedMbps[link.to] / capacityIn[link.to]});
    }
    return bound;
}

} // namespace

double
MplsLowerBound(const Plan& plan)
{
    const double mean = LeastMeanUtilization(plan);
    return plan.minimizes == Objective::MEAN ? mean : std::max(mean, LeastUtilizationAtNodes(plan));
}

} // namespace ns3::optinet
