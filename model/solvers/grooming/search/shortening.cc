// SPDX-License-Identifier: GPL-2.0-only

// The last phase of `RuinAndRecreate`, which anneals the routes' length: their delay, or what else
// the plan routes by.

#include "ruin-and-recreate.h"
#include "tune.h"

#include "ns3/optinet-ranges.h"

#include <cmath>
#include <cstdio>
#include <utility>

namespace ns3::optinet::grooming
{

namespace
{

} // namespace

Routing
RuinAndRecreate::Finish(Effort effort, uint64_t branch)
{
    Restore();
    if (m_active.empty() || effort.IsSpent())
    {
        return m_loads.MakeRouting(m_pieces);
    }
    constexpr uint64_t FIRST_BRANCH_STREAM = 1U << 20;
    m_random = Random(m_seed, FIRST_BRANCH_STREAM + branch);
    m_work = 0;
    // Where transceivers are counted, the prices of their modes come before the routes' length.
    constexpr double PRICE_SHARE = 0.3;
    if (m_topology->isPriced && !m_topology->prices.isInMoney && !m_isLengthFirst)
    {
        for (; effort.GetProgress() < PRICE_SHARE;
             effort.Spend(std::exchange(m_work, 0)), ++m_moves)
        {
            ReduceCost();
        }
        Restore();
    }
    // From here on, a loop counts.
    m_loopLength = m_topology->plan.minimizes == Objective::DELAY
                       ? 0
                       : Tune("LOOP", 0.3) * m_length / static_cast<double>(m_active.size());
    m_length = 0;
    for (const DemandId demand : m_active)
    {
        m_length +=
            SumBy(m_pieces[demand], [&](const Piece& piece) { return GetLength(demand, piece); });
    }
    Record();
    if (m_length > 0)
    {
        const double weight = m_isLengthFirst ? 1e5 : Tune("W", 3);
        m_lengthPrice =
            weight * m_scale * static_cast<double>(m_loads.CountLightpaths()) / m_length;
        if (m_isLengthFirst)
        {
            Shorten(effort, 0.5, Tune("DH", 0.02) * weight, 1e-4 * weight);
            Shorten(effort, 1, 0.15, 0.02);
        }
        else
        {
            Shorten(effort, 1, Tune("T0", 0.1) * weight, Tune("T1", 0.01) * weight);
        }
    }
    return m_loads.MakeRouting(m_pieces);
}

/// Cools geometrically until the effort has made that much progress, and ends at the best routing.
void
RuinAndRecreate::Shorten(Effort& effort, double until, double hottest, double coldest)
{
    const double start = effort.GetProgress();
    for (double progress = start; progress < until; progress = effort.GetProgress())
    {
        ReduceLength(m_scale * hottest *
                     std::pow(coldest / hottest, (progress - start) / (until - start)));
        effort.Spend(std::exchange(m_work, 0));
    }
    Restore();
}

double
RuinAndRecreate::GetLength(DemandId demand, const Piece& piece)
{
    double length = 0;
    for (const PoolId pool : piece.pools)
    {
        length += m_topology->arcs[m_loads[pool].arc].length;
    }
    return length * static_cast<double>(piece.units) / static_cast<double>(m_topology->capacity) +
           (m_loopLength > 0 && PassesNodeTwice(demand, piece) ? m_loopLength : 0);
}

bool
RuinAndRecreate::PassesNodeTwice(DemandId demand, const Piece& piece)
{
    if (piece.pools.size() == 1)
    {
        return false;
    }
    m_visits[m_topology->requests[demand].source] = ++m_walk;
    m_work += 2 * static_cast<double>(piece.pools.size());
    for (const PoolId pool : piece.pools)
    {
        for (const LinkId fiber : m_topology->routes[m_loads[pool].arc].links)
        {
            if (std::exchange(m_visits[m_topology->plan.network.links[fiber].to], m_walk) == m_walk)
            {
                return true;
            }
        }
    }
    return false;
}

/// An arc that shares one end with the given one, and whose other end is near that one's.
ArcId
RuinAndRecreate::PickSubstitute(ArcId arc)
{
    const VirtualTopology::Arc& ends = m_topology->arcs[arc];
    const bool keepsStart = m_random.Below(2) == 0;
    const std::vector<ArcId>& around = m_topology->arcsFrom[keepsStart ? ends.to : ends.from];
    if (around.empty())
    {
        return NO_ARC;
    }
    // The nearest of a few random nodes.
    static const double near = Tune("NEAR", 4);
    ArcId nearest = m_random.Pick(around);
    for (uint32_t draws = m_random.Below(1 + around.size() * 2 / near); draws > 0; --draws)
    {
        const ArcId other = m_random.Pick(around);
        nearest =
            m_topology->arcs[other].length < m_topology->arcs[nearest].length ? other : nearest;
        m_work += 0.5;
    }
    const NodeId node = m_topology->arcs[nearest].to;
    return (keepsStart ? m_topology->FindArc(ends.from, node) : m_topology->FindArc(node, ends.to))
        .value_or(NO_ARC);
}

/// Removes a few demands, or those of a lightpath. That may be exchanged for one with another end,
/// or swap ends with a second lightpath.
void
RuinAndRecreate::RuinForLength(Prices& exchange)
{
    static const double single = Tune("P1", 0.5), plain = Tune("P2", 0.3), swap = Tune("P3", 0.4),
                        related = Tune("REL", 3), poor = Tune("POOR", 0.5);
    if (m_random.Uniform() < single)
    {
        Remove(m_random.Pick(m_active));
        RemoveRelated(m_random.Below(related + 1));
        return;
    }
    const PoolId pool = m_random.Uniform() < poor ? PickPoorPool() : PickUsedPool();
    const ArcId arc = m_loads[pool].arc;
    Empty(pool);
    if (!m_isLengthFirst && m_random.Uniform() >= plain)
    {
        exchange.free[0] = PickSubstitute(arc);
    }
    if (exchange.free[0] != NO_ARC && m_random.Uniform() < swap)
    {
        // With A to B exchanged for A to D, some C to D is exchanged for C to B; or the mirror
        // image.
        const VirtualTopology::Arc& old = m_topology->arcs[arc];
        const VirtualTopology::Arc& made = m_topology->arcs[exchange.free[0]];
        const bool keepsStart = old.from == made.from;
        PoolId second = NO_POOL;
        uint32_t seen = 0;
        const NodeId moved = keepsStart ? made.to : made.from;
        for (const ArcId out : m_topology->arcsFrom[moved])
        {
            const ArcId candidate =
                keepsStart ? m_topology->FindArc(m_topology->arcs[out].to, moved).value_or(NO_ARC)
                           : out;
            const PoolId other =
                candidate != NO_ARC ? m_loads.PickPool(candidate, m_random) : NO_POOL;
            if (other != NO_POOL && !m_users[other].empty() && m_random.Below(++seen) == 0)
            {
                second = other;
            }
        }
        m_work += static_cast<double>(m_topology->arcsFrom[moved].size());
        if (second != NO_POOL)
        {
            const VirtualTopology::Arc& other = m_topology->arcs[m_loads[second].arc];
            exchange.free[1] = (keepsStart ? m_topology->FindArc(other.from, old.to)
                                           : m_topology->FindArc(old.from, other.to))
                                   .value_or(NO_ARC);
            Empty(second);
        }
    }
    exchange.barred = m_random.Below(2) == 0 ? arc : NO_ARC;
    RemoveRelated(m_random.Below(related + 1));
}

void
RuinAndRecreate::ReduceLength(double temperature)
{
    static const double over = Tune("OVER", 0), overPrice = Tune("OP", 1), kappa = Tune("K", 0.5),
                        range = Tune("LR", 10), cw = Tune("CW", 1);
    const int64_t excess = std::get<0>(m_rank);
    const double cap = m_isLengthFirst ? UNUSABLE : std::get<1>(m_rank);
    const auto getPrice = [this] { return m_loads.GetPrice() + m_switching; };
    const auto getCost = [&] {
        return cw * GetCost() + m_lengthPrice * m_length +
               overPrice * std::max(0.0, getPrice() - cap);
    };
    const double maxCost = getCost() - temperature * std::log(1 - m_random.Uniform());
    Prices exchange;
    RuinForLength(exchange);
    m_random.Shuffle(m_removed);
    // A move is abandoned once the remaining demands would have to gain most of what they can.
    const auto getHope = [&](DemandId demand) {
        const Request& request = m_topology->requests[demand];
        const double least = request.lengthToTarget[request.source] *
                             static_cast<double>(request.units) /
                             static_cast<double>(m_topology->capacity);
        const double former =
            SumBy(m_saved[demand], [&](const Piece& piece) { return GetLength(demand, piece); });
        return cw * GetLeastCost(demand) +
               m_lengthPrice * (least + (m_isLengthFirst ? 0 : kappa) * (former - least));
    };
    m_hopes = Transform(m_removed, getHope);
    double toCome = std::accumulate(m_hopes.begin(), m_hopes.end(), 0.0);
    exchange.lightpath = m_isLengthFirst ? 1 : std::pow(range, 2 * m_random.Uniform() - 1);
    if (exchange.free[0] != NO_ARC)
        exchange.lightpath *= 100;
    size_t next = 0;
    AcceptOrUndo(AllOf(m_removed, [&](DemandId demand) {
        m_mayLight = getPrice() < cap + over;
        toCome -= m_hopes[next++];
        return InsertCheapest(demand, exchange) && m_loads.GetExcess() <= excess &&
               getPrice() - m_loads.GetImbalancePrice() <= cap + over &&
               getCost() + toCome <= maxCost &&
               (next < m_removed.size() || getPrice() <= cap + over);
    }));
    m_mayLight = true;
    if (GetCurrentRank() < m_rank)
    {
        Record();
    }
}

} // namespace ns3::optinet::grooming
