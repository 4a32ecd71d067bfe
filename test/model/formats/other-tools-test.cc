// SPDX-License-Identifier: GPL-2.0-only

#include "instances.h"

#include "ns3/optinet-read-matrices.h"
#include "ns3/optinet-text.h"

namespace ns3::optinet
{

namespace
{

using testing::Contains;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;

} // namespace

class OtherTools : public ReadingTest
{
  protected:
    Instance Open(const std::string& text) const
    {
        return ReadPair("f", text);
    }

    std::string ErrorWith(const char* sample, const char* from, const char* to) const
    {
        return ErrorIn("f", Replaced(Sample(sample), from, to));
    }
};

TEST_F(OtherTools, TotemHasItsUnitsMetricsAndRiskGroups)
{
    const Instance instance = Open(Sample("totem.xml"));
    EXPECT_THAT(ListNodes(instance), ElementsAre("a 4.35 50.85 degrees", "b"));
    EXPECT_THAT(ListLinks(instance),
                ElementsAre("a>b 155 Mb/s 3 ms weight 20 in 1 and 2", "b>a 622 Mb/s 3 ms"));
    EXPECT_THAT(instance.assumptions, Contains("left out: 1 link to other domains"));
    EXPECT_THAT(ErrorWith("totem.xml", "155000", "fast"), HasSubstr("f:8: attribute 'capacity'"));
    EXPECT_THAT(ErrorWith("totem.xml", "kbps", "erlang"), HasSubstr("f:3: 'erlang' is no unit"));
}

TEST_F(OtherTools, TotemMatricesAreDemandsAFolderOrAReplay)
{
    const std::string network = Write("net.xml", Replaced(Sample("totem.xml"), "kbps", "gbps"));
    const std::string matrix = Sample("totem-matrix.xml");
    const std::string first = Write("1.xml", matrix);
    const std::string bare =
        Write("2.xml", R"(<IntraTM><src id="b"><dst id="a">2</dst></src></IntraTM>)");
    const Instance day = ReadMatrices(network, {first, bare});
    EXPECT_THAT(ListDemands(day), ElementsAre("a>b 25.8715", "b>a 2000"));
    EXPECT_EQ(day.matrices.size(), 2U);
    EXPECT_THAT(ListDemands(ReadDemandsBetween(day.network, first)), ElementsAre("a>b 25.8715"));
    EXPECT_THAT(
        ErrorOf([&] { ReadInstance(network, Write("m", Replaced(matrix, "\"b\"", "\"x\""))); }),
        HasSubstr("m:5: the network has no node 'x'"));
}

TEST_F(OtherTools, GnpyInYangHasModulesAndDecimalStrings)
{
    const Instance instance = Open(Sample("gnpy-yang.json"));
    EXPECT_THAT(ListLinks(instance),
                ElementsAre("East>West 0.3550325 ms 72.5 km", "West>East 0.3550325 ms 72.5 km"));
    EXPECT_THAT(ListNodes(instance), ElementsAre("East", "West 2.5 48.5 degrees"));
    EXPECT_THAT(ListDemands(instance), ElementsAre("West>East 100000"));
}

TEST_F(OtherTools, JsonHasTheNamesOfColumns)
{
    const Instance instance = Open(R"({"nodes": [{"id": 0}, {"id": 1}], "links": [
        {"id": 0, "src": 0, "dst": 1, "length": 200}, {"id": 1, "src": 1, "dst": 0, "length": 200}],
        "graph": {"demands": [{"From": 1, "To": 0, "traffic_gbps": 2}]}})");
    EXPECT_THAT(ListLinks(instance), ElementsAre("0>1 0.9794 ms 200 km", "1>0 0.9794 ms 200 km"));
    EXPECT_THAT(ListDemands(instance), ElementsAre("1>0 2000"));
    for (const char* nodes :
         {"", R"("nodes": ["A", "B"],)", R"("nodes": [{"node_id": "A"}, "B"],)"})
    {
        EXPECT_THAT(
            ListLinks(Open("{" + std::string(nodes) + R"("edges": [{"from": "A", "to": "B"}]})")),
            ElementsAre("A>B", "B>A"));
    }
    EXPECT_THAT(ErrorIn("f", R"({"links": [{"src": 1}]})"),
                HasSubstr("links[0]: the key 'target'"));
    EXPECT_THAT(ErrorIn("f", R"({"links": [], "edges": [{}]})"), HasSubstr("and they differ"));
}

