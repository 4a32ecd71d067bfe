// SPDX-License-Identifier: GPL-2.0-only

#include "running.h"
#include "scratch.h"
#include "shared-plan.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-recovery-agent.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;

/// From A to C on a ring of five, by B or the long way.
Plan
PlanOnEitherSide(bool isLong)
{
    Plan plan;
    plan.network = Circle(5, 100, 10);
    plan.demands = {{0, 2, 8}};
    plan.lsps = {{0, 8, isLong ? Path{9, 7, 5} : Path{0, 2}}};
    return plan;
}

Scenario
ChangingTo(const Plan& next, Scenario scenario = Lasting(3, 1, TrafficPattern::CBR))
{
    scenario.changes.push_back(
        {std::make_shared<Plan>(next), *scenario.durationSeconds / 3, "next"});
    return scenario;
}

} // namespace

TEST(PlanChange, LosesNothingAndReordersWhatAShorterPathOvertakes)
{
    const Results shortened = Simulate(PlanOnEitherSide(true), ChangingTo(PlanOnEitherSide(false)));
    EXPECT_EQ(shortened.totals.dropped, 0U);
    // 10 ms less, at 1,000 packets a second.
    EXPECT_NEAR(shortened.changes.at(0).reordered, 10, 1);
    EXPECT_NEAR(*shortened.totals.delayMeanSeconds, (0.03 + 2 * 0.02) / 3, 3e-4);
    EXPECT_NEAR(shortened.links[0].offeredUtilization, 0.08 * 1.013 * 2 / 3, 1e-9);
    EXPECT_NEAR(shortened.links[0].measuredUtilization,
                shortened.links[0].offeredUtilization,
                1e-4);
    EXPECT_TRUE(shortened.verdict.holds);

    const Scenario lengthening = ChangingTo(PlanOnEitherSide(true));
    const Results lengthened = Simulate(PlanOnEitherSide(false), lengthening);
    EXPECT_EQ(lengthened.changes.at(0).reordered + lengthened.changes[0].lost, 0U);
    EXPECT_NEAR(*Predict(PlanOnEitherSide(false), lengthening).totals.predicted.delayMeanSeconds,
                *lengthened.totals.delayMeanSeconds,
                2e-5);
}

TEST(PlanChange, CountsAllThatWaitsInAQueueOfTheOldPathAsReordered)
{
    Plan now = PlanOnEitherSide(true);
    Plan next = PlanOnEitherSide(false);
    now.network.links[9].capacityMbps = next.network.links[9].capacityMbps = 4 * 1.013;
    // By then the queue is full with 1,000 packets, and 5 more are on the longer way.
    EXPECT_NEAR(Simulate(now, ChangingTo(next)).changes.at(0).reordered, 1005, 2);
}

TEST(PlanChange, TakesStepsWhereOldAndNewTrafficWouldMeet)
{
    // Both paths end on C-D, which gets double for 30 ms if all moves at once.
    Plan plan;
    plan.network = Chain(4, 100, 15);
    AddDuplex(plan.network, 0, 2, 100, 0);
    plan.demands = {{0, 3, 80}};
    plan.lsps = {{0, 80, {0, 2, 4}}};
    Plan next = plan;
    next.lsps[0].links = {6, 4};
    Scenario scenario = Lasting(3, 1, TrafficPattern::CBR);
    scenario.bufferPackets = 20;
    const Results stepped = Simulate(plan, ChangingTo(next, scenario));
    EXPECT_EQ(stepped.totals.dropped, 0U);
    EXPECT_EQ(stepped.changes.at(0).steps, 9U); // 81 + 81 / 9 is within half of the room.

    const InstalledPlan network = InstallPlan(plan, scenario);
    At(network, 1, [&] { network.GetControlPlane().lsps->SetUp(0, next.lsps[0].links); });
    EXPECT_GT(Measure(network).totals.dropped, 100U);
}

TEST(PlanChange, EndsWithTheLoadsOfTheNextPlan)
{
    for (const Problem problem : {Problem::MPLS, Problem::RWA, Problem::GROOM, Problem::STACK})
    {
        for (uint64_t seed = 1; seed <= 5; ++seed)
        {
            const Plan plan = RandomPlan(problem, seed);
            Instance instance{plan.network, plan.demands};
            std::stable_sort(instance.demands.begin(),
                             instance.demands.end(),
                             [](const Demand& a, const Demand& b) { return a.source > b.source; });
            SolveOptions options;
            options.capacityMbps = plan.capacityMbps;
            options.budget.iterations = 20;
            options.maxSplits = problem == Problem::MPLS ? std::optional(3U) : std::nullopt;
            options.routeBy = RoutingMetric::DELAY;
            const Plan next = Solve(problem, instance, options);
            Scenario scenario = Lasting(1, 0.05, TrafficPattern::CBR);
            scenario.warmupSeconds = 2;
            const Results expected = Simulate(next, scenario);

            const InstalledPlan network = InstallPlan(plan, scenario);
            At(network, -1.9, [&] { network.Apply(next); });
            const Results results = Measure(network);
            ASSERT_LT(results.changes.at(0).untilSeconds.value(), 0);
            EXPECT_EQ(results.totals.dropped, 0U);
            EXPECT_TRUE(results.changes[0].lost == 0 || results.changes[0].brokenLightpaths > 0);
            for (size_t id = 0; id < plan.network.links.size(); ++id)
            {
                const auto mbps = [&](const Results& of) {
                    return of.links[id].offeredUtilization * of.links[id].capacityMbps;
                };
                EXPECT_NEAR(mbps(results), mbps(expected), 1e-6) << NameOf(problem) << seed;
            }
            EXPECT_NEAR(*results.totals.delayMeanSeconds,
                        *expected.totals.delayMeanSeconds,
                        0.01 * *expected.totals.delayMeanSeconds);
        }
    }
}

