// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "dimension.h"

namespace ns3::optinet::mpls
{

/// Balances split flows, rounds them, and searches on from there or from `start`, if that is
/// better. `start` may be empty.
Outcome RouteBest(const Job& job, const Routing& start);

/// A bound on the objective of all routings that keep the model's limits and delay bounds, with
/// each demand on at most `maxSplits` paths.
double FindLowerBound(const Model& model, uint32_t maxSplits, const Effort& effort);

} // namespace ns3::optinet::mpls
