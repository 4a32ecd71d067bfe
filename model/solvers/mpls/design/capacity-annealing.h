// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "flow-problem.h"
#include "model/solvers/mpls/search/cost-goal.h"

namespace ns3::optinet::mpls
{

/// Searches for the cheapest capacities that carry the split flows, by simulated annealing from the
/// paths of `start`. `FlowSimplex::CanSolve` holds for the problem.
PathFlows AnnealCapacities(const FlowProblem& problem,
                           const Routing& start,
                           CostGoal& goal,
                           uint64_t seed,
                           uint64_t lane,
                           Effort effort);

} // namespace ns3::optinet::mpls
