// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-solve.h"

namespace ns3::optinet
{

/// The options, with each limit that they leave open as `options.installed` has it.
/// \throws std::invalid_argument if that plan is for another problem.
SolveOptions InheritLimits(Problem problem, SolveOptions options);

/// The solution of `former` in the ids of `plan`. Nodes, links and demands are matched by their
/// names, and what has lost any of them is left out.
Installation MatchSolution(const Plan& plan, const Plan& former);

/// Gives a blank plan the capacities of `former`, and its solution as `installed`.
/// \throws std::invalid_argument if its lightpaths have a rate or a protection that `plan` has not.
void TakeOver(Plan& plan, const Plan& former, bool buysCapacity);

/// Lists the moves of a solved plan, if possible in an order in which each finds room.
void ListMovesInOrder(Plan& plan, const Plan& former);

/// Gives the links those of the former plan, where it has them.
void TakeOverWeights(Plan& plan, const Plan& former);
void TakeOverCapacities(Plan& plan, const Plan& former, bool buysCapacity);

/// The former plan's lists in the ids of `plan`, without those that have lost a node or their
/// demand.
std::vector<Waypoints> MatchWaypoints(const Plan& plan, const Plan& former);

} // namespace ns3::optinet
