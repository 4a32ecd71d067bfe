// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-effort.h"
#include "ns3/optinet-method.h"
#include "ns3/optinet-paths.h"

namespace ns3::optinet
{

// What other folders use of the MPLS solver. Its methods register themselves; see doc/mpls.md.

/// A lower bound on the objective of any routing that keeps the plan's limits.
double MplsLowerBound(const Plan& plan, const Effort& effort);

} // namespace ns3::optinet
