// SPDX-License-Identifier: GPL-2.0-only

#include "page-tables.h"

#include "html.h"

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
Section(std::string noun,
        size_t count,
        std::string_view order,
        std::string_view file,
        const HtmlTable& table)
{
    if (count == 0)
    {
        return "";
    }
    const std::string shown =
        count > MOST_ROWS ? fmt::format("The first {} of {}", MOST_ROWS, Plural(count, noun))
                          : Plural(count, noun);
    noun.front() = static_cast<char>(std::toupper(noun.front()));
    return Element("h2", noun + "s") + "\n" +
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
UsageSection(const std::vector<Usage>& rows,
             const std::string& noun,
             bool hasQueues,
             std::string_view file)
{
    const bool hasRings = !rows.empty() && rows.front().ring;
    const bool hasWavelengths = !rows.empty() && rows.front().wavelength;
    HtmlTable table{{"id", "from", "to"}, 3};
    if (hasRings || hasWavelengths)
    {
        table.headings.emplace_back(hasRings ? "ring" : "wavelength");
    }
    table.headings.insert(table.headings.end(),
                          {"capacity", "delay", "planned", "offered", "measured"});
    if (hasQueues)
    {
        table.headings.insert(table.headings.end(), {"mean wait", "dropped"});
    }
    for (const Usage* row : Worst(rows, [](const Usage& usage) {
             return std::tuple(usage.blocked.has_value(),
                               usage.offeredUtilization,
                               usage.measuredUtilization);
         }))
    {
        std::vector<std::string> cells{std::to_string(row->id), row->from, row->to};
        if (hasRings || hasWavelengths)
        {
            cells.push_back(row->ring.value_or(std::to_string(row->wavelength.value_or(0))));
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
        table.rows.push_back({std::move(cells), row->blocked || row->offeredUtilization >= 1});
    }
    return Section(noun,
                   rows.size(),
                   "the busiest first; offered and measured utilization include framing",
                   file,
                   table);
}

std::string
FlowSection(const Results& results)
{
    const auto isAlarming = [&](const FlowResult& flow) {
        return flow.blocked || flow.loss > results.scenario.maxLoss ||
               (flow.delayLimitSeconds && flow.delayP99Seconds > flow.delayLimitSeconds);
    };
    HtmlTable table{{"demand",
                     "from",
                     "to",
                     "class",
                     "offered",
                     "sent",
                     "lost",
                     "mean wait",
                     "mean delay",
                     "p99",
                     "max"},
                    4};
    for (const FlowResult* flow : Worst(results.flows, [&](const FlowResult& row) {
             return std::tuple(isAlarming(row), row.loss, row.delayP99Seconds);
         }))
    {
        table.rows.push_back({{std::to_string(flow->demand),
                               flow->from,
                               flow->to,
                               NameOf(flow->trafficClass),
                               FormatRate(flow->offeredMbps, 4),
                               FormatCount(flow->sent),
                               flow->loss ? FormatPercent(*flow->loss) : "–",
                               TimeOrDash(flow->waitMeanSeconds),
                               TimeOrDash(flow->delayMeanSeconds),
                               TimeOrDash(flow->delayP99Seconds),
                               TimeOrDash(flow->delayMaxSeconds)},
                              isAlarming(*flow)});
    }
    return Section("flow",
                   results.flows.size(),
                   "by loss and then by p99 delay",
                   "flows.csv",
                   table);
}

} // namespace

std::string
FormatTables(const Results& results)
{
    const Layer layer = LayerOf(results.plan.problem);
    std::string html =
        UsageSection(results.links, SpanNoun(layer), layer == Layer::MPLS, "links.csv");
    if (layer != Layer::MPLS)
    {
        html +=
            UsageSection(results.GetQueues(), QueueNoun(layer), true, QueueNoun(layer) + "s.csv");
    }
    return html + FlowSection(results);
}

} // namespace ns3::optinet
