// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-generators.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ring-layout.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;
using testing::UnorderedElementsAre;

SolveOptions
Rings(double capacityMbps, const std::string& method = "best")
{
    SolveOptions options;
    options.capacityMbps = capacityMbps;
    options.method = method;
    options.budget.iterations = 30;
    return options;
}

std::vector<std::string>
SitesOf(const Plan& plan)
{
    std::vector<std::string> rings;
    for (const Ring& ring : plan.rings)
    {
        std::string& names = rings.emplace_back();
        for (const NodeId site : ring.sites)
        {
            names += plan.network.nodes[site].name;
        }
        std::sort(names.begin(), names.end());
    }
    return rings;
}

double
TourKm(const Network& network, const std::vector<NodeId>& sites)
{
    double km = 0;
    for (size_t index = 0; index < sites.size(); ++index)
    {
        km += DistanceKm(network, sites[index], sites[(index + 1) % sites.size()]).value();
    }
    return km;
}

double
ShortestTourKm(const Network& network, std::vector<NodeId> sites)
{
    double shortest = 1e9;
    std::sort(sites.begin(), sites.end());
    do
    {
        shortest = std::min(shortest, TourKm(network, sites));
    } while (std::next_permutation(sites.begin() + 1, sites.end()));
    return shortest;
}

} // namespace

TEST(RingMethods, EdgeFollowsTheLargestDemandAndCutTheMostTraffic)
{
    // After A and B, C has 12 with the two, and D has the single largest demand of 8.
    const Instance instance{Chain(5),
                            {{0, 1, 10}, {0, 2, 6}, {1, 2, 6}, {1, 3, 8}, {2, 4, 5}, {3, 4, 5}}};
    EXPECT_THAT(SitesOf(Solve(Problem::RING, instance, Rings(36, "edge"))),
                UnorderedElementsAre("ABD", "CE"));
    EXPECT_THAT(SitesOf(Solve(Problem::RING, instance, Rings(36, "cut"))),
                UnorderedElementsAre("ABC", "DE"));
}

TEST(RingMethods, RelativeNeighborsShareARingFirst)
{
    // D and E are each other's largest demand, though D has more with A, B and C together.
    const Instance instance{Chain(5),
                            {{0, 1, 10}, {1, 2, 9}, {0, 3, 3}, {1, 3, 3}, {2, 3, 3}, {3, 4, 4}}};
    SolveOptions options = Rings(100, "relative-neighborhood");
    options.maxSites = 4;
    EXPECT_THAT(SitesOf(Solve(Problem::RING, instance, options)),
                UnorderedElementsAre("ABC", "DE"));
    options.method = "cut";
    EXPECT_THAT(SitesOf(Solve(Problem::RING, instance, options)),
                UnorderedElementsAre("ABCD", "E"));
}

TEST(RingMethods, ASeedGivesOnePlanOnAnyNumberOfThreads)
{
    RingRecipe recipe;
    recipe.sites = 45;
    const Instance instance = GenerateRandomSites(recipe).instance;
    for (const std::string method : {"best", "grasp", "grasp-pr"})
    {
        std::set<std::string> plans;
        for (const unsigned threads : {1, 2, 7})
        {
            SolveOptions options = Rings(230, method);
            options.budget.threads = threads;
            Plan plan = Solve(Problem::RING, instance, options);
            plan.summary.seconds.reset();
            plans.insert(FormatPlan(plan));
        }
        EXPECT_EQ(plans.size(), 1U) << method;
    }
}

TEST(RingMethods, BestFindsPlantedRings)
{
    for (uint32_t seed = 1; seed <= 8; ++seed)
    {
        RingRecipe recipe;
        recipe.sites = 50 * seed;
        recipe.plantedRings = 3 + 3 * seed;
        recipe.capacityMbps = seed % 4 < 2 ? 155 : 622;
        recipe.fill = 0.98;
        recipe.seed = seed;
        const RingInstance made =
            (seed % 2 == 0 ? GenerateRandomSites : GenerateGeometricSites)(recipe);
        SolveOptions options;
        options.capacityMbps = recipe.capacityMbps;
        options.budget.target = *recipe.plantedRings;
        Plan plan = Solve(Problem::RING, made.instance, options);
        EXPECT_THAT(Check(plan).violations, testing::IsEmpty());
        EXPECT_LE(plan.rings.size(), *recipe.plantedRings);
        plan.rings.clear();
        for (const std::vector<NodeId>& sites : made.plantedRings)
        {
            plan.rings.push_back({sites});
        }
        EXPECT_TRUE(Check(plan).feasible);
        EXPECT_GT(Check(plan).ringFills.front(), 0.85);
    }
}

