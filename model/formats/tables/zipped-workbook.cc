// SPDX-License-Identifier: GPL-2.0-only

// Not by liborcus: Debian's 0.17 drops the repeated rows and the currency cells of an .ods, and the
// inline strings of an .xlsx.

#include "sheet-grid.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-units.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/regex.hpp>

#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>
#include <minizip/unzip.h>
#include <pugixml.hpp>
#include <set>

namespace ns3::optinet
{

namespace
{

/// The XML files in a zip archive, with the prefixes of namespaces taken off all names.
class ZippedXml : public pugi::xml_tree_walker
{
  public:
    explicit ZippedXml(const std::string& path)
        : m_zip(unzOpen64(path.c_str()), &unzClose)
    {
        RequireIntact(m_zip != nullptr);
    }

    bool Has(const std::string& name)
    {
        constexpr int IN_ANY_CASE = 2;
        return unzLocateFile(m_zip.get(), name.c_str(), IN_ANY_CASE) == UNZ_OK;
    }

    pugi::xml_document Read(const std::string& name)
    {
        unz_file_info64 info{};
        void* zip = m_zip.get();
        RequireIntact(Has(name) &&
                      unzGetCurrentFileInfo64(zip, &info, nullptr, 0, nullptr, 0, nullptr, 0) == 0);
        const auto size = static_cast<int>(std::min<uint64_t>(info.uncompressed_size, INT32_MAX));
        RequireAtMost(m_unpacked += size, MAX_WORKBOOK_BYTES, "unpacked byte");
        std::string text(size, 0);
        RequireIntact(unzOpenCurrentFile(zip) == UNZ_OK &&
                      unzReadCurrentFile(zip, text.data(), size) == size &&
                      unzCloseCurrentFile(zip) == UNZ_OK);
        // Each takes some 64 bytes of memory, however few it has in the file.
        m_marks += CountIf(text, [](char letter) { return letter == '<' || letter == '='; });
        RequireAtMost(m_marks, MAX_WORKBOOK_TAGS, "XML tags and attribute");
        pugi::xml_document document;
        const pugi::xml_parse_status status =
            document.load_buffer(text.data(), size, pugi::parse_default | pugi::parse_ws_pcdata)
                .status;
        if (status == pugi::status_out_of_memory)
        {
            throw std::bad_alloc();
        }
        RequireIntact(status == pugi::status_ok && document.traverse(*this));
        return document;
    }

    bool for_each(pugi::xml_node& node) override
    {
        const auto strip = [](auto item) {
            const std::string_view name = item.name();
            if (const size_t colon = name.find(':'); colon != std::string_view::npos)
            {
                item.set_name(std::string(name.substr(colon + 1)).c_str());
            }
        };
        strip(node);
        std::for_each(node.attributes_begin(), node.attributes_end(), strip);
        return static_cast<uint64_t>(depth()) < MAX_DEPTH;
    }

