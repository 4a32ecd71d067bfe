// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "traffic.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::grooming
{

/// The prices of what depends on the lightpaths and on the routes over them.
struct LightpathPrices
{
    std::vector<double> byMode; ///< Of one lightpath.
    double switchedMbps = 0;
    double bypass = 0;
};

/// The degree bound: the lightpaths that start at a node hold all that it sends, so they cost at
/// least the cheapest mix of modes that does. Likewise for those that end there.
double BoundByDegrees(const Traffic& traffic, const std::vector<double>& pricesByMode);

/// The pair bound, a Lagrangian relaxation of the capacities. Traffic pays a rent on each lightpath
/// that it traverses, of a share θ of the least price of capacity there, and a lightpath costs its
/// price less the rent for all of its capacity. Each pair then chooses on its own:
///
///     cost >= sum over pairs of min over y of   reduced price of the direct lightpaths y
///             + rent of one hop * min(t, capacity(y)) + rent of a chain * (t - capacity(y))+
///
/// A chain has two lightpaths or more, and pays for switching. With equal prices, this says that
/// n lightpaths hold all traffic twice, but for the most that n of them can carry directly.
/// It tries `steps` values of θ, and the bound holds for each.
double BoundByPairs(const Traffic& traffic, const LightpathPrices& prices, int steps);

/// The transit bound, on the number of lightpaths; see transit-bound.cc.
double BoundByTransit(const Traffic& traffic, Effort effort);

/// Golden-section search on a concave function from 0 to 1. Returns the best argument and its
/// value.
template <typename Function>
std::pair<double, double>
MaximizeConcave(int steps, const Function& function)
{
    constexpr double GOLDEN = 0.381966011250105;
    double near = 0;
    double far = 1;
    std::pair best(GOLDEN, function(GOLDEN));
    for (int step = 1; step < steps; ++step)
    {
        const double probe = best.first + GOLDEN * (far - best.first);
        if (const double value = function(probe); value > best.second)
        {
            near = best.first;
            best = {probe, value};
        }
        else
        {
            far = near;
            near = probe;
        }
    }
    return best;
}

} // namespace ns3::optinet::grooming
