// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

/// The weights and the lists of waypoints that are not those of the former plan.
size_t CountIgpChanges(const Plan& plan, const Plan& former);

inline bool
IsIgpMethod(const std::string& method)
{
    return method == "igp-weights" || method == "segments";
}

/// Whether the options ask for a plan that is routed by its IGP.
inline bool
RoutesByIgp(Problem problem, const SolveOptions& options)
{
    return problem == Problem::MPLS &&
           (IsIgpMethod(options.method) || (options.method == "ecmp" && options.comparesWithIgp));
}

/// Gives a plan that has its weights and waypoints its LSPs and its summary. Without a `bound`, it
/// gets that of any routing.
Plan CompleteIgpPlan(Plan plan, const SolveOptions& options, std::optional<double> bound = {});

} // namespace ns3::optinet
