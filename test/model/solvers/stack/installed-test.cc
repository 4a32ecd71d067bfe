// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"

#include "ns3/optinet-moves.h"
#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-paths.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

SolveOptions
StartingFrom(const Plan& former, std::optional<uint32_t> maxMoves = {})
{
    SolveOptions options;
    options.installed = std::make_shared<const Plan>(former);
    options.maxMoves = maxMoves;
    options.budget.iterations = 150;
    return options;
}

Plan
SolveFlawless(Problem problem, const Instance& instance, const SolveOptions& options)
{
    Plan plan = Solve(problem, instance, options);
    EXPECT_THAT(ListMessages(Check(plan)), IsEmpty());
    return plan;
}

size_t
CountKeptLightpaths(const Plan& plan)
{
    return CountIf(MatchLightpaths(plan), [](const auto& id) { return id.has_value(); });
}

/// Lightpaths of 100 Mb/s from A to B and from B to C carry these demands.
Plan
PlanTwoHops(Problem problem, Instance& instance)
{
    instance = {Chain(3), {{0, 1, 60}, {1, 2, 60}, {0, 2, 30}}};
    SolveOptions options = Grooming(100, "best");
    options.headroom = 0;
    return SolveFlawless(problem, instance, options);
}

struct MixedCase
{
    Problem problem;
    Instance instance;
    SolveOptions options;
};

void
MixStackOptions(MixedCase& mix, Random& random)
{
    SolveOptions& options = mix.options;
    options.protection = std::array{Protection::NONE,
                                    Protection::FRR,
                                    Protection::FRR,
                                    Protection::ONE_PLUS_ONE}[random.Below(options.opaque ? 3 : 4)];
    options.classes[TrafficClass::EF] = {random.Below(4) == 0 ? 0.5 : 1, 0.2, {}};
    for (Demand& demand : mix.instance.demands)
    {
        demand.trafficClass = random.Below(3) == 0 ? TrafficClass::EF : TrafficClass::BE;
    }
    for (uint32_t count = random.Below(4) == 0 ? 3 : 0, matrix = 0; matrix < count; ++matrix)
    {
        std::vector<double>& mbps =
            mix.instance.matrices.emplace_back(DemandMatrix{std::to_string(matrix), {}}).mbps;
        for (const Demand& demand : mix.instance.demands)
        {
            mbps.push_back(demand.mbps * (mbps.size() % count == matrix ? 1 : random.Uniform()));
        }
    }
}

MixedCase
MixOptions(uint64_t seed)
{
    Random random(seed, 11);
    const auto isSometimes = [&] { return random.Below(4) == 0; };
    MixedCase mix{seed % 2 == 0 ? Problem::GROOM : Problem::STACK,
                  RandomInstance(seed, 7, 16),
                  RandomLimits(seed, "best")};
    SolveOptions& options = mix.options;
    options.budget.iterations = 60;
    for (Demand& demand : mix.instance.demands)
    {
        demand.maxDelayMs = random.Below(12) == 0 ? 7.0 + random.Below(5) : demand.maxDelayMs;
    }
    if (mix.problem == Problem::STACK)
    {
        MixStackOptions(mix, random);
    }
    else if (isSometimes())
    {
        options.granularityMbps = 5 * random.Below(2);
        options.headroom = 0.05;
        options.objective = Objective::MIN_MAX;
    }
    options.maxStretch = isSometimes() ? std::optional(1 + random.Uniform()) : std::nullopt;
    options.routeBy = isSometimes() ? std::optional(RoutingMetric::HOPS) : std::nullopt;
    options.objective = random.Below(6) == 0 ? Objective::DELAY : options.objective;
    if (random.Below(2) == 0)
    {
        options.capacityMbps.reset();
        options.modes = {{"slow", 20, 3000, 4}, {"middle", 50, 1200, 7}, {"fast", 120, 600, 12}};
    }
    if (random.Below(3) == 0)
    {
        options.objective = Objective::COST;
        options.prices = {{Equipment::TRANSCEIVER, 10},
                          {Equipment::DUPLEX_PORT, random.Below(3)},
                          {Equipment::FIBER_PORT, random.Below(3)},
                          {Equipment::FIBER_KM, 0.02 * random.Below(3)},
                          {Equipment::BYPASS, random.Below(2)},
                          {Equipment::SITE, 5 * random.Below(2)},
                          {Equipment::SWITCHED_GBPS, 50 * random.Below(3)}};
    }
    return mix;
}

