// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

// A route's stretch is its propagation delay over the least between its ends. Under protection, it
// is that of the working route.

/// By demand, the least propagation delay over the network's links; infinite if it has no path.
/// On rings it is that of a span between its ends.
std::vector<double> ListLeastDelaysMs(const Plan& plan);

/// By demand, the most propagation delay that `maxStretch` allows; infinite without that limit.
std::vector<double> ListStretchLimitsMs(const Plan& plan);

/// Whether delay decides between equally good plans, since the links' weights were neither given
/// nor chosen. Otherwise the weights decide.
bool BreaksTiesByDelay(const Plan& plan);

/// A route, an LSP, or one direction of a circuit.
struct RouteDelay
{
    DemandId demand = 0;
    double mbps = 0;
    double delayMs = 0; ///< Of propagation.
};

/// In the order of the plan's routes or LSPs; on rings, of its demands.
std::vector<RouteDelay> ListRouteDelays(const Plan& plan);

/// Means are weighted by rate. A demand whose least delay is 0 has no stretch.
struct StretchFigures
{
    double meanDelayMs = 0;
    double meanStretch = 1;
    double maxStretch = 1;
    DemandId worstDemand = 0; ///< The one that has `maxStretch`.
    double worstDelayMs = 0;  ///< Of its slowest route.
};

/// Nothing if the plan carries no traffic.
std::optional<StretchFigures> MeasureStretch(const Plan& plan);

} // namespace ns3::optinet
