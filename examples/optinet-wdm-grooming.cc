// SPDX-License-Identifier: GPL-2.0-only

// Grooms NSFNET's demands into lightpaths, opaque and then with optical bypass, and measures both
// plans on the same packets.

#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-summary.h"
#include "ns3/optinet-traffic-helper.h"
#include "ns3/optinet-wdm-helper.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;
using namespace ns3::optinet;

int
main()
{
    const Instance nsfnet = ReadInstance(NSFNET_DIR "/links.csv", NSFNET_DIR "/demands.csv");
    for (const bool opaque : {true, false})
    {
        SolveOptions options;
        options.capacityMbps = 155;
        options.opaque = opaque;
        const Plan plan = Solve(Problem::GROOM, nsfnet, options);
        std::cout << FormatFacts(DescribePlan(plan, Check(plan)));

        Scenario scenario;
        scenario.durationSeconds = 0.5;
        const InstalledPlan network = WdmHelper().Install(plan, scenario);
        TrafficHelper().Install(network);
        MeasurementHelper measurement(network);
        measurement.Run();

        std::cout << FormatSummary(measurement.GetResults()) << '\n';
        Simulator::Destroy();
    }
    return 0;
}
