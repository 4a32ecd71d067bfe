// SPDX-License-Identifier: GPL-2.0-only

#include "chart.h"
#include "plots.h"

#include "ns3/optinet-igp-plan.h"
#include "ns3/optinet-ranges.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

/// A dashed line with a name at its top.
std::string
Mark(double x, std::string_view name, std::string_view side = "left")
{
    return fmt::format(
        "set arrow from {0:.10g}, graph 0 to {0:.10g}, graph 1 nohead dashtype 2 linecolor "
        "'{3}'\n"
        "set label '{1}' at {0:.10g}, graph 1 {2} offset 0, 0.6 textcolor '{3}'\n",
        x,
        name,
        side,
        GUIDE_COLOR);
}

/// The panels of the timeline that show what a replay sends.
std::string
PlotReplay(const Results& results, Figure& figure)
{
    std::string rate = "set ylabel 'packets per second'\nset format y '%.1s%c'\nset yrange "
                       "[0:*]\nplot 'timeline.dat' using 1:2 with lines linewidth 2 linecolor "
                       "rgb ink\nset format y '%g'\nunset label\n";
    if (results.matrices.empty())
    {
        return rate;
    }
    std::string& rows = figure.files["timeline-matrices.dat"] =
        "# time_s highest_offered_percent\n";
    double most = 1;
    for (const MatrixRow& row : results.matrices)
    {
        for (const double seconds : {row.fromSeconds, row.untilSeconds})
        {
            rows += fmt::format("{:.10g}", seconds) + DataCell(row.highestOffered, 100) + "\n";
        }
        most = std::max(most, row.highestOffered.value_or(0));
    }
    const MatrixRow& busy = *MaxBy(results.matrices, &MatrixRow::offeredMbps);
    const double middle = (busy.fromSeconds + busy.untilSeconds) / 2;
    return (results.matrices.size() > 1 ? Mark(middle, "busy hour", "center") : "") + rate +
           fmt::format("set ylabel 'highest offered (%)'\nset yrange [0:{:.4g}]\nplot "
                       "'timeline-matrices.dat' using 1:2 with lines linewidth 2 linecolor "
                       "rgb ink\n",
                       110 * most);
}

std::string
MarkEvents(const Results& results)
{
    constexpr size_t MOST_NAMED_CHANGES = 6;
    const Scenario& scenario = results.scenario;
    std::string marks;
    const std::optional<double> lag = ProtectionSeconds(scenario, GetRecovery(results.plan));
    for (const Failure& failure : scenario.failures)
    {
        marks += Mark(failure.atSeconds, "cut ", "right");
        marks +=
            lag && failure.atSeconds + *lag < failure.repairSeconds.value_or(INFINITY)
                ? Mark(failure.atSeconds + *lag,
                       IsSignaled(scenario, results.plan.protection) || results.plan.routesByIgp
                           ? " settled"
                           : " switch")
                : "";
        marks += failure.repairSeconds ? Mark(*failure.repairSeconds, " repair") : "";
    }
    for (const ChangeRow& change : results.changes)
    {
        marks +=
            Mark(change.fromSeconds, results.changes.size() <= MOST_NAMED_CHANGES ? " change" : "");
    }
    return marks;
}

/// At most five, since gnuplot's own overlap in so low a panel.
std::string
SetPanelTics(double most)
{
    return most > 0 ? fmt::format("set ytics {:g}\n", RoundTicStep(most / 5))
                    : "set ytics autofreq\n";
}

template <typename Value>
std::string
PlotPanel(const Results& results,
          std::string_view label,
          int column,
          Value TimeBin::*field,
          double factor = 1)
{
    const TimeBin& highest = *MaxBy(results.timeline, field);
    return fmt::format("set ylabel '{}'\nset yrange [0:*]\n{}plot 'timeline.dat' using 1:{} with "
                       "lines linewidth 2 linecolor rgb ink\nunset label\n",
                       label,
                       SetPanelTics(factor * (highest.*field).value_or(0)),
                       column);
}

} // namespace