/// Some demands grow, some shrink, one goes and one comes.
Instance
ChangeDemands(Instance instance, uint64_t seed)
{
    Random random(seed, 12);
    for (DemandId id = 0; id < instance.demands.size(); ++id)
    {
        const double factor = random.Below(4) == 0 ? 1 : 0.7 + random.Uniform();
        instance.demands[id].mbps *= factor;
        for (DemandMatrix& matrix : instance.matrices)
        {
            matrix.mbps[id] *= factor;
        }
    }
    std::swap(instance.demands.back().source, instance.demands.back().target);
    return instance;
}

bool
IsSoundPlan(const Plan& plan)
{
    std::set<Fault> allowed{Fault::DEMAND_NOT_CARRIED};
    if (plan.wavelengths || plan.maxHops || plan.maxStretch)
    {
        allowed.insert({Fault::UNPROTECTED, Fault::DELAY_BOUND});
    }
    const bool isSound = ExpectOnlyFaults(plan, allowed);
    if (isSound && plan.protection == Protection::FRR && !plan.wavelengths)
    {
        EXPECT_THAT(Check(plan).cuts->overloading, IsEmpty());
    }
    return isSound;
}

void
ExpectSamePlan(const Plan& plan, const Plan& former)
{
    EXPECT_THAT(plan.moves, IsEmpty());
    EXPECT_EQ(CountKeptLightpaths(plan), former.lightpaths.size());
    EXPECT_EQ(plan.lightpaths.size(), former.lightpaths.size());
    EXPECT_EQ(Transform(plan.routes, &Route::lightpaths),
              Transform(former.routes, &Route::lightpaths));
    EXPECT_EQ(Transform(plan.lsps, &Lsp::links), Transform(former.lsps, &Lsp::links));
    EXPECT_EQ(Transform(plan.bypasses, &Bypass::links), Transform(former.bypasses, &Bypass::links));
}

} // namespace

TEST(InstalledLightpaths, GrowthTakesSpareRoomFirstAndThenOneLightpath)
{
    Instance instance;
    const Plan former = PlanTwoHops(Problem::GROOM, instance);
    instance.demands[2].mbps = 40;
    EXPECT_EQ(SolveFlawless(Problem::GROOM, instance, StartingFrom(former)).lightpaths.size(), 2U);
    // Both are too full, and one lightpath from A to C takes what is over.
    instance.demands[2].mbps = 90;
    const Plan plan = SolveFlawless(Problem::GROOM, instance, StartingFrom(former));
    EXPECT_EQ(plan.lightpaths.size(), 3U);
    EXPECT_EQ(CountKeptLightpaths(plan), 2U);
    EXPECT_THAT(plan.moves, IsEmpty());
}

TEST(InstalledLightpaths, OneMoveRelievesTwoLightpaths)
{
    Instance instance;
    const Plan former = PlanTwoHops(Problem::STACK, instance);
    instance.demands[0].mbps = instance.demands[1].mbps = 80;
    const Plan plan = SolveFlawless(Problem::STACK, instance, StartingFrom(former));
    EXPECT_THAT(plan.moves, ElementsAre(2));
    EXPECT_EQ(plan.lightpaths.size(), 3U);
    EXPECT_EQ(plan.summary.movesFit, true);
}

TEST(InstalledLightpaths, WithoutMovesAnOutgrownLspKeepsWhatFits)
{
    Instance instance;
    const Plan former = PlanTwoHops(Problem::STACK, instance);
    instance.demands[0].mbps = 80;
    const Plan plan = Solve(Problem::STACK, instance, StartingFrom(former, 0));
    EXPECT_FALSE(ExpectOnlyFaults(plan, {Fault::DEMAND_NOT_CARRIED}));
    EXPECT_EQ(SumBy(plan.lsps, &Lsp::mbps), 160);
    EXPECT_THAT(plan.assumptions, Contains(HasSubstr("takes about 1 move")));
}

