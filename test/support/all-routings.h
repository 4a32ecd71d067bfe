// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-paths.h"
#include "ns3/optinet-plan.h"

#include <algorithm>
#include <functional>

namespace ns3::optinet
{

/// Every loopless path between the nodes that starts with `start`.
inline std::vector<Path>
ListAllPaths(const Network& network, NodeId from, NodeId to, const Path& start = {})
{
    const NodeId at = start.empty() ? from : network.links[start.back()].to;
    if (at == to)
    {
        return {start};
    }
    std::vector<Path> paths;
    for (LinkId link = 0; link < network.links.size(); ++link)
    {
        const auto leavesItsEnd = [&](LinkId earlier) {
            return network.links[earlier].from == network.links[link].to;
        };
        if (network.links[link].from == at &&
            std::none_of(start.begin(), start.end(), leavesItsEnd))
        {
            Path longer = start;
            longer.push_back(link);
            const std::vector<Path> more = ListAllPaths(network, from, to, longer);
            paths.insert(paths.end(), more.begin(), more.end());
        }
    }
    return paths;
}

/// Calls `visit` with the plan on every combination of paths for its LSPs from `next` on.
inline void
ForEachRouting(Plan& plan, const std::function<void()>& visit, size_t next = 0)
{
    if (next == plan.lsps.size())
    {
        visit();
        return;
    }
    const Demand& demand = plan.demands[plan.lsps[next].demand];
    for (const Path& path : ListAllPaths(plan.network, demand.source, demand.target))
    {
        plan.lsps[next].links = path;
        ForEachRouting(plan, visit, next + 1);
    }
}

} // namespace ns3::optinet
