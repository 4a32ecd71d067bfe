// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-coloring.h"
#include "ns3/optinet-random.h"

namespace ns3::optinet::coloring
{

using Vertex = uint32_t;
using Part = uint32_t;
using Choice = Coloring::Choice;

/// A partitioned graph in a random order, so that no method can depend on the input's.
/// A part's vertices are consecutive, and no edge joins two of them.
class Graph
{
  public:
    /// Tables count a vertex's neighbors in 14 bits.
    static constexpr uint32_t MAX_DEGREE = 16'000;

    /// \throws std::invalid_argument if a vertex has too many neighbors.
    Graph(const PartitionedGraph& input, Random& random);

    uint32_t CountVertices() const
    {
        return static_cast<uint32_t>(m_partOf.size());
    }

    uint32_t CountParts() const
    {
        return static_cast<uint32_t>(m_firstOf.size() - 1);
    }

    /// A part ends where the next begins.
    Vertex GetFirst(Part part) const
    {
        return m_firstOf[part];
    }

    Part GetPart(Vertex vertex) const
    {
        return m_partOf[vertex];
    }

    /// In rising order.
    const std::vector<Vertex>& GetNeighbors(Vertex vertex) const
    {
        return m_neighbors[vertex];
    }

    /// The same coloring in the input's numbers.
    Coloring Restore(const Coloring& coloring, const PartitionedGraph& input) const;

  private:
    std::vector<Vertex> m_firstOf;
    std::vector<Part> m_partOf;
    std::vector<uint32_t> m_inputVertex;
    std::vector<std::vector<Vertex>> m_neighbors;
};

/// Renumbers the colors in use from 0, in their order, and counts them.
void CloseGaps(Coloring& coloring);

} // namespace ns3::optinet::coloring