TEST(InstalledLightpaths, AnIdleOneStaysAndOneThatAMoveEmptiesGoes)
{
    Instance instance{Chain(3), {{0, 1, 90}, {1, 2, 90}, {0, 2, 90}, {2, 0, 90}, {1, 0, 1}}};
    const Plan former = SolveFlawless(Problem::GROOM, instance, Grooming(100, "best"));
    ASSERT_EQ(former.lightpaths.size(), 4U);
    instance.demands = {{0, 1, 40}, {1, 2, 40}, {0, 2, 40}};
    EXPECT_EQ(SolveFlawless(Problem::GROOM, instance, StartingFrom(former)).lightpaths.size(), 4U);
    const Plan plan = SolveFlawless(Problem::GROOM, instance, StartingFrom(former, 1));
    EXPECT_THAT(plan.moves, ElementsAre(2));
    EXPECT_EQ(plan.lightpaths.size(), 3U);
    EXPECT_EQ(CountKeptLightpaths(plan), 3U);
}

TEST(InstalledLightpaths, ANewLimitMovesOnlyWhatBreaksIt)
{
    Instance instance;
    const Plan former = PlanTwoHops(Problem::GROOM, instance);
    SolveOptions options = StartingFrom(former);
    options.maxHops = 1;
    const Plan plan = SolveFlawless(Problem::GROOM, instance, options);
    EXPECT_THAT(plan.moves, ElementsAre(2));
    EXPECT_EQ(CountKeptLightpaths(plan), 2U);
}

TEST(InstalledLightpaths, OneThatHoldsTheLastWavelengthMakesWay)
{
    Instance instance{Chain(4), {{0, 2, 30}, {2, 3, 30}}};
    SolveOptions options = Grooming(100, "best");
    options.wavelengths = 1;
    const Plan former = SolveFlawless(Problem::GROOM, instance, options);
    ASSERT_EQ(former.lightpaths.size(), 2U);
    instance.demands.push_back({0, 1, 30, TrafficClass::BE, 2});
    const Plan plan = SolveFlawless(Problem::GROOM, instance, StartingFrom(former));
    EXPECT_THAT(plan.moves, ElementsAre(0));
    EXPECT_EQ(CountKeptLightpaths(plan), 1U);
}

TEST(InstalledLightpaths, AnAddedOneHasTheCheapestModeThatWillDo)
{
    Instance instance{Chain(2), {{0, 1, 100}}};
    SolveOptions options;
    options.modes = {{"slow", 20, 1000, 4}, {"fast", 100, 1000, 10}};
    options.objective = Objective::COST;
    const Plan former = SolveFlawless(Problem::GROOM, instance, options);
    for (const auto& [mbps, cost] : {std::pair(115, 28), {135, 36}, {150, 40}, {210, 48}})
    {
        instance.demands[0].mbps = mbps;
        EXPECT_EQ(SolveFlawless(Problem::GROOM, instance, StartingFrom(former)).summary.objective,
                  cost);
    }
}

TEST(InstalledLightpaths, RandomMixesOfOptionsKeepEveryLimit)
{
    int sound = 0;
    for (uint64_t seed = 0; seed < 60; ++seed)
    {
        SCOPED_TRACE(seed);
        const auto [problem, instance, options] = MixOptions(seed);
        const Plan former = Solve(problem, instance, options);
        const bool wasSound = IsSoundPlan(former);
        if (wasSound && (problem == Problem::GROOM || !former.wavelengths))
        {
            ExpectSamePlan(Solve(problem, instance, StartingFrom(former)), former);
        }
        const Instance changed = ChangeDemands(instance, seed);
        const Plan grown = Solve(problem, changed, StartingFrom(former));
        if (!IsSoundPlan(grown))
        {
            IsSoundPlan(Solve(problem, changed, StartingFrom(former, seed % 3)));
            continue;
        }
        ++sound;
        if (!former.wavelengths && wasSound)
        {
            EXPECT_EQ(CountKeptLightpaths(grown), former.lightpaths.size());
            EXPECT_EQ(grown.summary.movesFit, true);
            const auto most = static_cast<uint32_t>(grown.moves.size() + seed % 5);
            const Plan spent = Solve(problem, changed, StartingFrom(former, most));
            EXPECT_TRUE(IsSoundPlan(spent));
            EXPECT_LE(std::pair(spent.summary.mostParallel, *spent.summary.objective),
                      std::pair(grown.summary.mostParallel, *grown.summary.objective + 1e-6));
        }
    }
    EXPECT_GT(sound, 20);
}

