// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

#include "ns3/optinet-partitioned-graph.h"

namespace ns3::optinet
{

/// One vertex of each part of a graph, and its color.
struct Coloring
{
    struct Choice
    {
        uint32_t vertex = 0;
        uint32_t color = 0;
    };

    std::vector<Choice> choices; ///< By part.
    uint32_t colors = 0;
    Summary summary{};
};

/// What is wrong with the coloring, if anything. It uses no code of the solvers.
std::optional<std::string> FindFault(const PartitionedGraph& graph, const Coloring& coloring);

} // namespace ns3::optinet
