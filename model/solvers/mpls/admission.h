// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include "ns3/optinet-effort.h"
#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{

// Each returns a routing without overload, in which a rejected commodity has no layout.
// Classes are admitted in their order, so none gives way to a lower one.

/// Keeps commodities on their routes, or drops them.
Routing AdmitAsRouted(const Model& model, const Routing& routing);

/// Also searches for other routes, to admit as many Mb/s as it can.
Routing AdmitWithRerouting(const Model& model,
                           const Routing& routing,
                           Random random,
                           const Effort& effort);

/// Adds to a routing without overload each commodity that it lacks and has room for.
Routing AdmitWhereThereIsRoom(const Model& model, const Routing& routing);

} // namespace ns3::optinet::mpls
