// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "graph.h"

#include "ns3/optinet-block.h"

namespace ns3::optinet::coloring
{

/// A coloring that may have conflicts, and for each vertex and color the conflicts that it would
/// have. A move is priced by two look-ups.
class ConflictTable
{
  public:
    /// A bit beside each count, so that one comparison of blocks skips the marked moves.
    /// The current choices are always marked, as are the cells that pad a row.
    static constexpr int16_t MARK = 1 << 14;
    static constexpr int16_t COUNT = MARK - 1;

    explicit ConflictTable(const Graph& graph)
        : m_graph(&graph)
    {
    }

    /// A choice whose color is not below `coloring.colors` gets the vertex and color of fewest
    /// conflicts. Returns the work that it took.
    double Load(const Coloring& coloring, Random& random);

    /// Replaces the choice of its part. The old one stays marked.
    void Move(Choice choice);

    /// Unless it is a current choice.
    void Unmark(Choice choice)
    {
        if (m_colorOf[choice.vertex] != choice.color)
        {
            m_cells[GetCell(choice)] &= COUNT;
        }
    }

    size_t GetCell(Choice choice) const
    {
        return size_t{choice.vertex} * m_stride + choice.color;
    }

    int CountAt(Choice choice) const
    {
        return m_cells[GetCell(choice)] & COUNT;
    }

    const Block* GetRow(Vertex vertex) const
    {
        return AsBlocks(&m_cells[GetCell({vertex, 0})]);
    }

    const Coloring& GetColoring() const
    {
        return m_coloring;
    }

    /// Edges whose ends have one color.
    int64_t CountConflicts() const
    {
        return m_conflicts;
    }

    const std::vector<Part>& GetPartsInConflict() const
    {
        return m_inConflict;
    }

  private:
    static constexpr uint32_t NONE = UINT32_MAX;

    Choice FindLeast(Part part, Random& random) const;
    void Add(Choice choice);
    void Remove(Choice choice);
    void Recolor(Choice old, uint32_t color);
    void NoteConflict(Part part, bool isInConflict);

    const Graph* m_graph;
    Coloring m_coloring;
    size_t m_stride = 0;
    std::vector<int16_t> m_cells;
    std::vector<uint32_t> m_colorOf; ///< By vertex; NONE unless it is chosen.
    int64_t m_conflicts = 0;
    std::vector<Part> m_inConflict;
    std::vector<uint32_t> m_placeOf; ///< In that list, by part.
};

} // namespace ns3::optinet::coloring
