// SPDX-License-Identifier: GPL-2.0-only

// A plan is simulated as it is written, faults and all.

#include "plans.h"

#include "ns3/optinet-simulate.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Key;
using testing::Pointwise;

Results
RunSteadily(const Plan& plan, double load = 1)
{
    return Simulate(plan, Lasting(2, load, TrafficPattern::CBR));
}

/// Measured rates, in IP bytes.
std::vector<double>
CarriedMbps(const std::vector<Usage>& rows, double wireBytes)
{
    std::vector<double> rates;
    rates.reserve(rows.size());
    for (const Usage& row : rows)
    {
        rates.push_back(row.measuredUtilization * row.capacityMbps * 1000 / wireBytes);
    }
    return rates;
}

auto
AreAbout(const std::vector<double>& rates)
{
    return Pointwise(DoubleNear(0.03), rates);
}

} // namespace

TEST(AsWritten, FourParallelLinksCarryOneLspEach)
{
    Plan plan;
    plan.network.nodes = {{"A"}, {"B"}};
    for (uint32_t id = 0; id < 4; ++id)
    {
        plan.network.links.push_back({0, 1, 100, 1.0 + id});
        plan.demands.push_back({0, 1, 10.0 * (id + 1)});
        plan.lsps.push_back({id, 10.0 * (id + 1), {3 - id}});
    }
    const Results results = RunSteadily(plan);
    EXPECT_THAT(CarriedMbps(results.links, 1009), AreAbout({40, 30, 20, 10}));
    EXPECT_NEAR(*results.flows[0].delayMeanSeconds, 4e-3, 1e-4);
}

TEST(AsWritten, AnLspTakesItsDetourAndItsLoop)
{
    Plan plan = ChainLspPlan(3, 100, 10);
    AddDuplex(plan.network, 0, 2, 100);
    plan.lsps[0].links = {0, 1, 0, 2};
    EXPECT_THAT(CarriedMbps(RunSteadily(plan).links, 1013),
                AreAbout({20, 10, 10 * 1009.0 / 1013, 0, 0, 0}));
}

TEST(AsWritten, ASplitDemandIsSharedByTheRatesOfItsLsps)
{
    Plan plan = ChainLspPlan(2, 100, 40);
    AddDuplex(plan.network, 0, 1, 100);
    plan.lsps = {{0, 30, {0}}, {0, 10, {2}}};
    EXPECT_THAT(CarriedMbps(RunSteadily(plan).links, 1009), AreAbout({30, 0, 10, 0}));
    EXPECT_THAT(CarriedMbps(Simulate(plan, Lasting(50, 1)).links, 1009),
                Pointwise(DoubleNear(0.3), {30.0, 0.0, 10.0, 0.0}));
}

