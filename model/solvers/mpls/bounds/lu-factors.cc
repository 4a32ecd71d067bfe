// SPDX-License-Identifier: GPL-2.0-only

#include "lu-factors.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::optinet::mpls
{

void
LuFactors::Reset(size_t size)
{
    m_size = size;
    m_entries.assign(size * size, 0);
}

bool
LuFactors::Factor()
{
    constexpr double NEGLIGIBLE = 1e-11;
    m_steps.clear();
    m_upper.clear();
    m_pivotRows.resize(m_size);
    std::iota(m_pivotRows.begin(), m_pivotRows.end(), 0);
    for (size_t column = 0; column < m_size; ++column)
    {
        size_t largest = column;
        for (size_t at = column + 1; at < m_size; ++at)
        {
            const bool isLarger =
                std::abs(At(m_pivotRows[at], column)) > std::abs(At(m_pivotRows[largest], column));
            largest = isLarger ? at : largest;
        }
        std::swap(m_pivotRows[column], m_pivotRows[largest]);
        const size_t pivot = m_pivotRows[column];
        if (std::abs(At(pivot, column)) < NEGLIGIBLE)
        {
            return false;
        }
        const size_t first = m_upper.size();
        for (size_t at = column; at < m_size; ++at)
        {
            if (std::abs(At(pivot, at)) >= NEGLIGIBLE)
            {
                m_upper.push_back({pivot, at, At(pivot, at)});
            }
        }
        for (size_t at = column + 1; at < m_size; ++at)
        {
            const size_t row = m_pivotRows[at];
            if (std::abs(At(row, column)) >= NEGLIGIBLE)
            {
                m_steps.push_back({row, pivot, At(row, column) / At(pivot, column)});
                for (size_t entry = first; entry < m_upper.size(); ++entry)
                {
                    At(row, m_upper[entry].column) -= m_steps.back().value * m_upper[entry].value;
                }
            }
        }
    }
    return true;
}

void
LuFactors::Solve(std::vector<double>& values) const
{
    for (const Entry& step : m_steps)
    {
        values[step.row] -= step.value * values[step.column];
    }
    std::vector<double> solution(m_size);
    for (auto entry = m_upper.rbegin(); entry != m_upper.rend(); ++entry)
    {
        if (m_pivotRows[entry->column] == entry->row)
        {
            solution[entry->column] = values[entry->row] / entry->value;
        }
        else
        {
            values[entry->row] -= entry->value * solution[entry->column];
        }
    }
    values = std::move(solution);
}

void
LuFactors::SolveTransposed(std::vector<double>& values) const
{
    std::vector<double> solution(m_size);
    for (const Entry& entry : m_upper)
    {
        if (m_pivotRows[entry.column] == entry.row)
        {
            solution[entry.row] = values[entry.column] / entry.value;
        }
        else
        {
            values[entry.column] -= entry.value * solution[entry.row];
        }
    }
    for (auto step = m_steps.rbegin(); step != m_steps.rend(); ++step)
    {
        solution[step->column] -= step->value * solution[step->row];
    }
    values = std::move(solution);
}

} // namespace ns3::optinet::mpls
