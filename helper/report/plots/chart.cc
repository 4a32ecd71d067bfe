// SPDX-License-Identifier: GPL-2.0-only

#include "chart.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace
{

/// A point takes about 110 bytes of an SVG file.
constexpr size_t MOST_CHART_POINTS = 1000;

struct ChartExtent
{
    double least = INFINITY;
    double most = -std::numeric_limits<double>::infinity();

    void Add(double value)
    {
        least = std::min(least, value);
        most = std::max(most, value);
    }
};

/// One point in each cell of a grid so fine that `most` remain, and the extremes.
ChartPoints
ThinPoints(const ChartPoints& points, size_t most, bool isLogX)
{
    const auto across = [&](const ChartPoint& point) {
        return isLogX ? std::log(point.x) : point.x;
    };
    const auto up = [](const ChartPoint& point) { return point.y.value_or(0); };
    const auto aboveDiagonal = [&](const ChartPoint& point) { return up(point) - point.x; };
    const auto [left, right] = std::pair(MinBy(points, across), MaxBy(points, across));
    const auto [low, high] = std::pair(MinBy(points, up), MaxBy(points, up));
    const std::set extremes{left,
                            right,
                            low,
                            high,
                            MinBy(points, aboveDiagonal),
                            MaxBy(points, aboveDiagonal)};
    const double width = across(*right) - across(*left) + 1e-300;
    const double height = up(*high) - up(*low) + 1e-300;
    ChartPoints kept = points;
    for (int cells = 200; kept.size() > most && cells > 1; cells = cells * 4 / 5)
    {
        std::set<std::pair<int, int>> taken;
        kept.clear();
        for (auto point = points.begin(); point != points.end(); ++point)
        {
            if (taken
                    .emplace(cells * (across(*point) - across(*left)) / width,
                             cells * (up(*point) - up(*low)) / height)
                    .second ||
                extremes.count(point) > 0)
            {
                kept.push_back(*point);
            }
        }
    }
    return kept;
}

/// A few round tics on the x axis, where gnuplot's own would touch each other.
std::string
SpaceTics(double range)
{
    return fmt::format("set xtics {:g}\n",
                       RoundTicStep(range / (range > 0.2 && range < 2000 ? 7 : 4)));
}

std::string
StyleTrace(Trace trace, size_t style, size_t points)
{
    const std::string point = fmt::format("pointtype {} pointsize {} ",
                                          trace < Trace::GUIDE ? PointOfSeries(style) : 6,
                                          points > 60 ? 0.45 : 0.8);
    const std::string line =
        trace < Trace::GUIDE
            ? fmt::format("dashtype {} linewidth {}", 1 + style % 5, style == 0 ? 2.6 : 1.8)
            : "dashtype 2 linewidth 1.3";
    const bool isBare = trace == Trace::POINTS || trace == Trace::GUIDE_POINTS;
    return fmt::format("{}{} linecolor '{}'",
                       isBare || trace == Trace::JOINED ? point : "",
                       isBare ? "linewidth 1.3" : line,
                       trace < Trace::GUIDE ? ColorOfSeries(style) : GUIDE_COLOR);
}

} // namespace

std::optional<double>
Scaled(std::optional<double> value, double factor)
{
    return value ? std::optional(*value * factor) : std::nullopt;
}

ChartPoint
MeasurePoint(double x, const RunFigures& row, const ChartMeasure& measure)
{
    const auto found = row.ci95.find(measure.key);
    return {x,
            Scaled(row.*measure.figure, measure.factor),
            row.holds == false,
            false,
            found != row.ci95.end() ? found->second * measure.factor : 0};
}

Chart::Chart(Figure chartFigure, std::string xLabel, std::string yLabel)
    : figure(std::move(chartFigure)),
      m_xLabel(std::move(xLabel)),
      m_yLabel(std::move(yLabel))
{
}

void
Chart::Add(const std::string& title, ChartPoints points, Trace trace)
{
    EraseIf(points, [&](const ChartPoint& point) {
        return !point.y || !std::isfinite(*point.y) || (isLogY && *point.y <= 0);
    });
    if (!points.empty())
    {
        m_series.push_back({ShortenLabel(title, 36), std::move(points), trace, m_styles});
    }
    m_styles += trace < Trace::GUIDE ? 1 : 0;
}

