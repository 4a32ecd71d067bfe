// SPDX-License-Identifier: GPL-2.0-only

#include "plots.h"

#include "ns3/optinet-ranges.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace ns3::optinet
{

namespace
{

std::string
CellWithInterval(const LoadPoint& point,
                 std::optional<double> value,
                 const char* key,
                 double factor)
{
    const auto found = point.ci95.find(key);
    return DataCell(value, factor) +
           DataCell(found != point.ci95.end() ? found->second : 0, factor);
}

/// A dashed line with a name at its top.
std::string
Mark(double x, std::string_view name, std::string_view side = "left")
{
    return fmt::format(
        "set arrow from {0:.10g}, graph 0 to {0:.10g}, graph 1 nohead dashtype 2 linecolor "
        "'#55606c'\n"
        "set label '{1}' at {0:.10g}, graph 1 {2} offset 0, 0.6 font ',11' textcolor '#55606c'\n",
        x,
        name,
        side);
}

/// The panels of the timeline that show what a replay sends.
std::string
PlotReplay(const Results& results, Figure& figure)
{
    std::string rate = "set ylabel 'packets sent per second'\nset format y '%.3s%c'\nset yrange "
                       "[0:*]\nplot 'timeline.dat' using 1:2 with lines linewidth 2 linecolor "
                       "'#23805f'\nset format y '%g'\nunset label\n";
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
           fmt::format("set ylabel 'busiest queue (%)'\nset yrange [0:{:.4g}]\nplot "
                       "'timeline-matrices.dat' using 1:2 with lines linewidth 2 linecolor "
                       "'#b86e00'\n",
                       110 * most);
}

} // namespace

std::vector<Figure>
PlotLoads(const Results& results)
{
    const std::vector<LoadPoint>& points = results.loads;
    if (points.size() < 2)
    {
        return {};
    }
    std::string rows = "# load mean_ms ci95 p99_ms ci95 wait_ms ci95 loss_percent ci95 "
                       "predicted_mean_ms predicted_wait_ms predicted_loss_percent\n";
    double longestMs = 1e-6;
    double mostLoss = 1e-3;
    double longestWait = 0;
    for (const LoadPoint& point : points)
    {
        rows += fmt::format("{:.10g}", point.load) +
                CellWithInterval(point, point.delayMeanSeconds, "delay_mean_s", 1e3) +
                CellWithInterval(point, point.delayP99Seconds, "delay_p99_s", 1e3) +
                CellWithInterval(point, point.waitMeanSeconds, "wait_mean_s", 1e3) +
                CellWithInterval(point, point.loss, "loss", 100) +
                DataCell(point.predictedDelayMeanSeconds, 1e3) +
                DataCell(point.predictedWaitSeconds, 1e3) + DataCell(point.predictedLoss, 100) +
                "\n";
        longestMs = std::max(longestMs, 1e3 * point.delayP99Seconds.value_or(0));
        mostLoss = std::max({mostLoss, point.loss.value_or(0), point.predictedLoss.value_or(0)});
        longestWait = std::max(longestWait, point.waitMeanSeconds.value_or(0));
    }
    const double margin = (points.back().load - points.front().load) / 25;
    const std::optional<double> limit = results.verdict.limitLoad;
    const auto plot = [&](Figure figure, const std::string& axis, const std::string& series) {
        figure.files[figure.name + ".dat"] = rows;
        figure.SetChart(
            fmt::format("set tmargin 1.5\nset key top left reverse Left samplen 2\nunset "
                        "mytics\nset xtics rotate by 0 font ',11'\nset xlabel 'load'\nset "
                        "xrange [{:.6g}:{:.6g}]\n{}\n{}plot '{}.dat' {}\n",
                        points.front().load - margin,
                        points.back().load + margin,
                        axis,
                        limit ? Mark(*limit, "limit", "center") : "",
                        figure.name,
                        series));
        return figure;
    };
    const auto measured = [](int column, std::string_view title, std::string_view color) {
        return fmt::format("using 1:{}:{} title '{}' with yerrorlines pointtype 7 pointsize 0.5 "
                           "linewidth 2 linecolor '{}', \\\n     '' ",
                           column,
                           column + 1,
                           title,
                           color);
    };
    const auto formula = [](int column) {
        return fmt::format("using 1:{} title 'Poisson formula' with lines dashtype 2 linewidth 1.5 "
                           "linecolor '#55606c'",
                           column);
    };
    const std::string bars = results.runs.empty() ? "" : " Bars are 95% intervals.";
    std::vector<Figure> figures{
        plot({"load-delay", "Delay against load", "Over all received packets." + bars},
             fmt::format("set ylabel 'delay (ms)'\nset yrange [0:{:.4g}]", 1.4 * longestMs),
             measured(4, "p99", "#e08214") + measured(2, "mean", "#2166ac") + formula(10))};
    if (longestWait > 0)
    {
        figures.push_back(plot({"load-waiting",
                                "Waiting against load",
                                "The part of the mean delay that is spent in queues." + bars},
                               "set ylabel 'mean wait (ms)'\nset logscale y\nset format y '%g'",
                               measured(6, "measured", "#2166ac") + formula(11)));
    }
    figures.push_back(plot(
        {"load-loss", "Loss against load", "Over all packets; one flow can lose far more." + bars},
        fmt::format("set ylabel 'packets lost (%)'\nset yrange [0:{:.4g}]", 130 * mostLoss),
        measured(8, "measured", "#b2182b") + formula(12)));
    return figures;
}

std::optional<Figure>
PlotTimeline(const Results& results)
{
    if (results.timeline.empty() || results.totals.received == 0)
    {
        return std::nullopt;
    }
    const Scenario& scenario = results.scenario;
    Figure figure{"timeline",
                  "In time",
                  "By the time at which packets were sent, so a cut takes some that were already "
                  "on their way.",
                  true};
    std::string& rows = figure.files["timeline.dat"] =
        "# time_s sent_per_s loss_percent mean_delay_ms\n";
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
                    DataCell(bin.delayMeanSeconds, 1e3) + "\n";
        }
        mostLoss = std::max(mostLoss, loss);
    }
    std::string marks;
    const std::optional<double> lag = ProtectionSeconds(scenario, results.plan.protection);
    for (const Failure& failure : scenario.failures)
    {
        marks += Mark(failure.atSeconds, "cut ", "right");
        marks += lag && failure.atSeconds + *lag < failure.repairSeconds.value_or(INFINITY)
                     ? Mark(failure.atSeconds + *lag, " switch")
                     : "";
        marks += failure.repairSeconds ? Mark(*failure.repairSeconds, " repair") : "";
    }
    const std::string rate = scenario.replay.empty() ? "" : PlotReplay(results, figure);
    const int panels = (scenario.replay.empty() ? 2 : 3) + (results.matrices.empty() ? 0 : 1);
    figure.SetScript(980,
                     50 + 190 * panels,
                     CHART_AXES + fmt::format(R"(unset key
set multiplot layout {},1
set lmargin 11
set tmargin 1.5
set xrange [0:{:.10g}]
{}{}set ylabel 'packets lost (%)'
set yrange [0:{:.4g}]
plot 'timeline.dat' using 1:3 with filledcurves y=0 fillstyle solid 0.35 linecolor '#b2182b', '' using 1:3 with lines linewidth 1.5 linecolor '#b2182b'
unset label
set xlabel 'measured time (s)'
set ylabel 'mean delay (ms)'
set yrange [0:*]
plot 'timeline.dat' using 1:4 with lines linewidth 2 linecolor '#2166ac'
unset multiplot
)",
                                              panels,
                                              scenario.durationSeconds.value(),
                                              marks,
                                              rate,
                                              110 * mostLoss));
    return figure;
}

} // namespace ns3::optinet
