// SPDX-License-Identifier: GPL-2.0-only

#include "child-process.h"
#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-comparison.h"
#include "ns3/optinet-experiments.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

SolveOptions
UsingMethod(const std::string& method)
{
    SolveOptions options;
    options.method = method;
    options.budget.iterations = 20;
    return options;
}

/// For a `Chain`, in which link 2i leads from node i to the next.
Plan
RouteAlongChain(Plan plan, const SolveOptions& /*options*/)
{
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        Lsp& lsp = plan.lsps.emplace_back(Lsp{id, plan.demands[id].mbps, {}});
        for (NodeId node = plan.demands[id].source; node < plan.demands[id].target; ++node)
        {
            lsp.links.push_back(2 * node);
        }
    }
    return plan;
}

/// Solves the MPLS instance with `RouteAlongChain`, and then lets `spoil` change the plan.
Plan
SolveSpoiled(const std::string& name, const std::function<void(Plan&)>& spoil)
{
    RegisterMethod(Problem::MPLS, name, [spoil](Plan blank, const SolveOptions& options) {
        Plan plan = RouteAlongChain(std::move(blank), options);
        spoil(plan);
        return plan;
    });
    return Solve(Problem::MPLS, {Chain(3, 100), {{0, 2, 30}, {1, 2, 20}}}, UsingMethod(name));
}

} // namespace

TEST(RegisterMethod, ListsOurMethodsInTheirOrderAndThenTheOthersByName)
{
    InChildProcess([] {
        RegisterMethod(Problem::GROOM, "zeta", RouteAlongChain);
        RegisterMethod(Problem::GROOM, "alpha", RouteAlongChain);
        EXPECT_EQ(Join(MethodsOf(Problem::GROOM), " "), "best shortest sas exact alpha zeta");
        EXPECT_EQ(Join(MethodsOf(Problem::STACK), " "), "best shortest sas exact");
        EXPECT_EQ(Join(MethodsOf(Problem::RING), " "),
                  "best edge cut node relative-neighborhood grasp grasp-pr exact");
        EXPECT_EQ(Join(MethodsOf(Problem::MPLS), " "),
                  "best shortest cspf ecmp nd grasp-vnd grasp-vns exact");
        EXPECT_EQ(ErrorOf([] { Solve(Problem::GROOM, {}, UsingMethod("beta")); }),
                  "groom has no method 'beta'; it has best, shortest, sas, exact, alpha, zeta");
    });
}

TEST(RegisterMethod, RefusesBadAndDuplicateNames)
{
    for (const char* name : {"", "a,b", "two words", "../up", "-dash", "caf\xc3\xa9"})
    {
        EXPECT_THAT(ErrorOf([&] { RegisterMethod(Problem::MPLS, name, RouteAlongChain); }),
                    HasSubstr("cannot name a method"));
    }
    EXPECT_EQ(ErrorOf([] { RegisterMethod(Problem::MPLS, "cspf", RouteAlongChain); }),
              "mpls already has a method 'cspf'");
    EXPECT_EQ(ErrorOf([] { RegisterMethod(Problem::MPLS, "mine", nullptr); }),
              "the method 'mine' has no function");
    EXPECT_THAT(MethodsOf(Problem::MPLS), testing::Not(Contains("mine")));
}

TEST(RegisterMethod, WritesTheSummaryWhateverTheMethodClaims)
{
    InChildProcess([] {
        const Plan plan = SolveSpoiled("boastful", [](Plan& own) {
            own.summary.objective = 0.1;
            own.summary.lowerBound = 0.1;
            own.network.links[2].capacityMbps = 500;
            own.demands[0].mbps = 1;
            own.assumptions.emplace_back("a note");
        });
        EXPECT_EQ(plan.summary.method, "boastful");
        EXPECT_EQ(plan.summary.feasible, true);
        EXPECT_EQ(plan.summary.objective, 0.5);
        EXPECT_NEAR(plan.summary.lowerBound.value(), 0.5, 1e-3);
        EXPECT_DOUBLE_EQ(plan.summary.meanUtilization.value(), 0.2);
        EXPECT_EQ(plan.demands[0].mbps, 30);
        EXPECT_THAT(plan.assumptions, ElementsAre("a note"));
        EXPECT_TRUE(Check(plan).violations.empty());
    });
}

TEST(RegisterMethod, FindsWhatIsWrongWithAPlan)
{
    InChildProcess([] {
        const Plan partial = SolveSpoiled("partial", [](Plan& own) { own.lsps.pop_back(); });
        EXPECT_EQ(partial.summary.feasible, false);
        ASSERT_EQ(partial.unrouted.size(), 1U);
        EXPECT_EQ(partial.unrouted[0].demand, 1U);
        EXPECT_NEAR(partial.summary.lowerBound.value(), 0.3, 1e-3);
        EXPECT_THAT(partial.assumptions, Contains(HasSubstr("demands that are carried in full")));

        const Plan broken = SolveSpoiled("broken", [](Plan& own) { own.lsps[0].links.pop_back(); });
        EXPECT_EQ(broken.summary.feasible, false);
        EXPECT_EQ(broken.summary.lowerBound, std::nullopt) << "it beats the bound by cheating";

        EXPECT_THAT(
            ErrorOf([] { SolveSpoiled("stray", [](Plan& own) { own.lsps[0].links = {9}; }); }),
            HasSubstr("/lsps/0/links: there is no link 9"));
        EXPECT_THAT(
            ErrorOf([] { SolveSpoiled("optical", [](Plan& own) { own.lightpaths = {{{0}}}; }); }),
            HasSubstr("/lightpaths: the method may not add these to a plan for mpls"));
    });
}

