// SPDX-License-Identifier: GPL-2.0-only

#include "segment-moves.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::igp
{

namespace
{

WaypointList
Without(WaypointList list, size_t index)
{
    std::rotate(list.nodes.begin() + index,
                list.nodes.begin() + index + 1,
                list.nodes.begin() + list.count);
    --list.count;
    return list;
}

WaypointList
With(WaypointList list, size_t index, size_t node)
{
    list.nodes[list.count++] = node;
    std::rotate(list.nodes.begin() + index,
                list.nodes.begin() + list.count - 1,
                list.nodes.begin() + list.count);
    return list;
}

} // namespace

void
SegmentMoves::Start(std::vector<WaypointList> lists)
{
    m_lists = std::move(lists);
    m_utilizations = SoftMaximum(std::vector<double>(m_problem.linkCount));
    for (size_t flow = 0; flow < m_lists.size(); ++flow)
    {
        m_problem.Add(m_problem.flows[flow], m_lists[flow], 1, m_utilizations);
    }
    m_utilizations.Keep();
}

void
SegmentMoves::Hasten(uint32_t flow)
{
    const SegmentProblem::Flow& own = m_problem.flows[flow];
    if (m_problem.FindLateness(own, m_lists[flow]) > 0 && Offer(flow, own.punctual))
    {
        Adopt(flow, own.punctual);
    }
}

bool
SegmentMoves::Offer(uint32_t flow, const WaypointList& list)
{
    const SegmentProblem::Flow& own = m_problem.flows[flow];
    if (const double lateness = m_problem.FindLateness(own, list);
        list == m_lists[flow] ||
        (lateness > 0 && lateness > m_problem.FindLateness(own, m_lists[flow])))
    {
        return false;
    }
    m_problem.Add(own, m_lists[flow], -1, m_utilizations);
    m_problem.Add(own, list, 1, m_utilizations);
    return true;
}

uint64_t
SegmentMoves::Review(std::vector<double> prices)
{
    std::for_each(m_crossing.begin(), m_crossing.end(), [](std::vector<uint32_t>& flows) {
        flows.clear();
    });
    for (uint32_t flow = 0; flow < m_lists.size(); ++flow)
    {
        m_problem.ForEachShare(
            m_problem.flows[flow],
            m_lists[flow],
            [&](const SegmentProblem::Share& share) { m_crossing[share.link].push_back(flow); });
    }
    const double sum = 1e-300 + std::accumulate(prices.begin(), prices.end(), 0.0);
    for (size_t link = 0; link < prices.size(); ++link)
    {
        prices[link] = prices[link] / sum + m_relaxation.prices[link] +
                       0.02 / static_cast<double>(prices.size());
    }
    m_pairCosts = m_problem.PricePairs(prices);
    return 500 + m_lists.size() + m_problem.shares.size() / 4;
}

uint32_t
SegmentMoves::DrawFlow(std::optional<LinkId> link)
{
    const bool isAny = !link || m_crossing[*link].empty();
    const auto rank =
        static_cast<size_t>(std::pow(m_random.Uniform(), 2) *
                            static_cast<double>(isAny ? m_lists.size() : m_crossing[*link].size()));
    return isAny ? rank : m_crossing[*link][rank];
}

/// The cheapest of some nodes as a waypoint between two others.
size_t
SegmentMoves::DrawWaypoint(size_t before, size_t after)
{
    const size_t nodes = m_problem.nodeCount;
    const auto getCost = [&](size_t node) {
        return m_pairCosts[before * nodes + node] + m_pairCosts[node * nodes + after];
    };
    size_t best = m_random.Below(nodes);
    for (auto tries = static_cast<int>(std::pow(nodes / 2, m_random.Uniform())); tries > 1; --tries)
    {
        const size_t node = m_random.Below(nodes);
        best = node != before && node != after && getCost(node) < getCost(best) ? node : best;
    }
    return best;
}

WaypointList
SegmentMoves::Propose(uint32_t flow)
{
    const SegmentProblem::Flow& own = m_problem.flows[flow];
    const double kind = m_random.Uniform();
    if (kind < 0.1)
    {
        return kind < 0.05 ? WaypointList() : m_random.Pick(m_relaxation.lists[flow]);
    }
    // Two new waypoints, one new, one fewer, one replaced, or one more.
    WaypointList list = kind < 0.35 ? WaypointList() : m_lists[flow];
    if (list.count == m_problem.maxWaypoints || (list.count > 0 && kind < 0.7))
    {
        list = Without(list, m_random.Below(list.count));
    }
    for (int more = kind < 0.25 ? 2 : static_cast<int>(kind > 0.42 || kind < 0.35);
         more > 0 && list.count < m_problem.maxWaypoints;
         --more)
    {
        const size_t index = m_random.Below(list.count + 1);
        list = With(list,
                    index,
                    DrawWaypoint(index > 0 ? list.nodes[index - 1] : own.source,
                                 index < list.count ? list.nodes[index] : own.target));
    }
    return list;
}

void
SegmentMoves::Simplify(double most)
{
    for (bool hasChanged = true; std::exchange(hasChanged, false);)
    {
        for (uint32_t flow = m_lists.size(); flow-- > 0;)
        {
            for (int drop = -1; m_lists[flow].count > std::max(drop, 0); ++drop)
            {
                const WaypointList list = drop < 0 ? WaypointList() : Without(m_lists[flow], drop);
                const bool fits = Offer(flow, list) && m_utilizations.FindHighestRaised() <= most;
                fits ? Adopt(flow, list) : m_utilizations.Discard();
                hasChanged = hasChanged || fits;
            }
        }
    }
}

} // namespace ns3::optinet::igp
