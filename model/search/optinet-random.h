// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace ns3::optinet
{

/// SplitMix64 with its own range mapping, so that a seed gives the same plan with any standard
/// library. A stream costs nothing to start, so each restart of a search has its own.
class Random
{
  public:
    Random(uint64_t seed, uint64_t stream)
        : m_state(Mix(Mix(seed) + stream))
    {
    }

    /// From 0 up to, but not including, 1.
    double Uniform()
    {
        m_state += 0x9e3779b97f4a7c15;
        return static_cast<double>(Mix(m_state) >> 11) * 0x1p-53;
    }

    /// From 0 up to, but not including, `count`.
    uint32_t Below(uint64_t count)
    {
        return static_cast<uint32_t>(Uniform() * static_cast<double>(count));
    }

    /// A position in `odds`, of which some are above 0.
    uint32_t ByOdds(const std::vector<double>& odds)
    {
        double point = Uniform() * std::accumulate(odds.begin(), odds.end(), 0.0);
        uint32_t drawn = 0;
        for (uint32_t index = 0; index < odds.size() && point >= 0; ++index)
        {
            drawn = odds[index] > 0 ? index : drawn;
            point -= odds[index];
        }
        return drawn;
    }

    /// `items` is not empty.
    template <typename T>
    const T& Pick(const std::vector<T>& items)
    {
        return items[Below(items.size())];
    }

    template <typename T>
    void Shuffle(std::vector<T>& items)
    {
        for (size_t count = items.size(); count > 1; --count)
        {
            std::swap(items[count - 1], items[Below(count)]);
        }
    }

    /// The numbers from 0 up to `count`, in a random order.
    std::vector<uint32_t> Permutation(size_t count)
    {
        std::vector<uint32_t> numbers(count);
        std::iota(numbers.begin(), numbers.end(), 0);
        Shuffle(numbers);
        return numbers;
    }

  private:
    static uint64_t Mix(uint64_t bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    uint64_t m_state;
};

} // namespace ns3::optinet
