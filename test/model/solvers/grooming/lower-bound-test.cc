// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-random.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// The same rate from each node of a ring to each other.
Instance
UniformOnCircle(uint32_t nodes, double mbps)
{
    Instance instance;
    instance.network = Circle(nodes, 1000);
    for (NodeId source = 0; source < nodes; ++source)
    {
        for (NodeId offset = 1; offset < nodes; ++offset)
        {
            instance.demands.push_back({source, (source + offset) % nodes, mbps});
        }
    }
    return instance;
}

double
BoundOfBlankPlan(const Instance& instance, const SolveOptions& options)
{
    return GroomingLowerBound(MakeBlankPlan(Problem::GROOM, instance, options), std::nullopt);
}

/// Lights random lightpaths, and fills them to the brim with small demands on random routes. The
/// plan is so tight that a bound which claims too much rises above it.
Plan
PlantFullLightpaths(uint64_t seed)
{
    constexpr int SLOTS = 24;
    Random random(seed, 5);
    const uint32_t nodes = 4 + random.Below(12);
    const bool isDuplex = seed % 3 == 0;
    std::vector<std::vector<std::pair<NodeId, int>>> rooms(nodes);
    size_t lightpaths = 0;
    for (uint32_t count = 0, all = nodes + random.Below(nodes); count < all; ++count)
    {
        // A cycle, and chords of which many end at a hub.
        const NodeId from = count < nodes ? count : random.Below(2) * random.Below(nodes);
        const NodeId to = (from + 1 + (count < nodes ? 0 : random.Below(nodes - 1))) % nodes;
        rooms[from].emplace_back(to, SLOTS);
        if (isDuplex)
        {
            rooms[to].emplace_back(from, SLOTS);
        }
        lightpaths += isDuplex ? 2 : 1;
    }
    Instance instance;
    instance.network = Circle(nodes, 1000);
    const uint32_t longest = 2 + random.Below(4);
    for (size_t draw = 0; draw < 2 * lightpaths * SLOTS; ++draw)
    {
        std::vector<NodeId> visited{random.Below(nodes)};
        for (uint32_t hops = 1 + random.Below(longest); hops > 0; --hops)
        {
            auto& [to, room] = rooms[visited.back()][random.Below(rooms[visited.back()].size())];
            if (room > 0 && std::count(visited.begin(), visited.end(), to) == 0)
            {
                --room;
                visited.push_back(to);
            }
        }
        if (visited.size() > 1)
        {
            instance.demands.push_back({visited.front(), visited.back(), 1});
        }
    }
    SolveOptions options = Grooming(2 * SLOTS, "best");
    options.headroom = 0.5;
    options.duplex = isDuplex;
    options.maxHops = seed % 2 == 0 ? std::optional(longest) : std::nullopt;
    Plan plan = MakeBlankPlan(Problem::GROOM, instance, options);
    plan.summary.objective = 2 * lightpaths;
    return plan;
}

} // namespace

TEST(GroomingBound, NeverExceedsAPlantedPlan)
{
    int met = 0;
    for (uint64_t seed = 0; seed < 150; ++seed)
    {
        const Plan plan = PlantFullLightpaths(seed);
        const double bound = GroomingLowerBound(plan, std::nullopt);
        EXPECT_LE(bound, plan.summary.objective) << seed;
        met += bound == plan.summary.objective ? 1 : 0;
    }
    EXPECT_GT(met, 30);
}

TEST(GroomingBound, NeverExceedsTheBestPlanForSmallDemands)
{
    for (uint64_t seed = 0; seed < 21; ++seed)
    {
        SCOPED_TRACE(seed);
        Random random(seed, 9);
        const uint32_t nodes = 5 + random.Below(3);
        SolveOptions options = Grooming(100 + 20 * random.Below(10), "best");
        options.duplex = seed % 3 == 1;
        options.maxSplits = seed % 4 == 2 ? std::optional(1U) : std::nullopt;
        options.granularityMbps = seed % 4 == 3 ? std::optional(5.0) : std::nullopt;
        options.opaque = seed % 7 == 5;
        options.maxStretch = seed % 7 == 6 ? std::optional(1.3) : std::nullopt;
        options.budget.iterations = 1000;
        const Plan plan = Solve(Problem::GROOM, RandomInstance(seed, nodes, 4 * nodes), options);
        EXPECT_TRUE(ExpectOnlyFaults(plan, {}));
        EXPECT_LE(GroomingLowerBound(plan, std::nullopt), plan.summary.objective);
    }
}

