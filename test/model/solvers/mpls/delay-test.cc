// SPDX-License-Identifier: GPL-2.0-only

// Ties by delay, the objective delay, stretch and the routing metric.

#include "all-routings.h"
#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-constrained-paths.h"
#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"

#include <gmock/gmock.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// Four demands or egresses on four nodes, large enough to get in each other's way.
Instance
MakeCrowdedSquare(uint64_t seed)
{
    Instance instance = seed % 3 == 0 ? RandomTrunks(seed, 4, 3) : RandomInstance(seed, 4, 4);
    instance.demands.resize(std::min<size_t>(instance.demands.size(), 4));
    for (Demand& demand : instance.demands)
    {
        demand.mbps = demand.trunk ? demand.mbps : 30 + 2 * demand.mbps;
    }
    return instance;
}

SolveOptions
MixDelayOptions(uint64_t seed, Objective objective)
{
    SolveOptions options;
    options.objective = objective;
    options.maxStretch =
        seed % 2 == 0 ? std::optional(1 + 0.5 * static_cast<double>(seed % 5)) : std::nullopt;
    options.classes[TrafficClass::EF].hopAllowanceMs = 0.1;
    options.classes[TrafficClass::EF].share = seed % 4 == 1 ? std::optional(0.5) : std::nullopt;
    return options;
}

/// The least objective over all feasible routings, and the least mean delay at that.
std::pair<double, double>
EnumerateDelays(Plan plan)
{
    std::pair<double, double> least{INFINITY, INFINITY};
    plan.summary = {};
    ForEachRouting(plan, [&] {
        if (const CheckResult check = Check(plan); check.feasible)
        {
            least = std::min(least,
                             {std::round(check.objective * 1e9) / 1e9, check.stretch->meanDelayMs});
        }
    });
    return least;
}

/// The least mean delay of flows that split freely, as a linear program on all paths.
ProgramResult
SolveDelayProgram(const Instance& instance)
{
    const Network& network = instance.network;
    IntegerProgram program;
    IntegerProgram::Sum delay;
    std::vector<IntegerProgram::Sum> loads(network.links.size());
    for (const Demand& demand : instance.demands)
    {
        IntegerProgram::Sum carried;
        for (const Path& path : ListAllPaths(network, demand.source, demand.target))
        {
            carried.push_back({1, program.AddReal()});
            delay.push_back({PathDelayMs(network, path) / TotalMbps({}, instance.demands),
                             carried.back().variable});
            for (const LinkId link : path)
            {
                loads[link].push_back(carried.back());
            }
        }
        program.RequireEqual(carried, demand.mbps);
    }
    for (LinkId link = 0; link < loads.size(); ++link)
    {
        if (!loads[link].empty())
        {
            program.RequireAtMost(loads[link], *network.links[link].capacityMbps);
        }
    }
    program.SetObjective(delay);
    return SolveProgram(program, "cbc", 60);
}

/// A to C directly in 10 ms, or by B in 2 ms.
Instance
MakeSlowShortcut()
{
    Instance instance{Chain(3, 100), {{0, 2, 4}}};
    AddDuplex(instance.network, 0, 2, 100, 10);
    return instance;
}

} // namespace

TEST(MplsDelay, MatchesAnEnumerationOfObjectivesAndTies)
{
    int feasible = 0;
    for (uint64_t seed = 1; seed <= 18; ++seed)
    {
        for (const Objective objective : {Objective::MIN_MAX, Objective::MEAN, Objective::DELAY})
        {
            SCOPED_TRACE(NameOf(objective) + " " + std::to_string(seed));
            const Plan plan =
                Solve(Problem::MPLS, MakeCrowdedSquare(seed), MixDelayOptions(seed, objective));
            const auto [optimum, delayMs] = EnumerateDelays(plan);
            ASSERT_EQ(plan.summary.feasible, optimum < INFINITY);
            if (optimum < INFINITY)
            {
                EXPECT_NEAR(*plan.summary.objective, optimum, 1e-3 * optimum);
                EXPECT_LE(*plan.summary.lowerBound, optimum + 1e-8);
                EXPECT_LE(*plan.summary.meanDelayMs, delayMs * 1.001);
                ++feasible;
            }
        }
    }
    EXPECT_GE(feasible, 30);
}

