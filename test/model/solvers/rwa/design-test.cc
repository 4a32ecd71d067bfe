// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "rwa-cases.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;
using testing::IsEmpty;

/// Expects that the plan breaks no rule, though it may leave demands out.
Plan
Designed(const Instance& instance, const SolveOptions& options)
{
    Plan plan = Solve(Problem::RWA, instance, options);
    for (const Violation& violation : Check(plan).violations)
    {
        EXPECT_EQ(violation.fault, Fault::DEMAND_NOT_CARRIED) << violation.message;
    }
    EXPECT_EQ(plan.summary.feasible, plan.unrouted.empty());
    return plan;
}

/// A chain A-B-C-D whose links are 1,000 km long.
Instance
LongChain(std::vector<Demand> demands)
{
    return {Chain(4, 1000, 1000 * FIBER_MS_PER_KM), std::move(demands)};
}

SolveOptions
SlowAndFast()
{
    SolveOptions options;
    options.modes = {{"slow", 155, 3000, 4}, {"fast", 2488, 2000, 25}};
    options.objective = Objective::COST;
    return options;
}

/// Limits of every kind, each with odds of a third.
void
DrawLimits(RwaCase& made, Random& random)
{
    const auto draws = [&] { return random.Below(3) == 0; };
    SolveOptions& options = made.options;
    Network& network = made.instance.network;
    options.protection = draws() ? Protection::ONE_PLUS_ONE : Protection::NONE;
    options.disjoint =
        options.protection != Protection::NONE && draws() ? Disjointness::NODE : Disjointness::LINK;
    options.wavelengths = draws() ? std::nullopt : std::optional(2 + random.Below(5));
    options.reachKm = draws() ? std::optional(1200.0 + random.Below(1500)) : std::nullopt;
    options.maxStretch = draws() ? std::optional(1 + 0.3 * random.Below(3)) : std::nullopt;
    options.routeBy =
        draws() ? std::optional(static_cast<RoutingMetric>(random.Below(4))) : std::nullopt;
    options.headroom = draws() ? 0.1 : 0;
    for (Demand& demand : made.instance.demands)
    {
        demand.maxDelayMs = draws() ? std::optional(3.0 + random.Below(8)) : std::nullopt;
    }
    const auto drawsTwice = [&] {
        const bool first = draws();
        return first && draws();
    };
    for (LinkId link = 0; link < network.links.size(); link += 2)
    {
        network.links[link].delayMs *= draws() ? 2 * random.Uniform() : 1;
        network.links[link].riskGroup = network.links[link + 1].riskGroup =
            drawsTwice() ? "duct" : "";
    }
    if (drawsTwice())
    {
        Append(network.links, {network.links[0], network.links[1]});
    }
}

/// And an objective, with or without modes.
RwaCase
DrawRwaCase(uint64_t seed, uint32_t nodes, uint32_t demands)
{
    RwaCase made = MakeRwaCase(seed, nodes, demands);
    Random random(seed, 1);
    DrawLimits(made, random);
    if (seed % 3 != 0)
    {
        made.options.objective = seed % 3 == 1 ? Objective::COST : Objective::DELAY;
    }
    if (seed % 4 == 0)
    {
        made.options.modes.clear();
        made.options.capacityMbps = 200'000;
        made.options.prices[Equipment::TRANSCEIVER] = 10;
    }
    made.options.budget.iterations = 200;
    return made;
}

TEST(RwaDelay, EveryMethodKeepsTheLimitsAndLeavesOutTheSameDemands)
{
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        SCOPED_TRACE(seed);
        auto [instance, options] = DrawRwaCase(12 * seed, 7, 12);
        options.wavelengths.reset();
        options.budget.iterations = 2;
        const Plan best = Designed(instance, options);
        for (const char* method : {"first-fit", "greedy-edp", "onestep-cd", "ts-pcp"})
        {
            options.method = method;
            const Plan plan = Designed(instance, options);
            EXPECT_EQ(plan.unrouted.size(), best.unrouted.size());
            EXPECT_GE(plan.summary.objective, best.summary.lowerBound);
        }
    }
}