TEST(AsWritten, ATinyShareOfADemandGetsItsOwnRate)
{
    Plan plan = ChainLspPlan(2, 10'000, 5000.1);
    AddDuplex(plan.network, 0, 1, 1);
    plan.lsps = {{0, 5000, {0}}, {0, 0.1, {2}}};
    EXPECT_NEAR(CarriedMbps(Simulate(plan, Lasting(8, 1, TrafficPattern::CBR)).links, 1009)[2],
                0.1,
                0.005);
}

TEST(AsWritten, RoutesThatReserveMoreThanTheDemandAreNoted)
{
    Plan plan = ChainLspPlan(2, 100, 40);
    plan.lsps[0].mbps = 80;
    const Results results = RunSteadily(plan);
    EXPECT_THAT(CarriedMbps(results.links, 1009), AreAbout({40, 0}));
    EXPECT_THAT(results.assumptions, Contains(HasSubstr("reserve more")));
}

TEST(AsWritten, WhatThePlanDoesNotRouteIsBlocked)
{
    Plan plan = ChainLspPlan(2, 100, 40);
    plan.lsps[0].mbps = 30;
    const Results results = RunSteadily(plan);
    EXPECT_NEAR(*results.flows[0].loss, 0.25, 0.001);
    EXPECT_THAT(results.totals.droppedByCause, ElementsAre(Key("blocked")));
    EXPECT_THAT(
        results.verdict.reasons,
        ElementsAre("demand 0 (A -> B) is blocked: the plan routes 30 Mb/s of its 40 Mb/s"));
}

TEST(AsWritten, ABadLspLosesItsPacketsWhereItGoesWrong)
{
    Plan plan = ChainLspPlan(4, 100, 10);
    plan.lsps[0].links = {0, 4};
    Results results = RunSteadily(plan);
    EXPECT_THAT(CarriedMbps(results.links, 1013), AreAbout({10, 0, 0, 0, 0, 0}));
    EXPECT_EQ(results.totals.droppedByCause["no_route"], results.totals.sent);
    EXPECT_THAT(results.verdict.reasons, ElementsAre(HasSubstr("LSP 0 breaks off at B")));

    plan.lsps[0].links = {0, 2};
    results = RunSteadily(plan);
    EXPECT_EQ(results.totals.droppedByCause["misrouted"], results.totals.sent);
    EXPECT_EQ(results.flows[0].delayMeanSeconds, std::nullopt);
    EXPECT_FALSE(results.verdict.holds);
}

TEST(AsWritten, AnLspOfMoreThan255HopsOutlivesItsTtl)
{
    EXPECT_EQ(RunSteadily(ChainLspPlan(256, 100, 1, 0.001)).totals.dropped, 0U);
    EXPECT_THAT(RunSteadily(ChainLspPlan(257, 100, 1, 0.001)).totals.droppedByCause,
                ElementsAre(Key("ttl_expired")));
}

TEST(AsWritten, GroomedDemandsShareALightpathAndAFiberHasAllItsWavelengths)
{
    Plan plan = GroomPlan();
    plan.wavelengths = 8;
    const Results results = RunSteadily(plan);
    EXPECT_THAT(CarriedMbps(results.lightpaths, 1012), AreAbout({30, 80}));
    EXPECT_THAT(CarriedMbps(results.links, 1012), AreAbout({30, 0, 80, 0}));
    EXPECT_DOUBLE_EQ(results.links[2].plannedUtilization, 0.1);
}

TEST(AsWritten, TheSecondLightpathOfAClashIsBlockedAndNamed)
{
    Plan plan = GroomPlan();
    plan.lightpaths.push_back({{0, 2}, 0});
    plan.routes[0].lightpaths = {2};
    const Results results = RunSteadily(plan);
    EXPECT_EQ(results.flows[0].loss, 1);
    EXPECT_EQ(results.flows[1].loss, 0);
    EXPECT_EQ(results.lightpaths[2].dropped, results.flows[0].sent);
    EXPECT_THAT(results.verdict.advice, ElementsAre(HasSubstr("mend the plan")));
    EXPECT_THAT(results.verdict.reasons,
                ElementsAre(HasSubstr("lightpath 2 finds wavelength 0 taken on link 0 (A -> B)")));
}

TEST(AsWritten, ARouteWhoseLightpathsDoNotMeetIsDroppedAtTheSwitch)
{
    Plan plan = GroomPlan();
    plan.routes[0].lightpaths = {0, 0};
    EXPECT_THAT(RunSteadily(plan).totals.droppedByCause, ElementsAre(Key("no_route")));
}

TEST(AsWritten, EverySpanOfARingCarriesAllThatTouchesTheRing)
{
    const Results results = RunSteadily(RingPlan(), 0.5);
    EXPECT_THAT(CarriedMbps(results.links, 1012), AreAbout({25, 25, 25, 15, 15, 15, 10, 10}));
    EXPECT_EQ(results.links[1].to, "DCS 0");
    EXPECT_EQ(results.links[7].ring, "federal");
    ASSERT_EQ(results.flows.size(), 6U);
    EXPECT_THAT(results.circuits[2].links, ElementsAre(0, 1, 6, 5));
    EXPECT_THAT(results.circuits[3].links, ElementsAre(3, 4, 7, 2));
}

TEST(AsWritten, APairHasOneCircuitAtItsLargerDirectionWidenedByHeadroom)
{
    Plan plan = RingPlan();
    plan.demands = {{0, 1, 10}, {1, 0, 30}};
    plan.headroom = 0.25;
    const Results results = RunSteadily(plan);
    EXPECT_THAT(CarriedMbps(results.circuits, 1012), AreAbout({30, 30}));
    EXPECT_EQ(results.circuits[0].capacityMbps, 40);
    EXPECT_EQ(results.flows.size(), 2U);
    EXPECT_TRUE(results.verdict.holds);
}

TEST(AsWritten, ACircuitThatFindsNoSlotsIsBlockedBothWaysAndTakesNone)
{
    Plan plan = RingPlan();
    plan.capacityMbps = 45;
    const Results results = RunSteadily(plan, 0.5);
    EXPECT_THAT(CarriedMbps(results.circuits, 1012), AreAbout({15, 15, 0, 0, 5, 5}));
    EXPECT_THAT(results.verdict.reasons,
                ElementsAre("demand 1 (A -> C) is blocked: circuit 2 needs 20 Mb/s on ring 0, "
                            "which has 15 Mb/s left"));
    EXPECT_THAT(results.verdict.advice, Contains(HasSubstr("--capacity")));
}

TEST(AsWritten, ASiteOnNoRingIsBlockedAndOneOnTwoUsesTheFirst)
{
    Plan plan = RingPlan();
    plan.rings[1].sites = {2, 0};
    const Results results = RunSteadily(plan, 0.5);
    EXPECT_THAT(results.verdict.reasons,
                ElementsAre(HasSubstr(
                    "demand 2 (D -> C) is blocked: circuit 4 has an end that is on no ring")));
    EXPECT_EQ(results.flows[2].loss, 0);
}

TEST(AsWritten, RingSpansFollowTheNetworksLinksWhereItHasThem)
{
    Plan plan = RingPlan();
    plan.network = Chain(4, 1000, 3);
    std::vector<double> delays;
    for (const Usage& span : RunSteadily(plan, 0.5).links)
    {
        delays.push_back(span.delayMs);
    }
    EXPECT_THAT(delays, AreAbout({3, 0, 3, 3, 0, 3, 6, 6}));
}

TEST(AsWritten, ADemandsOwnDelayLimitComesBeforeTheScenarios)
{
    Plan plan = ChainLspPlan(3, 100, 10);
    Scenario scenario = Lasting(1e-9, 1, TrafficPattern::CBR); // Too short for any packet.
    scenario.maxDelaySeconds = 0.002;
    const Verdict verdict = Simulate(plan, scenario).verdict;
    EXPECT_TRUE(!verdict.holds && verdict.conclusive);
    EXPECT_THAT(verdict.reasons,
                ElementsAre(HasSubstr("2.162 ms before any waiting, and a limit of 2 ms")));
    plan.demands[0].maxDelayMs = 2.2;
    EXPECT_TRUE(Simulate(plan, scenario).verdict.holds);
}

} // namespace ns3::optinet
