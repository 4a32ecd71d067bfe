// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// The construction of HeuristicSAS: demands, from the smallest, take the routes of fewest hops
/// over fibers and candidate bypasses.
Solution SolveGroomingShortest(const Task& task);

/// The same, for several numbers of candidates.
Solution SolveGroomingBest(const Task& task);

double GroomingLowerBound(const Plan& plan);

} // namespace ns3::optinet