  private:
    std::unique_ptr<void, int (*)(void*)> m_zip;
    uint64_t m_unpacked = 0;
    uint64_t m_marks = 0;
};

/// What a cell of either format shows, without its comments and phonetic hints.
std::string
GatherCellText(const pugi::xml_node& element)
{
    const std::string_view name = element.name();
    std::string text = IsAmong(name, std::array{"p", "s", "tab", "line-break"}) ? " " : "";
    text.append(name == "s" ? std::clamp(element.attribute("c").as_uint(1), 1U, 9U) - 1 : 0, ' ');
    for (const pugi::xml_node& child : element)
    {
        const std::string_view inner = child.name();
        if (inner.empty() && IsAmong(name, std::array{"t", "p", "span", "a"}))
        {
            // An .xlsx writes a carriage return as _x000D_.
            text += boost::replace_all_copy(std::string(child.value()), "_x000D_", "");
        }
        else if (!inner.empty() && inner != "annotation" && inner != "rPh")
        {
            text += GatherCellText(child);
        }
    }
    return text;
}

/// The row and the column of "AB12", from 0.
std::pair<uint64_t, uint64_t>
ParseCellAddress(std::string_view address)
{
    const size_t letters = address.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    RequireIntact(letters > 0 && letters <= 3 && AreDigits(address.substr(letters)));
    uint64_t column = 0;
    for (const char letter : address.substr(0, letters))
    {
        column = 26 * column + (letter - 'A' + 1);
    }
    return {ParseCount(address.substr(letters)) - 1, column - 1};
}

/// What the sheets of an .xlsx file share.
struct XlsxParts
{
    /// A spreadsheet turns a typed "1.5", "3-4" or "4:00" into a date or a time, and keeps that as
    /// a count of days. The built-in formats are those of ECMA-376, part 1, section 18.8.30.
    void ReadDateStyles(const pugi::xml_node& styles)
    {
        static const boost::regex literal(R"("[^"]*+"|\[[^\]]{2,}+\]|[\\_*].)");
        std::map<unsigned, bool> formats;
        for (const pugi::xml_node& format : styles.child("numFmts").children("numFmt"))
        {
            const std::string code =
                boost::regex_replace(Lowercase(format.attribute("formatCode").value()),
                                     literal,
                                     "");
            formats[format.attribute("numFmtId").as_uint()] =
                code.find_first_of("ymdhs") < code.find_first_of("0#?");
        }
        for (const pugi::xml_node& style : styles.child("cellXfs").children("xf"))
        {
            const unsigned id = style.attribute("numFmtId").as_uint();
            const auto isIn = [id](unsigned first, unsigned last) {
                return id >= first && id <= last;
            };
            isDate.push_back(
                formats
                    .try_emplace(id, isIn(14, 22) || isIn(27, 36) || isIn(45, 47) || isIn(50, 58))
                    .first->second);
        }
    }

    std::string ReadCell(const pugi::xml_node& cell) const
    {
        const std::string_view type = cell.attribute("t").as_string("n");
        const std::string value = cell.child_value("v");
        if (!cell.child("f").empty() &&
            ((value.empty() && type != "str") || (value == "0" && isUncomputed)))
        {
            return UNCOMPUTED_CELL;
        }
        if (type == "s" && !value.empty())
        {
            RequireIntact(AreDigits(value) && ParseCount(value) < strings.size());
            return strings[ParseCount(value)];
        }
        if (value.empty() || type != "n")
        {
            return value + GatherCellText(cell.child("is"));
        }
        const size_t style = cell.attribute("s").as_uint();
        return style < isDate.size() && isDate[style] ? DATE_CELL : SpellStoredNumber(value);
    }

    void ReadSheet(const pugi::xml_node& sheet, SheetGrid& grid) const
    {
        uint64_t rows = 0;
        for (const pugi::xml_node& row : sheet.child("sheetData").children("row"))
        {
            rows = row.attribute("r").as_ullong(rows + 1);
            uint64_t column = 0;
            for (const pugi::xml_node& cell : row.children("c"))
            {
                const std::string_view address = cell.attribute("r").value();
                column = address.empty() ? column : ParseCellAddress(address).second;
                grid.Set(rows - 1, column++, ReadCell(cell));
            }
        }
        for (const pugi::xml_node& merged : sheet.child("mergeCells").children("mergeCell"))
        {
            const auto corners = Split(merged.attribute("ref").value(), ':');
            const auto [row, column] = ParseCellAddress(corners.front());
            grid.FillDown(row, column, ParseCellAddress(corners.back()).first);
        }
    }