void
Chart::MarkX(double x, const std::string& title)
{
    constexpr const char* STYLE = "dashtype 3 linewidth 1.5 linecolor 'black'";
    settings +=
        fmt::format("set arrow from {0:.10g}, graph 0 to {0:.10g}, graph 1 nohead {1}\n", x, STYLE);
    m_marks.push_back(fmt::format("keyentry title {} with lines {}", GnuplotString(title), STYLE));
    m_keyTitles.push_back(title);
}

bool
Chart::HasRows() const
{
    return !categories.empty() && !figure.isWide;
}

std::string
Chart::FormatAxes() const
{
    ChartExtent xs;
    ChartExtent ys{0, 0};
    for (const Series& series : m_series)
    {
        for (const ChartPoint& point : series.points)
        {
            xs.Add(point.x);
            ys.Add(*point.y + point.halfWidth);
            ys.Add(*point.y < 0 ? *point.y - point.halfWidth : 0);
        }
    }
    xs = IsEmpty() ? ChartExtent{0, 1} : xs;
    const char y = HasRows() ? 'x' : 'y';
    ys.most = ys.most > ys.least ? ys.most : 1;
    const double room = (ys.most - ys.least) / 25;
    // A point at 0 is clear of the axis.
    std::string text = fmt::format("set {}label {}\n", y, GnuplotString(m_yLabel)) +
                       (isLogY ? "set logscale y\nset format y '%g'\nunset mytics\n"
                               : fmt::format("set {}range [{:.4g}:{:.4g}]\n",
                                             y,
                                             ys.least - room,
                                             ys.most + 2 * room));
    if (categories.empty())
    {
        const double margin =
            xs.most > xs.least ? (xs.most - xs.least) / 20 : std::max(0.5, xs.most / 20);
        return text + fmt::format("set xlabel {}\n{}set xrange [{:.6g}:{:.6g}]\n{}",
                                  GnuplotString(m_xLabel),
                                  isLogX ? "set logscale x\nunset mxtics\n" : "",
                                  isLogX ? 0.8 * xs.least : xs.least - margin,
                                  isLogX ? 2 * xs.most : xs.most + margin,
                                  isLogX ? "" : SpaceTics(xs.most - xs.least + 2 * margin));
    }
    return text + FormatCategories() + (HasRows() ? SpaceTics(35 * room) : "");
}

std::string
Chart::FormatCategories() const
{
    std::vector<std::string> tics;
    tics.reserve(categories.size());
    for (const std::string& name : categories)
    {
        tics.push_back(fmt::format("{} {}",
                                   GnuplotTicLabel(ShortenLabel(name, HasRows() ? 20 : 28)),
                                   tics.size()));
    }
    const double end = static_cast<double>(categories.size()) - 0.5;
    return HasRows() ? fmt::format("set yrange [{}:-0.5]\nset ytics ({})\n", end, Join(tics, ", "))
                     : fmt::format("set xrange [-0.5:{}]\nset xtics rotate by 40 right ({})\n",
                                   end,
                                   Join(tics, ", "));
}

void
Chart::Thin()
{
    const size_t most =
        MOST_CHART_POINTS / std::max<size_t>(1, CountIf(m_series, [](const Series& series) {
                                                 return series.points.size() > 20;
                                             }));
    if (AllOf(m_series, [&](const Series& series) {
            return series.trace == Trace::LINE || series.points.size() <= most;
        }))
    {
        return;
    }
    const std::string file = figure.name + "-all.dat";
    figure.files[file] = FormatData();
    figure.caption += " Points that others would cover are left out; " + file + " has them all.";
    settings += "# All points are in '" + file + "'.\n";
    for (Series& series : m_series)
    {
        series.points = ThinPoints(series.points, most, isLogX);
    }
}

std::string
Chart::FormatData() const
{
    std::string text =
        fmt::format("# x: {}; y: {}\n# x y ci95 fails infeasible\n",
                    categories.empty() ? m_xLabel : "the position of a name in the script",
                    m_yLabel);
    for (const Series& series : m_series)
    {
        text += series.title.empty() ? "" : "# " + series.title + "\n";
        for (const ChartPoint& point : series.points)
        {
            text += fmt::format("{:.10g} {:.10g} {:.10g} {:d} {:d}\n",
                                point.x,
                                *point.y,
                                point.halfWidth,
                                point.fails,
                                point.isInfeasible);
        }
        text += "\n\n";
    }
    return text;
}

