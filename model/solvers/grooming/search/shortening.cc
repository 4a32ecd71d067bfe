// SPDX-License-Identifier: GPL-2.0-only

// The last phase of `RuinAndRecreate`, which anneals the routes' length: their delay, or what else
// the plan routes by.

#include "ruin-and-recreate.h"

#include "ns3/optinet-ranges.h"

#include <cmath>
#include <utility>

namespace ns3::optinet::grooming
{

namespace
{

/// Of all routes' length, against the cost of all lightpaths: where it breaks ties, and where it
/// comes first.
constexpr double TIE_LENGTH_WEIGHT = 3;
constexpr double FIRST_LENGTH_WEIGHT = 1e5;

// Temperatures, in the mean length of what one lightpath carries.
constexpr double HOTTEST_LENGTH = 0.02;
constexpr double COLDEST_LENGTH = 0.002;

// Temperatures in lightpaths, for saving those among routings of equal length.
constexpr double HOTTEST_PRICE = 0.15;
constexpr double COLDEST_PRICE = 0.02;

constexpr double LOOP_WEIGHT = 0.5;    ///< Of a route that passes a node twice, in mean demands.
constexpr uint32_t MAX_BYSTANDERS = 3; ///< Related demands that a move also removes.

} // namespace

Routing
RuinAndRecreate::Finish(Effort effort, uint64_t branch)
{
    Restore();
    // An effort without any work has no progress to measure.
    if (const double progress = effort.GetProgress();
        m_active.empty() || std::isnan(progress) || progress >= 1)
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
                       : LOOP_WEIGHT * m_length / static_cast<double>(m_active.size());
    m_length = 0;
    for (const DemandId demand : m_active)
    {
        m_length +=
            SumBy(m_pieces[demand], [&](const Piece& piece) { return GetLength(demand, piece); });
    }
    Record();
    if (m_length > 0)
    {
        const double weight = m_isLengthFirst ? FIRST_LENGTH_WEIGHT : TIE_LENGTH_WEIGHT;
        m_lengthPrice =
            weight * m_scale * static_cast<double>(m_loads.CountLightpaths()) / m_length;
        Shorten(effort,
                m_isLengthFirst ? 0.5 : 1,
                weight * HOTTEST_LENGTH,
                weight * COLDEST_LENGTH);
        Shorten(effort, 1, HOTTEST_PRICE, COLDEST_PRICE);
        m_lengthPrice = 0;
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

/// The nearest of a few random nodes to which the node has an arc, or else the node itself.
NodeId
RuinAndRecreate::PickNear(NodeId node)
{
    const std::vector<ArcId>& around = m_topology->arcsFrom[node];
    if (around.empty())
    {
        return node;
    }
    const VirtualTopology::Arc* nearest = &m_topology->arcs[m_random.Pick(around)];
    for (uint32_t draws = m_random.Below(1 + around.size() / 2); draws > 0; --draws)
    {
        const VirtualTopology::Arc& other = m_topology->arcs[m_random.Pick(around)];
        nearest = other.length < nearest->length ? &other : nearest;
        m_work += 0.5;
    }
    return nearest->to;
}

/// As in Lin and Kernighan's heuristic for tours: the pool's end gets its lightpath from a node
/// nearby, which gives up one of its own, and so on. The pool's start feeds the last end.
RuinAndRecreate::Exchange
RuinAndRecreate::DrawExchange(PoolId pool)
{
    Exchange exchange;
    const auto replace = [&](PoolId gone, NodeId from, NodeId to) {
        const std::optional<ArcId> arc = m_topology->FindArc(from, to);
        exchange.gain += m_topology->arcs[m_loads[gone].arc].length -
                         (arc ? m_topology->arcs[*arc].length : UNUSABLE);
        exchange.arcs[exchange.pools.size()] = arc.value_or(NO_ARC);
        exchange.pools.push_back(gone);
    };
    NodeId end = m_loads[pool].to;
    for (uint32_t more = 1 + m_random.Below(exchange.arcs.size() - 1); more > 0; --more)
    {
        const NodeId near = PickNear(end);
        const std::vector<PoolId>& leaving = m_loads.GetWithRoom(near);
        const PoolId other = leaving.empty() ? pool : m_random.Pick(leaving);
        if (other == pool || m_loads[other].to == end || IsAmong(other, exchange.pools))
        {
            break;
        }
        replace(other, near, std::exchange(end, m_loads[other].to));
    }
    exchange.gain = exchange.pools.empty() ? -UNUSABLE : exchange.gain;
    replace(pool, m_topology->arcs[m_loads[pool].arc].from, end);
    m_work += 10;
    return exchange;
}

/// Removes a few demands, or those of some lightpaths. Returns which arcs are to replace these.
RuinAndRecreate::Prices
RuinAndRecreate::RuinForLength()
{
    enum Kind : uint8_t
    {
        DEMAND,
        LIGHTPATH,
        MOVED_END,
        SWAPPED_ENDS
    };

    static const std::vector<double> odds{3, 2, 3, 3};
    const uint32_t kind = m_isLengthFirst ? m_random.Below(MOVED_END) : m_random.ByOdds(odds);
    Prices prices;
    if (kind == DEMAND)
    {
        Remove(m_random.Pick(m_active));
        return prices;
    }
    const PoolId pool = m_random.Below(2) == 0 ? PickPoorPool() : PickUsedPool();
    const ArcId arc = m_loads[pool].arc;
    Exchange best{{pool}};
    if (kind == MOVED_END)
    {
        const VirtualTopology::Arc& ends = m_topology->arcs[arc];
        best.arcs[0] = (m_random.Below(2) == 0 ? m_topology->FindArc(ends.from, PickNear(ends.to))
                                               : m_topology->FindArc(PickNear(ends.from), ends.to))
                           .value_or(NO_ARC);
    }
    else if (kind == SWAPPED_ENDS)
    {
        constexpr uint32_t MAX_EXCHANGES = 16; // Of which the one that saves most length is made.
        best.gain = -UNUSABLE;
        for (uint32_t draws = 1 + m_random.Below(MAX_EXCHANGES); draws > 0; --draws)
        {
            const Exchange other = DrawExchange(pool);
            best = other.gain > best.gain ? other : best;
        }
    }
    for (const PoolId gone : best.pools)
    {
        if (m_loads[gone].lightpaths > 0)
        {
            Empty(gone);
        }
    }
    prices.barred = m_random.Below(2) == 0 ? arc : NO_ARC;
    prices.free = best.arcs;
    return prices;
}

/// About the least that the removed demand will cost. It is taken to gain only a part of what it
/// could, so that hopeless moves end early.
double
RuinAndRecreate::GetHope(DemandId demand)
{
    constexpr double LIKELY_GAIN = 0.2;
    const Request& request = m_topology->requests[demand];
    const double least = request.lengthToTarget[request.source] *
                         static_cast<double>(request.units) /
                         static_cast<double>(m_topology->capacity);
    const double former =
        SumBy(m_saved[demand], [&](const Piece& piece) { return GetLength(demand, piece); });
    return GetLeastCost(demand) +
           m_lengthPrice * (former - (m_isLengthFirst ? 1 : LIKELY_GAIN) * (former - least));
}

/// A move that exceeds no more limits and, unless length comes first, raises no price.
void
RuinAndRecreate::ReduceLength(double temperature)
{
    const int64_t mostExcess = std::get<0>(m_rank);
    const double mostPrice = m_isLengthFirst ? UNUSABLE : std::get<1>(m_rank);
    const auto getPrice = [this] { return m_loads.GetPrice() + m_switching; };
    const auto getCost = [this] { return GetCost() + m_lengthPrice * m_length; };
    const double maxCost = getCost() - temperature * std::log(1 - m_random.Uniform());
    Prices exchange = RuinForLength();
    RemoveRelated(m_random.Below(MAX_BYSTANDERS + 1));
    m_random.Shuffle(m_removed);
    // What a new lightpath costs is drawn from a range, unless the move has chosen which to light.
    constexpr double PRICE_RANGE = 10;
    exchange.lightpath = exchange.free[0] != NO_ARC
                             ? PRICE_RANGE * PRICE_RANGE
                             : std::pow(PRICE_RANGE, 2 * m_random.Uniform() - 1);
    m_hopes = Transform(m_removed, [this](DemandId demand) { return GetHope(demand); });
    double toCome = std::accumulate(m_hopes.begin(), m_hopes.end(), 0.0);
    auto hope = m_hopes.begin();
    const auto insert = [&](DemandId demand) {
        // Duplex ports are left out until the end, since a lightpath can lower their imbalance.
        m_mayLight = getPrice() - m_loads.GetImbalancePrice() < mostPrice;
        toCome -= *hope++;
        return InsertCheapest(demand, exchange) && m_loads.GetExcess() <= mostExcess &&
               getPrice() - m_loads.GetImbalancePrice() <= mostPrice &&
               getCost() + toCome <= maxCost;
    };
    AcceptOrUndo(AllOf(m_removed, insert) && getPrice() <= mostPrice);
    m_mayLight = true;
    if (GetCurrentRank() < m_rank)
    {
        Record();
    }
}

} // namespace ns3::optinet::grooming
