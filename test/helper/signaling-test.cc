// SPDX-License-Identifier: GPL-2.0-only

#include "running.h"
#include "scratch.h"
#include "shared-plan.h"

#include "ns3/optinet-experiments.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-recovery-agent.h"
#include "ns3/optinet-results-file.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

namespace
{

using testing::DoubleNear;
using testing::Optional;

/// 1,000 packets a second from A over B to C, on a ring of five with 2 ms on each link.
Plan
SignaledCircle(Problem problem, Protection protection)
{
    SolveOptions options;
    options.capacityMbps = 100;
    options.protection = protection;
    options.headroom = 0.2;
    options.method = problem == Problem::MPLS ? "shortest" : "best";
    return Solve(problem, {Circle(5, 100, 2), {{0, 2, 8}}}, options);
}

Scenario
Signaled(const std::vector<std::string>& failures)
{
    Scenario scenario = Lasting(3, 1, TrafficPattern::CBR);
    scenario.signaling = true;
    scenario.failures =
        Transform(failures, [](const std::string& text) { return ParseFailure(text); });
    return scenario;
}

auto
IsAt(double seconds)
{
    return Optional(DoubleNear(seconds, 1e-9));
}

/// A to B twice, by direct links, with room for only one of the two on the way round by C.
Plan
ContendingPlan(TrafficClass first, TrafficClass second)
{
    Plan plan;
    plan.protection = Protection::REROUTE;
    plan.network.nodes = {{"A"}, {"B"}, {"C"}};
    AddDuplex(plan.network, 0, 1, 100);
    AddDuplex(plan.network, 0, 2, 10);
    AddDuplex(plan.network, 2, 1, 10);
    plan.demands = {{0, 1, 8, first}, {0, 1, 8, second}};
    plan.lsps = {{0, 8, {0}}, {1, 8, {0}}};
    return plan;
}

} // namespace

TEST(Hellos, DetectACutThreeIntervalsAfterTheLastOneArrived)
{
    // They arrive 2 ms after each multiple of 10 ms.
    for (const auto& [cut, detected] : {std::pair(1.001, 1.022), {1.003, 1.032}, {1.0115, 1.032}})
    {
        Scenario scenario = Lasting(2, 1, TrafficPattern::CBR);
        scenario.helloSeconds = 0.01;
        scenario.failures = {{"B-C", cut}};
        const Results results = Simulate(SignaledCircle(Problem::MPLS, Protection::FRR), scenario);
        // What enters the cut link from 2 ms before the cut is lost.
        EXPECT_NEAR(results.totals.lostToCuts, 1000 * (detected - cut + 0.002), 1.1) << cut;
        EXPECT_TRUE(results.verdict.holds);
    }
}

TEST(Hellos, MissACutThatIsShorter)
{
    Scenario scenario = Signaled({"B-C@1:1.01"});
    scenario.helloSeconds = 0.01;
    const Results results = Simulate(SignaledCircle(Problem::MPLS, Protection::REROUTE), scenario);
    EXPECT_THAT(results.restorations, testing::IsEmpty());
    EXPECT_NEAR(results.totals.lostToCuts, 12, 1.1);
}

TEST(HopByHop, TakesTheSumOfItsHops)
{
    const Plan plan = SignaledCircle(Problem::MPLS, Protection::REROUTE);
    for (const auto& [where, noticeHops] : {std::pair("A-B", 0), {"B-C", 1}})
    {
        const Results results = Simulate(plan, Signaled({std::string(where) + "@1:2"}));
        ASSERT_EQ(results.restorations.size(), 2U);
        // A hop takes 2 ms, and 1 ms in the node. The way round has three.
        const double notified = 1.05 + 0.003 * noticeHops;
        EXPECT_THAT(results.restorations[0].notifiedSeconds, IsAt(notified));
        EXPECT_THAT(results.restorations[0].restoredSeconds, IsAt(notified + 0.018));
        EXPECT_EQ(results.restorations[0].path, "A>E>D>C");
        // The last packet arrives at the cut of B-C, or 2 ms after that of A-B. The next takes 6
        // ms.
        EXPECT_NEAR(*results.totals.interruptionSeconds,
                    notified + 0.018 + 0.006 - (1.002 - 0.002 * noticeHops) + 0.001,
                    0.0013);
        EXPECT_THAT(results.restorations[1].restoredSeconds, IsAt(2.012));
        EXPECT_EQ(results.totals.dropped, results.totals.lostBeforeProtection);
        EXPECT_TRUE(results.verdict.holds);
    }
}