std::optional<Figure>
PlotTimeline(const Results& results)
{
    if (results.timeline.empty() || results.totals.received == 0)
    {
        return std::nullopt;
    }
    const Scenario& scenario = results.scenario;
    Figure figure{
        "timeline",
        "In time",
        "Measured by the time at which packets were sent, so a cut takes some that were already "
        "in flight.",
        true};
    std::string& rows = figure.files["timeline.dat"] =
        "# time_s sent_per_s loss_percent mean_delay_ms goodput_mbps longest_queue_packets\n";
    double mostLoss = 1e-3;
    for (const TimeBin& bin : results.timeline)
    {
        const auto sent = static_cast<double>(bin.sent);
        const double loss = bin.sent > 0 ? static_cast<double>(bin.dropped) / sent : 0;
        const double perSecond = sent * scenario.thinning.value_or(1) /
                                 static_cast<double>(results.CountRuns()) /
                                 std::max(1e-9, bin.untilSeconds - bin.fromSeconds);
        for (const double seconds : {bin.fromSeconds, bin.untilSeconds})
        {
            rows += fmt::format("{:.10g}", seconds) + DataCell(perSecond, 1) + DataCell(loss, 100) +
                    DataCell(bin.delayMeanSeconds, 1e3) + DataCell(bin.goodputMbps, 1) +
                    DataCell(bin.longestQueuePackets, 1) + "\n";
        }
        mostLoss = std::max(mostLoss, loss);
    }
    const bool hasGoodput = AnyOf(results.timeline, &TimeBin::goodputMbps);
    const bool hasQueues = AnyOf(results.timeline, &TimeBin::longestQueuePackets);
    figure.caption += hasGoodput ? " Goodput counts when it arrives." : "";
    figure.caption += hasQueues ? " The queue is the longest in the network at each time." : "";
    const std::string above =
        (scenario.replay.empty() ? "" : PlotReplay(results, figure)) +
        (hasGoodput ? PlotPanel(results, "goodput (Mb/s)", 5, &TimeBin::goodputMbps) : "");
    const int panels = (scenario.replay.empty() ? 2 : 3) + (results.matrices.empty() ? 0 : 1) +
                       (hasGoodput ? 1 : 0) + (hasQueues ? 1 : 0);
    figure.SetChart(
        {},
        fmt::format(R"(ink = '{}'
alarm = '{}'
set multiplot layout {},1
set lmargin 11
set tmargin 1.5
set xrange [0:{:.10g}]
{}{}set ylabel 'measured loss (%)'
set yrange [0:{:.4g}]
plot 'timeline.dat' using 1:3 with filledcurves y=0 fillstyle solid 0.35 linecolor rgb alarm, '' using 1:3 with lines linewidth 1.5 linecolor rgb alarm
unset label
{}set xlabel 'measured time (s)'
{}unset multiplot
)",
                    ColorOfSeries(0),
                    ALARM_COLOR,
                    panels,
                    scenario.durationSeconds.value(),
                    MarkEvents(results),
                    above + SetPanelTics(110 * mostLoss),
                    110 * mostLoss,
                    hasQueues
                        ? PlotPanel(results, "queue (packets)", 6, &TimeBin::longestQueuePackets)
                        : "",
                    PlotPanel(results, "mean delay (ms)", 4, &TimeBin::delayMeanSeconds, 1e3)),
        50 + 170 * panels);
    return figure;
}

std::optional<Figure>
PlotRestoration(const Results& results)
{
    std::vector<RestorationRow> rows = results.restorations;
    EraseIf(rows, [](const RestorationRow& row) { return row.cause == "repair"; });
    if (rows.empty())
    {
        return std::nullopt;
    }
    std::stable_sort(rows.begin(),
                     rows.end(),
                     [](const RestorationRow& a, const RestorationRow& b) {
                         return a.restoredSeconds.value_or(INFINITY) <
                                b.restoredSeconds.value_or(INFINITY);
                     });
    const double start = MinBy(rows, &RestorationRow::causedSeconds)->causedSeconds;
    Figure figure{
        "restoration",
        "The restoration as a sequence",
        "A bar for each path that a cut or a preemption broke, from the top in the order in which "
        "they came back. A bar that ends early is one that did not. The table names them.",
        true};
    std::string& data = figure.files["restoration.dat"] =
        "# row caused_ms detected_ms notified_ms restored_ms\n";
    for (size_t index = 0; index < rows.size(); ++index)
    {
        const RestorationRow& row = rows[index];
        const double notified = row.notifiedSeconds.value_or(row.detectedSeconds);
        data += std::to_string(index + 1);
        for (const double seconds : {row.causedSeconds,
                                     row.detectedSeconds,
                                     notified,
                                     row.restoredSeconds.value_or(notified)})
        {
            data += DataCell(seconds - start, 1e3);
        }
        data += "\n";
    }
    const auto bars = [](int column, std::string_view title) {
        return fmt::format("'restoration.dat' using {0}:1:{0}:{1}:($1-0.4):($1+0.4) with "
                           "boxxyerror fillstyle solid noborder linecolor rgb '{2}' title '{3}'",
                           column,
                           column + 1,
                           ColorOfSeries(column - 2),
                           title);
    };
    const bool isRing = results.plan.protection == Protection::BLSR;
    figure.SetChart(
        {},
        fmt::format(
            "set key outside top horizontal\nset xlabel 'time since the first cut (ms)'\nset "
            "ylabel '{}'\nset xrange [0:*]\nset yrange [{}.6:0.4]\nset ytics {}\nplot {}, {}{}\n",
            isRing ? "span" : "path",
            rows.size(),
            1 + rows.size() / 10,
            bars(2, "detection"),
            isRing ? "" : bars(3, "notice to the source") + ", ",
            bars(4, isRing ? "request round the ring" : "set-up")),
        360);
    return figure;
}

} // namespace ns3::optinet
