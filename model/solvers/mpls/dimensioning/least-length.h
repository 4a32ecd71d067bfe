// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/route-costs.h"

namespace ns3::optinet::mpls
{

/// Lowers the `RouteCosts` of a routing without raising its overload or its objective: it minimizes
/// the delay under `delay`, and otherwise breaks ties. It solves the relaxation (`PathSimplex`),
/// rounds that, and improves it (`EjectionChainSearch`). Under `delay`, it sets `bound`.
Routing MinimizeLength(const Job& job, const Routing& routing, std::optional<double>& bound);

/// The same by single moves alone.
Routing ShortenRoutes(const Job& job, const Routing& routing);

/// Whether `routing` has no more overload than `former`, and no higher an objective.
bool IsNoWorse(const Model& model, const Routing& routing, const Routing& former);

} // namespace ns3::optinet::mpls
