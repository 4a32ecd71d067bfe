// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/grooming/problem/lightpath-loads.h"

namespace ns3::optinet::grooming
{

/// Makes a solution of a routing: packs the pieces into lightpaths, and gives those routes and
/// wavelengths. With `areReserved`, the bypasses already have theirs. What finds no wavelength is
/// left unrouted. So is what breaks a limit on delay, but in a stack plan that counts as overload.
Solution Provision(const Task& task,
                   const VirtualTopology& topology,
                   const Routing& routing,
                   bool areReserved = false);

/// Gives each demand that the solution leaves out its reason: one of these, or a lack of room.
void ExplainUnrouted(const Plan& plan,
                     const std::map<DemandId, std::string>& unroutable,
                     Solution& solution);

/// Sets the objective and the mean delay of a solution whose lightpaths have changed.
void Remeasure(const Plan& plan, Solution& solution);

/// The task's lower bound, for only the demands that can be routed.
double BoundRoutable(const Task& task, const VirtualTopology& topology);

/// Compares what is unrouted, then overload, then the plan's objective, and then what breaks its
/// ties.
bool IsBetterGrooming(const Solution& a, const Solution& b);

/// Consecutive lightpaths that replace one that was wanted: usually just it, and none if blocked.
using Chain = std::vector<Lightpath>;

/// First fit on the lightpaths' own routes; if some do not fit, the RWA solver on all of them. If
/// that fails too, lightpaths are split at nodes, where they can change wavelength. With
/// `areReserved`, those that bypass a node already have their wavelengths. None is rerouted to
/// more delay than `limitsMs` gives it, if that is not empty.
std::vector<Chain> AssignWavelengths(const Task& task,
                                     const std::vector<Lightpath>& wanted,
                                     bool areReserved,
                                     const std::vector<double>& limitsMs = {});

} // namespace ns3::optinet::grooming
