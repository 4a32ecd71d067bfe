// SPDX-License-Identifier: GPL-2.0-only

#include "csv-table.h"
#include "optinet-equipment-tables.h"
#include "optinet-results-file.h"
#include "plan-json.h"
#include "results-fields.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

template <typename T>
Json
ToJson(const T& value)
{
    if constexpr (std::is_enum_v<T>)
    {
        return NameOf(value);
    }
    else
    {
        return value;
    }
}

/// Twelve digits keep a nanosecond in 100 s, and hide the noise of the last bits.
Json
ToJson(double value)
{
    return ParseNumber(fmt::format("{:.12g}", value));
}

template <typename T>
Json
ToJson(const std::optional<T>& value)
{
    return value ? ToJson(*value) : Json();
}

struct FieldWriter
{
    Json object = Json::object();

    template <typename T>
    void operator()(const char* key, const T& value)
    {
        object[key] = ToJson(value);
    }

    template <typename T>
    void Defaulted(const char* key, const T& value)
    {
        (*this)(key, value);
    }
};

template <typename Row, typename ForEachField>
Json
ToObject(const Row& row, const ForEachField& forEachField)
{
    FieldWriter writer;
    forEachField(row, writer);
    return std::move(writer.object);
}

std::string
ToCsvCell(const Json& value)
{
    if (value.is_string())
    {
        return CsvCell(value.get<std::string>());
    }
    if (value.is_array())
    {
        std::vector<std::string> items;
        for (const Json& item : value)
        {
            items.push_back(item.dump());
        }
        return Join(items, " ");
    }
    return value.is_null() ? "" : value.dump();
}

/// Adds a table to the JSON, and the same as a CSV file if it has rows.
template <typename Row, typename ForEachField>
void
AddTable(const std::string& name,
         const std::vector<Row>& rows,
         const ForEachField& forEachField,
         Json& json,
         FileSet& files)
{
    Json table = Json::array();
    std::string csv;
    for (const Row& row : rows)
    {
        table.push_back(ToObject(row, forEachField));
        std::vector<std::string> keys;
        std::vector<std::string> cells;
        for (const auto& member : table.back().items())
        {
            if (csv.empty())
            {
                keys.push_back(member.key());
            }
            cells.push_back(ToCsvCell(member.value()));
        }
        csv += (csv.empty() ? Join(keys, ",") + "\n" : "") + Join(cells, ",") + "\n";
    }
    json[name] = std::move(table);
    if (!rows.empty())
    {
        files[name + ".csv"] = std::move(csv);
    }
}

} // namespace

FileSet
FormatResults(const Results& results)
{
    Json json;
    json["format"] = "optinet-results";
    json["version"] = 1;
    json["duration_s"] = ToJson(results.scenario.durationSeconds);
    json["verdict"] = ToObject(results.verdict, ForEachVerdictField<const Verdict, FieldWriter>);
    Json totals = ToObject(results.totals, ForEachTotalsField<const Totals, FieldWriter>);
    totals["dropped_by_cause"] = results.totals.droppedByCause;
    totals["unplanned"] =
        ToObject(results.totals.unplanned, ForEachCountField<const PacketCounts, FieldWriter>);
    json["totals"] = std::move(totals);
    json["scenario"] =
        ToObject(results.scenario, ForEachScenarioField<const Scenario, FieldWriter>);
    Json& failures = json["scenario"]["failures"] = Json::array();
    for (const Failure& failure : results.scenario.failures)
    {
        failures.push_back(ToObject(failure, ForEachFailureField<const Failure, FieldWriter>));
    }
    Json& isolations = json["isolations"] = Json::array();
    for (const Isolation& isolation : results.isolations)
    {
        isolations.push_back(
            ToObject(isolation, ForEachIsolationField<const Isolation, FieldWriter>));
    }
    json["assumptions"] = results.assumptions;
    json["warmup_needed_s"] = ToJson(results.warmupNeededSeconds);

    FileSet files;
    const auto addUsage = [&](const std::string& name,
                              const std::vector<Usage>& rows,
                              UsageTable kind) {
        AddTable(
            name,
            rows,
            [&](const Usage& row, FieldWriter& writer) { ForEachUsageField(kind, row, writer); },
            json,
            files);
    };
    addUsage("links", results.links, UsageTable::LINKS);
    addUsage("circuits", results.circuits, UsageTable::CIRCUITS);
    addUsage("lightpaths", results.lightpaths, UsageTable::LIGHTPATHS);
    AddTable("link_classes",
             results.linkClasses,
             ForEachClassUsageField<const ClassUsage, FieldWriter>,
             json,
             files);
    AddTable("classes",
             results.classes,
             ForEachClassField<const ClassResult, FieldWriter>,
             json,
             files);
    AddTable("trunks",
             results.trunks,
             ForEachTrunkField<const TrunkResult, FieldWriter>,
             json,
             files);
    AddTable("flows", results.flows, ForEachFlowField<const FlowResult, FieldWriter>, json, files);
    AddTable("delay_distribution",
             results.delayDistribution,
             ForEachQuantileField<const DelayQuantile, FieldWriter>,
             json,
             files);

    AddTable("sweep", results.sweep, ForEachSweepField<const SweepPoint, FieldWriter>, json, files);
    if (HasLightpaths(results.plan.problem))
    {
        files["equipment.csv"] = FormatEquipmentTable(results.plan);
    }

    // Without its solving time, so that equal runs differ in wall_seconds alone.
    json["plan"] = PlanToJson(results.plan);
    json["plan"]["summary"].erase("seconds");
    files["results.json"] = LayOut(json);
    return files;
}

FileSet
FormatSweepTable(const std::vector<SweepPoint>& sweep)
{
    Json json;
    FileSet files;
    AddTable("sweep", sweep, ForEachSweepField<const SweepPoint, FieldWriter>, json, files);
    return files;
}

FileSet
ResultTableHeaders()
{
    return {{"links.csv", "layer,id,"},
            {"circuits.csv", "layer,id,"},
            {"lightpaths.csv", "layer,id,"},
            {"link_classes.csv", "link,from,"},
            {"classes.csv", "class,flows,"},
            {"trunks.csv", "trunk,from,class,egresses,"},
            {"flows.csv", "demand,from,"},
            {"equipment.csv", "site,transmitters,"},
            {"sweep.csv", "candidates,feasible,"},
            {"delay_distribution.csv", "share,delay_s,"}};
}

void
WriteResults(const Results& results, const std::string& folder)
{
    WriteFiles(InFolder(folder, FormatResults(results)));
}

} // namespace ns3::optinet
