// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::mpls
{

/// `min-max` says nothing about most links, and a search leaves paths wandering over them. This
/// shortens paths by link weight and joins splits, wherever that neither raises the highest
/// utilization nor adds to an overload.
/// `shortest` is that of `RouteShortest`.
Routing Shorten(const Model& model, const Routing& routing, const Routing& shortest, Effort effort);

} // namespace ns3::optinet::mpls
