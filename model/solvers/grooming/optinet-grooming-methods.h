// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// The construction of HeuristicSAS: demands, from the smallest, take the routes of fewest hops
/// over fibers and candidate bypasses.
Solution SolveGroomingShortest(const Task& task);

/// The best of that for several numbers of candidates.
Solution SolveGroomingForCandidateCounts(const Task& task);

/// Ruin and recreate, with bypasses between any nodes, or that construction if it is better.
Solution SolveGroomingBest(const Task& task);

double GroomingLowerBound(const Plan& plan);

} // namespace ns3::optinet
