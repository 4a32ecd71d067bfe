// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-moves.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace
{

/// Sites on a plane, each with demands to two of the next few.
Instance
MakeTown(uint64_t seed, uint32_t sites)
{
    Random random(seed, 0);
    Instance town;
    town.network.inKm = true;
    for (NodeId site = 0; site < sites; ++site)
    {
        town.network.nodes.push_back(
            {std::to_string(site), Position{50 * random.Uniform(), 50 * random.Uniform()}});
        for (int each = 0; each < 2; ++each)
        {
            town.demands.push_back(
                {site, (site + 1 + random.Below(2)) % sites, 5.0 + random.Below(10)});
        }
    }
    return town;
}

Instance
GrowUnevenly(Instance town, uint64_t seed)
{
    Random random(seed, 1);
    for (Demand& demand : town.demands)
    {
        demand.mbps = std::round(demand.mbps * (0.8 + 0.7 * random.Uniform()));
    }
    return town;
}

SolveOptions
OnRingsOf(double mbps)
{
    SolveOptions options;
    options.capacityMbps = mbps;
    options.budget.iterations = 10;
    options.budget.threads = 1;
    return options;
}

SolveOptions
FromRings(const Plan& installed)
{
    SolveOptions options = OnRingsOf(*installed.capacityMbps);
    options.installed = std::make_shared<const Plan>(installed);
    return options;
}

/// Calls `visit()` for each partition of the sites from `site` on.
template <typename Visit>
void
ForEachAssignment(Plan& plan, NodeId site, const Visit& visit)
{
    if (site == plan.network.nodes.size())
    {
        visit();
        return;
    }
    for (size_t ring = 0; ring < plan.rings.size(); ++ring)
    {
        plan.rings[ring].sites.push_back(site);
        ForEachAssignment(plan, site + 1, visit);
        plan.rings[ring].sites.pop_back();
    }
    plan.rings.push_back({{site}});
    ForEachAssignment(plan, site + 1, visit);
    plan.rings.pop_back();
}

/// The moves and the rings of every assignment that the checker finds feasible.
std::set<std::pair<size_t, size_t>>
EnumerateMoves(Plan plan)
{
    std::set<std::pair<size_t, size_t>> outcomes;
    Plan bare = GetInstalledPlan(plan);
    bare.summary = {};
    bare.rings.clear();
    ForEachAssignment(bare, 0, [&] {
        if (Check(bare).feasible)
        {
            plan.rings = bare.rings;
            outcomes.emplace(ListMoves(plan).size(), plan.rings.size());
        }
    });
    return outcomes;
}

} // namespace

TEST(InstalledRings, MoveAsFewSitesAsEnumerationFinds)
{
    size_t moving = 0;
    for (uint64_t seed = 0; seed < 25; ++seed)
    {
        const Instance town = MakeTown(seed, 7);
        const Plan first = Solve(Problem::RING, town, OnRingsOf(100));
        const Plan next = Solve(Problem::RING, GrowUnevenly(town, seed), FromRings(first));
        const std::set<std::pair<size_t, size_t>> outcomes = EnumerateMoves(next);
        ASSERT_EQ(Check(next).violations.empty(), !outcomes.empty()) << seed;
        EXPECT_EQ(std::pair(next.moves.size(), next.rings.size()),
                  outcomes.empty() ? std::pair(size_t{0}, first.rings.size()) : *outcomes.begin())
            << seed;
        moving += next.moves.empty() ? 0 : 1;
    }
    EXPECT_GE(moving, 5U);
}

TEST(InstalledRings, SpendMovesOnFewerRings)
{
    const Instance town = MakeTown(3, 7);
    Plan scattered = Solve(Problem::RING, town, OnRingsOf(400));
    scattered.rings = {{{0, 1}}, {{2, 3}}, {{4, 5}}, {{6}}};
    for (uint32_t moves = 0; moves < 6; ++moves)
    {
        SolveOptions options = FromRings(scattered);
        options.maxMoves = moves;
        const Plan plan = Solve(Problem::RING, town, options);
        size_t fewest = SIZE_MAX;
        for (const auto& [needed, rings] : EnumerateMoves(plan))
        {
            fewest = needed <= moves ? std::min(fewest, rings) : fewest;
        }
        EXPECT_TRUE(Check(plan).violations.empty()) << moves;
        EXPECT_EQ(plan.rings.size(), fewest) << moves;
    }
}

TEST(InstalledRings, KeepTheirOrderAndTakeInANewSite)
{
    for (const Protection protection : {Protection::NONE, Protection::UPSR, Protection::BLSR})
    {
        Instance town = MakeTown(1, 20);
        SolveOptions options = OnRingsOf(200);
        options.protection = protection;
        const Plan first = Solve(Problem::RING, town, options);
        ASSERT_EQ(first.summary.feasible, true);
        const Plan same = Solve(Problem::RING, town, FromRings(first));
        EXPECT_EQ(Transform(same.rings, &Ring::sites), Transform(first.rings, &Ring::sites));
        EXPECT_EQ(Transform(same.circuits, &CircuitTurns::turns),
                  Transform(first.circuits, &CircuitTurns::turns));

        town.network.nodes.push_back({"new", Position{25, 25}});
        town.demands.push_back({20, 4, 0.01});
        Plan next = Solve(Problem::RING, town, FromRings(first));
        EXPECT_TRUE(Check(next).violations.empty());
        for (Ring& ring : next.rings)
        {
            EraseIf(ring.sites, [](NodeId site) { return site == 20; });
        }
        EXPECT_EQ(Transform(next.rings, &Ring::sites), Transform(first.rings, &Ring::sites));
    }
}

TEST(InstalledRings, StayIfTheMovesAreTooFew)
{
    const Instance town = MakeTown(1, 20);
    Plan crowded = Solve(Problem::RING, town, OnRingsOf(1000));
    crowded.capacityMbps = 250;
    SolveOptions options = FromRings(crowded);
    const size_t needed = Solve(Problem::RING, town, options).moves.size();
    ASSERT_GT(needed, 2U);
    options.maxMoves = 2;
    const Plan plan = Solve(Problem::RING, town, options);
    EXPECT_EQ(plan.summary.feasible, false);
    EXPECT_TRUE(plan.moves.empty());
    EXPECT_THAT(plan.assumptions,
                testing::Contains(testing::EndsWith("it takes " + std::to_string(needed))));
}

TEST(RingDelays, BreakTiesBetweenAssignments)
{
    // Two towns 1,000 km apart, whose traffic fits two rings whichever sites these have.
    Instance towns;
    towns.network.inKm = true;
    for (NodeId site = 0; site < 8; ++site)
    {
        towns.network.nodes.push_back(
            {std::to_string(site), Position{1000.0 * (site % 2), 1.0 * site}});
        towns.demands.push_back({site, (site + 2) % 8, 1});
        towns.demands.push_back({site, (site + 1) % 8, 1.1});
    }
    SolveOptions options = OnRingsOf(100);
    options.maxSites = 4;
    for (const Ring& ring : Solve(Problem::RING, towns, options).rings)
    {
        EXPECT_TRUE(AllOf(ring.sites, [&](NodeId site) { return site % 2 == ring.sites[0] % 2; }));
    }
}

} // namespace ns3::optinet
