// SPDX-License-Identifier: GPL-2.0-only

// Plans one city under both ring rules. The looser rule passes its check with fewer rings, and is
// caught when it is installed: a ring also carries the circuits that only start or end on it.

#include "ns3/optinet-generators.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-summary.h"

#include <iostream>

using namespace ns3::optinet;

int
main()
{
    RingRecipe recipe;
    recipe.sites = 20;
    recipe.plantedRings = 4;
    const Instance city = GenerateGeometricSites(recipe).instance;

    for (const RingRule rule : {RingRule::INTERNAL, RingRule::INCIDENT})
    {
        SolveOptions options;
        options.capacityMbps = recipe.capacityMbps;
        options.ringRule = rule;
        const Plan plan = Solve(Problem::RING, city, options);
        Scenario scenario;
        scenario.durationSeconds = 5;
        std::cout << FormatFacts(DescribePlan(plan, Check(plan)))
                  << FormatSummary(Simulate(plan, scenario)) << '\n';
    }
    return 0;
}
