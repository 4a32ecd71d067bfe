// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace ns3::optinet::mpls
{

/// Benders cuts: linear functions of the spans' capacities, none of which exceeds the least cost of
/// the flows. It keeps the value of each at the capacities that are being tried.
class BendersPool
{
  public:
    /// Cut 0 is the constant `floor`.
    BendersPool(size_t spans, size_t size, double floor)
        : m_size(size),
          m_floor(floor),
          m_slopes(spans * size),
          m_values(1, floor),
          m_kept(m_values),
          m_lastUses(1),
          m_blockers(spans)
    {
    }

    /// The highest value, which is a lower bound on the cost of the flows.
    double GetEstimate() const
    {
        return m_values[m_highest];
    }

    /// How much the highest cut falls for each Mb/s on the span.
    double GetSlope(uint32_t span) const
    {
        return m_slopes[span * m_size + m_highest];
    }

    void AddCapacity(uint32_t span, double mbps)
    {
        const double* const slopes = &m_slopes[span * m_size];
        double* const values = m_values.data();
        double highest = m_floor;
        m_highest = 0;
        for (size_t cut = 1, count = m_values.size(); cut < count; ++cut)
        {
            values[cut] -= slopes[cut] * mbps;
            if (values[cut] > highest)
            {
                highest = values[cut];
                m_highest = cut;
            }
        }
        m_lastUses[m_highest] = ++m_clock;
        m_work += 0.15 * static_cast<double>(m_values.size());
    }

    /// Whether the estimate stays below `limit` when the span loses `mbps`.
    bool AllowsRemoval(uint32_t span, double mbps, double limit)
    {
        const double* const slopes = &m_slopes[span * m_size];
        const auto blocks = [&](size_t cut) { return m_values[cut] + slopes[cut] * mbps >= limit; };
        size_t& blocker = m_blockers[span];
        if (!blocks(blocker))
        {
            size_t cut = 0;
            while (cut < m_values.size() && !blocks(cut))
            {
                ++cut;
            }
            m_work += 0.15 * static_cast<double>(cut);
            if (cut == m_values.size())
            {
                return true;
            }
            blocker = cut;
        }
        m_lastUses[blocker] = m_clock;
        return false;
    }

    /// Adds a cut with its values here and at the capacities that were kept, in place of the one
    /// that has long been of no use. `slopes` is by span.
    void Add(const std::vector<double>& slopes, double value, double keptValue)
    {
        size_t cut = m_values.size();
        if (cut == m_size)
        {
            cut = std::min_element(m_lastUses.begin() + 1, m_lastUses.end()) - m_lastUses.begin();
        }
        for (std::vector<double>* each : {&m_values, &m_kept, &m_lastUses})
        {
            each->resize(std::max(each->size(), cut + 1));
        }
        for (size_t span = 0; span < slopes.size(); ++span)
        {
            m_slopes[span * m_size + cut] = slopes[span];
        }
        m_values[cut] = value;
        m_kept[cut] = keptValue;
        m_keptHighest = std::max_element(m_kept.begin(), m_kept.end()) - m_kept.begin();
        m_lastUses[cut] = ++m_clock;
        AddCapacity(0, 0);
    }

    /// For costs of the flows that have all been multiplied by `factor`, and have a floor of 0.
    void Scale(double factor)
    {
        for (std::vector<double>* each : {&m_slopes, &m_values, &m_kept})
        {
            for (double& number : *each)
            {
                number *= factor;
            }
        }
    }

    /// Remembers the present capacities, for `Restore`.
    void Keep()
    {
        m_kept = m_values;
        m_keptHighest = m_highest;
    }

    void Restore()
    {
        m_values = m_kept;
        m_highest = m_keptHighest;
    }

    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    size_t m_size;
    double m_floor;
    std::vector<double> m_slopes; ///< At span * m_size + cut.
    std::vector<double> m_values;
    std::vector<double> m_kept;
    std::vector<double> m_lastUses;
    std::vector<size_t> m_blockers; ///< By span: the cut that last forbade it to shrink.
    size_t m_highest = 0;
    size_t m_keptHighest = 0;
    double m_clock = 0;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
