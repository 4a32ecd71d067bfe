// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "risks.h"

namespace ns3::optinet::stack
{

/// Re-routes or splits each lightpath in use that no one bypass can avoid, as where a shortest
/// route crosses from one side of a ladder to the other. Returns how many.
uint64_t OpenTraps(Layers& layers, const Risks& risks);

} // namespace ns3::optinet::stack
