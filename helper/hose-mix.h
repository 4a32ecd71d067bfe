// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// Shares each trunk's ingress rate among its flows, as the scenario says. Needs the duration.
/// \throws std::invalid_argument for a link that the plan lacks, or too many intervals.
void MixHoses(Installation& installation);

} // namespace ns3::optinet
