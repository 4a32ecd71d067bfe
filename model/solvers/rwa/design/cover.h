// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <vector>

namespace ns3::optinet::rwa
{

/// A kind of chain, of which a demand can have any number.
struct CoverItem
{
    double mbps = 0;
    double cost = 0; ///< 0 or more, or infinite.
};

struct Cover
{
    std::vector<double> counts; ///< By item.
    double cost = 0;            ///< Infinite if every item is.
    double leastCost = 0;       ///< A lower bound, which is the cost unless the search gave up.
};

/// The cheapest items that hold the rate together: an unbounded knapsack, by branch and bound.
Cover FindCover(const std::vector<CoverItem>& items, double mbps);

} // namespace ns3::optinet::rwa
