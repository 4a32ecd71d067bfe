// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-optical-layer.h"

namespace ns3::optinet::grooming
{

/// Lightpaths in a row that stand for one: mostly just one, and none if it is blocked.
using Chain = std::vector<Lightpath>;

/// Lights each on its own way if all fit, and else on the routes that the RWA solver finds. Failing
/// that too, it breaks lightpaths at nodes, where they can change their wavelength. With
/// `areReserved`, those that bypass a node have their wavelengths.
std::vector<Chain> AssignWavelengths(const Task& task,
                                     const std::vector<Lightpath>& wanted,
                                     bool areReserved);

} // namespace ns3::optinet::grooming
