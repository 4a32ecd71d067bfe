// SPDX-License-Identifier: GPL-2.0-only

#include "plots.h"

#include "ns3/optinet-comparison.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

Figure
PlotStretches(const Plan& plan, const std::vector<StretchPoint>& points)
{
    const bool showsCost = AnyOf(points, &StretchPoint::cost);
    const bool isShare = !showsCost && MinimizesMetric(plan) && IsPlainMpls(plan.problem);
    const std::string quantity = showsCost ? "cost" : NameObjective(plan);
    Figure figure{"stretches",
                  showsCost ? "Cost against delay" : "Objective against delay",
                  "Each plan is labeled with its limit on stretch. The delay is that of "
                  "propagation, weighted by rate."};
    std::string& rows = figure.files["stretches.dat"] =
        "# stretch_limit feasible propagation_ms value is_labeled\n";
    const auto valueOf = [&](const StretchPoint& point) {
        return showsCost ? point.cost.value_or(0) : point.objective * (isShare ? 100 : 1);
    };
    double most = 1e-3;
    for (size_t at = 0; at < points.size(); ++at)
    {
        const StretchPoint& point = points[at];
        // A looser limit that changes nothing would print its label over that of the tighter one.
        const bool isNew = at == 0 || valueOf(point) != valueOf(points[at - 1]) ||
                           point.propagationMeanSeconds != points[at - 1].propagationMeanSeconds;
        rows += fmt::format("{:g} {:d}{}{} {:d}\n",
                            point.limit,
                            point.feasible,
                            DataCell(point.propagationMeanSeconds, 1e3),
                            DataCell(valueOf(point), 1),
                            isNew);
        most = std::max(most, valueOf(point));
    }
    const double least =
        1e3 * MinBy(points, &StretchPoint::propagationMeanSeconds)->propagationMeanSeconds;
    const double longest =
        1e3 * MaxBy(points, &StretchPoint::propagationMeanSeconds)->propagationMeanSeconds;
    const double margin = std::max({1e-3, longest / 100, (longest - least) / 8});
    figure.SetChart(fmt::format(
        R"(set key bottom left reverse Left samplen 1
set xlabel 'mean delay (ms)'
set ylabel '{}{}'
set xrange [{:.6g}:{:.6g}]
set yrange [0:{:.4g}]
set xtics font ',11'
plot 'stretches.dat' using 3:($2 > 0 ? $4 : NaN) notitle with linespoints pointtype 7 pointsize 0.5 linewidth 2.5 linecolor '#2166ac', \
     '' using 3:($5 > 0 ? $4 : NaN):(sprintf('%g', $1)) notitle with labels left offset 0.2, 0.7 font ',11'{}
)",
        quantity,
        isShare ? " (%)" : "",
        least - margin,
        longest + margin,
        1.2 * most,
        AllOf(points, &StretchPoint::feasible) ? ""
                                               : ", \\\n     '' using 3:($2 > 0 ? NaN : $4) title "
                                                 "'infeasible' with points pointtype 2 "
                                                 "linewidth 2 linecolor '#b2182b'"));
    return figure;
}

Figure
PlotPeriods(const Plan& plan, const std::vector<Period>& periods)
{
    const bool showsCost = AnyOf(periods, [](const Period& each) { return each.cost > 0; });
    const bool isShare = !showsCost && MinimizesMetric(plan) && IsPlainMpls(plan.problem);
    Figure figure{"periods",
                  showsCost ? "Purchases by period" : "Objective by period",
                  "Period 0 has today's demands. An infeasible plan is red."};
    std::string& rows = figure.files["periods.dat"] = "# period feasible value\n";
    double most = 1e-3;
    for (const Period& each : periods)
    {
        const double value =
            showsCost ? each.cost.value_or(0) : each.objective * (isShare ? 100 : 1);
        rows += fmt::format("{} {:d}{}\n", each.period, each.feasible, DataCell(value, 1));
        most = std::max(most, value);
    }
    figure.SetChart(fmt::format(R"(unset key
set xlabel 'period'
set ylabel '{}{}'
set xtics {}
set xrange [-0.6:{}]
set yrange [0:{:.4g}]
set boxwidth 0.7
plot 'periods.dat' using 1:3:($2 > 0 ? 0x2166ac : 0xb2182b) with boxes fillstyle solid 0.8 noborder linecolor rgb variable
)",
                                showsCost ? "cost of what is added" : NameObjective(plan),
                                isShare ? " (%)" : "",
                                1 + periods.size() / 12,
                                periods.back().period + 0.6,
                                1.1 * most));
    return figure;
}

} // namespace

std::vector<Figure>
PlotSeries(const Results& results)
{
    if (!results.stretches.empty())
    {
        return {PlotStretches(results.plan, results.stretches)};
    }
    if (!results.periods.empty())
    {
        return {PlotPeriods(results.plan, results.periods)};
    }
    return PlotSweep(results.sweep);
}

} // namespace ns3::optinet
