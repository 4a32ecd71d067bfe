// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// Gives each row what queueing formulas say, for Poisson arrivals at each queue on its own.
void AddPredictions(const Installation& net, bool withDelays, Results& results);

} // namespace ns3::optinet
