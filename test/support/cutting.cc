// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-simulate.h"

#include <gtest/gtest.h>

namespace ns3::optinet
{

Results
Cutting(const Plan& plan, const std::vector<std::string>& failures, double seconds)
{
    Scenario scenario = Lasting(seconds, 1, TrafficPattern::CBR);
    for (const std::string& failure : failures)
    {
        scenario.failures.push_back(ParseFailure(failure));
    }
    Results results = Simulate(plan, scenario);
    EXPECT_EQ(results.totals.sent,
              results.totals.received + results.totals.dropped + results.totals.inFlight);
    return results;
}

} // namespace ns3::optinet
