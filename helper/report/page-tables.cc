// SPDX-License-Identifier: GPL-2.0-only

#include "page-tables.h"

#include "describe-mpls.h"
#include "html.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

constexpr size_t MOST_ROWS = 300;

/// The rows for which `badness` is highest, from the highest.
template <typename Row, typename Badness>
std::vector<const Row*>
Worst(const std::vector<Row>& rows, const Badness& badness)
{
    std::vector<const Row*> worst;
    worst.reserve(rows.size());
    for (const Row& row : rows)
    {
        worst.push_back(&row);
    }
    std::stable_sort(worst.begin(), worst.end(), [&](const Row* a, const Row* b) {
        return badness(*a) > badness(*b);
    });
    worst.resize(std::min(worst.size(), MOST_ROWS));
    return worst;
}

std::string
Section(const std::string& noun,
        size_t count,
        std::string_view order,
        std::string_view file,
        const HtmlTable& table)
{
    if (count == 0)
    {
        return "";
    }
    const std::string plural = noun + (noun.back() == 's' ? "es" : "s");
    const std::string shown =
        fmt::format("{}{} {}",
                    count > MOST_ROWS ? fmt::format("The first {} of ", MOST_ROWS) : "",
                    FormatCount(count),
                    count == 1 ? noun : plural);
    return Element("h2", static_cast<char>(std::toupper(plural.front())) + plural.substr(1)) +
           "\n" +
           Element("p", fmt::format("{}, {}. Exact figures are in {}.", shown, order, file)) +
           "\n" + table.Format();
}

std::string
TimeOrDash(const std::optional<double>& seconds)
{
    return seconds ? FormatTime(*seconds) : "–";
}

std::string
Percent(double fraction)
{
    return fraction > 0 && fraction < 1e-3 ? FormatPercent(fraction)
                                           : fmt::format("{:.2f}%", 100 * fraction);
}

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

/// The columns that only some layers have, as headings and cells.
std::vector<std::pair<std::string, std::string>>
DescribeParticulars(const Usage& row)
{
    std::vector<std::pair<std::string, std::string>> cells;
    if (row.ring)
    {
        cells = {{"ring", *row.ring},
                 {"reserved", row.reservedUtilization ? Percent(*row.reservedUtilization) : "–"}};
    }
    else if (row.wavelength)
    {
        cells = {{"wavelength", DescribeWavelength(row)}};
    }
    else if (row.container)
    {
        cells = {{"container", *row.container}};
    }
    return cells;
}

std::string
UsageSection(const std::vector<Usage>& rows,
             const std::string& noun,
             bool hasQueues,
             std::string_view file)
{
    HtmlTable table{{"id", "from", "to"}, 3};
    for (const auto& [heading, cell] : DescribeParticulars(rows.empty() ? Usage() : rows.front()))
    {
        table.headings.push_back(heading);
    }
    table.headings.insert(table.headings.end(),
                          {"capacity", "delay", "planned", "offered", "measured"});
    if (hasQueues)
    {
        table.headings.insert(table.headings.end(), {"mean wait", "dropped"});
    }
    const bool hasPeaks = !rows.empty() && rows.front().peakOfferedUtilization;
    if (hasPeaks)
    {
        table.headings.emplace_back("peak offered");
    }
    for (const Usage* row : Worst(rows, [](const Usage& usage) {
             return std::tuple(usage.blocked.has_value(),
                               usage.GetHighestOffered(),
                               usage.measuredUtilization);
         }))
    {
        std::vector<std::string> cells{std::to_string(row->id), row->from, row->to};
        for (const auto& [heading, cell] : DescribeParticulars(*row))
        {
            cells.push_back(cell);
        }
        cells.insert(cells.end(),
                     {FormatRate(row->capacityMbps, 4),
                      row->blocked ? "–" : FormatTime(row->delayMs / 1000),
                      Percent(row->plannedUtilization),
                      row->blocked ? "blocked" : Percent(row->offeredUtilization),
                      Percent(row->measuredUtilization)});
        if (hasQueues)
        {
            cells.insert(cells.end(),
                         {TimeOrDash(row->waitMeanSeconds), FormatCount(row->dropped)});
        }
        if (hasPeaks)
        {
            cells.push_back(Percent(row->GetHighestOffered()));
        }
        table.rows.push_back({std::move(cells), row->blocked || row->GetHighestOffered() >= 1});
    }
    return Section(noun,
                   rows.size(),
                   "the busiest first; offered and measured utilization include framing",
                   file,
                   table);
}

/// The columns that flows, trunks and classes share.
class ServiceColumns
{
  public:
    explicit ServiceColumns(const Scenario& scenario)
        : m_scenario(scenario)
    {
    }

