// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"
#include "shared-plan.h"

#include "ns3/optinet-availability.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// Each link is down for this share of the time.
Network
WithDowntime(Network network, double share, double repairHours = 1)
{
    for (Link& link : network.links)
    {
        link.reliability = {repairHours * (1 - share) / share, repairHours};
    }
    return network;
}

Plan
PlanWith(Problem problem, Protection protection, const Instance& instance)
{
    SolveOptions options;
    options.protection = protection;
    options.capacityMbps = 100;
    options.budget.iterations = 20;
    return Solve(problem, instance, options);
}

double
GetFirstUnavailability(const Plan& plan)
{
    return ComputeAvailability(plan).demands.at(0).unavailability;
}

double
InSeries(double share, int count)
{
    return 1 - std::pow(1 - share, count);
}

/// Failures and repairs at exponential times, with a second for each hour of the links' figures.
Scenario
DrawFailures(const Network& network, double seconds, uint64_t seed)
{
    Scenario scenario = Lasting(seconds, 0.02, TrafficPattern::CBR);
    scenario.switchSeconds = scenario.convergenceSeconds = 0;
    Random random(seed, 0);
    const auto draw = [&](double mean) { return -mean * std::log1p(-random.Uniform()); };
    for (LinkId link = 0; link < network.links.size(); link += 2)
    {
        const auto [mttf, mttr] = network.links[link].reliability;
        for (double at = draw(*mttf); at < seconds;)
        {
            const double repair = at + draw(*mttr);
            scenario.failures.push_back({"link:" + std::to_string(link), at, repair});
            at = repair + draw(*mttf);
        }
    }
    return scenario;
}

} // namespace