std::vector<std::string>
Chart::ListPlots()
{
    ChartExtent xs;
    for (const Series& series : m_series)
    {
        xs.Add(series.points.front().x);
        xs.Add(series.points.back().x);
    }
    const auto styles = static_cast<double>(m_styles);
    const double step =
        categories.empty() ? (xs.most - xs.least) * std::min(0.028, 0.1 / styles) : 0.7 / styles;
    constexpr std::array TRACES{"linespoints",
                                "points",
                                "lines",
                                "steps",
                                "boxes fillstyle solid 0.6",
                                "lines",
                                "points"};
    const std::array faults{
        std::tuple(&ChartPoint::fails, 4, "does not hold", "pointtype 2 pointsize 1.5"),
        std::tuple(&ChartPoint::isInfeasible, 5, "infeasible", "pointtype 4 pointsize 1.6")};
    std::vector<std::string> plots;
    std::set<std::string> faultKeys;
    for (size_t index = 0; index < m_series.size(); ++index)
    {
        const auto& [title, points, trace, style] = m_series[index];
        const double shift = spreadsSeries && trace < Trace::GUIDE
                                 ? step * (static_cast<double>(style) - (styles - 1) / 2)
                                 : 0;
        const std::string x = shift == 0 ? "1" : fmt::format("($1{:+.4g})", shift);
        const auto plot = [&](const std::string& y, const std::string& rest) {
            plots.push_back(
                fmt::format("'{}.dat' index {} using {}{}",
                            figure.name,
                            index,
                            Join(HasRows() ? std::vector{y, x} : std::vector{x, y}, ":"),
                            rest));
        };
        for (const auto& [flag, column, name, look] : faults)
        {
            if (AnyOf(points, flag))
            {
                const std::string with =
                    fmt::format("with points {} linewidth 1.5 linecolor '{}'", look, ALARM_COLOR);
                plot(fmt::format("(${} > 0 ? $2 : NaN)", column), " notitle " + with);
                if (faultKeys.insert(name).second)
                {
                    m_marks.push_back(fmt::format("keyentry title '{}' {}", name, with));
                    m_keyTitles.emplace_back(name);
                }
            }
        }
        if (AnyOf(points, [](const ChartPoint& point) { return point.halfWidth > 0; }))
        {
            plot("2",
                 fmt::format(":3 notitle with {}errorbars pointsize 0 linewidth 1.2 linecolor '{}'",
                             HasRows() ? 'x' : 'y',
                             ColorOfSeries(style)));
        }
        plot("2",
             fmt::format(" title {} with {} {}",
                         GnuplotString(title),
                         TRACES.at(static_cast<size_t>(trace)),
                         StyleTrace(trace, style, points.size())));
        m_keyTitles.push_back(title);
    }
    Append(plots, m_marks);
    return plots;
}

Figure
Chart::Draw() &&
{
    Thin();
    figure.files[figure.name + ".dat"] = FormatData();
    const std::string plots =
        IsEmpty() ? "0 notitle with lines linecolor 'white'" : Join(ListPlots(), ", \\\n     ");
    const size_t perRow = spreadsSeries ? std::max<size_t>(36, 12 + 13 * m_styles) : 36;
    figure.SetChart(m_keyTitles,
                    "set pointintervalbox 0\n" + FormatAxes() + settings + "plot " + plots + "\n",
                    HasRows() ? static_cast<int>(90 + perRow * categories.size())
                              : CHART_HEIGHT + (categories.empty() ? 0 : 60));
    return std::move(figure);
}

void
Chart::DrawInto(std::vector<Figure>& figures) &&
{
    if (!IsEmpty())
    {
        figures.push_back(std::move(*this).Draw());
    }
}

double
RoundTicStep(double step)
{
    const double decade = std::pow(10, std::floor(std::log10(step)));
    const double least = step / decade;
    const double round = least > 2 ? 5 : 2;
    return decade * (least > 5 ? 10 : round);
}

} // namespace ns3::optinet
