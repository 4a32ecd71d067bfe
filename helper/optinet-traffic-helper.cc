// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-traffic-helper.h"

#include "installation.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/optinet-frame-source.h"
#include "ns3/optinet-text.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

void
RequireBearableRun(const InstalledPlan& network)
{
    constexpr double MOST_PACKETS = 1e12;
    constexpr double MOST_AT_ONCE = 1e8;
    const Installation& net = network.GetInstallation();
    const double packets = network.EstimatePackets();
    double atOnce = 0;
    for (const InstalledHop& hop : net.hops)
    {
        atOnce += std::min(hop.offered.peakMbps, hop.row.capacityMbps) * 1e3 * hop.row.delayMs /
                  (8 * net.scenario.packetBytes);
        atOnce += hop.offered.peakMbps > hop.row.capacityMbps ? net.scenario.bufferPackets : 0;
    }
    atOnce = std::min(atOnce, packets);
    if (packets > MOST_PACKETS)
    {
        throw std::invalid_argument(
            fmt::format("the run would send {:.2g} packets, and the limit is {:g}; shorten "
                        "--duration, lower --load or raise --packet-size",
                        packets,
                        MOST_PACKETS));
    }
    if (atOnce > MOST_AT_ONCE)
    {
        throw std::invalid_argument(
            fmt::format("the network would hold {:.2g} packets at once, and the limit is {:g}; "
                        "lower --load or --buffer, or raise --packet-size",
                        atOnce,
                        MOST_AT_ONCE));
    }
}

} // namespace

ApplicationContainer
TrafficHelper::Install(const InstalledPlan& network) const
{
    Installation& net = network.GetInstallation();
    if (net.hasBuiltInTraffic)
    {
        throw std::logic_error("the plan has its built-in traffic already");
    }
    RequireBearableRun(network);
    net.hasBuiltInTraffic = true;

    const Scenario& scenario = net.scenario;
    ObjectFactory factory("ns3::optinet::FrameSource");
    factory.Set("PacketSize", UintegerValue(scenario.packetBytes));
    factory.Set("Pattern", StringValue(NameOf(scenario.traffic)));
    factory.Set("AttachPackets", BooleanValue(m_attachesPackets));
    factory.Set("Origin", TimeValue(Time(net.measuredFrom)));
    ApplicationContainer sources;
    for (const InstalledFlow& flow : net.flows)
    {
        const bool shifts = flow.mixShares.size() > 1;
        factory.Set("Mbps",
                    DoubleValue(flow.mbps * *scenario.load * (shifts ? 1 : flow.meanShare)));
        factory.Set("Dscp", UintegerValue(net.GetDscp(flow)));
        const Ptr<FrameSource> source = factory.Create<FrameSource>();
        source->Connect(net.edges[flow.source], flow.port);
        source->AssignStreams(m_firstStream + int64_t{4} * flow.demand + (flow.reversed ? 2 : 0));
        source->SetRun(*scenario.seed);
        if (shifts)
        {
            source->SetActivity(Time(ToTicks(*scenario.mixIntervalSeconds)), flow.mixShares);
        }
        source->SetStopTime(Time(net.runsUntil) - Simulator::Now());
        net.nodes.Get(flow.source)->AddApplication(source);
        sources.Add(source);
    }
    return sources;
}

} // namespace ns3::optinet
