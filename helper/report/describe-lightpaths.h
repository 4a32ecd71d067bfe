// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-summary.h"

namespace ns3::optinet
{

/// An RWA plan's routes, channels and what it leaves out. Each list has `most` items.
Facts DescribeLightpaths(const Plan& plan, size_t most);

} // namespace ns3::optinet
