// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "gnuplot.h"

#include "ns3/optinet-experiment-rows.h"

namespace ns3::optinet
{

/// A figure of simulations that charts show.
struct ChartMeasure
{
    std::optional<double> RunFigures::*figure;
    const char* key; ///< Of its interval, and of its column in a study.
    double factor;
    const char* title;
    const char* axis;
};

constexpr ChartMeasure CHART_DELAY{&RunFigures::delayMeanSeconds,
                                   "delay_mean_s",
                                   1e3,
                                   "Mean delay",
                                   "measured mean delay (ms)"};
constexpr ChartMeasure CHART_P99{&RunFigures::delayP99Seconds,
                                 "delay_p99_s",
                                 1e3,
                                 "p99 delay",
                                 "measured p99 delay (ms)"};
constexpr ChartMeasure CHART_WAIT{&RunFigures::waitMeanSeconds,
                                  "wait_mean_s",
                                  1e3,
                                  "Mean wait",
                                  "measured mean wait (ms)"};
constexpr ChartMeasure CHART_LOSS{&RunFigures::loss, "loss", 100, "Loss", "measured loss (%)"};

struct ChartPoint
{
    double x = 0;
    std::optional<double> y{}; ///< Without it, the point is left out.
    bool fails = false;        ///< The plan does not hold here.
    bool isInfeasible = false;
    double halfWidth = 0;
};

using ChartPoints = std::vector<ChartPoint>;

/// With its interval and its verdict.
ChartPoint MeasurePoint(double x, const RunFigures& row, const ChartMeasure& measure);

std::optional<double> Scaled(std::optional<double> value, double factor);

enum class Trace : uint8_t
{
    JOINED, ///< Points on a line.
    POINTS,
    LINE,
    STEPS,
    BARS,
    GUIDE,       ///< A thin grey line, for what is computed.
    GUIDE_POINTS ///< Likewise, as open circles.
};

/// Series over one pair of axes, with their key above. Its data file has a block for each.
class Chart
{
  public:
    Chart(Figure chartFigure, std::string xLabel, std::string yLabel);

    /// Each series but a guide takes the next style, even if it has no point.
    void Add(const std::string& title, ChartPoints points, Trace trace = Trace::JOINED);

    /// A dotted line across the chart.
    void MarkX(double x, const std::string& title);

    bool IsEmpty() const
    {
        return m_series.empty();
    }

    /// An empty chart has bare axes.
    Figure Draw() &&;

    /// Appends the figure, unless the chart is empty.
    void DrawInto(std::vector<Figure>& figures) &&;

    Figure figure;
    std::string settings; ///< Commands that follow the chart's own, and so override them.
    std::vector<std::string> categories; ///< The names of x = 0, 1, ... A few make a row each.
    bool spreadsSeries = false;          ///< Side by side in x, so that none hides another.
    bool isLogX = false;
    bool isLogY = false;

  private:
    struct Series
    {
        std::string title;
        ChartPoints points;
        Trace trace;
        size_t style;
    };

    bool HasRows() const;
    std::string FormatAxes() const;
    std::string FormatCategories() const;
    void Thin();
    std::string FormatData() const;
    std::vector<std::string> ListPlots();

    std::string m_xLabel;
    std::string m_yLabel;
    std::vector<Series> m_series;
    std::vector<std::string> m_marks;
    std::vector<std::string> m_keyTitles;
    size_t m_styles = 0;
};

/// Up to 2, 5 or 10 times a power of ten.
double RoundTicStep(double step);

} // namespace ns3::optinet