TEST(RingBound, CountsTheTrafficThatHasToCross)
{
    // A chain of 301 sites, too many to search, has 2,000 Mb/s in all. Ten rings would cut it nine
    // times.
    Instance instance{Chain(1), {}};
    for (NodeId site = 1; site <= 300; ++site)
    {
        instance.network.nodes.push_back({"s" + std::to_string(site)});
        instance.demands.push_back({site - 1, site, 20.0 / 3});
    }
    EXPECT_EQ(Solve(Problem::RING, instance, Rings(200, "edge")).summary.lowerBound, 11);
    EXPECT_EQ(Solve(Problem::RING, instance, Rings(100, "edge")).summary.provenInfeasible, true);
}

TEST(RingInfeasible, SaysWhyAndWhichRateWouldDo)
{
    const Instance star{Chain(4), {{0, 1, 60}, {0, 2, 60}, {0, 3, 60}}};
    const Summary busy = Solve(Problem::RING, star, Rings(155)).summary;
    EXPECT_EQ(busy.provenInfeasible, true);
    EXPECT_EQ(busy.obstacle, "the circuits of A alone need 180 Mb/s, and a ring has 155 Mb/s");
    EXPECT_EQ(busy.sufficientRate, "622");
    EXPECT_EQ(Solve(Problem::RING, star).capacityMbps, 622);

    SolveOptions named;
    named.lineRate = SonetRate::OC_3;
    const Plan wide = Solve(Problem::RING, {Chain(3), {{0, 1, 10}, {1, 2, 600}}}, named);
    EXPECT_THAT(wide.unrouted.at(0).reason, HasSubstr("wider than the 84 VT1.5 slots"));
    EXPECT_EQ(wide.summary.sufficientRate, "OC-48");
}

