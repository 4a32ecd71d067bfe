// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace ns3::optinet::grooming
{

/// Rates are whole numbers, so that sums stay exact. A unit is a slot of the granularity, or
/// without one 2^-40 of a lightpath.
using Units = int64_t;

/// Prices are multiples of 2^-30, so that their sums stay exact too.
inline double
RoundPrice(double price)
{
    return std::round(price * 0x1p30) * 0x1p-30;
}

/// What lightpaths along one route cost, as a step function of their load. The steps are the mixes
/// of modes that no cheaper mix matches in capacity: the Pareto front of an unbounded knapsack.
class Tariff
{
  public:
    /// One lightpath in a mode.
    struct Offer
    {
        uint32_t mode = 0;
        Units capacity = 0;
        double price = 0; ///< Above 0.
    };

    /// The lightpaths that hold a load, and the step below them.
    struct Mix
    {
        int64_t lightpaths = 0;
        Units capacity = 0;
        double price = 0;
        Units lowerCapacity = 0;
        double lowerPrice = 0;

        /// Of the straight line from the lower step to this one.
        double GetSlope() const
        {
            return capacity > lowerCapacity
                       ? (price - lowerPrice) / static_cast<double>(capacity - lowerCapacity)
                       : 0;
        }

        /// The price on that line.
        double Interpolate(Units load) const
        {
            return lowerPrice + GetSlope() * static_cast<double>(load - lowerCapacity);
        }
    };

    /// There is at least one offer. With `countsLightpaths`, their prices are all about 1, and a
    /// mix has the capacity that its lightpaths would have in the fastest mode.
    Tariff(std::vector<Offer> offers, bool countsLightpaths);

    /// Of one lightpath in the fastest mode.
    Units GetMostUnits() const
    {
        return m_offers.back().capacity;
    }

    uint32_t GetFastestMode() const
    {
        return m_offers.back().mode;
    }

    /// The cheapest mix. Unless `isPooled`, it is one lightpath if one can hold the load.
    Mix Fit(Units load, bool isPooled = true) const;

    /// The modes of that mix, the fastest first.
    std::vector<uint32_t> ListModes(Units load, bool isPooled = true) const;

  private:
    /// A mix, as another one and one lightpath more.
    struct Step
    {
        Units capacity = 0;
        double price = 0;
        int64_t lightpaths = 0;
        uint32_t previous = 0;
        uint32_t offer = 0;
    };

    /// A step, and how many lightpaths of the thriftiest offer come on top of it.
    struct Choice
    {
        const std::vector<Step>& steps;
        size_t step;
        int64_t repeats;
    };

    void ListPooledSteps();
    Choice Choose(Units load, bool isPooled) const;

    std::vector<Offer> m_offers; ///< By rising capacity and price.
    uint32_t m_thriftiest = 0;   ///< The offer with the least price per unit.
    bool m_countsLightpaths;
    std::vector<Step> m_singleSteps;
    std::vector<Step> m_pooledSteps;
};

} // namespace ns3::optinet::grooming
