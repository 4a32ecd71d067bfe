// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstddef>
#include <vector>

namespace ns3::optinet::mpls
{

/// Gaussian elimination with partial pivoting, for a square matrix of small whole numbers that is
/// mostly zeros.
class LuFactors
{
  public:
    /// Starts a matrix of zeros.
    void Reset(size_t size);

    size_t GetSize() const
    {
        return m_size;
    }

    double& At(size_t row, size_t column)
    {
        return m_entries[row * m_size + column];
    }

    /// Returns false if the matrix is singular.
    bool Factor();

    /// Replaces b by the x for which A x = b.
    void Solve(std::vector<double>& values) const;

    /// Replaces b by the x for which x A = b.
    void SolveTransposed(std::vector<double>& values) const;

  private:
    struct Entry
    {
        size_t row;
        size_t column;
        double value;
    };

    size_t m_size = 0;
    std::vector<double> m_entries;
    std::vector<size_t> m_pivotRows; ///< By column.
    /// The steps of the elimination: `value` times row `column` was taken from row `row`.
    std::vector<Entry> m_steps;
    std::vector<Entry> m_upper; ///< By rising pivot, each row from its pivot on.
};

} // namespace ns3::optinet::mpls
