// SPDX-License-Identifier: GPL-2.0-only

// Plans and bounds against optima that are found in other ways.

#include "all-routings.h"
#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

SolveOptions
VariedOptions(uint64_t seed, const std::string& method)
{
    SolveOptions options;
    options.method = method;
    options.objective = seed % 2 == 0 ? Objective::MEAN : Objective::MIN_MAX;
    options.headroom = seed % 5 == 0 ? 0.1 : 0;
    options.classes[TrafficClass::EF].hopAllowanceMs = seed % 4 == 0 ? 0.05 : 0;
    if (seed % 3 != 0)
    {
        options.classes[TrafficClass::EF].share = 0.45;
        options.classes[TrafficClass::AF2].share = 0.6;
        options.shareModel =
            seed % 3 == 1 ? ShareModel::MAXIMUM_ALLOCATION : ShareModel::RUSSIAN_DOLLS;
    }
    return options;
}

/// The least objective that the checker passes, over all paths for the LSPs.
double
Enumerate(Plan& plan)
{
    double least = INFINITY;
    ForEachRouting(plan, [&] {
        const CheckResult check = Check(plan);
        least = check.feasible ? std::min(least, check.objective) : least;
    });
    return least;
}

} // namespace

TEST(MplsExact, MatchesAnEnumerationOfAllPaths)
{
    int feasible = 0;
    for (uint64_t seed = 1; seed <= 24; ++seed)
    {
        Instance instance = RandomTrunks(seed, 4, 2);
        instance.demands.resize(std::min<size_t>(instance.demands.size(), 4));
        Plan plan = Solve(Problem::MPLS, instance, VariedOptions(seed, "exact"));
        const Summary claimed = std::exchange(plan.summary, {});
        const double optimum = Enumerate(plan);
        EXPECT_EQ(claimed.feasible, optimum < INFINITY) << seed;
        if (optimum < INFINITY)
        {
            EXPECT_NEAR(claimed.objective.value(), optimum, 1e-7) << seed;
            ++feasible;
        }
    }
    EXPECT_GE(feasible, 15);
}

TEST(MplsBest, AgreesWithTheExactMethodOnSmallInstances)
{
    int feasible = 0;
    for (uint64_t seed = 1; seed <= 36; ++seed)
    {
        SCOPED_TRACE(seed);
        const Instance instance = RandomTrunks(seed, 5, 4 + seed % 3);
        const Plan exact = Solve(Problem::MPLS, instance, VariedOptions(seed, "exact"));
        const Summary best = Solve(Problem::MPLS, instance, VariedOptions(seed, "best")).summary;
        ASSERT_THAT(exact.assumptions, testing::Contains(testing::HasSubstr("has proved")));
        ASSERT_EQ(best.feasible, exact.summary.feasible);

        if (*best.feasible)
        {
            EXPECT_NEAR(*best.objective, *exact.summary.objective, 1e-7);
            EXPECT_LE(*best.lowerBound, *exact.summary.objective + 1e-9);
            ++feasible;
        }
    }
    EXPECT_GE(feasible, 20);
}

TEST(MplsExact, FindsTheLeastOverloadWhenNothingFits)
{
    Instance instance{Chain(2, 100), {{0, 1, 70}, {0, 1, 70}, {0, 1, 40}, {0, 1, 50}}};
    AddDuplex(instance.network, 0, 1, 100);
    const Plan plan = Solve(Problem::MPLS, instance, VariedOptions(6, "exact"));
    EXPECT_EQ(plan.summary.totalOverloadMbps, 30);
    EXPECT_THAT(plan.assumptions, testing::Contains(testing::HasSubstr("no plan fits")));
}

