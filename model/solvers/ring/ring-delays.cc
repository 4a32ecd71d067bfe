// SPDX-License-Identifier: GPL-2.0-only

// Both directions of a circuit together go once around each one-way ring that it uses. So the mean
// delay is proportional to the sum, over the rings, of load times length. An iterated local search
// by moves and swaps of sites lowers that sum, and keeps the assignment feasible.

#include "methods.h"
#include "tours.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"

#include <cmath>

namespace ns3::optinet::ring
{

namespace
{

double
MeasureTour(const std::vector<NodeId>& sites, const Distance& distance)
{
    double length = 0;
    for (size_t at = 0; at < sites.size(); ++at)
    {
        length += distance(sites[at], sites[(at + 1) % sites.size()]);
    }
    return length;
}

class DelayDescent
{
  public:
    DelayDescent(const Graph& graph, std::vector<Ring> rings, const Distance& distance)
        : m_rings(std::move(rings)),
          m_partition(graph, ListLabels(graph), m_rings.size()),
          m_distance(distance),
          m_federalLength(
              MeasureTour(Transform(m_rings, [](const Ring& ring) { return ring.sites.back(); }),
                          distance))
    {
    }

    Labels Run(Effort effort)
    {
        constexpr int KICKS = 30;
        constexpr int SWAPS_PER_KICK = 4;
        Random random(0, 0);
        Descend(effort);
        auto best = std::tuple(Weigh(), m_rings, m_partition);
        for (int kick = 0; kick < KICKS && !effort.IsSpent(); ++kick)
        {
            const Labels& labels = m_partition.GetLabels();
            for (int swap = 0; swap < SWAPS_PER_KICK; ++swap)
            {
                const Unit site = random.Below(labels.size());
                const Unit other = random.Below(labels.size());
                Try(site, labels[other], other, INFINITY, effort);
            }
            Descend(effort);
            if (const double weight = Weigh(); weight < std::get<double>(best))
            {
                best = {weight, m_rings, m_partition};
            }
            std::tie(std::ignore, m_rings, m_partition) = best;
        }
        return m_partition.GetLabels();
    }

  private:
    Labels ListLabels(const Graph& graph) const
    {
        Labels labels(graph.CountUnits());
        for (RingId ring = 0; ring < m_rings.size(); ++ring)
        {
            for (const NodeId site : m_rings[ring].sites)
            {
                labels[site] = ring;
            }
        }
        return labels;
    }

    double Weigh() const
    {
        double weight = static_cast<double>(m_partition.GetFederal()) * m_federalLength;
        for (RingId ring = 0; ring < m_rings.size(); ++ring)
        {
            weight += static_cast<double>(m_partition.GetLoads()[ring]) *
                      MeasureTour(m_rings[ring].sites, m_distance);
        }
        return weight;
    }

    void Descend(Effort& effort)
    {
        constexpr double GAIN = -1e-9;
        const Labels& labels = m_partition.GetLabels();
        for (bool hasGained = true; hasGained;)
        {
            hasGained = false;
            for (Unit site = 0; site < labels.size() && !effort.IsSpent(); ++site)
            {
                for (RingId ring = 0; ring < m_rings.size(); ++ring)
                {
                    hasGained |= Try(site, ring, std::nullopt, GAIN, effort);
                }
                for (Unit other = 0; other < site; ++other)
                {
                    hasGained |= Try(site, labels[other], other, GAIN, effort);
                }
            }
        }
    }

    /// Moves the site, perhaps in exchange for another, if that is feasible and adds less than
    /// `tolerance` times the delay on those rings.
    bool Try(Unit site, RingId to, std::optional<Unit> other, double tolerance, Effort& effort)
    {
        constexpr double WORK_PER_STATION = 20;
        if (to == m_partition.GetLabels()[site])
        {
            return false;
        }
        const Partition::Change change =
            other ? m_partition.PriceSwap(site, *other) : m_partition.PriceMove(site, to);
        effort.Spend(1);
        if (m_partition.GetOverloadAfter(change) > 0 || m_partition.GetCrowdingAfter(change) > 0 ||
            m_partition.CountRingsAfter(change) != m_rings.size())
        {
            return false;
        }
        std::vector<NodeId> left = m_rings[change.from].sites;
        std::vector<NodeId> joined = m_rings[to].sites;
        effort.Spend(WORK_PER_STATION * static_cast<double>(left.size() + joined.size()));
        const auto weigh = [&](Load fromLoad, Load toLoad, Load federal) {
            return static_cast<double>(fromLoad) * MeasureTour(left, m_distance) +
                   static_cast<double>(toLoad) * MeasureTour(joined, m_distance) +
                   static_cast<double>(federal) * m_federalLength;
        };
        const std::vector<Load>& loads = m_partition.GetLoads();
        const double before = weigh(loads[change.from], loads[to], m_partition.GetFederal());
        EraseIf(left, [&](NodeId each) { return each == site; });
        EraseIf(joined, [&](NodeId each) { return each == other; });
        InsertSite(joined, site, m_distance);
        if (other)
        {
            InsertSite(left, *other, m_distance);
        }
        if (weigh(change.fromLoad, change.toLoad, change.federal) >= before * (1 + tolerance))
        {
            return false;
        }
        other ? m_partition.Swap(site, *other) : m_partition.Move(site, to);
        m_rings[change.from].sites = std::move(left);
        m_rings[to].sites = std::move(joined);
        return true;
    }

    std::vector<Ring> m_rings;
    Partition m_partition;
    const Distance& m_distance;
    double m_federalLength; ///< It changes little, and is taken as fixed.
};

} // namespace

std::vector<Ring>
LowerRingDelays(const Plan& plan, const Graph& graph, std::vector<Ring> rings, const Effort& effort)
{
    constexpr double MOST_WORK = 2e7;
    SpanDelays delays(plan.network);
    const Distance distance = MeasureSites(plan.network, delays);
    if (!distance || rings.size() < 2 || !Partition::CanHold(graph, rings.size()))
    {
        return rings;
    }
    Plan trial = plan;
    const auto measure = [&](const std::vector<Ring>& each) {
        trial.rings = each;
        return MeasureStretch(trial).value_or(StretchFigures()).meanDelayMs;
    };
    std::vector<Ring> changed =
        LayOutRings(plan,
                    graph,
                    DelayDescent(graph, rings, distance).Run(effort.Chore(1, MOST_WORK)));
    return measure(changed) < measure(rings) ? changed : rings;
}

} // namespace ns3::optinet::ring
