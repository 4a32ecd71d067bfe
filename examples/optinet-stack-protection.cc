// SPDX-License-Identifier: GPL-2.0-only

// Plans MPLS over groomed lightpaths on NSFNET without protection, with fast reroute and with 1+1,
// cuts the same fiber under the same traffic, and compares what each costs and loses.

#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"

#include <cstdio>

using namespace ns3::optinet;

int
main()
{
    const Instance nsfnet = ReadInstance(NSFNET_DIR "/links.csv", NSFNET_DIR "/demands.csv");
    Scenario scenario;
    scenario.durationSeconds = 1;
    scenario.failures = {ParseFailure("Champaign-Pittsburgh@0.5")};

    std::puts(
        "protection  transceivers  outage (ms)  packets lost  loss (%)  delay under cut (ms)");
    for (const auto& [name, protection] : {std::pair("none", Protection::NONE),
                                           std::pair("frr", Protection::FRR),
                                           std::pair("1+1", Protection::ONE_PLUS_ONE)})
    {
        SolveOptions options;
        options.capacityMbps = 622;
        options.protection = protection;
        options.maxHops = 2;
        options.budget.iterations = 50'000;
        const Plan plan = Solve(Problem::STACK, nsfnet, options);
        const Totals totals = Simulate(plan, scenario).totals;
        std::printf("%-10s  %12.0f  %11.1f  %12.0f  %8.2f  %20.1f\n",
                    name,
                    plan.summary.objective.value(),
                    1000 * totals.outageSeconds.value_or(0),
                    static_cast<double>(totals.dropped),
                    100 * totals.loss.value(),
                    1000 * totals.delayUnderCutSeconds.value_or(0));
    }
    return 0;
}
