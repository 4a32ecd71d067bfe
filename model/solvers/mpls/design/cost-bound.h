// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/capacity-costs.h"

namespace ns3::optinet::mpls
{

/// No design costs less, whatever its splits, moves and protection. It is the linear program over
/// the numbers of modules, with rounded metric, cut-set and partition inequalities. `known` is the
/// routing of some design that fits.
double BoundCost(const Model& model,
                 const CapacityCosts& costs,
                 const Routing& known,
                 Effort effort);

} // namespace ns3::optinet::mpls
