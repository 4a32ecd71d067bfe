// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-budget.h"
#include "ns3/optinet-plan.h"

namespace ns3::optinet
{

struct SolveOptions
{
    std::string method = "best";
    /// Of a ring, a wavelength, or an MPLS link that has none. By default, a standard rate that
    /// suits the demands.
    std::optional<double> capacityMbps;
    double headroom = 0; ///< The share of every queue's rate to keep free.
    std::optional<Objective> objective;
    std::optional<uint32_t> wavelengths; ///< Per fiber.
    bool opaque = false;                 ///< Grooming without optical bypass.
    std::optional<uint32_t> lightpaths;  ///< Grooming with at most this many candidate bypasses.
    Budget budget;
};

std::vector<std::string> MethodsOf(Problem problem);

/// Returns the best plan found, feasible or not; its summary says which.
/// \throws std::invalid_argument for a malformed instance, or an option that the problem lacks.
Plan Solve(Problem problem, const Instance& instance, const SolveOptions& options = {});

} // namespace ns3::optinet
