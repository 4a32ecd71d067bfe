// SPDX-License-Identifier: GPL-2.0-only

#include "ruin.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::stack
{

namespace
{

constexpr uint32_t MOST_RIVALS = 4;       ///< Lightpaths among which the poorest is picked.
constexpr uint32_t LIGHTPATH_DRAWS = 200; ///< Tries to find a lightpath of some kind.
constexpr uint32_t RECALL_DRAWS = 8;      ///< Tries to find a demand that is away from a lightpath.

} // namespace

Ruin::Ruin(Placement& placement, Random& random)
    : m_placement(placement),
      m_layers(placement.layers),
      m_random(random),
      m_isRemoved(m_layers.plan.demands.size())
{
}

void
Ruin::Start()
{
    for (const Removal& removal : removed)
    {
        m_isRemoved[removal.demand] = false;
    }
    removed.clear();
}

bool
Ruin::IsAtHome(DemandId demand) const
{
    return m_placement[demand].stayingMbps > 0 && !m_placement[demand].HasMoved();
}

void
Ruin::Remove(DemandId demand, std::optional<Intent> intent)
{
    if (!m_isRemoved[demand])
    {
        m_isRemoved[demand] = true;
        removed.push_back(
            {demand, intent.value_or(IsAtHome(demand) ? Intent::STAY : Intent::DRIFT)});
        m_placement.Clear(demand);
    }
}

void
Ruin::RemoveUser(LightpathId id, std::optional<Intent> intent)
{
    Remove(m_layers.lsps[m_random.Pick(m_layers.lightpaths[id].lsps)].demand, intent);
}

size_t
Ruin::CountLeaving() const
{
    return CountIf(removed, [this](const Removal& removal) {
        return removal.intent == Intent::LEAVE && m_placement[removal.demand].formerMbps > 0;
    });
}

std::optional<LightpathId>
Ruin::PickPoorLightpath()
{
    // An installed one takes a move for each demand on it.
    const bool countsDemands = m_random.Below(2) == 0;
    const auto measure = [&](LightpathId id) {
        const Layers::LightpathState& lit = m_layers.lightpaths[id];
        const LightpathId back = m_layers.plan.duplex ? id ^ 1 : id;
        const double mbps = std::max(m_layers.GetNeededMbps(id), m_layers.GetNeededMbps(back));
        const size_t demands = lit.isInstalled && countsDemands ? lit.lsps.size() : 1;
        return mbps / lit.rate->usableMbps * static_cast<double>(demands);
    };
    std::optional<LightpathId> poorest;
    uint32_t rivals = 1 + m_random.Below(MOST_RIVALS);
    for (uint32_t draw = 0; draw < LIGHTPATH_DRAWS && rivals > 0 && !m_layers.lightpaths.empty();
         ++draw)
    {
        const LightpathId id = m_random.Below(m_layers.lightpaths.size());
        if (m_layers.lightpaths[id].isPaid && !m_layers.lightpaths[id].isKept)
        {
            poorest = !poorest || measure(id) < measure(*poorest) ? id : poorest;
            --rivals;
        }
    }
    return poorest;
}

void
Ruin::Empty(LightpathId id, bool isPartial)
{
    const Layers::LightpathState& lit = m_layers.lightpaths[id];
    const LineRate* rate = lit.rate;
    const std::optional<Intent> intent =
        lit.isInstalled ? std::optional(Intent::LEAVE) : std::nullopt;
    while (!m_layers.IsIdle(id) && (!isPartial || lit.rate == rate))
    {
        const bool isBack =
            m_layers.plan.duplex && m_layers.GetNeededMbps(id ^ 1) > m_layers.GetNeededMbps(id);
        RemoveUser(isBack || lit.lsps.empty() ? id ^ 1 : id, intent);
    }
}

void
Ruin::RecallOne(LightpathId id)
{
    const std::vector<DemandId>& homed = m_placement.homedOn[id];
    for (uint32_t draw = 0; draw < RECALL_DRAWS && !homed.empty(); ++draw)
    {
        if (const DemandId demand = m_random.Pick(homed); !m_isRemoved[demand] && !IsAtHome(demand))
        {
            Remove(demand);
            return;
        }
    }
}

void
Ruin::MakeRoomAtHome(DemandId demand)
{
    const size_t first = removed.size();
    Remove(demand, Intent::RETURN);
    const Home& home = m_placement.adoption.homes[demand];
    const Placement::DemandState& state = m_placement[demand];
    const double growth = state.allowedLsps > state.homeLsps ? 1 : state.mbps / home.formerMbps;
    for (const Route& route : home.routes)
    {
        for (const LightpathId id : route.lightpaths)
        {
            const Layers::LightpathState& lit = m_layers.lightpaths[id];
            // A lightpath that comes back into the plan has room for all that left it.
            for (size_t index = 0; !lit.isPaid && index < m_placement.homedOn[id].size(); ++index)
            {
                Remove(m_placement.homedOn[id][index]);
            }
            while (
                !lit.lsps.empty() &&
                !Fits(m_layers.GetNeededMbps(id, demand, growth * route.mbps), lit.mostWorkingMbps))
            {
                RemoveUser(id, std::nullopt);
            }
        }
    }
    for (size_t index = first + 1, end = removed.size(); index < end; ++index)
    {
        for (const Route& route : m_placement.adoption.homes[removed[index].demand].routes)
        {
            for (const LightpathId id : route.lightpaths)
            {
                RecallOne(id);
            }
        }
    }
}

bool
Ruin::MakeRoomOnFibers(DemandId demand, const Path& fibers)
{
    Remove(demand, m_random.Below(2) == 0 ? Intent::RETURN : Intent::LEAVE);
    const bool mayTearDown = m_layers.plan.wavelengths && m_random.Below(2) == 0;
    bool hasTornDown = false;
    for (uint32_t count = 1 + m_random.Below(fibers.size()); count > 0; --count)
    {
        const LinkId fiber = m_random.Pick(fibers);
        for (uint32_t draw = 0; draw < LIGHTPATH_DRAWS && !m_layers.lightpaths.empty(); ++draw)
        {
            const LightpathId id = m_random.Below(m_layers.lightpaths.size());
            const Layers::LightpathState& lit = m_layers.lightpaths[id];
            if (lit.isLit && (mayTearDown || !lit.isInstalled) && IsAmong(fiber, lit.optical.links))
            {
                Empty(id, false);
                if (lit.isInstalled)
                {
                    m_placement.TearDown(id);
                    hasTornDown = true;
                }
                break;
            }
        }
    }
    return hasTornDown;
}

void
Ruin::RemoveRelated(uint32_t count, bool evicts)
{
    for (; count > 0 && !removed.empty(); --count)
    {
        const Demand& demand = m_layers.plan.demands[m_random.Pick(removed).demand];
        const Path& near = m_layers.litFrom[m_random.Below(2) == 0 ? demand.source : demand.target];
        if (near.empty())
        {
            continue;
        }
        const std::vector<LspId>& lsps = m_layers.lightpaths[m_random.Pick(near)].lsps;
        // One that is all at home would only come back.
        for (uint32_t draw = 0; draw < RECALL_DRAWS && !lsps.empty(); ++draw)
        {
            const DemandId other = m_layers.lsps[m_random.Pick(lsps)].demand;
            const Placement::DemandState& state = m_placement[other];
            if (evicts || !IsAtHome(other) ||
                (state.allowedLsps > 1 && !Fits(state.carriedMbps, state.stayingMbps)))
            {
                Remove(other, evicts ? std::optional(Intent::LEAVE) : std::nullopt);
                break;
            }
        }
    }
}

} // namespace ns3::optinet::stack
