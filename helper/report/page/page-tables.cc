// SPDX-License-Identifier: GPL-2.0-only

#include "helper/report/text/describe.h"
#include "helper/report/text/format-figures.h"
#include "page.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

std::string
DescribeWavelength(const Usage& row)
{
    const std::string number = std::to_string(row.wavelength.value_or(0));
    return row.channel && row.frequencyThz ? fmt::format("{}: {}, {} THz",
                                                         number,
                                                         *row.channel,
                                                         FormatNumber(*row.frequencyThz, 7))
                                           : number;
}

/// The columns that only some layers have.
Cells
DescribeParticulars(const Usage& row)
{
    if (row.ring)
    {
        return {{"ring", *row.ring},
                {"reserved", row.reservedUtilization ? Percent(*row.reservedUtilization) : "–"}};
    }
    if (row.wavelength)
    {
        return {{"wavelength", DescribeWavelength(row)}};
    }
    return row.container ? Cells{{"container", *row.container}} : Cells();
}

std::string
UsageSection(const std::vector<Usage>& rows,
             const std::string& noun,
             bool hasQueues,
             std::string_view file)
{
    const auto badness = [](const Usage& row) {
        return std::tuple(row.blocked.has_value(),
                          row.GetHighestOffered(),
                          row.measuredUtilization);
    };
    HtmlTable table{3};
    for (const Usage* row : Worst(rows, badness))
    {
        Cells cells{{"id", std::to_string(row->id)}, {"from", row->from}, {"to", row->to}};
        Append(cells, DescribeParticulars(*row));
        Append(cells,
               {{"capacity", FormatRate(row->capacityMbps, 4)},
                {"delay", row->blocked ? "–" : FormatTime(row->delayMs / 1000)},
                {"planned", Percent(row->plannedUtilization)},
                {"offered", row->blocked ? "blocked" : Percent(row->offeredUtilization)},
                {"measured", Percent(row->measuredUtilization, row->ci95)}});
        if (hasQueues)
        {
            Append(cells,
                   {{"mean wait", TimeOrDash(row->waitMeanSeconds, row->ci95, "wait_mean_s")},
                    {"by formula", TimeOrDash(row->predicted.waitSeconds)},
                    {"dropped", FormatCount(row->dropped)},
                    {"loss by formula", LossOrDash(row->predicted.loss)}});
        }
        if (rows.front().peakOfferedUtilization)
        {
            cells.push_back({"peak offered", Percent(row->GetHighestOffered())});
        }
        table.AddRow(cells, row->blocked || row->GetHighestOffered() >= 1);
    }
    return table.FormatSection(
        noun,
        rows.size(),
        "the busiest first; offered and measured utilization include framing",
        file);
}

/// Adds the columns that flows, trunks and classes share.
Cells
WithService(Cells cells, const Service& row, const Scenario& scenario)
{
    const Intervals& ci95 = row.ci95;
    Append(cells,
           {{"offered", FormatRate(row.offeredMbps, 4)},
            {"sent", FormatCount(row.sent)},
            {"lost", LossOrDash(row.loss, ci95)},
            {"by formula", LossOrDash(row.predicted.loss)}});
    if (scenario.police)
    {
        Append(cells,
               {{"policed", FormatCount(row.policed)}, {"remarked", FormatCount(row.remarked)}});
    }
    if (!scenario.failures.empty())
    {
        Append(
            cells,
            {{"interruption", TimeOrDash(row.interruptionSeconds, ci95, "interruption_s")},
             {"outage", TimeOrDash(row.outageSeconds, ci95, "outage_s")},
             {"delay under cut", TimeOrDash(row.delayUnderCutSeconds, ci95, "delay_under_cut_s")}});
    }
    Append(cells,
           {{"mean wait", TimeOrDash(row.waitMeanSeconds, ci95, "wait_mean_s")},
            {"jitter", TimeOrDash(row.jitterSeconds, ci95, "jitter_s")},
            {"mean delay", TimeOrDash(row.delayMeanSeconds, ci95, "delay_mean_s")},
            {"by formula", TimeOrDash(row.predicted.delayMeanSeconds)}});
    return cells;
}

