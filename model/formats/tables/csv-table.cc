// SPDX-License-Identifier: GPL-2.0-only

#include "csv-table.h"

#include "model/formats/text/input-limits.h"
#include "model/formats/text/spelled-numbers.h"

#include "ns3/optinet-option.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <unordered_set>

namespace ns3::optinet
{

namespace
{

/// Excel's "sep=;" names one.
std::string_view
ListSeparators(const TextFile& file)
{
    std::string_view text = file.GetText();
    text.remove_prefix(StartsWith(text, "\"") ? 1 : 0);
    const bool isNamed =
        Lowercase(text.substr(0, 4)) == "sep=" && text.size() > 4 && text[4] != '\n';
    const std::string_view separators = isNamed ? text.substr(4, 1) : ",;\t| ";
    return file.GetPart().isSheet ? "," : separators;
}

size_t
CountKnown(const CsvRow& row, const std::vector<Field>& known)
{
    constexpr size_t MOST_COLUMNS = 500;
    const auto end = row.cells.begin() + std::min(row.cells.size(), MOST_COLUMNS);
    return std::count_if(row.cells.begin(), end, [&](std::string_view cell) {
        return !cell.empty() && cell.front() > '"' && !StartsWithDigit(cell) &&
               AnyOf(known, [&](const Field& field) { return MatchField(field, cell); });
    });
}

/// Such as the line under the header of a Markdown table.
bool
IsRule(const CsvRow& row)
{
    return AllOf(row.cells, [](std::string_view cell) {
        return cell.empty() ||
               (cell.size() > 2 && cell.find_first_not_of("-=:+") == std::string_view::npos);
    });
}

/// Puts the cell after the `label` of a quantity, unless that has this unit already. Returns
/// whether it is a unit.
bool
AddUnit(std::string& label, std::string_view cell, const std::vector<Field>& known)
{
    for (const Field& field : known)
    {
        if (const auto match = MatchField(field, label); match && field.quantity != Quantity::PLAIN)
        {
            const std::optional<Unit> unit = FindUnit(field.quantity, cell);
            if (!unit || !match->unit || std::string_view(unit->name) != match->unit->name)
            {
                label += cell.find_first_of("([") == 0 ? fmt::format(" {}", cell)
                                                       : fmt::format(" ({})", cell);
            }
            return unit || MayCountBytes(cell);
        }
    }
    return false;
}

/// By hand, and by R, a matrix is written without its corner.
void
AddMissingCorner(CsvRow& header, const CsvRow& first)
{
    if (first.cells.size() == header.cells.size() + 1 && !first.cells.back().empty() &&
        first.cells.front() == header.cells.front())
    {
        header.cells.emplace(header.cells.begin());
    }
}

/// The one that gives the most rows their `columns` cells. Names may have commas or spaces in them,
/// so of those that are as good, the one that leaves the most numbers whole.
char
ChooseSeparator(const TextFile& file, size_t columns)
{
    char best = ',';
    std::pair<size_t, size_t> bestFit;
    for (const char separator : ListSeparators(file))
    {
        CsvScanner scanner(file.GetText(), separator);
        CsvRow row;
        std::pair<size_t, size_t> fit;
        for (size_t index = 0; index < MOST_TITLE_ROWS && scanner.Next(row); ++index)
        {
            const bool fits = row.cells.size() >= columns && row.CountFilled() <= columns;
            fit.first += fits ? 1 : 0;
            fit.second += CountIf(row.cells, [](auto cell) {
                return StartsWithDigit(cell) &&
                       cell.find_first_of(" \t;|") == std::string_view::npos;
            });
        }
        if (fit > bestFit)
        {
            best = separator;
            bestFit = fit;
        }
    }
    return best;
}

} // namespace

bool
NamesEnds(const CsvRow& row)
{
    return CountKnown(row, {fields::SOURCE}) > 0 && CountKnown(row, {fields::TARGET}) > 0;
}

CountLine::CountLine(CsvScanner rows)
{
    constexpr size_t MOST_DIGITS = 9;
    const auto isCount = [](std::string_view cell) {
        return AreDigits(cell) && cell.size() <= MOST_DIGITS;
    };
    CsvRow row;
    if (!rows.Next(row) || !isCount(row.GetCell(0)) || !isCount(row.GetCell(1)))
    {
        return;
    }
    const uint64_t first = ParseCount(row.cells[0]);
    const uint64_t second = ParseCount(row.cells[1]);
    const size_t line = row.line;
    const bool isPair = row.CountFilled() == 2;
    std::unordered_set<std::string> nodes;
    uint64_t links = 0;
    while (rows.Next(row))
    {
        if (row.GetCell(0).substr(0, 1) != "#")
        {
            nodes.emplace(row.GetCell(0));
            nodes.emplace(row.GetCell(1));
            ++links;
        }
    }
    // A count of two-way links is half the rows, where those are directions.
    const bool countsLinks =
        links > 0 && (second == links || (2 * second == links && second > first));
    isCertain = isPair && first == nodes.size() && countsLinks;
    if (isCertain)
    {
        note = fmt::format("line {} is no link, since it counts the {} and {} below it; a header "
                           "'source target' above it would make it one",
                           line,
                           Plural(first, "node"),
                           Plural(second, "link"));
    }
    else if ((countsLinks && first >= nodes.size()) || (first == nodes.size() && second > first) ||
             (links > 0 && first == links && second == nodes.size()))
    {
        note = fmt::format(
            "warning: line {} is read as a link, but may be a count: below it are {} and {}",
            line,
            Plural(nodes.size(), "node"),
            Plural(links, "link"));
    }
}

CsvTable::CsvTable(const TextFile& source, size_t columns)
    : file(source),
      body(file.GetText(), ChooseSeparator(file, columns))
{
}

std::vector<std::string>
CsvTable::SkipToFirstRow()
{
    CsvRow row;
    std::vector<std::string> skipped;
    std::vector<std::string> counts;
    for (CsvScanner next = body; next.Next(row); body = next)
    {
        const bool isHeader = NamesEnds(row) && !AnyOf(row.cells, StartsWithDigit);
        if (row.CountFilled() == 1 && AreDigits(row.cells[0]))
        {
            counts.emplace_back(row.cells[0]);
        }
        else if (!isHeader && !StartsWith(row.cells[0], "#") &&
                 !StartsWith(Lowercase(row.cells[0]), "sep="))
        {
            const CountLine line(body);
            notes.insert(notes.end(), line.note.empty() ? 0 : 1, line.note);
            body = line.isCertain ? next : body;
            break;
        }
        skipped.push_back(std::to_string(row.line));
    }
    if (!skipped.empty())
    {
        notes.push_back("skipped above the table's first row: line " + ListSome(skipped, 5));
    }
    return counts;
}

CsvTable::CsvTable(const TextFile& source, const std::vector<Field>& known)
    : file(source)
{
    const std::string_view separators = ListSeparators(file);
    bool isFound = false;
    for (const char separator : separators)
    {
        // A title has spaces too, and perhaps some of our words.
        if (separator != ' ' || !isFound)
        {
            isFound = FindHeader(separator, known, isFound ? headerLine : SIZE_MAX) || isFound;
        }
    }
    if (!isFound)
    {
        TakeFirstRowAsHeader(separators);
    }
    else
    {
        corner ? TakeMatrixCaptions() : TakeUnitsRow(known);
    }
}

bool
CsvTable::FindHeader(char separator, const std::vector<Field>& known, size_t beforeLine)
{
    CsvScanner scanner(file.GetText(), separator);
    std::vector<std::string> above;
    CsvRow row;
    CsvRow next;
    size_t widest = 0;
    std::string_view rest = scanner.GetRest();
    for (size_t index = 0; index < MOST_TITLE_ROWS && scanner.Next(row) && row.line < beforeLine;
         ++index)
    {
        CsvScanner afterNext = scanner;
        const bool hasNext = afterNext.Next(next);
        if (separator == ' ' && row.cells.front() == "#" &&
            row.cells.size() == next.cells.size() + 1)
        {
            row.cells.erase(row.cells.begin());
        }
        AddMissingCorner(row, next);
        const size_t filled = row.fault.empty() ? row.CountFilled() : 0;
        const auto found =
            filled > std::max<size_t>(widest, 1) ? FindCorner(row, scanner) : std::nullopt;
        // A sentence with commas may hold two of our words, but has more cells or fewer than a row.
        const size_t count = found || filled < 2 ? 0 : CountKnown(row, known);
        const bool namesColumns =
            count >= 2 && (2 * count > filled || !hasNext ||
                           (next.CountFilled() > 1 && CountKnown(next, known) <= count));
        const bool hasCaptions =
            filled == 2 && namesColumns && hasNext && FindCorner(next, afterNext);
        if (found || (namesColumns && !hasCaptions))
        {
            header.assign(row.cells.begin(), row.cells.end());
            std::tie(headerLine, body, corner, captions) =
                std::tie(row.line, scanner, found, above);
            title = {file.GetText().data(), file.GetText().size() - rest.size()};
            return true;
        }
        widest = std::max(widest, hasCaptions ? 0 : filled);
        above.assign(row.cells.begin(), row.cells.end());
        rest = scanner.GetRest();
    }
    return false;
}

/// The first of the widest rows, so that an error can say which column it lacks.
void
CsvTable::TakeFirstRowAsHeader(std::string_view separators)
{
    size_t widest = 0;
    for (const char separator : separators.substr(0, 4))
    {
        CsvScanner scanner(file.GetText(), separator);
        CsvRow row;
        for (size_t index = 0; index < MOST_TITLE_ROWS && scanner.Next(row); ++index)
        {
            if (row.cells.size() > MAX_COLUMNS)
            {
                file.Fail(row.line, row.fault);
            }
            if (row.CountFilled() > widest)
            {
                header.assign(row.cells.begin(), row.cells.end());
                std::tie(widest, headerLine, body) =
                    std::tuple(row.CountFilled(), row.line, scanner);
            }
        }
    }
    if (widest == 0)
    {
        file.Fail(1, "the table has no header");
    }
}

/// Such a row has no number, and no name of a node.
void
CsvTable::TakeUnitsRow(const std::vector<Field>& known)
{
    using namespace fields;
    static constexpr std::array PLAIN{"", "name", "text", "node", "unit", "units"};
    CsvScanner after = body;
    CsvRow row;
    after.Next(row);
    std::vector<std::string> labels = header;
    bool hasUnit = false;
    for (size_t index = 0; index < std::min(labels.size(), MAX_LABELS); ++index)
    {
        const std::string_view cell =
            row.GetCell(index).substr(StartsWith(row.GetCell(index), "in ") ? 3 : 0);
        const std::string unit = Join(SplitWords(cell), "");
        if (MeansNothing(cell) || cell == header[index] || IsAmong(unit, PLAIN))
        {
            continue;
        }
        const auto isIn = [&](const Field& field) { return MatchField(field, header[index]); };
        const bool isBracketed = cell.find_first_of("([") == 0;
        if (StartsWithDigit(unit) ||
            (!isBracketed && AnyOf(std::array{SOURCE, TARGET, NODE, MODE, ITEM}, isIn)))
        {
            return;
        }
        if ((isIn(LONGITUDE) || isIn(LATITUDE)) && !unit.empty() &&
            HasWord("w °w west °west s °s south °south rad radians", SplitWords(cell).back()))
        {
            file.Fail(row.line, Quote(cell) + DEGREES_ADVICE);
        }
        hasUnit = AddUnit(labels[index], cell, known) || hasUnit || isBracketed ||
                  StartsWith(unit, "deg") || StartsWith(unit, "°");
    }
    if (hasUnit)
    {
        std::tie(header, body) = std::tie(labels, after);
    }
}

std::vector<std::string>
CsvTable::ListLabels() const
{
    return {header.begin(), header.begin() + std::min(header.size(), MAX_LABELS)};
}

bool
CsvTable::Has(const Field& field) const
{
    const auto matches = [&](const std::string& label) { return MatchField(field, label); };
    return !corner && AnyOf(ListLabels(), matches);
}

size_t
CsvTable::ForEachRow(const std::function<void(const CsvRow&)>& read) const
{
    size_t comments = 0;
    CsvScanner scanner = body;
    CsvRow row;
    bool hasRows = false;
    for (std::string_view text = scanner.GetRest(); scanner.Next(row); text = scanner.GetRest())
    {
        const bool isComment =
            StartsWith(row.GetCell(0), "#") && text[text.find_first_not_of(" \t\n")] != '"';
        comments += isComment ? 1 : 0;
        if (isComment || (row.fault.empty() && IsRule(row)) ||
            (std::equal(header.begin(), header.end(), row.cells.begin(), row.cells.end()) &&
             (corner || !AllOf(header, FitsMatrixCell))))
        {
            continue;
        }
        if (!row.fault.empty())
        {
            file.Fail(row.line, row.fault);
        }
        file.Locate(row.line, [&] { read(row); });
        hasRows = true;
    }
    if (!hasRows)
    {
        FailAtHeader("the table has no rows below its header");
    }
    return comments;
}

bool
FitsMatrixCell(std::string_view cell)
{
    return StartsWithDigit(cell.substr(std::min(cell.find_first_not_of("-+."), cell.size()))) ||
           MeansNothing(cell) || IsAmong(Lowercase(cell), std::array{"x", "inf", "∞", "nan"});
}

bool
MeansNothing(std::string_view cell)
{
    static constexpr std::array WORDS{"-", "–", "—", "−", "n/a", "na", "null", "none"};
    return cell.empty() || (!StartsWithDigit(cell) && IsAmong(Lowercase(cell), WORDS));
}

std::optional<LinkRows>
ParseOneWay(std::string_view text)
{
    if (MeansNothing(text))
    {
        return std::nullopt;
    }
    const size_t answer = FindName(text, {"no", "yes", "false", "true", "0", "1"});
    return answer % 2 == 1 ? LinkRows::ONE_WAY : LinkRows::TWO_WAY;
}

bool
NamesTotal(std::string_view cell)
{
    const std::string word = Join(SplitWords(cell.substr(0, 20)), " ");
    return IsAmong(
        word,
        std::array{"total", "totals", "sum", "grand total", "total in", "total out", "all"});
}

} // namespace ns3::optinet
