// SPDX-License-Identifier: GPL-2.0-only

#include "regroomer.h"

#include <algorithm>
#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

constexpr ArcId NO_ARC = UINT32_MAX;

void
EraseOne(std::vector<uint32_t>& items, uint32_t item)
{
    *std::find(items.begin(), items.end(), item) = items.back();
    items.pop_back();
}

} // namespace

Regroomer::Regroomer(const Plan& plan,
                     const VirtualTopology& topology,
                     uint64_t lane,
                     uint64_t seed,
                     double goal)
    : m_plan(&plan),
      m_topology(&topology),
      m_random(seed, lane),
      m_goal(goal),
      m_routing(plan.demands.size()),
      m_active(DemandsByRate(plan)),
      m_loads(topology.arcs.size()),
      m_spare(m_loads),
      m_users(m_loads.size()),
      m_roomyFrom(topology.arcsFrom.size()),
      m_score(INFINITY),
      m_cycleLength(m_active.size() * (lane % 2 == 0 ? 20 : 200)),
      m_saved(m_routing),
      m_isRemoved(m_routing.size())
{
    const auto nodes = static_cast<double>(m_roomyFrom.size());
    m_extraHops = static_cast<uint32_t>(
        std::min(nodes, nodes * (nodes - 1) / static_cast<double>(1 + m_loads.size())));
    if (std::all_of(m_active.rbegin(), m_active.rend(), [&](DemandId demand) {
            return Insert(demand, NO_ARC);
        }))
    {
        Record();
    }
}

bool
Regroomer::IsDone() const
{
    return m_score <= m_goal || m_best.empty();
}

uint64_t
Regroomer::Advance(double work, uint64_t mostMoves)
{
    const uint64_t before = m_moves;
    for (m_work = 0; m_work < work && m_moves - before < mostMoves && !IsDone() && m_isWhole;
         ++m_moves)
    {
        Step();
    }
    return m_moves - before;
}

void
Regroomer::Record()
{
    m_isWhole = true;
    m_best = m_routing;
    m_score = 2 * static_cast<double>(m_lightpaths);
    m_work += 10 * static_cast<double>(m_active.size());
}

/// Counting lightpaths alone would not tell good steps from bad. So room that is used costs
/// something too, and most in a lightpath that has little, which is the easiest to be rid of.
double
Regroomer::GetCost(Units load, int64_t lightpaths) const
{
    const double filled = static_cast<double>(load) / static_cast<double>(m_topology->capacity);
    const double last = load > 0 ? filled - static_cast<double>(lightpaths - 1) : 1;
    return 0.4 * static_cast<double>(lightpaths) + 0.6 * filled + 0.1 * (std::sqrt(last) - last);
}

void
Regroomer::Load(ArcId arc, Units units)
{
    const int64_t before = m_topology->CountLightpaths(m_loads[arc]);
    m_cost -= GetCost(m_loads[arc], before);
    m_loads[arc] += units;
    const int64_t after = m_topology->CountLightpaths(m_loads[arc]);
    m_cost += GetCost(m_loads[arc], after);
    m_lightpaths += after - before;
    const bool hadRoom = m_spare[arc] > 0;
    m_spare[arc] = after * m_topology->capacity - m_loads[arc];
    std::vector<ArcId>& roomy = m_roomyFrom[m_topology->arcs[arc].from];
    if (hadRoom && m_spare[arc] == 0)
    {
        EraseOne(roomy, arc);
    }
    else if (!hadRoom && m_spare[arc] > 0)
    {
        roomy.push_back(arc);
    }
    m_work += 5;
}

/// On the route that was found last.
void
Regroomer::Add(DemandId demand, Units units)
{
    for (const ArcId arc : m_route)
    {
        Load(arc, units);
        m_users[arc].push_back(demand);
    }
    m_routing[demand].push_back({units, m_route});
}

