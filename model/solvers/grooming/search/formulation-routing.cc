// SPDX-License-Identifier: GPL-2.0-only

#include "formulation.h"

#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

/// A value of the solver's that is no larger counts as 0.
constexpr double NO_FLOW = 1e-4;

/// The lightpaths of one kind in a pool, as a pool of the routing, and the room that they have
/// left.
struct KindRoom
{
    PoolId pool;
    Units units;
};

/// Takes as much of the piece as fits the first kinds with room, and at least one unit.
Piece
PourPiece(Piece& piece, std::vector<std::vector<KindRoom>>& rooms)
{
    Piece part{piece.units};
    for (const PoolId pool : piece.pools)
    {
        // The last kind takes what the solver's rounding leaves over.
        while (rooms[pool].size() > 1 && rooms[pool].back().units <= 0)
        {
            rooms[pool].pop_back();
        }
        part.pools.push_back(rooms[pool].back().pool);
        part.units =
            rooms[pool].size() > 1 ? std::min(part.units, rooms[pool].back().units) : part.units;
    }
    for (const PoolId pool : piece.pools)
    {
        rooms[pool].back().units -= part.units;
    }
    piece.units -= part.units;
    return part;
}

} // namespace

double
Formulation::ReadObjective(double value) const
{
    const bool isCount =
        m_plan.minimizes != Objective::DELAY && m_plan.minimizes != Objective::COST;
    return (isCount ? std::round(value) : value) / m_scale;
}

Units
Formulation::ToUnits(double amount) const
{
    return m_plan.granularityMbps
               ? std::llround(amount)
               : static_cast<Units>(amount / m_capacity * static_cast<double>(m_topology.capacity));
}

/// Flow decomposition: removes the path of fewest hops from the remaining flow, and returns it.
std::optional<Piece>
Formulation::TakePath(const DemandFlow& demandFlow, std::vector<double>& values) const
{
    const Request& request = m_topology.requests[demandFlow.demand];
    const size_t layers = demandFlow.flow.size();
    const size_t nodes = m_topology.arcsFrom.size();
    const auto stateOf = [&](NodeId node, size_t layer) {
        return static_cast<uint32_t>(node == request.target ? node : layer % layers * nodes + node);
    };
    SearchTree tree;
    tree.Grow(layers * nodes,
              request.source,
              request.target,
              [&](uint32_t state, const auto& reach) {
                  const size_t layer = state / nodes;
                  for (PoolId pool = 0; pool < m_pools.size(); ++pool)
                  {
                      const Pool& arc = m_pools[pool];
                      const std::optional<Variable>& variable = demandFlow.flow[layer][pool];
                      if (arc.from == state % nodes && variable && values[*variable] > NO_FLOW)
                      {
                          reach(stateOf(arc.to, layer + 1), 1, layer * m_pools.size() + pool);
                      }
                  }
              });
    Piece piece;
    std::vector<Variable> used;
    double amount = UNUSABLE;
    for (uint32_t step = tree.lastStep[request.target]; step != SearchTree::NONE;)
    {
        const size_t layer = step / m_pools.size();
        const PoolId pool = step % m_pools.size();
        piece.pools.insert(piece.pools.begin(), pool);
        used.push_back(demandFlow.flow[layer][pool].value());
        amount = std::min(amount, values[used.back()]);
        step = tree.lastStep[stateOf(m_pools[pool].from, layer)];
    }
    for (const Variable variable : used)
    {
        values[variable] -= amount;
    }
    if (!m_topology.poolsCapacity)
    {
        amount = demandFlow.size ? values[*demandFlow.size] : GetAmount(demandFlow.demand);
    }
    if (used.empty() || (demandFlow.size && amount <= NO_FLOW))
    {
        return std::nullopt;
    }
    piece.units = ToUnits(amount);
    return piece;
}

/// A routing with a pool for each kind that is lit.
Routing
Formulation::SplitByKind(const std::vector<Pieces>& pieces, const std::vector<double>& values) const
{
    const PoolId sides = m_plan.duplex ? 2 : 1;
    const OpticalLayer optics(m_plan);
    Routing routing{std::vector<Pieces>(pieces.size()), {}};
    std::vector<std::vector<KindRoom>> rooms(m_pools.size());
    for (PoolId first = 0; first < m_pools.size(); first += sides)
    {
        const std::vector<LightpathChoices::Kind>& kinds = *m_pools[first].kinds;
        for (size_t kind = 0; kind < kinds.size(); ++kind)
        {
            const int64_t count = std::llround(values[m_pools[first].firstCount + kind]);
            const bool isKept = count > 0 || (kind + 1 == kinds.size() && rooms[first].empty());
            for (PoolId pool = first; isKept && pool < first + sides; ++pool)
            {
                const Lightpath& lightpath = kinds[kind].lightpath;
                rooms[pool].push_back(
                    {static_cast<PoolId>(routing.arcOf.size()), count * kinds[kind].capacity});
                routing.arcOf.push_back(m_pools[pool].arc);
                routing.wantedOf.push_back(pool == first ? lightpath : optics.Reverse(lightpath));
            }
        }
    }
    for (DemandId id = 0; id < pieces.size(); ++id)
    {
        for (Piece piece : pieces[id])
        {
            while (piece.units > 0)
            {
                routing.pieces[id].push_back(PourPiece(piece, rooms));
            }
        }
    }
    return routing;
}

Routing
Formulation::Read(std::vector<double> values) const
{
    std::vector<Pieces> pieces(m_topology.requests.size());
    for (const DemandFlow& demandFlow : m_flows)
    {
        while (std::optional<Piece> piece = TakePath(demandFlow, values))
        {
            pieces[demandFlow.demand].push_back(std::move(*piece));
            if (!m_topology.poolsCapacity)
            {
                break;
            }
        }
    }
    for (const auto& [demand, pools, amount] : m_paths)
    {
        if (values[amount] > NO_FLOW)
        {
            pieces[demand].push_back({ToUnits(values[amount]), {pools.begin(), pools.end()}});
        }
    }
    // The first piece absorbs the solver's rounding.
    for (DemandId id = 0; id < pieces.size(); ++id)
    {
        Units lacking = m_topology.requests[id].units;
        for (const Piece& piece : pieces[id])
        {
            lacking -= piece.units;
        }
        if (!pieces[id].empty())
        {
            pieces[id].front().units += lacking;
        }
    }
    return SplitByKind(pieces, values);
}

} // namespace ns3::optinet::grooming
