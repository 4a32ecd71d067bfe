// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-rwa-methods.h"

#include "ns3/optinet-paths.h"

#include <algorithm>

namespace ns3::optinet
{

// A node's lightpaths share its fibers, and all lightpaths' hops share all fibers.
double
RwaLowerBound(const Plan& plan)
{
    const Network& network = plan.network;
    std::vector<double> leaving(network.nodes.size());
    std::vector<double> arriving(network.nodes.size());
    double hops = 0;
    ShortestPaths paths(network, CountHop);
    for (const Demand& demand : plan.demands)
    {
        if (const std::optional<Path> route = paths.Find(demand.source, demand.target))
        {
            const double lightpaths = ContainersFor(demand.mbps, Usable(plan, *plan.capacityMbps));
            leaving[demand.source] += lightpaths;
            arriving[demand.target] += lightpaths;
            hops += lightpaths * static_cast<double>(route->size());
        }
    }
    std::vector<double> fibersOut(network.nodes.size());
    std::vector<double> fibersIn(network.nodes.size());
    for (const Link& link : network.links)
    {
        ++fibersOut[link.from];
        ++fibersIn[link.to];
    }
    double bound = 0;
    for (const Link& link : network.links)
    {
        bound = std::max({bound,
                          ContainersFor(hops, static_cast<double>(network.links.size())),
                          ContainersFor(leaving[link.from], fibersOut[link.from]),
                          ContainersFor(arriving[link.to], fibersIn[link.to])});
    }
    return bound;
}

} // namespace ns3::optinet
