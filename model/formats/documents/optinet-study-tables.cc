// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-study-tables.h"

#include "model/formats/tables/csv-scanner.h"
#include "plan-json.h"

#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

constexpr const char* RECORD_FORMAT = "optinet-study-record";

// A question mark is after those that are true or false.
constexpr const char* FIGURE_COLUMNS =
    "feasible? comparable? violations objective lower_bound gap cost total_overload_mbps "
    "overloaded_links mean_utilization max_utilization most_parallel plan_seconds holds? "
    "conclusive? "
    "saturation_load limit_load max_measured_utilization sent received dropped in_flight loss "
    "delay_mean_s delay_p99_s delay_max_s wait_mean_s jitter_s outage_s duration_s thinning "
    "simulation_seconds interruption_s mean_delay_ms mean_stretch max_stretch";

std::string
FigureCell(std::optional<double> value)
{
    return value ? JsonNumber(*value).dump() : "";
}

std::vector<std::string>
CaseCells(const StudyRow& row)
{
    return {CsvCell(row.network), CsvCell(row.method), FigureCell(row.load), CsvCell(row.failure)};
}

} // namespace

std::string
FormatStudyRecord(const StudyRecord& record)
{
    Json json{{"format", RECORD_FORMAT}, {"version", 1}, {"optinet_version", record.version}};
    if (record.error)
    {
        json["error"] = *record.error;
    }
    json["figures"] = record.figures;
    json["assumptions"] = record.assumptions;
    json["worst_cut"] = record.worstCut;
    return LayOut(json);
}

StudyRecord
ReadStudyRecord(const std::string& path)
{
    const TextFile file(path);
    const JsonDocument document(file);
    const JsonValue root = document.GetRoot();
    root.RequireFormat(RECORD_FORMAT, 1);
    StudyRecord record;
    root.ReadIfPresent("error", record.error);
    root.ReadIfPresent("assumptions", record.assumptions);
    root.ReadIfPresent("worst_cut", record.worstCut);
    root.ReadIfPresent("optinet_version", record.version);
    for (const auto& [column, value] : root.Get("figures").GetMembers())
    {
        value.Read(record.figures[std::string(column)]);
    }
    return record;
}

std::string
FormatStudyTable(const std::vector<StudyRow>& rows)
{
    const std::vector<std::string_view> columns = Split(FIGURE_COLUMNS, ' ');
    const auto nameOf = [](std::string_view column) {
        return std::string(column.substr(0, column.find('?')));
    };
    std::string text = "network,method,load,failure,seed,status";
    for (const std::string_view column : columns)
    {
        text += "," + nameOf(column);
    }
    text += ",worst_cut,error,plan,results,optinet_version\n";
    for (const StudyRow& row : rows)
    {
        std::vector<std::string> cells = CaseCells(row);
        const char* status = row.error ? "failed" : "done";
        cells.insert(cells.end(), {std::to_string(row.seed), row.isMissing ? "missing" : status});
        for (const std::string_view column : columns)
        {
            const std::optional<double> value = row.Find(nameOf(column));
            cells.push_back(value && column.back() == '?' ? Json(*value != 0).dump()
                                                          : FigureCell(value));
        }
        cells.insert(cells.end(),
                     {CsvCell(row.worstCut),
                      CsvCell(row.error.value_or("")),
                      row.planPath,
                      row.resultsPath,
                      CsvCell(row.version)});
        text += Join(cells, ",") + "\n";
    }
    return text;
}

std::string
FormatStudySummary(const std::vector<StudyCell>& cells)
{
    std::string text = "network,method,load,failure,runs,feasible,holding";
    for (const std::string_view column : SUMMARIZED)
    {
        text += fmt::format(",{0},{0}_ci95,{0}_difference,{0}_difference_ci95", column);
    }
    text += "\n";
    for (const StudyCell& cell : cells)
    {
        text += fmt::format("{},{},{},{}",
                            Join(CaseCells(*cell.first), ","),
                            cell.runs,
                            cell.feasible,
                            cell.first->load ? std::to_string(cell.holding) : "");
        for (const char* column : SUMMARIZED)
        {
            for (const auto* samples : {&cell.figures, &cell.differences})
            {
                const auto found = samples->find(column);
                text += found == samples->end() ? ",,"
                                                : "," + FigureCell(found->second.GetMean()) + "," +
                                                      FigureCell(found->second.GetHalfWidth());
            }
        }
        text += "\n";
    }
    return text;
}

} // namespace ns3::optinet
