// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "methods.h"

namespace ns3::optinet::ring
{

// What `grasp` and `grasp-pr` share.

constexpr uint64_t PUBLISHED_ITERATIONS = 1000;

/// r B for r feasible rings, and otherwise 4 r B and the federal load. The papers keep local rings
/// within their limits; where path relinking does not, their excess counts like federal load.
double CostOf(const Partition& partition);
double CostAfter(const Partition& partition, const Partition::Change& change);

/// One of the four constructions, which take turns.
Partition Construct(const Job& job, uint64_t iteration, Random& random);

enum class Emptying : uint8_t
{
    AT_NO_COST,
    WITHOUT_FEDERAL_LOAD,
    BY_FORCE ///< One ring, even if that overloads others.
};

/// Moves the sites of the least loaded ring to the best rings that can take them, and goes on with
/// the next if it is then empty.
void EmptyLightest(Partition& partition, Emptying emptying);

} // namespace ns3::optinet::ring
