// SPDX-License-Identifier: GPL-2.0-only

#include "conflict-table.h"

namespace ns3::optinet::coloring
{

double
ConflictTable::Load(const Coloring& coloring, Random& random)
{
    const uint32_t colors = coloring.colors;
    m_coloring.choices = coloring.choices;
    m_coloring.colors = colors;
    m_stride = size_t{BlocksFor(colors)} * BLOCK_SIZE;
    m_cells.assign(m_stride * m_graph->CountVertices(), 0);
    for (Vertex vertex = 0; vertex < m_graph->CountVertices(); ++vertex)
    {
        std::fill_n(m_cells.data() + GetCell({vertex, colors}), m_stride - colors, MARK | COUNT);
    }
    m_colorOf.assign(m_graph->CountVertices(), NONE);
    m_placeOf.assign(m_graph->CountParts(), NONE);
    m_inConflict.clear();
    m_conflicts = 0;

    double work = static_cast<double>(m_cells.size()) / 100;
    std::vector<Part> uncolored;
    for (const Choice& choice : coloring.choices)
    {
        work += 1 + static_cast<double>(m_graph->GetNeighbors(choice.vertex).size()) / 10;
        if (choice.color < colors)
        {
            Add(choice);
        }
        else
        {
            uncolored.push_back(m_graph->GetPart(choice.vertex));
        }
    }
    random.Shuffle(uncolored);
    for (const Part part : uncolored)
    {
        Add(FindLeast(part, random));
    }
    return work;
}

Choice
ConflictTable::FindLeast(Part part, Random& random) const
{
    Choice least{m_graph->GetFirst(part), 0};
    uint32_t ties = 0;
    for (Vertex vertex = m_graph->GetFirst(part); vertex < m_graph->GetFirst(part + 1); ++vertex)
    {
        for (uint32_t color = 0; color < m_coloring.colors; ++color)
        {
            const int excess = CountAt({vertex, color}) - CountAt(least);
            ties = excess < 0 ? 0 : ties;
            if (excess <= 0 && random.Below(++ties) == 0)
            {
                least = {vertex, color};
            }
        }
    }
    return least;
}

void
ConflictTable::Move(Choice choice)
{
    const Choice old = m_coloring.choices[m_graph->GetPart(choice.vertex)];
    if (old.vertex == choice.vertex)
    {
        Recolor(old, choice.color);
        return;
    }
    Remove(old);
    Add(choice);
}

void
ConflictTable::Add(Choice choice)
{
    int16_t* column = &m_cells[choice.color];
    const size_t stride = m_stride;
    const uint32_t* colorOf = m_colorOf.data();
    for (const Vertex neighbor : m_graph->GetNeighbors(choice.vertex))
    {
        ++column[neighbor * stride];
        if (colorOf[neighbor] == choice.color)
        {
            NoteConflict(m_graph->GetPart(neighbor), true);
        }
    }
    const Part part = m_graph->GetPart(choice.vertex);
    m_coloring.choices[part] = choice;
    m_colorOf[choice.vertex] = choice.color;
    m_cells[GetCell(choice)] |= MARK;
    m_conflicts += CountAt(choice);
    NoteConflict(part, CountAt(choice) > 0);
}

void
ConflictTable::Remove(Choice choice)
{
    int16_t* column = &m_cells[choice.color];
    const size_t stride = m_stride;
    const uint32_t* colorOf = m_colorOf.data();
    for (const Vertex neighbor : m_graph->GetNeighbors(choice.vertex))
    {
        --column[neighbor * stride];
        if (colorOf[neighbor] == choice.color)
        {
            NoteConflict(m_graph->GetPart(neighbor), CountAt({neighbor, choice.color}) > 0);
        }
    }
    m_colorOf[choice.vertex] = NONE;
    m_conflicts -= CountAt(choice);
}

// Removing and adding in one pass over the neighbors, which is most of a search's time.
void
ConflictTable::Recolor(Choice old, uint32_t color)
{
    int16_t* oldColumn = &m_cells[old.color];
    int16_t* newColumn = &m_cells[color];
    const size_t stride = m_stride;
    const uint32_t* colorOf = m_colorOf.data();
    for (const Vertex neighbor : m_graph->GetNeighbors(old.vertex))
    {
        --oldColumn[neighbor * stride];
        ++newColumn[neighbor * stride];
        if (const uint32_t own = colorOf[neighbor]; own == old.color || own == color)
        {
            NoteConflict(m_graph->GetPart(neighbor), CountAt({neighbor, own}) > 0);
        }
    }
    const Choice choice{old.vertex, color};
    const Part part = m_graph->GetPart(old.vertex);
    m_coloring.choices[part] = choice;
    m_colorOf[old.vertex] = color;
    m_cells[GetCell(choice)] |= MARK;
    m_conflicts += CountAt(choice) - CountAt(old);
    NoteConflict(part, CountAt(choice) > 0);
}

void
ConflictTable::NoteConflict(Part part, bool isInConflict)
{
    uint32_t& place = m_placeOf[part];
    if (isInConflict && place == NONE)
    {
        place = static_cast<uint32_t>(m_inConflict.size());
        m_inConflict.push_back(part);
    }
    else if (!isInConflict && place != NONE)
    {
        m_inConflict[place] = m_inConflict.back();
        m_placeOf[m_inConflict.back()] = place;
        m_inConflict.pop_back();
        place = NONE;
    }
}

} // namespace ns3::optinet::coloring