TEST(RwaDelay, ALimitCostsWavelengthsOrNamesItself)
{
    Instance instance{Circle(4, 1000), {{0, 1, 200}}};
    SolveOptions options;
    options.capacityMbps = 100;
    EXPECT_EQ(Designed(instance, options).summary.objective, 1);
    options.maxStretch = 2;
    const Plan direct = Designed(instance, options);
    EXPECT_EQ(direct.summary.objective, 2);
    EXPECT_EQ(direct.summary.lowerBound, 2);
    instance.demands[0].maxDelayMs = 0.5;
    EXPECT_THAT(Designed(instance, options).unrouted.at(0).reason,
                HasSubstr("its fastest route, of 1 ms, is beyond"));
}

TEST(RwaDelay, TheSmallDemandTakesTheDetour)
{
    const Instance instance{Circle(4, 1000), {{0, 1, 10}, {0, 1, 90}}};
    SolveOptions options;
    options.capacityMbps = 100;
    EXPECT_DOUBLE_EQ(*Designed(instance, options).summary.meanDelayMs, 0.9 * 1 + 0.1 * 3);
    options.objective = Objective::DELAY;
    EXPECT_EQ(Designed(instance, options).summary.objective, 1);
    options.wavelengths = 1;
    const Plan plan = Designed({instance.network, {{0, 1, 125}}}, options);
    EXPECT_DOUBLE_EQ(*plan.summary.objective, 0.8 * 1 + 0.2 * 3);
    EXPECT_NEAR(*plan.summary.lowerBound, *plan.summary.objective, 1e-3);
}

TEST(RwaDelay, ShortestFollowsTheMetric)
{
    Instance instance{Circle(4, 1000), {{0, 1, 10}}};
    instance.network.links[0].delayMs = 5;
    for (const char* method : {"best", "first-fit", "greedy-edp", "ts-pcp", "exact"})
    {
        SolveOptions options;
        options.method = method;
        options.routeBy = RoutingMetric::HOPS;
        EXPECT_EQ(Designed(instance, options).summary.meanDelayMs, 5) << method;
        options.routeBy = RoutingMetric::DELAY;
        EXPECT_EQ(Designed(instance, options).summary.meanDelayMs, 3) << method;
    }
}

TEST(RwaModes, MixAndRegenerateAtTheLeastCost)
{
    // One fast chain with a regenerator and one slow lightpath, where 17 slow ones would cost 136.
    const Plan plan = Designed(LongChain({{0, 3, 2600}}), SlowAndFast());
    EXPECT_EQ(plan.summary.objective, 4 * 25 + 2 * 4);
    EXPECT_EQ(plan.summary.lowerBound, plan.summary.objective);
    EXPECT_EQ(plan.lightpaths.size(), 3U);
}

TEST(RwaModes, TheFewestWavelengthsComeBeforeTheCost)
{
    SolveOptions options = SlowAndFast();
    options.objective.reset();
    const Plan plan = Designed(LongChain({{0, 3, 300}, {3, 0, 100}}), options);
    EXPECT_EQ(plan.summary.objective, 1);
    EXPECT_EQ(MeasureCost(plan), 4 * 25 + 2 * 4);
}

TEST(RwaModes, ARegeneratorChangesTheWavelength)
{
    // Three routes of two hops around a one-way triangle meet each other, and no link has three.
    Instance instance{Chain(3), {{0, 2, 100}, {1, 0, 100}, {2, 1, 100}}};
    instance.network.links = {{0, 1}, {1, 2}, {2, 0}};
    SolveOptions options;
    options.modes = SlowAndFast().modes;
    const Plan plan = Designed(instance, options);
    EXPECT_EQ(plan.summary.objective, 2);
    EXPECT_EQ(plan.lightpaths.size(), 4U);
}

TEST(RwaModes, WhatCannotBeDoneIsSaid)
{
    SolveOptions options = SlowAndFast();
    options.reachKm = 900;
    EXPECT_THAT(Designed(LongChain({{0, 3, 100}}), options).unrouted.at(0).reason,
                HasSubstr("within the longest reach, of 900 km"));
    options.modes.clear();
    EXPECT_THAT(ErrorOf([&] {
                    Designed(LongChain({{0, 3, 100}}), options);
                }),
                HasSubstr("needs prices"));
}

