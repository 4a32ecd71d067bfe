// SPDX-License-Identifier: GPL-2.0-only

#include "grooming.h"

#include <gmock/gmock.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// Rates of 1 to 8, for lightpaths of 8.
Instance
SmallInstance(uint64_t seed, uint32_t nodes, uint32_t demands)
{
    Instance instance = RandomInstance(seed, nodes, demands);
    for (Demand& demand : instance.demands)
    {
        demand.mbps = std::ceil(demand.mbps / 5);
    }
    return instance;
}

/// With so poor a plan to start from, the program has to find the optimum itself.
Plan
SolveExactly(const Instance& instance, SolveOptions options)
{
    options.method = "exact";
    options.budget.iterations = 1;
    return Solve(Problem::GROOM, instance, options);
}

/// Tries every way of sending each unit of traffic directly or by way of the third node.
int
EnumerateTriangle(const std::vector<Demand>& demands, size_t next, std::array<int, 9> loads)
{
    int best = 0;
    if (next == demands.size())
    {
        for (const int load : loads)
        {
            best += 2 * ((load + 7) / 8);
        }
        return best;
    }
    const size_t from = demands[next].source;
    const size_t to = demands[next].target;
    const size_t via = 3 - from - to;
    best = INT32_MAX;
    loads[3 * from + to] += static_cast<int>(demands[next].mbps);
    for (int moved = 0; moved <= static_cast<int>(demands[next].mbps); ++moved)
    {
        best = std::min(best, EnumerateTriangle(demands, next + 1, loads));
        --loads[3 * from + to];
        ++loads[3 * from + via];
        ++loads[3 * via + to];
    }
    return best;
}

} // namespace

TEST(GroomingOptimum, ExactMatchesEnumeration)
{
    for (uint64_t seed = 0; seed < 25; ++seed)
    {
        const Instance instance = SmallInstance(seed, 3, 6);
        SolveOptions options = Grooming(8, "exact");
        options.granularityMbps = 1;
        const Plan plan = SolveExactly(instance, options);
        EXPECT_EQ(plan.summary.objective, EnumerateTriangle(instance.demands, 0, {})) << seed;
        EXPECT_EQ(plan.summary.lowerBound, plan.summary.objective) << seed;
    }
}

TEST(GroomingOptimum, ExactAndBestAgreeOnSmallInstances)
{
    for (uint64_t seed = 0; seed < 36; ++seed)
    {
        SCOPED_TRACE(seed);
        const Instance instance = SmallInstance(seed, 5, 9);
        SolveOptions options = Grooming(8, "best");
        options.opaque = seed % 6 == 1;
        options.duplex = seed % 6 == 2;
        options.maxSplits = seed % 6 == 3 ? std::optional(1U) : std::nullopt;
        options.maxHops = seed % 6 == 4 ? std::optional(2U) : std::nullopt;
        options.objective = seed % 6 == 5 ? Objective::MIN_MAX : Objective::TOTAL;
        const Plan best = Solve(Problem::GROOM, instance, options);
        const Plan exact = SolveExactly(instance, options);
        EXPECT_TRUE(ExpectOnlyFaults(exact, {}) && ExpectOnlyFaults(best, {}));
        EXPECT_EQ(best.summary.objective, exact.summary.objective);
        EXPECT_EQ(best.summary.mostParallel, exact.summary.mostParallel);
        EXPECT_THAT(exact.assumptions,
                    testing::Not(testing::Contains(testing::HasSubstr("out of time"))));
    }
}

} // namespace ns3::optinet
