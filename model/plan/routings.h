// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

/// A demand's rate on each of its paths of links or lightpaths.
using Routing = std::map<std::vector<uint32_t>, double>;

/// A plan's routes and those that were installed, in common ids.
struct Routings
{
    /// The plan's, and then the installed ones that it no longer has.
    std::vector<Lightpath> lightpaths;
    std::vector<Routing> before; ///< By demand.
    std::vector<Routing> after;
};

Routings CompareRoutings(const Plan& plan);

} // namespace ns3::optinet
