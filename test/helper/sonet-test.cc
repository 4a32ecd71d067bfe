// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-generators.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

/// A to E and their cross-connect, 1 ms apart, with 1,000 packets a second each way between A and
/// C. A packet takes 0.5 ms to send.
Plan
OneRing(Protection protection)
{
    Plan plan = RingPlan();
    plan.network = Chain(5);
    plan.network.links.clear();
    plan.rings = {{{0, 1, 2, 3, 4}}};
    plan.demands = {{0, 2, 8}};
    plan.headroom = 1 - 8 / 16.192;
    plan.protection = protection;
    return plan;
}

Plan
ThreeRings(Protection protection, std::optional<SonetRate> rate)
{
    RingRecipe recipe;
    recipe.sites = 12;
    recipe.demands = 14;
    recipe.capacityMbps = 155;
    SolveOptions options;
    options.capacityMbps = rate ? std::nullopt : std::optional(400);
    options.lineRate = rate;
    options.headroom = 0.2;
    options.maxSites = 4;
    options.protection = protection;
    return Solve(Problem::RING, GenerateRandomSites(recipe).instance, options);
}

bool
Crosses(const Results& results, const FlowResult& flow)
{
    const std::vector<uint32_t>& spans = results.circuits[flow.queues.at(0)].links;
    return std::any_of(spans.begin(), spans.end(), [&](uint32_t span) {
        return results.links[span].wasCut;
    });
}

} // namespace

TEST(Upsr, TheReceiverSelectsTheCopyFromTheOtherWayRound)
{
    const Results results = Cutting(OneRing(Protection::UPSR), {"B-C@1"});
    // From 2 ms and a packet's length before the cut, until 4 ms before the switch.
    EXPECT_NEAR(results.flows[0].dropped, 48, 1);
    EXPECT_NEAR(results.flows[0].delayMinSeconds.value(), 0.0025, 1e-8);
    EXPECT_NEAR(results.flows[0].delayUnderCutSeconds.value(), 0.0045, 1e-8);
    EXPECT_EQ(results.flows[1].dropped, 0U);
    EXPECT_NEAR(results.flows[1].delayMaxSeconds.value(), 0.0045, 1e-8);
    EXPECT_TRUE(results.verdict.holds);
    for (const Usage& span : Cutting(OneRing(Protection::UPSR), {}).links)
    {
        EXPECT_NEAR(span.measuredUtilization, 0.08096, 1e-4);
        EXPECT_NEAR(span.reservedUtilization.value(), 0.16192, 1e-9);
    }
    EXPECT_FALSE(Cutting(OneRing(Protection::NONE), {"B-C@1"}).verdict.holds);
}

TEST(Blsr, TheNodesBesideACutLoopBackUntilItsRepair)
{
    const Results results = Cutting(OneRing(Protection::BLSR), {"B-C@1:3"});
    for (const FlowResult& flow : results.flows)
    {
        EXPECT_NEAR(flow.dropped, 51.5, 1.5);
        // The cut span is traded for all five others.
        EXPECT_NEAR(flow.delayUnderCutSeconds.value(), 0.0065, 1e-5);
        EXPECT_NEAR(flow.delayMeanSeconds.value(), 0.0025 + 0.004 * 1.95 / 3.95, 1e-5);
    }
    // Span 3, from D to E, carries only what is looped back.
    EXPECT_NEAR(results.links[3].measuredUtilization, 0.08096 * 1.95 / 4, 1e-4);
    EXPECT_EQ(results.links[3].reservedUtilization, 0);
    EXPECT_EQ(Cutting(OneRing(Protection::BLSR), {"D-E@1"}).totals.dropped, 0U);
}

// A repair is no second outage, although a packet may be on its way just then.
TEST(Blsr, TheOutageEndsWithTheSwitch)
{
    for (const std::string repair : {"3", "3.0003", "3.0006", "3.0009"})
    {
        const Results results = Cutting(OneRing(Protection::BLSR), {"B-C@1:" + repair});
        EXPECT_NEAR(results.totals.outageSeconds.value(), 0.051, 0.0011);
    }
}

TEST(Blsr, OverlappingFailuresOfASpanAreOneCut)
{
    const Results results = Cutting(OneRing(Protection::BLSR), {"B-C@1:2", "C-B@1.98"});
    EXPECT_NEAR(results.totals.outageSeconds.value(), 0.051, 0.0011);
    EXPECT_TRUE(results.verdict.holds);
}

TEST(Rings, AfterAnyOneCutServiceIsBackWithinSixtyMilliseconds)
{
    for (const Plan& plan : {ThreeRings(Protection::UPSR, SonetRate::OC_12),
                             ThreeRings(Protection::BLSR, SonetRate::OC_12),
                             ThreeRings(Protection::UPSR, std::nullopt),
                             ThreeRings(Protection::BLSR, std::nullopt)})
    {
        ASSERT_TRUE(Check(plan).feasible);
        uint64_t hit = 0;
        for (int span = 0; span < 18; ++span)
        {
            SCOPED_TRACE(span);
            const Results results = Cutting(plan, {"link:" + std::to_string(span) + "@0.1"}, 0.3);
            EXPECT_TRUE(results.verdict.holds);
            EXPECT_THAT(results.isolations, testing::IsEmpty());
            for (const FlowResult& flow : results.flows)
            {
                EXPECT_EQ(flow.dropped > 0, Crosses(results, flow));
                EXPECT_EQ(flow.dropped, flow.lostBeforeProtection);
                EXPECT_LE(flow.outageSeconds.value_or(0), 0.06);
                EXPECT_LE(flow.delayUnderCutSeconds.value(),
                          flow.delayIdleMaxSeconds.value() + 1e-7);
                hit += flow.dropped > 0 ? 1 : 0;
            }
        }
        EXPECT_GT(hit, 50U);
    }
}

