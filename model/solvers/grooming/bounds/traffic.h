// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet::grooming
{

/// What the bounds know of a plan. Amounts are in lightpaths of the fastest mode, with each demand
/// rounded up to whole slots. Demands that no usable fibers can carry are left out.
struct Traffic
{
    struct Pair
    {
        NodeId source = 0;
        NodeId target = 0;
        double amount = 0;
        double mbps = 0;
        double mostMs = 0; ///< The loosest of its demands' limits on propagation.

        // The least of any route.
        double delayMs = 0;
        double km = 0;
        double fibers = 1;
        double hops = 1; ///< Lightpaths in a row.

        bool mustBeDirect = false; ///< No route over two lightpaths or more keeps its limits.
    };

    /// The traffic that starts at a node, or that which ends there.
    struct End
    {
        double amount = 0;
        double lightpaths = 0; ///< The fewest that have to start or end there.
    };

    struct Mode
    {
        double capacity = 1;
        double reachKm = 0;
    };

    Traffic(const Plan& plan, std::optional<uint32_t> candidates);

    std::vector<Pair> pairs; ///< By source, and then by target.
    std::vector<End> sent;   ///< By node.
    std::vector<End> received;
    std::vector<Mode> modes; ///< The plan's, or one that stands for its capacity.
    bool isDuplex;
    std::optional<uint32_t> maxHops;
};

} // namespace ns3::optinet::grooming
