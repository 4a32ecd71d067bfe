// SPDX-License-Identifier: GPL-2.0-only

#include "running.h"
#include "scratch.h"

#include "ns3/optinet-ip-helper.h"
#include "ns3/optinet-mpls-helper.h"
#include "ns3/traffic-control-helper.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;

/// A load of 1 fills it with 1,000 packets a second.
Plan
DiscLink()
{
    return ChainLspPlan(2, 8.072, 8);
}

Scenario
WithDisc(const std::string& disc,
         double load,
         double seconds,
         TrafficPattern pattern = TrafficPattern::POISSON)
{
    Scenario scenario = Lasting(seconds, load, pattern);
    scenario.queueDisc = disc;
    return scenario;
}

} // namespace

TEST(QueueDiscs, AFifoChangesNothingOnAnyLayer)
{
    for (const Problem problem :
         {Problem::RING, Problem::RWA, Problem::GROOM, Problem::MPLS, Problem::STACK})
    {
        const Plan plan = RandomPlan(problem, 3);
        Scenario scenario = WithDisc("ns3::FifoQueueDisc", 1.3, 0.1);
        scenario.bufferPackets = 5;
        scenario.warmupSeconds = 0.1;
        const Totals disc = Simulate(plan, scenario).totals;
        scenario.queueDisc.reset();
        const Totals plain = Simulate(plan, scenario).totals;
        EXPECT_EQ(disc.dropped, plain.dropped) << NameOf(problem);
        EXPECT_EQ(disc.sent, disc.received + disc.dropped + disc.inFlight);
        EXPECT_NEAR(*disc.waitMeanSeconds, *plain.waitMeanSeconds, 1e-9);
    }
}

TEST(QueueDiscs, CoDelFollowsItsControlLaw)
{
    // The gap after the n-th drop is the interval over the root of n (RFC 8289, section 3.3).
    Scenario scenario = WithDisc("codel[Interval=50ms]", 2, 3, TrafficPattern::CBR);
    scenario.warmupSeconds = 0;
    scenario.bufferPackets = 100'000;
    uint64_t drops = 0;
    for (double seconds = 0.01 + 0.05; seconds < 3;)
    {
        seconds += 0.05 / std::sqrt(++drops);
    }
    const Totals totals = Simulate(DiscLink(), scenario).totals;
    EXPECT_NEAR(totals.droppedByCause.at("queue_disc"), drops, 0.03 * drops);
    EXPECT_EQ(totals.sent, totals.received + totals.dropped + totals.inFlight);
}

TEST(QueueDiscs, PieHoldsItsReferenceDelayAndRedItsThresholds)
{
    Scenario scenario = WithDisc("pie[QueueDelayReference=20ms]", 1.25, 30);
    scenario.warmupSeconds = 10;
    const Totals pie = Simulate(DiscLink(), scenario).totals;
    EXPECT_NEAR(*pie.waitMeanSeconds, 0.02, 0.002);
    EXPECT_NEAR(*pie.loss, 0.2, 0.015);

    scenario.queueDisc = "red[MinTh=40|MaxTh=80]";
    const Totals red = Simulate(DiscLink(), scenario).totals;
    EXPECT_THAT(*red.waitMeanSeconds, testing::AllOf(testing::Gt(0.04), testing::Lt(0.16)));
    EXPECT_EQ(Simulate(DiscLink(), scenario).totals.dropped, red.dropped);
}

TEST(QueueDiscs, FqCoDelAndClassesEachSpareTheSmallFlow)
{
    Plan plan = DiscLink();
    plan.demands.push_back({0, 1, 1});
    plan.lsps.push_back({1, 1, {0}});
    EXPECT_GT(Simulate(plan, WithDisc("codel", 1.5, 5)).flows[1].loss, 0.1);
    const Results fair = Simulate(plan, WithDisc("fq-codel", 1.5, 5));
    EXPECT_EQ(fair.flows[1].dropped, 0U);
    EXPECT_LT(fair.flows[1].waitMeanSeconds, 0.002);

    plan.demands[1].trafficClass = TrafficClass::EF;
    const Results classes = Simulate(plan, WithDisc("codel", 1.5, 5));
    EXPECT_EQ(classes.flows[1].dropped, 0U);
    EXPECT_LT(classes.flows[1].waitMeanSeconds, 0.001);
    EXPECT_NEAR(classes.links[0].measuredUtilization, 1, 1e-6);
}

