// SPDX-License-Identifier: GPL-2.0-only

#include "data-plane.h"
#include "plans.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/optinet-ip-helper.h"
#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-mpls-helper.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-traffic-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

namespace
{

constexpr uint16_t PORT = 9;

struct Inbox
{
    std::vector<Ticks> times;
    std::vector<int> ttls;

    explicit Inbox(Ptr<Node> node)
    {
        const Ptr<Socket> socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        socket->SetIpRecvTtl(true);
        socket->SetRecvCallback(MakeCallback(&Inbox::Take, this));
    }

    void Take(Ptr<Socket> socket)
    {
        SocketIpTtlTag ttl;
        socket->Recv()->PeekPacketTag(ttl);
        times.push_back(Simulator::Now().GetTimeStep());
        ttls.push_back(ttl.GetTtl());
    }
};

/// One socket, and so one microflow.
Ptr<Socket>
Connect(Ptr<Node> from, Ipv4Address to, uint8_t dscp = 0)
{
    Ptr<Socket> socket = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
    socket->Connect(InetSocketAddress(to, PORT));
    socket->SetIpTos(static_cast<uint8_t>(dscp << 2));
    return socket;
}

void
SendAt(const Time& time, Ptr<Socket> socket, uint32_t bytes = 100)
{
    Simulator::ScheduleWithContext(socket->GetNode()->GetId(), time, [=] {
        socket->Send(Create<Packet>(bytes));
    });
}

void
SendBursts(Ptr<Socket> socket)
{
    Random random(1, 0);
    Time time;
    for (int packet = 0; packet < 2000; ++packet)
    {
        time += NanoSeconds(random.Below(1'200'000));
        SendAt(time, socket, random.Below(1400));
    }
}

Scenario
FromTheStart()
{
    Scenario scenario = Lasting(2, 0.5);
    scenario.warmupSeconds = 0;
    return scenario;
}

} // namespace

class IpEdge : public SimulatorTest
{
  protected:
    void Install(const InstalledPlan& network, const IpHelper& ip = {})
    {
        m_network = network;
        m_nodes = network.GetNodes();
        m_interfaces = ip.Install(network);
    }

    Ptr<Socket> Between(NodeId from, NodeId to, uint8_t dscp = 0) const
    {
        return Connect(m_nodes.Get(from), m_interfaces.GetAddress(to), dscp);
    }

    Results Measure() const
    {
        MeasurementHelper measurement(*m_network);
        measurement.Run();
        return measurement.GetResults();
    }

    std::optional<InstalledPlan> m_network;
    NodeContainer m_nodes;
    Ipv4InterfaceContainer m_interfaces;
};

TEST_F(IpEdge, SitesTakeTheirAddressesFromTheGivenSubnets)
{
    IpHelper ip;
    ip.SetBase("192.168.7.0", "255.255.255.0");
    ip.SetIpv6Base("2001:db8:7::");
    Install(InstallPlan(ChainLspPlan(2, 10, 10, 3), FromTheStart()), ip);
    EXPECT_EQ(m_interfaces.GetAddress(1), Ipv4Address("192.168.7.2"));
    EXPECT_EQ(ip.InstallIpv6(*m_network).GetAddress(1, 1).CombinePrefix(Ipv6Prefix(64)),
              Ipv6Address("2001:db8:7::"));
    const Inbox inbox(m_nodes.Get(1));
    SendAt(MilliSeconds(1), Between(0, 1));
    Measure();
    EXPECT_EQ(inbox.times.size(), 1U);
}

TEST_F(IpEdge, ALinkDeliversAndDropsAsStockPointToPointDoes)
{
    const NodeContainer stock(2);
    InternetStackHelper().Install(stock);
    PointToPointHelper wire;
    wire.DisableFlowControl();
    wire.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    wire.SetChannelAttribute("Delay", StringValue("3ms"));
    wire.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("6p"));
    const Inbox expected(stock.Get(1));
    SendBursts(Connect(
        stock.Get(0),
        Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(wire.Install(stock)).GetAddress(1)));

    Scenario scenario = FromTheStart();
    scenario.bufferPackets = 6;
    Install(InstallPlan(ChainLspPlan(2, 10, 10, 3), scenario));
    // Stock ns-3 has a PPP header of two bytes.
    Config::Set("/NodeList/*/$ns3::optinet::LabelSwitchRouter/Transmitters/*/FramingBytes",
                UintegerValue(2));
    const Inbox inbox(m_nodes.Get(1));
    SendBursts(Between(0, 1));

    const Results results = Measure();
    EXPECT_EQ(inbox.times, expected.times);
    EXPECT_EQ(results.flows[0].dropped, 2000 - expected.times.size());
    EXPECT_GT(results.flows[0].dropped, 20U);
}

