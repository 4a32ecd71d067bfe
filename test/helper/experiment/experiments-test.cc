// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"

#include "ns3/optinet-experiments.h"
#include "ns3/optinet-queueing.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-text.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::array PROBLEMS{Problem::RING,
                              Problem::RWA,
                              Problem::GROOM,
                              Problem::MPLS,
                              Problem::STACK};

} // namespace

TEST(Limit, IsWhereTheFormulaReachesTheLimitOnDelay)
{
    // M/D/1 waits for two service times at a load of 0.8.
    Scenario scenario = Lasting(5, 0.5);
    scenario.maxMeanDelaySeconds = 1e-3 + 3 * 8e-6;
    const Results results = FindLimit(ChainLspPlan(2, 1009, 1000), scenario).results;
    EXPECT_NEAR(results.verdict.limitLoad.value(), 0.796, 0.008);
    EXPECT_EQ(results.scenario.load, 0.5);
}

TEST(Limit, HoldsThereAndNotAPercentAboveForEveryProblem)
{
    for (const Problem problem : PROBLEMS)
    {
        SCOPED_TRACE(NameOf(problem));
        const Plan plan = RandomPlan(problem, 3);
        Scenario scenario = Lasting(3, 1);
        scenario.bufferPackets = 20;
        const Results results = FindLimit(plan, scenario).results;
        const double limit = results.verdict.limitLoad.value();
        EXPECT_LT(limit, results.verdict.saturationLoad);
        scenario.load = limit;
        EXPECT_TRUE(Simulate(plan, scenario).verdict.holds);
        EXPECT_TRUE(
            std::any_of(results.loads.begin(), results.loads.end(), [&](const LoadPoint& point) {
                return point.holds == false && point.load <= 1.01 * limit;
            }));
    }
}

TEST(Limit, APlanThatBlocksHasNone)
{
    Plan plan = ChainLspPlan(2, 100, 10);
    plan.lsps.clear();
    const Verdict verdict = FindLimit(plan, Lasting(1, 1)).results.verdict;
    EXPECT_EQ(verdict.limitLoad, std::nullopt);
    EXPECT_THAT(verdict.warnings, Contains(HasSubstr("fails at any")));
}

TEST(LoadSweep, ShowsTheLastLoadThatHolds)
{
    const Experiment sweep = SweepLoad(ChainLspPlan(2, 1009, 1000), Lasting(1, 1), {1.2, 0.5, 0.9});
    EXPECT_EQ(sweep.results.scenario.load, 0.9);
    EXPECT_NEAR(sweep.results.loads.at(2).loss.value(), 1 - 1 / 1.2, 0.005);
    EXPECT_FALSE(sweep.points.at("load-1.2").verdict.holds);
}

TEST(EachCut, RanksBridgesAndOverloadsAndKnowsEachLinksWorst)
{
    Instance instance{Circle(4, 100), {{0, 1, 70}, {3, 2, 50}, {0, 4, 5}}};
    instance.network.nodes.push_back({"E"});
    AddDuplex(instance.network, 0, 4, 100);
    SolveOptions options;
    options.method = "shortest";
    options.protection = Protection::FRR;
    const Results results =
        FailEach(Solve(Problem::MPLS, instance, options), Lasting(2, 1), 2).results;
    ASSERT_EQ(results.cuts.size(), 5U);
    // Either cut puts 120 Mb/s on the opposite link.
    EXPECT_NEAR(results.cuts[0].lostMbps, 21.5, 0.5);
    EXPECT_NEAR(results.cuts[1].worstOffered, 1.213, 0.003);
    EXPECT_EQ(results.cuts[1].holds, false);
    EXPECT_EQ(results.cuts[2].cut, "A-E");
    EXPECT_THAT(results.cuts[2].lostDemands, ElementsAre(2));
    EXPECT_EQ(results.cuts[2].holds, std::nullopt);
    const WorstLoad& fromAToB = results.worstLoads.at(0);
    EXPECT_EQ(fromAToB.worstOfferedCut, "C-D");
    EXPECT_NEAR(fromAToB.worstOffered, 1.213, 0.003);
    EXPECT_NEAR(fromAToB.worstCarried, 1, 1e-6);
    const Failure cut = results.scenario.failures.at(0);
    for (const TimeBin& bin : results.timeline)
    {
        EXPECT_TRUE(bin.dropped == 0 || (bin.untilSeconds > cut.atSeconds - 0.002 &&
                                         bin.fromSeconds < *cut.repairSeconds + 0.002));
    }
}

TEST(EachCut, FindsTheOneCutWhoseDetourIsTooSlow)
{
    Instance instance{Circle(4, 100), {{0, 1, 40}, {2, 3, 1, TrafficClass::BE, 2}}};
    SolveOptions options;
    options.method = "shortest";
    options.protection = Protection::FRR;
    const Results results =
        FailEach(Solve(Problem::MPLS, instance, options), Lasting(2, 1), 1).results;
    EXPECT_EQ(results.cuts.at(0).cut, "C-D");
    EXPECT_FALSE(results.verdict.holds);
}

