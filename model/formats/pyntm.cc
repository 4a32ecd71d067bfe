// SPDX-License-Identifier: GPL-2.0-only

#include "csv-scanner.h"
#include "readers.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// A row, under its table's header. It may omit cells at its end.
class Entry
{
  public:
    Entry(const std::vector<std::string>& header, const CsvRow& row)
        : m_header(header),
          m_row(row)
    {
    }

    std::string_view Find(std::string_view column) const
    {
        const size_t index = std::find(m_header.begin(), m_header.end(), column) - m_header.begin();
        return index < m_header.size() ? m_row.GetCell(index) : "";
    }

    std::string_view Require(std::string_view column) const
    {
        if (Find(column).empty())
        {
            throw std::invalid_argument(fmt::format("this row has no {}", column));
        }
        return Find(column);
    }

  private:
    const std::vector<std::string>& m_header;
    const CsvRow& m_row;
};

constexpr std::array<std::string_view, 4> TABLES{"INTERFACES_TABLE",
                                                 "NODES_TABLE",
                                                 "DEMANDS_TABLE",
                                                 "RSVP_LSP_TABLE"};

/// Returns whether the file has that table.
bool
ReadEntries(const TextFile& file,
            std::string_view wanted,
            const std::function<void(const Entry&)>& read)
{
    const std::string& text = file.GetText();
    const size_t separatorAt = text.find_first_of("\t,; ", text.find("node_object_name"));
    CsvScanner scanner(text, separatorAt != std::string::npos ? text[separatorAt] : '\t');
    std::vector<std::string> header;
    bool isInside = false;
    bool isFound = false;
    for (CsvRow row; scanner.Next(row);)
    {
        file.Locate(row.line, [&] {
            if (!row.fault.empty())
            {
                throw std::invalid_argument(row.fault);
            }
            if (row.CountFilled() == 1 &&
                std::count(TABLES.begin(), TABLES.end(), row.cells[0]) > 0)
            {
                isInside = row.cells[0] == wanted;
                isFound = isFound || isInside;
                header.clear();
            }
            else if (isInside && header.empty())
            {
                header.assign(row.cells.begin(), row.cells.end());
            }
            else if (isInside)
            {
                read({header, row});
            }
        });
    }
    return isFound;
}

} // namespace

void
ReadPyNtm(const TextFile& file, InstanceBuilder& builder)
{
    Measure rates(Quantity::RATE, std::nullopt, "pyNTM rates", builder.GetConventions());
    if (builder.TakesNetwork())
    {
        ReadEntries(file, "NODES_TABLE", [&](const Entry& node) {
            const bool isPlaced = !node.Find("lon").empty() || !node.Find("lat").empty();
            builder.AddNode(node.Require("name"),
                            isPlaced ? std::optional(Position{ParseNumber(node.Require("lon")),
                                                              ParseNumber(node.Require("lat"))})
                                     : std::nullopt);
        });
        ReadEntries(file, "INTERFACES_TABLE", [&](const Entry& interface) {
            Link link{builder.FindOrAddNode(interface.Require("node_object_name")),
                      builder.FindOrAddNode(interface.Require("remote_node_object_name")),
                      rates.Read(interface.Require("capacity"))};
            link.weight = ParseNumber(interface.Require("cost"));
            builder.AddLink(link);
            if (!interface.Find("percent_reservable_bandwidth").empty() ||
                !interface.Find("rsvp_enabled").empty())
            {
                builder.Assume("the model's limits on RSVP are not applied");
            }
        });
    }
    if (!ReadEntries(file, "DEMANDS_TABLE", [&](const Entry& demand) {
            builder.AddDemand({builder.FindNode(demand.Require("source")),
                               builder.FindNode(demand.Require("dest")),
                               rates.Read(demand.Require("traffic"))});
        }))
    {
        file.Fail(file.GetLineAt(SIZE_MAX), "the file ends without a DEMANDS_TABLE");
    }
    ReadEntries(file, "RSVP_LSP_TABLE", [&](const Entry& /*lsp*/) {
        builder.Assume("the model's own LSPs are not applied");
    });
}

} // namespace ns3::optinet