TEST_F(OtherTools, AnUndirectedAdjacencyListHasEachEdgeTwice)
{
    const std::string text = Sample("adjacency.json");
    EXPECT_THAT(ListLinks(Open(text)),
                ElementsAre("A>B 1000 Mb/s", "A>B 2000 Mb/s", "B>A 1000 Mb/s", "B>A 2000 Mb/s"));
    EXPECT_EQ(ListLinks(Open(Replaced(text, "false", "true"))), ListLinks(Open(text)));
}

TEST_F(OtherTools, NanIsAnUnknownCoordinateOrNameAndNoCapacity)
{
    const std::string text = R"({"nodes": [{"id": "A", "name": NaN, "people": -Infinity,
        "lon": NaN, "lat": 1}, {"id": "B", "lon": 2.5, "lat": 3}],
        "links": [{"source": "A", "target": "B", "srlg": NaN, "capacity": 100}]})";
    EXPECT_THAT(ListNodes(Open(text)), ElementsAre("A", "B 2.5 3 degrees"));
    EXPECT_THAT(ListLinks(Open(text)), ElementsAre("A>B 100 Mb/s", "B>A 100 Mb/s"));
    EXPECT_THAT(ErrorIn("f", Replaced(text, "100", "NaN")), HasSubstr("f:3: links[0]: attribute"));
    for (const char* other : {"graph [ node [ id 0 label \"A\" Longitude NAN Latitude NAN ] ]",
                              R"({"nodes": [{"id": "A", "pos": [NaN, NaN]}], "links": []})",
                              R"(<network><node name="A" xCoord="NaN" yCoord="NaN"/></network>)",
                              "NODES ( A ( nan nan ) ) DEMANDS ( )"})
    {
        EXPECT_THAT(ListNodes(Open(other)), ElementsAre("A")) << other;
    }
}

