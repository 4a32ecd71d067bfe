// SPDX-License-Identifier: GPL-2.0-only

// Classes, policers and hose mixes against queueing theory and plain arithmetic.

#include "plans.h"

#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

/// The demands from the first node of a chain to its last.
Plan
OverChain(uint32_t nodes,
          double capacityMbps,
          const std::vector<std::pair<TrafficClass, double>>& demands)
{
    Plan plan = ChainLspPlan(nodes, capacityMbps, 1);
    const Lsp lsp = plan.lsps.front();
    plan.demands.clear();
    plan.lsps.clear();
    for (const auto& [trafficClass, mbps] : demands)
    {
        plan.lsps.push_back({static_cast<DemandId>(plan.demands.size()), mbps, lsp.links});
        plan.demands.push_back({0, nodes - 1, mbps, trafficClass});
    }
    return plan;
}

double
ReceivedMbps(const Results& results, size_t flow)
{
    return static_cast<double>(results.flows.at(flow).received) * 8e-3 /
           *results.scenario.durationSeconds;
}

Plan
HosePlan(uint64_t seed, const std::string& method)
{
    SolveOptions options;
    options.method = method;
    Instance instance = RandomTrunks(seed, 6, 5);
    for (Link& link : instance.network.links)
    {
        *link.capacityMbps *= 4;
    }
    return Solve(Problem::MPLS, instance, options);
}

} // namespace

TEST(DiffServ, TwoClassesMatchCobhamsFormula)
{
    // A framed packet takes 8 µs.
    for (const auto& [high, low] : {std::pair(0.3, 0.5), std::pair(0.6, 0.25)})
    {
        const Results results = Simulate(
            OverChain(2, 1009, {{TrafficClass::EF, 1000 * high}, {TrafficClass::BE, 1000 * low}}),
            Lasting(20, 1));
        const double residual = (high + low) * 8e-6 / 2;
        EXPECT_NEAR(results.classes.at(0).waitMeanSeconds.value() / (residual / (1 - high)),
                    1,
                    0.01);
        EXPECT_NEAR(results.classes.at(1).waitMeanSeconds.value() /
                        (residual / (1 - high) / (1 - high - low)),
                    1,
                    0.03);
        EXPECT_NEAR(results.linkClasses.at(0).measuredUtilization, high, 0.003);
    }
}

TEST(DiffServ, ExpeditedTrafficLosesNothingOnAnOverloadedLink)
{
    const Plan plan = OverChain(3, 10, {{TrafficClass::EF, 3}, {TrafficClass::BE, 9}});
    Scenario scenario = Lasting(200, 1);
    const Results results = Simulate(plan, scenario);
    EXPECT_EQ(results.classes[0].dropped, 0U);
    EXPECT_LT(results.classes[0].jitterSeconds, 0.006);
    EXPECT_NEAR(results.classes[1].loss.value(), 1 - (10 / 1.013 - 3) / 9, 0.01);
    EXPECT_EQ(results.totals.inFlight, 0U);
    EXPECT_FALSE(results.verdict.holds);

    scenario.queueing = Queueing::FIFO;
    EXPECT_NEAR(Simulate(plan, scenario).classes[0].loss.value(), 1 - 10 / 1.013 / 12, 0.01);
}

TEST(DiffServ, BackloggedClassesShareByTheirWeightsWhatTheOthersLeave)
{
    Plan plan = OverChain(2,
                          100.9,
                          {{TrafficClass::EF, 10},
                           {TrafficClass::AF4, 10},
                           {TrafficClass::AF1, 100},
                           {TrafficClass::BE, 100}});
    plan.classes[TrafficClass::AF4].weight = 4;
    plan.classes[TrafficClass::AF1].weight = 3;
    const Results results = Simulate(plan, Lasting(10, 1, TrafficPattern::CBR));
    EXPECT_NEAR(ReceivedMbps(results, 1), 10, 0.01);
    EXPECT_NEAR(ReceivedMbps(results, 2), 60, 0.01);
    EXPECT_NEAR(ReceivedMbps(results, 3), 20, 0.01);
}

