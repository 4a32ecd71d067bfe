// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"
#include "shared-plan.h"

#include "ns3/optinet-availability.h"
#include "ns3/optinet-check.h"
#include "ns3/optinet-failure-model.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-protection.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

/// A ring with chords, two of which share a duct, and demands between random nodes.
Instance
MakeSurvivableMesh(uint64_t seed, uint32_t demands = 14)
{
    constexpr uint32_t NODES = 7;
    Random random(seed, 0);
    Instance instance{Circle(NODES, 1000), {}};
    for (const NodeId from : {0, 1, 2})
    {
        AddDuplex(instance.network, from, from + 2 + random.Below(3), 1000, 1 + random.Below(4));
        std::vector<Link>& links = instance.network.links;
        links.back().riskGroup = links[links.size() - 2].riskGroup = from < 2 ? "duct" : "";
    }
    while (instance.demands.size() < demands)
    {
        const NodeId from = random.Below(NODES);
        instance.demands.push_back(
            {from, (from + 1 + random.Below(NODES - 1)) % NODES, 10.0 * (1 + random.Below(9))});
    }
    return instance;
}

SolveOptions
Protecting(Protection protection)
{
    SolveOptions options;
    options.protection = protection;
    options.capacityMbps = 100;
    options.budget.iterations = 30;
    return options;
}

std::vector<std::string>
ListFaults(const Plan& plan)
{
    return Transform(Check(plan).violations, &Violation::message);
}

/// By the forecast of the simulation, which knows nothing of how the plan was made.
void
ExpectToSurvive(const Plan& plan)
{
    for (const Cut& cut : ListSurvivedFailures(plan.network, GetSurvival(plan)))
    {
        Scenario scenario = Lasting(1, 0.5);
        scenario.failures = {{cut.name, 0.1}};
        for (const FlowResult& flow : Predict(plan, scenario, false).flows)
        {
            EXPECT_FALSE(flow.cutOffBy) << DescribeFlow(flow) << " under " << cut.name;
        }
    }
}

} // namespace

TEST(SharedBackups, TheCheckerAllowsSharingOnlyIfNoFailureNeedsBoth)
{
    Plan plan = SharedBackupPlan();
    EXPECT_THAT(ListFaults(plan), IsEmpty());
    plan.protection = Protection::ONE_PLUS_ONE;
    EXPECT_THAT(ListFaults(plan), Contains(HasSubstr("both have wavelength 0 on link 8")));
    plan.protection = Protection::SHARED;
    plan.network.links[0].riskGroup = plan.network.links[2].riskGroup = "duct";
    EXPECT_THAT(ListFaults(plan), Contains(HasSubstr("the failure of group:duct needs both")));
    plan.survive.groups = false;
    EXPECT_THAT(ListFaults(plan), IsEmpty());
    plan.lightpaths.push_back({{8}, 0, OpticalPath{{5, 0, 11}, 1}});
    EXPECT_THAT(ListFaults(plan), Contains(HasSubstr("both have wavelength 0 on link 8")));
}

TEST(SharedBackups, ASecondFailureFindsTheWavelengthTakenUntilTheRepair)
{
    const Results results = Cutting(SharedBackupPlan(), {"A-B@0.5:2", "C-D@1"});
    // The agent takes 200 ms. The second lightpath then waits until the first has moved back.
    EXPECT_NEAR(results.flows[0].lostToCuts, 201, 2);
    EXPECT_FALSE(results.flows[0].cutOffBy);
    EXPECT_NEAR(results.flows[1].lostToCuts, 1001, 2);
    EXPECT_EQ(results.flows[1].cutOffBy, "A-B and C-D");
    for (const FlowResult& flow : results.flows)
    {
        EXPECT_NEAR(flow.predicted.loss.value(), flow.loss.value(), 0.002);
    }
    EXPECT_TRUE(Cutting(SharedBackupPlan(), {"A-B@0.5:1", "C-D@2"}).verdict.holds);
}

