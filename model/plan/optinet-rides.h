// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

/// The plan's routes, or a stack plan's LSPs as routes.
std::vector<Route> ListRides(const Plan& plan);

/// The means are weighted by rate.
struct RideFigures
{
    double meanLightpaths = 0;
    size_t mostLightpaths = 0;
    double meanDelayMs = 0; ///< In the fibers.
    size_t splitDemands = 0;
};

RideFigures MeasureRides(const Plan& plan);

} // namespace ns3::optinet
