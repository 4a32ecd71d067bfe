// SPDX-License-Identifier: GPL-2.0-only

// Assigns twelve offices to SONET rings, installs the rings, and measures them under traffic.

#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-sonet-helper.h"
#include "ns3/optinet-summary.h"
#include "ns3/optinet-traffic-helper.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;
using namespace ns3::optinet;

int
main()
{
    // Each office has much traffic with the next one, and a little with the one after that.
    const NodeId offices = 12;
    Instance city;
    for (NodeId office = 0; office < offices; ++office)
    {
        city.network.nodes.push_back({"office " + std::to_string(office)});
        city.demands.push_back({office, (office + 1) % offices, 18});
        city.demands.push_back({office, (office + 2) % offices, 6});
    }
    SolveOptions options;
    options.capacityMbps = 155;
    options.budget.iterations = 1000;
    const Plan plan = Solve(Problem::RING, city, options);
    std::cout << FormatFacts(DescribePlan(plan, Check(plan)));

    Scenario scenario;
    scenario.durationSeconds = 10;
    const InstalledPlan network = SonetHelper().Install(plan, scenario);
    TrafficHelper().Install(network);
    MeasurementHelper measurement(network);
    measurement.Run();

    std::cout << FormatSummary(measurement.GetResults());
    Simulator::Destroy();
    return 0;
}
