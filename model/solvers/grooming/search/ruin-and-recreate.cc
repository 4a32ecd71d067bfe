// SPDX-License-Identifier: GPL-2.0-only

#include "ruin-and-recreate.h"

#include <cmath>
#include <utility>

namespace ns3::optinet::grooming
{

namespace
{

constexpr double LIGHTPATH_COST = 0.4;
constexpr double LOAD_COST = 0.3;
constexpr double CONCAVE_COST = 0.1;
constexpr double LEAST_LIGHTPATH_COST = 0.9 * LIGHTPATH_COST; ///< What lighting one is sure to add.

// The first cooling cycle, in moves per demand, on even and on odd lanes.
constexpr size_t SHORT_CYCLE = 20;
constexpr size_t LONG_CYCLE = 200;

constexpr uint32_t SPARSE_RATIO = 3; ///< Node pairs per arc, above which there are few bypasses.
constexpr uint32_t MAX_RELATED = 3;  ///< Related demands that a move also removes.
constexpr double EXCESS_PRICE_RATE = 0.05; ///< Its change in as many moves as there are demands.
constexpr double MAX_EXCESS_PRICE = 10;
constexpr double CHEAPEST_ODDS = 0.7; ///< That money alone routes a demand, and not room first.

NodeId
FindBusiestNode(const VirtualTopology& topology)
{
    std::vector<double> traffic(topology.arcsFrom.size());
    for (const Request& request : topology.requests)
    {
        traffic[request.source] += static_cast<double>(request.units);
        traffic[request.target] += static_cast<double>(request.units);
    }
    return static_cast<NodeId>(std::max_element(traffic.begin(), traffic.end()) - traffic.begin());
}

} // namespace

RuinAndRecreate::RuinAndRecreate(const VirtualTopology& topology,
                                 const LightpathLimits& limits,
                                 uint64_t seed,
                                 uint64_t lane,
                                 double goal,
                                 const Effort& clock)
    : m_topology(&topology),
      m_loads(topology, limits, LightpathLoads::Style::POOLS),
      m_search(topology),
      m_roomSearch(topology),
      m_seed(seed),
      m_random(seed, lane),
      m_goal(goal),
      m_pieces(topology.requests.size()),
      m_isLengthFirst(topology.plan.minimizes == Objective::DELAY && !topology.allowsOnlyFastest),
      m_visits(topology.arcsFrom.size()),
      m_isChanged(m_pieces.size()),
      m_saved(m_pieces)
{
    m_scale = topology.prices.isInMoney
                  ? topology.prices.tariffs.front().Fit(topology.capacity, false).price
                  : 1;
    const auto nodes = static_cast<double>(topology.arcsFrom.size());
    m_extraHops = static_cast<uint32_t>(
        std::min(nodes, nodes * (nodes - 1) / static_cast<double>(1 + topology.arcs.size())));
    // Many small demands do best through one hub or, among few bypasses, on their fewest hops.
    // Local moves are slow to find either, and both are quick to build.
    const NodeId hub = FindBusiestNode(topology);
    const bool isSparse = m_extraHops > SPARSE_RATIO;
    const Style first = isSparse ? Style{std::nullopt, true} : Style{hub};
    const std::vector<DemandId> order = DemandsByRate(topology.plan);
    for (auto demand = order.rbegin(); demand != order.rend(); ++demand)
    {
        if (topology.requests[*demand].units > 0 && Insert(*demand, NO_ARC, first))
        {
            m_active.push_back(*demand);
        }
        else
        {
            Clear(*demand);
        }
    }
    m_cycleLength = m_active.size() * (lane % 2 == 0 ? SHORT_CYCLE : LONG_CYCLE);
    m_best = m_pieces;
    Record();
    if (isSparse && !topology.plan.opaque)
    {
        StartOver({hub}, clock);
    }
    StartOver({}, clock);
}

/// Reroutes all demands, and keeps the result if it is no worse and is finished in time.
void
RuinAndRecreate::StartOver(const Style& style, const Effort& clock)
{
    if (clock.IsOverdue())
    {
        return;
    }
    for (const DemandId demand : m_active)
    {
        Remove(demand);
    }
    AcceptOrUndo(std::all_of(m_active.begin(), m_active.end(), [&](DemandId demand) {
        return !clock.IsOverdue() && Insert(demand, NO_ARC, style) && GetCurrentScore() <= m_score;
    }));
    Record();
}

bool
RuinAndRecreate::StartFrom(const Routing& routing, const VirtualTopology& itsTopology)
{
    Restore();
    const std::vector<DemandId> order = DemandsByRate(m_topology->plan);
    for (const DemandId demand : order)
    {
        Remove(demand);
    }
    std::vector<PoolId> poolOf(routing.arcOf.size(), NO_POOL);
    std::vector<DemandId> carried;
    std::vector<DemandId> left;
    for (auto demand = order.rbegin(); demand != order.rend(); ++demand)
    {
        if (m_topology->requests[*demand].units > 0)
        {
            (Adopt(*demand, routing, itsTopology, poolOf) ? carried : left).push_back(*demand);
        }
    }
    for (const DemandId demand : left)
    {
        Insert(demand, NO_ARC, {}) ? carried.push_back(demand) : Clear(demand);
    }
    const bool isKept = carried.size() > m_active.size() ||
                        (carried.size() == m_active.size() && GetCurrentRank() <= m_rank);
    AcceptOrUndo(isKept);
    if (isKept)
    {
        m_active = std::move(carried);
        Record();
    }
    return isKept;
}

/// Gives the demand its pieces in the routing, if they fit. `poolOf` maps that one's pools to ours.
bool
RuinAndRecreate::Adopt(DemandId id,
                       const Routing& routing,
                       const VirtualTopology& itsTopology,
                       std::vector<PoolId>& poolOf)
{
    const Request& request = m_topology->requests[id];
    const auto findPool = [&](PoolId theirs, Room room) {
        const VirtualTopology::Arc& ends = itsTopology.arcs[routing.arcOf[theirs]];
        const std::optional<ArcId> arc = m_topology->FindArc(ends.from, ends.to);
        if (!arc)
        {
            return NO_POOL;
        }
        const PoolId pool = poolOf[theirs] != NO_POOL ? poolOf[theirs] : m_loads.Open(*arc);
        return m_loads.CanHold(pool, room) ? pool : NO_POOL;
    };
    Units left = request.units;
    for (const Piece& theirs : routing.pieces[id])
    {
        Piece piece{theirs.units};
        double delayMs = 0;
        for (const PoolId pool : theirs.pools)
        {
            piece.pools.push_back(findPool(pool, {request.trafficClass, piece.units}));
            delayMs += piece.pools.back() != NO_POOL
                           ? m_topology->arcs[m_loads[piece.pools.back()].arc].delayMs
                           : 0;
        }
        if (IsAmong(NO_POOL, piece.pools) ||
            !VirtualTopology::IsInTime(request, delayMs, piece.pools.size()))
        {
            break;
        }
        for (size_t hop = 0; hop < piece.pools.size(); ++hop)
        {
            poolOf[theirs.pools[hop]] = piece.pools[hop];
            if (m_topology->plan.duplex)
            {
                poolOf[theirs.pools[hop] ^ 1] = piece.pools[hop] ^ 1;
            }
        }
        left -= piece.units;
        Add(id, std::move(piece));
    }
    if (left != 0)
    {
        Clear(id);
    }
    return left == 0;
}

uint64_t
RuinAndRecreate::Advance(double work, uint64_t maxMoves)
{
    const uint64_t before = m_moves;
    for (m_work = 0; m_work < work && m_moves - before < maxMoves && !IsDone(); ++m_moves)
    {
        ReduceCost();
    }
    return m_moves - before;
}

double
RuinAndRecreate::GetCurrentScore() const
{
    return m_loads.GetPrice() + m_switching + EXCESS * static_cast<double>(m_loads.GetExcess());
}

std::tuple<int64_t, double, double>
RuinAndRecreate::GetCurrentRank() const
{
    // The running sum of lengths drifts in its last bits.
    const double length = static_cast<float>(m_length);
    const double price = m_loads.GetPrice() + m_switching;
    return {m_loads.GetExcess(),
            m_isLengthFirst ? length : price,
            m_isLengthFirst ? price : length};
}

/// Goes back to the best routing.
void
RuinAndRecreate::Restore()
{
    for (const DemandId demand : m_changed)
    {
        Clear(demand);
    }
    for (const DemandId demand : m_changed)
    {
        for (const Piece& piece : m_best[demand])
        {
            Add(demand, piece);
        }
        m_isChanged[demand] = false;
    }
    m_changed.clear();
}

void
RuinAndRecreate::Record()
{
    m_score = GetCurrentScore();
    m_rank = GetCurrentRank();
    if (m_topology->prices.isInMoney && m_loads.CountLightpaths() > 0)
    {
        m_scale = m_loads.GetPrice() / static_cast<double>(m_loads.CountLightpaths());
    }
    for (const DemandId demand : m_changed)
    {
        m_best[demand] = m_pieces[demand];
        m_isChanged[demand] = false;
    }
    m_changed.clear();
}

double
RuinAndRecreate::GetCost(PoolId id) const
{
    const LightpathLoads::Pool& pool = m_loads[id];
    const LightpathLoads::Pool& back = m_topology->plan.duplex ? m_loads[id ^ 1] : pool;
    if (m_topology->isPriced)
    {
        const Tariff::Mix& mix = m_loads.GetMix(id);
        const Units load = std::max(pool.load, back.load);
        if (load == 0)
        {
            return 0;
        }
        const double step = mix.price - mix.lowerPrice;
        const double used = std::max(0.0,
                                     static_cast<double>(load - mix.lowerCapacity) /
                                         static_cast<double>(mix.capacity - mix.lowerCapacity));
        const double sides =
            static_cast<double>(pool.load + back.load) / static_cast<double>(2 * load);
        const double smooth = sides * (mix.lowerPrice + step * used) +
                              CONCAVE_COST / (2 * LOAD_COST) * step * (std::sqrt(used) - used);
        return m_stepWeight * mix.price + (1 - m_stepWeight) * smooth;
    }
    const auto capacity = static_cast<double>(m_topology->capacity);
    const double last = 1 - static_cast<double>(std::min(pool.spare, back.spare)) / capacity;
    return LIGHTPATH_COST * static_cast<double>(pool.lightpaths) +
           LOAD_COST * static_cast<double>(pool.load + back.load) / capacity +
           CONCAVE_COST * (std::sqrt(last) - last);
}

/// What the annealing minimizes. A duplex pair of pools counts once in it.
double
RuinAndRecreate::GetCost() const
{
    return m_cost + m_scale * m_excessPrice * static_cast<double>(m_loads.GetExcess()) +
           m_stepWeight * m_loads.GetImbalancePrice() +
           (m_topology->plan.duplex ? m_switching / 2 : m_switching);
}

/// An optimistic estimate of what reinserting the demand, on one hop, adds to the cost.
double
RuinAndRecreate::GetLeastCost(DemandId demand) const
{
    constexpr double ONE_WAY_SLOPE = 0.55;
    constexpr double DUPLEX_SLOPE = 0.25;
    if (m_topology->prices.isInMoney)
    {
        return 0;
    }
    return (m_topology->plan.duplex ? DUPLEX_SLOPE : ONE_WAY_SLOPE) *
           static_cast<double>(m_topology->requests[demand].units) /
           static_cast<double>(m_topology->capacity);
}

void
RuinAndRecreate::Load(DemandId demand, const Piece& piece, int sign)
{
    m_length += sign * GetLength(demand, piece);
    if (const double perUnit = m_topology->prices.switching; perUnit > 0)
    {
        m_switching += sign * RoundPrice(perUnit * static_cast<double>(piece.units) *
                                         static_cast<double>(piece.pools.size() - 1));
    }
    for (const PoolId pool : piece.pools)
    {
        m_cost -= GetCost(pool);
        m_loads.Load(pool, m_topology->requests[demand].trafficClass, sign * piece.units);
        m_cost += GetCost(pool);
        std::vector<DemandId>& users = m_users[pool];
        if (sign > 0)
        {
            users.push_back(demand);
        }
        else
        {
            *std::find(users.rbegin(), users.rend(), demand) = users.back();
            users.pop_back();
        }
        m_work += (m_topology->isPriced ? 8 : 5) + 0.01 * static_cast<double>(users.size());
    }
}

void
RuinAndRecreate::Add(DemandId demand, Piece piece)
{
    m_users.resize(m_loads.CountPools());
    Load(demand, piece, 1);
    m_pieces[demand].push_back(std::move(piece));
}

void
RuinAndRecreate::Clear(DemandId demand)
{
    for (const Piece& piece : m_pieces[demand])
    {
        Load(demand, piece, -1);
    }
    m_pieces[demand].clear();
}

/// Keeps the new routes of the demands that were removed, or restores their old ones.
void
RuinAndRecreate::AcceptOrUndo(bool isKept)
{
    for (const DemandId demand : m_removed)
    {
        if (!isKept)
        {
            Clear(demand);
            for (Piece& piece : m_saved[demand])
            {
                Add(demand, std::move(piece));
            }
        }
        else if (!m_isChanged[demand])
        {
            m_isChanged[demand] = true;
            m_changed.push_back(demand);
        }
    }
    m_removed.clear();
}

/// Geometric cooling, in cycles that double in length. Money is minimized in the end, so there the
/// cost turns from the interpolated price to the true one as a cycle cools.
double
RuinAndRecreate::GetTemperature()
{
    if (m_moves - m_cycleStart >= m_cycleLength)
    {
        m_cycleStart = m_moves;
        m_cycleLength *= 2;
    }
    constexpr double HOTTEST = 0.15;
    constexpr double COLDEST = 0.02;
    const auto moves = static_cast<double>(m_moves - m_cycleStart);
    const double progress = moves / static_cast<double>(m_cycleLength);
    if (m_topology->prices.isInMoney)
    {
        m_stepWeight = LIGHTPATH_COST + (1 - LIGHTPATH_COST) * progress;
    }
    return m_scale * HOTTEST * std::pow(COLDEST / HOTTEST, progress);
}

void
RuinAndRecreate::ReduceCost()
{
    const double step = 1 + EXCESS_PRICE_RATE / static_cast<double>(m_active.size());
    const double price = m_loads.GetExcess() > 0 ? m_excessPrice * step : m_excessPrice / step;
    m_excessPrice = std::clamp(price, 1.0, MAX_EXCESS_PRICE);
    const double temperature = GetTemperature();
    const double maxCost = GetCost() - temperature * std::log(1 - m_random.Uniform());
    const PoolId pool = PickPoorPool();
    Empty(pool);
    RemoveRelated(m_random.Below(MAX_RELATED + 1));
    m_random.Shuffle(m_removed);
    const ArcId barred = m_random.Below(2) == 0 ? m_loads[pool].arc : NO_ARC;
    const bool isInMoney = m_topology->prices.isInMoney;
    // Most moves fail, so each is abandoned as soon as the remaining demands must cost too much.
    double toCome = 0;
    for (const DemandId demand : m_removed)
    {
        toCome += GetLeastCost(demand);
    }
    AcceptOrUndo(std::all_of(m_removed.begin(), m_removed.end(), [&](DemandId demand) {
        m_mayLight = isInMoney || GetCost() + toCome + LEAST_LIGHTPATH_COST <= maxCost;
        toCome -= GetLeastCost(demand);
        const bool isPlaced = isInMoney && m_random.Uniform() < CHEAPEST_ODDS
                                  ? InsertCheapest(demand, {0, 0, 1, barred})
                                  : Insert(demand, barred, {});
        return isPlaced && GetCost() + toCome <= maxCost;
    }));
    m_mayLight = true;
    if (GetCurrentScore() < m_score)
    {
        Record();
    }
}

} // namespace ns3::optinet::grooming