TEST(MplsBest, AgreesWithTheExactMethodWhereOverloadRemains)
{
    for (uint64_t seed = 3; seed <= 36; seed += 3)
    {
        SCOPED_TRACE(seed);
        Instance instance = RandomInstance(seed, 4, 8);
        for (Demand& demand : instance.demands)
        {
            demand.mbps = std::round(9 * demand.mbps);
        }
        const Summary exact = Solve(Problem::MPLS, instance, VariedOptions(seed, "exact")).summary;
        const Summary best = Solve(Problem::MPLS, instance, VariedOptions(seed, "best")).summary;
        EXPECT_GT(exact.totalOverloadMbps, 0);
        EXPECT_NEAR(*best.totalOverloadMbps, *exact.totalOverloadMbps, 1e-4);
        EXPECT_NEAR(*best.objective, *exact.objective, 1e-6);
    }
}

TEST(MplsMethods, TellTheTruthAboutHosesClassesAndBounds)
{
    for (uint64_t seed = 1; seed <= 36; ++seed)
    {
        const Instance instance = RandomTrunks(seed, 5 + seed % 5, 3 + seed % 14);
        double highestBound = 0;
        double leastObjective = INFINITY;
        for (const std::string method :
             {"shortest", "cspf", "ecmp", "nd", "grasp-vnd", "grasp-vns", "best"})
        {
            SCOPED_TRACE(method + " " + std::to_string(seed));
            SolveOptions options = VariedOptions(seed, method);
            options.budget.iterations = 20;
            options.maxSplits = method == "best" && seed % 4 == 1 ? std::optional(3) : std::nullopt;
            options.protection = static_cast<Protection>(seed / 3 % 3);
            const Plan plan = Solve(Problem::MPLS, instance, options);
            for (const Violation& violation : Check(plan).violations)
            {
                EXPECT_TRUE(violation.fault == Fault::OVER_CAPACITY ||
                            (method == "ecmp" && violation.fault == Fault::DELAY_BOUND))
                    << violation.message;
            }
            EXPECT_LE(plan.summary.lowerBound.value(), plan.summary.objective.value());
            highestBound = std::max(highestBound, *plan.summary.lowerBound);
            if (*plan.summary.feasible && plan.maxSplits == 1U)
            {
                leastObjective = std::min(leastObjective, *plan.summary.objective);
            }
        }
        EXPECT_LE(highestBound, leastObjective + 1e-9) << seed;
    }
}

TEST(MplsMethods, GiveOnePlanForASeedOnAnyNumberOfThreads)
{
    for (const std::string method : {"grasp-vns", "best"})
    {
        std::set<std::string> texts;
        for (const unsigned threads : {1, 2, 5})
        {
            SolveOptions options = VariedOptions(1, method);
            options.budget.iterations = 50;
            options.budget.threads = threads;
            options.onOverload = OverloadPolicy::ADD_CAPACITY;
            Plan plan = Solve(Problem::MPLS, RandomTrunks(4, 9, 30), options);
            plan.summary.seconds.reset();
            texts.insert(FormatPlan(plan));
        }
        EXPECT_EQ(texts.size(), 1U) << method;
    }
}

TEST(IntegerProgram, SolvesAKnapsackOrProvesThatNothingFits)
{
    IntegerProgram program;
    const auto a = program.AddInteger();
    const auto b = program.AddInteger(1);
    const auto c = program.AddReal(0.5);
    program.RequireAtMost({{3, a}, {5, b}, {1, c}}, 12);
    program.SetObjective({{-4, a}, {-8, b}, {-1, c}});
    const ProgramResult result = SolveProgram(program, "cbc", 60);
    EXPECT_EQ(result.status, ProgramResult::Status::OPTIMAL);
    EXPECT_THAT(result.values, testing::ElementsAre(2, 1, 0.5));
    EXPECT_EQ(result.objective, -16.5);

    program.RequireEqual({{2, a}, {2, b}}, 3);
    EXPECT_EQ(SolveProgram(program, "cbc", 60).status, ProgramResult::Status::INFEASIBLE);
}

} // namespace ns3::optinet
