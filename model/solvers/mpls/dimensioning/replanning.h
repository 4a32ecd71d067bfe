// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/mpls/problem/model.h"

namespace ns3::optinet::mpls
{

// Planning from what is installed. Each function starts from `KeepInstalled`, or from a routing
// that it or another of them has returned.

/// Ends overload with as few moves as it finds, or lessens it as far as the moves allow. Then it
/// spends what `Model::maxMoves` leaves on the objective, and makes no move that gains nothing.
/// `start` may be any routing, or empty.
Routing Replan(const Job& job, const Routing& start);

/// Moves demands so that less capacity has to be bought: within `Model::maxMoves`, or without that
/// where a few moves spare a purchase. `spareMbps`, by row, is what protection needs on top of the
/// routing's loads.
Routing SparePurchases(const Job& job,
                       const Routing& routing,
                       const std::vector<double>& spareMbps);

} // namespace ns3::optinet::mpls
