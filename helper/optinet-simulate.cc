// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-simulate.h"

#include "optinet-measurement-helper.h"
#include "optinet-mpls-helper.h"
#include "optinet-sonet-helper.h"
#include "optinet-traffic-helper.h"
#include "optinet-wdm-helper.h"

#include "ns3/simulator.h"

namespace ns3::optinet
{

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

Results
Simulate(const Plan& plan, const Scenario& scenario, const SimulationObserver& observer)
{
    const struct DestroyAtExit
    {
        ~DestroyAtExit()
        {
            Simulator::Destroy();
        }
    } destroyAtExit;

    const InstalledPlan network = InstallPlan(plan, scenario);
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
