// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-solve.h"

#include <set>

namespace ns3::optinet
{

SolveOptions Grooming(double capacityMbps, const std::string& method);

/// A short search, under some of the limits that groom and stack share.
SolveOptions RandomLimits(uint64_t seed, const std::string& method);

std::vector<std::string> ListMessages(const CheckResult& check);

/// Expects the checker to find no other faults. Returns whether it finds none at all.
bool ExpectOnlyFaults(const Plan& plan, const std::set<Fault>& allowed);

} // namespace ns3::optinet
