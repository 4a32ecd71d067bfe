// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/dimensioning/dimension.h"
#include "model/solvers/mpls/search/overload-local-search.h"

namespace ns3::optinet::mpls
{

/// The method `best`. It solves the flow relaxation (`FractionalFlowSolver`), rounds it, improves
/// that or `start` (`NegotiatedCongestionRouter`), splits pipes if they may be split, and shortens
/// the paths (`MinimizeLength`). From an installed plan it is `Replan`. `start` may be empty.
Outcome RouteBest(const Job& job, const Routing& start);

enum class Construction : uint8_t
{
    GREEDY, ///< Trunks by falling rate.
    GRASP   ///< The best of many, each drawing its next trunk from a restricted candidate list.
};

/// The frame of the published methods (Cavalcanti, Souza, Souza and Coelho). It plans one class
/// after another on the capacity that is left: constructs with CSPF, and then calls `refine`.
Outcome PlanByClass(const Job& job,
                    Construction construction,
                    const std::function<void(OverloadLocalSearch&, Random)>& refine);

} // namespace ns3::optinet::mpls
