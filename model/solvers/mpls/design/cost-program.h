// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "design-search.h"

#include "ns3/optinet-integer-program.h"

namespace ns3::optinet::mpls
{

/// The part of an integer program that routes the traffic. No variable of it is above 1.
struct RoutingProgram
{
    IntegerProgram program;
    std::vector<IntegerProgram::Sum> utilizations; ///< By row, its load over `Model::limitMbps`.
    /// Of a solution's values; empty if they hold none. Without it, flows are split to fit the
    /// modules.
    std::function<Routing(const std::vector<double>&)> read{};
};

/// Arc flows that split freely, one for each source and class.
/// \throws std::invalid_argument for hoses, delay bounds or a limit on stretch.
RoutingProgram FormulateSplitFlows(const Model& model);

/// Adds the modules and their cost to the program, and solves it after a short `DesignSearch` from
/// `start`. The solver's proof counts only if the best routing has the cost that it claims.
Design DesignByProgram(const Job& job, RoutingProgram routing, Routing start);

} // namespace ns3::optinet::mpls
