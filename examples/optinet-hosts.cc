// SPDX-License-Identifier: GPL-2.0-only

// Two hosts on ordinary point-to-point links, with a planned MPLS core between them that carries
// its own traffic too. FlowMonitor watches them end to end, over IPv4 or, with --ip=6, IPv6. With
// --traces=PREFIX it writes the pcap and ASCII traces of the far site.

#include "ns3/command-line.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/optinet-ip-helper.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-traffic-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;
using namespace ns3::optinet;

namespace
{

struct Host
{
    Ptr<Node> node;
    Ipv4Address ipv4;
    Ipv6Address ipv6;
};

Host
AttachHost(Ptr<Node> site, const char* ipv4Network, const char* ipv6Network)
{
    const auto node = CreateObject<Node>();
    InternetStackHelper().Install(node);
    PointToPointHelper access;
    access.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    access.SetChannelAttribute("Delay", StringValue("1ms"));
    const NetDeviceContainer ends = access.Install(site, node);
    Ipv6InterfaceContainer ipv6 = Ipv6AddressHelper(ipv6Network, Ipv6Prefix(64)).Assign(ends);
    ipv6.SetForwarding(0, true);
    ipv6.SetDefaultRouteInAllNodes(0);
    return {node,
            Ipv4AddressHelper(ipv4Network, "255.255.255.0").Assign(ends).GetAddress(1),
            ipv6.GetAddress(1, 1)};
}

} // namespace

int
main(int argc, char** argv)
{
    std::string traces;
    uint32_t version = 4;
    CommandLine options(__FILE__);
    options.AddValue("ip", "4 or 6", version);
    options.AddValue("traces", "prefix of the trace files", traces);
    options.Parse(argc, argv);

    SolveOptions planning;
    planning.method = "shortest";
    const Plan plan = Solve(Problem::MPLS,
                            ReadInstance(NSFNET_DIR "/links.csv", NSFNET_DIR "/demands.csv"),
                            planning);
    Scenario scenario;
    scenario.load = 0.05;
    scenario.durationSeconds = 1;
    const InstalledPlan core = InstallPlan(plan, scenario);
    TrafficHelper().Install(core);

    // ns-3 has global routing for IPv4 alone.
    IpHelper ip;
    ip.AddIpv6Prefix("Seattle", Ipv6Address("fd00:1::"), Ipv6Prefix(64));
    ip.AddIpv6Prefix("Houston", Ipv6Address("fd00:2::"), Ipv6Prefix(64));
    ip.Install(core);
    ip.InstallIpv6(core);
    const Host sender = AttachHost(core.GetNode("Seattle"), "10.0.1.0", "fd00:1::");
    const Host receiver = AttachHost(core.GetNode("Houston"), "10.0.2.0", "fd00:2::");
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    const Address target = version == 6 ? Address(Inet6SocketAddress(receiver.ipv6, 9))
                                        : Address(InetSocketAddress(receiver.ipv4, 9));
    PacketSinkHelper("ns3::UdpSocketFactory", target).Install(receiver.node);
    OnOffHelper source("ns3::UdpSocketFactory", target);
    source.SetConstantRate(DataRate("1Mbps"), 500);
    ApplicationContainer application = source.Install(sender.node);
    application.Start(Seconds(0.1));
    application.Stop(Seconds(0.902));
    if (!traces.empty())
    {
        ip.EnablePcap(traces, NodeContainer(core.GetNode("Houston")));
        ip.EnableAscii(traces, NodeContainer(core.GetNode("Houston")));
    }

    FlowMonitorHelper monitors;
    const Ptr<FlowMonitor> monitor = monitors.Install(NodeContainer(sender.node, receiver.node));
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    const FlowMonitor::FlowStats flow = monitor->GetFlowStats().at(1);
    std::cout << flow.rxPackets << " of " << flow.txPackets << " packets, mean delay "
              << 1e3 * flow.delaySum.GetSeconds() / flow.rxPackets << " ms\n";
    Simulator::Destroy();
    return flow.rxPackets == flow.txPackets ? 0 : 1;
}
