// SPDX-License-Identifier: GPL-2.0-only

#include "matrices.h"
#include "model/formats/text/input-limits.h"
#include "model/formats/text/spelled-numbers.h"
#include "table-reader.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <filesystem>
#include <tuple>

namespace ns3::optinet
{

namespace
{

/// The rows of numbers in a file, as far as their shape is in doubt.
struct NumberBlock
{
    explicit NumberBlock(const TextFile& file, bool hasNumberedHeader = false)
        : table(file, 0)
    {
        const auto isNumbers = [](const CsvRow& row) {
            // One may be mistyped, and is then refused in its place.
            const size_t odd = row.cells.size() - CountIf(row.cells, FitsMatrixCell);
            return row.CountFilled() > 1 + odd && odd <= 1 &&
                   FitsMatrixCell(row.cells[row.FindFilled()]);
        };
        CsvScanner next = table.body;
        CsvRow row;
        for (size_t index = 0; index < MOST_TITLE_ROWS && next.Next(row) && !isNumbers(row);
             ++index)
        {
            table.captions.assign(row.cells.begin(), row.cells.end());
            table.body = next;
        }
        countsUp = row.cells.size() > 3;
        for (size_t index = 0; countsUp && index < row.cells.size(); ++index)
        {
            countsUp = row.cells[index] == std::to_string(index);
        }
        if (hasNumberedHeader)
        {
            table.captions.assign(row.cells.begin(), row.cells.end());
            table.body = next;
            next.Next(row);
        }
        table.headerLine = row.line;
        table.headerName = "the matrix";
        table.title = std::string_view(file.GetText())
                          .substr(0, file.GetText().size() - table.body.GetRest().size());
        // The first cell may be blank, as all of the diagonal, and the first of the next row is
        // not.
        CsvRow second;
        left = std::min(row.FindFilled(),
                        CsvScanner(next).Next(second) ? second.FindFilled() : SIZE_MAX);
        for (bool goesOn = isNumbers(row); goesOn;
             goesOn = rows <= width + MOST_TITLE_ROWS && next.Next(row))
        {
            if (!StartsWith(row.cells[0], "#"))
            {
                const std::string_view own = row.GetCell(left + rows++);
                isHollow = isHollow &&
                           own.substr(0, own.find('e')).find_first_of("123456789") > own.size();
                while (row.cells.size() > left + width && row.cells.back().empty())
                {
                    row.cells.pop_back();
                }
                width = std::max(left + width, row.cells.size()) - left;
            }
        }
    }