    HtmlTable MakeTable(std::vector<std::string> first, size_t textColumns) const
    {
        HtmlTable table{std::move(first), textColumns};
        table.headings.insert(table.headings.end(), {"offered", "sent", "lost"});
        if (m_scenario.police)
        {
            table.headings.insert(table.headings.end(), {"policed", "remarked"});
        }
        if (!m_scenario.failures.empty())
        {
            table.headings.insert(table.headings.end(), {"outage", "delay under cut"});
        }
        table.headings.insert(table.headings.end(), {"mean wait", "jitter", "mean delay"});
        return table;
    }

    HtmlTable::Row MakeRow(std::vector<std::string> cells, const Service& service) const
    {
        cells.insert(cells.end(),
                     {FormatRate(service.offeredMbps, 4),
                      FormatCount(service.sent),
                      service.loss ? FormatPercent(*service.loss) : "–"});
        if (m_scenario.police)
        {
            cells.insert(cells.end(),
                         {FormatCount(service.policed), FormatCount(service.remarked)});
        }
        if (!m_scenario.failures.empty())
        {
            cells.insert(
                cells.end(),
                {TimeOrDash(service.outageSeconds), TimeOrDash(service.delayUnderCutSeconds)});
        }
        cells.insert(cells.end(),
                     {TimeOrDash(service.waitMeanSeconds),
                      TimeOrDash(service.jitterSeconds),
                      TimeOrDash(service.delayMeanSeconds)});

        return {std::move(cells), IsAlarming(service)};
    }

    bool IsAlarming(const Service& service) const
    {
        const uint64_t excused = service.policed + service.lostBeforeProtection;
        return static_cast<double>(service.dropped - excused) >
                   m_scenario.maxLoss * static_cast<double>(service.sent - excused) ||
               static_cast<double>(service.late) > 0.01 * static_cast<double>(service.received);
    }

  private:
    const Scenario& m_scenario;
};

std::string
ClassSection(const Results& results)
{
    const ServiceColumns columns(results.scenario);
    HtmlTable table = columns.MakeTable({"class", "flows", "p99", "late"}, 1);
    for (const ClassResult& row : results.classes)
    {
        table.rows.push_back(columns.MakeRow({NameOf(row.trafficClass),
                                              FormatCount(row.flows),
                                              TimeOrDash(row.delayP99Seconds),
                                              FormatCount(row.late)},
                                             row));
    }
    return Section("class",
                   results.classes.size(),
                   "by priority; jitter is the 99.9th percentile of a packet's delay above the "
                   "least of its flow",
                   "classes.csv",
                   table);
}

std::string
TrunkSection(const Results& results)
{
    const auto tightness = [](const TrunkResult& row) {
        return row.tightestLimitSeconds
                   ? row.tightestP99Seconds.value_or(0) / std::max(*row.tightestLimitSeconds, 1e-12)
                   : 0;
    };
    const ServiceColumns columns(results.scenario);
    HtmlTable table =
        columns.MakeTable({"trunk", "class", "from", "tightest egress", "planned", "p99", "bound"},
                          4);
    for (const TrunkResult* row : Worst(results.trunks, tightness))
    {
        table.rows.push_back(columns.MakeRow({row->trunk,
                                              NameOf(row->trafficClass),
                                              row->from,
                                              row->tightestTo.value_or("–"),
                                              TimeOrDash(row->tightestPlannedSeconds),
                                              TimeOrDash(row->tightestP99Seconds),
                                              TimeOrDash(row->tightestLimitSeconds)},
                                             *row));
        table.rows.back().isAlarming = table.rows.back().isAlarming || tightness(*row) > 1;
    }
    return Section("trunk",
                   results.trunks.size(),
                   "by how near the p99 delay of an egress comes to its bound; the columns after "
                   "that cover all egresses",
                   "trunks.csv",
                   table);
}

std::string
FlowSection(const Results& results)
{
    const ServiceColumns columns(results.scenario);
    const auto isAlarming = [&](const FlowResult& flow) {
        return flow.blocked || flow.cutOffBy || columns.IsAlarming(flow);
    };
    HtmlTable table = columns.MakeTable({"demand", "from", "to", "class", "p99", "bound"}, 4);
    for (const FlowResult* flow : Worst(results.flows, [&](const FlowResult& row) {
             return std::tuple(isAlarming(row), row.loss, row.delayP99Seconds);
         }))
    {
        table.rows.push_back(columns.MakeRow({std::to_string(flow->demand),
                                              flow->from,
                                              flow->to,
                                              NameOf(flow->trafficClass),
                                              TimeOrDash(flow->delayP99Seconds),
                                              TimeOrDash(flow->delayLimitSeconds)},
                                             *flow));
        table.rows.back().isAlarming = isAlarming(*flow);
    }
    return Section("flow",
                   results.flows.size(),
                   "by loss and then by p99 delay",
                   "flows.csv",
                   table);
}

