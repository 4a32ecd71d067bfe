// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

enum class Fault : uint8_t
{
    OVER_CAPACITY,   ///< Of a ring, a lightpath or a link.
    RING_MEMBERSHIP, ///< A site is on no ring, or on more than one.
    WAVELENGTH_CLASH,
    WAVELENGTH_LIMIT,
    BROKEN_PATH,
    FORBIDDEN_ROUTE, ///< Grooming in an RWA plan, or a bypass in an opaque one.
    DEMAND_NOT_CARRIED,
    DELAY_BOUND,
    FALSE_SUMMARY
};

std::vector<std::string> NamesOf(Fault);

struct Violation
{
    Fault fault = Fault::OVER_CAPACITY;
    std::string message;
};

struct CheckResult
{
    std::vector<Violation> violations;
    bool feasible = true; ///< Nothing is wrong, the summary aside.
    double objective = 0;
};

/// Recomputes a plan's loads and objective from the plan alone, and names all that is wrong.
/// \throws MalformedPlan
CheckResult Check(const Plan& plan);

} // namespace ns3::optinet
