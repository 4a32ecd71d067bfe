// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// Chooses the duration, if the scenario leaves it open.
void SettleDuration(Installation& installation);

/// The thinning that brings a run without a duration down to seconds; 1 if it needs none.
uint32_t ChooseThinning(const Installation& unthinned);

/// Chooses the warm-up, from the offered loads. Notes one that is too short.
void SettleWarmup(Installation& installation);

} // namespace ns3::optinet