/// Whether too many packets are lost or late.
bool
IsAlarming(const Service& row, std::optional<double> lossLimit, const Scenario& scenario)
{
    const uint64_t excused = row.policed + row.lostBeforeProtection;
    return static_cast<double>(row.dropped - excused) >
               lossLimit.value_or(scenario.maxLoss) * static_cast<double>(row.sent - excused) ||
           static_cast<double>(row.late) > 0.01 * static_cast<double>(row.received);
}

std::string
ClassSection(const Results& results)
{
    const Scenario& scenario = results.scenario;
    HtmlTable table{1};
    for (const ClassResult& row : results.classes)
    {
        const Cells cells{{"class", NameOf(row.trafficClass)},
                          {"flows", FormatCount(row.flows)},
                          {"p99", TimeOrDash(row.delayP99Seconds, row.ci95, "delay_p99_s")},
                          {"by formula", TimeOrDash(row.predicted.delayP99Seconds)},
                          {"late", FormatCount(row.late)}};
        table.AddRow(WithService(cells, row, scenario),
                     IsAlarming(row, scenario.classLevels[row.trafficClass].loss, scenario));
    }
    return table.FormatSection("class",
                               results.classes.size(),
                               "by priority; jitter is the 99.9th percentile of a packet's delay "
                               "above the least of its flow",
                               "classes.csv");
}

std::string
TrunkSection(const Results& results)
{
    const auto tightness = [](const TrunkResult& row) {
        return row.tightestLimitSeconds
                   ? row.tightestP99Seconds.value_or(0) / std::max(*row.tightestLimitSeconds, 1e-12)
                   : 0;
    };
    const Scenario& scenario = results.scenario;
    HtmlTable table{4};
    for (const TrunkResult* row : Worst(results.trunks, tightness))
    {
        const Cells cells{{"trunk", row->trunk},
                          {"class", NameOf(row->trafficClass)},
                          {"from", row->from},
                          {"tightest egress", row->tightestTo.value_or("–")},
                          {"planned", TimeOrDash(row->tightestPlannedSeconds)},
                          {"p99", TimeOrDash(row->tightestP99Seconds)},
                          {"bound", TimeOrDash(row->tightestLimitSeconds)}};
        table.AddRow(WithService(cells, *row, scenario),
                     IsAlarming(*row, scenario.classLevels[row->trafficClass].loss, scenario) ||
                         tightness(*row) > 1);
    }
    return table.FormatSection("trunk",
                               results.trunks.size(),
                               "by how near the p99 delay of an egress comes to its bound; the "
                               "columns after that cover all egresses",
                               "trunks.csv");
}

std::string
FlowSection(const Results& results)
{
    const auto isAlarming = [&](const FlowResult& flow) {
        return flow.blocked || flow.cutOffBy || flow.misses ||
               IsAlarming(flow, flow.lossLimit, results.scenario);
    };
    const auto badness = [&](const FlowResult& flow) {
        return std::tuple(isAlarming(flow), flow.loss, flow.delayP99Seconds);
    };
    const std::string queue = QueueNoun(LayerOf(results.plan.problem));
    HtmlTable table{5};
    for (const FlowResult* flow : Worst(results.flows, badness))
    {
        const std::string at =
            flow->culprit ? fmt::format(", at {} {}", queue, *flow->culprit) : "";
        const Cells cells{{"demand", std::to_string(flow->demand)},
                          {"from", flow->from},
                          {"to", flow->to},
                          {"class", NameOf(flow->trafficClass)},
                          {"misses", flow->misses.value_or("–") + at},
                          {"p99", TimeOrDash(flow->delayP99Seconds, flow->ci95, "delay_p99_s")},
                          {"by formula", TimeOrDash(flow->predicted.delayP99Seconds)},
                          {"bound", TimeOrDash(flow->delayLimitSeconds)}};
        table.AddRow(WithService(cells, *flow, results.scenario), isAlarming(*flow));
    }
    return table.FormatSection("flow",
                               results.flows.size(),
                               "by loss and then by p99 delay",
                               "flows.csv");
}

