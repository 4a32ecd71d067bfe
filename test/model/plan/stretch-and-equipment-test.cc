// SPDX-License-Identifier: GPL-2.0-only

#include "plans.h"
#include "scratch.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-equipment-tables.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-growth.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet
{

namespace
{

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Fault>
ListFaultsOf(const Plan& plan)
{
    return Transform(Check(plan).violations, &Violation::fault);
}

/// On a circle of four, 30 Mb/s from A to B take the three other links, and 10 to C take two.
Plan
MakeDetourPlan()
{
    Plan plan;
    plan.network = Circle(4, 100);
    const auto link = [&](NodeId from, NodeId to) {
        const std::vector<Link>& links = plan.network.links;
        const auto joins = [&](const Link& each) { return each.from == from && each.to == to; };
        return static_cast<LinkId>(std::find_if(links.begin(), links.end(), joins) - links.begin());
    };
    plan.demands = {{0, 1, 30}, {0, 2, 10}};
    plan.lsps = {{0, 30, {link(0, 3), link(3, 2), link(2, 1)}}, {1, 10, {link(0, 3), link(3, 2)}}};
    return plan;
}

} // namespace

TEST(Stretch, IsWeightedByRateAndLimited)
{
    Plan plan = MakeDetourPlan();
    const StretchFigures stretch = Check(plan).stretch.value();
    EXPECT_DOUBLE_EQ(stretch.meanDelayMs, (30 * 3 + 10 * 2) / 40.0);
    EXPECT_DOUBLE_EQ(stretch.meanStretch, (30 * 3 + 10 * 1) / 40.0);
    EXPECT_DOUBLE_EQ(stretch.maxStretch, 3);
    plan.maxStretch = 3;
    EXPECT_THAT(ListFaultsOf(plan), ElementsAre());
    plan.maxStretch = 2.99;
    EXPECT_THAT(ListFaultsOf(plan), ElementsAre(Fault::DELAY_BOUND));
    plan.maxStretch.reset();
    plan.summary.meanStretch = 2.4;
    EXPECT_THAT(ListFaultsOf(plan), ElementsAre(Fault::FALSE_SUMMARY));
}

class PlanRules : public ScratchTest
{
};

TEST_F(PlanRules, DelayBoundsOfRoutesBindFromVersion2On)
{
    Plan plan = GroomPlan();
    plan.demands[0].maxDelayMs = 1.5;
    const std::string text = FormatPlan(plan);
    ASSERT_THAT(text, HasSubstr("\"version\": 1"));
    EXPECT_THAT(ListFaultsOf(ReadPlan(Write("1.json", text))), ElementsAre());
    const Plan bound =
        ReadPlan(Write("2.json", Replaced(text, "\"version\": 1", "\"version\": 2")));
    EXPECT_THAT(ListFaultsOf(bound), ElementsAre(Fault::DELAY_BOUND));
    EXPECT_THAT(FormatPlan(bound), HasSubstr("\"version\": 2"));

    // Something else makes it a plan of version 2, and it still makes no such promise.
    plan.maxStretch = 2;
    EXPECT_THAT(ListFaultsOf(ReadPlan(Write("3.json", FormatPlan(plan)))), ElementsAre());
}

TEST_F(PlanRules, DelayBoundsNeverBindRings)
{
    Plan plan = RingPlan();
    plan.demands[0].maxDelayMs = 0.001;
    plan.prices = {{Equipment::ADM, 1}};
    ASSERT_THAT(FormatPlan(plan), HasSubstr("\"version\": 2"));
    EXPECT_THAT(ListFaultsOf(ReadPlan(Write("ring.json", FormatPlan(plan)))), ElementsAre());
}

TEST_F(PlanRules, BadModesAndModulesNameTheirLineAndCause)
{
    const auto modes = [&](const std::string& rows) {
        return ErrorOf([&] { ReadModes(Write("m.csv", "name,mbps,reach_km,price\n" + rows)); });
    };
    EXPECT_THAT(modes("a,100,500,1\na,200,300,2\n"), HasSubstr("m.csv:3: a second mode is named"));
    EXPECT_THAT(modes("a,0,500,1\n"), HasSubstr("m.csv:2: mbps"));
    EXPECT_THAT(modes("a,100,0,1\n"), HasSubstr("m.csv:2: reach_km"));
    EXPECT_THAT(modes("a,100,500,1\nb,200,300,\n"), HasSubstr("m.csv:3: either every mode"));
    EXPECT_THAT(modes(""), HasSubstr("m.csv:1:"));
    const auto modules = [&](const std::string& text) {
        return ErrorOf([&] { ReadModules(Write("m.csv", text)); });
    };
    EXPECT_THAT(modules("mbps,cost\n100,1\n200,-2\n"), HasSubstr("m.csv:3:"));
    EXPECT_THAT(modules("mbps,cost,cost_per_kn\n100,1,2\n"), HasSubstr("'cost_per_kn' is none of"));
    EXPECT_THAT(modules("mbps,colour\n100,1\n"), HasSubstr("mbps,cost[,cost_per_km]"));

    const std::vector<TransceiverMode> typed =
        ReadModes(Write("m.csv", "Mode;Rate (Gb/s);Reach (km);Price\r\nQPSK;100;2000;1,5\r\n"));
    EXPECT_EQ(std::tuple(typed.at(0).mbps, typed[0].reachKm, typed[0].price),
              std::tuple(1e5, 2000.0, std::optional(1.5)));
}

TEST(RingEquipment, IsCountedAndPriced)
{
    // Each ring has two sites and a cross-connect, and the federal ring joins the two of those.
    Plan plan = RingPlan();
    plan.prices = {{Equipment::ADM, 10},
                   {Equipment::CROSS_CONNECT_PORT, 1},
                   {Equipment::SITE, 100}};
    const SiteEquipment all = SumEquipment(ListEquipment(plan));
    EXPECT_EQ(all.counts.at(Equipment::ADM), 3 + 3 + 2);
    EXPECT_EQ(all.counts.at(Equipment::CROSS_CONNECT_PORT), 4); // For A-C alone.
    EXPECT_EQ(MeasureCost(plan), 80 + 4 + 400);

    // From one ring of all four, B and D each get the two multiplexers and ports of a
    // cross-connect.
    plan.installed.emplace().rings = {{{0, 1, 2, 3}}};
    const Additions additions = ListAdditions(plan);
    EXPECT_EQ(additions.items, "1 ring, 4 add-drop multiplexers, 4 cross-connect ports");
    EXPECT_EQ(additions.cost, 44);
}

TEST(Bottleneck, IsWhatFillsFirst)
{
    Plan plan = MakeDetourPlan();
    plan.headroom = 0.2;
    EXPECT_DOUBLE_EQ(FindBottleneck(plan).value().fill, 40 / 80.0);
    plan.network.links[plan.lsps[0].links[2]].capacityMbps = 50;
    plan.classes[TrafficClass::BE].share = 0.8;
    EXPECT_DOUBLE_EQ(FindBottleneck(plan).value().fill, 30 / 32.0);
    EXPECT_THAT(FindBottleneck(plan).value().name, HasSubstr("(C -> B)"));

    EXPECT_EQ(FindBottleneck(RingPlan()).value().name, "ring 0");
    EXPECT_DOUBLE_EQ(FindBottleneck(RingPlan()).value().fill, 0.5);
    Plan groomed = GroomPlan();
    EXPECT_EQ(FindBottleneck(groomed).value().name, "lightpath 1 (B -> C)");
    groomed.wavelengths = 4;
    EXPECT_DOUBLE_EQ(FindBottleneck(groomed).value().fill, 0.25);
}

} // namespace ns3::optinet
