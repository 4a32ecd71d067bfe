// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/stack/layers.h"

namespace ns3::optinet::stack
{

/// The installed routes that a demand has to keep if it is not to move.
struct Home
{
    /// Those that keep the plan's limits, at their former rates, or less if the demand has shrunk.
    std::vector<Route> routes;
    double formerMbps = 0; ///< Of all its installed routes, but no more than its present rate.
    bool isIntact = true;  ///< Whether `routes` carry all of that.
};

/// A plan's installation, in the ids of its layers.
struct Adoption
{
    std::vector<Home> homes; ///< By demand.
    std::vector<Bypass> bypasses;
};

/// Lights the installed lightpaths that keep the plan's limits, on empty layers.
Adoption Adopt(Layers& layers);

/// The rate, rounded up to whole slots if the plan has any.
double RoundUpToSlots(const Plan& plan, double mbps);

} // namespace ns3::optinet::stack