void
Regroomer::Clear(DemandId demand)
{
    for (const Piece& piece : m_routing[demand])
    {
        for (const ArcId arc : piece.arcs)
        {
            Load(arc, -piece.units);
            EraseOne(m_users[arc], demand);
        }
    }
}

void
Regroomer::Remove(DemandId demand)
{
    if (!m_isRemoved[demand])
    {
        m_isRemoved[demand] = true;
        m_removed.push_back(demand);
        Clear(demand);
        m_saved[demand].swap(m_routing[demand]);
        m_routing[demand].clear();
    }
}

void
Regroomer::TraceBack(const Demand& demand)
{
    m_route.clear();
    for (NodeId at = demand.target; at != demand.source; at = m_topology->arcs[m_lastArc[at]].from)
    {
        m_route.push_back(m_lastArc[at]);
    }
    std::reverse(m_route.begin(), m_route.end());
}

/// The fewest hops over lightpaths that each have so much room.
bool
Regroomer::FindRoom(const Demand& demand, Units least, uint32_t mostHops)
{
    m_lastArc.assign(m_roomyFrom.size(), NO_ARC);
    m_open.assign(1, demand.source);
    for (size_t next = 0; mostHops > 0 && next < m_open.size(); --mostHops)
    {
        for (const size_t end = m_open.size(); next < end; ++next)
        {
            const std::vector<ArcId>& roomy = m_roomyFrom[m_open[next]];
            m_work += 2 + 0.4 * static_cast<double>(roomy.size());
            for (const ArcId arc : roomy)
            {
                const NodeId to = m_topology->arcs[arc].to;
                if (m_spare[arc] >= least && m_lastArc[to] == NO_ARC && to != demand.source)
                {
                    m_lastArc[to] = arc;
                    m_open.push_back(to);
                }
            }
            if (m_lastArc[demand.target] != NO_ARC)
            {
                TraceBack(demand);
                return true;
            }
        }
    }
    return false;
}

/// A new lightpath costs far more than a hop over one that has room, and chance varies both.
bool
Regroomer::FindCheapest(const Demand& demand, Units units, ArcId barred)
{
    m_lastArc.assign(m_roomyFrom.size(), NO_ARC);
    m_distance.assign(m_roomyFrom.size(), INFINITY);
    m_distance[demand.source] = 0;
    const double hopCost = 0.5 * m_random.Uniform() * static_cast<double>(units) /
                           static_cast<double>(m_topology->capacity);
    for (m_open.assign(1, demand.source); !m_open.empty();)
    {
        const NodeId node =
            *std::min_element(m_open.begin(), m_open.end(), [&](NodeId a, NodeId b) {
                return m_distance[a] < m_distance[b];
            });
        if (node == demand.target)
        {
            TraceBack(demand);
            return true;
        }
        EraseOne(m_open, node);
        const double newCost = 1 + 0.3 * m_random.Uniform();
        m_work += 3 + 0.4 * static_cast<double>(m_topology->arcsFrom[node].size() + m_open.size());
        for (const ArcId arc : m_topology->arcsFrom[node])
        {
            const auto [from, to, mostLoad] = m_topology->arcs[arc];
            const bool hasRoom = m_spare[arc] >= units;
            const double distance = m_distance[node] + hopCost + (hasRoom ? 0 : newCost);
            if (distance < std::min(m_distance[to], m_distance[demand.target]) &&
                (hasRoom || (arc != barred && m_loads[arc] + units <= mostLoad)))
            {
                if (m_distance[to] == INFINITY)
                {
                    m_open.push_back(to);
                }
                m_distance[to] = distance;
                m_lastArc[to] = arc;
            }
        }
    }
    return false;
}

