// SPDX-License-Identifier: GPL-2.0-only

#include "workload.h"

#include "ns3/optinet-ip-helper.h"
#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-mpls-helper.h"
#include "ns3/optinet-traffic-helper.h"
#include "ns3/simulator.h"

namespace ns3::optinet
{

Sample
RunOptinet(const Plan& plan, double seconds, Payload payload)
{
    // With no warm-up, every packet goes into the statistics.
    Scenario scenario;
    scenario.packetBytes = PACKET_BYTES;
    scenario.durationSeconds = seconds;
    scenario.warmupSeconds = 0;
    const InstalledPlan network = MplsHelper().Install(plan, scenario);
    if (payload == Payload::UDP)
    {
        const Ipv4InterfaceContainer interfaces = IpHelper().Install(network);
        InstallUdpFlows(plan, network.GetNodes(), [&](NodeId node) {
            return interfaces.GetAddress(node);
        });
    }
    else
    {
        TrafficHelper traffic;
        traffic.SetAttachPackets(payload == Payload::PACKETS);
        traffic.Install(network);
    }
    MeasurementHelper measurement(network);
    Sample sample;
    sample.cpuSeconds = TimeRun([&] { measurement.Run(); });
    sample.packetHops = static_cast<double>(measurement.GetResults().totals.packetHops);
    Simulator::Destroy();
    return sample;
}

} // namespace ns3::optinet
