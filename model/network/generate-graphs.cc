// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-generators.h"
#include "optinet-units.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet
{

PartitionedGraph
GeneratePartitionedGraph(const GraphRecipe& recipe)
{
    // Every pair is drawn, and even a complete graph of this size is within the limit on edges.
    constexpr double MOST_VERTICES = 14'000;
    RequireOption("--parts", recipe.parts, 1, MOST_VERTICES);
    RequireOption("--parts times --part-size",
                  static_cast<double>(recipe.parts) * recipe.partSize,
                  1,
                  MOST_VERTICES);
    RequireOption("--density", recipe.density, 0, 1);
    Random random(recipe.seed, 0);
    PartitionedGraph graph;
    const uint32_t vertices = recipe.parts * recipe.partSize;
    for (uint32_t vertex = 0; vertex < vertices; ++vertex)
    {
        graph.partOf.push_back(vertex / recipe.partSize);
        for (uint32_t other = vertex + 1; other < vertices; ++other)
        {
            if (random.Uniform() < recipe.density)
            {
                graph.edges.emplace_back(vertex, other);
            }
        }
    }
    return graph;
}

} // namespace ns3::optinet