TEST(HopByHop, MovesAnLspOffItsBypassWithoutFurtherLoss)
{
    const Results results =
        Simulate(SignaledCircle(Problem::MPLS, Protection::FRR), Signaled({"B-C@1"}));
    ASSERT_EQ(results.restorations.size(), 1U);
    EXPECT_TRUE(results.restorations[0].isBypassed);
    EXPECT_THAT(results.restorations[0].restoredSeconds, IsAt(1.071));
    EXPECT_NEAR(results.totals.dropped, 52, 1.1);
    // By the bypass, from B back over A, it would take 10 ms.
    EXPECT_NEAR(*results.totals.delayUnderCutSeconds, 0.006, 0.0003);
}

TEST(HopByHop, AdmitsOnlyWhatFits)
{
    const Results results =
        Simulate(ContendingPlan(TrafficClass::BE, TrafficClass::BE), Signaled({"A-B@1:2"}));
    EXPECT_THAT(results.restorations[0].restoredSeconds, IsAt(1.058));
    EXPECT_LT(results.flows[0].dropped, 65U);
    EXPECT_EQ(results.flows[1].cutOffBy, "A-B");
    // Only the repair brings it back.
    EXPECT_FALSE(results.restorations[1].restoredSeconds);
    const RestorationRow& back = *MaxBy(results.restorations, [](const RestorationRow& row) {
        return row.cause == "repair" ? row.item : "";
    });
    EXPECT_EQ(back.item, results.restorations[1].item);
    EXPECT_THAT(back.restoredSeconds, IsAt(2.004));
    EXPECT_EQ(results.totals.droppedByCause.count("queue_full"), 0U);
}

TEST(HopByHop, LetsAHigherClassPreempt)
{
    const Results results =
        Simulate(ContendingPlan(TrafficClass::BE, TrafficClass::EF), Signaled({"A-B@1"}));
    EXPECT_TRUE(results.flows[0].cutOffBy);
    EXPECT_LT(results.flows[1].dropped, 65U);

    // Now the victim is not cut itself, and has no other way.
    Plan plan = ContendingPlan(TrafficClass::BE, TrafficClass::EF);
    plan.lsps[0].links = {2, 4};
    const Results preempted = Simulate(plan, Signaled({"A-B@1:2"}));
    EXPECT_EQ(preempted.restorations.at(1).cause, "preemption");
    EXPECT_NEAR(preempted.flows[0].dropped, 1000 * (2.06 - 1.058), 60);
    EXPECT_FALSE(preempted.restorations[1].restoredSeconds);
}

TEST(HopByHop, TriesAgainWhenItsMessageMeetsASecondCut)
{
    Plan plan = SignaledCircle(Problem::MPLS, Protection::REROUTE);
    // The Path is on E-D from 1.056 s, and that cut is too brief to be detected.
    const Results brief = Simulate(plan, Signaled({"B-C@1", "D-E@1.057:1.06"}));
    EXPECT_THAT(brief.restorations.at(0).restoredSeconds, IsAt(1.571));

    AddDuplex(plan.network, 0, 2, 100, 20);
    plan.network.links[10].weight = plan.network.links[11].weight = 9;
    const Results lasting = Simulate(plan, Signaled({"B-C@1", "D-E@1.057"}));
    EXPECT_EQ(lasting.restorations.at(0).attempts, 2U);
    EXPECT_THAT(lasting.restorations[0].restoredSeconds, IsAt(1.107 + 0.003 + 0.042));
}

TEST(HopByHop, GivesASharedWavelengthToOneLightpathAtATime)
{
    const Results results = Simulate(SharedBackupPlan(), Signaled({"A-B@1:2", "C-D@1.001"}));
    // Three fibers of 1 ms, with 1 ms in each node, there and back.
    EXPECT_THAT(results.restorations.at(0).restoredSeconds, IsAt(1.062));
    EXPECT_FALSE(results.restorations.at(1).restoredSeconds);
    EXPECT_EQ(results.restorations.back().item, results.restorations[1].item);
    EXPECT_GT(results.restorations.back().restoredSeconds, 2.004);
    EXPECT_LT(results.restorations.back().restoredSeconds, 2.1);
    EXPECT_EQ(results.flows[1].cutOffBy, "A-B and C-D");
}

