// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::HasSubstr;

SolveOptions
VariedOptions(Problem problem, const std::string& method, uint64_t seed)
{
    SolveOptions options;
    options.method = method;
    options.budget.iterations = 20;
    options.headroom = seed % 3 == 0 ? 0.15 : 0;
    if (seed % 5 != 0)
    {
        options.capacityMbps =
            (problem == Problem::RING ? 60 : 11.1) * static_cast<double>(seed % 5);
    }
    if ((problem == Problem::RWA || problem == Problem::GROOM) && seed % 2 == 0)
    {
        options.wavelengths = 1 + seed % 7;
    }
    options.opaque = problem == Problem::GROOM && seed % 4 == 1;
    if (problem == Problem::MPLS)
    {
        options.objective = seed % 2 == 0 ? Objective::MEAN : Objective::MIN_MAX;
    }
    return options;
}

/// The exact method has tests of its own, on smaller instances.
std::vector<std::string>
HeuristicsOf(Problem problem)
{
    std::vector<std::string> methods = MethodsOf(problem);
    methods.erase(std::remove(methods.begin(), methods.end(), "exact"), methods.end());
    return methods;
}

/// A plan may be overloaded, or leave out what it lists, but it may not be wrong.
void
ExpectHonest(const Plan& plan)
{
    const CheckResult check = Check(plan);
    size_t notCarried = 0;
    for (const Violation& violation : check.violations)
    {
        const bool mayOverload = plan.problem == Problem::RING || plan.problem == Problem::MPLS;
        notCarried += violation.fault == Fault::DEMAND_NOT_CARRIED ? 1 : 0;
        EXPECT_TRUE(violation.fault == Fault::DEMAND_NOT_CARRIED ||
                    (mayOverload && violation.fault == Fault::OVER_CAPACITY) ||
                    (plan.summary.method == "ecmp" && violation.fault == Fault::DELAY_BOUND))
            << violation.message;
    }
    EXPECT_EQ(notCarried, plan.problem == Problem::RING ? 0 : plan.unrouted.size());
}

} // namespace

TEST(Solve, EveryMethodTellsTheTruthOnRandomInstances)
{
    for (const Problem problem : {Problem::RING, Problem::RWA, Problem::GROOM, Problem::MPLS})
    {
        std::set<bool> outcomes;
        for (uint64_t seed = 1; seed <= 150; ++seed)
        {
            Instance instance = RandomInstance(seed, 4 + seed % 6, 5 + seed % 40);
            instance.demands[0].maxDelayMs = 3;
            for (const std::string& method : HeuristicsOf(problem))
            {
                SCOPED_TRACE(NameOf(problem) + " " + method + " " + std::to_string(seed));
                const Plan plan = Solve(problem, instance, VariedOptions(problem, method, seed));
                ExpectHonest(plan);
                outcomes.insert(plan.summary.feasible.value());
            }
        }
        EXPECT_EQ(outcomes.size(), 2U) << "the sample has to have feasible and infeasible plans";
    }
}

TEST(Solve, BestIsNoWorseThanAnyOtherMethod)
{
    for (const Problem problem : {Problem::RING, Problem::RWA, Problem::GROOM, Problem::MPLS})
    {
        for (uint64_t seed = 1; seed <= 40; ++seed)
        {
            const Instance instance = RandomInstance(seed, 8, 20);
            SolveOptions options = VariedOptions(problem, "best", seed);
            options.budget.iterations = problem == Problem::MPLS ? 300 : 20;
            *options.budget.iterations *= problem == Problem::GROOM ? 100 : 1;
            const Summary best = Solve(problem, instance, options).summary;
            for (const std::string& method : HeuristicsOf(problem))
            {
                if (method == "best")
                {
                    continue;
                }
                const Summary other =
                    Solve(problem, instance, VariedOptions(problem, method, seed)).summary;
                // ECMP splits demands, which the others may not.
                EXPECT_TRUE(!*other.feasible || method == "ecmp" ||
                            (*best.feasible && *best.objective <= *other.objective + 1e-9))
                    << method << seed;
            }
        }
    }
}

TEST(Solve, ListsADemandWithoutAPathAndRoutesTheRest)
{
    Instance instance{Chain(2), {{0, 2, 5}, {0, 1, 5}}};
    instance.network.nodes.push_back({"island"});
    for (const Problem problem : {Problem::RWA, Problem::GROOM, Problem::MPLS})
    {
        const Plan plan = Solve(problem, instance);
        ASSERT_EQ(plan.unrouted.size(), 1U);
        EXPECT_EQ(plan.unrouted[0].demand, 0U);
        EXPECT_EQ(plan.unrouted[0].reason, "no path joins its ends");
        EXPECT_EQ(plan.routes.size() + plan.lsps.size(), 1U);
        EXPECT_EQ(plan.summary.feasible, false);
    }
}

TEST(Solve, ChoosesAMissingCapacityFromTheRoutedLoadAndSaysSo)
{
    Instance instance{Chain(3, 5000), {{0, 2, 300}, {1, 2, 250}, {0, 1, 3000}}};
    instance.network.links[2].capacityMbps.reset();
    const Plan plan = Solve(Problem::MPLS, instance);
    EXPECT_EQ(plan.network.links[2].capacityMbps, 1000);
    EXPECT_EQ(plan.network.links[0].capacityMbps, 5000);
    EXPECT_THAT(plan.assumptions, Contains(HasSubstr("capacity of 1 link without one is 1 Gb/s")));
}

TEST(Solve, RefusesWhatTheProblemLacks)
{
    const Instance instance{Chain(2), {{0, 1, 5}}};
    SolveOptions options;
    options.method = "cspf";
    EXPECT_EQ(ErrorOf([&] { Solve(Problem::RWA, instance, options); }),
              "rwa has no method 'cspf'; it has best, first-fit, greedy-edp, onestep-cd, ls-pcp, "
              "ts-pcp, exact");
    options.wavelengths = 4;
    EXPECT_EQ(ErrorOf([&] { Solve(Problem::MPLS, instance, options); }),
              "--wavelengths does not apply to mpls");
    EXPECT_THROW(Solve(Problem::MPLS, {Chain(2), {{0, 9, 5}}}), MalformedPlan);
}

} // namespace ns3::optinet
