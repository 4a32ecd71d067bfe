// SPDX-License-Identifier: GPL-2.0-only

#include "failure-schedule.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet
{

namespace
{

std::vector<Ptr<Span>>
ListSpans(const Installation& net)
{
    std::vector<Ptr<Span>> spans;
    spans.reserve(std::max(net.spans.size(), net.hops.size()));
    for (const InstalledSpan& span : net.spans)
    {
        spans.push_back(span.span);
    }
    for (size_t hop = 0; net.spans.empty() && hop < net.hops.size(); ++hop)
    {
        if (const Ptr<Transmitter>& transmitter = net.hops[hop].transmitter)
        {
            spans.push_back(transmitter->GetBearer()->GetSpans().front());
        }
    }
    return spans;
}

} // namespace

std::vector<uint32_t>::const_iterator
FindFirstDown(const std::vector<uint32_t>& spans, const LinkSet& isDown)
{
    return std::find_if(spans.begin(), spans.end(), [&](uint32_t span) { return isDown[span]; });
}

FindCut
CutsOf(const Network& network)
{
    return [&network](std::string_view text) { return FindCutLinks(network, text); };
}

FailureSchedule::FailureSchedule(Installation& installation, const FindCut& findCut)
    : m_net(installation),
      m_spans(ListSpans(installation)),
      m_isCut(m_spans.size())
{
    std::vector<Failure> failures = m_net.scenario.failures;
    std::stable_sort(failures.begin(), failures.end(), [](const Failure& a, const Failure& b) {
        return a.atSeconds < b.atSeconds;
    });
    for (const Failure& failure : failures)
    {
        try
        {
            for (const LinkId link : findCut(failure.where))
            {
                auto& outages = m_outages[link];
                if (outages.empty() || outages.back().second < failure.atSeconds)
                {
                    outages.emplace_back(failure.atSeconds, 0);
                }
                outages.back().second =
                    std::max(outages.back().second, failure.repairSeconds.value_or(INFINITY));
            }
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(fmt::format("--fail: {}", error.what()));
        }
    }
}

std::set<double>
FailureSchedule::ListChanges() const
{
    const Scenario& scenario = m_net.scenario;
    std::set<double> changes;
    for (const Failure& failure : scenario.failures)
    {
        changes.insert(
            {failure.atSeconds,
             failure.atSeconds + scenario.switchSeconds,
             failure.atSeconds + ProtectionSeconds(scenario, m_net.plan.protection).value_or(0),
             failure.repairSeconds.value_or(failure.atSeconds)});
    }
    return changes;
}

LinkSet
FailureSchedule::FindDown(double seconds, double lagSeconds) const
{
    LinkSet isDown(m_spans.size());
    for (const auto& [link, outages] : m_outages)
    {
        isDown[link] = std::any_of(outages.begin(), outages.end(), [&](const auto& outage) {
            return outage.first + lagSeconds <= seconds && seconds < outage.second;
        });
    }
    return isDown;
}

Phase&
FailureSchedule::AddPhase(double seconds)
{
    Phase& phase = m_net.phases.emplace_back(Phase{seconds});
    const LinkSet wasCut = std::exchange(m_isCut, FindDown(seconds, 0));
    phase.isCut = m_isCut;
    bool hasNewCut = false;
    for (LinkId link = 0; link < m_isCut.size(); ++link)
    {
        if (m_isCut[link] != wasCut[link])
        {
            phase.actions.emplace_back(
                [span = m_spans[link], isUp = !m_isCut[link]] { span->SetUp(isUp); });
            hasNewCut = hasNewCut || m_isCut[link];
        }
    }
    const std::optional<double> lag = ProtectionSeconds(m_net.scenario, m_net.plan.protection);
    if (hasNewCut)
    {
        phase.actions.emplace_back([ledger = m_net.ledger, lag] {
            ledger->NoteCut(lag ? Simulator::Now().GetTimeStep() + ToTicks(*lag) : 0);
        });
    }
    std::vector<std::string> cuts;
    for (const Failure& failure : m_net.scenario.failures)
    {
        if (failure.atSeconds <= seconds && seconds < failure.repairSeconds.value_or(INFINITY))
        {
            cuts.push_back(failure.where);
        }
    }
    phase.isSettled = FindDown(seconds, lag.value_or(0)) == m_isCut;
    phase.cuts = Join(cuts, " and ");
    return phase;
}

} // namespace ns3::optinet