TEST(HopByHop, PassesARequestRoundTheRingAndWaitsToRestore)
{
    Plan plan = SignaledCircle(Problem::RING, Protection::BLSR);
    plan.rings = {{{0, 1, 2, 3, 4}}};
    plan.circuits.clear();
    Scenario scenario = Signaled({"A-B@1:1.5"});
    scenario.load = 0.8;
    scenario.waitToRestoreSeconds = 0.5;
    const Results results = Simulate(plan, scenario);
    // Four more spans of 2 ms, and five stations with the cross-connect.
    ASSERT_EQ(results.restorations.size(), 4U);
    EXPECT_THAT(results.restorations[0].restoredSeconds, IsAt(1.05 + 0.008 + 0.005));
    EXPECT_THAT(results.restorations[3].restoredSeconds, IsAt(2 + 0.008 + 0.005));
    EXPECT_EQ(results.totals.dropped, results.totals.lostBeforeProtection);
    EXPECT_TRUE(results.verdict.holds);
}

TEST(HopByHop, NeverOverbooksALink)
{
    uint64_t refused = 0;
    for (uint64_t seed = 1; seed <= 30; ++seed)
    {
        Instance instance = RandomInstance(seed, 7, 30);
        for (size_t id = 0; id < instance.demands.size(); ++id)
        {
            instance.demands[id].trafficClass = ALL_CLASSES[(id * seed) % CLASS_COUNT];
        }
        SolveOptions options;
        options.method = "cspf";
        Plan plan = Solve(Problem::MPLS, instance, options);
        plan.protection = Protection::REROUTE;
        // The reservations fill the fullest link, while the traffic is light.
        for (Link& link : plan.network.links)
        {
            link.capacityMbps = *link.capacityMbps * plan.summary.maxUtilization.value() * 1.001;
        }
        Scenario scenario = Signaled({"link:0@0.1:1.5", "link:5@0.12:1.6"});
        scenario.load = 0.02;
        const InstalledPlan network = InstallPlan(plan, scenario);
        At(network, 1.4, [&] {
            std::vector<double> reserved(plan.network.links.size());
            for (const LspSignaling::LspState& lsp : network.GetControlPlane().lsps->GetLsps())
            {
                refused += lsp.current.empty() ? 1 : 0;
                for (const LinkId link : lsp.current)
                {
                    EXPECT_LE(reserved[link] += lsp.mbps, *plan.network.links[link].capacityMbps);
                    EXPECT_TRUE(network.GetControlPlane().spans[link]->IsUp());
                }
            }
            EXPECT_TRUE(network.GetRecoveryAgent()->IsSettled()) << seed;
        });
        const Results results = Measure(network);
        EXPECT_EQ(results.totals.sent,
                  results.totals.received + results.totals.dropped + results.totals.inFlight);
    }
    EXPECT_GT(refused, 10U);
}

class LiveResults : public ScratchTest
{
};

TEST_F(LiveResults, AreStoredWholeAsVersion2)
{
    const Plan plan = SignaledCircle(Problem::MPLS, Protection::REROUTE);
    const Results results = Simulate(plan, Signaled({"B-C@1:2"}));
    WriteResults(results, PathOf("out"));
    EXPECT_THAT(Read("out/results.json"), testing::HasSubstr("\"version\": 2"));
    EXPECT_EQ(FormatResults(ReadResults(PathOf("out"))), FormatResults(results));
    EXPECT_THAT(FormatResults(Cutting(plan, {"B-C@1"})).at("results.json"),
                testing::Not(testing::HasSubstr("\"version\": 2")));
}

TEST(HopByHop, MakesTheFarthestCutTheWorst)
{
    const Plan plan = SignaledCircle(Problem::MPLS, Protection::REROUTE);
    EXPECT_EQ(FailEach(plan, Signaled({}), 5).results.cuts.at(0).cut, "B-C");
}

TEST(HopByHop, SaysWhenItHasNothingToDo)
{
    EXPECT_THAT(Predict(ChainLspPlan(2, 100, 8), Signaled({})).assumptions,
                testing::Contains(testing::HasSubstr("has no effect")));
    Scenario overruled = Signaled({});
    overruled.convergenceSeconds = 1;
    EXPECT_THAT(
        Predict(SignaledCircle(Problem::MPLS, Protection::REROUTE), overruled).assumptions,
        testing::Contains(testing::HasSubstr(OptionName("convergence-time") + " has no effect")));
    Scenario scenario;
    scenario.processingSeconds = 0.01;
    EXPECT_EQ(ErrorOf([&] { RequireValid(scenario); }),
              OptionName("processing-delay") + " needs " + OptionName("signaling"));
}

} // namespace ns3::optinet