TEST(RingContainers, TakeTheFewestSlots)
{
    for (const auto& [mbps, name] :
         std::vector<std::pair<double, std::string>>{{1.544, "VT1.5"},
                                                     {4.8, "VT1.5-3v"},
                                                     {10, "VT1.5-7v"},
                                                     {44.736, "STS-1"},
                                                     {50, "VT1.5-32v"},
                                                     {100, "VT1.5-63v"},
                                                     {103, "STS-3c"},
                                                     {149.76, "STS-3c"},
                                                     {150, "STS-1-4v"},
                                                     {1000, "STS-3c-7v"},
                                                     {13'000, "STS-3c-87v"}})
    {
        EXPECT_EQ(ChooseContainer(mbps).GetName(), name) << mbps;
    }
    // Three DS3 circuits fill an OC-3, although its payload has room for another 15 Mb/s.
    Instance instance{Chain(8), {{0, 1, 44.736}, {2, 3, 44.736}, {4, 5, 44.736}, {6, 7, 1.544}}};
    EXPECT_EQ(Solve(Problem::RING, instance, Rings(149.76)).rings.size(), 1U);
    SolveOptions named;
    named.lineRate = SonetRate::OC_3;
    Plan plan = Solve(Problem::RING, instance, named);
    EXPECT_EQ(plan.summary.lowerBound, 2);
    plan.rings = {{{0, 1, 2, 3, 4, 5, 6, 7}}};
    EXPECT_THAT(Check(plan).violations.front().message, HasSubstr("ring 0 needs 85 VT1.5 slots"));
}

TEST(RingLayout, EachRingIsAShortestTourAndTheCrossConnectsAreNearEachOther)
{
    for (uint64_t seed = 1; seed <= 5; ++seed)
    {
        RingRecipe recipe;
        recipe.sites = 21;
        recipe.plantedRings = 3;
        recipe.seed = seed;
        SolveOptions options = Rings(155);
        options.maxSites = 7;
        const Plan plan = Solve(Problem::RING, GenerateGeometricSites(recipe).instance, options);
        ASSERT_EQ(plan.rings.size(), 3U);
        std::vector<NodeId> hosts;
        for (const Ring& ring : plan.rings)
        {
            EXPECT_NEAR(TourKm(plan.network, ring.sites),
                        ShortestTourKm(plan.network, ring.sites),
                        1e-6);
            hosts.push_back(ring.sites.back());
        }
        for (size_t choice = 0; choice < size_t{7} * 7 * 7; ++choice)
        {
            EXPECT_LE(TourKm(plan.network, hosts),
                      1e-6 + TourKm(plan.network,
                                    {plan.rings[0].sites[choice % 7],
                                     plan.rings[1].sites[choice / 7 % 7],
                                     plan.rings[2].sites[choice / 49]}));
        }
    }
}

TEST(Blsr, TurnsKeepTheHighestSpanLoadLeast)
{
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        Plan plan = RingPlan();
        plan.network = Chain(7);
        plan.rings = {{{0, 1, 2, 3, 4, 5, 6}}};
        plan.demands = RandomInstance(seed, 7, 10).demands;
        plan.protection = Protection::BLSR;
        const double chosen = Check(plan).ringFills[0];
        const std::vector<Circuit> circuits = ListCircuits(plan);
        double least = 1e9;
        for (uint32_t turns = 0; turns < 1U << circuits.size(); ++turns)
        {
            std::array<double, 8> loads{};
            for (size_t id = 0; id < circuits.size(); ++id)
            {
                const auto [low, high] = std::minmax(circuits[id].source, circuits[id].target);
                for (uint32_t span = 0; span < 8; ++span)
                {
                    loads[span] += (span >= low && span < high) == ((turns >> id & 1) != 0)
                                       ? circuits[id].mbps
                                       : 0;
                }
            }
            least = std::min(least, *std::max_element(loads.begin(), loads.end()) / 50);
        }
        EXPECT_NEAR(chosen, least, 1e-9) << seed;
    }
}

TEST(Blsr, BestFindsAnOrderOfSitesThatHoldsWhereThereIsOne)
{
    int solvable = 0;
    for (uint64_t seed = 1; seed <= 60; ++seed)
    {
        Instance instance = RandomInstance(seed, 5, 8);
        instance.network.links.resize(seed % 2 == 0 ? 0 : instance.network.links.size());
        SolveOptions options = Rings(110);
        options.protection = Protection::BLSR;
        const Plan plan = Solve(Problem::RING, instance, options);
        EXPECT_EQ(Check(plan).feasible, plan.summary.feasible);
        Plan single = plan;
        single.circuits.clear();
        single.rings = {{{0, 1, 2, 3, 4}}};
        std::vector<NodeId>& sites = single.rings[0].sites;
        while (!Check(single).feasible && std::next_permutation(sites.begin() + 1, sites.end()))
        {
        }
        if (Check(single).feasible)
        {
            ++solvable;
            EXPECT_TRUE(plan.summary.feasible.value() && plan.rings.size() == 1) << seed;
        }
    }
    EXPECT_THAT(solvable, testing::AllOf(testing::Ge(10), testing::Le(50)));
}

TEST(Blsr, ReusesSlotsAndKeepsItsLimits)
{
    // Ten neighbors in a row have 3,000 Mb/s between them, and no span has more than 300.
    Instance instance{Chain(11), {}};
    for (NodeId site = 0; site < 10; ++site)
    {
        instance.demands.push_back({site, site + 1, 300});
    }
    SolveOptions options = Rings(622);
    options.protection = Protection::BLSR;
    Plan plan = Solve(Problem::RING, instance, options);
    EXPECT_EQ(plan.rings.size(), 1U);
    EXPECT_THAT(Check(plan).violations, testing::IsEmpty());
    plan.circuits[0].turns[0] =
        plan.circuits[0].turns[0] == Turn::FORWARD ? Turn::BACKWARD : Turn::FORWARD;
    EXPECT_THAT(Check(plan).violations.at(0).message, HasSubstr("carries 600 Mb/s"));

    RingRecipe recipe;
    recipe.sites = 40;
    plan = Solve(Problem::RING, GenerateGeometricSites(recipe).instance, options);
    EXPECT_EQ(plan.rings.size(), 3U);
    EXPECT_THAT(Check(plan).violations, testing::IsEmpty());
    plan.circuits.clear();
    plan.rings[0].sites.insert(plan.rings[0].sites.end(),
                               plan.rings[2].sites.begin(),
                               plan.rings[2].sites.end());
    plan.rings.pop_back();
    EXPECT_THAT(Check(plan).violations.at(0).message, HasSubstr("a BLSR has at most 16"));

    options.capacityMbps.reset();
    options.lineRate = SonetRate::OC_3;
    EXPECT_THAT(ErrorOf([&] { Solve(Problem::RING, instance, options); }),
                HasSubstr("there is no BLSR at OC-3"));
}

} // namespace ns3::optinet