    bool isUncomputed = false; ///< Its writer left 0 as the value of each formula.
    std::vector<std::string> strings{};
    std::vector<bool> isDate{}; ///< By style.
};

void
ReadXlsx(ZippedXml& zip, SheetGrid& grid)
{
    const pugi::xml_document document = zip.Read("xl/workbook.xml");
    const pugi::xml_node book = document.document_element();
    XlsxParts parts{book.child("calcPr").attribute("fullCalcOnLoad").as_bool()};
    std::map<std::string, std::string> paths;
    const pugi::xml_document relations = zip.Read("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node& relation : relations.document_element().children("Relationship"))
    {
        const std::string& path = paths[relation.attribute("Id").value()] =
            (std::filesystem::path("/xl") / relation.attribute("Target").value())
                .lexically_normal()
                .relative_path();
        const auto type = std::filesystem::path(relation.attribute("Type").value()).filename();
        if ((type == "sharedStrings" || type == "styles") && zip.Has(path))
        {
            const pugi::xml_document part = zip.Read(path);
            for (const pugi::xml_node& item : part.child("sst").children("si"))
            {
                parts.strings.push_back(GatherCellText(item));
            }
            parts.ReadDateStyles(part.child("styleSheet"));
        }
    }
    for (const pugi::xml_node& sheet : book.child("sheets").children("sheet"))
    {
        parts.ReadSheet(zip.Read(paths[sheet.attribute("id").value()]).document_element(), grid);
        grid.EndSheet(sheet.attribute("name").value(),
                      sheet.attribute("state").as_string("visible") != std::string("visible"));
    }
}

std::string
ReadOdsCell(const pugi::xml_node& cell)
{
    const std::string_view type = cell.attribute("value-type").value();
    std::string shown(Trim(GatherCellText(cell)));
    if (type == "date" || type == "time")
    {
        return DATE_CELL;
    }
    // A formula that failed may have the value 0, and show its error.
    if (StartsWith(shown, "#") || StartsWith(shown, "Err:"))
    {
        return shown;
    }
    if (type.empty() && shown.empty() && !cell.attribute("formula").empty())
    {
        return UNCOMPUTED_CELL;
    }
    const char* text = shown.empty() ? cell.attribute("string-value").value() : shown.c_str();
    return type == "string" || type.empty()
               ? text
               : SpellStoredNumber(
                     cell.attribute(type == "boolean" ? "boolean-value" : "value").as_string(text));
}

/// Returns the row after it. Equal rows, and equal cells, are stored once with their number.
uint64_t
ReadOdsRow(const pugi::xml_node& element, uint64_t first, SheetGrid& grid)
{
    const uint64_t end = first + element.attribute("number-rows-repeated").as_uint(1);
    uint64_t column = 0;
    for (const pugi::xml_node& cell : element)
    {
        const std::string_view name = cell.name();
        const uint64_t count =
            name.empty() ? 0 : cell.attribute("number-columns-repeated").as_uint(1);
        const uint64_t below = std::max(cell.attribute("number-rows-spanned").as_uint(1), 1U) - 1;
        const std::string text = name == "table-cell" && count > 0 ? ReadOdsCell(cell) : "";
        for (uint64_t index = 0; !text.empty() && index / count < end - first; ++index)
        {
            grid.Set(first + index / count, column + index % count, text);
            grid.FillDown(first + index / count,
                          column + index % count,
                          first + index / count + below);
        }
        column += count;
    }
    return end;
}

void
ReadOds(ZippedXml& zip, SheetGrid& grid)
{
    const pugi::xml_document document = zip.Read("content.xml");
    std::set<std::string> hiding;
    for (const auto& style : document.select_nodes("/*/*/style[table-properties/@display='false']"))
    {
        hiding.insert(style.node().attribute("name").value());
    }
    for (const auto& table : document.select_nodes("/*/body/spreadsheet/table"))
    {
        uint64_t row = 0;
        for (const auto& each : table.node().select_nodes("descendant::table-row"))
        {
            row = ReadOdsRow(each.node(), row, grid);
        }
        grid.EndSheet(table.node().attribute("name").value(),
                      hiding.count(table.node().attribute("style-name").value()) > 0);
    }
}

} // namespace

void
ReadZippedWorkbook(SheetGrid& grid)
{
    ZippedXml zip(grid.path);
    if (!zip.Has("xl/workbook.xml") && !zip.Has("content.xml"))
    {
        throw std::invalid_argument("this is an archive, and no .xlsx or .ods; unpack it, or if it "
                                    "is a workbook save it as one of those");
    }
    zip.Has("content.xml") ? ReadOds(zip, grid) : ReadXlsx(zip, grid);
}

} // namespace ns3::optinet
