// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-solve.h"

namespace ns3::optinet
{

/// Gives a blank plan every capacity that it lacks, and notes each choice in its assumptions.
/// Demands that are whole lightpaths get their rate here, since it follows from the capacity.
void SettleCapacities(Plan& plan, bool demandsAreLightpaths, const SolveOptions& options);

} // namespace ns3::optinet
