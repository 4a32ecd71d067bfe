// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "fractional-flow.h"

namespace ns3::optinet::mpls
{

/// A lower bound on the objective of all routings that keep the model's limits and delay bounds,
/// with each demand on at most `maxSplits` paths.
double FindLowerBound(const Model& model, uint32_t maxSplits, const Effort& effort);

/// Under `delay`: the Lagrangian bound in ms, at these prices or none, whichever is higher.
double BoundDelay(const Model& model, const Prices& prices);

/// Under the other objectives, after `solver` has run: the largest of its bound and the three
/// below.
double CombineBounds(const Model& model,
                     const FractionalFlowSolver& solver,
                     uint32_t maxSplits,
                     const Effort& effort);

/// Strengthens the Lagrangian bound for hoses, by supergradient ascent from these prices.
double BoundHoses(const Model& model, const Prices& prices, Effort effort);

/// Under `min-max`: the maximum over the nodes of (the most that all trunks may send to the node) /
/// (the capacity of the links into it).
double BoundByNodes(const Model& model);

/// Under `min-max`: the maximum over the largest demands of rate / (`maxSplits` * the capacity of
/// the widest path that keeps the demand's delay bound).
double BoundByWidestPaths(const Model& model, uint32_t maxSplits);

} // namespace ns3::optinet::mpls
