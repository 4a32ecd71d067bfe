// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/optinet-verdict.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

/// One half-full link, and flows of so many packets sent and dropped.
Results
WithFlows(const std::vector<std::pair<uint64_t, uint64_t>>& flows)
{
    Results results;
    results.scenario.load = 1;
    Usage& link = results.links.emplace_back();
    link.from = "A";
    link.to = "B";
    link.capacityMbps = 100;
    link.plannedUtilization = link.offeredUtilization = 0.5;
    link.waitMeanSeconds = 1e-5;
    for (const auto& [sent, dropped] : flows)
    {
        FlowResult& flow = results.flows.emplace_back();
        flow.demand = static_cast<DemandId>(results.flows.size() - 1);
        flow.offeredMbps = 1;
        flow.queues = {0};
        flow += PacketCounts{sent, sent - dropped, dropped, 0};
        link.dropped += dropped;
    }
    return results;
}

} // namespace

TEST(Verdict, HoldsUpToTheLossLimit)
{
    const Verdict verdict = Judge(WithFlows({{10'000, 10}}));
    EXPECT_TRUE(verdict.holds && verdict.conclusive && verdict.reasons.empty());
    EXPECT_EQ(verdict.saturationLoad, 2);
}

TEST(Verdict, NamesTheFlowTheQueueAndAnOptionBeyondIt)
{
    const Verdict verdict = Judge(WithFlows({{1'000'000, 0}, {10'000, 11}}));
    EXPECT_TRUE(!verdict.holds && verdict.conclusive);
    EXPECT_THAT(verdict.reasons,
                ElementsAre(testing::AllOf(HasSubstr("demand 1"),
                                           HasSubstr("0.11%"),
                                           HasSubstr("link 0 (A -> B)"))));
    EXPECT_THAT(verdict.advice, ElementsAre(HasSubstr("--buffer")));
}

TEST(Verdict, JudgesSmallFlowsWithTheirClass)
{
    const Verdict diluted = Judge(WithFlows({{100, 1}, {5000, 0}}));
    EXPECT_TRUE(diluted.holds && diluted.conclusive);
    const Verdict summed = Judge(WithFlows({{1000, 3}, {1000, 3}, {1000, 3}}));
    EXPECT_TRUE(!summed.holds && summed.conclusive);
    EXPECT_THAT(summed.reasons, ElementsAre(HasSubstr("class BE")));
}

TEST(Verdict, AClassDoesNotHideASmallFlowThatLosesMuch)
{
    EXPECT_FALSE(Judge(WithFlows({{100, 50}, {1'000'000, 0}})).holds);
}

TEST(Verdict, IsNotConclusiveOnTooFewPacketsOfAClass)
{
    Results results = WithFlows({{100, 0}, {5000, 0}});
    results.flows[0].trafficClass = TrafficClass::EF;
    const Verdict verdict = Judge(results);
    EXPECT_TRUE(verdict.holds && !verdict.conclusive);
    EXPECT_THAT(verdict.reasons,
                ElementsAre("class EF has 100 packets, and it takes 3,000 to judge loss"));
    EXPECT_THAT(verdict.advice, Contains(HasSubstr("--duration")));
}

TEST(Verdict, IsNotConclusiveWhileManyPacketsAreInFlight)
{
    Results results = WithFlows({{10'000, 0}});
    results.flows[0].received -= 500;
    results.flows[0].inFlight = 500;
    EXPECT_FALSE(Judge(results).conclusive);
}

TEST(Verdict, IsNotConclusiveWhenNoPacketOfManySmallFlowsHasArrived)
{
    Results results = WithFlows(std::vector<std::pair<uint64_t, uint64_t>>(2000, {2, 0}));
    for (FlowResult& flow : results.flows)
    {
        std::swap(flow.received, flow.inFlight);
    }
    EXPECT_FALSE(Judge(results).conclusive);
}

TEST(Verdict, AnOverloadDoesNotHideRoutesThatAreTooLong)
{
    Results results = WithFlows({{10'000, 0}, {10'000, 0}, {10'000, 0}});
    results.links[0].offeredUtilization = 1.01;
    for (FlowResult& flow : results.flows)
    {
        flow.delayIdleSeconds = 0.02;
        flow.delayLimitSeconds = 0.01;
    }
    EXPECT_THAT(Judge(results).reasons,
                ElementsAre(HasSubstr("offered 101%"),
                            HasSubstr("demand 0"),
                            HasSubstr("demand 1"),
                            HasSubstr("demand 2")));
}

TEST(Verdict, AllowsOnePacketInAHundredToBeLate)
{
    Results results = WithFlows({{10'000, 0}});
    results.flows[0].delayLimitSeconds = 0.01;
    results.flows[0].late = 100;
    EXPECT_TRUE(Judge(results).holds);
    results.flows[0].late = 101;
    EXPECT_THAT(Judge(results).reasons, ElementsAre(HasSubstr("p99 delay")));
}

} // namespace ns3::optinet
