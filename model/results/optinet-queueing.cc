// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-queueing.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ns3::optinet
{

double
Md1kThroughput(double load, uint32_t places)
{
    // More places, or more load, change the result by less than a thousandth of a percent.
    constexpr uint32_t MOST_PLACES = 50'000;
    if (load > 30 && places > 1)
    {
        return 1;
    }
    if (places == 1)
    {
        return load / (1 + load);
    }

    // The chance of more than j arrivals during one service.
    std::vector<double> moreThan;
    double exactly = std::exp(-load);
    for (double rest = 1 - exactly; rest > 1e-14 && moreThan.size() < 200; rest -= exactly)
    {
        moreThan.push_back(rest);
        exactly *= load / static_cast<double>(moreThan.size());
    }
    // The odds of the lengths that a departure leaves, from the balance across each length.
    std::vector<double> odds{1};
    double sum = 1;
    while (odds.size() < std::min(places, MOST_PLACES) && sum < 1e14 && odds.back() > 1e-14)
    {
        const size_t length = odds.size();
        double upward = length - 1 < moreThan.size() ? moreThan[length - 1] : 0;
        for (size_t jump = 1; jump < std::min(length, moreThan.size()); ++jump)
        {
            upward += odds[length - jump] * moreThan[jump];
        }
        odds.push_back(upward * std::exp(load));
        sum += odds.back();
    }
    return load / (1 / sum + load);
}

} // namespace ns3::optinet