std::string
PurchaseSection(const Plan& plan)
{
    HtmlTable table{{"link", "modules", "capacity with them", "cost"}, 2};
    for (const Purchase* purchase :
         Worst(plan.purchases, [](const Purchase& row) { return row.cost; }))
    {
        table.rows.push_back({{DescribePurchasedLink(plan, *purchase),
                               DescribeModules(*purchase),
                               FormatRate(LinkCapacityMbps(plan, purchase->links.front())),
                               FormatNumber(purchase->cost, 6)}});
    }
    return Section("purchase", plan.purchases.size(), "the dearest first", "the plan", table);
}

std::string
EquipmentSection(const Plan& plan)
{
    if (!IsGroomed(plan.problem) && plan.prices.empty())
    {
        return "";
    }
    HtmlTable table{{"site",
                     "transmitters",
                     "receivers",
                     "transceivers",
                     "duplex ports",
                     "fiber ports",
                     "wavelengths passing",
                     "switched"},
                    1};
    if (!plan.prices.empty())
    {
        table.headings.emplace_back("cost");
    }
    const auto add = [&](const std::string& name, const SiteEquipment& site) {
        std::vector<std::string> cells{name,
                                       FormatCount(site.transmitters),
                                       FormatCount(site.receivers)};
        for (const Equipment kind : {Equipment::TRANSCEIVER,
                                     Equipment::DUPLEX_PORT,
                                     Equipment::FIBER_PORT,
                                     Equipment::BYPASS})
        {
            cells.push_back(FormatCount(static_cast<uint64_t>(site.counts.at(kind))));
        }
        cells.push_back(FormatRate(1000 * site.counts.at(Equipment::SWITCHED_GBPS), 4));
        if (site.cost)
        {
            cells.push_back(FormatNumber(*site.cost, 12));
        }
        table.rows.push_back({std::move(cells)});
    };
    const std::vector<SiteEquipment> sites = ListEquipment(plan);
    add("all sites", SumEquipment(sites));
    for (const SiteEquipment* site :
         Worst(sites, [](const SiteEquipment& row) { return row.transmitters + row.receivers; }))
    {
        add(plan.network.nodes[site - sites.data()].name, *site);
    }
    return Section("site",
                   sites.size(),
                   "by the transceivers that they need",
                   "equipment.csv",
                   table);
}

std::string
SweepSection(const std::vector<SweepPoint>& sweep)
{
    HtmlTable table{{"candidates",
                     "transceivers",
                     "lower bound",
                     "cost",
                     "lightpaths ridden",
                     "propagation",
                     "mean wait",
                     "mean delay",
                     "p99",
                     "lost",
                     "verdict"}};
    for (size_t index = 0; index < std::min(sweep.size(), MOST_ROWS); ++index)
    {
        const SweepPoint& point = sweep[index];
        const char* verdict = point.holds == true ? "holds" : "does not hold";
        table.rows.push_back({{FormatCount(point.candidates),
                               FormatCount(point.transceivers),
                               point.lowerBound ? FormatNumber(*point.lowerBound, 12) : "–",
                               point.cost ? FormatNumber(*point.cost, 12) : "–",
                               fmt::format("{:.2f}", point.lightpathsMean),
                               FormatTime(point.propagationMeanSeconds),
                               TimeOrDash(point.waitMeanSeconds),
                               TimeOrDash(point.delayMeanSeconds),
                               TimeOrDash(point.delayP99Seconds),
                               point.loss ? FormatPercent(*point.loss) : "–",
                               point.feasible ? verdict : "infeasible"},
                              !point.feasible || point.holds != true});
    }
    return Section("swept plan",
                   sweep.size(),
                   "of which the rest of this page shows the best",
                   "sweep.csv",
                   table);
}

std::string
UnroutedSection(const Plan& plan)
{
    HtmlTable table{{"demand", "reason", "rate"}, 2};
    for (const Unrouted* row : Worst(plan.unrouted, [&](const Unrouted& unrouted) {
             return plan.demands[unrouted.demand].mbps;
         }))
    {
        table.rows.push_back({{DescribeDemand(plan, row->demand),
                               row->reason,
                               FormatRate(plan.demands[row->demand].mbps, 4)}});
    }
    return Section("unrouted demand", plan.unrouted.size(), "the largest first", "the plan", table);
}

} // namespace

std::string
FormatTables(const Results& results)
{
    const Layer layer = LayerOf(results.plan.problem);
    std::string html =
        SweepSection(results.sweep) + UnroutedSection(results.plan) + ClassSection(results) +
        TrunkSection(results) + PurchaseSection(results.plan) + EquipmentSection(results.plan) +
        UsageSection(results.ListSpans(), SpanNoun(layer), layer == Layer::MPLS, "links.csv");
    if (layer != Layer::MPLS)
    {
        html +=
            UsageSection(results.GetQueues(), QueueNoun(layer), true, QueueNoun(layer) + "s.csv");
    }
    return html + FlowSection(results);
}

} // namespace ns3::optinet