TEST(DiffServ, ThePlansWeightsGiveEachAssuredClassItsReservationInOrder)
{
    const Results results = Simulate(
        OverChain(2,
                  100,
                  {{TrafficClass::AF3, 50}, {TrafficClass::AF1, 30}, {TrafficClass::BE, 90}}),
        Lasting(20, 1));
    EXPECT_EQ(results.flows[0].dropped + results.flows[1].dropped, 0U);
    EXPECT_NEAR(ReceivedMbps(results, 2), 100 / 1.009 - 80, 0.5);
}

TEST(DiffServ, JitterIsTheSpreadWithinAFlowAndNotBetweenFlows)
{
    Plan plan = OverChain(3, 1000, {{TrafficClass::EF, 1}});
    plan.demands.push_back({2, 1, 1, TrafficClass::EF});
    plan.lsps.push_back({1, 1, {3}});
    const ClassResult idle = Simulate(plan, Lasting(1, 1, TrafficPattern::CBR)).classes.at(0);
    EXPECT_GT(*idle.delayMaxSeconds - *idle.delayMinSeconds, 1e-3);
    EXPECT_LE(idle.jitterSeconds.value(), 2e-9);
}

TEST(Policing, DropsTheExcessAtTheIngressAndDoesNotHoldItAgainstThePlan)
{
    Scenario scenario = Lasting(10, 2);
    scenario.police = true;
    const Results results =
        Simulate(OverChain(3, 100, {{TrafficClass::EF, 30}, {TrafficClass::BE, 50}}), scenario);
    EXPECT_NEAR(ReceivedMbps(results, 0), 30, 0.01);
    EXPECT_NEAR(ReceivedMbps(results, 1), 50, 0.01);
    EXPECT_EQ(results.totals.policed, results.totals.dropped);
    EXPECT_NEAR(results.links[0].offeredUtilization, 0.8 * 1.013, 1e-9);
    EXPECT_TRUE(results.verdict.holds);
    EXPECT_FALSE(results.verdict.saturationLoad);
}

TEST(Policing, RemarksAssuredTrafficSoThatTheExcessIsDroppedFirst)
{
    const Plan plan = OverChain(3, 100, {{TrafficClass::AF1, 40}, {TrafficClass::AF1, 40}});
    Scenario scenario = Lasting(10, 2);
    scenario.police = true;
    const Results results = Simulate(plan, scenario);
    EXPECT_NEAR(static_cast<double>(results.totals.remarked) /
                    static_cast<double>(results.totals.sent),
                0.5,
                0.01);
    EXPECT_EQ(results.totals.policed, 0U);
    // Red packets keep the queue at a third of its 1,000 places, so no green one finds it full.
    EXPECT_NEAR(results.links[0].waitMeanSeconds.value(), 334 * 1013 * 8 / 100e6, 1e-3);
}

TEST(Policing, WhatPassesASmallBucketIsWhatTheLinkIsOffered)
{
    for (const auto& [load, burst] :
         {std::pair(1.0, 1U), std::pair(1.0, 2U), std::pair(0.7, 3U), std::pair(1.5, 5U)})
    {
        Scenario scenario = Lasting(50, load);
        scenario.police = true;
        scenario.policeBurstPackets = burst;
        const Usage link = Simulate(OverChain(2, 100, {{TrafficClass::BE, 50}}), scenario).links[0];
        EXPECT_NEAR(link.measuredUtilization, link.offeredUtilization, 0.002) << burst;
    }
}

TEST(Policing, BestEffortWithinItsRateIsSafeFromAssuredTrafficBeyondIts)
{
    Scenario scenario = Lasting(20, 2.5);
    scenario.police = true;
    scenario.packetBytes = 100;
    const FlowResult flow =
        Simulate(OverChain(2, 10, {{TrafficClass::AF1, 2}, {TrafficClass::BE, 6}}), scenario)
            .flows[1];
    EXPECT_EQ(flow.dropped, flow.policed);
}

