// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"
#include "scratch.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-random.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

/// A link of 1 ms is 204 km long.
SolveOptions
ThreeModesAtPrices(std::optional<Objective> objective)
{
    SolveOptions options;
    options.modes = {{"slow", 10, 2000, 3}, {"middle", 40, 700, 8}, {"fast", 100, 450, 17}};
    options.objective = objective;
    options.budget.iterations = 200;
    return options;
}

Plan
GroomAndCheck(const Instance& instance, const SolveOptions& options)
{
    Plan plan = Solve(Problem::GROOM, instance, options);
    EXPECT_THAT(ListMessages(Check(plan)), testing::IsEmpty());
    return plan;
}

std::multiset<std::string>
ListLitModes(const Plan& plan)
{
    std::multiset<std::string> names;
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        names.insert(plan.modes[lightpath.mode.value()].name);
    }
    return names;
}

std::map<Equipment, double>
DrawItemPrices(Random& random)
{
    std::map<Equipment, double> prices;
    for (const auto& [item, most] : {std::pair(Equipment::DUPLEX_PORT, 5.0),
                                     {Equipment::FIBER_PORT, 10},
                                     {Equipment::BYPASS, 3},
                                     {Equipment::SWITCHED_GBPS, 200},
                                     {Equipment::SITE, 10},
                                     {Equipment::FIBER_KM, 0.05}})
    {
        if (random.Below(2) == 0)
        {
            prices[item] = most * random.Uniform();
        }
    }
    return prices;
}

} // namespace

TEST(GroomingCost, MixesModesBetweenTwoNodesAsAKnapsackDoes)
{
    const SolveOptions options = ThreeModesAtPrices(Objective::COST);
    std::vector<double> cheapest{0}; // By tens of Mb/s.
    for (int tens = 1; tens <= 60; ++tens)
    {
        cheapest.push_back(1e9);
        for (const TransceiverMode& mode : options.modes)
        {
            const int rest = std::max(0, tens - static_cast<int>(mode.mbps) / 10);
            cheapest.back() = std::min(cheapest.back(), cheapest[rest] + 2 * *mode.price);
        }
        const Plan plan = GroomAndCheck({Chain(2), {{0, 1, 10.0 * tens}}}, options);
        EXPECT_DOUBLE_EQ(plan.summary.objective.value(), cheapest.back()) << tens;
    }
}

TEST(GroomingCost, TheFewestTransceiversTakeTheCheapestModesThatSuffice)
{
    const Plan plan = GroomAndCheck({Chain(2), {{0, 1, 130}, {1, 0, 7}}}, ThreeModesAtPrices({}));
    EXPECT_THAT(ListLitModes(plan), testing::ElementsAre("fast", "middle", "slow"));
    EXPECT_EQ(plan.summary.objective, 6);
}

TEST(GroomingCost, RegeneratesOnlyWhereThatPays)
{
    // Over 817 km, two fast lightpaths cost 68, two middle ones 32, and a slow one 6.
    const SolveOptions options = ThreeModesAtPrices(Objective::COST);
    EXPECT_THAT(ListLitModes(GroomAndCheck({Chain(5), {{0, 4, 20}}}, options)),
                testing::ElementsAre("slow", "slow"));
    SolveOptions dear = options;
    dear.modes[0].price = 4;
    EXPECT_THAT(ListLitModes(GroomAndCheck({Chain(5), {{0, 4, 100}}}, dear)),
                testing::ElementsAre("fast", "fast"));
}

TEST(GroomingCost, LeavesDearFibersDark)
{
    // Each demand fills a lightpath, and one of them takes the long way round to save a fiber.
    const Instance instance{Circle(4, 1000), {{0, 1, 100}, {1, 2, 100}, {2, 3, 100}, {3, 0, 100}}};
    SolveOptions options = Grooming(100, "best");
    options.objective = Objective::COST;
    options.prices = {{Equipment::TRANSCEIVER, 1},
                      {Equipment::FIBER_PORT, 10},
                      {Equipment::BYPASS, 3}};
    EXPECT_DOUBLE_EQ(GroomAndCheck(instance, options).summary.objective.value(), 8 + 60 + 4);
    options.maxStretch = 2;
    EXPECT_DOUBLE_EQ(GroomAndCheck(instance, options).summary.objective.value(), 8 + 80);
}

TEST(GroomingCost, NeedsAPrice)
{
    SolveOptions options = Grooming(100, "best");
    options.objective = Objective::COST;
    EXPECT_THAT(ErrorOf([&] {
                    Solve(Problem::GROOM, {Chain(2), {{0, 1, 10}}}, options);
                }),
                testing::HasSubstr("needs prices"));
}

TEST(GroomingCost, IsNoDearerThanOneModeOrTheFewestTransceivers)
{
    for (uint64_t seed = 0; seed < 6; ++seed)
    {
        SCOPED_TRACE(seed);
        Random random(seed, 5);
        const Instance instance = RandomInstance(seed, 6, 8);
        SolveOptions options = ThreeModesAtPrices(Objective::COST);
        options.prices = DrawItemPrices(random);
        const double mixed = GroomAndCheck(instance, options).summary.objective.value();
        std::vector<SolveOptions> rivals(4, options);
        rivals[3].objective.reset();
        for (size_t mode = 0; mode < 3; ++mode)
        {
            rivals[mode].modes = {options.modes[mode]};
        }
        for (const SolveOptions& rival : rivals)
        {
            const Plan plan = Solve(Problem::GROOM, instance, rival);
            EXPECT_TRUE(!plan.unrouted.empty() || mixed <= MeasureCost(plan).value() + 1e-6);
        }
    }
}

TEST(GroomingCost, ModesKeepEveryLimitUnderRandomOptions)
{
    int feasible = 0;
    for (uint64_t seed = 0; seed < 60; ++seed)
    {
        SCOPED_TRACE(seed);
        Random random(seed, 6);
        SolveOptions options = RandomLimits(seed, "best");
        options.capacityMbps.reset();
        options.modes = ThreeModesAtPrices({}).modes;
        options.objective = std::array{Objective::COST,
                                       Objective::TOTAL,
                                       Objective::DELAY,
                                       Objective::MIN_MAX}[seed % 4];
        options.prices = DrawItemPrices(random);
        options.headroom = 0.1 * random.Below(2);
        options.granularityMbps = seed % 7 == 0 ? std::optional(15.0) : std::nullopt;
        options.maxStretch = seed % 5 == 0 ? std::optional(1.5) : std::nullopt;
        const Plan plan = Solve(Problem::GROOM, RandomInstance(seed, 6, 7), options);
        feasible += ExpectOnlyFaults(plan, {Fault::DEMAND_NOT_CARRIED}) ? 1 : 0;
    }
    EXPECT_GT(feasible, 30);
}

} // namespace ns3::optinet