std::string
PurchaseSection(const Plan& plan)
{
    HtmlTable table{2};
    for (const Purchase* row : Worst(plan.purchases, &Purchase::cost))
    {
        table.AddRow({{"link", DescribePurchasedLink(plan, *row)},
                      {"modules", DescribeModules(*row)},
                      {"capacity with them", FormatRate(LinkCapacityMbps(plan, row->links[0]))},
                      {"cost", CostOrDash(row->cost)}});
    }
    return table.FormatSection("purchase", plan.purchases.size(), "the dearest first", "the plan");
}

Cells
DescribeSite(const Plan& plan, const SiteEquipment& site)
{
    const auto count = [&](Equipment kind) {
        return FormatCount(std::llround(site.counts.at(kind)));
    };
    Cells cells{{"transmitters", FormatCount(site.transmitters)},
                {"receivers", FormatCount(site.receivers)},
                {"transceivers", count(Equipment::TRANSCEIVER)},
                {"duplex ports", count(Equipment::DUPLEX_PORT)},
                {"fiber ports", count(Equipment::FIBER_PORT)},
                {"wavelengths passing", count(Equipment::BYPASS)},
                {"switched", FormatRate(1000 * site.counts.at(Equipment::SWITCHED_GBPS), 4)}};
    if (HasRings(plan.problem))
    {
        cells = {{"add-drop multiplexers", count(Equipment::ADM)},
                 {"cross-connect ports", count(Equipment::CROSS_CONNECT_PORT)}};
    }
    for (size_t mode = 0; mode < plan.modes.size(); ++mode)
    {
        cells.push_back({plan.modes[mode].name, FormatCount(site.transceiversByMode[mode])});
    }
    if (plan.prices.count(Equipment::FIBER_KM) > 0)
    {
        cells.push_back({"fiber km", count(Equipment::FIBER_KM)});
    }
    if (site.cost)
    {
        cells.push_back({"cost", CostOrDash(site.cost)});
    }
    return cells;
}

std::string
EquipmentSection(const Plan& plan)
{
    if (!HasRings(plan.problem) && !IsGroomed(plan.problem) && plan.prices.empty() &&
        plan.modes.empty())
    {
        return "";
    }
    HtmlTable table{1};
    const auto add = [&](const std::string& name, const SiteEquipment& site) {
        Cells cells{{"site", name}};
        Append(cells, DescribeSite(plan, site));
        table.AddRow(cells);
    };
    const auto need = [](const SiteEquipment& site) {
        return site.counts.at(Equipment::TRANSCEIVER) + site.counts.at(Equipment::ADM);
    };
    const std::vector<SiteEquipment> sites = ListEquipment(plan);
    add("all sites", SumEquipment(sites));
    for (const SiteEquipment* site : Worst(sites, need))
    {
        add(plan.network.nodes[site - sites.data()].name, *site);
    }
    return table.FormatSection("site",
                               sites.size(),
                               "by the equipment that they need",
                               "equipment.csv");
}

std::string
UnroutedSection(const Plan& plan)
{
    const auto mbps = [&](const Unrouted& row) { return plan.demands[row.demand].mbps; };
    HtmlTable table{2};
    for (const Unrouted* row : Worst(plan.unrouted, mbps))
    {
        table.AddRow({{"demand", DescribeDemand(plan, row->demand)},
                      {"reason", row->reason},
                      {"rate", FormatRate(mbps(*row), 4)}});
    }
    return table.FormatSection("unrouted demand",
                               plan.unrouted.size(),
                               "the largest first",
                               "the plan");
}

} // namespace

std::string
FormatTables(const Results& results)
{
    const Layer layer = LayerOf(results.plan.problem);
    std::string html =
        UnroutedSection(results.plan) + ClassSection(results) + TrunkSection(results) +
        PurchaseSection(results.plan) + FormatMoveSection(results.plan) +
        EquipmentSection(results.plan) +
        UsageSection(results.ListSpans(), SpanNoun(layer), layer == Layer::MPLS, "links.csv");
    if (layer != Layer::MPLS)
    {
        html +=
            UsageSection(results.GetQueues(), QueueNoun(layer), true, QueueNoun(layer) + "s.csv");
    }
    return html + FlowSection(results);
}

} // namespace ns3::optinet
