// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/grooming/problem/lightpath-loads.h"

namespace ns3::optinet::grooming
{

/// Lightpaths without wavelengths, and the routes over them. In a duplex plan, a route's lightpath
/// `2 i + 1` is the reverse of `wanted[i]`.
struct Packing
{
    std::vector<Lightpath> wanted;
    std::vector<Route> routes;
};

/// Packs each pool's pieces into its lightpaths by next fit, splitting a piece where one is full.
Packing PackLightpaths(const VirtualTopology& topology, const Routing& routing);

} // namespace ns3::optinet::grooming
