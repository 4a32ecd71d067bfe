// SPDX-License-Identifier: GPL-2.0-only

#include "placement.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::stack
{

namespace
{

constexpr double PLACED_ROUNDING = 1e-9; ///< As a fraction of a demand.

} // namespace

double
Placement::DemandState::GetLeftMbps() const
{
    return mbps - carriedMbps > PLACED_ROUNDING * mbps ? mbps - carriedMbps : 0;
}

bool
Placement::DemandState::HasMoved() const
{
    return stayingMbps < std::min(formerMbps, carriedMbps) * (1 - CARRIED_TOLERANCE / 4);
}

Placement::Placement(const Task& task, const Solution& groomed)
    : layers(task, {}),
      adoption(Adopt(layers)),
      homedOn(layers.lightpaths.size()),
      m_demands(adoption.homes.size())
{
    const Plan& plan = task.blank;
    for (DemandId id = 0; id < m_demands.size(); ++id)
    {
        DemandState& state = m_demands[id];
        const Home& home = adoption.homes[id];
        state.mbps = RoundUpToSlots(plan, plan.demands[id].mbps);
        state.allowedLsps = layers.CountAllowedLsps(id);
        state.homeLsps = home.routes.size();
        for (const Route& route : home.routes)
        {
            const LspId lsp = OpenLsp(id);
            m_homeMbps[lsp] = RoundUpToSlots(plan, route.mbps);
            state.formerMbps += m_homeMbps[lsp];
            for (const LightpathId hop : route.lightpaths)
            {
                homedOn[hop].push_back(id);
            }
        }
        state.formerMbps += home.formerMbps - SumBy(home.routes, &Route::mbps);
        state.formerMbps = home.isIntact || !plan.granularityMbps ? state.formerMbps : state.mbps;
        m_totals.incomplete += state.mbps > 0 ? 1 : 0;
        m_totals.missingMbps += state.mbps;
    }
    for (size_t id = 0; id < groomed.lightpaths.size(); id += plan.duplex ? 2 : 1)
    {
        layers.optics.Take(groomed.lightpaths[id]);
        layers.Add(groomed.lightpaths[id]);
    }
    for (const Route& route : groomed.routes)
    {
        Apply(OpenLsp(route.demand), route.lightpaths, RoundUpToSlots(plan, route.mbps));
    }
}

LspId
Placement::OpenLsp(DemandId demand)
{
    const auto id = static_cast<LspId>(layers.lsps.size());
    layers.lsps.push_back({demand, 0, {}});
    m_homeMbps.push_back(0);
    m_demands[demand].lsps.push_back(id);
    return id;
}

double
Placement::GetUnevenness(const Path& links) const
{
    double sum = 0;
    for (const LightpathId id : links)
    {
        if (const Layers::LightpathState& lit = layers.lightpaths[id]; !lit.isKept)
        {
            const double mbps = std::max(layers.GetNeededMbps(id),
                                         layers.GetNeededMbps(layers.plan.duplex ? id ^ 1 : id));
            const double fill = std::max(0.0, mbps / lit.rate->usableMbps);
            sum += std::sqrt(fill) - fill;
        }
    }
    return sum;
}

void
Placement::Tally(LspId id, int sign)
{
    const Lsp& lsp = layers.lsps[id];
    if (lsp.links.empty())
    {
        return;
    }
    DemandState& state = m_demands[lsp.demand];
    state.usedLsps += sign;
    m_totals.lsps += sign;
    const bool isEmpty = state.usedLsps == 0;
    state.carriedMbps = isEmpty ? 0 : state.carriedMbps + sign * lsp.mbps;
    state.stayingMbps = isEmpty ? 0 : state.stayingMbps + sign * std::min(lsp.mbps, m_homeMbps[id]);
    m_totals.hopMbps += sign * lsp.mbps * static_cast<double>(lsp.links.size());
    m_totals.lengthMbps += sign * lsp.mbps * layers.GetLength(lsp.links);
    m_work += 8 + static_cast<double>(lsp.links.size()) *
                      (6 + 0.3 * static_cast<double>(layers.CountRows()));
}

void
Placement::Apply(LspId id, Path links, double mbps)
{
    const Lsp& lsp = layers.lsps[id];
    const DemandState& state = m_demands[lsp.demand];
    const double leftMbps = state.GetLeftMbps();
    const bool hadMoved = state.HasMoved();
    // One of the two routes is empty, or they are the same.
    const Path touched = links.empty() ? lsp.links : links;
    m_totals.unevenness -= GetUnevenness(touched);
    Tally(id, -1);
    layers.SetPath(id, std::move(links), mbps);
    Tally(id, 1);
    m_totals.unevenness += GetUnevenness(touched);
    m_totals.incomplete += (state.GetLeftMbps() > 0 ? 1 : 0) - (leftMbps > 0 ? 1 : 0);
    m_totals.missingMbps =
        m_totals.incomplete == 0 ? 0 : m_totals.missingMbps + state.GetLeftMbps() - leftMbps;
    if (state.HasMoved() && !hadMoved)
    {
        moved.push_back(lsp.demand);
    }
    else if (hadMoved && !state.HasMoved())
    {
        *std::find(moved.rbegin(), moved.rend(), lsp.demand) = moved.back();
        moved.pop_back();
    }
}

void
Placement::Set(LspId id, Path links, double mbps)
{
    m_journal.push_back({Change::LSP, id, layers.lsps[id].mbps, {layers.lsps[id].links}});
    Apply(id, std::move(links), mbps);
}

void
Placement::Grow(LspId id, double mbps)
{
    Set(id, layers.lsps[id].links, layers.lsps[id].mbps + mbps);
}

void
Placement::Resume(DemandId demand, size_t route, double mbps)
{
    Set(m_demands[demand].lsps[route], adoption.homes[demand].routes[route].lightpaths, mbps);
}

void
Placement::Add(DemandId demand, const Path& links, double mbps)
{
    const DemandState& state = m_demands[demand];
    std::optional<LspId> vacant;
    for (size_t index = 0; index < state.lsps.size(); ++index)
    {
        const LspId id = state.lsps[index];
        const Path& own = layers.lsps[id].links;
        if (own == links)
        {
            Grow(id, mbps);
            return;
        }
        const bool isOpen = index < state.homeLsps
                                ? adoption.homes[demand].routes[index].lightpaths == links
                                : true;
        vacant = !vacant && own.empty() && isOpen ? id : vacant;
    }
    Set(vacant ? *vacant : OpenLsp(demand), links, mbps);
}

void
Placement::Clear(DemandId demand)
{
    for (const LspId id : m_demands[demand].lsps)
    {
        const Path links = layers.lsps[id].links;
        if (!links.empty())
        {
            Set(id, {}, 0);
        }
        for (const LightpathId link : links)
        {
            if (!layers.lightpaths[link].isInstalled && layers.IsIdle(link))
            {
                TearDown(link);
            }
        }
    }
}

std::optional<LightpathId>
Placement::Light(const Lightpath& wanted)
{
    constexpr double WORK_TO_LIGHT = 120;
    m_work += WORK_TO_LIGHT;
    const std::optional<Lightpath> fitted = layers.optics.Fit(wanted);
    if (!fitted)
    {
        return std::nullopt;
    }
    layers.optics.Take(*fitted);
    return m_journal.emplace_back(Change{Change::LIGHT, layers.Add(*fitted)}).id;
}

void
Placement::TearDown(LightpathId id)
{
    constexpr double WORK_TO_RELEASE = 100;
    m_work += WORK_TO_RELEASE;
    const Layers::LightpathState& lit = layers.lightpaths[id];
    m_journal.push_back({Change::RELEASE, id, 0, lit.optical, lit.isKept});
    layers.SetKept(id, false);
    layers.Release(id);
}

void
Placement::AllowRelease()
{
    std::vector<bool> isReleasable = Transform(homedOn, [](auto& each) { return !each.empty(); });
    const LightpathId pairing = layers.plan.duplex ? 1 : 0;
    for (LightpathId id = 0; id < homedOn.size(); ++id)
    {
        isReleasable[id] = isReleasable[id] || isReleasable[id ^ pairing];
    }
    for (const Bypass& bypass : adoption.bypasses)
    {
        for (const LightpathId id : bypass.links)
        {
            isReleasable[id] = isReleasable[id ^ pairing] = false;
        }
    }
    for (LightpathId id = 0; id < homedOn.size(); id += 1 + pairing)
    {
        m_totals.unevenness -= GetUnevenness({id});
        layers.SetKept(id, layers.lightpaths[id].isLit && !isReleasable[id]);
        m_totals.unevenness += GetUnevenness({id});
    }
}

void
Placement::UndoTo(size_t mark)
{
    for (; m_journal.size() > mark; m_journal.pop_back())
    {
        Change& change = m_journal.back();
        switch (change.kind)
        {
        case Change::LSP:
            Apply(change.id, std::move(change.former.links), change.mbps);
            break;
        case Change::LIGHT:
            layers.Release(change.id);
            break;
        case Change::RELEASE:
            layers.Relight(change.id, change.former);
            layers.SetKept(change.id, change.wasKept);
            break;
        }
    }
}

Layers
Placement::Export() const
{
    Layers exported = layers;
    for (DemandId id = 0; layers.plan.granularityMbps && id < m_demands.size(); ++id)
    {
        const DemandState& state = m_demands[id];
        // The route with most above its rate at home leaves a slot partly empty.
        const auto surplus = [&](size_t index) {
            const Lsp& lsp = layers.lsps[state.lsps[index]];
            const bool isHome = index < state.homeLsps;
            return lsp.links.empty()
                       ? -UNUSABLE
                       : lsp.mbps - (isHome ? adoption.homes[id].routes[index].mbps : 0);
        };
        if (state.usedLsps > 0 && state.GetLeftMbps() == 0)
        {
            const LspId last = state.lsps[OrderBy(state.lsps.size(), surplus).back()];
            exported.lsps[last].mbps -= state.carriedMbps - layers.plan.demands[id].mbps;
        }
    }
    return exported;
}

} // namespace ns3::optinet::stack
