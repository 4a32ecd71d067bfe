// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-optical-layer.h"

namespace ns3::optinet::grooming
{

/// Tables of all node pairs are made for no more.
constexpr size_t MOST_NODES_FOR_ALL_PAIRS = 500;

/// The first `most` of the pairs that fibers join, but not directly, by falling hops times traffic
/// in both directions. None for an opaque plan.
std::vector<NodePair> RankBypasses(const Plan& plan, std::optional<uint32_t> most);

/// The routes of a lightpath from one node to another.
using Ways = std::map<NodePair, Lightpath>;

/// Between neighbors, and both ways between each of `bypasses`, where the plan's rules allow one.
Ways ListWays(const Plan& plan, const std::vector<NodePair>& bypasses);

/// Those of the methods that choose their own bypasses.
Ways ListFreeWays(const Task& task);

/// As `ListWays`, but each bypass in its turn takes a wavelength, or is left out. Every fiber keeps
/// one for its own two ends.
Ways ReserveWays(const Plan& plan, const std::vector<NodePair>& bypasses);

} // namespace ns3::optinet::grooming