TEST_F(IpEdge, TheTtlFallsAsOverPlainIpRouters)
{
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
    for (const bool popsEarly : {true, false})
    {
        MplsHelper mpls;
        mpls.SetPenultimateHopPopping(popsEarly);
        Install(mpls.Install(ChainLspPlan(4, 100, 10), FromTheStart()));
        const Inbox inbox(m_nodes.Get(3));
        for (const uint8_t ttl : {64, 3, 2})
        {
            const Ptr<Socket> socket = Between(0, 3);
            socket->SetIpTtl(ttl);
            SendAt(MilliSeconds(100 - ttl), socket, 972);
        }
        EXPECT_EQ(Measure().totals.droppedByCause["ttl_expired"], 1U);
        EXPECT_EQ(inbox.ttls, (std::vector{62, 1}));
        EXPECT_EQ(inbox.times.at(0), 39'000'000 + 80 * (3 * 1013 - (popsEarly ? 4 : 0)));
        Simulator::Destroy();
    }
    GlobalValue::Bind("ChecksumEnabled", BooleanValue(false));
}

TEST_F(IpEdge, PacketsJoinTheDemandOfTheirClassOrElseBestEffort)
{
    Plan plan = ChainLspPlan(2, 100, 10);
    plan.demands = {{0, 1, 10}, {0, 1, 10, TrafficClass::EF}, {0, 1, 10, TrafficClass::AF2}};
    plan.lsps = {{0, 10, {0}}, {1, 10, {0}}, {2, 10, {0}}};
    Install(InstallPlan(plan, FromTheStart()));
    const Inbox inbox(m_nodes.Get(1));
    for (const uint8_t dscp : {0, 10, 48, 46, 18, 22})
    {
        SendAt(MilliSeconds(dscp), Between(0, 1, dscp));
    }
    const Results results = Measure();
    EXPECT_EQ((std::vector{results.flows[0].received,
                           results.flows[1].received,
                           results.flows[2].received}),
              (std::vector<uint64_t>{3, 1, 2}));
}

TEST_F(IpEdge, ASplitDemandKeepsEachMicroflowOnOneRoute)
{
    Plan plan = ChainLspPlan(2, 1000, 10);
    AddDuplex(plan.network, 0, 1, 1000, 5);
    plan.lsps = {{0, 5, {0}}, {0, 5, {2}}};
    Install(InstallPlan(plan, FromTheStart()));
    const Inbox inbox(m_nodes.Get(1));
    for (uint64_t flow = 0; flow < 100; ++flow)
    {
        const Ptr<Socket> socket = Between(0, 1);
        SendAt(MilliSeconds(20 * flow), socket);
        SendAt(MilliSeconds(20 * flow + 10), socket);
    }
    Measure();
    int slow = 0;
    for (size_t first = 0; first < 200; first += 2)
    {
        EXPECT_EQ(inbox.times.at(first + 1) - inbox.times.at(first), 10'000'000);
        slow += inbox.times[first] % 20'000'000 > 5'000'000 ? 1 : 0;
    }
    EXPECT_NEAR(slow, 50, 20);
}

TEST_F(IpEdge, UnplannedPacketsTakeWhatIsInstalledBesideBuiltInTraffic)
{
    // On the rings B has a circuit to A alone, and D to C alone.
    Install(InstallPlan(RingPlan(), FromTheStart()));
    TrafficHelper().Install(*m_network);
    const Inbox inbox(m_nodes.Get(3));
    SendAt(MilliSeconds(5), Between(1, 3));
    const Results results = Measure();
    EXPECT_EQ(inbox.ttls, std::vector{62});
    EXPECT_EQ(results.totals.unplanned.received, 1U);
    EXPECT_GT(results.totals.received, 1000U);
}

TEST_F(IpEdge, OneWayLightpathsHaveNoWayBack)
{
    Install(InstallPlan(GroomPlan(), FromTheStart()));
    const Inbox atEnd(m_nodes.Get(2));
    const Inbox between(m_nodes.Get(1));
    SendAt(MilliSeconds(1), Between(0, 2));
    SendAt(MilliSeconds(2), Between(0, 1));
    SendAt(MilliSeconds(3), Between(2, 0));
    const Results results = Measure();
    EXPECT_EQ(atEnd.times.size() + between.times.size(), 2U);
    EXPECT_EQ(results.flows[0].received, 1U);
    EXPECT_EQ(results.totals.unplanned.dropped, 1U);
}

TEST_F(IpEdge, APrefixBehindASiteIsReachedOverItsDemand)
{
    IpHelper ip;
    ip.AddPrefix("C", "10.1.0.0", "255.255.0.0");
    ip.AddPrefix("B", "10.0.0.0", "255.0.0.0");
    Install(InstallPlan(ChainLspPlan(3, 100, 10), FromTheStart()), ip);
    const auto host = CreateObject<Node>();
    InternetStackHelper().Install(host);
    const Ipv4Address address = Ipv4AddressHelper("10.1.1.0", "255.255.255.0")
                                    .Assign(PointToPointHelper().Install(m_nodes.Get(2), host))
                                    .GetAddress(1);
    const Inbox inbox(host);
    SendAt(MilliSeconds(1), Connect(m_nodes.Get(0), address));
    EXPECT_EQ(Measure().flows[0].received, 1U);
    EXPECT_EQ(inbox.ttls, std::vector{62});
}

} // namespace ns3::optinet
