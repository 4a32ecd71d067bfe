// SPDX-License-Identifier: GPL-2.0-only

#include "drawing.h"
#include "figures.h"

#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// Draws rings one after another, in the order in which the results list their spans.
class RingPainter
{
  public:
    explicit RingPainter(const std::vector<Usage>& spans)
        : m_span(spans.begin())
    {
    }

    /// Stations run clockwise from `firstAngle`. Returns their places.
    std::vector<Point> Paint(const std::string& name,
                             Point center,
                             double radius,
                             double firstAngle,
                             size_t stations)
    {
        constexpr size_t SEGMENTS_PER_TURN = 72;
        const size_t segments = 2 * (1 + SEGMENTS_PER_TURN / (2 * stations));
        std::vector<Point> places;
        double planned = 0;
        double measured = 0;
        for (size_t station = 0; station < stations; ++station, ++m_span)
        {
            std::vector<Point> arc;
            for (size_t point = 0; point <= segments; ++point)
            {
                const double turn = static_cast<double>(station * segments + point) /
                                    static_cast<double>(stations * segments);
                arc.push_back(center + std::polar(radius, firstAngle - 2 * M_PI * turn));
            }
            places.push_back(arc.front());
            // A head at the end of the span would be hidden by the station there.
            const auto middle = arc.begin() + static_cast<ptrdiff_t>(segments / 2);
            drawing.arrows.push_back({{arc.begin(), middle + 1}, m_span->measuredUtilization});
            drawing.arrows.push_back({{middle, arc.end()}, m_span->measuredUtilization, false});
            planned += m_span->plannedUtilization / static_cast<double>(stations);
            measured += m_span->measuredUtilization / static_cast<double>(stations);
        }
        drawing.labels.push_back({center, name, {0, 1.3}, false});
        drawing.labels.push_back({center, FormatPercent(planned) + " planned", 0, false});
        drawing.labels.push_back({center, FormatPercent(measured) + " measured", {0, -1.3}, false});
        return places;
    }

    Drawing drawing;

  private:
    std::vector<Usage>::const_iterator m_span;
};

} // namespace

Figure
DrawRings(const Results& results)
{
    const Plan& plan = results.plan;
    const size_t rings = plan.rings.size();
    // Local rings have a radius of 1, and leave room for names between them.
    const double federalRadius =
        rings > 1 ? std::max(1.0, 1.45 / std::sin(M_PI / static_cast<double>(rings)) - 1) : 0;
    const double firstAngle = rings == 2 ? M_PI : M_PI / 2;

    RingPainter painter(results.links);
    Drawing& drawing = painter.drawing;
    for (size_t ring = 0; ring < rings; ++ring)
    {
        const std::vector<NodeId>& sites = plan.rings[ring].sites;
        const double outward =
            firstAngle - 2 * M_PI * static_cast<double>(ring) / static_cast<double>(rings);
        const Point center = std::polar(federalRadius + 1, outward);
        // The last station is the cross-connect, which has to touch the federal ring.
        const double firstSite = outward + M_PI - 2 * M_PI / static_cast<double>(sites.size() + 1);
        const std::vector<Point> places =
            painter.Paint(fmt::format("ring {}", ring), center, 1, firstSite, sites.size() + 1);
        for (size_t position = 0; position < sites.size(); ++position)
        {
            const Point place = places[position];
            drawing.sites.push_back(place);
            drawing.labels.push_back({place,
                                      plan.network.nodes[sites[position]].name,
                                      (place - center) / std::abs(place - center)});
        }
        drawing.crossConnects.push_back(places.back());
    }
    if (rings > 1)
    {
        painter.Paint("federal ring", 0, federalRadius, firstAngle, rings);
    }

    Figure figure{"rings",
                  "The rings under load",
                  "Dots are sites and squares are cross-connects. Each span has the color of its "
                  "measured utilization, and the figures in a ring are means over its spans. "
                  "Planned traffic includes circuits that were blocked."};
    SetDrawing(figure, std::move(drawing));
    return figure;
}

} // namespace ns3::optinet
