// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-network.h"

namespace ns3::optinet
{

/// A links table, for a network whose links all have a length and an equal way back.
std::string FormatLinksTable(const Network& network);

/// For a network whose nodes all have positions in km.
std::string FormatNodesTable(const Network& network);

/// A table of trunks if the instance has any, and then every demand is in one. Else one of demands.
std::string FormatDemandsTable(const Instance& instance);

} // namespace ns3::optinet
