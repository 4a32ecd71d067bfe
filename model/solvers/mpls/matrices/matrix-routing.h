// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "matrix-model.h"

namespace ns3::optinet::mpls
{

/// The input of a stage that routes for all matrices.
struct MatrixJob
{
    const MatrixModel& day;
    const Budget& budget;
    const Effort& effort;
};

struct MatrixOutcome
{
    Routing routing;
    double lowerBound = 0; ///< For routings that keep the limits, and the pinned LSPs.
};

/// The method `best`. It solves the linear program (`MatrixFlowSolver`), rounds it to the number of
/// paths, and improves that (`MatrixSearch`); then it does the same for the length, within the
/// utilization that it has reached. The outcome is no worse than `start`, but for `GAP_FOR_TIES`.
MatrixOutcome RouteForMatrices(const MatrixJob& job, const Routing& start);

/// The bound alone. `start` keeps the delay bounds.
double BoundForMatrices(const MatrixModel& day, const Routing& start, const Effort& effort);

// matrix-moves.cc

/// `installed` has the LSPs that commodities have, and none for new ones. Without `maxMoves`, only
/// so many of them move that the limits are kept; with it, up to so many, for the objective too.
/// `free` is a routing that was made without regard to them.
Routing MoveForMatrices(const MatrixJob& job,
                        const Routing& installed,
                        const Routing& free,
                        std::optional<uint32_t> maxMoves);

// matrix-admission.cc

/// A routing without overload, in which a rejected commodity has no LSPs. Classes are admitted from
/// the highest. With `mayReroute`, what is not pinned may take any path that has room.
Routing AdmitForMatrices(const MatrixModel& day, const Routing& routing, bool mayReroute);

} // namespace ns3::optinet::mpls
