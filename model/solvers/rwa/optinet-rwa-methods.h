// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// In the order of the demands: the route of fewest hops, and the lowest wavelength free on it.
Solution SolveRwaFirstFit(const Task& task);

double RwaLowerBound(const Plan& plan);

} // namespace ns3::optinet