TEST(RwaModes, TheCheckerKnowsRatesReachesAndRegenerators)
{
    Plan good = Designed(LongChain({{0, 3, 2400}}), SlowAndFast());
    good.summary = {};
    const auto faultsOf = [&](const std::function<void(Plan&)>& change) {
        Plan plan = good;
        change(plan);
        return Transform(Check(plan).violations, &Violation::fault);
    };
    EXPECT_THAT(faultsOf([](Plan& plan) { plan.lightpaths[1].wavelength = 7; }), IsEmpty());
    EXPECT_EQ(faultsOf([](Plan& plan) { plan.lightpaths[0].mode = 0; }),
              std::vector{Fault::OVER_CAPACITY});
    EXPECT_EQ(faultsOf([](Plan& plan) { plan.modes[1].reachKm = 1999; }),
              std::vector{Fault::BEYOND_REACH});
    const auto splitInRegenerator = [](Plan& plan) {
        plan.lightpaths.push_back(plan.lightpaths[1]);
        plan.lightpaths[2].wavelength = 1;
        plan.routes = {{0, 1200, {0, 1}}, {0, 1200, {0, 2}}};
    };
    EXPECT_EQ(faultsOf(splitInRegenerator), std::vector{Fault::FORBIDDEN_ROUTE});
}

TEST(RwaCost, LeavesAFiberDarkThatIsNotWorthItsLength)
{
    const Instance instance{Circle(3, 1000, 100 * FIBER_MS_PER_KM),
                            {{0, 1, 10}, {1, 2, 10}, {2, 0, 10}}};
    SolveOptions options;
    options.objective = Objective::COST;
    options.prices = {{Equipment::FIBER_KM, 1}, {Equipment::BYPASS, 90}};
    EXPECT_DOUBLE_EQ(*Designed(instance, options).summary.objective, 290);
    options.prices[Equipment::BYPASS] = 110;
    EXPECT_DOUBLE_EQ(*Designed(instance, options).summary.objective, 300);
}

TEST(RwaCost, IsNeverAboveThatOfOneMode)
{
    for (uint64_t seed = 1; seed < 24; seed += 6)
    {
        auto [instance, options] = DrawRwaCase(seed, 8, 20);
        options.budget.iterations = 5;
        const Plan mixed = Designed(instance, options);
        for (const TransceiverMode& mode : mixed.modes)
        {
            options.modes = {mode};
            const Summary alone = Designed(instance, options).summary;
            EXPECT_TRUE(alone.feasible == false ||
                        (mixed.summary.feasible == true &&
                         *mixed.summary.objective <= *alone.objective + 1e-6))
                << seed;
        }
    }
}

TEST(RwaDesign, ExactLiesBetweenTheBoundAndTheSearch)
{
    for (uint64_t seed = 1; seed <= 12; ++seed)
    {
        SCOPED_TRACE(seed);
        auto [instance, options] = DrawRwaCase(seed, 4, 5);
        const Plan best = Designed(instance, options);
        options.method = "exact";
        options.budget.iterations = 1;
        options.budget.seconds = 3600; // So that a busy machine cannot cut a proof short.
        const Plan exact = Designed(instance, options);
        EXPECT_THAT(exact.assumptions, Not(Contains(HasSubstr("nothing is proved"))));
        if (best.summary.feasible == true)
        {
            EXPECT_LE(*exact.summary.objective, *best.summary.objective * (1 + 1e-6));
            EXPECT_GE(*exact.summary.objective, *best.summary.lowerBound * (1 - 1e-9));
        }
    }
}

TEST(RwaDesign, GivesTheSamePlanOnAnyThreads)
{
    auto [instance, options] = DrawRwaCase(7, 8, 20);
    const auto listLinks = [](const Plan& plan) {
        return Transform(plan.lightpaths, &Lightpath::links);
    };
    options.budget.threads = 1;
    const Plan one = Designed(instance, options);
    options.budget.threads = 3;
    EXPECT_EQ(listLinks(Designed(instance, options)), listLinks(one));
}

