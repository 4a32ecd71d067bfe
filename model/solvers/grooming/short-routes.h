// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "virtual-topology.h"

namespace ns3::optinet::grooming
{

/// For each pair, the `count` routes over arcs that have the fewest hops, and of those the least
/// delay.
std::vector<std::vector<Path>> ListShortRoutes(const VirtualTopology& topology,
                                               const std::vector<NodePair>& pairs,
                                               size_t count);

} // namespace ns3::optinet::grooming
