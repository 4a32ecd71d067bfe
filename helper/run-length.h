// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// Chooses the duration and the warm-up that the scenario leaves open, and notes a warm-up that is
/// too short.
void SettleRunLength(Installation& installation);

} // namespace ns3::optinet
