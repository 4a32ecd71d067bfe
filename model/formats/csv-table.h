// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "text-file.h"

#include <optional>
#include <vector>

namespace ns3::optinet
{

/// A comma-separated table with a header (RFC 4180). Blank rows are skipped, and cells trimmed.
class CsvTable
{
  public:
    struct Row
    {
        size_t line = 0;
        std::vector<std::string> cells;
    };

    /// \throws InputError for a stray quote, or a row of another length than the header.
    explicit CsvTable(const TextFile& file);

    const TextFile& GetFile() const
    {
        return m_file;
    }

    const Row& GetHeader() const
    {
        return m_header;
    }

    const std::vector<Row>& GetRows() const
    {
        return m_rows;
    }

    /// The column of this lower-case name, in any case.
    std::optional<size_t> FindColumn(std::string_view name) const;

  private:
    const TextFile& m_file;
    Row m_header;
    std::vector<Row> m_rows;
};

/// `text` as a cell. What a spreadsheet would run as a formula gets an apostrophe before it, which
/// `CsvTable` takes off again.
std::string CsvCell(std::string_view text);

} // namespace ns3::optinet
