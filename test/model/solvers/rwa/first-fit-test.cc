// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"

#include "ns3/optinet-solve.h"

#include <gmock/gmock.h>

namespace ns3::optinet
{

namespace
{

using testing::UnorderedElementsAre;

SolveOptions
Wavelengths(double capacityMbps, const std::string& method)
{
    SolveOptions options;
    options.capacityMbps = capacityMbps;
    options.method = method;
    return options;
}

std::vector<uint32_t>
WavelengthsOf(const Plan& plan)
{
    std::vector<uint32_t> wavelengths;
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        wavelengths.push_back(lightpath.wavelength);
    }
    return wavelengths;
}

} // namespace

TEST(FirstFit, TakesTheLowestFreeWavelengthForEachLightpathOfADemand)
{
    const Plan plan = Solve(Problem::RWA,
                            {Chain(3), {{0, 1, 10}, {0, 2, 25}, {1, 2, 10}, {2, 0, 10}}},
                            Wavelengths(10, "first-fit"));
    const std::vector<uint32_t> wavelengths = WavelengthsOf(plan);
    ASSERT_EQ(wavelengths.size(), 6U);
    EXPECT_THAT(std::vector(wavelengths.begin(), wavelengths.begin() + 4),
                UnorderedElementsAre(0, 1, 2, 3));
    EXPECT_EQ(wavelengths.back(), 0U);
    EXPECT_EQ(plan.summary.objective, 4);
    EXPECT_EQ(plan.summary.lowerBound, 4);
}

TEST(FirstFit, UsesParallelFibersAndBlocksPastTheLimit)
{
    Instance instance{Chain(2), std::vector<Demand>(5, {0, 1, 1}), true};
    AddDuplex(instance.network, 0, 1);
    SolveOptions options = Wavelengths(1000, "first-fit");
    options.wavelengths = 2;
    options.headroom = 0.3;
    const Plan plan = Solve(Problem::RWA, instance, options);
    EXPECT_THAT(WavelengthsOf(plan), UnorderedElementsAre(0, 0, 1, 1));
    EXPECT_EQ(plan.demands[0].mbps, 700);
    EXPECT_EQ(plan.unrouted.size(), 1U);
}

} // namespace ns3::optinet
