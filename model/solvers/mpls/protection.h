// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "market.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::mpls
{

/// A routing with its spare ways: bypasses, or backups in its legs.
struct ProtectedRouting
{
    Routing routing;
    std::vector<Bypass> bypasses{};
};

/// Plans a way around each single cut where there is one, within the delay bounds where it can.
/// With a market it chooses those that cost least; without, short ones that have room.
ProtectedRouting Protect(const Model& model,
                         Routing routing,
                         Protection protection,
                         const Market* market,
                         uint64_t seed,
                         const Effort& effort);

/// For each row, the highest load without a cut or under any single one.
std::vector<double> FindPeakLoads(const Model& model,
                                  const ProtectedRouting& plan,
                                  Protection protection);

/// How many LSPs some single cut takes past their delay bounds.
size_t CountLateLegs(const Model& model, const ProtectedRouting& plan);

} // namespace ns3::optinet::mpls
