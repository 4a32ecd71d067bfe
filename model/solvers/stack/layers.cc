// SPDX-License-Identifier: GPL-2.0-only

#include "layers.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"

#include <algorithm>
#include <numeric>

namespace ns3::optinet::stack
{

Layers::Layers(const Task& task, const Solution& groomed)
    : plan(task.blank),
      optics(plan),
      ledger(plan),
      sizesBypasses(task.options.onOverload != OverloadPolicy::REPORT),
      measuresDelay(plan.minimizes == Objective::DELAY ||
                    plan.routeBy.value_or(RoutingMetric::DELAY) == RoutingMetric::DELAY),
      litFrom(plan.network.nodes.size()),
      m_stretchLimitsMs(ListStretchLimitsMs(plan))
{
    if (plan.protection == Protection::FRR)
    {
        risks.emplace(plan);
    }
    TabulateDemands();
    for (size_t id = 0; id < groomed.lightpaths.size(); id += plan.duplex ? 2 : 1)
    {
        optics.Take(groomed.lightpaths[id]);
        Add(groomed.lightpaths[id]);
    }
    for (const Route& route : groomed.routes)
    {
        lsps.push_back({route.demand, route.mbps, {}});
        SetPath(static_cast<LspId>(lsps.size() - 1), route.lightpaths);
    }
}

void
Layers::TabulateDemands()
{
    constexpr double LEAST_SHARE = 1e-30;
    std::vector<ClassLimit> shares = ListShares(plan);
    shares.emplace_back();
    const size_t matrices = std::max<size_t>(1, plan.matrices.size());
    m_rows = matrices * shares.size();
    for (DemandId id = 0; id < plan.demands.size(); ++id)
    {
        const Demand& demand = plan.demands[id];
        for (size_t row = 0; row < m_rows; ++row)
        {
            const ClassLimit& limit = shares[row / matrices];
            const double ofPeak = plan.matrices.empty() || demand.mbps == 0
                                      ? 1
                                      : plan.matrices[row % matrices].mbps[id] / demand.mbps;
            m_loadPerMbps.push_back(limit.Covers(demand.trafficClass)
                                        ? ofPeak / std::max(limit.share, LEAST_SHARE)
                                        : 0);
        }
    }
}

Layers::Span
Layers::Measure(const Lightpath& lightpath)
{
    Span span{lightpath, GetEndsAndDelay(plan.network, lightpath)};
    const std::vector<Link>& fibers = plan.network.links;
    span.length = measuresDelay
                      ? span.link.delayMs
                      : SumBy(lightpath.links, [&](LinkId id) { return fibers[id].weight; });
    span.km = optics.MeasureKm(lightpath);
    const LineRate* fastest = ledger.ChooseRate(span.km, UNUSABLE);
    span.mostMbps = span.mostWorkingMbps = fastest != nullptr ? fastest->usableMbps : 0;
    if (risks && sizesBypasses && plan.modes.size() > 1)
    {
        const auto [entry, isNew] = m_bypassMbps.try_emplace(lightpath.links);
        if (isNew)
        {
            entry->second = risks->FindBypassMbps(lightpath.links, ledger.ListRates());
        }
        span.mostWorkingMbps = std::min(span.mostMbps, entry->second);
    }
    return span;
}

void
Layers::SetFibers(LightpathId id, const Lightpath& lightpath)
{
    SetPaid(id, false);
    for (const LightpathId direction : ListDirections(id))
    {
        LightpathState& lit = lightpaths[direction];
        static_cast<Span&>(lit) = Measure(direction == id ? lightpath : optics.Reverse(lightpath));
        lit.load.resize(m_rows);
    }
    ++m_spectrumVersion;
    Settle(id);
}

void
Layers::SetPaid(LightpathId id, bool isPaid)
{
    LightpathState& lit = lightpaths[id];
    if (lit.isPaid != isPaid)
    {
        lit.isPaid = lightpaths[plan.duplex ? id ^ 1 : id].isPaid = isPaid;
        ledger.CountOptics(lit.optical, isPaid ? 1 : -1);
        ledger.Charge(isPaid ? lit.rate->price : -lit.rate->price);
    }
}

/// Brings its mode and the ledger up to date.
void
Layers::Settle(LightpathId id)
{
    LightpathState& lit = lightpaths[id];
    const LightpathId backId = plan.duplex ? id ^ 1 : id;
    LightpathState& back = lightpaths[backId];
    if (!lit.isInstalled)
    {
        const LineRate* rate = &ledger.ListRates().front();
        if (plan.modes.size() > 1)
        {
            const double mbps = std::max(
                {GetNeededMbps(id), GetNeededMbps(backId), lit.underCutsMbps, back.underCutsMbps});
            const LineRate* reaching = ledger.ChooseRate(lit.km, mbps);
            rate = reaching != nullptr ? reaching : rate;
        }
        ledger.Charge(lit.isPaid ? rate->price - lit.rate->price : 0);
        lit.rate = back.rate = rate;
        lit.optical.mode = back.optical.mode = rate->mode;
    }
    SetPaid(id, lit.isKept || !IsIdle(id));
}

void
Layers::MarkLit(LightpathId id)
{
    for (const LightpathId direction : ListDirections(id))
    {
        lightpaths[direction].isLit = true;
        litFrom[lightpaths[direction].link.from].push_back(direction);
    }
}

LightpathId
Layers::Add(const Lightpath& lightpath)
{
    if (m_freeIds.empty())
    {
        m_freeIds.push_back(static_cast<LightpathId>(lightpaths.size()));
        lightpaths.resize(lightpaths.size() + (plan.duplex ? 2 : 1));
    }
    const LightpathId id = m_freeIds.back();
    m_freeIds.pop_back();
    SetFibers(id, lightpath);
    MarkLit(id);
    return id;
}

LightpathId
Layers::Install(const Lightpath& lightpath)
{
    optics.Take(lightpath);
    const LightpathId id = Add(lightpath);
    const std::vector<LineRate>& rates = ledger.ListRates();
    const LineRate& rate = *std::find_if(rates.begin(), rates.end(), [&](const LineRate& each) {
        return each.mode == lightpath.mode;
    });
    for (const LightpathId direction : ListDirections(id))
    {
        LightpathState& lit = lightpaths[direction];
        lit.isInstalled = true;
        lit.rate = &rate;
        lit.optical.mode = rate.mode;
        lit.mostMbps = rate.usableMbps;
        lit.mostWorkingMbps = std::min(lit.mostWorkingMbps, lit.mostMbps);
    }
    SetKept(id, true);
    return id;
}

void
Layers::SetKept(LightpathId id, bool isKept)
{
    lightpaths[id].isKept = lightpaths[plan.duplex ? id ^ 1 : id].isKept = isKept;
    Settle(id);
}

bool
Layers::IsIdle(LightpathId id) const
{
    const auto isIdle = [](const LightpathState& lit) {
        return lit.lsps.empty() && lit.bypasses == 0;
    };
    return isIdle(lightpaths[id]) && (!plan.duplex || isIdle(lightpaths[id ^ 1]));
}

void
Layers::Release(LightpathId id)
{
    optics.Release(lightpaths[id].optical);
    ++m_spectrumVersion;
    for (const LightpathId direction : ListDirections(id))
    {
        lightpaths[direction].isLit = false;
        Path& siblings = litFrom[lightpaths[direction].link.from];
        siblings.erase(std::find(siblings.begin(), siblings.end(), direction));
    }
    if (!lightpaths[id].isInstalled)
    {
        m_freeIds.push_back(plan.duplex ? id - id % 2 : id);
    }
}

void
Layers::Relight(LightpathId id, const Lightpath& lightpath)
{
    optics.Take(lightpath);
    ++m_spectrumVersion;
    if (!lightpaths[id].isInstalled)
    {
        m_freeIds.pop_back();
        SetFibers(id, lightpath);
    }
    MarkLit(id);
}

void
Layers::ReleaseIdle(const Path& ids)
{
    for (const LightpathId id : ids)
    {
        if (lightpaths[id].isLit && !lightpaths[id].isInstalled && IsIdle(id))
        {
            Release(id);
        }
    }
}

void
Layers::ReleaseAllIdle()
{
    Path all(lightpaths.size());
    std::iota(all.begin(), all.end(), 0);
    ReleaseIdle(all);
}

size_t
Layers::CountLit() const
{
    return CountIf(lightpaths, &LightpathState::isLit);
}

bool
Layers::Move(LightpathId id,
             const Path& route,
             const std::function<bool(const Lightpath&)>& accepts)
{
    const Lightpath before = lightpaths[id].optical;
    const auto suits = [&](LightpathId direction, const Lightpath& lightpath) {
        const Span span = Measure(lightpath);
        return span.mostMbps > 0 && Fits(GetNeededMbps(direction), span.mostWorkingMbps) &&
               span.link.delayMs <=
                   lightpaths[direction].link.delayMs + std::max(0.0, GetSlackMs(direction, true));
    };
    optics.Release(before);
    const std::optional<Lightpath> after = optics.TakeWhole(route);
    if (after && suits(id, *after) && (!plan.duplex || suits(id ^ 1, optics.Reverse(*after))) &&
        accepts(*after))
    {
        SetFibers(id, *after);
        return true;
    }
    if (after)
    {
        optics.Release(*after);
    }
    optics.Take(before);
    return false;
}

bool
Layers::AllowsAnotherHop(const Lsp& lsp) const
{
    return lsp.links.size() < plan.maxHops.value_or(UINT32_MAX) &&
           (IsLate(lsp) || IsInTime(lsp.demand, GetPropagationMs(lsp.links), lsp.links.size() + 1));
}

bool
Layers::Split(LightpathId id, size_t fibers)
{
    const Path directions = ListDirections(id);
    for (const LightpathId direction : directions)
    {
        if (!AllOf(lightpaths[direction].lsps,
                   [this](LspId lsp) { return AllowsAnotherHop(lsps[lsp]); }))
        {
            return false;
        }
    }
    const Lightpath whole = lightpaths[id].optical;
    const auto middle = whole.links.begin() + static_cast<ptrdiff_t>(fibers);
    const LightpathId first = Add({{whole.links.begin(), middle}, whole.wavelength});
    const LightpathId second = Add({{middle, whole.links.end()}, whole.wavelength});
    for (const LightpathId direction : directions)
    {
        const Path halves = direction == id ? Path{first, second} : Path{second ^ 1, first ^ 1};
        while (!lightpaths[direction].lsps.empty())
        {
            const LspId lsp = lightpaths[direction].lsps.back();
            Path links = lsps[lsp].links;
            links.insert(links.erase(std::find(links.begin(), links.end(), direction)),
                         halves.begin(),
                         halves.end());
            SetPath(lsp, std::move(links));
        }
    }
    // The halves keep the wavelength that this frees.
    ReleaseIdle({id});
    optics.Take(whole);
    return true;
}

void
Layers::CountTunnel(LightpathId id, int sign, double underCutsMbps)
{
    lightpaths[id].bypasses += sign;
    lightpaths[id].underCutsMbps = underCutsMbps;
    Settle(id);
}

} // namespace ns3::optinet::stack