TEST(Availability, OfAChainIsTheProductOfItsLinksAndNodes)
{
    Plan plan = ChainLspPlan(4, 100, 10);
    plan.network = WithDowntime(plan.network, 0.01);
    const Availability links = ComputeAvailability(plan);
    EXPECT_NEAR(links.demands[0].unavailability, InSeries(0.01, 3), 1e-15);
    EXPECT_NEAR(links.demands[0].lostMbps, 10 * InSeries(0.01, 3), 1e-14);
    EXPECT_NEAR(links.demands[0].GetDowntimeMinutes(), 525'600 * InSeries(0.01, 3), 1e-8);
    EXPECT_EQ(links.states, 8U);
    EXPECT_EQ(links.remainder, 0);
    EXPECT_NEAR(links.causes[0].savedMbps, 10 * (InSeries(0.01, 3) - InSeries(0.01, 2)), 1e-14);

    plan.network.nodes[1].reliability = {95, 5};
    const Availability all = ComputeAvailability(plan);
    EXPECT_NEAR(all.demands[0].unavailability, 1 - std::pow(0.99, 3) * 0.95, 1e-15);
    EXPECT_EQ(all.causes[0].name, "node:B");
    EXPECT_THAT(all.demands[0].likeliestFailure, testing::ElementsAre("node:B"));
}

TEST(Availability, IsNeverRoundedUpToATarget)
{
    EXPECT_EQ(FormatAvailability(0.9997999), "99.979%");
    EXPECT_EQ(FormatAvailability(ParseAvailability("99.98")), "99.98%");
    EXPECT_EQ(FormatAvailability(ParseAvailability("99.999%")), "99.999%");
    EXPECT_EQ(FormatAvailability(1), "100%");
}

TEST(Availability, OfALinkFollowsFromItsLengthByDefault)
{
    Plan plan = ChainLspPlan(2, 100, 10);
    plan.network.links[0].lengthKm = plan.network.links[1].lengthKm = 1000;
    const double mttf = 8760 / 2.13;
    EXPECT_NEAR(GetFirstUnavailability(plan), 12 / (mttf + 12), 1e-15);
    plan.failureRates = {4.26, 3600};
    EXPECT_NEAR(GetFirstUnavailability(plan), 1 / (mttf / 2 + 1), 1e-15);
}

TEST(Availability, OfAPairIsThatOfTwoChainsInParallel)
{
    const Instance ring{WithDowntime(Circle(5, 100), 0.02), {{0, 2, 8}}};
    for (const auto& [problem, protection] : {std::pair(Problem::RWA, Protection::ONE_PLUS_ONE),
                                              std::pair(Problem::RWA, Protection::SHARED),
                                              std::pair(Problem::GROOM, Protection::ONE_PLUS_ONE),
                                              std::pair(Problem::GROOM, Protection::SHARED),
                                              std::pair(Problem::STACK, Protection::ONE_PLUS_ONE),
                                              std::pair(Problem::MPLS, Protection::REROUTE)})
    {
        EXPECT_NEAR(GetFirstUnavailability(PlanWith(problem, protection, ring)),
                    InSeries(0.02, 2) * InSeries(0.02, 3),
                    1e-15)
            << NameOf(problem) << " " << NameOf(protection);
    }
    // A bypass runs over all other links, so it fails with any second one.
    const double bothUp = 0.98 * 0.98;
    EXPECT_NEAR(GetFirstUnavailability(PlanWith(Problem::MPLS, Protection::FRR, ring)),
                1 - bothUp - 2 * 0.02 * std::pow(0.98, 4),
                1e-15);
}

TEST(Availability, CountsARiskGroupOnce)
{
    Plan plan = ChainLspPlan(3, 100, 10);
    plan.network = WithDowntime(plan.network, 0.01);
    for (Link& link : plan.network.links)
    {
        link.riskGroup = "duct";
    }
    EXPECT_NEAR(GetFirstUnavailability(plan), 0.01, 1e-15);
    EXPECT_EQ(ComputeAvailability(plan).causes.at(0).name, "group:duct");
    plan.failureRates.groupShare = 0;
    EXPECT_NEAR(GetFirstUnavailability(plan), InSeries(0.01, 2), 1e-15);
}

TEST(Availability, OfARingIsThatOfItsTwoArcs)
{
    Plan plan;
    plan.problem = Problem::RING;
    plan.capacityMbps = 100;
    plan.network = WithDowntime(Circle(5, 100), 0.02);
    plan.demands = {{0, 2, 8}};
    plan.rings = {{{0, 1, 2, 3, 4}}};
    EXPECT_NEAR(GetFirstUnavailability(plan), InSeries(0.02, 2), 1e-15);
    plan.protection = Protection::UPSR;
    EXPECT_NEAR(GetFirstUnavailability(plan), InSeries(0.02, 2) * InSeries(0.02, 3), 1e-15);
    plan.protection = Protection::BLSR;
    plan.circuits = {{0, {Turn::FORWARD}}};
    EXPECT_NEAR(GetFirstUnavailability(plan), InSeries(0.02, 2) * InSeries(0.02, 3), 1e-15);
}

TEST(Availability, OfARingGainsNothingFromSpansOverTheSameLinks)
{
    Plan plan;
    plan.problem = Problem::RING;
    plan.capacityMbps = 100;
    plan.network = WithDowntime(Circle(4, 100), 0.02);
    // The span from D to A is faster back over C and B.
    plan.network.links[6].delayMs = plan.network.links[7].delayMs = 100;
    plan.demands = {{3, 0, 8}};
    plan.rings = {{{0, 1, 2, 3}}};
    for (const Protection protection : {Protection::NONE, Protection::UPSR})
    {
        plan.protection = protection;
        EXPECT_NEAR(GetFirstUnavailability(plan), InSeries(0.02, 3), 1e-15);
    }
    EXPECT_THAT(ComputeAvailability(plan).assumptions,
                testing::Contains(testing::HasSubstr("several spans of one ring")));
}

TEST(Availability, GivesASharedBackupToTheEarlierFailure)
{
    Plan plan = SharedBackupPlan();
    plan.failureRates.cutsPer1000Km = 0;
    plan.network.links[0].reliability = {9, 1};
    plan.network.links[2].reliability = {12, 3};
    // While both are down, the one that is repaired sooner is the later failure 3 times in 4.
    const Availability shared = ComputeAvailability(plan);
    EXPECT_NEAR(shared.demands[0].unavailability, 0.1 * 0.2 * 0.75, 1e-15);
    EXPECT_NEAR(shared.demands[1].unavailability, 0.1 * 0.2 * 0.25, 1e-15);
    plan.lightpaths[1].backup->wavelength = 1;
    EXPECT_EQ(GetFirstUnavailability(plan), 0);
}

TEST(Availability, CountsCapacityThatRunsOutByClass)
{
    Instance instance{Circle(3, 100), {{0, 1, 60, TrafficClass::EF}, {0, 2, 70}}};
    Plan plan = PlanWith(Problem::MPLS, Protection::REROUTE, instance);
    plan.failureRates.cutsPer1000Km = 0;
    plan.network.links[0].reliability = {9, 1};
    const Availability availability = ComputeAvailability(plan);
    EXPECT_EQ(availability.demands[0].unavailability, 0);
    EXPECT_NEAR(availability.demands[1].unavailability, 0.1, 1e-15);
    EXPECT_EQ(availability.demands[1].disconnected, 0);
    EXPECT_NEAR(availability.demands[1].overloadedMbps, 0.1 * 30, 1e-6);
}

TEST(Availability, BoundsHoldAndSamplesCloseTheGap)
{
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        Instance instance = RandomInstance(seed, 7, 8);
        instance.network = WithDowntime(instance.network, 0.05);
        const Plan plan = PlanWith(seed % 2 == 0 ? Problem::MPLS : Problem::RWA,
                                   seed % 2 == 0 ? Protection::REROUTE : Protection::ONE_PLUS_ONE,
                                   instance);
        const Availability exact = ComputeAvailability(plan, {1'000'000});
        const Availability few = ComputeAvailability(plan, {20, seed});
        ASSERT_EQ(exact.remainder, 0);
        ASSERT_GT(few.remainder, 1e-3);
        for (size_t index = 0; index < exact.demands.size(); ++index)
        {
            const double truth = exact.demands[index].unavailability;
            const DemandAvailability& row = few.demands[index];
            EXPECT_LE(row.lowerBound, truth + 1e-12);
            EXPECT_GE(row.upperBound, truth - 1e-12);
            EXPECT_NEAR(row.unavailability, truth, 2 * row.ci95) << seed;
            EXPECT_LT(row.ci95, few.remainder / 100);
        }
    }
}

