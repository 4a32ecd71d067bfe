// SPDX-License-Identifier: GPL-2.0-only

#include "data-plane.h"
#include "grooming.h"

#include "ns3/inet-socket-address.h"
#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ip-helper.h"
#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-text.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

/// By sender, the sizes of the packets in the order in which they arrive.
struct Sizes
{
    std::map<uint16_t, std::vector<uint32_t>> byPort;

    void Take(Ptr<Socket> socket)
    {
        Address from;
        const uint32_t bytes = socket->RecvFrom(from)->GetSize();
        byPort[InetSocketAddress::ConvertFrom(from).GetPort()].push_back(bytes);
    }
};

/// Sixty UDP flows from the first node to the third, each of packets that grow by a byte.
void
ExpectWholeAndInOrder(const Plan& plan)
{
    Scenario scenario = Lasting(1, 1);
    scenario.warmupSeconds = 0;
    const InstalledPlan network = InstallPlan(plan, scenario);
    const Ipv4Address target = IpHelper().Install(network).GetAddress(2);
    Sizes sizes;
    const auto sink =
        Socket::CreateSocket(network.GetNodes().Get(2), UdpSocketFactory::GetTypeId());
    sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
    sink->SetRecvCallback(MakeCallback(&Sizes::Take, &sizes));
    std::vector<uint32_t> sent;
    for (uint32_t bytes = 100; bytes < 140; ++bytes)
    {
        sent.push_back(bytes);
    }
    for (uint64_t flow = 0; flow < 60; ++flow)
    {
        const auto socket =
            Socket::CreateSocket(network.GetNodes().Get(0), UdpSocketFactory::GetTypeId());
        socket->Connect(InetSocketAddress(target, 9));
        for (const uint32_t bytes : sent)
        {
            Simulator::ScheduleWithContext(socket->GetNode()->GetId(),
                                           MicroSeconds(5000 * flow + 50 * uint64_t{bytes}),
                                           [=] { socket->Send(Create<Packet>(bytes)); });
        }
    }
    MeasurementHelper measurement(network);
    measurement.Run();
    const Results results = measurement.GetResults();
    EXPECT_EQ(sizes.byPort.size(), 60U);
    for (const auto& [port, arrived] : sizes.byPort)
    {
        EXPECT_EQ(arrived, sent) << port;
    }
    for (const Usage& lightpath : results.lightpaths)
    {
        EXPECT_GT(lightpath.measuredUtilization, 0) << lightpath.id;
    }
    Simulator::Destroy();
}

Plan
StackOf(const Instance& instance, Protection protection)
{
    SolveOptions options = Grooming(100, "best");
    options.protection = protection;
    options.budget.iterations = 300;
    return Solve(Problem::STACK, instance, options);
}

Instance
BusyCircle()
{
    Instance instance{Circle(7, 1000), RandomInstance(2, 7, 24).demands};
    AddDuplex(instance.network, 0, 3);
    return instance;
}

} // namespace

TEST(TwoLayers, ALargeDemandAndASplitOneArriveWholeAndInOrder)
{
    for (const Problem problem : {Problem::GROOM, Problem::STACK})
    {
        SolveOptions options = Grooming(100, "best");
        options.headroom = 0.1;
        const Plan large = Solve(problem, {Circle(5, 1000), {{0, 2, 250}}}, options);
        EXPECT_EQ(large.lightpaths.size(), 3U);
        ExpectWholeAndInOrder(large);
        // One wavelength sends half of it the long way round, a millisecond behind.
        options.wavelengths = 1;
        const Plan split = Solve(problem, {Circle(5, 1000), {{0, 2, 170}}}, options);
        ExpectWholeAndInOrder(split);
        const FlowResult flow = Simulate(split, Lasting(1, 1)).flows.at(0);
        EXPECT_NEAR(static_cast<double>(flow.received) * 8e-3, 170, 5);
        EXPECT_EQ(flow.dropped, 0U);
        EXPECT_NEAR(flow.delayIdleMaxSeconds.value() - flow.delayIdleSeconds.value(), 1e-3, 2e-4);
    }
}