    CsvTable table;
    size_t left = 0;
    size_t width = 0;
    size_t rows = 0;
    bool isHollow = true;  ///< The diagonal has only zeros.
    bool countsUp = false; ///< The first row is 0, 1, 2 and so on, as pandas names columns.
};

/// A first row that counts up is a header, unless the rows are a square with it.
NumberBlock
FindNumberBlock(const TextFile& file)
{
    NumberBlock whole(file);
    if (whole.countsUp && whole.rows == whole.width)
    {
        whole.table.notes.emplace_back("warning: the first row, 0, 1, 2 and so on, is read as "
                                       "values; if it has names, leave the corner blank");
    }
    else if (whole.countsUp && whole.rows > 1)
    {
        return NumberBlock(file, /*hasNumberedHeader=*/true);
    }
    return whole;
}

/// Those of the row above the numbers; else the network's; else numbers.
std::vector<std::string>
NameBareColumns(NumberBlock& block, InstanceBuilder& builder)
{
    std::vector<std::string> names = block.table.captions;
    names.erase(std::remove(names.begin(), names.end(), ""), names.end());
    if (names.size() == block.width && block.rows == block.width &&
        (block.table.body.GetSeparator() != ' ' ||
         AnyOf(names, [&](const std::string& name) { return builder.GetNames().Find(name); })))
    {
        const std::string_view title = block.table.title;
        block.table.title = title.substr(0, title.rfind('\n', title.size() - 2) + 1);
        return names;
    }
    names = Transform(builder.GetNetwork().nodes, &Site::name);
    // A list of links brings in numbered nodes in any order.
    if (AllOf(names, AreDigits))
    {
        std::sort(names.begin(), names.end(), [](const std::string& a, const std::string& b) {
            return a.size() != b.size() ? a.size() < b.size() : a < b;
        });
    }
    while (builder.GetNodeCount() == 0 && names.size() < block.width)
    {
        names.push_back(std::to_string(names.size()));
    }
    block.table.notes.push_back("the matrix has no names, so its nodes are, in order, " +
                                ListSome(names, 6));
    return names;
}

/// The demands are the pairs that ever send, at their highest rates.
void
AddMatrixSeries(std::vector<Demand>& pairs,
                std::vector<DemandMatrix> matrices,
                InstanceBuilder& builder)
{
    std::vector<size_t> kept;
    for (size_t index = 0; index < pairs.size(); ++index)
    {
        const auto rateIn = [&](const DemandMatrix& matrix) { return matrix.mbps[index]; };
        pairs[index].mbps = rateIn(*MaxBy(matrices, rateIn));
        if (pairs[index].mbps > 0)
        {
            builder.AddDemand(pairs[index]);
            kept.insert(kept.end(), pairs[index].source != pairs[index].target ? 1 : 0, index);
        }
    }
    for (DemandMatrix& matrix : matrices)
    {
        matrix.mbps = Transform(kept, [&](size_t index) { return matrix.mbps[index]; });
    }
    matrices.resize(matrices.size() > 1 && !kept.empty() ? matrices.size() : 0);
    builder.SetMatrices(std::move(matrices));
}

/// Each line has the rows of a matrix one after another, with or without its diagonal.
void
ReadMatrixSeries(NumberBlock& block,
                 const std::vector<std::string>& names,
                 InstanceBuilder& builder)
{
    const size_t count = names.size();
    std::vector<Demand> pairs;
    std::vector<size_t> places; ///< In the whole matrix.
    for (size_t place = 0; place < count * count; ++place)
    {
        const auto& [from, to] = std::tie(names[place / count], names[place % count]);
        if (from != to || block.width == count * count)
        {
            pairs.push_back({builder.FindNode(from), builder.FindNode(to)});
            places.push_back(place);
            block.table.header.push_back(fmt::format("{} -> {}", from, to));
        }
    }
    TableReader reader(block.table, "the demand matrices", "", builder.GetConventions());
    const auto columns = reader.TakeMatrix(block.left, block.left + block.width, fields::RATE, "");
    const bool isSymmetric = builder.GetConventions().GetOptions().symmetric;
    const std::string file = std::filesystem::path(block.table.file.GetPath()).filename();
    std::vector<DemandMatrix> matrices;
    std::vector<double> whole(count * count);
    reader.ForEachRow([&](const CsvRow& row) {
        RequireAtMost((matrices.size() + 1) * pairs.size(), MAX_MATRIX_RATES, "rate");
        for (size_t index = 0; index < pairs.size(); ++index)
        {
            whole[places[index]] = columns[index].FindNumber(row).value_or(0);
            RequireOption(block.table.header[block.left + index],
                          whole[places[index]],
                          0,
                          MAX_RATE_MBPS);
        }
        matrices.push_back({fmt::format("{}:{}", IsPlainText(file) ? file : Quote(file), row.line),
                            Transform(places, [&](size_t at) {
                                return std::max(whole[at],
                                                isSymmetric ? whole[at % count * count + at / count]
                                                            : 0);
                            })});
    });
    builder.Assume(
        "each line of the demands is a matrix, row after row, and rows are sources" +
        std::string(isSymmetric ? "; both directions of a pair have the larger rate" : ""));
    AddMatrixSeries(pairs, std::move(matrices), builder);
}

} // namespace

bool
StartsWithNodes(const CsvTable& table, const InstanceBuilder& builder)
{
    CsvRow row;
    return CsvScanner(table.body).Next(row) && row.CountFilled() == 3 &&
           row.cells[0] != row.cells[1] && builder.GetNames().Find(row.cells[0]) &&
           builder.GetNames().Find(row.cells[1]);
}

bool
HasBareNumbers(const TextFile& file)
{
    return NumberBlock(file).rows > 1;
}

bool
ReadBareMatrix(const TextFile& file, bool asDemands, InstanceBuilder& builder)
{
    NumberBlock block = FindNumberBlock(file);
    const size_t nodes = builder.GetNodeCount();
    const size_t width = block.width;
    const size_t named = builder.GetConventions().GetOptions().columns.size();
    // Three rows of three numbers may also be a list, and two of two.
    const bool isSquare =
        width > 1 && block.rows == width &&
        (named > 0 && builder.TakesNetwork()
             ? named != width || (block.isHollow && width > 2)
             : width > 3 ||
                   (width == nodes && (block.isHollow || !StartsWithNodes(block.table, builder))) ||
                   (width == 3 && nodes == 0 &&
                    (block.isHollow || HoldsOnlyZerosAndOnes(block.table, 0))));
    const bool isSeries = asDemands && nodes > 1 &&
                          (width == nodes * nodes || (nodes > 2 && width == nodes * (nodes - 1)));
    if (!isSquare && !isSeries &&
        (nodes == 0 || width <= 3 || (named > 0 && builder.TakesNetwork())))
    {
        return false;
    }
    const std::vector<std::string> names = NameBareColumns(block, builder);
    if (!isSeries && (!isSquare || names.size() != width))
    {
        block.table.FailAtHeader(
            fmt::format("the network has {0}, so a matrix without names has {1} "
                        "rows of {1} numbers, or {2} on each line; this has {3} on a line",
                        Plural(nodes, "node"),
                        nodes,
                        nodes * nodes,
                        width));
    }
    block.table.header.resize(block.left);
    if (isSeries)
    {
        if (block.table.captions.size() == width && block.table.body.GetSeparator() != ' ' &&
            !block.table.captions.back().empty() && !block.countsUp)
        {
            block.table.FailAtHeader("a file with a matrix on each line can have no header");
        }
        ReadMatrixSeries(block, names, builder);
        return true;
    }
    Append(block.table.header, names);
    ReadMatrix(block.table, block.left, asDemands, builder);
    return true;
}

} // namespace ns3::optinet
