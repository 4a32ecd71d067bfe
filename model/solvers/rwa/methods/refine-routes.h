// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-effort.h"
#include "ns3/optinet-method.h"

namespace ns3::optinet::rwa
{

/// Lowers the mean length of a solution's routes further, on no more wavelengths, by a short run of
/// `Annealing`. That finds the long detours of small demands which make room for large ones.
void RefineRoutes(const Task& task, const Effort& effort, Solution& solution);

} // namespace ns3::optinet::rwa
