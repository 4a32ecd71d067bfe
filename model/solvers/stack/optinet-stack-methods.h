// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// Grooms with `groom`, and then lays LSPs and bypasses over the lightpaths. doc/stack.md has the
/// steps.
Solution SolveStack(const Task& task, const Solver& groom);

/// Plans a groom or stack problem around what is installed. Only where that fails, or where every
/// demand may move, does `groom` make a new design to compare with.
Solution SolveFromInstalled(const Task& task, const Solver& groom);

} // namespace ns3::optinet
