// SPDX-License-Identifier: GPL-2.0-only

#include "layout.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

/// With more, one lightpath fewer is not worth the search, and the bundles' ids could run out.
constexpr double MAX_LAYOUT_LIGHTPATHS = 8000;

/// With more, a pass over them takes too long for a search that needs thousands.
constexpr size_t MAX_LAYOUT_DEMANDS = 20'000;

/// The nodes that the routing uses, from the least busy. Floyd's algorithm is fastest in this
/// order.
std::vector<NodeId>
ListNodesInUse(const VirtualTopology& topology, const Routing& routing)
{
    std::vector<double> loads(topology.arcsFrom.size());
    for (const Pieces& pieces : routing.pieces)
    {
        for (const Piece& piece : pieces)
        {
            for (const PoolId pool : piece.pools)
            {
                const VirtualTopology::Arc& arc = topology.arcs[routing.arcOf[pool]];
                loads[arc.from] += static_cast<double>(piece.units);
                loads[arc.to] += static_cast<double>(piece.units);
            }
        }
    }
    std::vector<NodeId> nodes = OrderBy(loads.size(), [&](size_t node) { return loads[node]; });
    EraseIf(nodes, [&](NodeId node) { return loads[node] == 0; });
    return nodes;
}

/// Turns the pieces of a routing into commodities and the layout to start from.
class RoutingReader
{
  public:
    RoutingReader(LayoutProblem& problem, const Routing& routing)
        : m_problem(problem),
          m_topology(*problem.topology),
          m_routing(routing),
          m_siteOf(m_topology.arcsFrom.size()),
          m_loads(routing.arcOf.size())
    {
        for (size_t site = 0; site < problem.nodes.size(); ++site)
        {
            m_siteOf[problem.nodes[site]] = static_cast<SiteId>(site);
        }
    }

    void Read()
    {
        const auto getSource = [&](size_t id) { return m_siteOf[m_topology.requests[id].source]; };
        for (const DemandId id : OrderBy(m_routing.pieces.size(), getSource))
        {
            const Pieces& pieces = m_routing.pieces[id];
            for (size_t index = 0; index < pieces.size(); ++index)
            {
                AddShare(id,
                         pieces[index],
                         !m_topology.poolsCapacity || index + 1 == pieces.size());
            }
        }
        const PoolId mirror = m_topology.plan.duplex ? 1 : 0;
        for (PoolId pool = 0; pool < m_loads.size(); ++pool)
        {
            if (const Units load = std::max(m_loads[pool], m_loads[pool ^ mirror]); load > 0)
            {
                const BundleId id = FindBundle(pool);
                m_problem.start.bundles[id].load += ToAmount(m_loads[pool]);
                m_problem.start.bundles[id].lightpaths +=
                    static_cast<int32_t>(1 + (load - 1) / m_topology.capacity);
            }
        }
    }

  private:
    double ToAmount(Units units) const
    {
        return static_cast<double>(units) / static_cast<double>(m_topology.capacity);
    }

    BundleId FindBundle(PoolId pool)
    {
        std::vector<Layout::Bundle>& bundles = m_problem.start.bundles;
        const ArcId arc = m_routing.arcOf[pool];
        const auto [entry, isNew] =
            m_bundleOf.try_emplace(arc, static_cast<BundleId>(bundles.size()));
        if (isNew)
        {
            bundles.push_back(
                {{m_siteOf[m_topology.arcs[arc].from], m_siteOf[m_topology.arcs[arc].to]}});
        }
        return entry->second;
    }

    void AddShare(DemandId id, const Piece& piece, bool isLast)
    {
        Layout& layout = m_problem.start;
        layout.shares.push_back({ToAmount(piece.units),
                                 static_cast<uint32_t>(layout.hops.size()),
                                 static_cast<uint16_t>(piece.pools.size()),
                                 isLast});
        for (auto pool = piece.pools.rbegin(); pool != piece.pools.rend(); ++pool)
        {
            layout.hops.push_back(FindBundle(*pool));
            m_loads[*pool] += piece.units;
        }
        if (isLast)
        {
            const Request& request = m_topology.requests[id];
            const Units units = m_topology.poolsCapacity ? request.units : piece.units;
            m_problem.commodities.push_back({id,
                                             {m_siteOf[request.source], m_siteOf[request.target]},
                                             units,
                                             ToAmount(units),
                                             ToAmount(m_topology.poolsCapacity ? 1 : units)});
        }
    }

    LayoutProblem& m_problem;
    const VirtualTopology& m_topology;
    const Routing& m_routing;
    std::vector<SiteId> m_siteOf;
    std::vector<Units> m_loads; ///< By pool.
    std::map<ArcId, BundleId> m_bundleOf;
};

/// By share, its amount in whole units. The last of a commodity takes the rounding.
std::vector<std::pair<DemandId, Units>>
CountShareUnits(const LayoutProblem& problem, const Layout& layout)
{
    std::vector<std::pair<DemandId, Units>> parts;
    for (const LayoutProblem::Commodity& commodity : problem.commodities)
    {
        Units left = commodity.units;
        for (bool isLast = false; !isLast;)
        {
            const Layout::Share& share = layout.shares[parts.size()];
            const Units units =
                std::llround(share.amount * static_cast<double>(problem.topology->capacity));
            isLast = share.isLast;
            parts.emplace_back(commodity.demand, isLast ? left : std::min(left, units));
            left -= parts.back().second;
        }
    }
    return parts;
}

} // namespace

