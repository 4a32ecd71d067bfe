// SPDX-License-Identifier: GPL-2.0-only

// Buys the cheapest capacity for NSFNET, which fails since one site sends in bursts. It then
// repairs the plan where its queues broke, and compares that with the least uniform headroom that
// holds.

#include "ns3/global-value.h"
#include "ns3/optinet-experiments.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/string.h"

#include <cstdio>

using namespace ns3::optinet;

namespace
{

Instance
MakeInstance()
{
    Instance nsfnet = ReadInstance(NSFNET_DIR "/links.csv", NSFNET_DIR "/demands.csv");
    for (Link& link : nsfnet.network.links)
    {
        link.capacityMbps.reset();
        link.offer.modules = {{10, *link.lengthKm / 1000}};
    }
    for (Demand& demand : nsfnet.demands)
    {
        demand.mbps /= 10;
        demand.trafficClass = nsfnet.network.nodes[demand.source].name == "Seattle"
                                  ? TrafficClass::AF1
                                  : TrafficClass::BE;
    }
    return nsfnet;
}

void
PrintRow(const char* name, const Results& results)
{
    double cost = 0;
    for (const Purchase& purchase : results.plan.purchases)
    {
        cost += purchase.cost;
    }
    std::printf("%-24s%8.1f%10.4f  %s\n",
                name,
                cost,
                100 * results.totals.loss.value(),
                results.verdict.holds ? "holds" : "fails");
}

} // namespace

int
main()
{
    ns3::GlobalValue::Bind("SchedulerType", ns3::StringValue("ns3::optinet::WheelScheduler"));
    const Instance instance = MakeInstance();
    SolveOptions options;
    options.onOverload = OverloadPolicy::ADD_CAPACITY;
    options.method = "shortest";
    Scenario scenario;
    scenario.durationSeconds = 10;
    scenario.warmupSeconds = 1;
    scenario.bufferPackets = 300;
    scenario.classTraffic[TrafficClass::AF1].pattern = TrafficPattern::ONOFF;
    scenario.peakRatio = 6;

    const Experiment repair = PlanUntilHolds(Problem::MPLS, instance, options, scenario, 20);
    std::puts("plan                        cost  loss (%)");
    PrintRow("cheapest", repair.points.at("round-1"));
    PrintRow("repaired", repair.results);

    // By bisection, to a percent, on the same packets as the repaired plan's last runs.
    scenario.seed = repair.results.scenario.seed;
    Results holding;
    int least = 37;
    for (int failing = 5; least > failing + 1;)
    {
        const int percent = (failing + least) / 2;
        options.headroom = percent / 100.0;
        const Results results =
            SimulateRuns(Solve(Problem::MPLS, instance, options), scenario, {3, {}});
        (results.verdict.holds ? least : failing) = percent;
        holding = results.verdict.holds ? results : holding;
    }
    PrintRow(("uniform headroom of " + std::to_string(least) + "%").c_str(), holding);
    return 0;
}
