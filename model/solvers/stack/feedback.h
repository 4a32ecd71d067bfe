// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "layers.h"

namespace ns3::optinet::stack
{

/// Re-routes or adds lightpaths for the LSPs that are late, and for the demands that lack some.
/// Returns what it did, for the plan's notes.
std::vector<std::string> FeedBack(Layers& layers, const std::vector<Unrouted>& unrouted);

} // namespace ns3::optinet::stack
