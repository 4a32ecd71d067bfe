// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// Every demand on its shortest path by link weight, whatever the load.
Solution SolveMplsShortest(const Task& task);

/// Demands by class and then from the largest, each on the shortest path that still has room.
Solution SolveMplsCspf(const Task& task);

/// The better of the two.
Solution SolveMplsBest(const Task& task);

double MplsLowerBound(const Plan& plan);

} // namespace ns3::optinet
