// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

#include <cmath>
#include <set>

namespace ns3::optinet
{
namespace
{

using testing::HasSubstr;

/// Gives each demand its rate in one matrix, and less in the others.
Instance
OverADay(Instance instance, uint32_t matrices, uint64_t seed)
{
    Random random(seed, 7);
    for (uint32_t matrix = 0; matrix < matrices; ++matrix)
    {
        instance.matrices.push_back({"m" + std::to_string(matrix), {}});
    }
    for (const Demand& demand : instance.demands)
    {
        const uint32_t peak = random.Below(matrices);
        for (uint32_t matrix = 0; matrix < matrices; ++matrix)
        {
            const double share = std::max(0.0, random.Uniform() - 0.2);
            instance.matrices[matrix].mbps.push_back(demand.mbps * (matrix == peak ? 1 : share));
        }
    }
    return instance;
}

/// On a ring of four, two demands from A to C take turns, beside one that is always there.
Instance
TakingTurns()
{
    Instance instance{Circle(4, 100), {{0, 2, 60}, {0, 2, 60}, {0, 2, 50}}};
    instance.matrices = {{"day", {60, 0, 50}}, {"night", {0, 60, 50}}};
    return instance;
}

void
ExpectTrueSummary(const Plan& plan)
{
    const CheckResult check = Check(plan);
    for (const Violation& violation : check.violations)
    {
        EXPECT_THAT(
            violation.fault,
            testing::AnyOf(Fault::OVER_CAPACITY, Fault::DEMAND_NOT_CARRIED, Fault::DELAY_BOUND))
            << violation.message;
    }
    EXPECT_LE(plan.summary.lowerBound.value(), check.objective * (1 + 1e-9));
}

TEST(Matrices, TheCheckerTakesEachFigureFromItsWorstMatrix)
{
    Instance instance{Chain(3, 100), {{0, 1, 120}, {0, 2, 50, TrafficClass::EF}, {1, 2, 90}}};
    instance.matrices = {{"day", {120, 10, 0}}, {"night", {30, 50, 90}}};
    SolveOptions options;
    options.classes[TrafficClass::EF].share = 0.4;
    Plan plan = MakeBlankPlan(Problem::MPLS, instance, options);
    plan.lsps = {{0, 120, {0}}, {1, 50, {0, 2}}, {2, 90, {2}}};
    const CheckResult check = Check(plan);
    EXPECT_DOUBLE_EQ(check.objective, 1.4);
    EXPECT_DOUBLE_EQ(check.loads->meanUtilization, (0.8 + 1.4) / 4);
    EXPECT_DOUBLE_EQ(check.loads->totalOverloadMbps, 30 + 40 + 10 + 10);
    EXPECT_EQ(check.loads->overloadedLinks, 2);
    ASSERT_EQ(check.violations.size(), 4);
    EXPECT_THAT(check.violations[0].message, HasSubstr("in day, link 0 (A -> B) carries 130 Mb/s"));
    EXPECT_THAT(check.violations[1].message,
                HasSubstr("in night, link 0 (A -> B) carries 50 Mb/s"));
}

TEST(Matrices, CutsAreThoseOfEachMatrixAlone)
{
    for (const Protection protection : {Protection::FRR, Protection::REROUTE})
    {
        SolveOptions options;
        options.protection = protection;
        options.maxSplits = 2;
        options.budget.iterations = 20;
        const Plan plan = Solve(Problem::MPLS, OverADay(RandomInstance(3, 7, 25), 4, 3), options);
        double worst = 0;
        std::set<std::string> overloading;
        for (const DemandMatrix& matrix : plan.matrices)
        {
            Plan one = plan;
            one.matrices.clear();
            for (Lsp& lsp : one.lsps)
            {
                lsp.mbps *= matrix.mbps[lsp.demand] / plan.demands[lsp.demand].mbps;
            }
            const CutFigures cuts = Check(one).cuts.value();
            worst = std::max(worst, cuts.worstUtilization);
            overloading.insert(cuts.overloading.begin(), cuts.overloading.end());
        }
        const CutFigures cuts = Check(plan).cuts.value();
        EXPECT_NEAR(cuts.worstUtilization, worst, 1e-8);
        EXPECT_THAT(cuts.overloading, testing::UnorderedElementsAreArray(overloading));
    }
}

TEST(Matrices, DemandsThatTakeTurnsShareAPath)
{
    SolveOptions options;
    const Plan single = Solve(Problem::MPLS, TakingTurns(), options);
    EXPECT_DOUBLE_EQ(Check(single).objective, 0.6);
    EXPECT_NEAR(*single.summary.lowerBound, 0.6, 1e-9);
    for (const uint32_t splits : {2U, ANY_SPLITS})
    {
        options.maxSplits = splits;
        const Plan split = Solve(Problem::MPLS, TakingTurns(), options);
        EXPECT_NEAR(Check(split).objective, 0.55, 5e-4);
        EXPECT_THAT(*split.summary.lowerBound,
                    testing::AllOf(testing::Gt(0.5495), testing::Le(0.55 + 1e-9)));
    }
}

/// The least objective of a feasible routing on a ring, where each demand has two paths.
double
EnumerateTurns(Plan plan)
{
    const auto nodes = static_cast<NodeId>(plan.network.nodes.size());
    double least = INFINITY;
    for (uint32_t turns = 0; turns < 1U << plan.demands.size(); ++turns)
    {
        plan.lsps.clear();
        for (DemandId id = 0; id < plan.demands.size(); ++id)
        {
            const Demand& demand = plan.demands[id];
            Lsp& lsp = plan.lsps.emplace_back(Lsp{id, demand.mbps, {}});
            const bool isForward = (turns >> id & 1) != 0;
            for (NodeId at = demand.source; at != demand.target;)
            {
                const NodeId next = (at + (isForward ? 1 : nodes - 1)) % nodes;
                lsp.links.push_back(isForward ? 2 * at : 2 * next + 1);
                at = next;
            }
        }
        const CheckResult check = Check(plan);
        least = check.feasible ? std::min(least, check.objective) : least;
    }
    return least;
}

TEST(Matrices, BestMeetsEnumeration)
{
    for (uint64_t seed = 1; seed <= 12; ++seed)
    {
        Random random(seed, 0);
        Instance instance{Circle(5, 75), {}};
        while (instance.demands.size() < 8)
        {
            const NodeId source = random.Below(2);
            instance.demands.push_back(
                {source, (source + 1 + random.Below(4)) % 5, 10.0 + random.Below(30)});
        }
        instance = OverADay(instance, 3, seed);
        SolveOptions options;
        options.objective = seed % 2 == 0 ? Objective::MIN_MAX : Objective::MEAN;
        const double optimum = EnumerateTurns(MakeBlankPlan(Problem::MPLS, instance, options));
        const Plan plan = Solve(Problem::MPLS, instance, options);
        ExpectTrueSummary(plan);
        EXPECT_EQ(plan.summary.feasible, std::isfinite(optimum)) << seed;
        if (std::isfinite(optimum))
        {
            EXPECT_NEAR(*plan.summary.objective, optimum, 1e-3 * optimum) << seed;
            EXPECT_LE(*plan.summary.lowerBound, optimum * (1 + 1e-9)) << seed;
        }
    }
}

TEST(Matrices, SummariesAreTrueUnderAnyOptions)
{
    for (uint64_t seed = 1; seed <= 60; ++seed)
    {
        SCOPED_TRACE(seed);
        Random random(seed, 1);
        Instance instance = RandomInstance(seed, 6, 10 + random.Below(40));
        for (Demand& demand : instance.demands)
        {
            demand.trafficClass = random.Pick<TrafficClass>({TrafficClass::EF, TrafficClass::BE});
            demand.maxDelayMs = random.Pick<std::optional<double>>({{}, {}, 3, 12});
        }
        SolveOptions options;
        options.budget.iterations = 30;
        options.method = random.Pick<std::string>({"best", "best", "best", "cspf", "ecmp"});
        options.objective = random.Pick<Objective>({Objective::MIN_MAX, Objective::MEAN});
        if (options.method == "best")
        {
            options.maxSplits = random.Pick<uint32_t>({1, 2, ANY_SPLITS});
        }
        options.classes[TrafficClass::EF].share = random.Pick<std::optional<double>>({{}, 0.4});
        options.protection =
            random.Pick<Protection>({Protection::NONE, Protection::FRR, Protection::REROUTE});
        options.onOverload = static_cast<OverloadPolicy>(random.Below(3));
        const Plan plan = Solve(Problem::MPLS, OverADay(instance, 5, seed), options);
        ExpectTrueSummary(plan);
        EXPECT_TRUE(options.onOverload == OverloadPolicy::REPORT ||
                    plan.summary.totalOverloadMbps == 0);
    }
}

TEST(Matrices, NothingIsBoughtOrRejectedForPeaksThatNeverMeet)
{
    Instance instance{Chain(2, 100), {{0, 1, 80}, {0, 1, 80}}};
    instance.matrices = {{"day", {80, 10}}, {"night", {10, 80}}};
    for (const OverloadPolicy policy : {OverloadPolicy::REJECT, OverloadPolicy::ADD_CAPACITY})
    {
        SolveOptions options;
        options.onOverload = policy;
        const Plan plan = Solve(Problem::MPLS, instance, options);
        EXPECT_TRUE(Check(plan).violations.empty());
        EXPECT_TRUE(plan.purchases.empty());
    }
}

TEST(Matrices, AStackSharesLightpathsInTime)
{
    const Instance peaks = RandomInstance(5, 6, 40);
    SolveOptions options;
    options.capacityMbps = 100;
    options.budget.iterations = 200;
    for (const bool duplex : {false, true})
    {
        options.duplex = duplex;
        const Plan plan = Solve(Problem::STACK, OverADay(peaks, 6, 5), options);
        EXPECT_TRUE(Check(plan).violations.empty());
        EXPECT_LE(plan.summary.lowerBound, plan.summary.objective);
        EXPECT_LT(plan.lightpaths.size(), Solve(Problem::STACK, peaks, options).lightpaths.size());
    }
}

} // namespace
} // namespace ns3::optinet
