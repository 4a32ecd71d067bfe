// SPDX-License-Identifier: GPL-2.0-only

#include "stuck-moves.h"

#include "ns3/optinet-ranges.h"

#include <numeric>

namespace ns3::optinet::stack
{

void
StuckMoveCounter::ListGains(const Placement& placement, DemandId demand)
{
    const auto add = [&](const Path& links, double mbps) {
        for (const LightpathId id : links)
        {
            const auto own = m_gains.begin() + static_cast<ptrdiff_t>(m_firstGain.back());
            const auto gain =
                std::find_if(own, m_gains.end(), [&](const Gain& each) { return each.id == id; });
            (gain != m_gains.end() ? *gain : m_gains.emplace_back(Gain{id})).mbps += mbps;
        }
    };
    const Home& home = placement.adoption.homes[demand];
    for (const Route& route : home.routes)
    {
        add(route.lightpaths, -route.mbps * placement[demand].carriedMbps / home.formerMbps);
    }
    for (const LspId id : placement[demand].lsps)
    {
        add(placement.layers.lsps[id].links, placement.layers.lsps[id].mbps);
    }
    m_firstGain.push_back(m_gains.size());
}

bool
StuckMoveCounter::TryMove(const Placement& placement, size_t move)
{
    const auto first = m_gains.begin() + static_cast<ptrdiff_t>(m_firstGain[move]);
    const auto end = m_gains.begin() + static_cast<ptrdiff_t>(m_firstGain[move + 1]);
    m_work += 2;
    if (!std::all_of(first, end, [&](const Gain& gain) {
            return gain.mbps <= 0 || Fits(m_loadsMbps[gain.id] + gain.mbps,
                                          placement.layers.lightpaths[gain.id].rate->usableMbps);
        }))
    {
        return false;
    }
    std::for_each(first, end, [this](const Gain& gain) { m_loadsMbps[gain.id] += gain.mbps; });
    return true;
}

size_t
StuckMoveCounter::Count(const Placement& placement)
{
    const Layers& layers = placement.layers;
    m_gains.clear();
    m_firstGain.assign(1, 0);
    for (const DemandId demand : placement.moved)
    {
        ListGains(placement, demand);
    }
    // The loads before the first move.
    m_loadsMbps.resize(layers.lightpaths.size());
    for (const Gain& gain : m_gains)
    {
        m_loadsMbps[gain.id] = layers.GetNeededMbps(gain.id);
    }
    for (const Gain& gain : m_gains)
    {
        m_loadsMbps[gain.id] -= gain.mbps;
    }
    m_work += 3 * static_cast<double>(m_gains.size());
    std::vector<size_t> waiting(placement.moved.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    for (size_t before = SIZE_MAX; std::exchange(before, waiting.size()) != waiting.size();)
    {
        EraseIf(waiting, [&](size_t move) { return TryMove(placement, move); });
    }
    return waiting.size();
}

} // namespace ns3::optinet::stack
