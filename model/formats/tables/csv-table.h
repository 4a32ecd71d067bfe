// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "csv-scanner.h"
#include "model/formats/text/fields.h"
#include "model/formats/text/text-file.h"

#include "ns3/optinet-read-options.h"

#include <functional>

namespace ns3::optinet
{

constexpr size_t MOST_TITLE_ROWS = 100;
constexpr const char* DEGREES_ADVICE =
    " is not read; give degrees, with a minus, an S or a W in the cell itself";

/// Whether the first row of a list of links is "nodes links", which looks like one more link.
struct CountLine
{
    /// `rows` stands before that row.
    explicit CountLine(CsvScanner rows);

    bool isCertain = false; ///< It has two numbers, and both match the rest.
    std::string note;       ///< For the assumptions, if it is certain or likely.
};

/// A table as a spreadsheet saves it or a person types it: its separator, its header, and its rows.
/// All that fails throws InputError.
struct CsvTable
{
    /// The header is the first row that names two of the `known` fields, or that begins a matrix.
    CsvTable(const TextFile& source, const std::vector<Field>& known);

    /// For a table without a header, with the separator that suits that many columns.
    CsvTable(const TextFile& source, size_t columns);

    /// Skips the comments, counts and header above the rows of a list. Returns the counts.
    std::vector<std::string> SkipToFirstRow();

    bool Has(const Field& field) const;

    /// The part of the header in which fields are sought.
    std::vector<std::string> ListLabels() const;

    /// Reads the rows below the header, but for comments and repeats of the header. A
    /// std::invalid_argument from `read` gets the row's line. Returns the number of comments.
    size_t ForEachRow(const std::function<void(const CsvRow&)>& read) const;

    [[noreturn]] void FailAtHeader(const std::string& cause) const
    {
        file.Fail(headerLine, cause);
    }

    const TextFile& file;
    CsvScanner body{"", ','};
    std::vector<std::string> header;
    size_t headerLine = 1;
    std::string headerName = "the header"; ///< For messages.
    std::string_view title;                ///< The text above the header.
    std::vector<std::string> captions;     ///< The last row of that.
    std::optional<size_t> corner;          ///< Of a matrix: the column with the names of its rows.
    bool hasSourcesInColumns = false;
    std::vector<std::string> notes; ///< What was assumed.

  private:
    bool FindHeader(char separator, const std::vector<Field>& known, size_t beforeLine);
    void TakeFirstRowAsHeader(std::string_view separators);
    void TakeUnitsRow(const std::vector<Field>& known);
    void TakeMatrixCaptions();
};

inline bool
StartsWithDigit(std::string_view cell)
{
    return !cell.empty() && cell.front() >= '0' && cell.front() <= '9';
}

/// Whether it has columns for a source and a target.
bool NamesEnds(const CsvRow& row);

/// The column with the names of a matrix's `rows`, if `header` is that of a matrix.
std::optional<size_t> FindCorner(const CsvRow& header, CsvScanner rows);

/// A dash, "n/a" or the like, where a number or a class may be left out.
bool MeansNothing(std::string_view cell);

/// What "yes" or "no" in the field `ONE_WAY` says. \throws std::invalid_argument
std::optional<LinkRows> ParseOneWay(std::string_view text);

/// "Total" or "Sum".
bool NamesTotal(std::string_view cell);

/// A number, or what a matrix has in place of one.
bool FitsMatrixCell(std::string_view cell);

} // namespace ns3::optinet