TEST(Rings, EachSurvivesACutOfItsOwn)
{
    for (const Protection protection : {Protection::UPSR, Protection::BLSR})
    {
        const Results results =
            Cutting(ThreeRings(protection, SonetRate::OC_12),
                    {"link:1@0.1", "link:7@0.1", "link:12@0.2", "DCS 0-DCS 1@0.3"},
                    0.5);
        EXPECT_TRUE(results.verdict.holds);
        EXPECT_EQ(results.totals.dropped, results.totals.lostBeforeProtection);
    }
}

TEST(Rings, TwoCutsOnOneIsolateSites)
{
    for (const Protection protection : {Protection::UPSR, Protection::BLSR})
    {
        Plan plan = OneRing(protection);
        plan.demands.push_back({1, 2, 8});
        plan.demands.push_back({0, 3, 8});
        plan.circuits = protection == Protection::BLSR
                            ? std::vector{CircuitTurns{2, {Turn::FORWARD}}}
                            : plan.circuits;
        const Results results = Cutting(plan, {"A-B@1", "C-D@2"});
        ASSERT_EQ(results.isolations.size(), 1U);
        EXPECT_EQ(results.isolations[0].cuts, "A-B and C-D");
        EXPECT_THAT(results.isolations[0].sites, ElementsAre("B", "C"));
        // Only A to C has an end on each side. A to D worked through both cuts, and goes around.
        for (const FlowResult& flow : results.flows)
        {
            EXPECT_EQ(flow.cutOffBy.has_value(), flow.demand == 0);
            EXPECT_EQ(flow.dropped > 1000, flow.demand == 0);
        }
    }
}

TEST(Rings, ACutNamesNeighborsOrTheSiteOfACrossConnect)
{
    const auto cutSpans = [](const Plan& plan, const std::string& where) {
        std::vector<uint32_t> ids;
        for (const Usage& span : Cutting(plan, {where + "@0.01"}, 0.1).links)
        {
            if (span.wasCut)
            {
                ids.push_back(span.id);
            }
        }
        return ids;
    };
    Plan plan = RingPlan();
    plan.protection = Protection::UPSR;
    plan.headroom = 0.2;
    EXPECT_THAT(cutSpans(plan, "B-A"), ElementsAre(0, 8));
    EXPECT_THAT(cutSpans(plan, "link:8"), ElementsAre(0, 8));
    EXPECT_THAT(cutSpans(plan, "node:A"), ElementsAre(0, 2, 8, 10));
    EXPECT_THAT(cutSpans(plan, "D-B"), ElementsAre(7, 15));
    EXPECT_THAT(cutSpans(OneRing(Protection::NONE), "A-E"), ElementsAre(5));
    EXPECT_THAT(ErrorOf([&] { cutSpans(plan, "A-C"); }), HasSubstr("neighbors in the plan"));
}

TEST(NamedRate, GivesEachCircuitItsContainerSlotsAndThroughDelay)
{
    Plan plan = OneRing(Protection::NONE);
    plan.headroom = 0;
    plan.lineRate = SonetRate::OC_12;
    plan.capacityMbps = 599.04;
    plan.demands = {{0, 2, 7.5}, {1, 2, 45}, {0, 1, 140}, {3, 4, 3}};
    const Results results = Simulate(plan, Lasting(0.2, 0.8, TrafficPattern::CBR));
    std::vector<std::tuple<std::string, double, uint32_t>> found;
    for (size_t id = 0; id < results.circuits.size(); id += 2)
    {
        const Usage& circuit = results.circuits[id];
        found.emplace_back(circuit.container.value(), circuit.capacityMbps, circuit.slots.at(0));
    }
    EXPECT_THAT(found,
                ElementsAre(std::tuple("VT1.5-5v", 8, 112),
                            std::tuple("STS-1", 48.384, 84),
                            std::tuple("STS-3c", 149.76, 0),
                            std::tuple("VT1.5-2v", 3.2, 117)));
    EXPECT_DOUBLE_EQ(results.links[0].reservedUtilization.value(), 119.0 / 336);
    EXPECT_NEAR(results.flows[0].delayMeanSeconds.value(), 0.002 + 130e-6 + 1012 * 8 / 8e6, 1e-8);
    EXPECT_NEAR(results.flows[3].delayMeanSeconds.value(),
                0.005 + 4 * 80e-6 + 1012 * 8 / 48.384e6,
                1e-8);
}

TEST(NamedRate, BlocksWhatAnIdealRingHeld)
{
    Plan plan = OneRing(Protection::NONE);
    plan.headroom = 0;
    plan.capacityMbps = 155;
    plan.demands = {{0, 1, 60}, {1, 2, 60}, {2, 3, 30}, {3, 4, 4.5}};
    plan.summary.feasible = true;
    Scenario scenario = Lasting(0.1, 0.8);
    EXPECT_TRUE(Simulate(plan, scenario).verdict.holds);
    scenario.capacity = "STM-1";
    const Results results = Simulate(plan, scenario);
    EXPECT_THAT(results.verdict.reasons,
                Contains("demand 2 (C -> D) is blocked: circuit 4 needs 19 VT1.5 slots on ring 0, "
                         "which has 8 VT1.5 slots left"));
    EXPECT_EQ(results.flows[6].dropped, 0U);
    EXPECT_EQ(Check(results.plan).violations.size(), 1U);
    plan.protection = Protection::BLSR;
    EXPECT_THAT(ErrorOf([&] { Simulate(plan, scenario); }), HasSubstr("no BLSR at OC-3"));
}

} // namespace ns3::optinet
