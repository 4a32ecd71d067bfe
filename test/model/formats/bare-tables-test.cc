// SPDX-License-Identifier: GPL-2.0-only

// Lists and matrices as researchers keep them, and cells as people type them.

#include "instances.h"

#include "ns3/optinet-equipment-tables.h"
#include "ns3/optinet-read-matrices.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class BareTables : public ReadingTest
{
  protected:
    /// As in "A>B 300".
    std::vector<std::string> Lengths(const std::string& text) const
    {
        const Network network = ReadPair("n.txt", text).network;
        std::vector<std::string> lines;
        for (const Link& link : network.links)
        {
            lines.push_back(fmt::format("{}>{} {}",
                                        network.nodes[link.from].name,
                                        network.nodes[link.to].name,
                                        link.lengthKm.value_or(0)));
        }
        std::sort(lines.begin(), lines.end());
        return lines;
    }

    Instance OnTriangle(const std::string& demands) const
    {
        return ReadPair("l.csv", "from,to\n0,2\n2,1\n1,0\n", "tm.txt", demands);
    }

    std::vector<std::string> Nodes(const std::string& text) const
    {
        return ListNodes(ReadPair("n.csv", text));
    }
};

TEST_F(BareTables, BelowTwoCountsAreEndsAndKilometers)
{
    const std::string text = Sample("counted-links.txt");
    EXPECT_THAT(Lengths(text),
                testing::AllOf(testing::SizeIs(10), Contains("1>4 800"), Contains("1>3 650")));
    EXPECT_THAT(ReadPair("n.txt", text).assumptions, Contains(HasSubstr("--columns")));
    EXPECT_THAT(ErrorIn("n.txt", Replaced(text, "1 3 650\n", "")),
                HasSubstr("announces 5 links, and lists 4"));
    EXPECT_THAT(Lengths("# pairs\n1,2\n"), ElementsAre("1>2 0", "2>1 0"));
    for (const char* open : {"3 2\n1 2 300\n2 3 450\n",
                             "3\n1 2 300\n2 3 450\n",
                             "A,B,1,2\nB,C,1,2\n",
                             "0 5 0\n5 0 7\n0 7 0\n"})
    {
        EXPECT_THAT(ErrorIn("n.txt", open), HasSubstr("--columns")) << open;
    }
}

TEST_F(BareTables, AMatrixOfDistancesIsANetwork)
{
    const auto chain = ElementsAre("A>B 300", "B>A 300", "B>C 450", "C>B 450");
    for (const char* text : {"Distance (km),A,B,C\nA,0,300,0\nB,300,0,450\nC,0,450,0\n",
                             "Fiber lengths in m\n;A;B;C\nA;-;300000;inf\nB;;-;450000\nC;;;-\n",
                             "Distances\nA,B,C\n0,300,0\n300,0,450\n0,450,0\n"})
    {
        EXPECT_THAT(Lengths(text), chain) << text;
        EXPECT_TRUE(ReadPair("n.csv", text).demands.empty());
    }
    EXPECT_THAT(ErrorOf([&] { OnTriangle("km,0,1,2\n0,0,1,1\n1,1,0,1\n2,1,1,0\n"); }),
                HasSubstr("holds 'km', and no demands"));
    for (const auto& columns :
         std::vector<std::vector<std::string>>{{"length_km"}, {"source", "target", "km"}})
    {
        options.columns = columns;
        EXPECT_THAT(Lengths(",A,B,C\nA,0,300,0\nB,300,0,450\nC,0,450,0\n"), chain);
        EXPECT_THAT(Lengths("0 5 0\n6 0 7\n0 0 0\n"), ElementsAre("0>1 5", "1>0 6", "1>2 7"));
    }
    options.columns = {"capacity_gbps"};
    EXPECT_THAT(ListLinks(ReadPair("n.txt", "0 4\n4 0\n")),
                ElementsAre("0>1 4000 Mb/s", "1>0 4000 Mb/s"));
}

