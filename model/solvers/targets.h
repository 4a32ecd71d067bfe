// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-solve.h"

#include "ns3/optinet-availability-figures.h"

namespace ns3::optinet
{

/// The options with the problem's usual protection, if there are targets for availability and the
/// options name none.
SolveOptions ProtectForTargets(Problem problem, const Instance& instance, SolveOptions options);

/// Fills `Plan::missedTargets` from the plan's availability.
void ListMissedTargets(Plan& plan, const Availability& availability);

} // namespace ns3::optinet
