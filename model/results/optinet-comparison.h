// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-results.h"

namespace ns3::optinet
{

struct NamedResults
{
    std::string name;
    const Results* results = nullptr;
};

/// Why the two were not measured on the same packets; nothing if they were.
std::optional<std::string> FindUnlikeTraffic(const Results& a, const Results& b);

/// A row for each. Those that had the same packets as the first have their differences from it.
std::vector<ComparedPlan> CompareResults(const std::vector<NamedResults>& all);

} // namespace ns3::optinet