TEST(RegisterMethod, JudgesACopyOfOurPlanAsOursOnEveryProblem)
{
    InChildProcess([] {
        for (const Problem problem : ListProblems())
        {
            RegisterMethod(problem, "copy", [](const Plan& blank, SolveOptions options) {
                options.method = "best";
                return Solve(blank.problem, {blank.network, blank.demands}, options);
            });
            for (uint64_t seed = 1; seed <= 12; ++seed)
            {
                SCOPED_TRACE(NameOf(problem) + " " + std::to_string(seed));
                const Instance instance = RandomInstance(seed, 7, 16);
                SolveOptions options = UsingMethod("best");
                const std::vector<Protection>& protections = DescriptorOf(problem).protections;
                if (seed % 3 == 0 && !protections.empty())
                {
                    options.protection = protections[seed % protections.size()];
                }
                const Plan ours = Solve(problem, instance, options);
                options.method = "copy";
                const Plan copy = Solve(problem, instance, options);
                EXPECT_EQ(copy.summary.feasible, ours.summary.feasible);
                EXPECT_NEAR(*copy.summary.objective, *ours.summary.objective, 1e-9);
                EXPECT_EQ(copy.unrouted.size(), ours.unrouted.size());
                EXPECT_EQ(Check(copy).violations.size(), Check(ours).violations.size());
                EXPECT_TRUE(!*ours.summary.feasible || copy.summary.lowerBound > 0);
            }
        }
    });
}

TEST(RegisterMethod, RanksAPlanThatBlocksMoreBelowOurs)
{
    InChildProcess([] {
        RegisterMethod(Problem::RWA, "dark", [](Plan blank, const SolveOptions& /*options*/) {
            return blank;
        });
        const Instance instance{Chain(2), {{0, 1, 5}, {0, 1, 5}}};
        SolveOptions options = UsingMethod("first-fit");
        options.wavelengths = 1;
        const Plan ours = Solve(Problem::RWA, instance, options);
        options.method = "dark";
        const Plan dark = Solve(Problem::RWA, instance, options);
        EXPECT_EQ(ours.summary.blockedLightpaths, 1U);
        EXPECT_TRUE(IsBetter(ours, dark));
        EXPECT_FALSE(IsBetter(dark, ours));
    });
}

TEST(RegisterMethod, FollowsTheTraitsThatAMethodDeclares)
{
    InChildProcess([] {
        const Instance instance{Chain(2), {{0, 1, 5}}};
        std::optional<uint32_t> rounds;
        const auto method = [&](Plan blank, const SolveOptions& options) {
            rounds = options.rounds;
            return RouteAlongChain(std::move(blank), options);
        };
        RegisterMethod(Problem::MPLS, "any", method);
        RegisterMethod(Problem::MPLS, "some", method, MethodTraits{{"alpha"}, {Objective::MEAN}});
        SolveOptions options = UsingMethod("some");
        options.alpha = 0.5;
        EXPECT_EQ(Solve(Problem::MPLS, instance, options).minimizes, Objective::MEAN);
        options.rounds = 7;
        EXPECT_EQ(ErrorOf([&] { Solve(Problem::MPLS, instance, options); }),
                  "--rounds does not apply to the method some");
        options.method = "any";
        EXPECT_EQ(Solve(Problem::MPLS, instance, options).minimizes, Objective::MIN_MAX);
        EXPECT_EQ(rounds, 7U);
        options.onOverload = OverloadPolicy::ADD_CAPACITY;
        EXPECT_EQ(ErrorOf([&] { Solve(Problem::MPLS, instance, options); }),
                  "--on-overload add-capacity does not apply to the method any");
    });
}

TEST(RegisterMethod, ServesExperimentsThatFork)
{
    InChildProcess([] {
        RegisterMethod(Problem::MPLS, "chain", RouteAlongChain);
        const Instance instance{Chain(3, 100), {{0, 2, 30}, {1, 2, 20}}};
        InChildProcess([&] {
            EXPECT_EQ(Solve(Problem::MPLS, instance, UsingMethod("chain")).summary.objective, 0.5);
        });
        Replication replication;
        replication.runs = 2;
        const Results results =
            ComparePlans({{"chain", Solve(Problem::MPLS, instance, UsingMethod("chain"))},
                          {"cspf", Solve(Problem::MPLS, instance, UsingMethod("cspf"))}},
                         Lasting(0.05, 1),
                         false,
                         replication)
                .results;
        ASSERT_EQ(results.comparison.size(), 2U);
        EXPECT_NEAR(results.comparison[0].gap.value(), 0, 1e-2);
        EXPECT_EQ(results.comparison[1].delayMeanDifference, 0);
    });
}

TEST(ProblemDescriptor, NamesEachProblemOnceAndGivesItAMethod)
{
    EXPECT_THAT(NamesOf(Problem{}), ElementsAre("ring", "rwa", "groom", "mpls", "stack"));
    for (const Problem problem : ListProblems())
    {
        EXPECT_EQ(MethodsOf(problem).at(0), "best");
        const Plan plan = RandomPlan(problem, 1);
        EXPECT_EQ(!plan.rings.empty(), DescriptorOf(problem).Has(Layer::SONET));
        EXPECT_EQ(!plan.lightpaths.empty(), HasLightpaths(problem));
        EXPECT_EQ(!plan.lsps.empty(), HasLsps(problem));
    }
}

} // namespace ns3::optinet
