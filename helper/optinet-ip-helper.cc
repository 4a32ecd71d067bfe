// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-ip-helper.h"

#include "installation.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/optinet-edge-net-device.h"
#include "ns3/optinet-paths.h"

namespace ns3::optinet
{

namespace
{

/// Each step of a shortest way leaves one hop fewer to go, so forwarding by these cannot loop.
void
RouteUnplannedTraffic(const Installation& net)
{
    Network graph;
    graph.nodes = net.plan.network.nodes;
    for (const InstalledHop& hop : net.hops)
    {
        graph.links.push_back({hop.from, hop.to, std::nullopt, hop.row.delayMs});
    }
    ShortestPaths paths(graph,
                        [&](LinkId hop) { return net.hops[hop].transmitter ? 1 : UNUSABLE; });
    for (NodeId source = 0; source < graph.nodes.size(); ++source)
    {
        for (NodeId target = 0; target < graph.nodes.size(); ++target)
        {
            if (const std::optional<Path> path = paths.Find(source, target); path && !path->empty())
            {
                net.edges[source]->SetNextHop(target, net.hops[path->front()].entrance);
            }
        }
    }
}

NetDeviceContainer
InstallDevices(const Installation& net, Ptr<const PrefixTable> prefixes)
{
    NetDeviceContainer devices;
    for (NodeId site = 0; site < net.nodes.GetN(); ++site)
    {
        const Ptr<Node> node = net.nodes.Get(site);
        if (!node->GetObject<Ipv4>())
        {
            InternetStackHelper().Install(node);
        }
        const auto device = CreateObject<EdgeNetDevice>();
        device->Connect(net.edges[site], prefixes);
        node->AddDevice(device);
        devices.Add(device);
    }
    for (const InstalledFlow& flow : net.flows)
    {
        if (flow.mbps > 0)
        {
            StaticCast<EdgeNetDevice>(devices.Get(flow.source))
                ->AddFlow(flow.target, net.GetDscp(flow), flow.mbps, flow.port);
        }
    }
    return devices;
}

} // namespace

void
IpHelper::SetBase(Ipv4Address network, Ipv4Mask mask)
{
    m_network = network;
    m_mask = mask;
}

void
IpHelper::AddPrefix(const std::string& site, Ipv4Address network, Ipv4Mask mask)
{
    m_prefixes.push_back({site, network, mask});
}

Ipv4InterfaceContainer
IpHelper::Install(const InstalledPlan& network) const
{
    const Installation& net = network.GetInstallation();
    if (net.GetThinning() > 1)
    {
        throw std::invalid_argument("a thinned network carries built-in traffic alone");
    }
    const auto table = Create<PrefixTable>();
    Ipv4InterfaceContainer interfaces =
        Ipv4AddressHelper(m_network, m_mask).Assign(InstallDevices(net, table));
    for (NodeId site = 0; site < interfaces.GetN(); ++site)
    {
        table->Add(interfaces.GetAddress(site), Ipv4Mask::GetOnes(), site);
    }
    for (const Prefix& prefix : m_prefixes)
    {
        const NodeId owner = net.FindSite(prefix.site);
        table->Add(prefix.network, prefix.mask, owner);
        for (NodeId site = 0; site < interfaces.GetN(); ++site)
        {
            const auto [ipv4, interface] = interfaces.Get(site);
            const Ptr<Ipv4StaticRouting> routing = Ipv4StaticRoutingHelper().GetStaticRouting(ipv4);
            if (site != owner && routing)
            {
                routing->AddNetworkRouteTo(prefix.network,
                                           prefix.mask,
                                           interfaces.GetAddress(owner),
                                           interface);
            }
        }
    }
    RouteUnplannedTraffic(net);
    return interfaces;
}

} // namespace ns3::optinet
