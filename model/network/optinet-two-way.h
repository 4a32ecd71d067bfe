// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-network.h"

namespace ns3::optinet
{

/// Adds to each demand an equal one that leads back, in every matrix. The two pay a link's routing
/// cost once between them, so that is halved.
/// \throws std::invalid_argument for trunks.
void MakeTwoWay(Instance& instance);

} // namespace ns3::optinet
