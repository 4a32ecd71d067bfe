// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-results-file.h"
#include "plan-json.h"
#include "results-fields.h"

namespace ns3::optinet
{

namespace
{

struct FieldReader
{
    JsonValue object;

    template <typename T>
    void operator()(const char* key, T& value) const
    {
        object.Get(key).Read(value);
    }

    template <typename T>
    void operator()(const char* key, std::optional<T>& value) const
    {
        object.ReadIfPresent(key, value);
    }

    template <typename T>
    void Defaulted(const char* key, T& value) const
    {
        object.ReadIfPresent(key, value);
    }
};

template <typename Row, typename ForEachField>
std::vector<Row>
ReadTable(const std::vector<JsonValue>& items, const ForEachField& forEachField)
{
    std::vector<Row> rows;
    for (const JsonValue& item : items)
    {
        const FieldReader reader{item};
        forEachField(rows.emplace_back(), reader);
    }
    return rows;
}

std::vector<Usage>
ReadUsage(const JsonValue& table, UsageTable kind)
{
    return ReadTable<Usage>(table.GetItems(), [&](Usage& row, const FieldReader& reader) {
        ForEachUsageField(kind, row, reader);
    });
}

void
ReadScenario(const JsonValue& json, Scenario& scenario)
{
    for (const char* resolved : {"load", "duration_s", "warmup_s", "framing", "seed"})
    {
        json.Get(resolved);
    }
    const FieldReader reader{json};
    scenario.queueing = Queueing::FIFO; // A file that names none was run with that.
    ForEachScenarioField(scenario, reader);
    scenario.failures = ReadTable<Failure>(json.FindItems("failures"),
                                           ForEachFailureField<Failure, const FieldReader>);
}

void
ReadTotals(const JsonValue& json, Totals& totals)
{
    const FieldReader reader{json};
    ForEachTotalsField(totals, reader);
    const FieldReader unplanned{json.Get("unplanned")};
    ForEachCountField(totals.unplanned, unplanned);
    const JsonValue causes = json.Get("dropped_by_cause");
    for (const std::string& cause : causes.GetKeys())
    {
        causes.Get(cause.c_str()).Read(totals.droppedByCause[cause]);
    }
}

/// A report draws link rows on the plan's network, so there has to be one for each of its links.
size_t
CountLinkRows(const Plan& plan)
{
    if (plan.problem != Problem::RING)
    {
        return plan.network.links.size() +
               (plan.problem == Problem::STACK ? plan.lightpaths.size() : 0);
    }
    size_t spans = plan.rings.size() > 1 ? plan.rings.size() : 0;
    for (const Ring& ring : plan.rings)
    {
        spans += ring.sites.size() + 1;
    }
    return plan.protection == Protection::NONE ? spans : 2 * spans;
}

} // namespace

Results
ReadResults(const std::string& folder)
{
    const JsonDocument document(std::filesystem::path(folder) / "results.json");
    const JsonValue root = document.GetRoot();
    root.RequireFormat("optinet-results", 1);
    Results results;
    results.plan = PlanFromJson(root.Get("plan"));
    ReadScenario(root.Get("scenario"), results.scenario);
    root.Get("assumptions").Read(results.assumptions);
    root.ReadIfPresent("warmup_needed_s", results.warmupNeededSeconds);
    results.links = ReadUsage(root.Get("links"), UsageTable::LINKS);
    if (results.links.size() != CountLinkRows(results.plan))
    {
        root.Get("links").Fail("these are not the links of the plan");
    }
    results.circuits = ReadUsage(root.Get("circuits"), UsageTable::CIRCUITS);
    results.lightpaths = ReadUsage(root.Get("lightpaths"), UsageTable::LIGHTPATHS);
    if (results.lightpaths.size() != results.plan.lightpaths.size())
    {
        root.Get("lightpaths").Fail("these are not the lightpaths of the plan");
    }
    results.flows = ReadTable<FlowResult>(root.Get("flows").GetItems(),
                                          ForEachFlowField<FlowResult, const FieldReader>);
    results.delayDistribution =
        ReadTable<DelayQuantile>(root.Get("delay_distribution").GetItems(),
                                 ForEachQuantileField<DelayQuantile, const FieldReader>);
    results.linkClasses =
        ReadTable<ClassUsage>(root.FindItems("link_classes"),
                              ForEachClassUsageField<ClassUsage, const FieldReader>);
    results.classes = ReadTable<ClassResult>(root.FindItems("classes"),
                                             ForEachClassField<ClassResult, const FieldReader>);
    results.trunks = ReadTable<TrunkResult>(root.FindItems("trunks"),
                                            ForEachTrunkField<TrunkResult, const FieldReader>);
    results.isolations = ReadTable<Isolation>(root.FindItems("isolations"),
                                              ForEachIsolationField<Isolation, const FieldReader>);
    results.sweep = ReadTable<SweepPoint>(root.FindItems("sweep"),
                                          ForEachSweepField<SweepPoint, const FieldReader>);
    ReadTotals(root.Get("totals"), results.totals);
    const FieldReader verdict{root.Get("verdict")};
    ForEachVerdictField(results.verdict, verdict);
    return results;
}

} // namespace ns3::optinet