TEST(SharedBackups, SurviveEachFailureOnFewerChannelsThanDedicatedOnes)
{
    uint64_t shared = 0;
    uint64_t dedicated = 0;
    for (uint64_t seed = 1; seed <= 16; ++seed)
    {
        SCOPED_TRACE(seed);
        const Problem problem = seed % 2 == 0 ? Problem::RWA : Problem::GROOM;
        SolveOptions options = Protecting(Protection::SHARED);
        options.duplex = seed % 4 == 1;
        options.survive = Survival{true, seed % 4 == 0};
        options.maxStretch = seed % 3 == 0 ? std::optional(2.5) : std::nullopt;
        const Plan plan = Solve(problem, MakeSurvivableMesh(seed), options);
        ASSERT_THAT(ListFaults(plan), IsEmpty());
        EXPECT_LE(plan.summary.lowerBound.value(), plan.summary.objective);
        ExpectToSurvive(plan);
        options.protection = Protection::ONE_PLUS_ONE;
        const Plan other = Solve(problem, MakeSurvivableMesh(seed), options);
        EXPECT_THAT(ListFaults(other), IsEmpty());
        EXPECT_LE(plan.summary.objective, other.summary.objective);
        shared += CountUsedChannels(plan).backup;
        dedicated += CountUsedChannels(other).backup;
    }
    EXPECT_LT(shared, dedicated * 3 / 4);
}

TEST(SharedBackups, OnARingNeedOneSpareWavelengthAndProveIt)
{
    Instance instance{Circle(6, 100), {}};
    for (NodeId node = 0; node < 6; ++node)
    {
        instance.demands.push_back({node, (node + 1) % 6, 100});
        instance.demands.push_back({(node + 1) % 6, node, 100});
    }
    const Plan plan = Solve(Problem::RWA, instance, Protecting(Protection::SHARED));
    EXPECT_EQ(plan.summary.objective, 2);
    EXPECT_EQ(plan.summary.lowerBound, 2);
    EXPECT_EQ(CountUsedChannels(plan).backup, 12U);
}

TEST(SharedBackups, LeaveOutWhatTheWavelengthsCannotHold)
{
    for (const Problem problem : {Problem::RWA, Problem::GROOM})
    {
        SolveOptions options = Protecting(Protection::SHARED);
        options.wavelengths = 1;
        const Plan plan = Solve(problem, MakeSurvivableMesh(1, 30), options);
        EXPECT_FALSE(plan.unrouted.empty());
        EXPECT_FALSE(plan.routes.empty());
        EXPECT_THAT(Transform(Check(plan).violations, &Violation::fault),
                    testing::Each(Fault::DEMAND_NOT_CARRIED));
    }
}

TEST(SharedBackups, AreAddedAroundWhatIsInstalled)
{
    for (const Problem problem : {Problem::RWA, Problem::GROOM})
    {
        for (const Protection former : {Protection::NONE, Protection::SHARED})
        {
            SolveOptions options = Protecting(Protection::SHARED);
            options.installed = std::make_shared<Plan>(
                Solve(problem, MakeSurvivableMesh(3, 8), Protecting(former)));
            const Plan plan = Solve(problem, MakeSurvivableMesh(3, 14), options);
            EXPECT_THAT(ListFaults(plan), IsEmpty());
            // Without protection, a working path may leave no disjoint one.
            EXPECT_LE(plan.moves.size(), former == Protection::NONE ? 1U : 0U);
            ExpectToSurvive(plan);
        }
    }
}

TEST(SharedBackups, KeepTheirChannelsFromNewLightpathsAndRefuseABridge)
{
    for (uint64_t seed = 1; seed <= 12; ++seed)
    {
        SCOPED_TRACE(seed);
        const auto make = [&](uint32_t demands) {
            Instance instance = MakeSurvivableMesh(seed, demands);
            instance.network.nodes.push_back({"stub"});
            AddDuplex(instance.network, 0, 7);
            instance.demands.insert(instance.demands.begin(), {7, 3, 10});
            return instance;
        };
        const Problem problem = seed % 2 == 0 ? Problem::RWA : Problem::GROOM;
        SolveOptions options = Protecting(Protection::SHARED);
        options.availability = seed % 3 == 0 ? std::optional(0.998) : std::nullopt;
        options.duplex = seed % 4 == 1;
        options.installed = std::make_shared<Plan>(Solve(problem, make(8), options));
        const Plan plan = Solve(problem, make(16), options);
        EXPECT_EQ(plan.unrouted.size(), options.availability ? 0U : 1U);
        EXPECT_THAT(ListFaults(plan), testing::Each(HasSubstr("(stub -> D)")));
    }
}

