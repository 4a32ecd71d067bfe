// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-coloring.h"

#include <fmt/core.h>

#include <set>

namespace ns3::optinet
{

std::optional<std::string>
FindFault(const PartitionedGraph& graph, const Coloring& coloring)
{
    if (coloring.choices.size() != graph.CountParts())
    {
        return "it does not have one vertex for each part";
    }
    std::vector<std::optional<uint32_t>> colorOf(graph.partOf.size());
    std::set<uint32_t> colors;
    for (uint32_t part = 0; part < coloring.choices.size(); ++part)
    {
        const auto [vertex, color] = coloring.choices[part];
        if (vertex >= colorOf.size() || graph.partOf[vertex] != part)
        {
            return fmt::format("vertex {} is not in part {}", vertex + graph.firstNumber, part);
        }
        colorOf[vertex] = color;
        colors.insert(color);
    }
    for (const auto& [a, b] : graph.edges)
    {
        if (a != b && colorOf[a] && colorOf[a] == colorOf[b])
        {
            return fmt::format("the neighbors {} and {} have one color",
                               a + graph.firstNumber,
                               b + graph.firstNumber);
        }
    }
    if (colors.size() != coloring.colors)
    {
        return fmt::format("it has {} colors, and claims {}", colors.size(), coloring.colors);
    }
    return std::nullopt;
}

} // namespace ns3::optinet