TEST(TwoLayers, AClassKeepsItsPriorityAsCobhamsFormulaHasIt)
{
    // One lightpath through three fibers. A packet has no label on its last hop, and 12 bytes of
    // GFP.
    const Plan plan =
        StackOf({Chain(4), {{0, 3, 30, TrafficClass::EF}, {0, 3, 50}}}, Protection::NONE);
    ASSERT_EQ(plan.lightpaths.size(), 1U);
    const Results results = Simulate(plan, Lasting(100, 1));
    const double high = 0.3 * 1.012;
    const double all = 0.8 * 1.012;
    const double residual = all * 1012 * 8 / 100e6 / 2;
    EXPECT_NEAR(results.classes.at(0).waitMeanSeconds.value() * (1 - high) / residual, 1, 0.02);
    EXPECT_NEAR(results.classes.at(1).waitMeanSeconds.value() * (1 - high) * (1 - all) / residual,
                1,
                0.04);
    const Results overloaded = Simulate(plan, Lasting(5, 2));
    EXPECT_EQ(overloaded.classes.at(0).dropped, 0U);
    EXPECT_GT(overloaded.classes.at(1).loss, 0.5);
}

TEST(TwoLayers, ResultsHaveFibersAndLightpathsAsLinks)
{
    const Plan plan = StackOf(BusyCircle(), Protection::NONE);
    const Results results = Simulate(plan, Lasting(2, 1, TrafficPattern::CBR));
    const size_t fibers = plan.network.links.size();
    ASSERT_EQ(results.links.size(), fibers + plan.lightpaths.size());
    std::vector<double> mbps(fibers);
    for (size_t id = 0; id < plan.lightpaths.size(); ++id)
    {
        const Usage& link = results.links[fibers + id];
        EXPECT_EQ(link.layer, Layer::MPLS);
        EXPECT_NEAR(link.measuredUtilization, 1.014 * link.plannedUtilization, 0.003);
        for (const LinkId fiber : plan.lightpaths[id].links)
        {
            mbps[fiber] += link.measuredUtilization * link.capacityMbps;
        }
    }
    for (size_t fiber = 0; fiber < fibers; ++fiber)
    {
        EXPECT_NEAR(results.links[fiber].measuredUtilization * results.links[fiber].capacityMbps,
                    mbps[fiber],
                    0.1);
    }
}

TEST(TwoLayers, NothingCrossesACutFiberAndProtectionCarriesAll)
{
    for (const Protection protection :
         {Protection::NONE, Protection::FRR, Protection::ONE_PLUS_ONE})
    {
        const Plan plan = StackOf(BusyCircle(), protection);
        for (const Cut& cut : SingleCuts(plan.network))
        {
            SCOPED_TRACE(NameOf(protection) + " " + cut.name);
            const Results results = Cutting(plan, {cut.name + "@0"}, 0.4);
            for (const LinkId fiber : cut.links)
            {
                EXPECT_LT(results.links[fiber].measuredUtilization, 1e-3);
            }
            for (const FlowResult& flow : results.flows)
            {
                const bool isHit =
                    std::any_of(flow.queues.begin(), flow.queues.end(), [&](uint32_t id) {
                        return results.lightpaths[id].wasCut;
                    });
                if (protection == Protection::NONE)
                {
                    EXPECT_EQ(flow.received, isHit ? 0 : flow.sent);
                    continue;
                }
                EXPECT_EQ(flow.dropped, flow.lostBeforeProtection);
                EXPECT_EQ(flow.dropped > 0, isHit);
                EXPECT_LE(flow.outageSeconds.value_or(0), 0.0501);
            }
        }
    }
}

} // namespace ns3::optinet