TEST_F(OtherTools, PosHasBothCoordinatesInEveryFormat)
{
    for (const char* text :
         {"graph [ node [ id 0 label \"A\" pos 8.5 pos 8.5 ] ]",
          "graph [ node [ id 0 label \"A\" pos \"(8.5, 8.5)\" ] ]",
          "graph { A [pos=\"8.5,8.5!\"] }",
          R"({"nodes": [{"id": "A", "pos": [8.5, 8.5, 0]}], "links": []})",
          R"(<graphml><key id="pos"/><graph><node id="A"><data key="pos">8.5 8.5</data></node>
             </graph></graphml>)"})
    {
        EXPECT_THAT(ListNodes(Open(text)), ElementsAre("A 8.5 8.5 degrees")) << text;
    }
    EXPECT_THAT(ListNodes(Open("graph { bb=\"0,0,54,90\"; A [pos=\"27.5,18\"] }")),
                ElementsAre("A 27.5 18"));
}

TEST_F(OtherTools, AnSndlibNodeMayHaveListsOfOptions)
{
    EXPECT_THAT(ListNodes(Open("NODES ( A ( 13.4 52.5 ) () () B ( 9.99 53.55 ) ( x ) C () ()\n)"
                               "DEMANDS ( D ( A B ) 1 8 UNLIMITED )")),
                ElementsAre("A 13.4 52.5 degrees", "B 9.99 53.55 degrees", "C"));
}

TEST_F(OtherTools, Net2PlanHasLayersAndHelperNodes)
{
    const std::string text = Sample("net2plan-layers.n2p");
    EXPECT_THAT(ListLinks(Open(text)), ElementsAre("A>B 40 Mb/s"));
    options.layer = "ip";
    const Instance packets = Open(text);
    EXPECT_THAT(ListNodes(packets), ElementsAre("A", "B"));
    EXPECT_THAT(ListLinks(packets), ElementsAre("A>B 100 Mb/s", "B>A 100 Mb/s"));
    EXPECT_THAT(ListDemands(packets), ElementsAre("A>B 35"));
    EXPECT_THAT(packets.assumptions, Contains("warning: left out: 1 anycast demand"));
    EXPECT_THAT(ListDemands(Open(Replaced(text, "<tag value=\"", "<tag value=\"$$$"))),
                ElementsAre("A>B 35000"));
    EXPECT_THAT(Open("from,to\nA,B\n").assumptions, Contains(HasSubstr("has no layers")));
    options.layer = "OTN";
    EXPECT_THAT(ErrorIn("f", text), HasSubstr("'OTN' is not one of WDM, IP"));
    Write("net.n2p", text);
    ASSERT_EQ(Optinet("plan mpls net.n2p --method shortest -o p.json").status, 0);
    EXPECT_THAT(Read("p.json"), HasSubstr("\"max_utilization\": 0.35,"));
}

TEST_F(OtherTools, DotHasDefaultsChainsAndAnyLetters)
{
    const Instance instance = Open(Sample("graphviz.dot"));
    EXPECT_EQ(instance.network.nodes.front().name, "Zürich");
    EXPECT_THAT(ListLinks(instance),
                ElementsAre("Bern>New York 10000 Mb/s 2 ms",
                            "Bern>Zürich 1000 Mb/s weight 5",
                            "New York>Bern 10000 Mb/s 2 ms",
                            "New York>Zürich 1000 Mb/s",
                            "Zürich>Bern 1000 Mb/s"));
    EXPECT_THAT(ListLinks(Open("digraph { {rank=same; b c} a -> { b c } [bw=10G, delay=2e-1] }")),
                ElementsAre("a>b 10000 Mb/s 0.2 ms", "a>c 10000 Mb/s 0.2 ms"));
    EXPECT_THAT(ListLinks(Open("digraph { a -> b [dir=back] }")), ElementsAre("b>a"));
    EXPECT_THAT(ListLinks(Open("strict graph { a -- b; b -- a }")), ElementsAre("a>b", "b>a"));
    EXPECT_THAT(ErrorWith("graphviz.dot", "cost=5", "cost=x"), HasSubstr("f:7: attribute 'cost'"));
    EXPECT_THAT(ErrorWith("graphviz.dot", "cost=5", "cost=="),
                HasSubstr("f:7: this is not valid DOT"));
    EXPECT_THAT(ErrorIn("f", "graph " + std::string(100'000, '{')),
                HasSubstr("f:1: nested deeper"));
}

TEST_F(OtherTools, DotCountsTheEdgesBetweenGroupsBeforeMakingThem)
{
    std::string names;
    for (int node = 0; node < 5000; ++node)
    {
        names += " n" + std::to_string(node);
    }
    EXPECT_THAT(ErrorIn("f", "digraph {\n{" + names + "} -> subgraph s {" + names + "}\n}\n"),
                HasSubstr("f:2: more than the limit of 2,000,000 one-way links"));
    EXPECT_EQ(Open("digraph { {a b [color=red]} -> {c d} -> e }").network.links.size(), 6);
}

TEST_F(OtherTools, AFormatThatIsNotReadIsCalledByItsName)
{
    for (const auto& [text, name] : std::vector<std::array<std::string, 2>>{
             {"// A ring.\npackage a.b;\nnetwork Ring {}\n", "OMNeT++'s NED"},
             {"network Ring\n{\n  submodules:\n}\n", "OMNeT++'s NED"},
             {"Topology: ( 2 Nodes, 1 Edges )\nModel (1 - RTWaxman): 2\n", "BRITE"},
             {"---\nname: ring\nlinks:\n  - source: a\n    target: b\n", "YAML"},
             {"nodes: [a, b]\nlinks:\n- [a, b]", "YAML"},
             {"*Vertices 2\n1 \"a\"\n", "Pajek's format"},
             {"#!/usr/bin/python\nfrom mininet.topo import Topo\n", "a Python script"},
             {"<gexf/>", "GEXF"},
             {"<plant/>", "XML of the kind 'plant'"},
             {R"({"objects": {}, "arcs": []})", "TopoJSON"}})
    {
        EXPECT_THAT(ErrorIn("f", text), HasSubstr("f:1: this is " + name + ", which is not read"));
    }
    EXPECT_EQ(Open("Source: NOC\nfrom,to\nA,B\n").network.links.size(), 2U);
}

TEST_F(OtherTools, AFileThatIsCutShortIsRefused)
{
    for (const char* name : {"totem.xml", "gnpy-yang.json", "graphviz.dot", "layers.geojson"})
    {
        const std::string text = Sample(name);
        for (size_t length = text.size() / 4; length + 2 < text.size(); length += 11)
        {
            ASSERT_THAT(ErrorIn("f", text.substr(0, length)), ContainsRegex("f:[1-9][0-9]*: ."))
                << name << length;
        }
    }
}

} // namespace ns3::optinet
