// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-generators.h"
#include "ns3/optinet-paths.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;

Instance
Nsfnet()
{
    return ReadInstance(SourcePath("examples/nsfnet/links.csv"),
                        SourcePath("examples/nsfnet/demands.csv"));
}

Instance
AllPairs(Network network)
{
    Instance instance{std::move(network), {}, true};
    const size_t nodes = instance.network.nodes.size();
    for (NodeId pair = 0; pair < nodes * nodes; ++pair)
    {
        if (pair / nodes != pair % nodes)
        {
            instance.demands.push_back(
                {static_cast<NodeId>(pair / nodes), static_cast<NodeId>(pair % nodes), 1});
        }
    }
    return instance;
}

Plan
SolveWith(const Instance& instance, const std::string& method, SolveOptions options = {})
{
    options.method = method;
    Plan plan = Solve(Problem::RWA, instance, options);
    for (const Violation& violation : Check(plan).violations)
    {
        EXPECT_EQ(violation.fault, Fault::DEMAND_NOT_CARRIED)
            << method << ": " << violation.message;
    }
    return plan;
}

double
TotalDelayMs(const Plan& plan)
{
    double sum = 0;
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        sum += PathDelayMs(plan.network, lightpath.links);
    }
    return sum;
}

SolveOptions
OnePlusOne(Disjointness disjoint = Disjointness::LINK)
{
    SolveOptions options;
    options.protection = Protection::ONE_PLUS_ONE;
    options.disjoint = disjoint;
    return options;
}

} // namespace

// Bermond and others (1996) proved this number for all pairs of a two-way ring.
TEST(RwaBest, MeetsTheKnownOptimumOfRings)
{
    for (uint32_t nodes = 4; nodes <= 13; ++nodes)
    {
        const Summary summary = SolveWith(AllPairs(Circle(nodes, 1000)), "best").summary;
        const uint32_t optimum = (nodes * nodes / 4 + 1) / 2;
        EXPECT_EQ(summary.objective, optimum) << nodes;
        EXPECT_EQ(summary.lowerBound, optimum) << nodes;
    }
}

TEST(RwaMethods, ReachThePublishedThirteenOnNsfnet)
{
    SolveOptions options;
    options.budget.target = 13;
    for (const std::string method : {"best", "ts-pcp", "greedy-edp"})
    {
        const Summary summary = SolveWith(Nsfnet(), method, options).summary;
        EXPECT_EQ(summary.objective, 13) << method;
        EXPECT_EQ(summary.lowerBound, 13);
        EXPECT_EQ(summary.progress.back().objective, 13);
    }
    options.routes = 3;
    EXPECT_EQ(SolveWith(Nsfnet(), "ts-pcp", options).summary.objective, 13);
}

TEST(RwaMethods, DoNotDependOnTheNumbering)
{
    Instance shuffled = Nsfnet();
    Random random(1, 0);
    const std::vector<NodeId> numberOf = random.Permutation(14);
    for (Link& link : shuffled.network.links)
    {
        std::tie(link.from, link.to) = std::pair(numberOf[link.from], numberOf[link.to]);
    }
    for (Demand& demand : shuffled.demands)
    {
        std::tie(demand.source, demand.target) =
            std::pair(numberOf[demand.source], numberOf[demand.target]);
    }
    random.Shuffle(shuffled.network.links);
    // In this order, taking the demands as they come would need fewer wavelengths.
    ShortestPaths paths(shuffled.network, CountHop);
    std::stable_sort(shuffled.demands.begin(),
                     shuffled.demands.end(),
                     [&](const Demand& a, const Demand& b) {
                         return paths.Find(a.source, a.target)->size() >
                                paths.Find(b.source, b.target)->size();
                     });
    const Instance plain = Nsfnet();
    for (const std::string method : {"first-fit", "greedy-edp", "onestep-cd"})
    {
        SolveOptions options;
        options.keepsRoutes = true;
        options.budget.iterations = 1;
        double difference = 0;
        for (; options.budget.seed <= 100; ++options.budget.seed)
        {
            difference += *SolveWith(plain, method, options).summary.objective -
                          *SolveWith(shuffled, method, options).summary.objective;
        }
        EXPECT_NEAR(difference / 100, 0, 0.35) << method;
    }
}

