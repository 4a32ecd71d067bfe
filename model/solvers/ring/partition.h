// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "graph.h"

namespace ns3::optinet::ring
{

/// Units on rings, with each unit's traffic to each ring, so that a move is priced in constant
/// time.
class Partition
{
  public:
    /// The state of two rings and the federal ring after a move or a swap.
    struct Change
    {
        RingId from;
        RingId to;
        Load fromLoad;
        Load toLoad;
        Load federal;
        int64_t sitesMoved; ///< From the one to the other.
    };

    /// Whether its table is worth its memory.
    static bool CanHold(const Graph& graph, uint32_t rings)
    {
        return uint64_t{graph.CountUnits()} * rings <= 50'000'000;
    }

    /// Each label is below `rings`, and a ring may be empty.
    Partition(const Graph& graph, Labels labels, uint32_t rings);

    Change PriceMove(Unit unit, RingId to) const
    {
        const RingId from = m_labels[unit];
        const Load leaving = GetTraffic(unit, from);
        const Load joining = GetTraffic(unit, to);
        return {from,
                to,
                m_loads[from] - m_graph->GetAddition(unit, leaving),
                m_loads[to] + m_graph->GetAddition(unit, joining),
                m_federal + leaving - joining,
                m_graph->sites[unit]};
    }

    /// For units on different rings.
    Change PriceSwap(Unit unit, Unit other) const
    {
        Change change = PriceMove(unit, m_labels[other]);
        const Load between = m_graph->GetTraffic(unit, other);
        const Load leaving = GetTraffic(other, change.to) + between;
        const Load joining = GetTraffic(other, change.from) - between;
        change.toLoad -= m_graph->GetAddition(other, leaving);
        change.fromLoad += m_graph->GetAddition(other, joining);
        change.federal += leaving - joining;
        change.sitesMoved -= m_graph->sites[other];
        return change;
    }

    /// Of the local rings and the federal ring together.
    Load GetOverloadAfter(const Change& change) const
    {
        const Graph& graph = *m_graph;
        return m_localOverload + graph.GetExcess(change.fromLoad) + graph.GetExcess(change.toLoad) -
               graph.GetExcess(m_loads[change.from]) - graph.GetExcess(m_loads[change.to]) +
               graph.GetExcess(change.federal);
    }

    /// Sites beyond the limit, over all rings.
    int64_t GetCrowdingAfter(const Change& change) const
    {
        const auto excess = [&](int64_t sites) {
            return std::max<int64_t>(0, sites - m_graph->mostSites);
        };
        const int64_t from = m_sites[change.from];
        const int64_t to = m_sites[change.to];
        return m_crowding + excess(from - change.sitesMoved) + excess(to + change.sitesMoved) -
               excess(from) - excess(to);
    }

    uint32_t CountRingsAfter(const Change& change) const
    {
        return m_used - (m_sites[change.from] == change.sitesMoved ? 1 : 0) +
               (m_sites[change.to] == 0 ? 1 : 0);
    }

    void Move(Unit unit, RingId to);

    void Swap(Unit unit, Unit other)
    {
        const RingId from = m_labels[unit];
        Move(unit, m_labels[other]);
        Move(other, from);
    }

    const Graph& GetGraph() const
    {
        return *m_graph;
    }

    const Labels& GetLabels() const
    {
        return m_labels;
    }

    Load GetTraffic(Unit unit, RingId ring) const
    {
        return m_traffic[size_t{unit} * m_loads.size() + ring];
    }

    /// By ring.
    const std::vector<Load>& GetLoads() const
    {
        return m_loads;
    }

    /// In no order.
    const std::vector<Unit>& GetUnits(RingId ring) const
    {
        return m_units[ring];
    }

    Load GetFederal() const
    {
        return m_federal;
    }

    Load GetOverload() const
    {
        return m_localOverload + m_graph->GetExcess(m_federal);
    }

    int64_t GetCrowding() const
    {
        return m_crowding;
    }

    bool IsFeasible() const
    {
        return GetOverload() == 0 && m_crowding == 0;
    }

    /// Those that are not empty.
    uint32_t CountRings() const
    {
        return m_used;
    }

    /// Of those, the one with the least load, and then the fewest sites.
    RingId FindLightest() const;

  private:
    const Graph* m_graph;
    Labels m_labels;
    std::vector<Load> m_loads;
    std::vector<int64_t> m_sites;
    std::vector<std::vector<Unit>> m_units;
    std::vector<uint32_t> m_placeOf; ///< In its ring's list.
    std::vector<Load> m_traffic;
    Load m_federal = 0;
    Load m_localOverload = 0;
    int64_t m_crowding = 0;
    uint32_t m_used = 0;
};

} // namespace ns3::optinet::ring