class PlanChangeFiles : public ScratchTest
{
};

TEST_F(PlanChangeFiles, LightANewLightpathAndAreReported)
{
    const Plan plan = GroomPlan();
    Plan next = plan;
    next.lightpaths.push_back({{0, 2}, 1});
    next.routes[0].lightpaths = {2};
    const Results results = Simulate(plan, ChangingTo(next, Lasting(3, 0.5, TrafficPattern::CBR)));
    EXPECT_EQ(results.totals.dropped, 0U);
    ASSERT_EQ(results.lightpaths.size(), 3U);
    EXPECT_NEAR(results.lightpaths[2].measuredUtilization,
                2 * results.lightpaths[0].measuredUtilization,
                1e-3);
    WriteResults(results, PathOf("out"));
    EXPECT_EQ(Optinet("report out").errors, "");
    EXPECT_THAT(Read("out/report.html"), HasSubstr("Changes of plan"));
}

TEST(PlanChange, BreaksLightpathsThatTradeTheirWavelengths)
{
    Plan plan = SharedBackupPlan();
    plan.protection = Protection::NONE;
    plan.lightpaths = {{{4, 8, 10}, 0}, {{6, 8, 12}, 1}};
    Plan next = plan;
    std::swap(next.lightpaths[0].wavelength, next.lightpaths[1].wavelength);
    const Results results = Simulate(plan, ChangingTo(next));
    EXPECT_EQ(results.changes.at(0).brokenLightpaths, 2U);
    EXPECT_EQ(results.changes[0].lost, results.totals.dropped);
    EXPECT_NEAR(results.totals.dropped, 2 * 4.5, 2); // Until the light has left 3 ms of fiber.

    next.lightpaths[0].wavelength = 2;
    EXPECT_EQ(Simulate(plan, ChangingTo(next)).totals.dropped, 0U);
}

TEST(PlanChange, BringsTheProtectionOfTheNextPlan)
{
    for (const Protection protection : {Protection::FRR, Protection::REROUTE})
    {
        for (const bool signaling : {false, true})
        {
            Plan plan = PlanOnEitherSide(false);
            Plan next = PlanOnEitherSide(true);
            plan.protection = next.protection = protection;
            if (protection == Protection::FRR)
            {
                plan.bypasses = {{0, {9, 7, 5, 3}}};
                next.bypasses = {{9, {0, 2, 4, 6}}};
            }
            Scenario scenario = ChangingTo(next);
            scenario.signaling = signaling;
            scenario.failures = {ParseFailure("A-E@2")};
            const Results results = Simulate(plan, scenario);
            EXPECT_GT(results.totals.dropped, 50U);
            EXPECT_TRUE(results.verdict.holds) << NameOf(protection) << signaling;
            EXPECT_FALSE(Predict(plan, scenario).flows[0].cutOffBy);
        }
    }
}

TEST(PlanChange, IsMeasuredSolvedAndAppliedInOneRun)
{
    Scenario scenario = Lasting(2, 1, TrafficPattern::CBR);
    scenario.replay = {{"low", {{0, 2, 4}}}, {"high", {{0, 2, 40}}}};
    const InstalledPlan network = InstallPlan(PlanOnEitherSide(true), scenario);
    TrafficHelper().Install(network);
    MeasurementHelper measurement(network);
    At(network, 1, [&] { EXPECT_NEAR(measurement.MeasureDemands()[0].mbps, 4, 0.01); });
    At(network, 1.5, [&] {
        const Plan next = Solve(Problem::MPLS, {Circle(5, 100, 10), measurement.MeasureDemands()});
        EXPECT_NEAR(next.demands[0].mbps, 40, 0.05);
        network.Apply(next);
        network.Apply(PlanOnEitherSide(true));
    });
    measurement.Run();
    const Results results = measurement.GetResults();
    Simulator::Destroy();
    EXPECT_EQ(results.changes.at(1).fromSeconds, results.changes[0].untilSeconds);
    EXPECT_GT(results.links[0].measuredUtilization, 0);
    EXPECT_EQ(results.totals.dropped, 0U);
}

TEST(PlanChange, RefusesAnotherNetwork)
{
    const Plan plan = PlanOnEitherSide(false);
    const auto errorWith = [&](const std::function<void(Plan&)>& change) {
        Plan next = plan;
        change(next);
        return ErrorOf([&] { Predict(plan, ChangingTo(next)); });
    };
    EXPECT_THAT(errorWith([](Plan& next) { next.network.nodes[1].name = "X"; }),
                HasSubstr("next: the next plan has other nodes"));
    EXPECT_THAT(errorWith([](Plan& next) { next.network.links[3].capacityMbps = 5; }),
                HasSubstr("link 3 (C -> B) has 5 Mb/s in the next plan"));
    EXPECT_THAT(errorWith([](Plan& next) { next.lsps[0].links = {0}; }),
                HasSubstr("LSP 0 ends at B"));
    EXPECT_THAT(errorWith([](Plan& next) { next.protection = Protection::FRR; }),
                HasSubstr("the protection frr"));
    EXPECT_THAT(ErrorOf([] { Predict(RingPlan(), ChangingTo(RingPlan())); }),
                HasSubstr("rings cannot change"));
}

} // namespace ns3::optinet