double
Layout::GetCost() const
{
    return SumBy(bundles, [](const Bundle& bundle) {
        const double excess = bundle.lightpaths > 0 ? bundle.GetExcess() : 0;
        return bundle.toll * bundle.load + excess * excess / 2;
    });
}

double
Layout::CountLightpaths() const
{
    return SumBy(bundles, &Bundle::lightpaths);
}

std::optional<LayoutProblem>
LayoutProblem::Make(const VirtualTopology& topology, const Routing& routing)
{
    LayoutProblem problem;
    problem.topology = &topology;
    problem.nodes = ListNodesInUse(topology, routing);
    if (problem.nodes.empty() || problem.nodes.size() > MAX_SITES ||
        routing.pieces.size() > MAX_LAYOUT_DEMANDS)
    {
        return std::nullopt;
    }
    RoutingReader(problem, routing).Read();
    for (const NodeId from : problem.nodes)
    {
        for (const NodeId to : problem.nodes)
        {
            const std::optional<ArcId> arc = topology.FindArc(from, to);
            const bool isFull = arc && topology.GetTariff(*arc).GetMostUnits() == topology.capacity;
            problem.arcs.push_back(isFull ? Arc{*arc, topology.arcs[*arc].length} : Arc{});
        }
    }
    const std::vector<Layout::Bundle>& bundles = problem.start.bundles;
    const auto getArc = [&](const Layout::Bundle& bundle) {
        return problem.arcs[problem.IndexOf(bundle.ends)];
    };
    if (problem.start.CountLightpaths() > MAX_LAYOUT_LIGHTPATHS ||
        AnyOf(bundles, [&](const Layout::Bundle& bundle) { return getArc(bundle).id == NO_ARC; }))
    {
        return std::nullopt;
    }
    const double mean =
        SumBy(bundles, [&](const Layout::Bundle& bundle) { return getArc(bundle).length; }) /
        static_cast<double>(bundles.size());
    for (Arc& arc : problem.arcs)
    {
        arc.length = mean > 0 ? arc.length / mean : 1;
    }
    std::vector<std::array<double, 2>> own(problem.nodes.size());
    for (const Commodity& commodity : problem.commodities)
    {
        problem.arcs[problem.IndexOf(commodity.ends)].amount += commodity.amount;
        own[commodity.ends.from][0] += commodity.amount;
        own[commodity.ends.to][1] += commodity.amount;
    }
    problem.leastDegrees = Transform(own, [](const std::array<double, 2>& amounts) {
        return std::array{static_cast<int>(ContainersFor(amounts[0], 1)),
                          static_cast<int>(ContainersFor(amounts[1], 1))};
    });
    return problem;
}

double
LayoutProblem::MeasureLength(const Layout& layout) const
{
    return SumBy(layout.bundles, [&](const Layout::Bundle& bundle) {
        return bundle.load * arcs[IndexOf(bundle.ends)].length;
    });
}

std::optional<Routing>
LayoutProblem::MakeRouting(const Layout& layout) const
{
    Routing routing{std::vector<Pieces>(topology->requests.size()), {}};
    std::vector<Units> rooms;               // By pool.
    std::vector<Path> poolsOf(arcs.size()); // By `IndexOf`.
    for (const Layout::Bundle& bundle : layout.bundles)
    {
        const auto addPool = [&](SitePair ends) {
            poolsOf[IndexOf(ends)].push_back(static_cast<PoolId>(rooms.size()));
            rooms.push_back(topology->capacity * (topology->poolsCapacity ? bundle.lightpaths : 1));
            routing.arcOf.push_back(arcs[IndexOf(ends)].id);
        };
        const bool isReverse = topology->plan.duplex && bundle.ends.from > bundle.ends.to;
        const int pools = std::min(bundle.lightpaths, topology->poolsCapacity ? 1 : INT32_MAX);
        for (int pool = 0; pool < pools && !isReverse; ++pool)
        {
            addPool(bundle.ends);
            if (topology->plan.duplex)
            {
                addPool({bundle.ends.to, bundle.ends.from});
            }
        }
    }
    // First fit, from the largest.
    const std::vector<std::pair<DemandId, Units>> parts = CountShareUnits(*this, layout);
    for (const uint32_t id :
         OrderBy(parts.size(), [&](size_t each) { return -parts[each].second; }))
    {
        const Layout::Share& share = layout.shares[id];
        Piece piece{parts[id].second};
        for (uint32_t hop = share.firstHop + share.hops; hop-- > share.firstHop;)
        {
            const Path& pools = poolsOf[IndexOf(layout.bundles[layout.hops[hop]].ends)];
            const auto pool = std::find_if(pools.begin(), pools.end(), [&](PoolId each) {
                return rooms[each] >= piece.units;
            });
            if (pool == pools.end())
            {
                return std::nullopt;
            }
            rooms[*pool] -= piece.units;
            piece.pools.push_back(*pool);
        }
        if (piece.units > 0)
        {
            routing.pieces[parts[id].first].push_back(std::move(piece));
        }
    }
    return routing;
}

} // namespace ns3::optinet::grooming
