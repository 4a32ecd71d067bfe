// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-paths.h"
#include "ns3/optinet-random.h"

#include <gmock/gmock.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::EndsWith;

std::map<Equipment, double>
DrawSomePrices(Random& random)
{
    std::map<Equipment, double> prices{{Equipment::TRANSCEIVER, 10}};
    for (const auto& [item, most] : {std::pair(Equipment::DUPLEX_PORT, 10.0),
                                     {Equipment::FIBER_PORT, 30},
                                     {Equipment::BYPASS, 10},
                                     {Equipment::SWITCHED_GBPS, 2000},
                                     {Equipment::SITE, 50},
                                     {Equipment::FIBER_KM, 0.1}})
    {
        prices[item] = random.Below(2) == 0 ? 0 : most * random.Uniform();
    }
    return prices;
}

/// With so poor a plan to start from, the program has to find the optimum itself.
Plan
ProveOptimum(Problem problem, const Instance& instance, SolveOptions options)
{
    options.method = "exact";
    options.budget.iterations = 1;
    return Solve(problem, instance, options);
}

/// The four lightpaths from one node of a triangle to another: on either route, in either mode.
std::vector<Lightpath>
ListTriangleLightpaths(const Network& network, NodeId from, NodeId to)
{
    const auto fiber = [&](NodeId a, NodeId b) {
        LinkId id = 0;
        while (network.links[id].from != a || network.links[id].to != b)
        {
            ++id;
        }
        return id;
    };
    std::vector<Lightpath> lightpaths;
    for (const uint32_t mode : {0, 1})
    {
        const NodeId via = 3 - from - to;
        lightpaths.push_back({{fiber(from, to)}, 0, std::nullopt, mode});
        lightpaths.push_back({{fiber(from, via), fiber(via, to)}, 0, std::nullopt, mode});
    }
    return lightpaths;
}

/// Goes on with the last route in every way, over new lightpaths or old, and then with the other
/// demands. The checker judges each whole plan.
double
EnumerateTrianglePlans(Plan& plan, DemandId id, NodeId at)
{
    if (at == plan.demands[id].target && id + 1 == plan.demands.size())
    {
        const CheckResult check = Check(plan);
        return check.feasible ? check.objective : UNUSABLE;
    }
    double best = UNUSABLE;
    if (at == plan.demands[id].target)
    {
        plan.routes.push_back({id + 1, plan.demands[id + 1].mbps, {}});
        best = EnumerateTrianglePlans(plan, id + 1, plan.demands[id + 1].source);
        plan.routes.pop_back();
        return best;
    }
    const auto ride = [&](LightpathId lightpath) {
        const Path& links = plan.lightpaths[lightpath].links;
        const NodeId next = plan.network.links[links.back()].to;
        if (plan.network.links[links.front()].from == at && next != plan.demands[id].source)
        {
            plan.routes[id].lightpaths.push_back(lightpath);
            best = std::min(best, EnumerateTrianglePlans(plan, id, next));
            plan.routes[id].lightpaths.pop_back();
        }
    };
    const auto lit = static_cast<LightpathId>(plan.lightpaths.size());
    for (LightpathId lightpath = 0; lightpath < lit; ++lightpath)
    {
        ride(lightpath);
    }
    for (const NodeId next : {(at + 1) % 3, (at + 2) % 3})
    {
        for (const Lightpath& lightpath : ListTriangleLightpaths(plan.network, at, next))
        {
            plan.lightpaths.push_back(lightpath);
            plan.lightpaths.back().wavelength = lit;
            ride(lit);
            plan.lightpaths.pop_back();
        }
    }
    return best;
}

SolveOptions
DrawMixOfOptions(Problem problem, uint64_t seed)
{
    Random random(seed, 17);
    const auto sometimes = [&](auto value) {
        return random.Below(4) == 0 ? std::optional(value) : std::nullopt;
    };
    SolveOptions options;
    options.objective = std::array{Objective::TOTAL, Objective::COST, Objective::DELAY}[seed % 3];
    options.prices = DrawSomePrices(random);
    if (random.Below(3) == 0)
    {
        options.capacityMbps = 50;
    }
    else
    {
        options.modes = {{"far", 30, 3000, 6}, {"fast", 80, 500.0 + random.Below(500), 11}};
    }
    options.maxStretch = sometimes(1 + random.Uniform());
    options.maxHops = sometimes(2U);
    options.maxSplits = problem == Problem::GROOM ? sometimes(1U) : std::nullopt;
    options.headroom = sometimes(0.2);
    options.granularityMbps = problem == Problem::GROOM ? sometimes(2.0) : std::nullopt;
    options.duplex = random.Below(3) == 0;
    options.opaque = random.Below(6) == 0;
    options.wavelengths = sometimes(3U);
    options.classes[TrafficClass::BE].share =
        problem == Problem::STACK ? sometimes(0.9) : std::nullopt;
    options.budget.iterations = 500;
    return options;
}

void
ExpectExactBetweenBoundAndBest(Problem problem, uint64_t seed)
{
    SCOPED_TRACE(seed);
    Instance instance = RandomInstance(seed, 4, 3);
    for (Demand& demand : instance.demands)
    {
        demand.mbps = 2 * std::ceil(demand.mbps / 2);
    }
    const SolveOptions options = DrawMixOfOptions(problem, seed);
    const Plan best = Solve(problem, instance, options);
    const Plan exact = ProveOptimum(problem, instance, options);
    if (!ExpectOnlyFaults(exact, {Fault::DEMAND_NOT_CARRIED, Fault::DELAY_BOUND}))
    {
        EXPECT_NE(best.summary.feasible, true);
        return;
    }
    const double optimum = *exact.summary.objective;
    EXPECT_LE(GroomingLowerBound(exact, std::nullopt), optimum * (1 + 1e-9));
    EXPECT_LE(*exact.summary.lowerBound,
              best.summary.feasible == true ? *best.summary.objective * (1 + 1e-6) : UNUSABLE);
    EXPECT_NEAR(*exact.summary.lowerBound, optimum, 1e-4 * optimum) << exact.assumptions.back();
}

} // namespace

