// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-partitioned-graph.h"

#include "optinet-text.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace ns3::optinet
{

uint32_t
PartitionedGraph::CountParts() const
{
    return partOf.empty() ? 0 : *std::max_element(partOf.begin(), partOf.end()) + 1;
}

void
RequireWellFormed(const PartitionedGraph& graph)
{
    const size_t vertices = graph.partOf.size();
    if (vertices > MAX_VERTICES || graph.edges.size() > MAX_EDGES)
    {
        throw std::invalid_argument(
            fmt::format("the graph is past the limit of {} vertices or of {} edges",
                        FormatCount(MAX_VERTICES),
                        FormatCount(MAX_EDGES)));
    }
    std::vector<bool> isUsed(vertices + 1);
    for (const uint32_t part : graph.partOf)
    {
        isUsed[std::min<size_t>(part, vertices)] = true;
    }
    const auto firstEmpty = std::find(isUsed.begin(), isUsed.end(), false);
    if (std::find(firstEmpty, isUsed.end(), true) != isUsed.end())
    {
        throw std::invalid_argument(
            fmt::format("part {} has no vertex", firstEmpty - isUsed.begin()));
    }
    for (const auto& [a, b] : graph.edges)
    {
        if (std::max(a, b) >= vertices)
        {
            throw std::invalid_argument(
                fmt::format("an edge ends at vertex {}, which the graph lacks", std::max(a, b)));
        }
    }
}

} // namespace ns3::optinet
