// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-network.h"

namespace ns3::optinet
{

/// The largest sets of nodes that links join, in either direction. Each is sorted, as is the list.
std::vector<std::vector<NodeId>> FindComponents(const Network& network);

/// The same, but each node of a set can reach each other one.
std::vector<std::vector<NodeId>> FindStrongComponents(const Network& network);

/// The neighbors whose one link, with its way back, is all that joins two parts of the network.
std::vector<std::pair<NodeId, NodeId>> FindBridges(const Network& network);

} // namespace ns3::optinet