TEST(Policing, HoldsAHoseToItsIngressRate)
{
    Instance instance{Chain(3, 1000), {}};
    AddTrunk(instance, 0, 50, {{1, 20}, {2, 40}});
    Scenario scenario = Lasting(20, 2);
    scenario.hoseMix = HoseMix::WORST;
    scenario.worstLink = "B-C";
    scenario.police = true;
    const Results results = Simulate(Solve(Problem::MPLS, instance), scenario);
    EXPECT_NEAR(ReceivedMbps(results, 0) + ReceivedMbps(results, 1), 50, 0.02);
    EXPECT_NEAR(results.links[0].measuredUtilization, results.links[0].offeredUtilization, 1e-4);
    EXPECT_NEAR(results.links[2].measuredUtilization, results.links[2].offeredUtilization, 5e-4);
}

TEST(HoseMix, TheWorstForALinkFillsItsReservationAndNoneGoesBeyond)
{
    for (const auto& [seed, method] :
         {std::pair(1, "best"), std::pair(2, "nd"), std::pair(3, "ecmp")})
    {
        const Plan plan = HosePlan(seed, method);
        Scenario scenario = Lasting(1, 1, TrafficPattern::CBR);
        scenario.hoseMix = HoseMix::WORST;
        for (LinkId link = 0; link < plan.network.links.size(); ++link)
        {
            scenario.worstLink = "link:" + std::to_string(link);
            const Results results = Simulate(plan, scenario);
            EXPECT_GE(results.links[link].measuredUtilization,
                      results.links[link].plannedUtilization - 1e-4);
            for (const Usage& row : results.links)
            {
                EXPECT_LE(row.measuredUtilization, 1.013 * row.plannedUtilization + 2e-4);
            }
        }
    }
}

TEST(HoseMix, ARandomOneShiftsWithinTheRatesAndIsMeasuredAsOffered)
{
    const Plan plan = HosePlan(1, "best");
    for (const TrafficPattern traffic : {TrafficPattern::POISSON, TrafficPattern::CBR})
    {
        Scenario scenario = Lasting(20, 1, traffic);
        scenario.hoseMix = HoseMix::RANDOM;
        const Results results = Simulate(plan, scenario);
        double swing = 0;
        for (const Usage& row : results.links)
        {
            EXPECT_LE(row.peakOfferedUtilization.value(), 1.013 * row.plannedUtilization + 1e-12);
            EXPECT_NEAR(row.measuredUtilization, row.offeredUtilization, 0.002);
            swing = std::max(swing, *row.peakOfferedUtilization - row.offeredUtilization);
        }
        EXPECT_GT(swing, 0.01);
        EXPECT_NEAR(results.totals.offeredMbps, TotalMbps(plan.trunks, plan.demands), 1e-9);
    }
}

TEST(HoseMix, EachTrunkIsJudgedByItsTightestEgress)
{
    Instance instance{Chain(3, 1000), {}};
    AddTrunk(instance, 0, 30, {{1, 40}, {2, 20}});
    instance.demands[0].maxDelayMs = 1.1;
    instance.demands[1].maxDelayMs = 9;
    const Results results =
        Simulate(Solve(Problem::MPLS, instance), Lasting(2, 1, TrafficPattern::CBR));
    EXPECT_DOUBLE_EQ(results.flows[0].offeredMbps, 20);
    const TrunkResult& trunk = results.trunks.at(0);
    EXPECT_EQ(trunk.sent, 7500U);
    EXPECT_EQ(trunk.tightestTo, "B");
    EXPECT_NEAR(trunk.tightestP99Seconds.value(), 1.008e-3, 1e-5);
    EXPECT_DOUBLE_EQ(trunk.tightestLimitSeconds.value(), 1.1e-3);
}

} // namespace ns3::optinet
