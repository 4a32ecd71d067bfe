// SPDX-License-Identifier: GPL-2.0-only

#include "packing.h"

namespace ns3::optinet::grooming
{

namespace
{

class LightpathPacker
{
  public:
    LightpathPacker(const VirtualTopology& topology, const Routing& routing)
        : m_topology(topology),
          m_routing(routing),
          m_sides(topology.plan.duplex ? 2 : 1),
          m_residue(topology.plan.granularityMbps ? 0 : ROUNDING_UNITS),
          m_fillings(routing.arcOf.size()),
          m_wantedIn(routing.arcOf.size() / m_sides)
    {
        ChooseModes();
        for (DemandId demand = 0; demand < routing.pieces.size(); ++demand)
        {
            Units packed = 0;
            m_packedMbps = 0;
            for (const Piece& piece : routing.pieces[demand])
            {
                for (const Units end = packed + piece.units; packed < end;)
                {
                    packed += Pack(demand, piece, packed, end - packed);
                }
            }
        }
    }

    std::vector<Lightpath> wanted;
    std::vector<Route> routes;

  private:
    static constexpr Units ROUNDING_UNITS = 32;

    struct Filling
    {
        size_t lit = 0;
        Units spare = 0;
    };

    /// Gives each pool the cheapest mix of modes that holds its load, and each class's.
    void ChooseModes()
    {
        if (m_topology.plan.modes.size() < 2 || !m_routing.lightpathOf.empty() ||
            !m_routing.wantedOf.empty())
        {
            return;
        }
        std::vector<ClassLimit> limits = m_topology.shares;
        limits.emplace_back();
        std::vector<Units> needed(m_wantedIn.size());
        for (const ClassLimit& limit : limits)
        {
            const std::vector<Units> loads = SumLoads(limit);
            for (PoolId pool = 0; pool < loads.size(); ++pool)
            {
                needed[pool / m_sides] =
                    std::max(needed[pool / m_sides], WidenToShare(loads[pool], limit.share));
            }
        }
        for (size_t pair = 0; pair < needed.size(); ++pair)
        {
            m_modesIn.push_back(m_topology.GetTariff(m_routing.arcOf[pair * m_sides])
                                    .ListModes(needed[pair], m_topology.poolsCapacity));
        }
    }

    /// By pool, of the classes that the limit covers.
    std::vector<Units> SumLoads(const ClassLimit& limit) const
    {
        std::vector<Units> loads(m_routing.arcOf.size());
        for (DemandId demand = 0; demand < m_routing.pieces.size(); ++demand)
        {
            const bool isCovered = limit.Covers(m_topology.requests[demand].trafficClass);
            for (const Piece& piece : m_routing.pieces[demand])
            {
                for (const PoolId pool : piece.pools)
                {
                    loads[pool] += isCovered ? piece.units : 0;
                }
            }
        }
        return loads;
    }

    /// The pool's lightpath of that number.
    Lightpath GetLightpath(PoolId pool, size_t number) const
    {
        if (!m_routing.lightpathOf.empty() || !m_routing.wantedOf.empty())
        {
            return m_routing.wantedOf.empty() ? m_routing.lightpathOf[pool]
                                              : m_routing.wantedOf[pool];
        }
        Lightpath lightpath = m_topology.routes[m_routing.arcOf[pool]];
        if (!m_modesIn.empty() && number < m_modesIn[pool / m_sides].size())
        {
            lightpath.mode = m_modesIn[pool / m_sides][number];
        }
        return lightpath;
    }

    /// A last slot may be partly empty. Without slots, a mode's units stand for its exact rate.
    double ToMbps(DemandId demand, Units before, Units units) const
    {
        const Plan& plan = m_topology.plan;
        const PriceList& prices = m_topology.prices;
        if (before + units == m_topology.requests[demand].units)
        {
            return plan.demands[demand].mbps - m_packedMbps;
        }
        for (size_t mode = 0; !plan.granularityMbps && mode < plan.modes.size(); ++mode)
        {
            if (units == prices.capacities[mode])
            {
                return Usable(plan, plan.modes[mode].mbps);
            }
        }
        return static_cast<double>(units) * prices.unitMbps;
    }

    /// Makes a route for as much as fits, and returns that. A rounding residue causes no split.
    Units Pack(DemandId demand, const Piece& piece, Units before, Units left)
    {
        Units units = left;
        Route route{demand, 0, {}};
        for (const PoolId pool : piece.pools)
        {
            Filling& filling = m_fillings[pool];
            std::vector<LightpathId>& lit = m_wantedIn[pool / m_sides];
            if (filling.lit == 0 ||
                (filling.spare <= m_residue && left > filling.spare + m_residue))
            {
                if (filling.lit == lit.size())
                {
                    wanted.push_back(GetLightpath(pool - pool % m_sides, lit.size()));
                    lit.push_back(static_cast<LightpathId>(wanted.size() - 1));
                }
                const std::optional<uint32_t> mode = wanted[lit[filling.lit++]].mode;
                filling.spare += m_topology.prices.capacities[mode.value_or(0)];
            }
            route.lightpaths.push_back(m_sides * lit[filling.lit - 1] + pool % m_sides);
            units = left > filling.spare + m_residue ? std::min(units, filling.spare) : units;
        }
        for (const PoolId pool : piece.pools)
        {
            m_fillings[pool].spare -= units;
        }
        route.mbps = ToMbps(demand, before, units);
        m_packedMbps += route.mbps;
        routes.push_back(std::move(route));
        return units;
    }

    const VirtualTopology& m_topology;
    const Routing& m_routing;
    uint32_t m_sides;
    Units m_residue;
    std::vector<Filling> m_fillings;
    std::vector<std::vector<LightpathId>> m_wantedIn; ///< By pool, or by duplex pair of pools.
    std::vector<std::vector<uint32_t>> m_modesIn;     ///< Likewise, if there is a choice.
    double m_packedMbps = 0;                          ///< Of the demand that is being packed.
};

} // namespace

Packing
PackLightpaths(const VirtualTopology& topology, const Routing& routing)
{
    LightpathPacker packer(topology, routing);
    return {std::move(packer.wanted), std::move(packer.routes)};
}

} // namespace ns3::optinet::grooming
