// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "bypasses.h"

#include "ns3/optinet-method.h"

namespace ns3::optinet::grooming
{

/// Rates in whole units, so that sums stay exact.
using Units = int64_t;

/// All lightpaths from one node to another, whose room is pooled.
using ArcId = uint32_t;

/// Where lightpaths may be lit, and the demands in units.
struct VirtualTopology
{
    struct Arc
    {
        NodeId from;
        NodeId to;
        Units
            mostLoad; ///< What the wavelengths of its fibers can carry, if it has to keep to them.
    };

    /// Between neighbors, and both ways between each of `bypasses`.
    VirtualTopology(const Plan& plan, const std::vector<NodePair>& bypasses);

    int64_t CountLightpaths(Units load) const
    {
        return (load + capacity - 1) / capacity;
    }

    std::vector<Arc> arcs;
    std::vector<std::vector<ArcId>> arcsFrom;
    Units capacity = 0;   ///< Of a lightpath.
    Units leastPiece = 1; ///< No demand is split for less room than this.
    std::vector<Units> demands;
};

/// Part or all of a demand, over one arc after another.
struct Piece
{
    Units units = 0;
    std::vector<ArcId> arcs;
};

/// By demand.
using Routing = std::vector<std::vector<Piece>>;

/// Deals the pieces out to lightpaths, and gives those routes and wavelengths. Nothing if the
/// fibers have too few.
std::optional<Solution> LightUp(const Task& task,
                                const VirtualTopology& topology,
                                const Routing& routing);

} // namespace ns3::optinet::grooming
