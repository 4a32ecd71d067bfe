// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "layers.h"

namespace ns3::optinet::stack
{

/// Lowers the highest utilization, as the MPLS method `best` does with the lightpaths as links, and
/// by shifting rate among the LSPs of each demand.
void BalanceLsps(Layers& layers, const Budget& budget);

} // namespace ns3::optinet::stack
