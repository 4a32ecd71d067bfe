// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-queueing.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ns3::optinet
{

namespace
{

/// By the cube-root approximation of Wilson and Hilferty, which is good in the upper tail.
double
GetShareWithin(const DelayPart& part, double delay)
{
    const double waiting = 1 - part.unhindered;
    if (delay < part.idle || part.waitMean <= 0 || waiting <= 0)
    {
        return delay < part.idle ? 0 : 1;
    }
    const double mean = part.waitMean / waiting;
    const double square = (part.waitVariance + part.waitMean * part.waitMean) / waiting;
    const double spread = std::clamp(square / (mean * mean) - 1, 1e-8, 4.0) / 9;
    const double normal = (std::cbrt((delay - part.idle) / mean) - 1 + spread) / std::sqrt(spread);
    return 1 - waiting * std::erfc(normal / std::sqrt(2.0)) / 2;
}

} // namespace

double
PredictQuantile(const std::vector<DelayPart>& parts, double share)
{
    double low = INFINITY;
    double high = 0;
    double weight = 0;
    for (const DelayPart& part : parts)
    {
        low = std::min(low, part.idle);
        high =
            std::max(high, part.idle + part.waitMean + std::sqrt(part.waitVariance / (1 - share)));
        weight += part.weight;
    }
    for (int halving = 0; halving < 32; ++halving)
    {
        const double middle = (low + high) / 2;
        double within = 0;
        for (const DelayPart& part : parts)
        {
            within += part.weight * GetShareWithin(part, middle);
        }
        (within < share * weight ? low : high) = middle;
    }
    return high;
}

Md1kFigures
SolveMd1k(double load, uint32_t places)
{
    // More places, or more load, change the loss by less than a thousandth of a percent.
    constexpr uint32_t MOST_PLACES = 50'000;
    if (places == 1 || load < 1e-7)
    {
        return {load / (1 + load), places == 1 ? 0 : load / 2, places == 1 ? load / (1 + load) : 0};
    }
    if (load > 30)
    {
        return {1, places - 1 - 1 / load, 1 - 1 / load};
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
    double lengths = 0;
    const double growth = std::exp(load);
    while (odds.size() < std::min(places, MOST_PLACES) && sum < 1e14 && odds.back() > 1e-14)
    {
        const size_t length = odds.size();
        double upward = length - 1 < moreThan.size() ? moreThan[length - 1] : 0;
        for (size_t jump = 1; jump < std::min(length, moreThan.size()); ++jump)
        {
            upward += odds[length - jump] * moreThan[jump];
        }
        odds.push_back(upward * growth);
        sum += odds.back();
        lengths += static_cast<double>(length) * odds.back();
    }
    // Above 100%, the places that were left out are all taken.
    const double meanLength =
        lengths / sum + (load > 1 ? places - static_cast<double>(odds.size()) : 0);
    const double admitted = 1 / (1 / sum + load);
    const double loss = 1 - admitted < 1e-11 ? 0 : 1 - admitted;
    const double inSystem = meanLength * admitted + places * loss;
    return {load * admitted, std::max(0.0, inSystem / (load * admitted) - 1), loss};
}

} // namespace ns3::optinet
