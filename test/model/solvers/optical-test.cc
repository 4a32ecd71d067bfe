// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::ElementsAre;
using testing::UnorderedElementsAre;

SolveOptions
Wavelengths(double capacityMbps, const std::string& method)
{
    SolveOptions options;
    options.capacityMbps = capacityMbps;
    options.method = method;
    return options;
}

std::vector<uint32_t>
WavelengthsOf(const Plan& plan)
{
    std::vector<uint32_t> wavelengths;
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        wavelengths.push_back(lightpath.wavelength);
    }
    return wavelengths;
}

} // namespace

TEST(FirstFit, TakesTheLowestFreeWavelengthForEachLightpathOfADemand)
{
    const Plan plan = Solve(Problem::RWA,
                            {Chain(3), {{0, 1, 10}, {0, 2, 25}, {1, 2, 10}, {2, 0, 10}}},
                            Wavelengths(10, "first-fit"));
    const std::vector<uint32_t> wavelengths = WavelengthsOf(plan);
    ASSERT_EQ(wavelengths.size(), 6U);
    EXPECT_THAT(std::vector(wavelengths.begin(), wavelengths.begin() + 4),
                UnorderedElementsAre(0, 1, 2, 3));
    EXPECT_EQ(wavelengths.back(), 0U);
    EXPECT_EQ(plan.summary.objective, 4);
    EXPECT_EQ(plan.summary.lowerBound, 4);
}

TEST(FirstFit, UsesParallelFibersAndBlocksPastTheLimit)
{
    Instance instance{Chain(2), std::vector<Demand>(5, {0, 1, 1}), true};
    AddDuplex(instance.network, 0, 1);
    SolveOptions options = Wavelengths(1000, "first-fit");
    options.wavelengths = 2;
    options.headroom = 0.3;
    const Plan plan = Solve(Problem::RWA, instance, options);
    EXPECT_THAT(WavelengthsOf(plan), UnorderedElementsAre(0, 0, 1, 1));
    EXPECT_EQ(plan.demands[0].mbps, 700);
    EXPECT_EQ(plan.unrouted.size(), 1U);
}

TEST(GroomingShortest, FillsChannelsFromTheSmallestDemand)
{
    const Plan plan = Solve(Problem::GROOM,
                            {Chain(2), {{0, 1, 48}, {0, 1, 32}, {0, 1, 16}}},
                            Wavelengths(64, "shortest"));
    std::vector<std::tuple<DemandId, double, LightpathId>> pieces;
    for (const Route& route : plan.routes)
    {
        pieces.emplace_back(route.demand, route.mbps, route.lightpaths.at(0));
    }
    EXPECT_THAT(pieces,
                ElementsAre(std::tuple(0, 16, 0),
                            std::tuple(0, 32, 1),
                            std::tuple(1, 32, 0),
                            std::tuple(2, 16, 0)));
}

TEST(GroomingShortest, GivesBypassesToTheMostHopsTimesTraffic)
{
    const Instance instance{Chain(4), {{0, 2, 40}, {0, 3, 30}}};
    SolveOptions options = Wavelengths(100, "shortest");
    options.lightpaths = 1;
    const Plan one = Solve(Problem::GROOM, instance, options);
    EXPECT_THAT(one.lightpaths[one.routes[1].lightpaths.at(0)].links, ElementsAre(0, 2, 4));
    EXPECT_EQ(one.summary.objective, 6);
    options.lightpaths = 2;
    EXPECT_EQ(Solve(Problem::GROOM, instance, options).summary.objective, 4);
    options.opaque = true;
    EXPECT_EQ(Solve(Problem::GROOM, instance, options).summary.objective, 6);
}

TEST(GroomingBest, RoutesADemandOverTheRoomThatOthersLeave)
{
    // A to B and B to C need a lightpath each, and have room for A to C between them.
    const Plan plan = Solve(Problem::GROOM,
                            {Chain(3), {{0, 2, 30.1}, {0, 1, 60.3}, {1, 2, 69.9}}},
                            Wavelengths(100, "best"));
    EXPECT_EQ(plan.summary.objective, 4);
    EXPECT_THAT(Check(plan).violations, testing::IsEmpty());
}

TEST(GroomingBest, ReachesTheHubOfAllToAllTraffic)
{
    // Each node's traffic just fills one lightpath out and one in, so a hub takes 2 (n - 1).
    Instance instance{Circle(9, 1000), {}};
    for (NodeId pair = 0; pair < 81; ++pair)
    {
        if (pair / 9 != pair % 9)
        {
            instance.demands.push_back({pair / 9, pair % 9, 8});
        }
    }
    const Plan plan = Solve(Problem::GROOM, instance, Wavelengths(64, "best"));
    EXPECT_EQ(plan.lightpaths.size(), 16U);
    EXPECT_EQ(plan.summary.lowerBound, 32);
    EXPECT_THAT(Check(plan).violations, testing::IsEmpty());
    for (const Route& route : plan.routes)
    {
        EXPECT_EQ(route.mbps, 8);
    }
}

TEST(GroomingBound, CountsEveryHopOfAnOpaqueNetwork)
{
    SolveOptions options = Wavelengths(100, "shortest");
    const Instance instance{Chain(4), {{0, 3, 200}}};
    EXPECT_EQ(Solve(Problem::GROOM, instance, options).summary.lowerBound, 4);
    options.opaque = true;
    EXPECT_EQ(Solve(Problem::GROOM, instance, options).summary.lowerBound, 12);
}

TEST(GroomingShortest, SpillsToTheNextRouteWhenAFiberIsFull)
{
    Instance instance{Chain(3), {{0, 1, 150}}};
    AddDuplex(instance.network, 0, 2);
    SolveOptions options = Wavelengths(100, "shortest");
    options.wavelengths = 1;
    const Plan plan = Solve(Problem::GROOM, instance, options);
    ASSERT_EQ(plan.routes.size(), 2U);
    EXPECT_EQ(plan.routes[1].mbps, 50);
    EXPECT_EQ(plan.routes[1].lightpaths.size(), 2U);
}

} // namespace ns3::optinet
