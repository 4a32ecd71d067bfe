// SPDX-License-Identifier: GPL-2.0-only

#include "bearer-failures.h"

#include "failure-schedule.h"

namespace ns3::optinet
{

namespace
{

bool
IsWhole(const InstalledHop::Leg& leg, const LinkSet& isDown)
{
    return std::none_of(leg.spans.begin(), leg.spans.end(), [&](uint32_t span) {
        return isDown[span];
    });
}

std::vector<Ptr<Span>>
ListSpans(const Installation& net)
{
    std::vector<Ptr<Span>> spans;
    spans.reserve(net.spans.size());
    for (const InstalledSpan& span : net.spans)
    {
        spans.push_back(span.span);
    }
    return spans;
}

class FailureInstaller
{
  public:
    FailureInstaller(Installation& installation, const Network& network)
        : m_net(installation),
          m_schedule(installation, network, ListSpans(installation)),
          m_selected(m_net.hops.size())
    {
    }

    void Install()
    {
        for (const double seconds : m_schedule.ListChanges())
        {
            Phase& phase = m_schedule.AddPhase(seconds);
            const LinkSet isKnownDown = m_schedule.FindDown(seconds, m_net.scenario.switchSeconds);
            for (uint32_t hop = 0; hop < m_net.hops.size(); ++hop)
            {
                Select(hop, isKnownDown, phase);
                Darken(hop, phase);
            }
            ListDetours(phase);
        }
    }

  private:
    /// A selector stays on a leg until that fails, even after the other's repair.
    void Select(uint32_t hop, const LinkSet& isKnownDown, Phase& phase)
    {
        const std::vector<InstalledHop::Leg>& legs = m_net.hops[hop].legs;
        size_t& selected = m_selected[hop];
        if (legs.size() > 1 && !IsWhole(legs[selected], isKnownDown) &&
            IsWhole(legs[1 - selected], isKnownDown))
        {
            phase.actions.emplace_back(
                [from = legs[selected].bearer, to = legs[1 - selected].bearer] {
                    from->SetSelected(false);
                    to->SetSelected(true);
                });
            selected = 1 - selected;
        }
    }

    void Darken(uint32_t hop, Phase& phase) const
    {
        const LinkSet& isCut = m_schedule.GetCut();
        std::vector<uint32_t> lit;
        bool isHit = false;
        for (const InstalledHop::Leg& leg : m_net.hops[hop].legs)
        {
            const auto cut = std::find_if(leg.spans.begin(), leg.spans.end(), [&](uint32_t span) {
                return isCut[span];
            });
            lit.insert(lit.end(), leg.spans.begin(), cut);
            isHit = isHit || cut != leg.spans.end();
        }
        if (isHit)
        {
            phase.litSpans[hop] = std::move(lit);
        }
    }

    /// Nothing if the route is as it was.
    std::optional<Phase::Detour> Follow(const InstalledRoute& route) const
    {
        Phase::Detour detour;
        bool hasMoved = false;
        for (InstalledRoute::Step step : route.steps)
        {
            const std::vector<InstalledHop::Leg>& legs = m_net.hops[step.hop].legs;
            step.leg = static_cast<uint32_t>(m_selected[step.hop]);
            hasMoved = hasMoved || step.leg > 0;
            detour.steps.push_back(step);
            if (!legs.empty() && !IsWhole(legs[step.leg], m_schedule.GetCut()))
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
    FailureSchedule m_schedule;
    std::vector<size_t> m_selected; ///< By hop, its leg in the latest phase.
};

} // namespace

void
InstallBearerFailures(Installation& installation, const Network& network)
{
    FailureInstaller(installation, network).Install();
}

} // namespace ns3::optinet
