// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-service-levels-table.h"

#include "csv-table.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <algorithm>

namespace ns3::optinet
{

namespace
{

struct Column
{
    const char* name;
    std::optional<double> ServiceLevel::*limit;
    double perUnit;
    double most;
};

constexpr std::array<Column, 4> COLUMNS{
    {{"mean_delay_ms", &ServiceLevel::meanDelaySeconds, 1000, MAX_DELAY_MS},
     {"p99_delay_ms", &ServiceLevel::p99DelaySeconds, 1000, MAX_DELAY_MS},
     {"jitter_ms", &ServiceLevel::jitterSeconds, 1000, MAX_DELAY_MS},
     {"loss", &ServiceLevel::loss, 1, 1}}};

ServiceLevel
ReadLevel(const CsvTable& table, const CsvTable::Row& row)
{
    ServiceLevel level;
    for (const Column& column : COLUMNS)
    {
        if (const std::optional<size_t> at = table.FindColumn(column.name);
            at && !row.cells[*at].empty())
        {
            const double value = ParseNumber(row.cells[*at]);
            RequireOption(column.name, value, 0, column.most);
            level.*column.limit = value / column.perUnit;
        }
    }
    return level;
}

} // namespace

std::map<DemandId, ServiceLevel>
ReadServiceLevels(const std::string& path,
                  const Network& network,
                  const std::vector<Demand>& demands)
{
    const TextFile file(path);
    const CsvTable table(file);
    const std::optional<size_t> source = table.FindColumn("source");
    const std::optional<size_t> target = table.FindColumn("target");
    const std::optional<size_t> ofClass = table.FindColumn("class");
    const auto limits = static_cast<size_t>(
        std::count_if(COLUMNS.begin(), COLUMNS.end(), [&](const Column& column) {
            return table.FindColumn(column.name);
        }));
    if (!source || !target || limits == 0 ||
        limits + (ofClass ? 3 : 2) != table.GetHeader().cells.size())
    {
        file.Fail(table.GetHeader().line,
                  "service levels have the columns source, target and perhaps class, and some of "
                  "mean_delay_ms, p99_delay_ms, jitter_ms and loss");
    }
    std::map<std::pair<std::string_view, std::string_view>, std::vector<DemandId>> byEnds;
    for (DemandId id = 0; id < demands.size(); ++id)
    {
        byEnds[{network.nodes[demands[id].source].name, network.nodes[demands[id].target].name}]
            .push_back(id);
    }
    std::map<DemandId, ServiceLevel> levels;
    for (const CsvTable::Row& row : table.GetRows())
    {
        file.Locate(row.line, [&] {
            const ServiceLevel level = ReadLevel(table, row);
            const size_t before = levels.size();
            const bool namesClass = ofClass && !row.cells[*ofClass].empty();
            for (const DemandId id : byEnds[{row.cells[*source], row.cells[*target]}])
            {
                if ((!namesClass ||
                     ParseName<TrafficClass>(row.cells[*ofClass]) == demands[id].trafficClass) &&
                    !levels.emplace(id, level).second)
                {
                    throw std::invalid_argument("an earlier row has limits for this demand");
                }
            }
            if (levels.size() == before)
            {
                throw std::invalid_argument("there is no such demand from " +
                                            Quote(row.cells[*source]) + " to " +
                                            Quote(row.cells[*target]));
            }
        });
    }
    return levels;
}

} // namespace ns3::optinet
