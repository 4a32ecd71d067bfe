// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "market.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::mpls
{

/// Searches for the routing whose missing capacity costs least, by ruin and recreate under
/// annealing: a duct gives up a module, and what no longer fits goes where it adds least cost.
Routing Economize(const Model& model,
                  const Market& market,
                  const Routing& start,
                  const Budget& budget,
                  const Effort& effort);

} // namespace ns3::optinet::mpls
