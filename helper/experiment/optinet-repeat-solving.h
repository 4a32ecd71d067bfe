// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-solve.h"
#include "ns3/optinet-solver-runs.h"

namespace ns3::optinet
{

/// Solves with each method and `count` seeds, from that of the options up. The runs follow each
/// other, so that each has the machine to itself, and the methods take turns.
std::vector<SolverRuns> RepeatSolving(const std::vector<std::string>& methods,
                                      uint64_t count,
                                      SolveOptions options,
                                      const std::function<Summary(const SolveOptions&)>& solve);

} // namespace ns3::optinet
