// SPDX-License-Identifier: GPL-2.0-only

#include "instances.h"
#include "running.h"
#include "scratch.h"

#include "ns3/optinet-channel-grid.h"
#include "ns3/optinet-check.h"
#include "ns3/optinet-equipment-tables.h"
#include "ns3/optinet-gsnr.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"

namespace ns3::optinet
{

namespace
{

using testing::HasSubstr;

/// Nodes in a row, so many km apart.
Network
FiberLine(const std::vector<double>& lengthsKm)
{
    Network network{{{"A"}}, {}};
    for (const double km : lengthsKm)
    {
        const auto next = static_cast<NodeId>(network.nodes.size());
        network.nodes.push_back({std::string(1, static_cast<char>('A' + next))});
        network.links.push_back({next - 1, next, {}, km * FIBER_MS_PER_KM, 1, km});
        network.links.push_back({next, next - 1, {}, km * FIBER_MS_PER_KM, 1, km});
    }
    return network;
}

SolveOptions
OnSlots(uint32_t slots, uint32_t guard)
{
    SolveOptions options;
    options.slots = slots;
    options.guardSlots = guard;
    options.modes = {{"QPSK", 25'000, 9000, {}, {}, {}, 2}, {"16QAM", 50'000, 600, {}, {}, {}, 4}};
    options.budget.iterations = 2000;
    return options;
}

/// A to C takes 4 + 1 slots of QPSK; A to B and B to C take 2 + 1 and 4 + 1 of 16QAM.
Plan
ThreeWidths()
{
    return Solve(Problem::RWA,
                 {FiberLine({500, 500}), {{0, 2, 100'000}, {0, 1, 100'000}, {1, 2, 160'000}}},
                 OnSlots(40, 1));
}

std::string
JoinFaults(const Plan& plan)
{
    return Join(Transform(Check(plan).violations, &Violation::message), "\n");
}

} // namespace

TEST(FlexibleGrid, GivesTheWidthsThatAreWorkedOutByHand)
{
    const Plan plan = ThreeWidths();
    EXPECT_THAT(Transform(plan.lightpaths, &Lightpath::slots), testing::ElementsAre(5, 3, 5));
    EXPECT_EQ(plan.summary.objective, 10);
    EXPECT_EQ(plan.summary.lowerBound, 10);
    EXPECT_EQ(LightpathMbps(plan, plan.lightpaths[2]), 200'000);
    EXPECT_EQ(JoinFaults(plan), "");
}

TEST(FlexibleGrid, DividesALightpathThatAloneSetsTheSpectrum)
{
    // 16 + 1 slots whole, or 8 + 1 on each way round.
    Network ring = FiberLine({1000, 1000});
    ring.links.push_back({0, 2, {}, 10, 1, 2000});
    const Plan plan = Solve(Problem::RWA, {ring, {{0, 2, 400'000}}}, OnSlots(100, 1));
    EXPECT_EQ(plan.summary.objective, 9);
    EXPECT_EQ(JoinFaults(plan), "");
}

TEST(FlexibleGrid, IsCheckedAndSimulatedSlotBySlot)
{
    Plan plan = ThreeWidths();
    plan.summary = {};
    plan.lightpaths[0].wavelength = 0;
    plan.lightpaths[1].wavelength = plan.lightpaths[2].wavelength = 5;
    Scenario scenario = Lasting(1e-4, 0.5);
    const Results sound = Simulate(plan, scenario);
    EXPECT_TRUE(sound.verdict.holds);
    EXPECT_NEAR(sound.lightpaths[2].measuredUtilization, 0.4 * 1.012, 0.05);
    // Slots 0 to 4 lie between 191.3 and 191.3625 THz.
    EXPECT_EQ(sound.lightpaths[0].channel, "n=-283 m=5");

    plan.lightpaths[1].wavelength = 4;
    EXPECT_THAT(JoinFaults(plan), HasSubstr("lightpaths 0 and 1 both have slot 4"));
    EXPECT_EQ(Simulate(plan, scenario).flows[1].received, 0U);
    plan.lightpaths[1].wavelength = 38;
    EXPECT_THAT(JoinFaults(plan), HasSubstr("has slot 40, and a fiber has only 0 to 39"));
    plan.lightpaths[1].slots = 2;
    EXPECT_EQ(Check(plan).violations.at(0).fault, Fault::OVER_CAPACITY);
    plan.lightpaths[0].mode = 1;
    EXPECT_THAT(JoinFaults(plan), HasSubstr("is 1000 km long, and the reach is 600 km"));
}

TEST(FlexibleGrid, MatchesWavelengthsWhenEachDemandTakesOneSlot)
{
    const Instance nsfnet = ReadInstance(SourcePath("examples/nsfnet/links.csv"),
                                         SourcePath("examples/nsfnet/demands.csv"));
    for (const uint32_t guard : {0, 1})
    {
        const Plan plan = Solve(Problem::RWA, nsfnet, OnSlots(80, guard));
        EXPECT_EQ(plan.summary.objective, 13 * (1 + guard));
        EXPECT_EQ(plan.summary.lowerBound, plan.summary.objective);
        EXPECT_EQ(JoinFaults(plan), "");
    }
}

TEST(FlexibleGrid, KeepsItsRulesAndItsBoundOnRandomNetworks)
{
    for (uint64_t seed = 1; seed <= 24; ++seed)
    {
        Random random(seed, 0);
        Instance instance = RandomInstance(seed, 7, 25);
        for (Link& link : instance.network.links)
        {
            link.lengthKm = 100 + random.Below(500);
        }
        for (Demand& demand : instance.demands)
        {
            demand.mbps = 1000 * (10 + random.Below(400));
        }
        SolveOptions options = OnSlots(seed % 4 == 0 ? 8 : 400, seed % 3);
        if (seed % 2 == 1)
        {
            options.modes = {{"100G", 100'000, 9000, {}, 3}, {"400G", 400'000, 9000, {}, 6, 21}};
            options.headroom = 0.1;
        }
        const Plan best = Solve(Problem::RWA, instance, options);
        options.method = "first-fit";
        const Plan first = Solve(Problem::RWA, instance, options);
        for (const Plan* plan : {&best, &first})
        {
            EXPECT_TRUE(AllOf(
                Check(*plan).violations,
                [](const Violation& each) { return each.fault == Fault::DEMAND_NOT_CARRIED; }))
                << seed << JoinFaults(*plan);
        }
        EXPECT_EQ(best.summary.feasible, seed % 4 != 0) << seed;
        EXPECT_TRUE(seed % 4 == 0 || best.summary.objective <= first.summary.objective) << seed;
    }
}

TEST(ChannelNames, AreOnlyOnAGridThatHoldsTheRate)
{
    Plan plan = Solve(Problem::RWA, {FiberLine({80}), {{0, 1, 1}}});
    const auto spacingFor = [&](double mbps, uint32_t wavelengths) {
        plan.capacityMbps = mbps;
        plan.wavelengths = wavelengths;
        return ChooseGrid(plan).value_or(ChannelGrid()).spacingGhz;
    };
    EXPECT_EQ(spacingFor(10'000, 160), 25);
    EXPECT_EQ(spacingFor(10'000, 60), 50);
    EXPECT_EQ(spacingFor(100'000, 96), 50);
    EXPECT_EQ(spacingFor(400'000, 60), 75);
    EXPECT_EQ(spacingFor(400'000, 160), 0);
    EXPECT_EQ(spacingFor(800'000, 20), 150);
}

TEST(Gsnr, IsThatOfGnpy)
{
    // By GNPy 2.12.1, for 5 spans of 80 km at 0 dBm, and 20 spans of 60 km at 2 dBm.
    EXPECT_NEAR(GsnrModel(FiberLine({400}), {}).GetGsnrDb({0}), 25.09, 0.05);
    EXPECT_NEAR(GsnrModel(FiberLine({600, 600}), {60, {}, {}, 2}).GetGsnrDb({0, 2}), 17.13, 0.05);
}

TEST(Gsnr, DecidesWhereAModeIsUsed)
{
    SolveOptions options;
    options.modes = {{"100G", 100'000, ANY_REACH_KM, {}, 3, 11},
                     {"200G", 200'000, ANY_REACH_KM, {}, 3, 23}};
    const Instance instance{FiberLine({400}), {{0, 1, 200'000}}};
    for (const std::optional<uint32_t> slots : {std::optional<uint32_t>(), std::optional(40U)})
    {
        options.slots = slots;
        options.line.marginDb = 2;
        Plan plan = Solve(Problem::RWA, instance, options);
        EXPECT_EQ(plan.lightpaths.size(), 1U);
        options.line.marginDb = plan.line.marginDb = 2.2;
        EXPECT_THAT(JoinFaults(plan), HasSubstr("has a GSNR of 25.0"));
        EXPECT_EQ(Solve(Problem::RWA, instance, options).lightpaths.size(), 2U);
    }
}

class FlexibleGridFiles : public ScratchTest
{
};

TEST_F(FlexibleGridFiles, KeepThePlanWhole)
{
    Plan plan = ThreeWidths();
    plan.line.launchPowerDbm = -1;
    plan.network.links[0].amplifierSpans = {{100, 0.25}, {400}};
    const std::string text = FormatPlan(plan);
    EXPECT_THAT(text, HasSubstr("\"version\": 2"));
    EXPECT_THAT(text, HasSubstr("\"gsnr_db\""));
    EXPECT_EQ(FormatPlan(ReadPlan(Write("plan.json", text))), text);
    EXPECT_EQ(
        Run({JSONSCHEMA_PROGRAM, "-i", "plan.json", SourcePath("doc/plan.schema.json")}).errors,
        "");
}

TEST_F(FlexibleGridFiles, GiveModesInEachForm)
{
    const std::vector<TransceiverMode> modes = ReadModes(
        Write("modes.csv", "mode,Gb/s,slots,min_gsnr_db,bits_per_hz\na,100,3,11,\nb,,,15,4\n"));
    EXPECT_EQ(modes.at(0).slots, 3U);
    EXPECT_EQ(modes[0].reachKm, ANY_REACH_KM);
    EXPECT_EQ(modes.at(1).mbps, 50'000);
    EXPECT_EQ(modes[1].minGsnrDb, 15);
    EXPECT_THAT(
        ErrorOf([&] { ReadModes(Write("bad.csv", "name,mbps,reach_km,slots\na,1,1,2.5\n")); }),
        HasSubstr("bad.csv:2: slots is a whole number"));
}

TEST_F(FlexibleGridFiles, GiveTheSpansOfGnpy)
{
    const auto fiber = [](const std::string& uid, const std::string& km) {
        return R"({"uid": ")" + uid +
               R"(", "type": "Fiber", "params": {"length_units": "km", "loss_coef": 0.25, "length": )" +
               km + "}},";
    };
    std::string connections;
    const std::vector<std::string> chain{"A", "f1", "splice", "f2", "amp", "f3", "B"};
    for (size_t index = 1; index < chain.size(); ++index)
    {
        connections += (index > 1 ? "," : "") + (R"({"from_node": ")" + chain[index - 1] +
                                                 R"(", "to_node": ")" + chain[index] + "\"}");
    }
    const Network network =
        ReadInstance(
            Write(
                "net.json",
                "{\"elements\": [" + fiber("f1", "30") + fiber("f2", "90") + fiber("f3", "40") +
                    R"({"uid": "splice", "type": "Fused"}, {"uid": "amp", "type": "Edfa"}, {"uid": "A", "type": "Roadm"}, {"uid": "B", "type": "Roadm"}], "connections": [)" +
                    connections + "]}"))
            .network;
    EXPECT_THAT(Transform(network.links.at(0).amplifierSpans, &AmplifierSpan::km),
                testing::ElementsAre(120, 40));
    EXPECT_NEAR(GsnrModel(network, {}).GetGsnrDb({0}),
                GsnrModel(FiberLine({120, 40}), {120, 0.25}).GetGsnrDb({0, 2}),
                1e-9);
}

} // namespace ns3::optinet
