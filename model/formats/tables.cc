// SPDX-License-Identifier: GPL-2.0-only

#include "csv-table.h"
#include "readers.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace ns3::optinet
{

namespace
{

using Row = CsvTable::Row;

/// Hands out a table's columns by name, and remembers which were never asked for.
class Columns
{
  public:
    struct Column
    {
        std::string_view name;
        std::optional<size_t> index;

        std::string_view Text(const Row& row) const
        {
            return index ? std::string_view(row.cells[*index]) : "";
        }

        /// Nothing for a blank cell.
        template <typename Parse>
        auto Read(const Row& row, const Parse& parse) const -> std::optional<decltype(parse(""))>
        {
            try
            {
                return Text(row).empty() ? std::nullopt : std::optional(parse(Text(row)));
            }
            catch (const std::invalid_argument& error)
            {
                throw std::invalid_argument(fmt::format("{}: {}", name, error.what()));
            }
        }

        std::optional<double> Number(const Row& row) const
        {
            return Read(row, ParseNumber);
        }

        std::string_view Required(const Row& row) const
        {
            if (Text(row).empty())
            {
                throw std::invalid_argument(fmt::format("{}: the cell is blank", name));
            }
            return Text(row);
        }

        double RequiredNumber(const Row& row) const
        {
            Required(row);
            return Number(row).value();
        }
    };

    explicit Columns(const CsvTable& table)
        : m_table(table),
          m_used(table.GetHeader().cells.size())
    {
    }

    Column Optional(std::string_view name)
    {
        const std::optional<size_t> index = m_table.FindColumn(name);
        if (index)
        {
            m_used[*index] = true;
        }
        return {name, index};
    }

    Column Required(std::string_view name, std::string_view layout)
    {
        const Column column = Optional(name);
        if (!column.index)
        {
            m_table.GetFile().Fail(m_table.GetHeader().line,
                                   fmt::format("the header has no column '{}'; {}", name, layout));
        }
        return column;
    }

    void NoteUnused(std::string_view tableName, InstanceBuilder& builder) const
    {
        for (size_t index = 0; index < m_used.size(); ++index)
        {
            const std::vector<Row>& rows = m_table.GetRows();
            if (!m_used[index] && std::any_of(rows.begin(), rows.end(), [&](const Row& row) {
                    return !row.cells[index].empty();
                }))
            {
                builder.Assume(fmt::format("column {} of the {} table is not used",
                                           Quote(m_table.GetHeader().cells[index]),
                                           tableName));
            }
        }
    }

  private:
    const CsvTable& m_table;
    std::vector<bool> m_used;
};

template <typename Read>
void
ForEachRow(const CsvTable& table, const Read& read)
{
    for (const Row& row : table.GetRows())
    {
        table.GetFile().Locate(row.line, [&] { read(row); });
    }
}

/// A matrix repeats the names of its header in its first column.
bool
IsMatrix(const CsvTable& table)
{
    const std::vector<std::string>& names = table.GetHeader().cells;
    const bool isList = table.FindColumn("source") && table.FindColumn("target");
    return !isList &&
           std::find(names.begin() + 1, names.end(), table.GetRows().front().cells.front()) !=
               names.end();
}

void
ReadMatrix(const CsvTable& table, InstanceBuilder& builder)
{
    const Row& header = table.GetHeader();
    const bool namesNodes = builder.GetNodeCount() == 0;
    std::vector<NodeId> targets;
    std::set<NodeId> rowsToCome;
    table.GetFile().Locate(header.line, [&] {
        for (auto name = header.cells.begin() + 1; name != header.cells.end(); ++name)
        {
            targets.push_back(namesNodes ? builder.FindOrAddNode(*name) : builder.FindNode(*name));
            if (!rowsToCome.insert(targets.back()).second)
            {
                throw std::invalid_argument("two columns are named " + Quote(*name));
            }
        }
    });
    ForEachRow(table, [&](const Row& row) {
        const NodeId source = builder.FindNode(row.cells.front());
        if (rowsToCome.erase(source) == 0)
        {
            throw std::invalid_argument(Quote(row.cells.front()) +
                                        " has a second row, or a row and no column");
        }
        for (size_t column = 1; column < row.cells.size(); ++column)
        {
            const double mbps =
                row.cells[column] == "-"
                    ? 0
                    : Columns::Column{header.cells[column], column}.Number(row).value_or(0);
            if (mbps != 0)
            {
                builder.AddDemand({source, targets[column - 1], mbps});
            }
        }
    });
    if (!rowsToCome.empty())
    {
        table.GetFile().Fail(table.GetRows().back().line,
                             fmt::format("the matrix ends after {} of its {}",
                                         table.GetRows().size(),
                                         Plural(targets.size(), "row")));
    }
    builder.Assume("the demand matrix is in Mb/s, and its rows are the sources");
}

bool
HoldsTrunks(const CsvTable& table)
{
    return table.FindColumn("ingress") && !table.FindColumn("source");
}

void
ReadTrunks(const CsvTable& table, InstanceBuilder& builder)
{
    constexpr std::string_view LAYOUT =
        "a table of trunks has trunk,class,ingress,ingress_mbps,egress,egress_mbps[,max_delay_ms]";
    Columns columns(table);
    const auto name = columns.Required("trunk", LAYOUT);
    const auto trafficClass = columns.Optional("class");
    const auto ingress = columns.Required("ingress", LAYOUT);
    const auto ingressRate = columns.Required("ingress_mbps", LAYOUT);
    const auto egress = columns.Required("egress", LAYOUT);
    const auto egressRate = columns.Required("egress_mbps", LAYOUT);
    const auto maxDelay = columns.Optional("max_delay_ms");
    columns.NoteUnused("trunks", builder);
    if (builder.GetNodeCount() == 0)
    {
        table.GetFile().Fail(
            table.GetHeader().line,
            "this file holds only trunks; give it as --demands, after its network");
    }
    ForEachRow(table, [&](const Row& row) {
        Demand demand;
        demand.source = builder.FindNode(ingress.Required(row));
        demand.target = builder.FindNode(egress.Required(row));
        demand.mbps = egressRate.RequiredNumber(row);
        demand.trafficClass =
            trafficClass.Read(row, ParseName<TrafficClass>).value_or(TrafficClass::BE);
        demand.maxDelayMs = maxDelay.Number(row);
        builder.AddEgress({std::string(name.Required(row)), ingressRate.RequiredNumber(row)},
                          demand);
    });
}

} // namespace

bool
HoldsDemands(const CsvTable& table)
{
    return table.FindColumn("mbps") || HoldsTrunks(table) || IsMatrix(table);
}

void
ReadLinksTable(const CsvTable& table, InstanceBuilder& builder)
{
    constexpr std::string_view LAYOUT =
        "a links table has source,target[,capacity_mbps,delay_ms,length_km,weight,risk_group]";
    Columns columns(table);
    const auto source = columns.Required("source", LAYOUT);
    const auto target = columns.Required("target", LAYOUT);
    const auto capacity = columns.Optional("capacity_mbps");
    const auto delay = columns.Optional("delay_ms");
    const auto length = columns.Optional("length_km");
    const auto weight = columns.Optional("weight");
    const auto riskGroup = columns.Optional("risk_group");
    columns.NoteUnused("links", builder);
    uint64_t unweighted = 0;
    ForEachRow(table, [&](const Row& row) {
        Link link;
        link.from = builder.FindOrAddNode(source.Required(row));
        link.to = builder.FindOrAddNode(target.Required(row));
        link.capacityMbps = capacity.Number(row);
        link.lengthKm = length.Number(row);
        link.weight = weight.Number(row).value_or(1);
        link.riskGroup = riskGroup.Text(row);
        unweighted += weight.Text(row).empty() ? 2 : 0;
        builder.AddLink(link, delay.Number(row));
        std::swap(link.from, link.to);
        builder.AddLink(link, delay.Number(row));
    });
    if (weight.index && unweighted > 0)
    {
        builder.Assume(fmt::format("weight of {} without one is 1", Plural(unweighted, "link")));
    }
}

bool
HoldsNodes(const CsvTable& table)
{
    return !table.FindColumn("source") && !IsMatrix(table) &&
           (table.FindColumn("name") || table.FindColumn("node") || table.FindColumn("site"));
}

void
ReadNodesTable(const CsvTable& table, InstanceBuilder& builder)
{
    using Coordinates = InstanceBuilder::Coordinates;
    constexpr std::string_view LAYOUT =
        "a node table has name,longitude,latitude or name,x_km,y_km";
    Columns columns(table);
    const auto firstOf = [&](std::initializer_list<std::string_view> names) {
        const auto* found = std::find_if(names.begin(), names.end(), [&](std::string_view name) {
            return table.FindColumn(name).has_value();
        });
        return columns.Required(found != names.end() ? *found : *names.begin(), LAYOUT);
    };
    const auto name = firstOf({"name", "node", "site"});
    const auto across = firstOf({"longitude", "lon", "x_km", "x"});
    const bool isPlane = across.name.front() == 'x';
    const auto up =
        isPlane ? firstOf({across.name == "x" ? "y" : "y_km"}) : firstOf({"latitude", "lat"});
    columns.NoteUnused("node", builder);
    const Coordinates onPlane = across.name == "x" ? Coordinates::UNKNOWN : Coordinates::KM;
    builder.StartPositions(isPlane ? onPlane : Coordinates::DEGREES);
    ForEachRow(table, [&](const Row& row) {
        const bool isBlank = across.Text(row).empty() && up.Text(row).empty();
        builder.Place(
            name.Required(row),
            isBlank ? std::nullopt
                    : std::optional(Position{across.RequiredNumber(row), up.RequiredNumber(row)}));
    });
}

void
ReadDemandsTable(const CsvTable& table, InstanceBuilder& builder)
{
    if (HoldsTrunks(table))
    {
        ReadTrunks(table, builder);
        return;
    }
    if (IsMatrix(table))
    {
        ReadMatrix(table, builder);
        return;
    }
    constexpr std::string_view LAYOUT =
        "a demands table has source,target,mbps[,class,max_delay_ms], or is a square matrix with "
        "node names";
    Columns columns(table);
    const auto source = columns.Required("source", LAYOUT);
    const auto target = columns.Required("target", LAYOUT);
    const auto rate = columns.Required("mbps", LAYOUT);
    const auto trafficClass = columns.Optional("class");
    const auto maxDelay = columns.Optional("max_delay_ms");
    columns.NoteUnused("demands", builder);
    const bool namesNodes = builder.GetNodeCount() == 0;
    const auto node = [&](std::string_view name) {
        return namesNodes ? builder.FindOrAddNode(name) : builder.FindNode(name);
    };
    ForEachRow(table, [&](const Row& row) {
        Demand demand;
        demand.source = node(source.Required(row));
        demand.target = node(target.Required(row));
        demand.mbps = rate.RequiredNumber(row);
        demand.trafficClass =
            trafficClass.Read(row, ParseName<TrafficClass>).value_or(TrafficClass::BE);
        demand.maxDelayMs = maxDelay.Number(row);
        builder.AddDemand(demand);
    });
}

} // namespace ns3::optinet
