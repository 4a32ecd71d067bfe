// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-mpls-cost.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-two-way.h"

namespace ns3::optinet
{
namespace
{

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

SolveOptions
LeastCost(uint32_t maxSplits = 1)
{
    SolveOptions options;
    options.objective = Objective::COST;
    options.maxSplits = maxSplits;
    options.headroom = 0;
    options.budget.iterations = 30;
    options.budget.threads = 1;
    return options;
}

/// Gives each two-way link modules, and some of them installed capacity and other costs.
Instance
WithRandomOffers(Instance instance, uint64_t seed)
{
    Random random(seed, 7);
    std::vector<Link>& links = instance.network.links;
    for (size_t id = 0; id < links.size(); id += 2)
    {
        const double price = 10 + random.Below(20);
        CapacityOffer offer{{{25, price}, {60, 2 * price}, {400, 5 * price}}};
        offer.setupCost = seed % 2 == 0 ? 0 : random.Below(30);
        offer.routingCost = seed % 3 == 0 ? 0.1 * random.Below(4) : 0;
        offer.installedCost = 7;
        offer.isOneWay = seed % 7 == 0;
        links[id].offer = links[id + 1].offer = offer;
        links[id].capacityMbps = links[id + 1].capacityMbps =
            random.Below(4) == 0 ? std::optional(30.0) : std::nullopt;
    }
    return instance;
}

std::vector<std::string>
ListFaults(const Plan& plan)
{
    return Transform(Check(plan).violations, &Violation::message);
}

double
CostOf(const Plan& plan)
{
    return plan.summary.objective.value();
}

/// A triangle with modules of 10 Mb/s, that cost 1 on A-B and B-C and 3 on C-A.
Instance
CheapDetour(double mbps)
{
    Instance instance{Circle(3, 1), {{0, 2, mbps}}};
    for (Link& link : instance.network.links)
    {
        link.capacityMbps.reset();
        link.offer.modules = {{10, link.from + link.to == 2 ? 3.0 : 1.0}};
    }
    return instance;
}

TEST(LeastCost, WeighsModulesSetupAndRouting)
{
    Instance instance = CheapDetour(15);
    Plan plan = Solve(Problem::MPLS, instance, LeastCost());
    EXPECT_EQ(CostOf(plan), 4);
    EXPECT_NEAR(plan.summary.lowerBound.value(), 4, 1e-5);
    EXPECT_EQ(plan.network.links.size(), 4);

    for (Link& link : instance.network.links)
    {
        link.offer.setupCost = 1;
        link.offer.routingCost = 0.1;
    }
    plan = Solve(Problem::MPLS, instance, LeastCost());
    const MplsCost cost = MeasureMplsCost(plan);
    EXPECT_EQ(cost.modules, 6);
    EXPECT_EQ(cost.setup, 1);
    EXPECT_DOUBLE_EQ(cost.routing, 1.5);
    EXPECT_THAT(ListFaults(plan), IsEmpty());

    // A demand and its way back share the modules, and pay for routing once.
    MakeTwoWay(instance);
    EXPECT_DOUBLE_EQ(CostOf(Solve(Problem::MPLS, instance, LeastCost())), 8.5);
}

TEST(LeastCost, OneModuleForcesASplitOrFails)
{
    SolveOptions options = LeastCost(ANY_SPLITS);
    options.oneModule = true;
    const Plan split = Solve(Problem::MPLS, CheapDetour(15), options);
    EXPECT_EQ(CostOf(split), 5);
    EXPECT_THAT(ListFaults(split), IsEmpty());

    options.maxSplits = 1;
    const Plan whole = Solve(Problem::MPLS, CheapDetour(15), options);
    EXPECT_EQ(whole.summary.feasible, false);
    EXPECT_THAT(Transform(Check(whole).violations, &Violation::fault),
                testing::Each(Fault::OVER_CAPACITY));
}

TEST(LeastCost, ATableOfModulesReplacesTheOffers)
{
    Instance instance = CheapDetour(15);
    for (Link& link : instance.network.links)
    {
        link.lengthKm = 100;
        link.offer.setupCost = 50;
    }
    SolveOptions options = LeastCost();
    options.modules = {{20, 5, 0.02}};
    EXPECT_DOUBLE_EQ(CostOf(Solve(Problem::MPLS, instance, options)), 7);

    options.objective.reset();
    EXPECT_THAT(ErrorOf([&] { Solve(Problem::MPLS, instance, options); }),
                HasSubstr("buys nothing"));
    options.onOverload = OverloadPolicy::ADD_CAPACITY;
    EXPECT_DOUBLE_EQ(SumBy(Solve(Problem::MPLS, instance, options).purchases, &Purchase::cost), 7);
    options.objective = Objective::COST;
    options.onOverload = OverloadPolicy::REJECT;
    EXPECT_THAT(ErrorOf([&] { Solve(Problem::MPLS, instance, options); }),
                HasSubstr("buys what is needed"));
}

TEST(LeastCost, TheCheckerPricesThePurchasesItself)
{
    const Plan plan = Solve(Problem::MPLS, CheapDetour(15), LeastCost());
    const auto expectFault = [&](const std::string& words, const auto& forge) {
        Plan forged = plan;
        forge(forged);
        EXPECT_THAT(ListFaults(forged), Contains(HasSubstr(words)));
    };
    expectFault("gives its cost as 1, and it is 2", [](Plan& p) { p.purchases[0].cost = 1; });
    expectFault("not on offer", [](Plan& p) { p.purchases[0].modules = {{20, 1}}; });
    expectFault("20 Mb/s bought", [](Plan& p) { p.network.links[0].capacityMbps = 30; });
    expectFault("0 b/s bought", [](Plan& p) { p.purchases.pop_back(); });
    expectFault("may get one", [](Plan& p) { p.oneModule = true; });
    expectFault("modules of its own", [](Plan& p) { p.network.links[0].offer.isOneWay = true; });
    expectFault("the objective as 4, and it is 19",
                [](Plan& p) { p.network.links[0].offer.routingCost = 1; });
}

TEST(LeastCost, TheOptimumLiesBetweenBoundAndPlan)
{
    for (uint64_t seed = 1; seed <= 60; ++seed)
    {
        SCOPED_TRACE(seed);
        Instance instance =
            WithRandomOffers(seed % 8 == 4 ? RandomTrunks(seed, 4, 3) : RandomInstance(seed, 5, 5),
                             seed);
        if (seed % 4 == 1)
        {
            MakeTwoWay(instance);
        }
        SolveOptions options = LeastCost(seed % 4 == 0 ? 1 : ANY_SPLITS);
        options.oneModule = seed % 5 < 2;
        options.headroom = seed % 3 == 1 ? 0.1 : 0;
        options.classes[TrafficClass::BE].share = seed % 6 == 2 ? std::optional(0.7) : std::nullopt;
        options.budget.iterations = 300;
        const Plan best = Solve(Problem::MPLS, instance, options);
        options.method = "exact";
        options.solver = "cbc";
        options.budget.iterations = 1;
        const Plan exact = Solve(Problem::MPLS, instance, options);
        ASSERT_THAT(exact.assumptions, Contains("cbc has proved this cost the least"));
        EXPECT_THAT(ListFaults(exact), IsEmpty());
        EXPECT_LE(best.summary.lowerBound.value(), CostOf(exact) * (1 + 1e-9));
        EXPECT_GE(CostOf(best), CostOf(exact) * (1 - 1e-9));
        EXPECT_LE(CostOf(best), CostOf(exact) * 1.02);
    }
}

SolveOptions
RandomDesignRules(uint64_t seed)
{
    Random random(seed, 9);
    SolveOptions options = LeastCost(random.Pick(std::vector<uint32_t>{1, 2, ANY_SPLITS}));
    options.budget.iterations = 5;
    options.headroom = 0.1 * random.Below(2);
    options.protection = random.Pick(
        std::vector{Protection::NONE, Protection::NONE, Protection::FRR, Protection::REROUTE});
    options.maxStretch = random.Below(3) == 0 ? std::optional(1.5) : std::nullopt;
    options.classes[TrafficClass::EF].share =
        random.Below(3) == 0 ? std::optional(0.4) : std::nullopt;
    return options;
}

Instance
RandomDesignInstance(uint64_t seed)
{
    Instance instance =
        WithRandomOffers(seed % 5 < 2 ? RandomTrunks(seed, 7, 8) : RandomInstance(seed, 8, 20),
                         seed);
    if (seed % 5 == 2)
    {
        MakeTwoWay(instance);
    }
    return instance;
}

TEST(LeastCost, KeepsEveryRuleAndIsNoDearerThanAddingCapacity)
{
    for (uint64_t seed = 1; seed <= 150; ++seed)
    {
        SCOPED_TRACE(seed);
        const Instance instance = RandomDesignInstance(seed);
        SolveOptions options = RandomDesignRules(seed);
        const Plan plan = Solve(Problem::MPLS, instance, options);
        const CheckResult check = Check(plan);
        EXPECT_THAT(ListFaults(plan), IsEmpty());
        EXPECT_THAT(check.cuts.value_or(CutFigures()).overloading, IsEmpty());
        options.objective.reset();
        options.onOverload = OverloadPolicy::ADD_CAPACITY;
        const Plan added = Solve(Problem::MPLS, instance, options);
        // Keeping the delay bounds under all cuts ranks before cost.
        if (const MplsCost cost = MeasureMplsCost(plan);
            seed % 3 != 0 && (!check.cuts || instance.trunks.empty()))
        {
            EXPECT_LE(cost.modules + cost.setup, SumBy(added.purchases, &Purchase::cost));
        }
    }
}

TEST(LeastCost, BuildsOnWhatIsInstalled)
{
    for (uint64_t seed = 1; seed <= 60; ++seed)
    {
        SCOPED_TRACE(seed);
        Instance instance = RandomDesignInstance(seed);
        SolveOptions options = RandomDesignRules(seed);
        options.installed = std::make_shared<Plan>(Solve(Problem::MPLS, instance, options));
        const Plan same = Solve(Problem::MPLS, instance, options);
        EXPECT_THAT(same.moves, IsEmpty());
        EXPECT_EQ(same.purchases.size(), 0);
        EXPECT_THAT(ListFaults(same), IsEmpty());

        for (Demand& demand : instance.demands)
        {
            demand.mbps *= 1.6;
        }
        instance.demands.push_back({0, 3, 50, TrafficClass::AF4});
        const Plan grown = Solve(Problem::MPLS, instance, options);
        EXPECT_THAT(grown.moves, IsEmpty());
        EXPECT_THAT(ListFaults(grown), IsEmpty());
        options.maxMoves = 1 + seed % 8;
        const Plan moved = Solve(Problem::MPLS, instance, options);
        EXPECT_THAT(ListFaults(moved), IsEmpty());
        EXPECT_LE(grown.summary.lowerBound.value(), CostOf(moved) * (1 + 1e-9));
    }
}

TEST(LeastCost, MovesWhereNothingMoreCanBeBought)
{
    Instance instance = CheapDetour(6);
    instance.demands.push_back({0, 2, 3});
    SolveOptions options = LeastCost();
    options.oneModule = true;
    options.installed = std::make_shared<Plan>(Solve(Problem::MPLS, instance, options));
    ASSERT_EQ(CostOf(*options.installed), 2);
    instance.demands[0].mbps = 19;
    const Plan plan = Solve(Problem::MPLS, instance, options);
    EXPECT_THAT(plan.moves, testing::ElementsAre(1));
    EXPECT_EQ(CostOf(plan), 5);
    EXPECT_THAT(ListFaults(plan), IsEmpty());
}

} // namespace
} // namespace ns3::optinet
