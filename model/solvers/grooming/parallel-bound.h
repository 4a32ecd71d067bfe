// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "virtual-topology.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::grooming
{

/// No plan for the topology's needs has fewer lightpaths on its fullest arc.
uint64_t BoundParallelLightpaths(const VirtualTopology& topology, const Effort& effort);

} // namespace ns3::optinet::grooming
