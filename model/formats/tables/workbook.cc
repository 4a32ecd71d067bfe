// SPDX-License-Identifier: GPL-2.0-only

#include "workbook.h"

#include "sheet-grid.h"

#include "ns3/optinet-workers.h"

#include <fmt/core.h>

#include <freexl.h>
#include <memory>
#include <sstream>

namespace ns3::optinet
{

namespace
{

/// FreeXL takes a formula for a blank cell, and an error for the number 1. A formula's record has
/// the type 6, and then a length of 22 more than that of its expression. An error's is a BOOLERR.
void
RefuseWhatFreeXlMisreads(std::string_view bytes)
{
    const auto word = [&](size_t at) { return uint8_t(bytes[at]) + 256 * uint8_t(bytes[at + 1]); };
    for (size_t at = 0; at + 26 < bytes.size(); ++at)
    {
        if (word(at) == 6 && word(at + 6) < 256 && word(at + 24) > 0 &&
            word(at + 2) == 22 + word(at + 24))
        {
            throw std::invalid_argument("the formulas of an .xls are not read; save it as .xlsx");
        }
        if (word(at) == 0x205 && word(at + 2) == 8 && word(at + 6) < 256 && bytes[at + 11] == 1)
        {
            throw std::invalid_argument(
                "row " + std::to_string(word(at + 4) + 1) +
                " of a sheet has an error such as #REF!; mend it, or save the .xls as .xlsx");
        }
    }
}

std::string
ReadXlsCell(const void* book, unsigned row, uint16_t column)
{
    FreeXL_CellValue cell{};
    RequireIntact(freexl_get_cell_value(book, row, column, &cell) == FREEXL_OK);
    switch (cell.type)
    {
    case FREEXL_CELL_NULL:
        return "";
    case FREEXL_CELL_INT:
        return std::to_string(cell.value.int_value);
    case FREEXL_CELL_DOUBLE:
        return SpellStoredNumber(fmt::format("{}", cell.value.double_value));
    case FREEXL_CELL_TEXT:
    case FREEXL_CELL_SST_TEXT:
        return cell.value.text_value != nullptr ? cell.value.text_value : "";
    default:
        return DATE_CELL;
    }
}

void
ReadXls(SheetGrid& grid)
{
    const void* book = nullptr;
    const int status = freexl_open(grid.path.c_str(), &book);
    const std::unique_ptr<const void, int (*)(const void*)> closer(book, &freexl_close);
    unsigned sheets = 0;
    RequireIntact(status == FREEXL_OK &&
                  freexl_get_info(book, FREEXL_BIFF_SHEET_COUNT, &sheets) == FREEXL_OK &&
                  sheets > 0 && sheets <= UINT16_MAX);
    for (unsigned sheet = 0; sheet < sheets; ++sheet)
    {
        const char* name = nullptr;
        unsigned rows = 0;
        uint16_t columns = 0;
        RequireIntact(freexl_get_worksheet_name(book, sheet, &name) == FREEXL_OK &&
                      freexl_select_active_worksheet(book, sheet) == FREEXL_OK &&
                      freexl_worksheet_dimensions(book, &rows, &columns) == FREEXL_OK);
        for (uint64_t index = 0; index < uint64_t{rows} * columns; ++index)
        {
            const auto [row, column] = std::pair(index / columns, index % columns);
            grid.Set(row, column, ReadXlsCell(book, row, column));
        }
        grid.EndSheet(name != nullptr ? name : "", false);
    }
}

/// FreeXL can read past its buffers in a damaged file, so it gets a process of its own.
void
ReadXlsApart(SheetGrid& grid)
{
    const auto pack = [&](size_t /*only*/) {
        ReadXls(grid);
        std::string packed;
        for (const TextFile& sheet : grid.sheets)
        {
            packed += sheet.GetPath() + '\0' + sheet.GetPart().name + '\0' + sheet.GetText() + '\0';
        }
        return packed;
    };
    const auto unpack = [&](size_t /*only*/, const std::string& packed) {
        std::istringstream parts(packed);
        for (std::string path, name, text; std::getline(parts, path, '\0');)
        {
            std::getline(parts, name, '\0');
            std::getline(parts, text, '\0');
            grid.sheets.emplace_back(path, text, TextFile::Part{name, true});
        }
        return true;
    };
    try
    {
        RunInWorkers(1, 1, pack, unpack);
    }
    catch (const std::runtime_error&)
    {
        RequireIntact(false);
    }
}

} // namespace

std::optional<std::vector<TextFile>>
ReadWorkbook(const std::string& path, std::string_view bytes)
{
    SheetGrid grid{path};
    try
    {
        if (StartsWith(bytes, "\xd0\xcf\x11\xe0"))
        {
            RefuseWhatFreeXlMisreads(bytes);
            ReadXlsApart(grid);
        }
        else if (StartsWith(bytes, "PK\x03\x04"))
        {
            ReadZippedWorkbook(grid);
        }
        else
        {
            return std::nullopt;
        }
    }
    catch (const std::invalid_argument& error)
    {
        throw InputError(path, 1, error.what());
    }
    catch (const std::bad_alloc&)
    {
        throw InputError(path, 1, "there is too little memory to unpack this workbook");
    }
    if (grid.sheets.empty())
    {
        throw InputError(path, 1, "the workbook has no sheet with cells");
    }
    return std::move(grid.sheets);
}

} // namespace ns3::optinet