TEST(GroomingOptimum, ExactCostMatchesEnumeration)
{
    for (uint64_t seed = 0; seed < 12; ++seed)
    {
        SCOPED_TRACE(seed);
        Random random(seed, 3);
        Instance instance;
        instance.network = Circle(3, 1000);
        for (LinkId id = 0; id < 6; id += 2)
        {
            std::vector<Link>& links = instance.network.links;
            links[id].delayMs = links[id + 1].delayMs = 1 + 3 * random.Uniform();
        }
        instance.demands = {{0, 1, 1 + 7 * random.Uniform()},
                            {seed % 2 == 0 ? 0U : 1U, 2, 1 + 7 * random.Uniform()}};
        SolveOptions options;
        options.objective = Objective::COST;
        options.prices = DrawSomePrices(random);
        options.modes = {{"far", 8, 1000, 7}, {"fast", 20, 600, 5 + 5 * random.Uniform()}};
        options.maxSplits = 1;
        options.maxStretch = seed % 3 == 0 ? std::optional(1.6) : std::nullopt;
        Plan blank = MakeBlankPlan(Problem::GROOM, instance, options);
        blank.routes = {{0, blank.demands[0].mbps, {}}};
        const double optimum = EnumerateTrianglePlans(blank, 0, 0);
        const Plan plan = ProveOptimum(Problem::GROOM, instance, options);
        EXPECT_TRUE(ExpectOnlyFaults(plan, {}));
        EXPECT_NEAR(*plan.summary.objective, optimum, 1e-6 * optimum);
        EXPECT_EQ(plan.summary.lowerBound, plan.summary.objective);
        EXPECT_LE(GroomingLowerBound(blank, std::nullopt), optimum * (1 + 1e-9));
    }
}

TEST(GroomingOptimum, ExactRegeneratesWhereThatIsCheaper)
{
    // Over 800 km, two fast lightpaths in a row cost 40, and four far ones side by side 48.
    Instance instance;
    instance.network = Chain(3, 1000, 2);
    instance.demands = {{0, 2, 40}};
    SolveOptions options;
    options.objective = Objective::COST;
    options.modes = {{"far", 10, 1000, 6}, {"fast", 40, 500, 10}};
    const Plan plan = ProveOptimum(Problem::GROOM, instance, options);
    EXPECT_EQ(plan.summary.objective, 40);
    EXPECT_EQ(plan.summary.lowerBound, 40);
    EXPECT_EQ(plan.routes.at(0).lightpaths.size(), 2U);
}

TEST(GroomingOptimum, ExactDelayDetoursOnlyWhatTheWavelengthsForce)
{
    // Of 15 Mb/s, 10 take the one wavelength of the direct fiber in 1 ms, and 5 go around in 3 ms.
    Instance instance;
    instance.network = Circle(4, 1000);
    instance.demands = {{0, 1, 15}};
    SolveOptions options = Grooming(10, "exact");
    options.objective = Objective::DELAY;
    options.wavelengths = 1;
    const Plan plan = ProveOptimum(Problem::GROOM, instance, options);
    EXPECT_TRUE(ExpectOnlyFaults(plan, {}));
    EXPECT_NEAR(*plan.summary.objective, 25.0 / 15, 1e-9);
    EXPECT_EQ(plan.summary.lowerBound, plan.summary.objective);
    EXPECT_THAT(plan.assumptions, Contains(EndsWith("proved this grooming optimal")));
}

TEST(GroomingOptimum, ExactConfinesItsProofUnderOnePlusOne)
{
    Instance instance;
    instance.network = Circle(4, 1000);
    instance.demands = {{0, 1, 4}, {0, 2, 4}, {1, 2, 4}};
    SolveOptions options = Grooming(10, "exact");
    options.objective = Objective::COST;
    options.prices = {{Equipment::TRANSCEIVER, 10}, {Equipment::FIBER_PORT, 1}};
    options.protection = Protection::ONE_PLUS_ONE;
    const Plan plan = ProveOptimum(Problem::STACK, instance, options);
    EXPECT_TRUE(ExpectOnlyFaults(plan, {}));
    EXPECT_EQ(plan.summary.objective, 2 * 40 + 4 * 2);
    EXPECT_LT(plan.summary.lowerBound, plan.summary.objective);
    EXPECT_THAT(plan.assumptions,
                Contains(testing::HasSubstr("optimal among those with the same")));
}

TEST(GroomingOptimum, ExactLiesBetweenTheBoundAndBestUnderAnyOptions)
{
    for (uint64_t seed = 0; seed < 30; ++seed)
    {
        ExpectExactBetweenBoundAndBest(Problem::GROOM, seed);
    }
}

TEST(GroomingOptimum, ExactLiesBetweenTheBoundAndBestForAStack)
{
    for (uint64_t seed = 100; seed < 112; ++seed)
    {
        ExpectExactBetweenBoundAndBest(Problem::STACK, seed);
    }
}

} // namespace ns3::optinet
