// SPDX-License-Identifier: GPL-2.0-only

#include "tours.h"

#include "ns3/optinet-ranges.h"

#include <algorithm>
#include <cmath>

namespace ns3::optinet::ring
{

namespace
{

using Tour = std::vector<uint32_t>;

/// Iterated local search for a short tour of the stops 0 to n - 1, with 2-opt moves.
class TourFinder
{
  public:
    TourFinder(const Tour& stops, const Distance& distance)
        : m_count(stops.size()),
          m_distances(m_count * m_count)
    {
        for (size_t a = 0; a < m_count; ++a)
        {
            for (size_t b = 0; b < a; ++b)
            {
                m_distances[a * m_count + b] = m_distances[b * m_count + a] =
                    distance(stops[a], stops[b]);
            }
        }
    }

    /// From the given order, and then again after each of some random kicks.
    Tour Find() const
    {
        Tour best(m_count);
        std::iota(best.begin(), best.end(), 0);
        Descend(best);
        Random random(0, 0);
        constexpr size_t KICKS_PER_STOP = 5;
        constexpr size_t MOST_PAIR_VISITS = 2'000'000;
        const size_t kicks =
            m_count < 5 ? 0
                        : std::min(KICKS_PER_STOP * m_count, MOST_PAIR_VISITS / m_distances.size());
        for (size_t kick = 0; kick < kicks; ++kick)
        {
            Tour tour = best;
            std::array<uint32_t, 3> cuts{random.Below(m_count),
                                         random.Below(m_count),
                                         random.Below(m_count)};
            std::sort(cuts.begin(), cuts.end());
            std::rotate(tour.begin() + cuts[0], tour.begin() + cuts[1], tour.begin() + cuts[2] + 1);
            Descend(tour);
            best = GetLength(tour) < GetLength(best) - TOLERANCE ? tour : best;
        }
        return best;
    }

  private:
    static constexpr double TOLERANCE = 1e-9;

    double Between(const Tour& tour, size_t a, size_t b) const
    {
        return m_distances[tour[a % m_count] * m_count + tour[b % m_count]];
    }

    double GetLength(const Tour& tour) const
    {
        double length = 0;
        for (size_t stop = 0; stop < m_count; ++stop)
        {
            length += Between(tour, stop, stop + 1);
        }
        return length;
    }

    void Descend(Tour& tour) const
    {
        for (bool hasGained = true; hasGained;)
        {
            hasGained = false;
            for (size_t a = 0; a + 2 < m_count; ++a)
            {
                for (size_t b = a + 2; b < m_count; ++b)
                {
                    const double before = Between(tour, a, a + 1) + Between(tour, b, b + 1);
                    if (Between(tour, a, b) + Between(tour, a + 1, b + 1) <
                        before - TOLERANCE * (1 + std::abs(before)))
                    {
                        std::reverse(&tour[a + 1], &tour[b] + 1);
                        hasGained = true;
                    }
                }
            }
        }
    }

