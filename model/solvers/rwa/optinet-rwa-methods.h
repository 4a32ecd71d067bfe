// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// With the method that the options name.
Solution SolveRwa(const Task& task);

} // namespace ns3::optinet
