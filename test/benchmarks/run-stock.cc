// SPDX-License-Identifier: GPL-2.0-only

#include "workload.h"

#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::optinet
{

Sample
RunStock(const Plan& plan, double seconds)
{
    const std::vector<Link>& links = plan.network.links;
    const NodeContainer nodes(static_cast<uint32_t>(plan.network.nodes.size()));
    const Ipv4StaticRoutingHelper routing;
    InternetStackHelper internet;
    internet.SetRoutingHelper(routing);
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);

    // Without flow control, no queue disc is installed.
    PointToPointHelper wires;
    wires.DisableFlowControl();
    wires.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("1000p"));
    Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.252");
    NetDeviceContainer devices;
    Ipv4InterfaceContainer interfaces;
    // A links table gives each link and then its way back, so both containers go by link id.
    for (LinkId link = 0; link < links.size(); link += 2)
    {
        wires.SetDeviceAttribute(
            "DataRate",
            DataRateValue(static_cast<uint64_t>(LinkCapacityMbps(plan, link) * 1e6)));
        wires.SetChannelAttribute("Delay", TimeValue(Seconds(links[link].delayMs / 1000)));
        const NetDeviceContainer pair =
            wires.Install(nodes.Get(links[link].from), nodes.Get(links[link].to));
        devices.Add(pair);
        interfaces.Add(addresses.Assign(pair));
        addresses.NewNetwork();
    }
    const auto addressOf = [&](NodeId node) {
        return nodes.Get(node)->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal();
    };
    for (const Lsp& lsp : plan.lsps)
    {
        const LinkId first = lsp.links.front();
        const auto [ipv4, interface] = interfaces.Get(first);
        routing.GetStaticRouting(ipv4)->AddHostRouteTo(addressOf(plan.demands[lsp.demand].target),
                                                       interfaces.GetAddress(first ^ 1),
                                                       interface);
    }
    InstallUdpFlows(plan, nodes, addressOf);
    FlowMonitorHelper monitors;
    const Ptr<FlowMonitor> monitor = monitors.InstallAll();

    Simulator::Stop(Seconds(seconds));
    Sample sample;
    sample.cpuSeconds = TimeRun([] { Simulator::Run(); });
    for (uint32_t device = 0; device < devices.GetN(); ++device)
    {
        sample.packetHops += DynamicCast<PointToPointNetDevice>(devices.Get(device))
                                 ->GetQueue()
                                 ->GetTotalReceivedPackets();
    }
    // All links are alike, and have a PPP header of two bytes.
    const double hopSeconds =
        links[0].delayMs / 1000 + 8e-6 * (PACKET_BYTES + 2) / LinkCapacityMbps(plan, 0);
    double packets = 0;
    for (const auto& [id, flow] : monitor->GetFlowStats())
    {
        packets += flow.rxPackets;
        sample.waitMeanSeconds +=
            flow.delaySum.GetSeconds() - hopSeconds * (flow.timesForwarded + flow.rxPackets);
    }
    sample.waitMeanSeconds /= packets;
    Simulator::Destroy();
    return sample;
}

} // namespace ns3::optinet