TEST(GroomingBound, KnowsThatOneCycleCarriesLittle)
{
    // Each of 12 nodes sends 11 Mb/s, and one cycle would carry 66 Mb/s on each lightpath.
    EXPECT_EQ(BoundOfBlankPlan(UniformOnCircle(12, 1), Grooming(66, "best")), 24);
    EXPECT_GT(BoundOfBlankPlan(UniformOnCircle(12, 1), Grooming(40, "best")), 24);
}

TEST(GroomingBound, CountsThePairsThatStretchKeepsDirect)
{
    // Neighbors on a ring have no other way, so each node needs a lightpath to both.
    SolveOptions options = Grooming(1000, "best");
    options.maxStretch = 1.5;
    EXPECT_EQ(BoundOfBlankPlan(UniformOnCircle(8, 1), options), 2 * 16);
}

TEST(GroomingBound, PricesTheLitFibersAndTheCheapestModes)
{
    // Five fibers join six sites, and each site sends 50 Mb/s, for which two slow modes are
    // cheapest.
    SolveOptions options;
    options.objective = Objective::COST;
    options.modes = {{"slow", 25, 5000, 1}, {"fast", 1000, 5000, 100}};
    options.prices = {{Equipment::FIBER_PORT, 1000}, {Equipment::SITE, 500}};
    const double bound = BoundOfBlankPlan(UniformOnCircle(6, 10), options);
    EXPECT_GE(bound, 5 * 2000 + 6 * 500 + 6 * 2 * 2);
    EXPECT_LE(bound, 5 * 2000 + 6 * 500 + 30 * 2);
}

TEST(GroomingBound, OfDelayIsThatOfTheFastestFibers)
{
    SolveOptions options = Grooming(10, "best");
    options.objective = Objective::DELAY;
    EXPECT_NEAR(BoundOfBlankPlan(UniformOnCircle(5, 1), options), 1.5, 1e-12);
}

TEST(GroomingBound, DoesNotAddPeaksOfDifferentMatrices)
{
    Instance instance;
    instance.network = Chain(2);
    instance.demands = {{0, 1, 8}, {0, 1, 8}};
    Plan plan = MakeBlankPlan(Problem::STACK, instance, Grooming(10, "best"));
    EXPECT_EQ(GroomingLowerBound(plan, std::nullopt), 4);
    plan.matrices = {{"day", {8, 1}}, {"night", {1, 8}}};
    EXPECT_EQ(GroomingLowerBound(plan, std::nullopt), 2);
}

TEST(ArcExchange, FindsCyclesWhereAWavelengthHoldsManyDemands)
{
    // Three cycles through a hub, with 8 nodes each, have 27 lightpaths that carry 164 Mb/s each.
    for (const std::optional<uint32_t> maxSplits : {std::optional<uint32_t>(), std::optional(1U)})
    {
        SolveOptions options = Grooming(170, "best");
        options.maxSplits = maxSplits;
        options.budget.target = 2 * 28;
        const Plan plan = Solve(Problem::GROOM, UniformOnCircle(25, 1), options);
        EXPECT_TRUE(ExpectOnlyFaults(plan, {}));
        EXPECT_LE(plan.lightpaths.size(), 28U);
    }
}

TEST(ArcExchange, GivesTheSamePlanOnAnyNumberOfThreads)
{
    SolveOptions options = Grooming(150, "best");
    options.budget.iterations = 3000;
    options.budget.threads = 1;
    const Plan alone = Solve(Problem::GROOM, RandomInstance(1, 9, 50), options);
    options.budget.threads = 3;
    const Plan shared = Solve(Problem::GROOM, RandomInstance(1, 9, 50), options);
    EXPECT_EQ(alone.summary.objective, shared.summary.objective);
    EXPECT_EQ(alone.summary.meanDelayMs, shared.summary.meanDelayMs);
}

} // namespace ns3::optinet
