// SPDX-License-Identifier: GPL-2.0-only

#include "csv-table.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

bool
LooksLikeFormula(std::string_view text)
{
    const size_t first = text.find_first_not_of("' ");
    return first != std::string_view::npos &&
           std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

class CsvScanner
{
  public:
    explicit CsvScanner(const TextFile& file)
        : m_file(file),
          m_rest(file.GetText())
    {
    }

    bool IsDone() const
    {
        return m_rest.empty();
    }

    CsvTable::Row NextRow()
    {
        CsvTable::Row row{m_line, {}};
        do
        {
            row.cells.push_back(NextCell());
        } while (Take(','));
        if (!Take('\n') && !IsDone())
        {
            m_file.Fail(m_line, "text follows a closing quote");
        }
        ++m_line;
        return row;
    }

  private:
    bool Take(char wanted)
    {
        const bool found = !m_rest.empty() && m_rest.front() == wanted;
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    std::string_view TakeUntil(size_t end)
    {
        const std::string_view taken = m_rest.substr(0, end);
        m_rest.remove_prefix(taken.size());
        return taken;
    }

    std::string NextCell()
    {
        TakeUntil(m_rest.find_first_not_of(" \t"));
        std::string cell(Trim(Take('"') ? RestOfQuotedCell()
                                        : std::string(TakeUntil(m_rest.find_first_of(",\n")))));
        return LooksLikeFormula(cell) && cell.front() == '\'' ? cell.substr(1) : cell;
    }

    std::string RestOfQuotedCell()
    {
        std::string cell;
        while (true)
        {
            cell += TakeUntil(m_rest.find('"'));
            if (!Take('"'))
            {
                m_file.Fail(m_line, "a quote is opened and never closed");
            }
            if (!Take('"'))
            {
                break;
            }
            cell += '"';
        }
        m_line += static_cast<size_t>(std::count(cell.begin(), cell.end(), '\n'));
        TakeUntil(m_rest.find_first_not_of(" \t"));
        return cell;
    }

    const TextFile& m_file;
    std::string_view m_rest;
    size_t m_line = 1;
};

} // namespace

CsvTable::CsvTable(const TextFile& file)
    : m_file(file)
{
    for (CsvScanner scanner(file); !scanner.IsDone();)
    {
        Row row = scanner.NextRow();
        if (std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
                return cell.empty();
            }))
        {
            continue;
        }
        if (m_header.cells.empty())
        {
            if (row.cells.size() == 1)
            {
                file.Fail(row.line,
                          fmt::format("expected a header with commas between its columns, such as "
                                      "'source,target', and found {}",
                                      Quote(row.cells[0])));
            }
            m_header = std::move(row);
        }
        else if (row.cells.size() != m_header.cells.size())
        {
            file.Fail(row.line,
                      fmt::format("the row has {}, and the header has {}",
                                  Plural(row.cells.size(), "cell"),
                                  m_header.cells.size()));
        }
        else
        {
            m_rows.push_back(std::move(row));
        }
    }
    if (m_rows.empty())
    {
        file.Fail(std::max<size_t>(1, m_header.line), "the table has no rows below its header");
    }
}

std::optional<size_t>
CsvTable::FindColumn(std::string_view name) const
{
    std::optional<size_t> found;
    for (size_t column = 0; column < m_header.cells.size(); ++column)
    {
        if (Lowercase(m_header.cells[column]) == name)
        {
            if (found)
            {
                m_file.Fail(m_header.line, "two columns are named " + Quote(name));
            }
            found = column;
        }
    }
    return found;
}

std::string
CsvCell(std::string_view text)
{
    const bool needsQuotes = text.find_first_of(",;\"\n") != std::string_view::npos;
    std::string cell = LooksLikeFormula(text) ? "'" : "";
    for (const char letter : text)
    {
        cell.append(letter == '"' ? 2 : 1, letter);
    }
    return needsQuotes ? '"' + cell + '"' : cell;
}

} // namespace ns3::optinet
