// SPDX-License-Identifier: GPL-2.0-only

// Which demands a move of `RuinAndRecreate` removes.

#include "ruin-and-recreate.h"

namespace ns3::optinet::grooming
{

namespace
{

constexpr uint32_t EXCESS_DRAWS = 30;  ///< Tries to find a pool under an exceeded limit.
constexpr uint32_t MAX_TOURNAMENT = 4; ///< Pools among which the emptiest is picked.
constexpr int RELATED_DRAWS = 3;       ///< Tries to find a used pool next to a demand.
constexpr double CLEARING_ODDS = 0.3;  ///< That a small priced pool loses all of its traffic.

} // namespace

void
RuinAndRecreate::Remove(DemandId demand)
{
    m_removed.push_back(demand);
    m_saved[demand].clear();
    m_saved[demand].swap(m_pieces[demand]);
    for (const Piece& piece : m_saved[demand])
    {
        Load(demand, piece, -1);
    }
}

PoolId
RuinAndRecreate::PickUsedPool()
{
    const Piece& piece = m_random.Pick(m_pieces[m_random.Pick(m_active)]);
    return piece.pools[m_random.Below(piece.pools.size())];
}

/// The emptiest of a few used pools. While a limit is exceeded, half the time one under that limit.
PoolId
RuinAndRecreate::PickPoorPool()
{
    const bool aimsAtExcess = m_loads.GetExcess() > 0 && m_random.Below(2) == 0;
    for (uint32_t draw = 0; aimsAtExcess && draw < EXCESS_DRAWS; ++draw)
    {
        m_work += 3;
        if (const PoolId pool = PickUsedPool();
            m_loads.CountExceededLimits(m_loads[pool].arc, 0) > 0)
        {
            return pool;
        }
    }
    PoolId poorest = PickUsedPool();
    for (uint32_t draws = m_random.Below(MAX_TOURNAMENT); draws > 0; --draws)
    {
        const PoolId pool = PickUsedPool();
        poorest = m_loads[pool].spare > m_loads[poorest].spare ? pool : poorest;
    }
    return poorest;
}

/// Removes demands until the pool needs one lightpath fewer, or the next cheaper mix of modes.
void
RuinAndRecreate::Empty(PoolId pool)
{
    Units kept = (m_loads[pool].lightpaths - 1) * m_topology->capacity;
    if (m_topology->isPriced)
    {
        // Under class shares, the load may be below the step that it needs.
        const Units load =
            std::max(m_loads[pool].load, m_topology->plan.duplex ? m_loads[pool ^ 1].load : 0);
        const bool isCleared = m_loads[pool].lightpaths <= 2 && m_random.Uniform() < CLEARING_ODDS;
        kept = isCleared ? 0 : std::min(m_loads.GetMix(pool).lowerCapacity, load - 1);
        kept = std::max<Units>(kept, 0);
    }
    for (const PoolId side : {pool, m_topology->plan.duplex ? pool ^ 1 : pool})
    {
        while (m_loads[side].load > kept)
        {
            Remove(m_random.Pick(m_users[side]));
        }
    }
}

/// Removes demands that leave an end of a removed one, or else shared a lightpath with it.
void
RuinAndRecreate::RemoveRelated(uint32_t count)
{
    for (; count > 0; --count)
    {
        const DemandId demand = m_random.Pick(m_removed);
        const Request& request = m_topology->requests[demand];
        const Piece& piece = m_random.Pick(m_saved[demand]);
        PoolId pool = piece.pools[m_random.Below(piece.pools.size())];
        const std::vector<ArcId>& near =
            m_topology->arcsFrom[m_random.Below(2) == 0 ? request.source : request.target];
        for (int attempt = 0; attempt < RELATED_DRAWS && !near.empty(); ++attempt)
        {
            const PoolId other = m_loads.PickPool(m_random.Pick(near), m_random);
            if (other != NO_POOL && !m_users[other].empty())
            {
                pool = other;
                break;
            }
        }
        if (!m_users[pool].empty())
        {
            Remove(m_random.Pick(m_users[pool]));
        }
    }
}

} // namespace ns3::optinet::grooming
