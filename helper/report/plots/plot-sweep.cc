// SPDX-License-Identifier: GPL-2.0-only

#include "plots.h"

#include "ns3/optinet-ranges.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

std::string
FormatRows(const std::vector<SweepPoint>& sweep)
{
    std::string rows = "# candidates feasible transceivers lower_bound propagation_ms mean_ms "
                       "p99_ms lightpaths wait_us\n";
    for (const SweepPoint& point : sweep)
    {
        rows += fmt::format("{} {:d} {}", point.candidates, point.feasible, point.transceivers) +
                DataCell(point.lowerBound, 1) + DataCell(point.propagationMeanSeconds, 1e3) +
                DataCell(point.delayMeanSeconds, 1e3) + DataCell(point.delayP99Seconds, 1e3) +
                DataCell(point.lightpathsMean, 1) + DataCell(point.waitMeanSeconds, 1e6) + "\n";
    }
    return rows;
}

/// `series` start with the columns of the figure's data.
void
Plot(Figure& figure,
     const std::vector<SweepPoint>& sweep,
     std::string_view yLabel,
     double highest,
     const std::string& series,
     const std::string& settings = "")
{
    figure.files[figure.name + ".dat"] = FormatRows(sweep);
    const double first = sweep.front().candidates;
    const double last = sweep.back().candidates;
    const double margin = std::max(0.5, (last - first) / 40);
    figure.SetChart(fmt::format(R"(set key top right samplen 2
set xlabel 'candidate bypasses'
set ylabel '{}'
set xrange [{:.10g}:{:.10g}]
set yrange [0:{:.4g}]
{}{}plot '{}.dat' {}
)",
                                yLabel,
                                first - margin,
                                last + margin,
                                std::max(1e-3, 1.35 * highest),
                                last - first < 6 ? "set xtics 1\n" : "",
                                settings,
                                figure.name,
                                series));
}

} // namespace

std::vector<Figure>
PlotSweep(const std::vector<SweepPoint>& sweep)
{
    if (sweep.empty())
    {
        return {};
    }
    double most = 0;
    double longestMs = 0;
    double mostHops = 0;
    double longestWaitUs = 0;
    const bool isMeasured = AnyOf(sweep, &SweepPoint::delayMeanSeconds);
    const bool areFeasible = AllOf(sweep, &SweepPoint::feasible);
    for (const SweepPoint& point : sweep)
    {
        most = std::max(most, static_cast<double>(point.transceivers));
        longestMs = std::max({longestMs,
                              1e3 * point.propagationMeanSeconds,
                              1e3 * point.delayP99Seconds.value_or(0)});
        mostHops = std::max(mostHops, point.lightpathsMean);
        longestWaitUs = std::max(longestWaitUs, 1e6 * point.waitMeanSeconds.value_or(0));
    }
    const std::string line = "with linespoints pointtype 7 pointsize 0.5 linewidth 2.5 linecolor";
    const std::string dashes = "with lines dashtype 2 linewidth 1.5 linecolor";
    Figure equipment{"sweep-transceivers",
                     "Transceivers against candidates",
                     "With no candidate the grooming is opaque. With all, any two nodes may have a "
                     "lightpath of their own."};
    Plot(equipment,
         sweep,
         "transceivers",
         most,
         fmt::format("using 1:3 title 'plan' {} '#2166ac', \\\n     '' using 1:4 title 'lower "
                     "bound' {} '#b2182b'{}",
                     line,
                     dashes,
                     areFeasible
                         ? ""
                         : ", \\\n     '' using 1:($2 > 0 ? NaN : $3) title 'infeasible' with "
                           "points pointtype 2 linewidth 2 linecolor '#b2182b'"));
    Figure delay{"sweep-delay",
                 "Delay against candidates",
                 "Fewer lightpaths may lead the long way round."};
    Plot(delay,
         sweep,
         "delay (ms)",
         longestMs,
         isMeasured ? fmt::format("using 1:7 title 'measured p99' {0} '#e08214', \\\n     '' using "
                                  "1:6 title 'measured mean' {0} '#2166ac'",
                                  line)
                    : fmt::format("using 1:5 title 'mean propagation' {} '#2166ac'", line));
    Figure hops{
        "sweep-hops",
        "Hops and queues",
        "Traffic queues before each lightpath that it rides, and longer the fuller that is."};
    const std::string traversed = fmt::format("using 1:8 title 'lightpaths' {} '#2166ac'", line);
    Plot(hops,
         sweep,
         "lightpaths ridden, in the mean",
         mostHops,
         isMeasured
             ? fmt::format("{}, \\\n     '' using 1:9 axes x1y2 title 'waiting' {} '#e08214'",
                           traversed,
                           line)
             : traversed,
         isMeasured ? fmt::format("set border 11\nset y2tics nomirror out\nset y2label 'measured "
                                  "mean wait (µs)'\nset y2range [0:{:.4g}]\n",
                                  std::max(1e-3, 2 * longestWaitUs))
                    : "");
    return {equipment, delay, hops};
}

} // namespace ns3::optinet