TEST(MplsDelay, IsProvedByTheExactMethod)
{
    for (uint64_t seed = 1; seed <= 12; ++seed)
    {
        SolveOptions options = MixDelayOptions(seed, Objective::DELAY);
        options.method = "exact";
        const Plan plan = Solve(Problem::MPLS, MakeCrowdedSquare(seed), options);
        EXPECT_THAT(plan.assumptions, testing::Contains(testing::HasSubstr("has proved"))) << seed;
        if (const double optimum = EnumerateDelays(plan).first; optimum < INFINITY)
        {
            EXPECT_NEAR(*plan.summary.lowerBound, optimum, 1e-7) << seed;
        }
    }
}

TEST(MplsDelay, ReachesTheLinearProgramWithAnySplits)
{
    int feasible = 0;
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        SCOPED_TRACE(seed);
        const Instance instance = RandomInstance(seed, 6, 25 + seed);
        SolveOptions options;
        options.objective = Objective::DELAY;
        options.maxSplits = ANY_SPLITS;
        options.budget.iterations = 20;
        const Plan plan = Solve(Problem::MPLS, instance, options);
        const ProgramResult optimum = SolveDelayProgram(instance);
        ASSERT_EQ(Check(plan).feasible, optimum.status == ProgramResult::Status::OPTIMAL);
        if (*plan.summary.feasible)
        {
            EXPECT_NEAR(*plan.summary.objective, optimum.objective, 1e-6);
            EXPECT_NEAR(*plan.summary.lowerBound, optimum.objective, 1e-6);
            ++feasible;
        }
    }
    EXPECT_GE(feasible, 8);
}

TEST(MplsDelay, SparesATinyDemandALongDetour)
{
    // Beside the 100 that set the utilization, the fast link holds 50 and 49.95, or 50, 49.8 and
    // 0.1.
    Instance instance{Chain(3, 200),
                      {{1, 2, 100}, {0, 1, 50}, {0, 1, 49.95}, {0, 1, 49.8}, {0, 1, 0.1}}};
    AddDuplex(instance.network, 0, 1, 200, 50);
    const Plan plan = Solve(Problem::MPLS, instance);
    EXPECT_DOUBLE_EQ(*plan.summary.objective, 0.5);
    EXPECT_THAT(plan.lsps.at(4).links, testing::ElementsAre(0));
}

TEST(MplsRouteBy, TellsEveryMethodWhatIsShort)
{
    for (const std::string& method : MethodsOf(Problem::MPLS))
    {
        for (const RoutingMetric metric :
             {RoutingMetric::HOPS, RoutingMetric::KM, RoutingMetric::DELAY})
        {
            // A second demand fixes the highest utilization, so the route is a matter of ties.
            Instance instance = MakeSlowShortcut();
            instance.network.nodes.push_back({"D"});
            AddDuplex(instance.network, 2, 3, 100);
            instance.demands.push_back({2, 3, 50});
            SolveOptions options;
            options.method = method;
            options.routeBy = metric;
            EXPECT_EQ(Solve(Problem::MPLS, instance, options).lsps.at(0).links.size(),
                      metric == RoutingMetric::HOPS ? 1U : 2U)
                << method << " " << NameOf(metric);
        }
    }
}

TEST(MplsStretch, IsKeptByEveryMethodOrReportedByEcmp)
{
    for (const std::string& method : MethodsOf(Problem::MPLS))
    {
        SolveOptions options;
        options.method = method;
        options.maxStretch = 2;
        const Plan plan = Solve(Problem::MPLS, MakeSlowShortcut(), options);
        EXPECT_EQ(plan.summary.feasible, method != "ecmp") << method;
        EXPECT_EQ(Check(plan).feasible, method != "ecmp") << method;
    }
}