    size_t m_count;
    std::vector<double> m_distances;
};

Tour
Shorten(const Tour& stops, const Distance& distance)
{
    // Its table grows with the square of the stops.
    constexpr size_t MOST_STOPS = 3000;
    if (stops.size() > MOST_STOPS)
    {
        return stops;
    }
    return Transform(TourFinder(stops, distance).Find(),
                     [&](uint32_t stop) { return stops[stop]; });
}

/// With the rings in their order, moves each cross-connect to the site that is nearest to both its
/// neighbors. Returns the federal ring's length.
double
PlaceCrossConnects(std::vector<Ring>& rings, const Distance& distance)
{
    double length = 0;
    for (size_t index = 0; index < rings.size(); ++index)
    {
        const NodeId before = rings[(index + rings.size() - 1) % rings.size()].sites.back();
        const NodeId after = rings[(index + 1) % rings.size()].sites.back();
        std::vector<NodeId>& sites = rings[index].sites;
        const auto nearest =
            std::min_element(sites.rbegin(), sites.rend(), [&](NodeId a, NodeId b) {
                return distance(before, a) + distance(a, after) <
                       distance(before, b) + distance(b, after);
            });
        std::rotate(sites.rbegin(), nearest, sites.rend());
    }
    for (size_t index = 0; index < rings.size(); ++index)
    {
        length +=
            distance(rings[index].sites.back(), rings[(index + 1) % rings.size()].sites.back());
    }
    return length;
}

void
OrderRings(std::vector<Ring>& rings, const Distance& betweenRings)
{
    Tour order(rings.size());
    std::iota(order.begin(), order.end(), 0);
    rings = Transform(Shorten(order, betweenRings), [&](RingId ring) { return rings[ring]; });
}

/// Orders the rings and places their cross-connects in turn, from several starts.
void
ShortenFederalRing(std::vector<Ring>& rings, const Distance& distance)
{
    constexpr size_t STARTS_TIMES_RINGS = 100;
    constexpr int ROUNDS = 4;
    Random random(0, 0);
    std::vector<Ring> trial = rings;
    double shortest = INFINITY;
    for (size_t start = 0; start < 1 + STARTS_TIMES_RINGS / rings.size(); ++start)
    {
        for (Ring& ring : trial)
        {
            std::rotate(ring.sites.begin(),
                        ring.sites.begin() + random.Below(ring.sites.size()),
                        ring.sites.end());
        }
        double length = INFINITY;
        for (int round = 0; round < ROUNDS; ++round)
        {
            OrderRings(trial, [&](RingId a, RingId b) {
                return distance(trial[a].sites.back(), trial[b].sites.back());
            });
            PlaceCrossConnects(trial, distance);
            length = PlaceCrossConnects(trial, distance);
        }
        if (length < shortest)
        {
            shortest = length;
            rings = trial;
        }
    }
}

} // namespace

Distance
MeasureSites(const Network& network, SpanDelays& delays)
{
    const std::vector<Site>& sites = network.nodes;
    if (!network.links.empty() || network.geographic || network.inKm)
    {
        return [&delays](NodeId a, NodeId b) {
            return delays.Find(a, b).first + delays.Find(b, a).first;
        };
    }
    if (AllOf(sites, &Site::position))
    {
        return [&sites](NodeId a, NodeId b) {
            return std::hypot(sites[a].position->x - sites[b].position->x,
                              sites[a].position->y - sites[b].position->y);
        };
    }
    return nullptr;
}

void
InsertSite(std::vector<NodeId>& sites, NodeId site, const Distance& distance)
{
    std::pair<double, size_t> best{INFINITY, 0};
    for (size_t at = 0; at < sites.size(); ++at)
    {
        const NodeId before = sites[(at + sites.size() - 1) % sites.size()];
        best = std::min(
            best,
            {distance(before, site) + distance(site, sites[at]) - distance(before, sites[at]), at});
    }
    sites.insert(sites.begin() + static_cast<ptrdiff_t>(best.second), site);
}

std::vector<Ring>
LayOutRings(const Plan& plan, const Graph& graph, const Labels& labels)
{
    std::vector<Ring> rings(*std::max_element(labels.begin(), labels.end()) + 1);
    for (NodeId site = 0; site < labels.size(); ++site)
    {
        rings[labels[site]].sites.push_back(site);
    }
    SpanDelays delays(plan.network);
    if (const Distance distance = MeasureSites(plan.network, delays))
    {
        for (Ring& ring : rings)
        {
            ring.sites = Shorten(ring.sites, distance);
        }
        if (rings.size() > 1)
        {
            ShortenFederalRing(rings, distance);
        }
    }
    else if (plan.protection == Protection::BLSR)
    {
        const auto closeness = [](const Graph& of) {
            return [&of](Unit a, Unit b) {
                return -static_cast<double>(of.GetTraffic(a, b)) / static_cast<double>(of.limit);
            };
        };
        for (Ring& ring : rings)
        {
            ring.sites = Shorten(ring.sites, closeness(graph));
        }
        const Graph federal = graph.Contract(labels);
        OrderRings(rings, closeness(federal));
    }
    return rings;
}

} // namespace ns3::optinet::ring