TEST(NodeFailures, AreSurvivedByAllButTheDemandsThatEndThere)
{
    for (uint64_t seed = 1; seed <= 9; ++seed)
    {
        SCOPED_TRACE(seed);
        SolveOptions options = Protecting(seed % 3 == 1 ? Protection::REROUTE : Protection::FRR);
        const Problem problem = seed % 3 == 0 ? Problem::STACK : Problem::MPLS;
        options.survive = Survival{false, true};
        options.onOverload = OverloadPolicy::ADD_CAPACITY;
        Instance instance = MakeSurvivableMesh(seed);
        for (Link& link : instance.network.links)
        {
            link.capacityMbps.reset();
        }
        const Plan plan = Solve(problem, instance, options);
        ASSERT_THAT(ListFaults(plan), IsEmpty());
        for (const Cut& cut : NodeFailures(plan.network))
        {
            Scenario scenario = Lasting(0.2, 1, TrafficPattern::CBR);
            scenario.switchSeconds = scenario.convergenceSeconds = 0.01;
            scenario.failures = {{cut.name, 0.05}};
            const Results results = Simulate(plan, scenario);
            EXPECT_TRUE(results.verdict.holds) << cut.name << ": " << results.verdict.reasons[0];
            const Results predicted = Predict(plan, scenario);
            for (size_t link = 0; link < results.links.size(); ++link)
            {
                EXPECT_NEAR(predicted.links[link].offeredUtilization,
                            results.links[link].offeredUtilization,
                            1e-9);
            }
            for (const FlowResult& flow : results.flows)
            {
                const Demand& demand = plan.demands[flow.demand];
                EXPECT_EQ(flow.failedEnd.has_value(),
                          cut.node == demand.source || cut.node == demand.target);
            }
        }
    }
}

TEST(NodeFailures, DoNotTrapAnLspThatDoublesBackOverItsFibers)
{
    const Instance nsfnet = ReadInstance(SourcePath("examples/nsfnet/links.csv"),
                                         SourcePath("examples/nsfnet/demands.csv"));
    SolveOptions options = Protecting(Protection::FRR);
    options.capacityMbps = 622;
    options.survive = Survival{true, true};
    options.budget.iterations = 1000;
    const Plan plan = Solve(Problem::STACK, nsfnet, options);
    EXPECT_THAT(ListFaults(plan), IsEmpty());
    ExpectToSurvive(plan);
}

TEST(NodeFailures, DefeatABypassToTheNextHop)
{
    const Instance instance{Circle(5, 100, 2), {{0, 2, 8}}};
    Plan plan = Solve(Problem::MPLS, instance, Protecting(Protection::FRR));
    const Results lost = Cutting(plan, {"node:B@1"});
    EXPECT_EQ(lost.flows[0].cutOffBy, "node:B");
    EXPECT_THAT(lost.verdict.advice, Contains(HasSubstr("links,groups,nodes")));
    plan.survive.nodes = true;
    EXPECT_THAT(Check(plan).cuts->unprotected, Contains("node:B"));

    SolveOptions options = Protecting(Protection::FRR);
    options.survive = plan.survive;
    const Results saved = Cutting(Solve(Problem::MPLS, instance, options), {"node:B@1"});
    EXPECT_NEAR(saved.flows[0].lostToCuts, 54, 1);
    EXPECT_NEAR(saved.flows[0].delayUnderCutSeconds.value(), 0.006, 0.0003);
}

class Targets : public ScratchTest
{
};

