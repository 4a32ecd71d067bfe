// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-effort.h"
#include "ns3/optinet-method.h"

namespace ns3::optinet::grooming
{

/// What it costs that the fiber is lit, in either direction: its ports and its length.
double GetFiberCharge(const Plan& plan, LinkId fiber);

/// Moves lightpaths to the shortest fibers on which a wavelength is free, within their reach and
/// their routes' limits on delay. Under `Objective::COST` it takes the cheapest, and also clears
/// whole fibers where that pays. In a duplex plan, each even lightpath is followed by its reverse.
void ImproveFibers(const Task& task, Solution& solution, const Effort& clock);

} // namespace ns3::optinet::grooming