/// Whole lightpaths first, then what fits the room that there is, and then new lightpaths for the
/// rest. Returns whether all of it found a way.
bool
Regroomer::Insert(DemandId id, ArcId barred)
{
    const Demand& demand = m_plan->demands[id];
    const Units capacity = m_topology->capacity;
    Units left = m_topology->demands[id];
    m_work += 20;
    if (const Units whole = left - left % capacity;
        whole > 0 && FindCheapest(demand, whole, NO_ARC))
    {
        Add(id, whole);
        left -= whole;
    }
    const uint32_t mostHops = m_random.Uniform() < 0.2 ? 1 : 2 + m_random.Below(1 + m_extraHops);
    while (left > 0 && ((m_random.Below(2) == 0 && FindRoom(demand, left, mostHops)) ||
                        FindRoom(demand, std::min(left, m_topology->leastPiece), mostHops)))
    {
        Units units = left;
        for (const ArcId arc : m_route)
        {
            units = std::min(units, m_spare[arc]);
        }
        Add(id, units);
        left -= units;
    }
    while (left > 0 && FindCheapest(demand, std::min(left, capacity), barred))
    {
        Add(id, std::min(left, capacity));
        left -= std::min(left, capacity);
    }
    return left == 0;
}

/// The emptiest of a few that are in use.
ArcId
Regroomer::PickPoorArc()
{
    ArcId poorest = NO_ARC;
    for (uint32_t draws = 1 + m_random.Below(4); draws > 0; --draws)
    {
        const ArcId arc = m_random.Pick(m_random.Pick(m_routing[m_random.Pick(m_active)]).arcs);
        poorest = poorest == NO_ARC || m_spare[arc] > m_spare[poorest] ? arc : poorest;
    }
    return poorest;
}

void
Regroomer::Ruin(ArcId arc)
{
    const Units kept = m_loads[arc] + m_spare[arc] - m_topology->capacity;
    while (m_loads[arc] > kept)
    {
        Remove(m_random.Pick(m_users[arc]));
    }
    // Demands that shared a lightpath with one of those may make room for it.
    for (uint32_t more = m_random.Below(4); more > 0; --more)
    {
        const Demand& demand = m_plan->demands[m_random.Pick(m_removed)];
        const NodeId node = m_random.Below(2) == 0 ? demand.source : demand.target;
        const ArcId first = m_random.Pick(m_random.Pick(m_saved[m_random.Pick(m_removed)]).arcs);
        const std::vector<ArcId>& near = m_topology->arcsFrom[node];
        for (int attempt = 0; attempt < 4; ++attempt)
        {
            const ArcId other = attempt == 3 || near.empty() ? first : m_random.Pick(near);
            if (!m_users[other].empty())
            {
                Remove(m_random.Pick(m_users[other]));
                break;
            }
        }
    }
}

/// It cools again and again, each time half as fast.
double
Regroomer::GetTemperature()
{
    if (m_moves - m_cycleStart >= m_cycleLength)
    {
        m_cycleStart = m_moves;
        m_cycleLength *= 2;
    }
    constexpr double HOTTEST = 0.15;
    constexpr double COLDEST = 0.02;
    return HOTTEST * std::pow(COLDEST / HOTTEST,
                              static_cast<double>(m_moves - m_cycleStart) /
                                  static_cast<double>(m_cycleLength));
}

void
Regroomer::Step()
{
    const double mostCost = m_cost - GetTemperature() * std::log(1 - m_random.Uniform());
    const ArcId arc = PickPoorArc();
    Ruin(arc);
    m_random.Shuffle(m_removed);
    const ArcId barred = m_random.Below(2) == 0 ? arc : NO_ARC;
    const bool isKept = std::all_of(m_removed.begin(), m_removed.end(), [&](DemandId demand) {
        return Insert(demand, barred) && m_cost <= mostCost;
    });
    for (const DemandId demand : m_removed)
    {
        m_isRemoved[demand] = false;
        if (!isKept)
        {
            Clear(demand);
            m_routing[demand].clear();
            for (Piece& piece : m_saved[demand])
            {
                m_route.swap(piece.arcs);
                Add(demand, piece.units);
            }
        }
    }
    m_removed.clear();
    if (2 * static_cast<double>(m_lightpaths) < m_score)
    {
        Record();
    }
}

} // namespace ns3::optinet::grooming
