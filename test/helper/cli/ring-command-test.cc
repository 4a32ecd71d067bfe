// SPDX-License-Identifier: GPL-2.0-only

#include "scratch.h"

#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-read-instance.h"

namespace ns3::optinet
{

using testing::HasSubstr;
using RingCommand = ScratchTest;

TEST_F(RingCommand, GeneratesPlansCutsAndReports)
{
    ASSERT_EQ(
        Optinet("generate geometric --sites 20 --planted 3 --capacity 622 --fill 0.6 -o g.csv")
            .status,
        0);
    EXPECT_EQ(Optinet("check g-planted.json").status, 0);
    const ProcessResult run =
        Optinet("run ring g.csv --nodes g-nodes.csv --capacity OC-12 --protection blsr "
                "--fail link:0@0.1 --fail link:2@0.2 --duration 0.4 -o out");
    ASSERT_EQ(run.status, 0) << run.errors << run.output;
    const Plan plan = ReadPlan(PathOf("out/plan.json"));
    const auto nameAt = [&](size_t place) {
        return plan.network.nodes[plan.rings[0].sites.at(place)].name;
    };
    const std::string page = Read("out/report.html");
    for (const std::string& part :
         {nameAt(1) + ", " + nameAt(2) + ", by the cut of link:0 and link:2",
          std::string("% reserved"),
          std::string("federal ring"),
          std::string("VT1.5-"),
          std::string("straight distance"),
          std::string("delay under cut")})
    {
        EXPECT_THAT(page, HasSubstr(part));
    }
    EXPECT_EQ(FormatPlan(plan), Read("out/plan.json"));
    EXPECT_EQ(
        Run({JSONSCHEMA_PROGRAM, "-i", "out/plan.json", SourcePath("doc/plan.schema.json")}).status,
        0);
}

TEST_F(RingCommand, SaysWhichCircuitsDoNotFitTheRealRate)
{
    Write("d.csv", "source,target,mbps\nA,B,60\nB,C,60\nC,D,30\n");
    ASSERT_EQ(Optinet("plan ring d.csv --capacity 155 -o plan.json").status, 0);
    EXPECT_THAT(Optinet("simulate plan.json --capacity OC-3 --duration 0.1 -o out").output,
                HasSubstr("1 of 3 circuits does not fit: C - D"));
    ASSERT_EQ(Optinet("report out").status, 0);
    EXPECT_THAT(Read("out/report.html"),
                HasSubstr("made for rings of 155 Mb/s, and is installed on OC-3"));

    const ProcessResult small = Optinet("plan ring d.csv --capacity 100 -o plan.json");
    EXPECT_EQ(small.status, 1);
    EXPECT_THAT(small.output,
                HasSubstr("no plan is feasible: the circuits of B alone need 120 Mb/s"));
    EXPECT_THAT(small.output, HasSubstr("--capacity 155 is the least standard rate"));
    const ProcessResult blsr =
        Optinet("plan ring d.csv --capacity OC-3 --protection blsr -o other.json");
    EXPECT_EQ(blsr.status, 2);
    EXPECT_THAT(blsr.errors, HasSubstr("--protection: there is no BLSR at OC-3"));
}

TEST_F(RingCommand, ReadsNodeTables)
{
    const std::string demands = Write("d.csv", "source,target,mbps\nParis,Lyon,5\nLyon,Nice,5\n");
    const std::string nodes =
        Write("n.csv", "Latitude,Longitude,Name\n48.86,2.35,Paris\n45.76,4.84,Lyon\n47,2,Brest\n");
    const Instance instance = ReadInstance(demands, std::nullopt, nodes);
    EXPECT_NEAR(DistanceKm(instance.network, 0, 1).value(), 392, 1);
    EXPECT_THAT(instance.assumptions,
                testing::IsSupersetOf({"the node table has no coordinates for Nice",
                                       "the node table adds sites that have no demand: Brest"}));
    Write("km.csv", "site,x_km,y_km\nParis,0,0\nLyon,30,40\nNice,,\n");
    EXPECT_EQ(DistanceKm(ReadInstance(PathOf("km.csv"), demands).network, 0, 1), 50);
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"name,lon,lat\nParis,2,95\n", "n.csv:2: latitude: "},
             {"name,x,y\nParis,2,\n", "n.csv:2: y: the cell is blank"},
             {"name,x,y\nParis,2,3\nParis,2,3\n", "n.csv:3: a second row is for 'Paris'"},
             {"name,x_km,y\nParis,2,3\n", "n.csv:1: the header has no column 'y_km'"}})
    {
        Write("n.csv", text);
        EXPECT_THAT(ErrorOf([&] { ReadInstance(demands, std::nullopt, nodes); }),
                    HasSubstr(message));
    }
}

} // namespace ns3::optinet
