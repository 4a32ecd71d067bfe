// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-summary.h"
#include "ns3/optinet-traffic-helper.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;
using namespace ns3::optinet;

int
main()
{
    const InstalledPlan network = InstallPlan(ReadPlan("plan.json"));
    TrafficHelper().Install(network);
    MeasurementHelper measurement(network);
    measurement.Run();
    std::cout << FormatSummary(measurement.GetResults());
    Simulator::Destroy();
    return 0;
}