TEST_F(Targets, ProtectJustTheDemandsThatNeedIt)
{
    // One link is down for 0.1% of the time, and two for 0.2%.
    Instance instance{Circle(6, 1000), {{0, 1, 50}, {1, 3, 50}, {3, 5, 50}}};
    for (Link& link : instance.network.links)
    {
        link.reliability = {999, 1};
    }
    instance.demands[2].availability = 0.99;
    for (const auto& [problem, protection] : {std::pair(Problem::MPLS, Protection::NONE),
                                              std::pair(Problem::MPLS, Protection::FRR),
                                              std::pair(Problem::RWA, Protection::NONE),
                                              std::pair(Problem::RWA, Protection::SHARED),
                                              std::pair(Problem::GROOM, Protection::SHARED),
                                              std::pair(Problem::STACK, Protection::NONE),
                                              std::pair(Problem::STACK, Protection::FRR)})
    {
        SCOPED_TRACE(NameOf(problem) + " " + NameOf(protection));
        SolveOptions options = Protecting(protection);
        options.availability = 0.9985;
        const Plan made = Solve(problem, instance, options);
        Write("plan.json", FormatPlan(made));
        Plan plan = ReadPlan(PathOf("plan.json"));
        EXPECT_EQ(FormatPlan(plan), FormatPlan(made));
        EXPECT_THAT(ListFaults(plan), IsEmpty());
        EXPECT_TRUE(plan.missedTargets.empty());
        const std::vector<DemandAvailability> rows = ComputeAvailability(plan).demands;
        EXPECT_NEAR(rows[0].unavailability, 0.001, 1e-9);
        EXPECT_LT(rows[1].unavailability, 2e-5);
        EXPECT_NEAR(rows[2].unavailability, 0.002, 1e-5);
        plan.availability = 0.9999;
        EXPECT_THAT(ListFaults(plan), Contains(HasSubstr("is not listed as missing its target")));
    }
}

TEST_F(Targets, NameWhyADemandMissesIts)
{
    Instance instance{Circle(4, 100), {{0, 4, 10}, {1, 2, 10}, {0, 1, 10}}};
    instance.network.nodes.push_back({"E"});
    AddDuplex(instance.network, 3, 4, 100);
    for (Link& link : instance.network.links)
    {
        link.reliability = {999, 1};
    }
    instance.network.nodes[2].reliability = {9999, 1};
    SolveOptions options = Protecting(Protection::NONE);
    options.availability = 0.999999;
    const Plan plan = Solve(Problem::MPLS, instance, options);
    EXPECT_TRUE(Check(plan).feasible);
    EXPECT_THAT(Transform(plan.missedTargets, &MissedTarget::reason),
                testing::ElementsAre(HasSubstr("no backup avoids D-E"),
                                     HasSubstr("its own node:C fails"),
                                     HasSubstr("failures that overlap")));

    // The spur is the most reliable link, and yet the reason.
    Instance spur{instance.network, {{0, 4, 10}}};
    spur.network.links[8].reliability = spur.network.links[9].reliability = {99'999, 1};
    EXPECT_THAT(Solve(Problem::RWA, spur, options).missedTargets.at(0).reason,
                HasSubstr("every path needs D-E"));

    instance.demands = {{0, 1, 70}, {0, 3, 70}};
    options.availability = 0.9999;
    EXPECT_THAT(Solve(Problem::MPLS, instance, options).missedTargets.at(0).reason,
                HasSubstr("capacity runs out"));
    options.onOverload = OverloadPolicy::ADD_CAPACITY;
    EXPECT_TRUE(Solve(Problem::MPLS, instance, options).missedTargets.empty());
}

TEST_F(Targets, GetBackupsOfTheirOwnWhereSharingWouldMissThem)
{
    Plan shape = SharedBackupPlan();
    shape.network.links[0].reliability = shape.network.links[2].reliability = {9, 1};
    SolveOptions options = Protecting(Protection::SHARED);
    options.method = "first-fit";
    options.failureRates.cutsPer1000Km = 0;
    for (const auto& [target, channels] : {std::pair(0.99, 5U), std::pair(0.999, 6U)})
    {
        options.availability = target;
        const Plan plan = Solve(Problem::RWA, {shape.network, shape.demands}, options);
        EXPECT_TRUE(plan.missedTargets.empty());
        EXPECT_EQ(CountUsedChannels(plan).backup, channels);
    }
}

TEST_F(Targets, ProtectRingsOnlyIfADemandNeedsIt)
{
    SolveOptions options = Protecting(Protection::NONE);
    for (const auto& [target, protection] :
         {std::pair(0.99, Protection::NONE), std::pair(0.9999, Protection::UPSR)})
    {
        options.availability = target;
        const Plan plan = Solve(Problem::RING, {Circle(3, 100), {{0, 1, 10}, {1, 2, 10}}}, options);
        EXPECT_EQ(plan.protection, protection);
        EXPECT_TRUE(plan.missedTargets.empty());
    }
}

} // namespace ns3::optinet