TEST_F(BareTables, ZerosAndOnesAreAnAdjacencyMatrix)
{
    for (const char* text : {"0 1 0\n1 0 1\n0 1 0\n",
                             "3\n0,1,0\n0,0,1\n0,0,0\n",
                             "NaN 1E+00 0\n1 NaN 1\n0 1 NaN\n",
                             "1.0e+00\t1.0e+00\t0.0e+00\n1\t1\t1\n0\t1\t1\n",
                             ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n"})
    {
        EXPECT_THAT(ListLinks(ReadPair("n.txt", text)), ElementsAre("0>1", "1>0", "1>2", "2>1"))
            << text;
    }
    options.needsNoLinks = true;
    EXPECT_THAT(ListDemands(ReadPair("n.txt", "0 1 0\n0 0 1\n0 0 0\n")),
                ElementsAre("0>1 1", "1>2 1"));
}

TEST_F(BareTables, ATrafficMatrixWithoutNamesGoesByTheNetworksNodes)
{
    for (const char* text : {"0,1,2\n4,0,2\n6,3,0\n",
                             "Traffic in kb/s\n0 1000 2000\n4000 0 2000\n6000 3000 0\n",
                             ";-;1;2,0\r\n;4;-;2\r\n;6;3;-\r\n",
                             "0 1 2 4 0 2 6 3 0\n",
                             "1 2 4 2 6 3\n",
                             "0 1 1\n0 2 2\n1 0 4\n1 2 2\n2 0 6\n2 1 3\n"})
    {
        EXPECT_THAT(ListDemands(OnTriangle(text)),
                    ElementsAre("0>1 1", "0>2 2", "1>0 4", "1>2 2", "2>0 6", "2>1 3"))
            << text;
    }
    EXPECT_THAT(ListDemands(OnTriangle("0,1,5\n1,2,3\n2,0,4\n")),
                ElementsAre("0>1 5", "1>2 3", "2>0 4"));
    EXPECT_THAT(ErrorOf([&] { OnTriangle("0,l,2\n4,0,2\n6,3,0\n"); }),
                HasSubstr("tm.txt:1: 1: 'l' is not a number"));
    EXPECT_EQ(OnTriangle(",1,1\n1,,1\n1,1,\n").demands.size(), 6U);
    const std::string links = "from,to\nZ,A\nA,M\n";
    EXPECT_THAT(ListDemands(ReadPair("l.csv", links, "d.csv", "0,0,5\n0,0,0\n0,0,0\n")),
                ElementsAre("Z>M 5"));
    EXPECT_THAT(ListDemands(ReadPair("l.csv", links, "d.csv", "A,M,Z\n0,0,5\n0,0,0\n0,0,0\n")),
                ElementsAre("A>Z 5"));
    EXPECT_THAT(ErrorOf([&] { OnTriangle("0,1,2,3\n1,0,2,3\n1,2,0,3\n1,2,3,0\n"); }),
                HasSubstr("tm.txt:1: the network has 3 nodes"));
}

TEST_F(BareTables, AMatrixOnEachLineIsASeries)
{
    const std::string series = Sample("matrix-series.txt");
    const Instance instance = OnTriangle(series);
    EXPECT_THAT(ListDemands(instance), ElementsAre("0>1 5", "1>0 4", "2>1 9"));
    ASSERT_EQ(instance.matrices.size(), 2U);
    EXPECT_THAT(instance.matrices[0].mbps, ElementsAre(5, 4, 0));
    EXPECT_THAT(instance.matrices[1].mbps, ElementsAre(1, 0, 9));
    EXPECT_EQ(instance.matrices[1].name, "tm.txt:2");
    EXPECT_EQ(
        ReadMatrices(PathOf("l.csv"), {PathOf("tm.txt"), Write("more", series)}).matrices.size(),
        4U);
    EXPECT_THAT(ErrorOf([&] { OnTriangle(series + "0 1 2\n"); }),
                HasSubstr("tm.txt:3: the row has 3 cells"));
    EXPECT_THAT(ErrorOf([&] { OnTriangle(Replaced(series, "9", "-9")); }),
                HasSubstr("tm.txt:2: 2 -> 1"));
    options.symmetric = true;
    options.scale = 2;
    EXPECT_THAT(OnTriangle(series).matrices.at(1).mbps, ElementsAre(2, 2, 18, 18));
}

TEST_F(BareTables, ASeriesIsReplayedAsAFolderIs)
{
    OnTriangle(Sample("matrix-series.txt"));
    ASSERT_EQ(Optinet("plan mpls l.csv --demands tm.txt --capacity 100 --method shortest -o p.json")
                  .errors,
              "");
    const ProcessResult run = Optinet("check p.json --predict --replay tm.txt");
    EXPECT_EQ(run.errors, "");
    EXPECT_THAT(run.output, HasSubstr("tm.txt:2"));
}

TEST_F(BareTables, SectionsHoldRoutersAndLinks)
{
    const std::string text = Sample("sections.txt");
    const Instance instance = ReadPair("topo.txt", text);
    EXPECT_THAT(ListNodes(instance), ElementsAre("r1 -80.5 40.5 degrees", "r2 -84.5 41.5 degrees"));
    EXPECT_THAT(ListLinks(instance),
                testing::AllOf(testing::SizeIs(2),
                               testing::Each(testing::ContainsRegex(" 2480 Mb/s .* weight 300$"))));
    EXPECT_THAT(ErrorIn("topo.txt", Replaced(text, "2480000", "fast")),
                HasSubstr("topo.txt:8: capacity(kbps)"));
}

TEST_F(BareTables, AMistypedNameInAMatrixIsNamed)
{
    const std::string matrix = "Mb/s,Rome,Oslo,Bern\nRome,-,1,2\nOslo,1,-,3\nBern,2,3,-\n";
    for (const auto& [typo, line] : {std::pair(Replaced(matrix, "\nRome", "\nRoma"), "2"),
                                     std::pair(Replaced(matrix, "Rome", "Roma"), "1")})
    {
        EXPECT_THAT(ErrorOf([&, &text = typo] {
                        ReadPair("l.csv", "from,to\nRome,Oslo\nOslo,Bern\n", "m.csv", text);
                    }),
                    HasSubstr(fmt::format(
                        "m.csv:{}: the network has no node 'Roma'; the nearest name is 'Rome'",
                        line)));
    }
}

TEST_F(BareTables, CaptionsTellTheSidesOfAMatrix)
{
    for (const std::string text : {",,{1},\n,,A,B\n{0},A,0,5\n,B,0,0\n",
                                   ",{1},\n{0},A,B\nA,0,5\nB,0,0\n",
                                   "{1},A,B\n{0},,\nA,0,5\nB,0,0\n",
                                   "{0},{1},\n,A,B\nA,0,5\nB,0,0\n",
                                   ",,{1} node\n,Mb/s,A,B\n,A,0,5\n{0} node,B,0,0\n"})
    {
        const auto demands = [&](const char* side, const char* top) {
            return ListDemands(ReadPair("d.csv", fmt::format(fmt::runtime(text), side, top)));
        };
        EXPECT_THAT(demands("From", "To"), ElementsAre("A>B 5")) << text;
        EXPECT_THAT(demands("Destination", "Source"), ElementsAre("B>A 5")) << text;
    }
}

TEST_F(BareTables, TheCornerOfAMatrixGivesItsUnitAndItsSides)
{
    const auto under = [](const std::string& corner) { return corner + ",A,B\nA,0,2\nB,3,0\n"; };
    const auto read = [&](const std::string& corner) {
        return ReadPair("l.csv", "from,to\nA,B\n", "tm.csv", under(corner));
    };
    for (const auto& [corner, mbps] : std::map<std::string, double>{{"Traffic_Gbps", 2000},
                                                                    {"Traffic (Gb)", 2000},
                                                                    {"Traffic (bps)", 2e-6},
                                                                    {"To\\From (Gb/s)", 3000},
                                                                    {"To node / From node", 3}})
    {
        const std::vector<Demand> demands = read(corner).demands;
        EXPECT_EQ(demands.at(demands[0].source == 0 ? 0 : 1).mbps, mbps) << corner;
    }
    for (const char* corner : {"Traffic (100 Gb/s)", "Traffic (x100 Mb/s)", "Unit: 100 Mb/s"})
    {
        EXPECT_THAT(ErrorOf([&] { read(corner); }), HasSubstr("the unit is in doubt"));
    }
    EXPECT_THAT(read("Traffic (Erlang)").assumptions, Contains(HasSubstr("no unit that is known")));
    EXPECT_THAT(read("Capacity").assumptions, Contains(HasSubstr("though its caption")));
    EXPECT_THAT(Lengths(under("Distances (Miles)")), Contains("A>B 3.218688"));
}

TEST_F(BareTables, ATriangleIsTwoWayWithoutItsEmptyColumn)
{
    EXPECT_THAT(Lengths("km,B,C\nA,1,2\nB,,3\n"), testing::SizeIs(6));
    EXPECT_THAT(Lengths("km,A,B\nB,1,\nC,2,3\n"), testing::SizeIs(6));
}

TEST_F(BareTables, TheNumbersThatPandasWritesAboveASeriesAreNoMatrix)
{
    const Instance day = OnTriangle("0,1,2,3,4,5,6,7,8\n0,.5,0,0,0,0,0,0,0\n0,.7,0,0,0,0,0,0,0\n");
    EXPECT_EQ(day.matrices.size(), 2U);
    EXPECT_EQ(day.demands.size(), 1U);
}

TEST_F(BareTables, AHemisphereApartFromItsAngleIsRefused)
{
    for (const char* text : {"name,lat,lon\n,°N,°W\nA,40.7,74\n",
                             "name,lat,lon\n,[rad],[rad]\nA,0.8,0.2\n",
                             "name,lat,N/S,lon\nA,33.9,S,151.2\n"})
    {
        EXPECT_THAT(ErrorOf([&] { Nodes(text); }), HasSubstr("in the cell itself"));
    }
}

TEST_F(BareTables, UnitsMayStandUnderTheHeader)
{
    for (const char* units : {",,Gb/s,us", "-,-,[Gbps],[µs]", "(name),(name),(Gb/s),(us)"})
    {
        EXPECT_THAT(
            ListLinks(
                ReadPair("l.csv", fmt::format("from,to,capacity,delay\n{}\nA,B,2,500\n", units))),
            Contains("A>B 2000 Mb/s 0.5 ms"))
            << units;
    }
    EXPECT_THAT(ErrorIn("l.csv", "from,to,capacity\nA,B,GE\nB,C,1\n"),
                HasSubstr("l.csv:2: capacity: 'GE'"));
    EXPECT_THAT(ErrorIn("l.csv", "from,to,capacity\n,,MB/s\nB,C,1\n"),
                HasSubstr("is bytes to some"));
    EXPECT_THAT(ErrorIn("l.csv", "from,to,length_km\n,,miles\nB,C,1\n"),
                HasSubstr("the unit of column"));
}

TEST_F(BareTables, AnglesAreReadAsOnMaps)
{
    for (const char* cells : {"33.5° S;70.25°W",
                              "S 33,5;W 70,25",
                              "33°30′S;70° 15' 0\" W",
                              "−33.5;–70.25°",
                              "-33:30;70 15 W"})
    {
        EXPECT_THAT(Nodes(fmt::format("City;Latitude (°);Longitude\n;deg;deg\nA;{}\n", cells)),
                    ElementsAre("A -70.25 -33.5 degrees"))
            << cells;
    }
    EXPECT_THAT(Nodes("name,lat,lon\nA,0°0'36\"N,1E\nB,NaN,NaN\n"),
                ElementsAre("A 1 0.01 degrees", "B"));
    for (const std::string cell : {"33 E", "-33 S", "33°61'N", "north"})
    {
        EXPECT_THAT(ErrorIn("n.csv", "name,lat,lon\nA," + cell + ",1\n"),
                    HasSubstr("n.csv:2: lat: '" + cell + "' is no angle"));
    }
    EXPECT_THAT(ErrorIn("d.csv", "from,to,mbps\nA,B,−2\n"), HasSubstr("is negative"));
}

TEST_F(BareTables, ADoubtInATableOfPricesOrLimitsIsStated)
{
    OnTriangle("from,to,mbps\n0,1,5\n");
    Write("prices.csv", "item;price\ntransceiver;1,500\n");
    Write("levels.csv", "from;to;jitter_ms\n0;1;1,500\n");
    Optinet("plan rwa l.csv --demands tm.txt --method first-fit --prices prices.csv -o p.json");
    EXPECT_THAT(Read("p.json"), HasSubstr("'1,500' in the table of prices is 1.5"));
    EXPECT_THAT(
        Optinet("simulate p.json --duration 1ms --service-levels levels.csv --decimal point -o out")
            .output,
        HasSubstr("'1,500' in the table of service levels is 1500"));
}

TEST_F(BareTables, TextIsInTheEncodingThatItDeclaresOrTheOptionsName)
{
    for (const auto& [bytes, name] : {std::pair("Troms\xf8", "Tromsø"),
                                      std::pair("Besan\xe7on", "Besançon"),
                                      std::pair("Bogot\xe1", "Bogotá"),
                                      std::pair("Tromsø", "Tromsø")})
    {
        EXPECT_THAT(Nodes(std::string("from,to\nA,") + bytes), ElementsAre("A", name));
    }
    const std::string polish = "\xa3\xf3\x64\xbc";
    for (const std::string& name : {polish, std::string("Łódź")})
    {
        EXPECT_THAT(Nodes("<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='" +
                          name + "'/></graph></graphml>"),
                    ElementsAre("Łódź"));
    }
    options.encoding = "iso-8859-2";
    EXPECT_THAT(Nodes("from,to\nA," + polish + "\n"), ElementsAre("A", "Łódź"));
    EXPECT_THAT(Nodes("\ufefffrom,to\nA,Köln\n"), ElementsAre("A", "Köln"));
    options.encoding = "utf-8";
    EXPECT_THAT(ErrorIn("l.csv", "from,to\nA,B\nA," + polish + "\n"),
                HasSubstr("l.csv:3: this is not text in utf-8"));
    options.encoding = "klingon";
    EXPECT_THAT(ErrorIn("l.csv", "from,to\nA,B\n"), HasSubstr("'klingon' is no known encoding"));
}

} // namespace ns3::optinet
