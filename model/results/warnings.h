// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-results.h"

namespace ns3::optinet
{

/// Of queues that were still growing, and percentiles that rest on too few packets.
std::vector<std::string> ListWarnings(const Results& results);

} // namespace ns3::optinet
