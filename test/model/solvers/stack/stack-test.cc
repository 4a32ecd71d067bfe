// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"

#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-random.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

Plan
Stack(const Instance& instance, const SolveOptions& options)
{
    Plan plan = Solve(Problem::STACK, instance, options);
    EXPECT_THAT(ListMessages(Check(plan)), IsEmpty());
    return plan;
}

SolveOptions
Protected(Protection protection = Protection::FRR)
{
    SolveOptions options = Grooming(100, "best");
    options.protection = protection;
    return options;
}

/// The shortest route from A to D takes a fiber of each of the two routes that are disjoint.
Instance
Trap()
{
    Instance instance{Chain(4), {{0, 3, 50}}};
    instance.network.nodes.insert(instance.network.nodes.end(), {{"E"}, {"F"}, {"G"}, {"H"}});
    for (const auto& [a, b] : {std::pair(0, 4), {4, 5}, {5, 2}, {1, 6}, {6, 7}, {7, 3}})
    {
        AddDuplex(instance.network, a, b);
    }
    return instance;
}

Instance
RandomClasses(uint64_t seed)
{
    Instance instance = RandomInstance(seed, 7, 18);
    Random random(seed, 1);
    for (Demand& demand : instance.demands)
    {
        demand.trafficClass =
            std::array{TrafficClass::EF, TrafficClass::AF1, TrafficClass::BE}[random.Below(3)];
        demand.maxDelayMs =
            random.Below(3) == 0 ? std::optional(5.0 + random.Below(5)) : std::nullopt;
    }
    std::vector<Link>& fibers = instance.network.links;
    for (size_t fiber = 0; fiber < fibers.size(); fiber += 2)
    {
        fibers[fiber].riskGroup = fibers[fiber + 1].riskGroup = random.Below(5) == 0 ? "duct" : "";
    }
    return instance;
}

} // namespace

TEST(Stack, ADelayBoundBuysALightpath)
{
    // A to C fits on the lightpaths of the other two, but that takes two allowances.
    Instance instance{Chain(3), {{0, 2, 30, TrafficClass::EF}, {0, 1, 60}, {1, 2, 60}}};
    for (const char* method : {"sas", "best", "exact"})
    {
        SolveOptions options = Grooming(100, method);
        options.classes[TrafficClass::EF].hopAllowanceMs = 1;
        instance.demands[0].maxDelayMs = 4;
        EXPECT_EQ(Stack(instance, options).summary.objective, 4) << method;
        instance.demands[0].maxDelayMs = 3.5;
        EXPECT_EQ(Stack(instance, options).summary.objective, 6) << method;
    }
}

TEST(Stack, FeedbackMovesALightpathToFasterFibers)
{
    Instance instance{Chain(3), {{0, 2, 30, TrafficClass::EF, 3}}};
    AddDuplex(instance.network, 0, 2, 1000, 9);
    const Plan plan = Stack(instance, Grooming(100, "sas"));
    ASSERT_EQ(plan.lightpaths.size(), 1U);
    EXPECT_EQ(GetMplsLink(plan, 0).delayMs, 2);
    EXPECT_THAT(plan.assumptions, Contains(HasSubstr("re-routed 1 lightpath")));
}

TEST(Stack, AShareSpreadsItsClassOverMoreLightpaths)
{
    SolveOptions options = Grooming(100, "best");
    const Instance instance{Chain(2), {{0, 1, 80, TrafficClass::EF}}};
    EXPECT_EQ(Stack(instance, options).lightpaths.size(), 1U);
    options.classes[TrafficClass::EF].share = 0.3;
    EXPECT_EQ(Stack(instance, options).lightpaths.size(), 3U);
}

TEST(Stack, ALargeDemandIsSpreadEvenlyOverItsLightpaths)
{
    const Plan plan = Stack({Chain(2), {{0, 1, 100}}}, Grooming(100, "best"));
    EXPECT_EQ(Check(plan).loads->maxUtilization, 0.5);
}

