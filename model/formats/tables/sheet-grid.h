// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "csv-scanner.h"
#include "model/formats/text/input-limits.h"
#include "model/formats/text/spelled-numbers.h"
#include "model/formats/text/text-file.h"

namespace ns3::optinet
{

// Written as a spreadsheet's own errors are, so that they are refused where a value is needed.
constexpr const char* DATE_CELL = "#DATE!";
constexpr const char* UNCOMPUTED_CELL = "#FORMULA NEVER COMPUTED!";

inline void
RequireIntact(bool isIntact)
{
    if (!isIntact)
    {
        throw std::invalid_argument("this workbook is damaged, cut short or has a password");
    }
}

/// Gathers the cells of one sheet after another, within the limits.
struct SheetGrid
{
    /// Both count from 0.
    void Set(uint64_t row, uint64_t column, std::string text)
    {
        if (text.empty())
        {
            return;
        }
        RequireAtMost(bytes += text.size(), MAX_WORKBOOK_BYTES, "byte");
        Grow(rows, row + 1);
        Grow(rows[row], column + 1);
        rows[row][column] = std::move(text);
    }

    /// A cell that is merged down belongs to each of its rows.
    void FillDown(uint64_t row, uint64_t column, uint64_t last)
    {
        const bool isFilled =
            row < rows.size() && column < rows[row].size() && !rows[row][column].empty();
        for (uint64_t below = row + 1; isFilled && below <= last; ++below)
        {
            Set(below, column, rows[row][column]);
            mergedCells.emplace(below + 1, column);
        }
    }

    template <typename Items>
    void Grow(Items& items, uint64_t size)
    {
        RequireIntact(size > 0);
        size = std::clamp<uint64_t>(size, items.size(), UINT32_MAX);
        RequireAtMost(cells += size - items.size(), MAX_WORKBOOK_CELLS, "cell");
        items.resize(size);
    }

    void EndSheet(const std::string& name, bool isHidden)
    {
        std::string text;
        for (std::vector<std::string>& row : rows)
        {
            for (std::string& cell : row)
            {
                std::replace_if(
                    cell.begin(),
                    cell.end(),
                    [](uint8_t at) { return at < ' '; },
                    ' ');
                const bool isRemark = StartsWith(cell, "# ") && &cell == row.data();
                text.append(&cell == row.data() ? "" : ",").append(isRemark ? cell : CsvCell(cell));
            }
            text += '\n';
        }
        if (text.find_first_not_of(", \n") != std::string::npos)
        {
            const std::string shown = IsPlainText(name) ? name : Quote(name);
            sheets.emplace_back(
                path + "[" + shown + "]",
                std::move(text),
                TextFile::Part{CleanName(name), true, isHidden, std::move(mergedCells)});
        }
        mergedCells.clear();
        rows.clear();
    }

    std::string path;
    std::vector<TextFile> sheets{};
    std::vector<std::vector<std::string>> rows{};
    std::set<std::pair<size_t, size_t>> mergedCells{};
    uint64_t cells = 0;
    uint64_t bytes = 0;
};

/// Unlike the text "1.234", the number has no mark that could part thousands.
inline std::string
SpellStoredNumber(const std::string& number)
{
    return IsAmbiguous(number) ? number + "0" : number;
}

/// An .xlsx or an .ods. \throws std::invalid_argument
void ReadZippedWorkbook(SheetGrid& grid);

} // namespace ns3::optinet
