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

/// New routes of demands that stay come after the last move. Unless `isExact`, it saves the time
/// to take them off the loads.
size_t
StuckMoveCounter::CountWaiting(const Placement& placement, bool isExact)
{
    const Layers& layers = placement.layers;
    const auto laterMbps = [&](LspId id) {
        const Placement::DemandState& state = placement[layers.lsps[id].demand];
        const bool isHome = id < state.lsps.front() + state.homeLsps;
        return isHome || state.HasMoved() ? 0 : layers.lsps[id].mbps;
    };
    m_loadsMbps.resize(layers.lightpaths.size());
    for (const Gain& gain : m_gains)
    {
        const std::vector<LspId>& lsps = layers.lightpaths[gain.id].lsps;
        m_loadsMbps[gain.id] =
            layers.GetNeededMbps(gain.id) - (isExact ? SumBy(lsps, laterMbps) : 0);
        m_work += 3 + (isExact ? static_cast<double>(lsps.size()) : 0);
    }
    for (const Gain& gain : m_gains)
    {
        m_loadsMbps[gain.id] -= gain.mbps;
    }
    std::vector<size_t> waiting(placement.moved.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    for (size_t before = SIZE_MAX; std::exchange(before, waiting.size()) != waiting.size();)
    {
        EraseIf(waiting, [&](size_t move) { return TryMove(placement, move); });
    }
    return waiting.size();
}

size_t
StuckMoveCounter::Count(const Placement& placement)
{
    m_gains.clear();
    m_firstGain.assign(1, 0);
    for (const DemandId demand : placement.moved)
    {
        ListGains(placement, demand);
    }
    return CountWaiting(placement, false) == 0 ? 0 : CountWaiting(placement, true);
}

} // namespace ns3::optinet::stack
