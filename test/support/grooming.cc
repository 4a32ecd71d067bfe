// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"

#include "ns3/optinet-random.h"

#include <gtest/gtest.h>

namespace ns3::optinet
{

SolveOptions
Grooming(double capacityMbps, const std::string& method)
{
    SolveOptions options;
    options.capacityMbps = capacityMbps;
    options.method = method;
    return options;
}

SolveOptions
RandomLimits(uint64_t seed, const std::string& method)
{
    Random random(seed, 7);
    SolveOptions options = Grooming(30 + 10 * random.Below(8), method);
    options.budget.iterations = method == "sas" ? 3 : 200;
    options.budget.seed = seed;
    const auto sometimes = [&](auto value) {
        return random.Below(4) == 0 ? std::optional(value) : std::nullopt;
    };
    options.wavelengths = sometimes(1 + random.Below(6));
    options.reachKm = sometimes(500.0 + random.Below(500));
    options.maxHops = sometimes(1 + random.Below(3));
    options.maxSplits = sometimes(1 + random.Below(2));
    options.duplex = random.Below(3) == 0;
    options.opaque = random.Below(5) == 0;
    options.lightpaths = sometimes(options.opaque ? 0 : random.Below(8));
    return options;
}

std::vector<std::string>
ListMessages(const CheckResult& check)
{
    std::vector<std::string> messages;
    messages.reserve(check.violations.size());
    for (const Violation& violation : check.violations)
    {
        messages.push_back(violation.message);
    }
    return messages;
}

bool
ExpectOnlyFaults(const Plan& plan, const std::set<Fault>& allowed)
{
    const CheckResult check = Check(plan);
    for (const Violation& violation : check.violations)
    {
        EXPECT_EQ(allowed.count(violation.fault), 1U) << violation.message;
    }
    return check.violations.empty();
}

} // namespace ns3::optinet
