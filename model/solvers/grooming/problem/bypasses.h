// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-optical-layer.h"

#include "ns3/optinet-sorting.h"

namespace ns3::optinet::grooming
{

/// In larger networks, only pairs with traffic are candidates.
constexpr size_t MAX_NODES_FOR_ALL_PAIRS = 500;

/// The first `most` candidates for an optical bypass: the connected pairs that are not neighbors,
/// by falling hops times traffic in both directions (Resendo and Ribeiro). An opaque plan has none.
std::vector<NodePair> RankBypasses(const Plan& plan, std::optional<uint32_t> most);

/// What makes a fiber long: its weight if the plan has a metric to route by, and else its delay.
inline double
GetFiberLength(const Plan& plan, LinkId fiber)
{
    return plan.routeBy ? plan.network.links[fiber].weight : plan.network.links[fiber].delayMs;
}

/// A plan without demands or modes, for the RWA solver to route lightpaths by the plan's rules.
Plan MakeOpticalRules(const Plan& plan);

/// By ordered pair, the fibers that a lightpath between the two would take.
using LightpathRoutes = std::map<NodePair, Lightpath>;

/// Between neighbors, and in both directions for each of `bypasses`, where the plan's rules allow.
LightpathRoutes ListRoutes(const Plan& plan, const std::vector<NodePair>& bypasses);

/// For the methods that choose their own bypasses: all pairs, unless the task limits them.
LightpathRoutes ListFreeRoutes(const Task& task);

/// As `ListRoutes`, but each bypass in turn reserves a wavelength or is left out. Every fiber keeps
/// one wavelength for the lightpath between its own ends.
LightpathRoutes ReserveRoutes(const Plan& plan, const std::vector<NodePair>& bypasses);

} // namespace ns3::optinet::grooming
