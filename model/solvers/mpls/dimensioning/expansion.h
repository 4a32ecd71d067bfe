// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "dimension.h"

namespace ns3::optinet::mpls
{

// The two steps of `ExpandCapacity`.

/// The routing, and others that may cost less to build or to protect.
std::vector<Routing> ListCheapRoutings(const Job& job,
                                       const CapacityCosts& costs,
                                       const Routing& routing);

/// Protects each routing, and buys what the cheapest lacks. Ties go to the first.
Expansion BuyForCheapest(
    const Job& job,
    const CapacityCosts& costs,
    std::vector<Routing> candidates,
    const std::function<std::vector<double>(const ProtectedRouting&)>& findPeaks = {});

/// `timeShare` of the time that is left, but at most `seconds`, for a stage that needs no more.
inline Effort
Briefly(const Effort& effort, double timeShare, double seconds)
{
    const double left = effort.GetSecondsLeft().value_or(0);
    return effort.Share(timeShare * left > seconds ? seconds / left : timeShare);
}

/// A network of least cost, whose links list their offers.
struct Design
{
    Expansion expansion;
    double lowerBound = 0;
};

/// Breaks ties by length on the network that was built, at no higher cost. The routes keep the
/// limits on stretch of `offered`, the model with all links.
ProtectedRouting ShortenDesign(const Job& job, const Model& offered, ProtectedRouting routes);

/// Of the purchases, the routing and the installed capacity, on the network that was built.
double SumDesignCost(const Job& job,
                     const Routing& routing,
                     const std::vector<Purchase>& purchases);

} // namespace ns3::optinet::mpls
