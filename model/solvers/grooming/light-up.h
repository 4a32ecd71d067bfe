// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "layout.h"

namespace ns3::optinet::grooming
{

/// Deals the pieces out to lightpaths, and gives those routes and wavelengths. With `areReserved`,
/// the ways of bypasses have theirs. What finds no wavelength is left unrouted, and what is late
/// counts as overload.
Solution LightUp(const Task& task,
                 const VirtualTopology& topology,
                 const Routing& routing,
                 bool areReserved = false);

/// The task's lower bound, less what the demands add that have no way.
double BoundCarriable(const Task& task, const VirtualTopology& topology);

/// By what is carried, and then by the plan's objective.
bool IsBetterGroomed(const Solution& a, const Solution& b);

} // namespace ns3::optinet::grooming
