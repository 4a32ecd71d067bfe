// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <optional>

namespace ns3::optinet
{

/// One figure over independent runs, in bounded memory.
class Sample95
{
  public:
    /// A figure that is a ratio, such as a mean over packets, is weighted by its denominator.
    void Add(double value, double weight = 1);

    uint64_t GetCount() const
    {
        return m_count;
    }

    double GetMean() const
    {
        return m_first + m_sum / m_weight;
    }

    /// Of the mean's 95% interval, by Student's t. It takes two values.
    std::optional<double> GetHalfWidth() const;

    double total = 0;
    double least = 0;
    double most = 0;

  private:
    // The sums are of the distances from the first value, so that a small spread keeps its digits.
    uint64_t m_count = 0;
    double m_first = 0;
    double m_weight = 0;
    double m_sum = 0;
    double m_squaredWeight = 0;
    double m_squaredWeightSum = 0;
    double m_squares = 0;
};

} // namespace ns3::optinet
