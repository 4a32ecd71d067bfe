// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/capacity-costs.h"
#include "model/solvers/mpls/problem/route-costs.h"

namespace ns3::optinet::mpls
{

/// Moves one commodity at a time to cheaper LSPs, or to fewer that cost no more, wherever that
/// leaves the routing no worse by `FindHoldingLimits`. `cheapest` has each on its cheapest LSPs.
Routing Shorten(const Model& model,
                const RouteCosts& costs,
                const Routing& routing,
                const Routing& cheapest,
                Effort effort);

struct CostSearchSettings
{
    double heat = 1;      ///< Multiplies the temperatures.
    double workShare = 1; ///< Of the default work.
    double enough = 0;    ///< It stops at this cost.
    /// From an installed plan: what `KeepInstalled` gives, and how many moves there may be in all.
    const Routing* kept = nullptr;
    uint32_t maxMoves = 0;
};

/// Searches for the routing that costs least, with its missing capacity, by ruin and recreate
/// (Schrimpf et al., 2000) with simulated annealing. A move steps one span down to a cheaper set of
/// modules, and reroutes the commodities that no longer fit where they add the least cost.
Routing MinimizeCapacityCost(const Job& job,
                             const CapacityCosts& costs,
                             const Routing& start,
                             const CostSearchSettings& settings = {});

// Admission control. Each function returns a routing without overload, in which a rejected
// commodity has no LSPs. Classes are admitted from the highest, so a lower one preempts none.

/// Keeps each commodity on its routes, or rejects it.
Routing AdmitAsRouted(const Model& model, const Routing& routing);

/// Also reroutes, by a local search with ejections, to admit as many Mb/s as it can.
Routing AdmitWithRerouting(const Job& job, const Routing& routing);

/// Adds the rejected commodities that still fit to a routing without overload.
Routing AdmitWhereThereIsRoom(const Model& model, const Routing& routing);

} // namespace ns3::optinet::mpls
