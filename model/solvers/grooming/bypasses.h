// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-plan.h"

namespace ns3::optinet
{

using NodePair = std::pair<NodeId, NodeId>;

/// The pairs that fibers join, but not directly, by falling hops times traffic in both directions.
std::vector<NodePair> RankBypasses(const Plan& plan);

/// Gives each direction of the first `count` pairs a route and a wavelength, where there is one.
/// Every fiber keeps a wavelength for its own two ends.
std::vector<Lightpath> ReserveBypasses(const Plan& plan,
                                       const std::vector<NodePair>& ranked,
                                       size_t count);

} // namespace ns3::optinet