TEST(InstalledLightpaths, RandomNewLimitsAreKept)
{
    for (uint64_t seed = 0; seed < 40; ++seed)
    {
        SCOPED_TRACE(seed);
        auto [problem, instance, options] = MixOptions(seed);
        SolveOptions loose;
        loose.budget = options.budget;
        loose.capacityMbps = options.capacityMbps;
        loose.modes = options.modes;
        loose.duplex = options.duplex;
        loose.protection =
            options.protection == Protection::FRR ? Protection::NONE : options.protection;
        options.installed = std::make_shared<const Plan>(Solve(problem, instance, loose));
        options.maxMoves = seed % 3 == 0 ? std::optional<uint32_t>(seed % 20) : std::nullopt;
        IsSoundPlan(
            Solve(problem, seed % 4 < 2 ? instance : ChangeDemands(instance, seed), options));
    }
}

TEST(StackRoutes, NoLspHasAFasterRouteWithRoom)
{
    for (uint64_t seed = 0; seed < 10; ++seed)
    {
        SolveOptions options = Grooming(100, seed % 2 == 0 ? "best" : "sas");
        options.budget.iterations = 20;
        const Plan plan = SolveFlawless(Problem::STACK, RandomInstance(seed, 7, 30), options);
        Network layer{plan.network.nodes, {}};
        for (LightpathId id = 0; id < plan.lightpaths.size(); ++id)
        {
            const MplsLink link = GetMplsLink(plan, id);
            layer.links.push_back({link.from, link.to, std::nullopt, link.delayMs});
        }
        for (const Lsp& lsp : plan.lsps)
        {
            ShortestPaths paths(layer, [&](LinkId id) {
                const double mbps = SumBy(plan.lsps, [&](const Lsp& other) {
                    return &other == &lsp || IsAmong(id, other.links) ? other.mbps : 0;
                });
                return mbps <= 90 + 1e-9 ? layer.links[id].delayMs : UNUSABLE;
            });
            const Demand& demand = plan.demands[lsp.demand];
            EXPECT_NEAR(PathDelayMs(layer, lsp.links),
                        PathDelayMs(layer, paths.Find(demand.source, demand.target).value()),
                        1e-4)
                << seed;
        }
    }
}

TEST(StackModes, SpareLightpathsHaveTheCheapestModesThatWillDo)
{
    // Each lightpath needs a spare one the other way round the triangle, for 15 or 45 Mb/s.
    const Instance instance{Circle(3, 1000), {{0, 1, 15}, {1, 2, 45}}};
    SolveOptions options;
    options.headroom = 0;
    options.modes = {{"slow", 20, 1000, 4}, {"fast", 100, 1000, 5}};
    options.objective = Objective::COST;
    options.protection = Protection::FRR;
    const Plan plan = SolveFlawless(Problem::STACK, instance, options);
    EXPECT_THAT(Check(plan).cuts->overloading, IsEmpty());
    EXPECT_EQ(plan.summary.objective, 2 * (4 + 5) + 2 * (4 + 5));
}

TEST(StackModes, ALightpathCarriesNoMoreThanItsBypassCan)
{
    // The fast mode reaches from A to B, but not round by C.
    Instance instance{Chain(2), {{0, 1, 60}}};
    instance.network.nodes.push_back({"C"});
    AddDuplex(instance.network, 0, 2, 1000, 5);
    AddDuplex(instance.network, 2, 1, 1000, 5);
    SolveOptions options;
    options.headroom = 0;
    options.modes = {{"slow", 30, 3000, 4}, {"fast", 100, 500, 5}};
    options.protection = Protection::FRR;
    const Plan plan = SolveFlawless(Problem::STACK, instance, options);
    EXPECT_THAT(Check(plan).cuts->overloading, IsEmpty());
    EXPECT_EQ(plan.lightpaths.size(), 4U);
}

TEST(StackModes, AMixIsNoDearerThanAnySingleMode)
{
    for (uint64_t seed = 0; seed < 4; ++seed)
    {
        const Instance instance = RandomInstance(seed, 6, 14);
        SolveOptions options;
        options.budget.iterations = 100;
        options.modes = {{"slow", 20, 3000, 4}, {"middle", 50, 2000, 7}, {"fast", 120, 1500, 12}};
        options.objective = Objective::COST;
        options.protection = seed % 3 == 0 ? Protection::NONE : Protection::FRR;
        const double cost = *SolveFlawless(Problem::STACK, instance, options).summary.objective;
        for (const TransceiverMode& mode : std::vector(options.modes))
        {
            options.modes = {mode};
            EXPECT_LE(cost, *SolveFlawless(Problem::STACK, instance, options).summary.objective)
                << seed;
        }
    }
}

} // namespace ns3::optinet