TEST(Availability, AgreesWithALongSimulationOfFailuresAndRepairs)
{
    Plan shared = SharedBackupPlan();
    shared.network = WithDowntime(shared.network, 0.03, 0.5);
    shared.network.links[0].reliability = shared.network.links[1].reliability = {1, 0.5};
    shared.network.links[2].reliability = shared.network.links[3].reliability = {2, 2};
    Instance mesh{WithDowntime(Circle(5, 100), 0.25, 0.5), {{0, 2, 8}, {3, 1, 8}}};
    AddDuplex(mesh.network, 1, 4, 100);
    mesh.network = WithDowntime(mesh.network, 0.25, 0.5);
    for (const Plan& plan : {shared,
                             PlanWith(Problem::MPLS, Protection::FRR, mesh),
                             PlanWith(Problem::MPLS, Protection::REROUTE, mesh),
                             PlanWith(Problem::STACK, Protection::ONE_PLUS_ONE, mesh)})
    {
        const Results results = Simulate(plan, DrawFailures(plan.network, 1500, 1));
        for (const DemandAvailability& row : ComputeAvailability(plan).demands)
        {
            EXPECT_NEAR(results.flows[row.demand].loss.value(),
                        row.unavailability,
                        0.12 * row.unavailability)
                << NameOf(plan.protection) << " " << row.demand;
        }
    }
}

} // namespace ns3::optinet