TEST(MplsStretch, DoesNotBindBackups)
{
    SolveOptions options;
    options.maxStretch = 1;
    options.protection = Protection::REROUTE;
    const Plan plan = Solve(Problem::MPLS, MakeSlowShortcut(), options);
    EXPECT_THAT(plan.lsps.at(0).backups, testing::ElementsAre(Path{4}));
    EXPECT_EQ(Check(plan).cuts->lateLsps, 0U);
}

TEST(MplsStretch, LeavesOutADemandThatCannotKeepItsDelayBoundToo)
{
    Instance instance = MakeSlowShortcut();
    instance.demands[0].maxDelayMs = 21;
    SolveOptions options;
    options.classes[TrafficClass::BE].hopAllowanceMs = 10;
    options.maxStretch = 5;
    EXPECT_THAT(Solve(Problem::MPLS, instance, options).lsps.at(0).links, testing::ElementsAre(4));
    options.maxStretch = 4.9;
    EXPECT_THAT(Solve(Problem::MPLS, instance, options).unrouted.at(0).reason,
                testing::HasSubstr("max-stretch"));
}

TEST(MplsStretch, HoldsInRandomMixesOfOptions)
{
    for (uint64_t seed = 1; seed <= 30; ++seed)
    {
        SCOPED_TRACE(seed);
        Random random(seed, 2);
        SolveOptions options = MixDelayOptions(
            2 * seed,
            random.Pick(std::vector{Objective::MIN_MAX, Objective::MEAN, Objective::DELAY}));
        if (options.objective != Objective::DELAY && seed % 2 == 0)
        {
            options.method = random.Pick(std::vector{"shortest", "cspf", "nd", "grasp-vns"});
        }
        options.maxSplits =
            options.method == "best" ? random.Pick(std::vector{1U, 2U, ANY_SPLITS}) : 1;
        options.protection = static_cast<Protection>(random.Below(3));
        options.onOverload = static_cast<OverloadPolicy>(random.Below(3));
        options.budget.iterations = 10;
        const Plan plan =
            Solve(Problem::MPLS, RandomTrunks(seed, 5 + seed % 4, 4 + seed % 17), options);
        for (const Violation& violation : Check(plan).violations)
        {
            EXPECT_THAT(violation.fault,
                        testing::AnyOf(Fault::OVER_CAPACITY, Fault::DEMAND_NOT_CARRIED))
                << violation.message;
        }
        EXPECT_LE(plan.summary.lowerBound.value(), plan.summary.objective.value());
    }
}

TEST(ConstrainedPathSearch, FindsTheCheapestPathWithinTwoBounds)
{
    for (uint64_t seed = 1; seed <= 300; ++seed)
    {
        const Network network = RandomInstance(seed, 7, 0).network;
        Random random(seed, 3);
        Digraph graph(network.nodes.size());
        Costs costs;
        for (const Link& link : network.links)
        {
            graph.AddLink(link.from, link.to, link.delayMs);
            costs.push_back(random.Below(10));
        }
        PathQuery query{0, 6, 1, 3 + 6 * random.Uniform()};
        query.maxLinkResource = 1 + 5 * random.Uniform();
        double least = UNUSABLE;
        for (const Path& path : ListAllPaths(network, 0, 6))
        {
            const double delayMs = PathDelayMs(network, path);
            const bool fits = delayMs <= query.maxLinkResource &&
                              delayMs + static_cast<double>(path.size()) <= query.maxResource;
            least = fits ? std::min(least, SumOver(path, costs)) : least;
        }
        Path path;
        const auto cost = [&](LinkId link) { return costs[link]; };
        EXPECT_EQ(ConstrainedPathSearch(graph).Find(query, cost, path), least) << seed;
    }
}

} // namespace ns3::optinet