TEST(RwaMethods, GiveTheSamePlanOnAnyThreads)
{
    NetworkRecipe recipe;
    recipe.nodes = 24;
    const Instance instance = AllPairs(GenerateWaxman(recipe));
    for (const std::string method : {"best", "greedy-edp", "ls-pcp"})
    {
        SolveOptions options = OnePlusOne();
        options.budget.iterations = method == "best" ? 5000 : 4;
        std::vector<std::string> texts;
        for (options.budget.threads = 1; options.budget.threads <= 3; options.budget.threads += 2)
        {
            Plan plan = SolveWith(instance, method, options);
            plan.summary.seconds.reset();
            texts.push_back(FormatPlan(plan));
        }
        EXPECT_EQ(texts[0], texts[1]) << method;
    }
}

TEST(RwaShortening, LowersTheDelayOnTheSameWavelengths)
{
    SolveOptions kept;
    kept.keepsRoutes = true;
    for (const std::string method : {"best", "greedy-edp"})
    {
        const Plan wandering = SolveWith(Nsfnet(), method, kept);
        const Plan shortened = SolveWith(Nsfnet(), method);
        EXPECT_EQ(shortened.summary.objective, wandering.summary.objective);
        EXPECT_LT(TotalDelayMs(shortened), 0.99 * TotalDelayMs(wandering));
    }
    // Two wavelengths are needed toward D anyway, so both lightpaths to B can take the direct
    // fiber.
    Instance instance{Circle(3, 1000), {{0, 1, 1}, {0, 1, 1}, {0, 3, 1}, {0, 3, 1}}, true};
    instance.network.nodes.push_back({"D"});
    AddDuplex(instance.network, 0, 3);
    EXPECT_EQ(TotalDelayMs(SolveWith(instance, "best")), 4);
}

TEST(RwaRules, ParallelFibersShareTheLoad)
{
    Instance instance{Chain(3), std::vector<Demand>(6, {0, 2, 1}), true};
    for (int extra = 0; extra < 4; ++extra)
    {
        AddDuplex(instance.network, extra % 2, extra % 2 + 1);
    }
    for (const std::string method : {"best", "first-fit", "greedy-edp", "ts-pcp", "exact"})
    {
        EXPECT_EQ(SolveWith(instance, method).summary.objective, 2) << method;
    }
}

TEST(RwaRules, ABackupRunsBesideItsLightpathOnlyWhereNothingElseIsLeft)
{
    Instance instance{Circle(4, 1000), {{0, 1, 1}, {0, 4, 1}}, true};
    instance.network.nodes.push_back({"E"});
    AddDuplex(instance.network, 0, 1);
    AddDuplex(instance.network, 0, 4);
    AddDuplex(instance.network, 0, 4);
    const Plan plan = SolveWith(instance, "best", OnePlusOne());
    EXPECT_EQ(plan.lightpaths.at(0).backup.value().links.size(), 3U);
    EXPECT_EQ(plan.lightpaths.at(1).backup.value().links.size(), 1U);
    EXPECT_THAT(plan.assumptions,
                testing::Contains(HasSubstr("1 pair of nodes run on fibers parallel")));
}

TEST(RwaRules, TheBoundAllowsForBackupsOnParallelFibers)
{
    Instance instance{Circle(3, 1000), std::vector<Demand>(10, {0, 1, 1}), true};
    for (int extra = 0; extra < 3; ++extra)
    {
        AddDuplex(instance.network, 0, 1);
    }
    // Twenty routes could share the five fibers that leave A.
    EXPECT_EQ(SolveWith(instance, "exact", OnePlusOne()).summary.lowerBound, 4);
}

