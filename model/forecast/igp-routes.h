// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "phase.h"

#include "ns3/optinet-igp.h"

namespace ns3::optinet
{

/// The flow's traffic as these routers spread it. A route whose packets are dropped `breaksOff`.
std::vector<FlowRoute> SpreadFlow(const Provisioning& net,
                                  const Flow& flow,
                                  IgpForwarding& routers);

/// Of the flows that meet a link which the routers know to be down; null if there are none.
std::shared_ptr<const ChangedRoutes> FindIgpDetours(const Provisioning& net,
                                                    IgpForwarding& routers);

/// Where a route leads that no table of LSPs can change.
inline Detour
FollowAsItIs(const FlowRoute& route)
{
    return {route.steps, !route.fault && !route.breaksOff};
}

} // namespace ns3::optinet