TEST(EachCut, JudgesMatricesThatTheSimulatedCutMisses)
{
    SolveOptions options;
    options.method = "shortest";
    options.protection = Protection::FRR;
    const Plan plan = Solve(Problem::MPLS, {Circle(4, 100), {{0, 1, 10}, {3, 2, 10}}}, options);
    Scenario scenario = Lasting(2, 1);
    scenario.replay.assign(5, {"quiet", plan.demands});
    scenario.replay[0] = {"peak", {{0, 1, 60}, {3, 2, 60}}};
    EXPECT_THAT(FailEach(plan, scenario, 1).results.verdict.reasons,
                ElementsAre(HasSubstr("is cut for the whole time")));
}

TEST(UntilHolds, KeepsTheLimitsOnSplitting)
{
    for (const std::optional<uint32_t> splits : {std::optional<uint32_t>(), std::optional(1U)})
    {
        SolveOptions options = Grooming(70, "best");
        options.granularityMbps = 5;
        options.maxSplits = splits;
        const Results results =
            PlanUntilHolds(Problem::GROOM,
                           {Circle(4, 100), {{0, 1, 60}, {0, 2, 33}, {1, 2, 30}}},
                           options,
                           Lasting(1, 1.2),
                           12)
                .results;
        EXPECT_TRUE(ExpectOnlyFaults(results.plan, {}));
        EXPECT_EQ(results.plan.maxSplits, splits);
        EXPECT_EQ(results.verdict.holds, !splits);
    }
}

TEST(EachCut, ComputesWhatTheSimulationLosesForEveryProblem)
{
    for (const Problem problem : PROBLEMS)
    {
        SCOPED_TRACE(NameOf(problem));
        const Experiment experiment =
            FailEach(RandomPlan(problem, 5), Lasting(1, 0.5, TrafficPattern::CBR), UINT32_MAX);
        for (const CutRow& row : experiment.results.cuts)
        {
            EXPECT_NEAR(row.loss.value(),
                        row.lostMbps / experiment.results.totals.offeredMbps / 2,
                        0.01)
                << row.cut;
            EXPECT_EQ(row.holds, row.lostMbps == 0) << row.cut;
        }
    }
}

TEST(Comparison, PairsItsRunsSoThatASmallDifferenceShows)
{
    const Results results = ComparePlans({{"near", ChainLspPlan(2, 1009, 1000, 1)},
                                          {"far", ChainLspPlan(2, 1009, 1000, 1.0001)}},
                                         Lasting(0.2, 0.9),
                                         false,
                                         {4, {}})
                                .results;
    const ComparedPlan& far = results.comparison.at(1);
    EXPECT_NEAR(far.delayMeanDifference.value(), 1e-7, 1e-9);
    EXPECT_LT(far.ci95.at("delay_mean_difference_s"), 1e-9);
    EXPECT_GT(far.ci95.at("delay_mean_s"), 1e-6);
}

TEST(UntilHolds, RepairsEveryProblemUnderBurstsAndConfirmsOnFreshSeeds)
{
    for (const Problem problem : PROBLEMS)
    {
        SCOPED_TRACE(NameOf(problem));
        Instance instance = RandomInstance(3, 6, 10);
        SolveOptions options = Grooming(problem == Problem::RING ? 600 : 40, "best");
        options.budget.iterations = 200;
        options.maxSplits = problem == Problem::STACK ? std::optional(20U) : std::nullopt;
        if (problem == Problem::MPLS)
        {
            options.onOverload = OverloadPolicy::ADD_CAPACITY;
            std::for_each(instance.network.links.begin(),
                          instance.network.links.end(),
                          [](Link& link) { link.capacityMbps.reset(); });
        }
        Scenario scenario = Lasting(10, 1, TrafficPattern::ONOFF);
        scenario.burstPackets = 10;
        scenario.bufferPackets = 60;
        const Results results = PlanUntilHolds(problem, instance, options, scenario, 25).results;
        EXPECT_EQ(results.rounds.front().holds, false);
        EXPECT_TRUE(results.verdict.holds) << results.verdict.reasons.back();
        EXPECT_GT(results.scenario.seed, 1000U);
        EXPECT_EQ(results.runs.size(), 3U);
        EXPECT_TRUE(ExpectOnlyFaults(results.plan, {}));
        EXPECT_EQ(results.plan.demands[0].mbps, instance.demands[0].mbps);
    }
}

TEST(UntilHolds, TurnsADelayLimitIntoABound)
{
    // The way of least utilization is the long one.
    Instance instance{Chain(3, 1000, 5), {{0, 2, 50}}};
    AddDuplex(instance.network, 0, 2, 100, 1);
    Scenario scenario = Lasting(2, 1);
    scenario.maxDelaySeconds = 8e-3;
    const Results results = PlanUntilHolds(Problem::MPLS, instance, {}, scenario, 5).results;
    EXPECT_TRUE(results.verdict.holds);
    EXPECT_THAT(results.rounds.at(1).change, HasSubstr("allowances for BE"));
}

TEST(UntilHolds, SaysWhenNoPlanIsFound)
{
    const Results results =
        PlanUntilHolds(Problem::MPLS, {Chain(2, 100), {{0, 1, 99.5}}}, {}, Lasting(1, 1), 5)
            .results;
    EXPECT_FALSE(results.verdict.holds);
    EXPECT_THAT(results.verdict.reasons,
                Contains(HasSubstr("no plan that holds was found with the links' capacities")));
}

} // namespace ns3::optinet
