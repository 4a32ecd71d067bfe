// SPDX-License-Identifier: GPL-2.0-only

#include "parallel-bound.h"

#include "ns3/optinet-mpls-methods.h"

#include <algorithm>
#include <cmath>

namespace ns3::optinet::grooming
{

uint64_t
BoundParallelLightpaths(const VirtualTopology& topology, const Effort& effort)
{
    // As links of one lightpath each, the arcs have a utilization that counts lightpaths.
    Plan flows;
    flows.network = topology.MakeGraph();
    flows.capacityMbps = 1;
    std::vector<double> sent(topology.arcsFrom.size());
    for (const Need& need : topology.needs)
    {
        const double lightpaths =
            static_cast<double>(need.units) / static_cast<double>(topology.capacity);
        flows.demands.push_back({need.source, need.target, lightpaths});
        sent[need.source] += lightpaths;
    }
    double bound = 0;
    for (NodeId node = 0; node < sent.size(); ++node)
    {
        const size_t arcs = std::max<size_t>(1, topology.arcsFrom[node].size());
        bound = std::max(bound, sent[node] / static_cast<double>(arcs));
    }
    constexpr size_t MOST_WORK_PER_PASS = 500'000;
    if (topology.arcs.size() * sent.size() <= MOST_WORK_PER_PASS)
    {
        bound = std::max(bound, BoundUtilization(flows, effort));
    }
    return static_cast<uint64_t>(std::ceil(bound * (1 - 1e-7)));
}

} // namespace ns3::optinet::grooming