TEST(QueueDiscs, MarkInPlaceOfDroppingForEitherTcp)
{
    for (const TcpModel model : {TcpModel::NS3, TcpModel::BUILTIN})
    {
        for (const char* disc : {"codel", "fq-codel", "red"})
        {
            Scenario scenario = WithDisc(disc, 0.5, 3, TrafficPattern::BULK);
            scenario.tcpModel = model;
            scenario.warmupSeconds = 3;
            const Results dropping = Simulate(DiscLink(), scenario);
            EXPECT_GT(dropping.totals.dropped, 0U) << disc;
            EXPECT_EQ(dropping.totals.marked, 0U);
            scenario.ecn = true;
            const Results marking = Simulate(DiscLink(), scenario);
            EXPECT_EQ(marking.totals.dropped, 0U) << disc;
            EXPECT_GT(marking.totals.marked, 0U);
            EXPECT_LT(marking.totals.waitMeanSeconds, 0.02);
            EXPECT_GT(marking.flows[0].goodputMbps, 7.5);
        }
    }
}

TEST(QueueDiscs, GoOnTheQueuesThatAHelperNames)
{
    Plan plan = ChainLspPlan(3, 10, 8);
    plan.network.links[2].capacityMbps = 5;
    MplsHelper mpls;
    mpls.SetQueueDisc("ns3::PieQueueDisc", {0});
    EXPECT_EQ(Measure(mpls.Install(plan, Lasting(3, 1))).totals.droppedByCause.count("queue_disc"),
              0U);
    mpls.SetQueueDisc("ns3::PieQueueDisc", {2});
    EXPECT_EQ(Measure(mpls.Install(plan, Lasting(3, 1))).totals.droppedByCause.count("queue_full"),
              0U);
}

TEST(QueueDiscs, OnAnEdgeDeviceGetAWarning)
{
    const InstalledPlan network = InstallPlan(DiscLink(), Lasting(0.1, 0.5));
    const auto [ip, interface] = IpHelper().Install(network).Get(0);
    TrafficControlHelper control;
    control.SetRootQueueDisc("ns3::CoDelQueueDisc");
    control.Install(ip->GetNetDevice(interface));
    EXPECT_THAT(Measure(network).assumptions, testing::Contains(HasSubstr("has no effect")));
}

TEST(QueueDiscs, ThatCannotBeUsedAreRefused)
{
    for (const auto& [disc, cause] :
         std::map<std::string, std::string>{{"cake", "is no queue disc"},
                                            {"ns3::Node", "is no queue disc"},
                                            {"tbf", "only on a NetDevice"},
                                            {"codel[Targt=1ms]", "no attribute 'Targt'"},
                                            {"codel[Target=fast]", "takes a time"},
                                            {"fq-codel[Interval=1 parsec]", "takes a time"},
                                            {"fq-codel[Flows=0]", "takes a whole number"},
                                            {"pie[Tupdate=0]", "above 0"},
                                            {"red[MaxSize=9]", "takes a size"},
                                            {"pie[Tupdate=0.1ns]", "at least 1us"},
                                            {"fq-codel[MaxSize=64KB]", "in packets"},
                                            {"pfifo-fast[MaxSize=64KB]", "in packets"},
                                            {"red[MaxSize=1MB]", "give MinTh and MaxTh"},
                                            {"prio", "needs child discs"},
                                            {"codel[UseL4s=true]", "needs a CeThreshold"},
                                            {"codel[", "is not like"},
                                            {"codel[Target]", "is not like"}})
    {
        EXPECT_THAT(ErrorOf([&, text = disc] { Predict(DiscLink(), WithDisc(text, 1, 1)); }),
                    HasSubstr(cause));
    }
}

} // namespace ns3::optinet
