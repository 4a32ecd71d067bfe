// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-input-error.h"

#include "ns3/optinet-network.h"

namespace ns3::optinet
{

/// Reads a network and its demands. The network is a links table, an SNDlib native file, a REPETITA
/// graph or a `.net` file; a demands table alone gives sites without links, as rings need.
/// The demands, if in a file of their own, are a table, REPETITA demands or a `.trf` file.
/// A node table gives the nodes their coordinates; for rings it may also stand for the network.
/// \throws InputError, or std::runtime_error if a file cannot be read.
Instance ReadInstance(const std::string& networkPath,
                      const std::optional<std::string>& demandsPath = std::nullopt,
                      const std::optional<std::string>& nodesPath = std::nullopt);

/// Reads a file of demands between the network's nodes. It may have none.
std::vector<Demand> ReadDemandsBetween(const Network& network, const std::string& path);

} // namespace ns3::optinet
