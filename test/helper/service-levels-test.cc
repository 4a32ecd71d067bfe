// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-simulate.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

/// EF and BE from A to C. The second link is the narrow one, where BE waits about 0.6 ms.
Plan
TwoClasses()
{
    Plan plan = ChainLspPlan(3, 100, 60);
    plan.network.links[0].capacityMbps = 1000;
    plan.demands.push_back({0, 2, 30, TrafficClass::EF});
    plan.lsps.push_back({1, 30, {0, 2}});
    return plan;
}

} // namespace

TEST(ServiceLevels, EachMissNamesItsLink)
{
    Scenario scenario = Lasting(10, 1);
    scenario.maxMeanDelaySeconds = 2.4e-3;
    scenario.maxJitterSeconds = 1e-3;
    const Results results = Simulate(TwoClasses(), scenario);
    EXPECT_EQ(results.flows[0].misses, "mean delay, jitter");
    EXPECT_EQ(results.flows[0].culprit, 2U);
    EXPECT_EQ(results.flows[1].misses, std::nullopt);
    EXPECT_THAT(results.verdict.culprits, ElementsAre(2));
    EXPECT_THAT(results.verdict.reasons,
                testing::Each(HasSubstr("its worst queue is link 2 (B -> C)")));
    EXPECT_FALSE(results.verdict.holds || results.verdict.failsWhenIdle);
}

TEST(ServiceLevels, ADemandsLimitWinsOverItsClassAndThatOverAll)
{
    Scenario scenario = Lasting(10, 1);
    scenario.bufferPackets = 10;
    EXPECT_FALSE(Simulate(TwoClasses(), scenario).verdict.holds);
    scenario.classLevels[TrafficClass::BE] = GetY1541Level(5);
    EXPECT_TRUE(Simulate(TwoClasses(), scenario).verdict.holds);
    scenario.demandLevels[0].loss = 1e-4;
    EXPECT_EQ(Simulate(TwoClasses(), scenario).flows[0].misses, "loss");
}

TEST(ServiceLevels, ARouteThatIsTooLongFailsAtAnyLoad)
{
    Scenario scenario = Lasting(1, 0.1);
    scenario.classLevels[TrafficClass::BE] = GetY1541Level(0);
    const Verdict verdict = Simulate(ChainLspPlan(3, 100, 60, 51), scenario).verdict;
    EXPECT_TRUE(verdict.failsWhenIdle);
    EXPECT_THAT(verdict.reasons,
                Contains(HasSubstr("a limit of 100 ms; its longest hop is link 0")));
}

TEST(Warnings, TellOfAGrowingQueueAndOfTooFewPackets)
{
    Scenario scenario = Lasting(0.5, 1.05);
    scenario.warmupSeconds = 0.01;
    EXPECT_THAT(Simulate(ChainLspPlan(2, 100, 100), scenario).verdict.warnings,
                ElementsAre(HasSubstr("still growing at the end")));
    EXPECT_THAT(Simulate(ChainLspPlan(2, 100, 100), Lasting(0.1, 0.5)).verdict.warnings,
                ElementsAre(HasSubstr("fewer than 1,000 packets")));
    EXPECT_THAT(Simulate(ChainLspPlan(2, 100, 100), Lasting(20, 0.95)).verdict.warnings,
                testing::IsEmpty());
}

} // namespace ns3::optinet
