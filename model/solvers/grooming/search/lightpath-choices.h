// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/grooming/problem/virtual-topology.h"

namespace ns3::optinet::grooming
{

/// The lightpaths among which the integer program chooses: on each arc, all fiber routes and modes
/// but for those that another beats in capacity, price and delay.
struct LightpathChoices
{
    struct Kind
    {
        Lightpath lightpath; ///< Its fibers and mode.
        Units capacity = 0;
        double price = 0; ///< Of its transceivers and bypasses, if the plan minimizes cost.
    };

    /// Kinds that traffic cannot tell apart: those of one delay, or all if delay does not matter.
    struct Group
    {
        double delayMs = 0;
        double backDelayMs = 0; ///< In a duplex plan.
        std::vector<Kind> kinds;
    };

    LightpathChoices(const Task& task, const VirtualTopology& topology);

    /// By arc. Of the two arcs of a duplex pair, the second has none.
    std::vector<std::vector<Group>> groups;
    /// Whether fibers are charged for or can be full, so that no route beats another.
    bool keepsEveryRoute = false;
    /// Whether they include those of an optimal plan. If not, there were too many routes, or 1+1.
    bool areComplete = true;
};

} // namespace ns3::optinet::grooming
