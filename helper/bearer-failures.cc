// SPDX-License-Identifier: GPL-2.0-only

#include "bearer-failures.h"

namespace ns3::optinet
{

namespace
{

using Leg = InstalledHop::Leg;

bool
IsWhole(const Leg& leg, const LinkSet& isDown)
{
    return FindFirstDown(leg.spans, isDown) == leg.spans.end();
}

class FailureInstaller
{
  public:
    FailureInstaller(Installation& installation,
                     const FindCut& findCut,
                     const FindLoopback& findLoopback)
        : m_net(installation),
          m_findLoopback(findLoopback),
          m_schedule(installation, findCut),
          m_fates(m_net.hops.size())
    {
        for (const InstalledHop& hop : m_net.hops)
        {
            std::vector<Leg>& selected = m_selected.emplace_back();
            for (const std::vector<Leg>& legs : hop.sections)
            {
                selected.push_back(legs.front());
            }
        }
    }

    void Install()
    {
        for (const double seconds : m_schedule.ListChanges())
        {
            Phase& phase = m_schedule.AddPhase(seconds);
            const LinkSet isKnownDown = m_schedule.FindDown(seconds, m_net.scenario.switchSeconds);
            for (uint32_t hop = 0; hop < m_net.hops.size(); ++hop)
            {
                for (size_t section = 0; section < m_selected[hop].size(); ++section)
                {
                    m_findLoopback ? LoopBack(hop, section, isKnownDown, phase)
                                   : Select(hop, section, isKnownDown, phase);
                }
                Trace(hop, phase);
            }
            ListDetours(phase);
        }
    }

  private:
    /// What becomes of a hop's frames in the latest phase.
    struct Fate
    {
        bool arrives = true;
        Ticks extraDelay = 0;
    };

    static void SetSelected(const Leg& leg, bool isSelected, Phase& phase)
    {
        phase.actions.emplace_back(
            [bearer = leg.bearer, isSelected] { bearer->SetSelected(isSelected); });
    }

    /// A selector stays on a leg until that fails, even after the other's repair.
    void Select(uint32_t hop, size_t section, const LinkSet& isKnownDown, Phase& phase)
    {
        Leg& selected = m_selected[hop][section];
        for (const Leg& leg : m_net.hops[hop].sections[section])
        {
            if (!IsWhole(selected, isKnownDown) && IsWhole(leg, isKnownDown))
            {
                SetSelected(selected, false, phase);
                SetSelected(leg, true, phase);
                selected = leg;
            }
        }
    }

    /// The working leg stays selected: it loses just the frames that the loop has to carry.
    void LoopBack(uint32_t hop, size_t section, const LinkSet& isKnownDown, Phase& phase)
    {
        const Leg& working = m_net.hops[hop].sections[section].front();
        Leg& selected = m_selected[hop][section];
        const Loopback loopback = IsWhole(working, isKnownDown)
                                      ? Loopback{working.spans}
                                      : m_findLoopback(working.spans, isKnownDown);
        if (loopback.spans == selected.spans)
        {
            return;
        }
        if (selected.bearer != working.bearer)
        {
            SetSelected(selected, false, phase);
        }
        selected = working;
        if (loopback.spans != working.spans)
        {
            std::vector<Ptr<Span>> spans;
            for (const uint32_t span : loopback.spans)
            {
                spans.push_back(m_net.spans[span].span);
            }
            selected = {working.bearer->MakeDetour(std::move(spans), loopback.spansBefore),
                        loopback.spans};
            m_net.hops[hop].transmitter->Bridge(section, selected.bearer);
            SetSelected(selected, true, phase);
        }
    }

    /// Follows the hop's bits as far as they get.
    void Trace(uint32_t id, Phase& phase)
    {
        const InstalledHop& hop = m_net.hops[id];
        Fate& fate = m_fates[id] = {};
        std::vector<uint32_t> lit;
        bool isChanged = false;
        for (size_t section = 0; section < hop.sections.size() && fate.arrives; ++section)
        {
            const Leg& selected = m_selected[id][section];
            const Leg& working = hop.sections[section].front();
            for (const Leg& leg : m_findLoopback ? std::vector{selected} : hop.sections[section])
            {
                lit.insert(lit.end(), leg.spans.begin(), FindFirstDown(leg.spans, phase.isCut));
                isChanged =
                    isChanged || !IsWhole(leg, phase.isCut) || selected.bearer != working.bearer;
            }
            fate.arrives = IsWhole(selected, phase.isCut);
            fate.extraDelay +=
                (selected.bearer->GetDelay() - working.bearer->GetDelay()).GetTimeStep();
        }
        if (isChanged)
        {
            phase.litSpans[id] = std::move(lit);
        }
    }

    /// Nothing if the route is as it was.
    std::optional<Phase::Detour> Follow(const InstalledRoute& route) const
    {
        Phase::Detour detour;
        bool hasMoved = false;
        for (InstalledRoute::Step step : route.steps)
        {
            step.extraDelay = m_fates[step.hop].extraDelay;
            hasMoved = hasMoved || step.extraDelay != 0;
            detour.steps.push_back(step);
            if (!m_fates[step.hop].arrives)
            {
                return detour;
            }
        }
        detour.arrives = !route.fault;
        return hasMoved ? std::optional(detour) : std::nullopt;
    }

    void ListDetours(Phase& phase) const
    {
        for (size_t flow = 0; flow < m_net.flows.size(); ++flow)
        {
            const std::vector<InstalledRoute>& routes = m_net.flows[flow].routes;
            for (size_t route = 0; route < routes.size(); ++route)
            {
                if (std::optional<Phase::Detour> detour = Follow(routes[route]))
                {
                    phase.detours[{flow, route}] = std::move(*detour);
                }
            }
        }
    }

    Installation& m_net;
    const FindLoopback& m_findLoopback;
    FailureSchedule m_schedule;
    std::vector<std::vector<Leg>> m_selected; ///< By hop and section, in the latest phase.
    std::vector<Fate> m_fates;
};

} // namespace

void
InstallBearerFailures(Installation& installation,
                      const FindCut& findCut,
                      const FindLoopback& findLoopback)
{
    FailureInstaller(installation, findCut, findLoopback).Install();
}

} // namespace ns3::optinet
