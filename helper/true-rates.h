// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// Gives the flows the rates of the scenario's replay, and then its error. Needs the duration.
void ApplyTrueRates(Installation& installation);

double MeanReplayedMbps(const Scenario& scenario);

} // namespace ns3::optinet
