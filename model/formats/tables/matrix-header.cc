// SPDX-License-Identifier: GPL-2.0-only

#include "csv-table.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <set>

namespace ns3::optinet
{

namespace
{

enum class Caption : uint8_t
{
    NONE,
    FROM,
    TO
};

/// Of a side of a matrix: "To", "Source node". Of a corner such as "To\From", it is the rows'.
Caption
ReadCaption(std::string_view cell)
{
    const std::vector<std::string> words = SplitWords(cell.substr(0, 40));
    const auto isAny = [&](const auto& names) {
        return !words.empty() && words.size() <= 2 && IsAmong(words[0], names);
    };
    if (isAny(std::array{"to", "target", "destination", "dest", "dst", "egress"}))
    {
        return Caption::TO;
    }
    return isAny(std::array{"from", "source", "origin", "src", "ingress"}) ? Caption::FROM
                                                                           : Caption::NONE;
}

bool
IsInHeader(std::string_view name, const CsvRow& header, size_t corner)
{
    const std::string wanted = Lowercase(CleanName(name));
    return !wanted.empty() &&
           std::any_of(header.cells.begin() + corner + 1, header.cells.end(), [&](auto cell) {
               return Lowercase(CleanName(cell)) == wanted;
           });
}

/// The column with the name of a matrix's `first` row, which a caption may stand before.
size_t
FindRowName(const CsvRow& header, const CsvRow& first)
{
    const size_t left = first.FindFilled();
    const bool isCaption =
        left + 3 < header.cells.size() && ReadCaption(first.GetCell(left)) != Caption::NONE &&
        !IsInHeader(first.cells[left], header, left) && !NamesEnds(header) &&
        (header.cells[left + 1].empty() || IsInHeader(first.GetCell(left + 1), header, left + 1));
    return left + (isCaption ? 1 : 0);
}

} // namespace

/// A matrix's rows have the header's names, and then numbers. Its first may be mistyped.
std::optional<size_t>
FindCorner(const CsvRow& header, CsvScanner rows)
{
    CsvRow first;
    if (!rows.Next(first) ||
        (first.CountFilled() == 1 &&
         ReadCaption(first.cells[first.FindFilled()]) != Caption::NONE && !rows.Next(first)))
    {
        return std::nullopt;
    }
    const size_t corner = FindRowName(header, first);
    const std::string_view name = first.GetCell(corner);
    if (name.empty() || corner + 2 >= header.cells.size() || StartsWithDigit(header.cells[corner]))
    {
        return std::nullopt;
    }
    // Numbers that come twice are values, beside a blank diagonal.
    const bool areValues =
        StartsWithDigit(name) && AllOf(header.cells, FitsMatrixCell) &&
        std::set(header.cells.begin(), header.cells.end()).size() <= header.CountFilled();
    CsvRow second;
    const bool isNamed = IsInHeader(name, header, corner) && !areValues;
    const bool isNextNamed = rows.Next(second) && second.GetCell(corner) != name &&
                             !StartsWithDigit(second.GetCell(corner)) &&
                             IsInHeader(second.GetCell(corner), header, corner);
    // A pivot table lacks the rows and columns that would be empty.
    const bool hasShape =
        !StartsWithDigit(name) &&
        std::all_of(first.cells.begin() + corner + 1, first.cells.end(), FitsMatrixCell) &&
        (header.cells[corner].empty() || header.cells[corner] == "Row Labels" || isNextNamed);
    const bool hasValues = header.cells[corner].empty() ||
                           FitsMatrixCell(first.GetCell(corner + 1)) ||
                           (isNextNamed && FitsMatrixCell(second.GetCell(corner + 1)));
    // "Site A" and "Site B" may be the ends of links, or else two nodes of a matrix.
    const bool isMatrix = (isNamed || hasShape) && hasValues &&
                          ((isNamed && !StartsWithDigit(name)) || !NamesEnds(header));
    return isMatrix ? std::optional(corner) : std::nullopt;
}

/// The rows' is in the corner, before it or below it, and the columns' is above them.
void
CsvTable::TakeMatrixCaptions()
{
    CsvScanner after = body;
    CsvRow first;
    after.Next(first);
    const size_t left = first.FindFilled();
    const bool isBelow = first.CountFilled() == 1 && !IsAmong(first.GetCell(left), header);
    Caption side = isBelow || left < *corner ? ReadCaption(first.GetCell(left)) : Caption::NONE;
    body = isBelow && side != Caption::NONE ? after : body;
    const std::vector<std::string> words = SplitWords(header[*corner]);
    if (!words.empty() && MatchField(fields::TARGET, words[0]) &&
        AnyOf(words, [](const std::string& word) { return MatchField(fields::SOURCE, word); }))
    {
        side = Caption::TO;
    }
    hasSourcesInColumns = side == Caption::TO;
    for (size_t index = *corner + 1; index < captions.size(); ++index)
    {
        hasSourcesInColumns =
            hasSourcesInColumns ||
            (side == Caption::NONE && ReadCaption(captions[index]) == Caption::FROM);
    }
}

} // namespace ns3::optinet
