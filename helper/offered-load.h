// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// Works out what built-in traffic brings to each hop, through every phase and hose mix of the
/// measured time, as if no queue lost any. What policers drop is not offered.
void ComputeOfferedLoads(Installation& installation);

} // namespace ns3::optinet
