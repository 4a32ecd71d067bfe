// SPDX-License-Identifier: GPL-2.0-only

#include "instances.h"

#include "ns3/optinet-equipment-tables.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-service-levels-table.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <filesystem>

namespace ns3::optinet
{

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class Workbooks : public ReadingTest
{
  protected:
    using NamedTexts = std::vector<std::pair<std::string, std::string>>;

    std::string Zip(const std::string& name, const NamedTexts& files) const
    {
        std::vector<std::string> command{CMAKE_PROGRAM, "-E", "tar", "cf", name, "--format=zip"};
        for (const auto& [path, text] : files)
        {
            std::filesystem::create_directories(std::filesystem::path(PathOf(path)).parent_path());
            Write(path, text);
            command.push_back(path);
        }
        EXPECT_EQ(Run(command).status, 0);
        return PathOf(name);
    }

    std::string Xlsx(const std::string& rows,
                     const std::string& settings = "",
                     const std::string& merges = "") const
    {
        return Zip("b.xlsx",
                   {{"xl/workbook.xml",
                     "<x:workbook><x:sheets><x:sheet name='S' r:id='a'/></x:sheets>" + settings +
                         "</x:workbook>"},
                    {"xl/_rels/workbook.xml.rels",
                     "<Relationships><Relationship Id='a' Target='/xl/s.xml'/><Relationship "
                     "Type='x/styles' Target='styles.xml'/></Relationships>"},
                    {"xl/styles.xml",
                     "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-407]d.m'/><numFmt "
                     "numFmtId='165' formatCode='[Red]\"ms \"0.0\\ "
                     "\\k\\m'/></numFmts><cellXfs><xf/><xf numFmtId='16'/><xf numFmtId='20'/><xf "
                     "numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"},
                    {"xl/s.xml",
                     "<worksheet><sheetData><row>" + Inline("from") + Inline("to") + Inline("km") +
                         "</row>" + rows + "</sheetData><mergeCells>" + merges +
                         "</mergeCells></worksheet>"}});
    }

    static std::string Inline(const std::string& text)
    {
        return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
    }

    std::string OdsOf(const std::string& tables) const
    {
        return Zip("b.ods",
                   {{"content.xml",
                     "<o:document-content><o:body><o:spreadsheet>" + tables +
                         "</o:spreadsheet></o:body></o:document-content>"}});
    }

    /// From sheets whose cells are parted by bars.
    std::string Ods(const NamedTexts& sheets) const
    {
        std::string xml;
        for (const auto& [name, text] : sheets)
        {
            xml += "<table name='" + name + "'>";
            for (const std::string_view line : Split(text, '\n'))
            {
                xml += "<table-row>";
                for (const std::string_view cell : Split(line, '|'))
                {
                    xml += fmt::format("<table-cell><p>{}</p></table-cell>", cell);
                }
                xml += "</table-row>";
            }
            xml += "</table>";
        }
        return OdsOf(xml);
    }

    Instance Load(const std::string& path) const
    {
        return ReadInstance(path, std::nullopt, std::nullopt, options);
    }

    std::string Refusal(const std::string& path) const
    {
        return ErrorOf([&] { Load(path); });
    }
};

// LibreOffice saved these. They have a title, a row of units, merged cells, a comment, a currency,
// a number as text, equal rows, and sheets that are empty or hold no table. But for the .xls, they
// also have a formula and a hidden sheet.
TEST_F(Workbooks, EachFormatGivesAWholeInstance)
{
    for (const std::string name : {"workbook.xlsx", "workbook.ods", "workbook.xls"})
    {
        SCOPED_TRACE(name);
        const std::string path = SourcePath("test/samples/" + name);
        const Instance instance = Load(path);
        std::vector<std::string> links;
        for (const Link& link : instance.network.links)
        {
            if (link.from < link.to)
            {
                links.push_back(fmt::format("{}-{} {} {}",
                                            link.from,
                                            link.to,
                                            *link.capacityMbps,
                                            *link.lengthKm));
            }
        }
        EXPECT_THAT(links,
                    ElementsAre("0-1 10000 1.234",
                                "0-2 2500 300",
                                "1-2 40000 450",
                                "1-2 40000 450",
                                "1-2 40000 450"));
        EXPECT_THAT(ListNodes(instance),
                    ElementsAre("Köln", "São Paulo, SP -46.6 -23.55 degrees", "Łódź"));
        const auto demands = ElementsAre("Łódź>Köln 5",
                                         "Łódź>São Paulo, SP 5",
                                         "Köln>Łódź 7",
                                         "São Paulo, SP>Köln 0.25");
        EXPECT_THAT(ListDemands(instance), demands);
        const std::string list = Write("l.csv", "from,to\nŁódź,Köln\nKöln,\"São Paulo, SP\"\n");
        const Instance apart = ReadInstance(list, path, path);
        EXPECT_THAT(ListDemands(apart), demands);
        EXPECT_EQ(ListNodes(apart), ListNodes(instance));
        EXPECT_EQ(ReadPrices(path).at(Equipment::TRANSCEIVER), 1500);
    }
}

TEST_F(Workbooks, AHiddenSheetCountsOnlyByName)
{
    for (const std::string name : {"workbook.xlsx", "workbook.ods"})
    {
        options.sheets = {};
        EXPECT_THAT(Load(SourcePath("test/samples/" + name)).assumptions,
                    Contains(HasSubstr("'Old traffic' (hidden)")));
        options.sheets = {"old traffic"};
        EXPECT_THAT(ListDemands(Load(SourcePath("test/samples/" + name))),
                    ElementsAre("Köln>Łódź 99"));
    }
}

TEST_F(Workbooks, SheetsThatHoldTheSameAreChosenByName)
{
    const std::string path = Ods({{"a", "from|to|capacity\nA|B|100"},
                                  {"2030", "from|to|bandwidth\nA|B|3"},
                                  {"2035, high", "from|to|bandwidth\nA|B|5"}});
    EXPECT_THAT(
        Refusal(path),
        HasSubstr("the demands could be in any of '2030', '2035, high'; choose with --sheet"));
    options.sheets = {"a", "2035", "high"};
    EXPECT_THAT(ListDemands(Load(path)), ElementsAre("A>B 5"));
    options.sheets = {"2030"};
    EXPECT_THAT(ListDemands(Load(path)), ElementsAre("A>B 3"));
    options.sheets = {"Linx"};
    EXPECT_THAT(Refusal(Ods({{"Links", "from|to\nA|B"}})),
                HasSubstr("--sheet 'Linx' is none of the sheets 'Links'"));
}

TEST_F(Workbooks, MatricesGoByTheNamesOfTheirSheets)
{
    const Instance instance = Load(Ods({{"Distances (miles)", "|A|B|C\nA||10|\nB|||20\nC|0"},
                                        {"Traffic Gbps", "0|1|0\n0|0|2\n0|0|0"}}));
    EXPECT_THAT(ListLinks(instance),
                testing::AllOf(testing::SizeIs(4), Contains(HasSubstr(" 32.18688 km"))));
    EXPECT_THAT(ListDemands(instance), ElementsAre("A>B 1000", "B>C 2000"));
}

TEST_F(Workbooks, GnpyHasTwoDirectionsInARowAndServicesInGigabits)
{
    const std::string links =
        "||east||west\nNode A|Node Z|Distance (km)|Fiber type|Distance (km)|Fiber "
        "type\nAlby|Brook|80|SSMF|85|SSMF\nBrook|Cray|60|SSMF||\n";
    const Instance instance = Load(Ods(
        {{"Nodes", "City|Region|Latitude|Longitude|Type\nAlby||0|0\nBrook||0|0\nCray||0|0"},
         {"Links", links},
         {"Eqpt", "Node A|Node Z|amp type\nAlby|Brook|std"},
         {"Service", "route id|Source|Destination|TRX type|path bandwidth\n0|Alby|Cray|V|100"}}));
    std::vector<std::string> lengths;
    for (const Link& link : instance.network.links)
    {
        lengths.push_back(fmt::format("{}>{} {}", link.from, link.to, *link.lengthKm));
    }
    EXPECT_THAT(lengths, ElementsAre("0>1 80", "1>0 85", "1>2 60", "2>1 60"));
    EXPECT_THAT(ListDemands(instance), ElementsAre("Alby>Cray 100000"));
    EXPECT_EQ(ListLinks(ReadPair("links.csv", links)), ListLinks(instance));
}

TEST_F(Workbooks, OtherTablesAreFoundByTheirColumns)
{
    const std::string path = Ods({{"1", "from|to|capacity|cost|km\nA|B|100|3|5"},
                                  {"2", "from|to|mbps\nA|B|3"},
                                  {"3", "name|mbps|reach_km|price\nQPSK|100|2000|7"},
                                  {"4", "mbps|cost\n40|9"},
                                  {"5", "from|to|jitter_ms\nA|B|2"}});
    const Instance instance = Load(path);
    EXPECT_EQ(ReadModes(path).at(0).reachKm, 2000);
    EXPECT_EQ(ReadModules(path).at(0).cost, 9);
    EXPECT_EQ(ReadServiceLevels(path, instance.network, instance.demands).at(0).jitterSeconds,
              0.002);
}

TEST_F(Workbooks, ACellWithoutAValueIsNotTakenForOne)
{
    for (const auto& [cell, cause] :
         NamedTexts{{"<c t='e'><f>1/0</f><v>#DIV/0!</v></c>", "'#DIV/0!'"},
                    {"<c><f>C2</f><v/></c>", "NEVER COMPUTED"},
                    {"<c><f>C2</f><v>0</v></c>", "NEVER COMPUTED"},
                    {"<c s='1'><v>45413</v></c>", "'#DATE!'"},
                    {Inline("far"), "'far' is not a number"}})
    {
        EXPECT_THAT(Refusal(Xlsx("<row r='7'>" + Inline("A") + Inline("B") + cell + "</row>",
                                 "<calcPr fullCalcOnLoad='1'/>")),
                    testing::AllOf(HasSubstr("b.xlsx[S]:7: km: "), HasSubstr(cause)));
    }
    const std::string record("\x06\0\x19\0"
                             "\0\0\0\0\0\0"
                             "\0\0\0\0\0\0\0\0"
                             "\0\0\0\0\0\0"
                             "\x03\0\x1e\x01\0",
                             29);
    EXPECT_THAT(ErrorIn("f.xls", Sample("workbook.xls") + record), HasSubstr("save it as .xlsx"));
}

TEST_F(Workbooks, AnErrorInAnXlsIsNoNumber)
{
    const std::string record("\x05\x02\x08\0\x04\0\x03\0\x0f\0\x17\x01", 12);
    EXPECT_THAT(ErrorIn("f.xls", Sample("workbook.xls") + record + std::string(20, 0)),
                HasSubstr("row 5 of a sheet has an error"));
}

TEST_F(Workbooks, ATimeIsNoCountOfDays)
{
    const auto withStyle = [&](const std::string& style) {
        return Xlsx("<row>" + Inline("A") + Inline("B") + "<c s='" + style +
                    "'><v>0.5</v></c></row>");
    };
    EXPECT_THAT(Refusal(withStyle("2")), HasSubstr("#DATE!"));
    EXPECT_THAT(Refusal(withStyle("3")), HasSubstr("#DATE!"));
    EXPECT_EQ(Load(withStyle("4")).network.links.at(0).lengthKm, 0.5);
}

TEST_F(Workbooks, ARecordThatIsMergedOverRowsCountsOnce)
{
    const std::string rows = "<row>" + Inline("New_x000D_\nYork") + Inline("B") + Inline("5") +
                             "</row><row><c/><c/><c/>" + Inline("a note") + "</row><row><c/>" +
                             Inline("C") + Inline("7") + "</row>";
    const Network network =
        Load(Xlsx(rows,
                  "",
                  "<mergeCell ref='A2:A4'/><mergeCell ref='B2:B3'/><mergeCell ref='C2:C3'/>"))
            .network;
    ASSERT_EQ(network.links.size(), 4U);
    EXPECT_EQ(network.links.back().lengthKm, 7);
    EXPECT_EQ(network.nodes.at(0).name, "New York");
}

TEST_F(Workbooks, AStoredNumberIsNeverAmbiguous)
{
    options.decimalMark = ',';
    const std::string ends = Inline("New</t><t> </t><t>York") + Inline("B");
    const Instance instance = Load(Xlsx("<row>" + ends + "<c><v>1.234</v></c></row><row>" + ends +
                                        Inline("1.234") + "</row>"));
    EXPECT_EQ(instance.network.nodes.at(0).name, "New York");
    EXPECT_EQ(instance.network.links.front().lengthKm, 1.234);
    EXPECT_EQ(instance.network.links.back().lengthKm, 1234);
}

TEST_F(Workbooks, WhatIsTooLargeOrDamagedIsRefused)
{
    const std::string link = "<row>" + Inline("A") + Inline("B") + "</row>";
    EXPECT_THAT(Refusal(Xlsx(link + "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>")),
                HasSubstr("b.xlsx[S]:1048576: from: the cell is blank"));
    EXPECT_THAT(Refusal(Xlsx("<row r='4000000000'><c><v>1</v></c></row>")),
                HasSubstr("limit of 4,000,000 cells"));
    EXPECT_THAT(
        Refusal(OdsOf("<table><table-row number-rows-repeated='1048576'><table-cell "
                      "number-columns-repeated='16384'><p>1</p></table-cell></table-row></table>")),
        HasSubstr("limit of 4,000,000 cells"));
    std::string bytes = ReadFile(Ods({{"S", "from|to\nA|B"}}));
    EXPECT_THAT(ErrorIn("cut.ods", bytes.substr(0, bytes.size() / 2)),
                HasSubstr("cut.ods:1: this workbook is damaged"));
    // The highest byte of the unpacked size, in the archive's directory.
    bytes.at(bytes.rfind("PK\x01\x02") + 27) = 0x7f;
    EXPECT_THAT(ErrorIn("bomb.ods", bytes), HasSubstr("limit of 100,000,000 unpacked bytes"));
    EXPECT_THAT(Refusal(Zip("a.zip", {{"l.csv", "from,to\nA,B\n"}})),
                HasSubstr("this is an archive"));
}

TEST_F(Workbooks, ADamagedXlsIsReadOrRefusedAndNeverCrashes)
{
    Random random(1, 0);
    int refused = 0;
    for (int trial = 0; trial < 300; ++trial)
    {
        std::string bytes = Sample("workbook.xls");
        bytes.replace(8 + random.Below(bytes.size() - 12), 4, "\xff\xff\xff\x7f");
        const std::string error = ErrorIn("f.xls", bytes);
        EXPECT_THAT(error, testing::AnyOf(HasSubstr("f.xls"), "nothing was thrown"));
        refused += error.find("damaged") != std::string::npos ? 1 : 0;
    }
    EXPECT_GT(refused, 0);
}

} // namespace ns3::optinet
