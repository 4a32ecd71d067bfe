// SPDX-License-Identifier: GPL-2.0-only

#include "rerouter.h"

namespace ns3::optinet::rwa
{

namespace
{

/// No way. A slot's cost and a length can be added to it within 16 bits.
constexpr int FAR = 22'000;

/// Of more wavelengths than these blocks hold, each search sees a random range.
constexpr uint32_t MOST_BLOCKS = 64;

} // namespace

int
Rerouter::Improve(Assignment& rays, RayId id, const ClashTable& table, Scope scope, Random& random)
{
    const FiberGraph& graph = m_model.graph;
    Ray& ray = rays[id];
    const int length = GetLength(ray.links);
    const bool hasWavelength = ray.wavelength < table.CountWavelengths();
    int cost = hasWavelength ? length : INT32_MAX;
    for (size_t hop = 0; hasWavelength && hop < ray.links.size(); ++hop)
    {
        cost += table.GetCosts(ray.links[hop])[ray.wavelength];
    }
    const PairId pair = m_model.GetPair(id);
    const bool hasMate = graph.routesPerWay > 1;
    const int longest = std::min(cost, scope == Scope::ANY ? FAR : length + Corridors::HOP);
    static const Path noMate;
    const Corridor& corridor =
        hasMate || scope == Scope::ANY
            ? m_corridors.MakeWide(pair, longest, hasMate ? rays[id ^ 1].links : noMate)
            : m_corridors.GetNarrow(pair);
    std::optional<int> found = Search(corridor, table, cost, random);
    if (found ? !graph.IsWithinReach(m_found.links) : !hasWavelength)
    {
        found = Search(m_corridors.MakeSingle(ray.links), table, cost, random);
    }
    if (found)
    {
        ray.links = m_found.links;
        ray.wavelength = m_found.wavelength;
    }
    else if (!hasWavelength)
    {
        ray.wavelength = random.Below(table.CountWavelengths());
    }
    return found.value_or(std::min(cost, FAR));
}

std::optional<int>
Rerouter::Search(const Corridor& corridor, const ClashTable& table, int mostCost, Random& random)
{
    const uint32_t allBlocks = BlocksFor(table.CountWavelengths());
    m_blocks = std::min(allBlocks, MOST_BLOCKS);
    m_firstBlock = 0;
    if (allBlocks > m_blocks)
    {
        // The first and last wavelengths are then seen as often as the others.
        m_firstBlock =
            std::clamp(random.Below(allBlocks + m_blocks), m_blocks, allBlocks) - m_blocks;
    }
    const size_t width = size_t{m_blocks} * BLOCK_SIZE;
    m_distances.resize(std::max(m_distances.size(), width * corridor.CountNodes()));
    const size_t offered =
        std::min<size_t>(width, table.CountWavelengths() - m_firstBlock * BLOCK_SIZE);
    std::fill_n(m_distances.data(), offered, 0);
    std::fill_n(m_distances.data() + offered, width - offered, FAR);
    if (corridor.leadsForward)
    {
        Relax<true>(corridor, table);
    }
    else
    {
        std::fill_n(m_distances.data() + width, width * (corridor.CountNodes() - 1), FAR);
        while (Relax<false>(corridor, table))
        {
        }
    }

    const Block* arrivals = AsBlocks(&m_distances[width * (corridor.CountNodes() - 1)]);
    Block least = Filled(FAR);
    for (uint32_t block = 0; block < m_blocks; ++block)
    {
        least = Least(least, arrivals[block]);
    }
    const int cost = LeastOf(least);
    if (cost >= FAR || cost > mostCost)
    {
        return std::nullopt;
    }
    m_ties.clear();
    for (uint32_t block = 0; block < m_blocks; ++block)
    {
        ForEachSet(arrivals[block] == Filled(cost),
                   [&](uint32_t index) { m_ties.push_back(block * BLOCK_SIZE + index); });
    }
    TraceBack(corridor, table, random.Pick(m_ties), random);
    return cost;
}

/// One pass over the arcs. In a corridor that leads forward, that is the whole search, and each
/// node's first arc overwrites what an earlier search left. Otherwise it returns whether a distance
/// fell.
template <bool IS_ONLY_PASS>
bool
Rerouter::Relax(const Corridor& corridor, const ClashTable& table)
{
    const size_t blocks = m_blocks;
    Block* distances = AsBlocks(m_distances.data());
    const Block* allCosts = AsBlocks(table.GetCosts(0)) + m_firstBlock;
    const size_t blocksPerLink = table.GetStride() / BLOCK_SIZE;
    const Corridor::Arc* arcs = corridor.arcs.data();
    const uint16_t* firstArc = corridor.firstArc.data();
    const uint32_t nodes = corridor.CountNodes();
    Block changes{};
    for (uint32_t node = 1; node < nodes; ++node)
    {
        Block* to = distances + node * blocks;
        const uint32_t first = firstArc[node];
        const uint32_t end = firstArc[node + 1];
        if (IS_ONLY_PASS && first == end)
        {
            std::fill_n(to, blocks, Filled(FAR));
        }
        for (uint32_t index = first; index < end; ++index)
        {
            const Block* from = distances + arcs[index].from * blocks;
            const Block* costs = allCosts + arcs[index].link * blocksPerLink;
            const Block length = Filled(arcs[index].length);
            const bool overwrites = IS_ONLY_PASS && index == first;
            for (size_t block = 0; block < blocks; ++block)
            {
                const Block before = overwrites ? Filled(FAR) : to[block];
                const Block after = Least(before, from[block] + costs[block] + length);
                to[block] = after;
                changes |= IS_ONLY_PASS ? Block{} : before ^ after;
            }
        }
    }
    m_work += 20 + static_cast<double>(corridor.arcs.size()) * (0.5 + 0.09 * m_blocks);
    return HasAny(changes);
}

// Distances fall at each step back, so the route passes no node twice.
void
Rerouter::TraceBack(const Corridor& corridor,
                    const ClashTable& table,
                    uint32_t lane,
                    Random& random)
{
    const size_t width = size_t{m_blocks} * BLOCK_SIZE;
    m_found.wavelength = m_firstBlock * BLOCK_SIZE + lane;
    m_found.links.clear();
    for (uint32_t node = corridor.CountNodes() - 1; node != 0;)
    {
        const int distance = m_distances[node * width + lane];
        uint32_t chosen = corridor.firstArc[node];
        uint32_t ties = 0;
        for (uint32_t index = chosen; index < corridor.firstArc[node + 1]; ++index)
        {
            const Corridor::Arc& arc = corridor.arcs[index];
            if (m_distances[arc.from * width + lane] + arc.length +
                        table.GetCosts(arc.link)[m_found.wavelength] ==
                    distance &&
                (++ties == 1 || random.Below(ties) == 0))
            {
                chosen = index;
            }
        }
        m_found.links.push_back(corridor.arcs[chosen].link);
        node = corridor.arcs[chosen].from;
    }
    std::reverse(m_found.links.begin(), m_found.links.end());
}

} // namespace ns3::optinet::rwa
