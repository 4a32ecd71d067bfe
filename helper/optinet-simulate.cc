// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-simulate.h"

#include "collect-results.h"
#include "optinet-measurement-helper.h"
#include "optinet-mpls-helper.h"
#include "optinet-sonet-helper.h"
#include "optinet-traffic-helper.h"
#include "optinet-wdm-helper.h"
#include "run-length.h"

#include "ns3/simulator.h"

namespace ns3::optinet
{

namespace
{

struct DestroyAtExit
{
    ~DestroyAtExit()
    {
        Simulator::Destroy();
    }
};

} // namespace

InstalledPlan
InstallPlan(const Plan& plan, const Scenario& scenario)
{
    if (plan.problem == Problem::RING)
    {
        return SonetHelper().Install(plan, scenario);
    }
    return HasLsps(plan.problem) ? MplsHelper().Install(plan, scenario)
                                 : WdmHelper().Install(plan, scenario);
}

Scenario
SettleThinning(const Plan& plan, Scenario scenario)
{
    if (!scenario.thinning && !scenario.durationSeconds)
    {
        const DestroyAtExit destroyAtExit;
        scenario.thinning = ChooseThinning(InstallPlan(plan, scenario).GetInstallation());
    }
    scenario.thinning = scenario.thinning.value_or(1);
    return scenario;
}

Results
Predict(const Plan& plan, const Scenario& scenario, bool withDelays)
{
    const Scenario settled = SettleThinning(plan, scenario);
    const DestroyAtExit destroyAtExit;
    const InstalledPlan network = InstallPlan(plan, settled);
    Installation& net = network.GetInstallation();
    net.hasBuiltInTraffic = true;
    Readings readings;
    readings.atStart = readings.atEnd = std::vector<Transmitter::ClassCounters>(net.hops.size());
    return CollectResults(net, readings, withDelays);
}

Results
Simulate(const Plan& plan, const Scenario& scenario, const SimulationObserver& observer)
{
    const Scenario settled = SettleThinning(plan, scenario);
    const DestroyAtExit destroyAtExit;
    const InstalledPlan network = InstallPlan(plan, settled);
    TrafficHelper().Install(network);
    MeasurementHelper measurement(network);
    if (observer.onStart)
    {
        observer.onStart(network);
    }
    measurement.Run(observer.onProgress);
    return measurement.GetResults();
}

} // namespace ns3::optinet
