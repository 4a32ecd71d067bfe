// SPDX-License-Identifier: GPL-2.0-only

#include "matrices.h"

#include "input-file.h"
#include "model/formats/builder/link-list.h"
#include "model/formats/text/input-limits.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet
{

namespace
{

constexpr Field ADJACENCY{"adjacency", "connectivity"};

/// What the cells of a matrix hold.
struct MatrixContent
{
    Field field;
    std::string label; ///< That says so, perhaps with a unit; empty if only a title does.

    bool Is(const Field& other) const
    {
        return field.name == other.name;
    }
};

std::optional<MatrixContent>
FindMatrixContent(const CsvTable& table, const std::vector<std::string>& columns)
{
    using namespace fields;
    std::vector<std::string> labels = columns;
    labels.push_back(table.corner ? table.header[*table.corner] : "");
    for (const std::string& label : labels)
    {
        // "Gb/s" is said of traffic, and among named columns of capacity, as for a list.
        const bool isCapacity = IsAmong(label, columns) && label != RATE.name;
        for (const Field& field :
             {isCapacity ? CAPACITY : RATE, CAPACITY, RATE, LENGTH, DELAY, WEIGHT, ADJACENCY})
        {
            if (MatchField(field, label))
            {
                return MatrixContent{field, label};
            }
        }
    }
    const std::string text =
        fmt::format("{} {} {}", table.file.GetPart().name, table.title, labels.back());
    for (const auto& [field, words] : {std::pair(RATE, "traffic demand"),
                                       std::pair(LENGTH, "distance length km kilomet mile"),
                                       std::pair(DELAY, "delay latenc"),
                                       std::pair(CAPACITY, "capacit"),
                                       std::pair(WEIGHT, "weight metric"),
                                       std::pair(ADJACENCY, "adjacen connectiv")})
    {
        if (HasWordLike(text, words))
        {
            return MatrixContent{field, ""};
        }
    }
    return columns.empty() ? std::nullopt : std::optional(MatrixContent{ADJACENCY, ""});
}

MatrixContent
SettleMatrixContent(const CsvTable& table, size_t first, bool asDemands, InstanceBuilder& builder)
{
    const std::vector<std::string> none;
    const auto& columns =
        builder.TakesNetwork() ? builder.GetConventions().GetOptions().columns : none;
    const std::optional<MatrixContent> said = FindMatrixContent(table, columns);
    const bool isPlainly =
        said && (!columns.empty() ||
                 (!said->label.empty() && (said->Is(fields::LENGTH) || said->Is(fields::DELAY))));
    if (isPlainly && !builder.TakesNetwork())
    {
        table.FailAtHeader("this matrix holds " + Quote(said->label) + ", and no demands");
    }
    if (said && (!asDemands || isPlainly))
    {
        return *said;
    }
    if (said && !said->Is(fields::RATE))
    {
        builder.Assume(
            fmt::format("warning: the matrix is read as demands, though its caption speaks of {}",
                        said->field.name));
    }
    if (!asDemands && HoldsOnlyZerosAndOnes(table, first))
    {
        return {ADJACENCY, ""};
    }
    if (!asDemands && !table.corner)
    {
        table.FailAtHeader("this matrix does not say what it holds; give " +
                           OptionName("columns", "length_km") +
                           ", or capacity_mbps, delay_ms or weight, or mbps for demands");
    }
    return {fields::RATE, ""};
}

/// Each cell that is not 0 is one direction, but in a triangle it is both.
void
AddMatrixLinks(const std::vector<Demand>& cells,
               bool isTriangle,
               const MatrixContent& held,
               InstanceBuilder& builder)
{
    LinkList links(builder, "cell of the matrix");
    for (const Demand& cell : cells)
    {
        const auto valueOf = [&](const Field& field) {
            return held.Is(field) ? std::optional(cell.mbps) : std::nullopt;
        };
        Link link{cell.source, cell.target, valueOf(fields::CAPACITY)};
        link.lengthKm = valueOf(fields::LENGTH);
        link.weight = valueOf(fields::WEIGHT).value_or(1);
        links.Add(std::move(link), valueOf(fields::DELAY));
    }
    const LinkRows rows =
        links.Finish(isTriangle ? LinkList::Default::TWO_WAY : LinkList::Default::ONE_WAY);
    builder.Assume(fmt::format("the matrix holds {}: each cell that is not 0 is a {} link (see {})",
                               held.field.name,
                               NameOf(rows),
                               OptionName("columns")));
}

bool
IsMatrixTotal(std::string_view name, const InstanceBuilder& builder)
{
    return NamesTotal(name) && !builder.GetNames().Find(name);
}

/// The nodes from column `first` on, without any columns of totals at the end.
std::vector<NodeId>
ReadMatrixHeader(const CsvTable& table, size_t first, InstanceBuilder& builder)
{
    const std::vector<std::string>& header = table.header;
    size_t end = header.size();
    while (end > first + 1 && (header[end - 1].empty() || IsMatrixTotal(header[end - 1], builder)))
    {
        --end;
    }
    std::vector<NodeId> nodes;
    std::set<NodeId> seen;
    table.file.Locate(table.headerLine, [&] {
        for (size_t column = first; column < end; ++column)
        {
            if (!seen.insert(nodes.emplace_back(builder.FindOrAddNode(header[column]))).second)
            {
                throw std::invalid_argument("two columns are named " + Quote(header[column]));
            }
        }
    });
    return nodes;
}

/// The diagonal may be crossed out, and between nodes only a link can be absent in such ways.
double
ReadMatrixCell(const TableReader::Column& column, const CsvRow& row, bool isDiagonal, bool isRate)
{
    const std::string text = Lowercase(column.GetText(row));
    const bool isAbsent = IsAmong(text, std::array{"inf", "∞", "nan"});
    const bool isZero = isDiagonal ? isAbsent || text == "x" || !isRate : isAbsent && !isRate;
    return isZero ? 0 : column.FindNumber(row).value_or(0);
}

/// The column of a row's own node. An upper triangle may lack its first, and a lower one its last.
size_t
FindDiagonal(const std::vector<NodeId>& columns, NodeId own, bool isFirstRow)
{
    const size_t column = std::find(columns.begin(), columns.end(), own) - columns.begin();
    return isFirstRow && column == columns.size() ? 0 : column;
}

/// `take` gets each cell that is not 0, as if it were a demand, and whether it is above the
/// diagonal.
void
ReadMatrixRows(const CsvTable& table,
               size_t first,
               const MatrixContent& held,
               InstanceBuilder& builder,
               const std::function<void(const Demand&, bool)>& take)
{
    const bool isRate = held.Is(fields::RATE);
    const std::string what = isRate ? "the demand matrix" : "the matrix";
    const std::vector<NodeId> targets = ReadMatrixHeader(table, first, builder);
    TableReader reader(table, what, "", builder.GetConventions());
    const std::vector<TableReader::Column> columns =
        reader.TakeMatrix(first, first + targets.size(), held.field, held.label);
    builder.Assume(table.hasSourcesInColumns
                       ? "the columns of " + what + " are the sources, as its caption says"
                       : "the rows of " + what + " are the sources");
    const auto readCells = [&](const CsvRow& row, NodeId own, bool isFirst) {
        const size_t diagonal = FindDiagonal(targets, own, isFirst);
        for (size_t index = 0; index < columns.size(); ++index)
        {
            const double value = ReadMatrixCell(columns[index], row, own == targets[index], isRate);
            if (value != 0)
            {
                take(table.hasSourcesInColumns ? Demand{targets[index], own, value}
                                               : Demand{own, targets[index], value},
                     index >= diagonal);
            }
        }
    };
    std::set<NodeId> rowsToCome(targets.begin(), targets.end());
    std::set<NodeId> rowsRead;
    bool isSquare = true;
    size_t lastLine = 0;
    reader.ForEachRow([&](const CsvRow& row) {
        lastLine = row.line;
        const std::string_view name =
            table.corner ? row.GetCell(*table.corner) : table.header.at(first + rowsRead.size());
        if (IsMatrixTotal(name.empty() ? row.GetCell(row.FindFilled()) : name, builder))
        {
            builder.Assume("the last row of " + what + " has totals, and is skipped");
            return;
        }
        const NodeId own = builder.FindOrAddNode(name);
        if (!rowsRead.insert(own).second)
        {
            throw std::invalid_argument(Quote(name) + " has a second row");
        }
        if (rowsToCome.erase(own) == 0 && std::exchange(isSquare, false))
        {
            builder.Assume(fmt::format("warning: {} is not square: {} has a row and no column",
                                       what,
                                       Quote(name)));
        }
        readCells(row, own, rowsRead.size() == 1);
    });
    if (isSquare && !rowsToCome.empty())
    {
        table.file.Fail(lastLine,
                        fmt::format("the matrix ends after {} of its {}",
                                    targets.size() - rowsToCome.size(),
                                    Plural(targets.size(), "row")));
    }
}

} // namespace

bool
HoldsOnlyZerosAndOnes(const CsvTable& table, size_t first)
{
    CsvScanner rows = table.body;
    for (CsvRow row; rows.Next(row);)
    {
        for (size_t index = first; index < row.cells.size(); ++index)
        {
            // Such as "1", "1.0" and "1.000e+00".
            const std::string_view cell = row.cells[index];
            if (!FitsMatrixCell(cell) || StartsWith(cell, "10") ||
                cell.find_first_of("123456789", StartsWith(cell, "1") ? 1 : 0) < cell.size())
            {
                return false;
            }
        }
    }
    return true;
}

bool
IsMatrixOfLinks(const CsvTable& table)
{
    const std::optional<MatrixContent> said = FindMatrixContent(table, {});
    return said ? !said->Is(fields::RATE) : HoldsOnlyZerosAndOnes(table, table.corner.value() + 1);
}

void
ReadMatrix(const CsvTable& table, size_t first, bool asDemands, InstanceBuilder& builder)
{
    const MatrixContent held = SettleMatrixContent(table, first, asDemands, builder);
    std::vector<Demand> links;
    size_t above = 0;
    ReadMatrixRows(table, first, held, builder, [&](const Demand& cell, bool isAbove) {
        if (held.Is(fields::RATE))
        {
            builder.AddDemand(cell);
            return;
        }
        if (cell.mbps < 0)
        {
            throw std::invalid_argument(
                "a cell is negative; 0 or a blank means that there is no link");
        }
        RequireAtMost(links.size() + 1, MAX_LINKS, "one-way link");
        links.push_back(cell);
        above += isAbove ? 1 : 0;
    });
    if (!held.Is(fields::RATE))
    {
        AddMatrixLinks(links, above == 0 || above == links.size(), held, builder);
    }
}

} // namespace ns3::optinet
