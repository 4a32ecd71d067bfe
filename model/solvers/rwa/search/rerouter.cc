// SPDX-License-Identifier: GPL-2.0-only

#include "rerouter.h"

namespace ns3::optinet::rwa
{

namespace
{

/// Unreachable. A channel's cost and a length can be added to it within 16 bits.
constexpr int UNREACHED = 22'000;

/// With more wavelengths than these blocks hold, each search sees a random range of them.
constexpr uint32_t MAX_BLOCKS = 64;

} // namespace

int
Rerouter::Improve(Assignment& paths,
                  PathId id,
                  const ConflictTable& table,
                  Scope scope,
                  Random& random)
{
    const FiberGraph& graph = m_model.graph;
    OpticalPath& path = paths[id];
    const int length = GetLength(path.links);
    const bool hasWavelength = path.wavelength < table.CountWavelengths();
    int cost = hasWavelength ? length : INT32_MAX;
    for (size_t hop = 0; hasWavelength && hop < path.links.size(); ++hop)
    {
        cost += table.GetCosts(path.links[hop])[path.wavelength];
    }
    const PairId pair = m_model.GetPair(id);
    const bool hasPartner = graph.routesPerRequest > 1;
    const int longest =
        std::min(cost, scope == Scope::ANY ? UNREACHED : length + RouteSubgraphs::HOP);
    static const Path noPartner;
    const Path& partner = hasPartner ? paths[id ^ 1].links : noPartner;
    const Pair limits = graph.LimitBeside(m_model.pairs[pair], partner);
    const Subgraph& subgraph = hasPartner || scope == Scope::ANY
                                   ? m_subgraphs.MakeWide(limits, longest, partner)
                                   : m_subgraphs.GetNarrow(pair);
    std::optional<int> found = Search(subgraph, table, cost, random);
    // The narrow subgraph of a limited pair may lack the path's own route.
    if (found
            ? !graph.IsWithinReach(limits, m_found.links) || !graph.IsInTime(limits, m_found.links)
            : !hasWavelength || limits.IsLimited())
    {
        found = Search(m_subgraphs.MakeSingle(path.links), table, cost, random);
    }
    if (found)
    {
        path.links = m_found.links;
        path.wavelength = m_found.wavelength;
    }
    else if (!hasWavelength)
    {
        path.wavelength = random.Below(table.CountWavelengths());
    }
    return found.value_or(std::min(cost, UNREACHED));
}

std::optional<int>
Rerouter::Search(const Subgraph& subgraph, const ConflictTable& table, int maxCost, Random& random)
{
    const uint32_t allBlocks = BlocksFor(table.CountWavelengths());
    m_blocks = std::min(allBlocks, MAX_BLOCKS);
    m_firstBlock = 0;
    if (allBlocks > m_blocks)
    {
        // The first and last wavelengths are then seen as often as the others.
        m_firstBlock =
            std::clamp(random.Below(allBlocks + m_blocks), m_blocks, allBlocks) - m_blocks;
    }
    const size_t width = size_t{m_blocks} * BLOCK_SIZE;
    m_distances.resize(std::max(m_distances.size(), width * subgraph.CountNodes()));
    const size_t offered =
        std::min<size_t>(width, table.CountWavelengths() - m_firstBlock * BLOCK_SIZE);
    std::fill_n(m_distances.data(), offered, 0);
    std::fill_n(m_distances.data() + offered, width - offered, UNREACHED);
    if (subgraph.isAcyclic)
    {
        Relax<true>(subgraph, table);
    }
    else
    {
        std::fill_n(m_distances.data() + width, width * (subgraph.CountNodes() - 1), UNREACHED);
        while (Relax<false>(subgraph, table))
        {
        }
    }

    const Block* arrivals = AsBlocks(&m_distances[width * (subgraph.CountNodes() - 1)]);
    Block least = Filled(UNREACHED);
    for (uint32_t block = 0; block < m_blocks; ++block)
    {
        least = Least(least, arrivals[block]);
    }
    const int cost = LeastOf(least);
    if (cost >= UNREACHED || cost > maxCost)
    {
        return std::nullopt;
    }
    m_ties.clear();
    for (uint32_t block = 0; block < m_blocks; ++block)
    {
        ForEachSet(arrivals[block] == Filled(cost),
                   [&](uint32_t index) { m_ties.push_back(block * BLOCK_SIZE + index); });
    }
    TraceBack(subgraph, table, random.Pick(m_ties), random);
    return cost;
}

/// One pass over the arcs. If the subgraph is acyclic, that is the whole search, and each node's
/// first arc overwrites what an earlier search left. Otherwise it returns whether a distance fell.
template <bool IS_ONLY_PASS>
bool
Rerouter::Relax(const Subgraph& subgraph, const ConflictTable& table)
{
    const size_t blocks = m_blocks;
    Block* distances = AsBlocks(m_distances.data());
    const Block* allCosts = AsBlocks(table.GetCosts(0)) + m_firstBlock;
    const size_t blocksPerLink = table.GetStride() / BLOCK_SIZE;
    const Subgraph::Arc* arcs = subgraph.arcs.data();
    const uint16_t* firstArc = subgraph.firstArc.data();
    const uint32_t nodes = subgraph.CountNodes();
    Block changes{};
    for (uint32_t node = 1; node < nodes; ++node)
    {
        Block* to = distances + node * blocks;
        const uint32_t first = firstArc[node];
        const uint32_t end = firstArc[node + 1];
        if (IS_ONLY_PASS && first == end)
        {
            std::fill_n(to, blocks, Filled(UNREACHED));
        }
        for (uint32_t index = first; index < end; ++index)
        {
            const Block* from = distances + arcs[index].from * blocks;
            const Block* costs = allCosts + arcs[index].link * blocksPerLink;
            const Block length = Filled(arcs[index].length);
            const bool overwrites = IS_ONLY_PASS && index == first;
            for (size_t block = 0; block < blocks; ++block)
            {
                const Block before = overwrites ? Filled(UNREACHED) : to[block];
                const Block after = Least(before, from[block] + costs[block] + length);
                to[block] = after;
                changes |= IS_ONLY_PASS ? Block{} : before ^ after;
            }
        }
    }
    m_work += 20 + static_cast<double>(subgraph.arcs.size()) * (0.5 + 0.09 * m_blocks);
    return HasAny(changes);
}

// Distances fall at each step back, so the route is loopless. Ties are broken at random.
void
Rerouter::TraceBack(const Subgraph& subgraph,
                    const ConflictTable& table,
                    uint32_t lane,
                    Random& random)
{
    const size_t width = size_t{m_blocks} * BLOCK_SIZE;
    m_found.wavelength = m_firstBlock * BLOCK_SIZE + lane;
    m_found.links.clear();
    for (uint32_t node = subgraph.CountNodes() - 1; node != 0;)
    {
        const int distance = m_distances[node * width + lane];
        uint32_t chosen = subgraph.firstArc[node];
        uint32_t ties = 0;
        for (uint32_t index = chosen; index < subgraph.firstArc[node + 1]; ++index)
        {
            const Subgraph::Arc& arc = subgraph.arcs[index];
            if (m_distances[arc.from * width + lane] + arc.length +
                        table.GetCosts(arc.link)[m_found.wavelength] ==
                    distance &&
                (++ties == 1 || random.Below(ties) == 0))
            {
                chosen = index;
            }
        }
        m_found.links.push_back(subgraph.arcs[chosen].link);
        node = subgraph.arcs[chosen].from;
    }
    std::reverse(m_found.links.begin(), m_found.links.end());
}

} // namespace ns3::optinet::rwa
