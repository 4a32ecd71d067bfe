// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

/// Tries every way to put the sites from `site` on into rings.
std::optional<size_t>
FewestRings(Plan& plan, NodeId site)
{
    if (site == plan.network.nodes.size())
    {
        return Check(plan).feasible ? std::optional(plan.rings.size()) : std::nullopt;
    }
    std::optional<size_t> fewest;
    const size_t rings = plan.rings.size();
    for (size_t ring = 0; ring <= rings; ++ring)
    {
        plan.rings.resize(std::max(rings, ring + 1));
        plan.rings[ring].sites.push_back(site);
        const std::optional<size_t> found = FewestRings(plan, site + 1);
        fewest = found && (!fewest || found < fewest) ? found : fewest;
        plan.rings[ring].sites.pop_back();
    }
    plan.rings.resize(rings);
    return fewest;
}

SolveOptions
Rings(double capacityMbps, const std::string& method = "best")
{
    SolveOptions options;
    options.capacityMbps = capacityMbps;
    options.method = method;
    options.budget.iterations = 2000;
    return options;
}

} // namespace

TEST(RingSolver, CutMergesTheMostTrafficThatFits)
{
    const Plan plan =
        Solve(Problem::RING, {Chain(4), {{0, 1, 30}, {1, 2, 40}, {2, 3, 35}}}, Rings(80, "cut"));
    // B and C have most traffic, but a ring with both would carry 105.
    ASSERT_EQ(plan.rings.size(), 2U);
    EXPECT_THAT(plan.rings[0].sites, testing::ElementsAre(0, 1));
    EXPECT_THAT(plan.rings[1].sites, testing::ElementsAre(2, 3));
}

TEST(RingSolver, ItsBoundAndItsPlanEncloseTheOptimumOfEnumeration)
{
    int solvable = 0;
    int optimal = 0;
    for (uint64_t seed = 1; seed <= 40; ++seed)
    {
        const Plan plan = Solve(Problem::RING, RandomInstance(seed, 7, 10), Rings(130));
        Plan blank = plan;
        blank.rings.clear();
        const std::optional<size_t> optimum = FewestRings(blank, 0);
        EXPECT_TRUE(optimum || !*plan.summary.feasible);
        if (optimum)
        {
            EXPECT_LE(plan.summary.lowerBound.value(), *optimum);
            ++solvable;
            optimal += *plan.summary.feasible && plan.rings.size() == *optimum ? 1 : 0;
        }
    }
    EXPECT_GE(solvable, 15);
    EXPECT_GE(optimal, 0.9 * solvable);
}

TEST(RingSolver, ASeedGivesOnePlanOnAnyNumberOfThreads)
{
    for (const double target : {0.0, 5.0})
    {
        std::set<std::string> plans;
        for (const unsigned threads : {1, 2, 7})
        {
            SolveOptions options = Rings(330);
            options.budget.threads = threads;
            options.budget.target = target;
            Plan plan = Solve(Problem::RING, RandomInstance(5, 25, 40), options);
            plan.summary.seconds.reset();
            plans.insert(FormatPlan(plan));
        }
        EXPECT_EQ(plans.size(), 1U);
    }
}

TEST(RingSolver, ListsADemandWiderThanARing)
{
    const Plan plan = Solve(Problem::RING, {Chain(3), {{0, 1, 10}, {1, 2, 200}}}, Rings(155));
    ASSERT_EQ(plan.unrouted.size(), 1U);
    EXPECT_THAT(plan.unrouted[0].reason, testing::HasSubstr("wider than the 155 Mb/s"));
    EXPECT_EQ(Solve(Problem::RING, {Chain(3), {{0, 1, 10}, {1, 2, 200}}}).capacityMbps, 622);
}

} // namespace ns3::optinet