TEST(RwaBest, FillsItsWavelengthsHoweverShortItsTime)
{
    SolveOptions options;
    options.wavelengths = 10;
    const size_t firstFit = SolveWith(Nsfnet(), "first-fit", options).lightpaths.size();
    options.budget.seconds = 1e-9;
    EXPECT_GE(SolveWith(Nsfnet(), "best", options).lightpaths.size(), 0.9 * firstFit);
}

TEST(RwaRules, EachDemandThatIsLeftOutHasItsReason)
{
    // Two triangles that meet at C, and F on a bridge.
    Instance instance{Circle(3, 1000), {{0, 1, 1}, {0, 4, 1}, {4, 5, 1}}, true};
    instance.network.nodes.insert(instance.network.nodes.end(), {{"D"}, {"E"}, {"F"}});
    for (const auto& [a, b] : {std::pair(2, 3), {3, 4}, {4, 2}, {4, 5}})
    {
        AddDuplex(instance.network, a, b);
    }
    const auto reasons = [&](const SolveOptions& options) {
        std::vector<std::string> all;
        for (const Unrouted& unrouted : SolveWith(instance, "best", options).unrouted)
        {
            all.push_back(std::to_string(unrouted.demand) + ": " + unrouted.reason);
        }
        return all;
    };
    using testing::ElementsAre;
    EXPECT_THAT(reasons(OnePlusOne()), ElementsAre("2: it has no link-disjoint pair of routes"));
    EXPECT_THAT(reasons(OnePlusOne(Disjointness::NODE)),
                ElementsAre("1: it has no node-disjoint pair of routes", HasSubstr("2: ")));
    SolveOptions near;
    near.reachKm = 300;
    EXPECT_THAT(reasons(near),
                ElementsAre("1: its shortest route, of 408.413 km, is beyond the reach of 300 km"));
}

TEST(RwaCheck, NamesABackupThatDoesNotProtectAndARouteBeyondReach)
{
    const Plan sound = SolveWith({Circle(4, 1000), {{0, 2, 1}}, true}, "best", OnePlusOne());
    const auto faultsOf = [&](const std::function<void(Plan&, Lightpath&)>& spoil) {
        Plan plan = sound;
        plan.summary = {};
        spoil(plan, plan.lightpaths.at(0));
        std::string text;
        for (const Violation& violation : Check(plan).violations)
        {
            text += violation.message + "\n";
        }
        return text;
    };
    EXPECT_EQ(faultsOf([](Plan&, Lightpath&) {}), "");
    EXPECT_EQ(faultsOf([](Plan&, Lightpath& path) { path.backup.reset(); }),
              "lightpath 0 has no backup\n");
    EXPECT_THAT(faultsOf([](Plan&, Lightpath& path) {
                    path.backup = {path.links, 1};
                }),
                HasSubstr("and its backup share the fiber of link"));
    EXPECT_THAT(faultsOf([](Plan&, Lightpath& path) {
                    path.backup = {path.links, 0};
                }),
                HasSubstr("lightpath 0 and the backup of lightpath 0 both have wavelength 0"));
    EXPECT_THAT(faultsOf([](Plan&, Lightpath& path) { path.backup->links.pop_back(); }),
                HasSubstr("the backup of lightpath 0 runs A -> "));
    EXPECT_THAT(faultsOf([](Plan& plan, Lightpath& path) {
                    plan.network.links[path.links[0]].riskGroup = "duct";
                    plan.network.links[path.backup->links[1]].riskGroup = "duct";
                }),
                HasSubstr("share the risk group duct"));
    EXPECT_THAT(
        faultsOf([](Plan& plan, Lightpath&) { plan.reachKm = 400; }),
        HasSubstr("the backup of lightpath 0 is 408.4133 km long, and the reach is 400 km"));
    EXPECT_THAT(faultsOf([](Plan& plan, Lightpath& path) {
                    plan.disjoint = Disjointness::NODE;
                    AddDuplex(plan.network, 0, 1);
                    AddDuplex(plan.network, 1, 2);
                    path = {{0, 2}, 0, OpticalPath{{8, 10}, 0}};
                }),
                HasSubstr("share the node B"));
}

} // namespace ns3::optinet
