// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "virtual-topology.h"

#include "ns3/optinet-random.h"

// GCC 12 sees an overread in the moves of a small_vector where there is none.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
#include <boost/container/small_vector.hpp>
#pragma GCC diagnostic pop

namespace ns3::optinet::grooming
{

/// A pool is a set of lightpaths on one arc that acts as one capacity: all of the arc's, or just
/// one. In a duplex plan, pool `p ^ 1` holds their reverses.
using PoolId = uint32_t;
constexpr PoolId NO_POOL = UINT32_MAX;

/// Part or all of a demand, and the pools that it traverses in order.
// NOLINTNEXTLINE(bugprone-exception-escape): moving a small_vector of numbers cannot throw.
struct Piece
{
    Units units = 0;
    boost::container::small_vector<PoolId, 6> pools{};
};

using Pieces = std::vector<Piece>;

/// An amount of spare capacity that a class needs.
struct Room
{
    TrafficClass trafficClass;
    Units units;
};

struct Routing
{
    std::vector<Pieces> pieces; ///< By demand.
    std::vector<ArcId> arcOf;   ///< By pool.
    /// By pool, if each is one lightpath whose fibers and wavelength are settled.
    std::vector<Lightpath> lightpathOf{};
    /// By pool, if its lightpaths have fibers and a mode of their own, but no wavelengths yet.
    std::vector<Lightpath> wantedOf{};
};

/// The capacity of which `units` take no more than their share.
inline Units
WidenToShare(Units units, double share)
{
    return share < 1 ? std::max(units, static_cast<Units>(static_cast<double>(units) / share) - 1)
                     : units;
}

/// The load of each pool and the lightpaths that it needs, kept up to date as traffic is added and
/// removed. They are ceil(load / capacity), or on a priced topology the cheapest mix of modes.
class LightpathLoads
{
  public:
    struct Pool
    {
        ArcId arc = 0;
        NodeId to = 0;
        Units load = 0;
        Units spare = 0;
        int64_t lightpaths = 0;
        uint32_t indexWithRoom = 0; ///< Its index in `GetWithRoom`, while it is listed there.
        bool isListedDark = false;
        bool isListedWithRoom = false;
    };

    /// What more load adds to a pool's mix, and to the price that `Tariff::Mix` interpolates.
    struct Growth
    {
        double price = 0; ///< UNUSABLE if the pool is one lightpath, and no mode holds the load.
        double smoothPrice = 0;
        int64_t lightpaths = 0;
    };

    enum class Style : uint8_t
    {
        CHANNELS, ///< Each pool is one lightpath, and `GetWithRoom` is by arc.
        POOLS     ///< Parallel lightpaths are pooled if they may be; `GetWithRoom` is by node.
    };

    /// The arguments outlive it.
    LightpathLoads(const VirtualTopology& topology, const LightpathLimits& limits, Style style);

    const Pool& operator[](PoolId pool) const
    {
        return m_pools[pool];
    }

    size_t CountPools() const
    {
        return m_pools.size();
    }

    /// The pool in which the arc's next lightpath would be lit.
    PoolId Open(ArcId arc);

    /// A new pool, with nothing lit.
    PoolId Add(ArcId arc);

    /// One of the arc's pools, lit or not, if it ever had any.
    PoolId PickPool(ArcId arc, Random& random) const
    {
        return m_poolsOf[arc].empty() ? NO_POOL : random.Pick(m_poolsOf[arc]);
    }

    /// Takes load off if `units` is negative.
    void Load(PoolId id, TrafficClass trafficClass, Units units);

    /// Of a priced topology.
    const Tariff::Mix& GetMix(PoolId pool) const
    {
        return m_mixes[pool];
    }

    Growth GetGrowth(PoolId pool, Room room) const;

    /// Whether the pool can take that much more, if it lights what it may.
    bool CanHold(PoolId pool, Room room) const
    {
        return m_poolsCapacity ||
               GetNeeded(pool, room) <= m_topology->GetTariff(m_pools[pool].arc).GetMostUnits();
    }

    /// The same for a pool with nothing lit.
    Growth GetGrowth(const Tariff& tariff, Room room) const;

    /// The pools with spare capacity on an arc, or from a node. On a priced topology they are all
    /// that are lit, since a faster mode can make room.
    const std::vector<PoolId>& GetWithRoom(uint32_t where) const
    {
        return m_withRoom[where];
    }

    /// The spare capacity for the class in the lightpaths that are lit.
    Units GetRoom(PoolId pool, TrafficClass trafficClass) const
    {
        return m_classLoads.empty() ? m_pools[pool].spare : GetRoomInShares(pool, trafficClass);
    }

    /// How many limits `more` further lightpaths on the arc would exceed.
    uint32_t CountExceededLimits(ArcId arc, int64_t more = 1) const
    {
        return m_lit.empty() ? 0 : CountExceeded(arc, more);
    }

    bool HasLimits() const
    {
        return !m_lit.empty();
    }

    int64_t CountLightpaths() const
    {
        return m_lightpaths;
    }

    /// Of all lightpaths and duplex ports. Without prices, it is the number of lightpaths.
    double GetPrice() const
    {
        return m_isPriced ? m_price + GetImbalancePrice() : static_cast<double>(m_lightpaths);
    }

    double GetImbalancePrice() const
    {
        return m_topology->prices.imbalance * static_cast<double>(m_imbalance);
    }

    /// The lightpaths in excess of the limits, summed over all limits.
    int64_t GetExcess() const
    {
        return m_excess;
    }

    Routing MakeRouting(std::vector<Pieces> pieces) const;

  private:
    Units GetRoomInShares(PoolId pool, TrafficClass trafficClass) const;
    uint32_t CountExceeded(ArcId arc, int64_t more) const;

    /// The capacity that the pool's lightpaths need, with this much more load.
    Units GetNeeded(PoolId pool, Room more) const;
    void Refit(PoolId id);
    void Light(PoolId id, int64_t lightpaths, Units capacity);
    void Count(ArcId arc, int64_t more);

    const VirtualTopology* m_topology;
    const LightpathLimits* m_limits;
    bool m_isByArc;
    bool m_poolsCapacity;
    bool m_isDuplex;
    bool m_isPriced;
    std::vector<Pool> m_pools;
    std::vector<Units> m_classLoads;            ///< By pool, then by share.
    std::vector<std::vector<PoolId>> m_poolsOf; ///< By arc.
    std::vector<std::vector<PoolId>> m_dark;    ///< By arc. Some may have been lit since.
    std::vector<std::vector<PoolId>> m_withRoom;
    std::vector<int64_t> m_lit; ///< By limit.
    int64_t m_lightpaths = 0;
    int64_t m_excess = 0;

    std::vector<Tariff::Mix> m_mixes; ///< By pool.
    double m_price = 0;
    std::vector<int64_t> m_surplus; ///< By node: the lightpaths that leave, less those that arrive.
    int64_t m_imbalance = 0;        ///< The sum of their absolute values.
};

} // namespace ns3::optinet::grooming
