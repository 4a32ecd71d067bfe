// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-census.h"

#include "optinet-connectivity.h"
#include "optinet-cuts.h"

#include <algorithm>
#include <set>

namespace ns3::optinet
{

Census
TakeCensus(const Instance& instance)
{
    const Network& network = instance.network;
    Census census;
    std::vector<size_t> componentOf(network.nodes.size());
    for (const std::vector<NodeId>& component : FindComponents(network))
    {
        for (const NodeId node : component)
        {
            componentOf[node] = census.componentSizes.size();
            census.nodesWithoutPosition += network.nodes[node].position ? 0 : 1;
        }
        census.componentSizes.push_back(component.size());
    }
    std::sort(census.componentSizes.rbegin(), census.componentSizes.rend());
    census.bridges = FindBridges(network);
    std::set<std::pair<NodeId, NodeId>> joined;
    for (const Link& link : network.links)
    {
        census.linksWithoutCapacity += link.capacityMbps ? 0 : 1;
        census.parallelLinks += joined.emplace(link.from, link.to).second ? 0 : 1;
    }
    const std::vector<std::optional<LinkId>> back = WaysBack(network);
    census.linksWithoutWayBack = std::count(back.begin(), back.end(), std::nullopt);
    census.demandsAcrossComponents =
        std::count_if(instance.demands.begin(), instance.demands.end(), [&](const Demand& demand) {
            return !network.links.empty() &&
                   componentOf[demand.source] != componentOf[demand.target];
        });
    return census;
}

} // namespace ns3::optinet
