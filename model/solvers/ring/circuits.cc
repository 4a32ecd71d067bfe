// SPDX-License-Identifier: GPL-2.0-only

#include "circuits.h"

#include <algorithm>
#include <map>

namespace ns3::optinet
{

std::vector<PairTraffic>
CircuitsOf(const Plan& plan)
{
    std::map<std::pair<NodeId, NodeId>, double> directed;
    for (const Demand& demand : plan.demands)
    {
        directed[{demand.source, demand.target}] += demand.mbps;
    }
    std::vector<PairTraffic> circuits;
    for (const auto& [ends, mbps] : directed)
    {
        const auto back = directed.find({ends.second, ends.first});
        if (back == directed.end())
        {
            circuits.push_back({ends.first, ends.second, mbps});
        }
        else if (ends.first < ends.second)
        {
            circuits.push_back({ends.first, ends.second, std::max(mbps, back->second)});
        }
    }
    return circuits;
}

} // namespace ns3::optinet
