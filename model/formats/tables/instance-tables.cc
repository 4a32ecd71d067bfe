// SPDX-License-Identifier: GPL-2.0-only

#include "instance-tables.h"

#include "matrices.h"
#include "model/formats/builder/geography.h"
#include "model/formats/builder/link-list.h"
#include "model/formats/text/spelled-numbers.h"
#include "risk-group-list.h"
#include "table-kinds.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet
{

namespace
{

using Kind = TableReader::Kind;

/// A footer, or a second header, looks like a link.
void
WarnOfLonePairs(const std::vector<std::tuple<NodeId, NodeId, size_t>>& rows,
                size_t nodes,
                InstanceBuilder& builder)
{
    std::vector<size_t> uses(nodes);
    for (const auto& [from, to, line] : rows)
    {
        ++uses[from];
        ++uses[to];
    }
    std::vector<std::string> lines;
    for (const auto& [from, to, line] : rows)
    {
        if (rows.size() > 2 && uses[from] == 1 && uses[to] == 1)
        {
            lines.push_back(std::to_string(line));
        }
    }
    if (!lines.empty())
    {
        builder.Assume("warning: a link between two nodes that no other row names is in line " +
                       ListSome(lines, 5));
    }
}

/// The columns that say how a link or a node fails.
class ReliabilityColumns
{
  public:
    explicit ReliabilityColumns(TableReader& reader, size_t first = 0, size_t end = SIZE_MAX)
        : m_mttf(reader.Find(fields::MTTF, Kind::NUMBER, first, end)),
          m_mttr(reader.Find(fields::MTTR, Kind::NUMBER, first, end))
    {
        reader.AllowOmitting(m_mttf);
        reader.AllowOmitting(m_mttr);
    }

    /// A blank cell has the value of `usual`.
    Reliability Read(const CsvRow& row, const Reliability& usual = {}) const
    {
        const std::optional<double> mttf = m_mttf.FindNumber(row);
        const std::optional<double> mttr = m_mttr.FindNumber(row);
        return {mttf ? mttf : usual.mttfHours, mttr ? mttr : usual.mttrHours};
    }

  private:
    TableReader::Column m_mttf;
    TableReader::Column m_mttr;
};

/// The columns with the values of links, or of one of their directions.
class LinkColumns
{
  public:
    LinkColumns(TableReader& reader, size_t first, size_t end)
        : m_capacity(reader.Find(fields::CAPACITY, Kind::NUMBER, first, end)),
          m_delay(reader.Find(fields::DELAY, Kind::NUMBER, first, end)),
          m_length(reader.Find(fields::LENGTH, Kind::NUMBER, first, end)),
          m_weight(reader.Find(fields::WEIGHT, Kind::NUMBER, first, end)),
          m_riskGroup(reader.Find(fields::RISK_GROUP, Kind::TEXT, first, end)),
          m_reliability(reader, first, end)
    {
        reader.AllowOmitting(m_riskGroup);
    }

    /// A blank cell leaves the value as it is.
    void Read(const CsvRow& row, Link& link, std::optional<double>& delayMs) const
    {
        for (const auto& [column, value] : {std::pair(&m_capacity, &link.capacityMbps),
                                            std::pair(&m_length, &link.lengthKm),
                                            std::pair(&m_delay, &delayMs)})
        {
            const std::optional<double> own = column->FindNumber(row);
            *value = own ? own : *value;
        }
        link.weight = m_weight.FindNumber(row).value_or(link.weight);
        link.reliability = m_reliability.Read(row, link.reliability);
        if (!m_riskGroup.GetText(row).empty())
        {
            SetRiskGroups(link, ParseRiskGroups(m_riskGroup.RequireText(row)));
        }
    }

    bool LacksWeight(const CsvRow& row) const
    {
        return m_weight && MeansNothing(m_weight.GetText(row));
    }

  private:
    TableReader::Column m_capacity;
    TableReader::Column m_delay;
    TableReader::Column m_length;
    TableReader::Column m_weight;
    TableReader::Column m_riskGroup;
    ReliabilityColumns m_reliability;
};

/// GNPy has the captions "east" and "west" above the columns of each direction.
size_t
FindWestColumn(const CsvTable& table)
{
    const auto find = [&](auto from, const char* word) {
        return std::find_if(from, table.captions.end(), [&](const std::string& caption) {
            return StartsWith(Lowercase(caption), word);
        });
    };
    const auto west = find(find(table.captions.begin(), "east"), "west");
    const size_t column = west - table.captions.begin();
    return west != table.captions.end() && column > 2 ? column : SIZE_MAX;
}

void
ReadLinks(const CsvTable& table, InstanceBuilder& builder)
{
    TableReader reader(table,
                       "the links table",
                       "a links table has "
                       "source,target[,capacity_mbps,delay_ms,length_km,weight,risk_group], and " +
                           OptionName("columns") + " names those of one without a header",
                       builder.GetConventions());
    const auto source = reader.Require(HasEndsXy(table) ? fields::X : fields::SOURCE, Kind::TEXT);
    const auto target = reader.Require(HasEndsXy(table) ? fields::Y : fields::TARGET, Kind::TEXT);
    const size_t westColumn = FindWestColumn(table);
    const LinkColumns east(reader, 0, westColumn);
    const LinkColumns west(reader, westColumn, SIZE_MAX);
    const auto oneWay = reader.Find(fields::ONE_WAY, Kind::TEXT);
    reader.AllowOmitting(oneWay);
    uint64_t unweighted = 0;
    LinkList links(builder, "row of the links table");
    std::vector<std::tuple<NodeId, NodeId, size_t>> rows;
    reader.ForEachRow([&](const CsvRow& row) {
        Link link;
        link.from = builder.FindOrAddNode(source.RequireText(row));
        link.to = builder.FindOrAddNode(target.RequireText(row));
        rows.emplace_back(link.from, link.to, row.line);
        std::optional<double> delayMs;
        east.Read(row, link, delayMs);
        unweighted += east.LacksWeight(row) ? 1 : 0;
        std::optional<LinkRows> own = oneWay.FindOneWay(row);
        if (westColumn != SIZE_MAX && own != LinkRows::ONE_WAY)
        {
            builder.Assume("each row of the links table is a link east and one west, whose blank "
                           "cells are as east");
            own = LinkRows::ONE_WAY;
            links.Add(link, delayMs, own);
            std::swap(link.from, link.to);
            west.Read(row, link, delayMs);
        }
        links.Add(std::move(link), delayMs, own);
    });
    links.Finish(oneWay ? LinkList::Default::TWO_WAY : LinkList::Default::BY_ROWS);
    WarnOfLonePairs(rows, builder.GetNodeCount(), builder);
    builder.GetConventions().AssumeOf(unweighted, "row", "weight of {} without one is 1");
}

/// The columns that demands and trunks share.
class DemandColumns
{
  public:
    DemandColumns(TableReader& reader, const Field& rate)
        : m_source(reader.Require(fields::SOURCE, Kind::TEXT)),
          m_target(reader.Require(fields::TARGET, Kind::TEXT)),
          m_rate(reader.Require(rate, Kind::NUMBER)),
          m_class(reader.Find(fields::CLASS, Kind::TEXT)),
          m_maxDelay(reader.Find(fields::MAX_DELAY, Kind::NUMBER)),
          m_availability(reader.Find(fields::AVAILABILITY, Kind::TEXT))
    {
        reader.AllowOmitting(m_class);
        reader.AllowOmitting(m_maxDelay);
        reader.AllowOmitting(m_availability);
    }

    Demand Read(const CsvRow& row, InstanceBuilder& builder) const
    {
        Demand demand;
        demand.source = builder.FindOrAddNode(m_source.RequireText(row));
        demand.target = builder.FindOrAddNode(m_target.RequireText(row));
        demand.mbps = m_rate.RequireNumber(row);
        demand.trafficClass = m_class.FindClass(row).value_or(demand.trafficClass);
        demand.maxDelayMs = m_maxDelay.FindNumber(row);
        demand.availability = m_availability.FindAvailability(row);
        return demand;
    }

  private:
    TableReader::Column m_source;
    TableReader::Column m_target;
    TableReader::Column m_rate;
    TableReader::Column m_class;
    TableReader::Column m_maxDelay;
    TableReader::Column m_availability;
};

void
ReadTrunks(const CsvTable& table, InstanceBuilder& builder)
{
    if (builder.TakesNetwork())
    {
        table.FailAtHeader("this file holds only trunks; give it as " + OptionName("demands") +
                           ", after its network");
    }
    TableReader reader(
        table,
        "the trunks table",
        "a table of trunks has trunk,class,ingress,ingress_mbps,egress,egress_mbps[,max_delay_ms]",
        builder.GetConventions());
    const auto name = reader.Require(fields::TRUNK, Kind::TEXT);
    const auto ingressRate = reader.Require(fields::INGRESS_RATE, Kind::NUMBER);
    const DemandColumns egress(reader, fields::EGRESS_RATE);
    reader.ForEachRow([&](const CsvRow& row) {
        const Demand demand = egress.Read(row, builder);
        builder.AddEgress({CleanName(name.RequireText(row)), ingressRate.RequireNumber(row)},
                          demand);
    });
}

void
ReadDemandsList(CsvTable table, InstanceBuilder& builder)
{
    if (HoldsTrunks(table))
    {
        ReadTrunks(table, builder);
        return;
    }
    if (const auto rate = std::find(table.header.begin(), table.header.end(), "path bandwidth");
        rate != table.header.end() && IsAmong("TRX type", table.header))
    {
        *rate += " (Gb/s)";
        table.notes.emplace_back("these are GNPy's services, whose path bandwidth is in Gb/s");
    }
    TableReader reader(
        table,
        "the demands table",
        "a demands table has source,target,mbps[,class,max_delay_ms], or is a square matrix",
        builder.GetConventions());
    const DemandColumns columns(reader, fields::RATE);
    reader.ForEachRow([&](const CsvRow& row) { builder.AddDemand(columns.Read(row, builder)); });
}

void
ReadNodesList(const CsvTable& table, InstanceBuilder& builder)
{
    using namespace fields;
    TableReader reader(table,
                       "the node table",
                       "a node table has name,longitude,latitude or name,x_km,y_km",
                       builder.GetConventions());
    const auto name = reader.Require(NODE, Kind::TEXT);
    const ReliabilityColumns reliability(reader);
    if (table.Has(MTTF) && !table.Has(LONGITUDE) && !table.Has(LATITUDE) && !table.Has(X_KM) &&
        !table.Has(X))
    {
        reader.ForEachRow([&](const CsvRow& row) {
            builder.SetReliability(name.RequireText(row), reliability.Read(row));
        });
        return;
    }
    const bool isGlobe = table.Has(LONGITUDE) || !(table.Has(X_KM) || table.Has(X));
    const auto onPlane = table.Has(X_KM) ? std::tuple(Coordinates::KM, X_KM, Y_KM)
                                         : std::tuple(Coordinates::UNKNOWN, X, Y);
    const auto [coordinates, acrossField, upField] =
        isGlobe ? std::tuple(Coordinates::DEGREES, LONGITUDE, LATITUDE) : onPlane;
    const auto across = reader.Require(acrossField, Kind::NUMBER);
    const auto up = reader.Require(upField, Kind::NUMBER);
    for (const std::string& label : table.ListLabels())
    {
        if (HasWord("ns ew hemisphere", Join(SplitWords(label), "")))
        {
            table.FailAtHeader("the column " + Quote(label) + DEGREES_ADVICE);
        }
    }
    builder.StartPositions(coordinates);
    reader.ForEachRow([&](const CsvRow& row) {
        const std::array cells{across.GetText(row), up.GetText(row)};
        const auto read = [&](const TableReader::Column& column, const char* hemispheres) {
            return isGlobe ? column.RequireDegrees(row, hemispheres) : column.RequireNumber(row);
        };
        builder.Place(name.RequireText(row),
                      AllOf(cells, MeansNothing) || AnyOf(cells, IsNan)
                          ? std::nullopt
                          : std::optional(Position{read(across, "EW"), read(up, "NS")}));
        builder.SetReliability(name.RequireText(row), reliability.Read(row));
    });
}

/// `note` says why it has these columns.
CsvTable
OpenBareList(const TextFile& file, const std::vector<std::string>& columns, const std::string& note)
{
    CsvTable table(file, columns.size());
    table.header = columns;
    table.headerName = "the list";
    table.notes = {
        fmt::format("a table without a header has the columns {}, {}", Join(columns, ", "), note)};
    return table;
}

/// Pairs of numbers are links. So are rows of ends and km below the counts of nodes and links, as
/// in the topologies of optical research.
std::optional<CsvTable>
GuessLinkColumns(const TextFile& file)
{
    CsvTable table =
        OpenBareList(file,
                     {"source", "target", "length_km"},
                     "as is usual below two lines of counts (see " + OptionName("columns") + ")");
    const std::vector<std::string> counts = table.SkipToFirstRow();
    CsvRow row;
    CsvScanner(table.body).Next(row);
    if (row.CountFilled() == 2 && AreDigits(row.cells[0]) && AreDigits(row.cells[1]))
    {
        table.header.pop_back();
        table.notes.erase(table.notes.begin());
    }
    else if (row.CountFilled() != 3 || counts.size() != 2)
    {
        return std::nullopt;
    }
    size_t rows = 0;
    table.ForEachRow([&](const CsvRow& /*row*/) { ++rows; });
    if (counts.size() == 2 && counts[1] != std::to_string(rows) &&
        counts[1] != std::to_string(rows / 2))
    {
        file.Fail(row.line,
                  fmt::format("the file announces {} links, and lists {}", counts[1], rows));
    }
    return table;
}

/// With the columns of --columns, or those that a bare list must have.
CsvTable
SupplyColumns(const CsvTable& found, Wanted wanted, InstanceBuilder& builder)
{
    const std::vector<std::string>& columns = builder.GetConventions().GetOptions().columns;
    if (wanted != Wanted::DEMANDS && !columns.empty())
    {
        CsvTable table = OpenBareList(found.file, columns, "by " + OptionName("columns"));
        table.headerName = OptionName("columns");
        table.SkipToFirstRow();
        return table;
    }
    if (IsBare(found) && wanted == Wanted::DEMANDS)
    {
        CsvTable table =
            OpenBareList(found.file, {"source", "target", "traffic"}, "as it holds demands");
        table.SkipToFirstRow();
        return StartsWithNodes(table, builder) ? table : found;
    }
    return IsBare(found) ? GuessLinkColumns(found.file).value_or(found) : found;
}

} // namespace

void
ReadTable(const TextFile& file, Wanted wanted, InstanceBuilder& builder)
{
    const bool needsNoLinks = builder.GetConventions().GetOptions().needsNoLinks;
    const bool asDemands = wanted == Wanted::DEMANDS || (needsNoLinks && wanted != Wanted::LINKS);
    const CsvTable found = OpenTable(file);
    if (found.corner)
    {
        ReadMatrix(found, *found.corner + 1, asDemands, builder);
        return;
    }
    if (IsBare(found) && ReadBareMatrix(file, asDemands, builder))
    {
        return;
    }
    const CsvTable table = SupplyColumns(found, wanted, builder);
    const bool standsAlone = wanted == Wanted::INSTANCE;
    if (wanted != Wanted::DEMANDS && HoldsNodes(table))
    {
        ReadNodesList(table, builder);
    }
    else if (wanted == Wanted::DEMANDS ||
             (wanted != Wanted::LINKS && HoldsDemands(table, standsAlone && needsNoLinks) &&
              (standsAlone || needsNoLinks || IsBare(table) || !table.Has(fields::CAPACITY))))
    {
        ReadDemandsList(table, builder);
    }
    else
    {
        ReadLinks(table, builder);
    }
}

void
ReadParts(InputFile& input, Wanted wanted, InstanceBuilder& builder)
{
    const bool takesNetwork = wanted != Wanted::DEMANDS;
    const TextFile* nodes = takesNetwork ? ChooseNodes(input) : nullptr;
    const TextFile* links = takesNetwork ? ChooseLinks(input) : nullptr;
    const TextFile* demands = wanted != Wanted::NETWORK ? ChooseDemands(input, links) : nullptr;
    if (nodes != nullptr)
    {
        ReadNodesList(OpenTable(*nodes), builder);
    }
    if (links != nullptr)
    {
        links->Locate(links->GetLineAt(SIZE_MAX),
                      [&] { ReadTable(*links, Wanted::LINKS, builder); });
    }
    if (!builder.GetNetwork().links.empty() && takesNetwork)
    {
        builder.CloseNetwork();
    }
    if (demands != nullptr)
    {
        ReadTable(*demands, Wanted::DEMANDS, builder);
    }
    if (input.chosen.empty())
    {
        ReadTable(input.ChooseAny(takesNetwork ? "link" : "demand traffic"), wanted, builder);
    }
    std::vector<std::string> unused;
    for (const TextFile& part : input.parts)
    {
        unused.insert(unused.end(),
                      1 - input.chosen.count(&part),
                      Quote(part.GetPart().name) + (part.GetPart().isHidden ? " (hidden)" : ""));
    }
    if (!unused.empty() && takesNetwork)
    {
        builder.Assume("the network is read without " + ListSome(unused, 10));
    }
}

void
ReadNodesTable(InputFile& input, InstanceBuilder& builder)
{
    const TextFile* nodes = ChooseNodes(input);
    ReadNodesList(OpenTable(nodes != nullptr ? *nodes : input.ChooseAny("node site")), builder);
}

} // namespace ns3::optinet
