// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::ElementsAre;

/// A to C directly over link 4, which takes 10 ms, or over links 0 and 2, which take 2 ms.
Plan
SolveTriangle(const std::string& method,
              const std::vector<Demand>& demands,
              double directWeight = 1)
{
    Instance instance{Chain(3, 100), demands};
    AddDuplex(instance.network, 0, 2, 100, 10);
    instance.network.links[4].weight = directWeight;
    SolveOptions options;
    options.method = method;
    return Solve(Problem::MPLS, instance, options);
}

} // namespace

TEST(MplsShortest, FollowsWeightsWhateverTheLoad)
{
    const Plan plan = SolveTriangle("shortest", {{0, 2, 60}, {0, 2, 70}});
    EXPECT_DOUBLE_EQ(plan.summary.objective.value(), 1.3);
    EXPECT_EQ(plan.summary.feasible, false);
    EXPECT_THAT(SolveTriangle("shortest", {{0, 2, 60}}, 3).lsps[0].links, ElementsAre(0, 2));
}

TEST(MplsCspf, GivesTheShortPathToTheHigherClassAndThenToTheLarger)
{
    const Plan bySize = SolveTriangle("cspf", {{0, 2, 60}, {0, 2, 70}});
    EXPECT_THAT(bySize.lsps[0].links, ElementsAre(0, 2));
    EXPECT_DOUBLE_EQ(bySize.summary.objective.value(), 0.7);
    EXPECT_DOUBLE_EQ(bySize.summary.lowerBound.value(), 0.65);
    EXPECT_THAT(SolveTriangle("cspf", {{0, 2, 60, TrafficClass::EF}, {0, 2, 70}}).lsps[0].links,
                ElementsAre(4));
}

TEST(MplsCspf, OverloadsTheShortestPathWhenNoneHasRoom)
{
    const Plan plan = SolveTriangle("cspf", {{0, 2, 60}, {0, 2, 70}, {0, 2, 50}});
    EXPECT_THAT(plan.lsps.at(2).links, ElementsAre(4));
    EXPECT_EQ(plan.summary.feasible, false);
}

TEST(MplsShortest, KeepsADelayBoundOrSaysWhyItCannot)
{
    const Plan plan =
        SolveTriangle("shortest", {{0, 2, 1, TrafficClass::BE, 5}, {0, 2, 1, TrafficClass::BE, 1}});
    ASSERT_EQ(plan.lsps.size(), 1U);
    EXPECT_THAT(plan.lsps[0].links, ElementsAre(0, 2));
    EXPECT_EQ(plan.unrouted.at(0).reason, "its fastest path takes 2 ms, and its bound is 1 ms");
}

} // namespace ns3::optinet