TEST(RwaFrom, KeepsWhatIsInstalledAndTheLimitOnMoves)
{
    for (uint64_t seed = 1; seed <= 12; ++seed)
    {
        SCOPED_TRACE(seed);
        auto [instance, options] = DrawRwaCase(seed, 6, 10);
        options.wavelengths.reset();
        const auto first = std::make_shared<Plan>(Designed(instance, options));
        options.installed = first;
        const Plan same = Designed(instance, options);
        EXPECT_EQ(Transform(same.lightpaths, &Lightpath::links),
                  Transform(first->lightpaths, &Lightpath::links));
        EXPECT_EQ(Transform(same.lightpaths, &Lightpath::wavelength),
                  Transform(first->lightpaths, &Lightpath::wavelength));
        Random random(seed, 2);
        for (Demand& demand : instance.demands)
        {
            demand.mbps *= 2.5 * random.Uniform();
        }
        const Plan grown = Designed(instance, options);
        EXPECT_THAT(grown.moves, IsEmpty());
        EXPECT_EQ(grown.unrouted.size(), first->unrouted.size());
        options.maxMoves = random.Below(4);
        EXPECT_LE(*Designed(instance, options).summary.objective,
                  *grown.summary.objective * (1 + 1e-9));
        options.wavelengths = 2 + random.Below(5);
        options.maxStretch = 1.2;
        Designed(instance, options);
        options.maxMoves.reset();
        Designed(instance, options);
    }
}

TEST(RwaFrom, MovesOnlyToFitOrWhereMovesAreGiven)
{
    Instance instance{Circle(4, 1000), {{0, 1, 10}, {0, 1, 10}}};
    SolveOptions options;
    options.capacityMbps = 100;
    options.method = "first-fit";
    options.installed = std::make_shared<Plan>(Designed(instance, options));
    options.method = "best";
    const auto outcome = [&] {
        const Plan plan = Designed(instance, options);
        return std::tuple(*plan.summary.objective, plan.moves.size(), plan.unrouted.size());
    };
    EXPECT_EQ(outcome(), std::tuple(2, 0, 0));
    options.maxMoves = 5;
    EXPECT_EQ(outcome(), std::tuple(1, 1, 0));
    options.wavelengths = 1;
    options.maxMoves.reset();
    EXPECT_EQ(outcome(), std::tuple(1, 1, 0));
    options.maxMoves = 0;
    EXPECT_EQ(outcome(), std::tuple(1, 0, 1));
}

TEST(RwaFrom, MakesRoomForADemandThatHasOneRoute)
{
    Instance instance{Circle(4, 1000), {{0, 2, 10}}};
    instance.network.links[0].delayMs = 0.5;
    SolveOptions options;
    options.wavelengths = 1;
    options.installed = std::make_shared<Plan>(Designed(instance, options));
    instance.demands.push_back({0, 1, 10, TrafficClass::BE, 1});
    const Plan plan = Designed(instance, options);
    EXPECT_EQ(plan.summary.feasible, true);
    EXPECT_EQ(plan.moves, std::vector<uint32_t>{0});
}

TEST(RwaModes, EachLightpathSerializesAtItsOwnRate)
{
    const Plan plan = Designed(LongChain({{0, 3, 100}, {3, 0, 2000}}), SlowAndFast());
    const Results results = Cutting(plan, {}, 0.05);
    const auto serialization = [&](size_t flow) {
        return *results.flows[flow].delayMinSeconds - 3 * FIBER_MS_PER_KM;
    };
    EXPECT_NEAR(serialization(0) / serialization(1), 2488.0 / 155 / 2, 0.01);
    EXPECT_EQ(results.totals.dropped, 0U);
}

TEST(RwaModes, ARegeneratedRouteSurvivesACutOfEitherLightpath)
{
    // Two triangles that share C.
    Instance instance{Chain(5, 1000, 1), {{0, 4, 10}}};
    AddDuplex(instance.network, 0, 2);
    AddDuplex(instance.network, 2, 4);
    SolveOptions options;
    options.modes = {{"short", 155, 500}};
    options.protection = Protection::ONE_PLUS_ONE;
    const Plan plan = Designed(instance, options);
    ASSERT_EQ(plan.routes.at(0).lightpaths.size(), 2U);
    const Results results = Cutting(plan, {"A-C@1", "C-E@2"});
    EXPECT_GT(results.totals.dropped, 0U);
    EXPECT_LT(results.totals.dropped, results.totals.sent / 20);
}

} // namespace

} // namespace ns3::optinet