TEST(StackProtection, ALightpathInATrapIsRerouted)
{
    const Plan plan = Stack(Trap(), Protected());
    EXPECT_EQ(plan.lightpaths.size(), 2U);
    EXPECT_THAT(Check(plan).cuts->unprotected, IsEmpty());
}

TEST(StackProtection, ItIsSplitIfNoOtherRouteIsFastEnough)
{
    Instance instance = Trap();
    instance.demands[0].maxDelayMs = 3.5;
    const Plan plan = Stack(instance, Protected());
    EXPECT_EQ(plan.lsps.at(0).links.size(), 2U);
    EXPECT_THAT(Check(plan).cuts->unprotected, IsEmpty());
}

TEST(StackProtection, OnlyABridgeStaysUnprotected)
{
    Instance instance{Circle(4, 1000), {{0, 4, 50}}};
    instance.network.nodes.push_back({"E"});
    AddDuplex(instance.network, 2, 4);
    EXPECT_THAT(Check(Stack(instance, Protected())).cuts->unprotected, testing::ElementsAre("C-E"));
}

TEST(StackProtection, TheCheckerFindsABypassInTheSameDuct)
{
    Plan plan = Stack({Circle(4, 1000), {{0, 1, 50}}}, Protected());
    AddDuplex(plan.network, 0, 1);
    plan.network.links[0].riskGroup = "duct";
    plan.network.links[plan.lightpaths[plan.bypasses.at(0).links.at(0)].links[1]].riskGroup =
        "duct";
    EXPECT_THAT(ListMessages(Check(plan)), Contains(HasSubstr("share the risk group duct")));
    plan.bypasses.clear();
    EXPECT_THAT(ListMessages(Check(plan)), Contains(HasSubstr("has no bypass")));
}

TEST(StackProtection, BypassesThatNoCutNeedsTogetherShareTheirRoom)
{
    // Six full lightpaths run one way round, and six spare ones the other way serve them all.
    Instance instance{Circle(6, 1000), {}};
    for (NodeId node = 0; node < 6; ++node)
    {
        instance.demands.push_back({node, (node + 1) % 6, 90});
    }
    SolveOptions options = Protected();
    options.opaque = true;
    const Plan plan = Stack(instance, options);
    EXPECT_EQ(plan.lightpaths.size(), 12U);
    EXPECT_THAT(Check(plan).cuts->overloading, IsEmpty());
}

TEST(StackProtection, OneWavelengthIsKeptForBypassesWhereTheyAreShort)
{
    SolveOptions options = Protected();
    options.wavelengths = 2;
    for (uint64_t seed = 0; seed < 10; ++seed)
    {
        const Plan plan =
            Solve(Problem::STACK, {Circle(7, 1000), RandomInstance(seed, 7, 8).demands}, options);
        EXPECT_TRUE(ExpectOnlyFaults(plan, {})) << seed;
    }
}

TEST(Stack, RandomLimitsAreKeptAndTheSummaryIsTrue)
{
    int feasible = 0;
    for (uint64_t seed = 0; seed < 300; ++seed)
    {
        SCOPED_TRACE(seed);
        SolveOptions options = RandomLimits(seed, std::array{"shortest", "sas", "best"}[seed % 3]);
        options.protection = seed % 2 == 0 ? Protection::FRR : Protection::NONE;
        options.protection =
            seed % 4 == 1 && !options.opaque ? Protection::ONE_PLUS_ONE : options.protection;
        options.classes[TrafficClass::EF] = {seed % 5 == 0 ? 0.5 : 1, 0.2, {}};
        const Plan plan = Solve(Problem::STACK, RandomClasses(seed), options);
        std::set<Fault> allowed{Fault::DEMAND_NOT_CARRIED, Fault::DELAY_BOUND};
        if (options.wavelengths || options.maxHops)
        {
            allowed.insert(Fault::UNPROTECTED);
        }
        feasible += ExpectOnlyFaults(plan, allowed) ? 1 : 0;
        if (options.protection == Protection::FRR && !options.wavelengths)
        {
            EXPECT_THAT(Check(plan).cuts->overloading, IsEmpty());
        }
    }
    EXPECT_GT(feasible, 100);
}

} // namespace ns3::optinet
