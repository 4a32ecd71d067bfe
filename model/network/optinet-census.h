// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-network.h"

namespace ns3::optinet
{

/// What an instance has, beside its plain counts.
struct Census
{
    std::vector<size_t> componentSizes; ///< From the largest.
    std::vector<std::pair<NodeId, NodeId>> bridges;
    uint64_t nodesWithoutPosition = 0;
    uint64_t linksWithoutCapacity = 0;
    uint64_t linksWithoutWayBack = 0;
    uint64_t parallelLinks = 0;           ///< Beyond the first from one node to another.
    uint64_t demandsAcrossComponents = 0; ///< 0 where there are no links.
};

Census TakeCensus(const Instance& instance);

} // namespace ns3::optinet
