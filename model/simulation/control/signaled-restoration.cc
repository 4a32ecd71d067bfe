// SPDX-License-Identifier: GPL-2.0-only

#include "signaled-restoration.h"

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// After so many refusals, a source waits for the next cut or repair.
constexpr uint32_t MOST_ATTEMPTS = 10;

/// From the freeing of a link until the sources that wait try again.
constexpr int RETRY_MS = 50;

size_t
PositionOf(LinkId link, const Path& path)
{
    return std::find(path.begin(), path.end(), link) - path.begin();
}

bool
Traverses(const Path& path, LinkId link)
{
    return PositionOf(link, path) < path.size();
}

} // namespace

SignaledRestoration::SignaledRestoration(Ptr<Messenger> messenger)
    : m_messenger(messenger)
{
    m_messenger->Serve(*this, [this] { NotifyRecovery(); });
}

void
SignaledRestoration::Recover()
{
    bool isRepair = false;
    m_wasDown.resize(GetControlPlane().spans.size());
    for (SpanId span = 0; span < m_wasDown.size(); ++span)
    {
        isRepair = isRepair || (m_wasDown[span] && !IsDown(span));
        m_wasDown[span] = IsDown(span);
    }
    m_sessions.resize(CountItems());
    for (uint32_t item = 0; item < m_sessions.size(); ++item)
    {
        Adopt(item);
        m_sessions[item].attempts = 0;
        // One that has waited in vain owes its next path to the repair.
        if (isRepair && !m_sessions[item].isBusy)
        {
            m_sessions[item].restoration.reset();
        }
    }
    m_messenger->GiveUpLost();
    for (uint32_t item = 0; item < m_sessions.size(); ++item)
    {
        Examine(item);
    }
}

/// A working path that others have set up holds its links without admission.
void
SignaledRestoration::Adopt(uint32_t item)
{
    Session fresh = Describe(item);
    Session& session = m_sessions[item];
    if (fresh.working == session.working && fresh.mbps == session.mbps)
    {
        return;
    }
    std::set<LinkId> held = session.held;
    for (const LinkId link : held)
    {
        Hold(item, link, false);
    }
    session.mbps = fresh.mbps;
    if (fresh.working != session.working)
    {
        held = {fresh.working.begin(), fresh.working.end()};
        fresh.current = fresh.working;
        fresh.epoch = session.epoch + 1;
        session = std::move(fresh);
    }
    for (const LinkId link : held)
    {
        Hold(item, link, true);
    }
}

std::optional<Time>
SignaledRestoration::FindCutTime(LinkId link) const
{
    for (const Ptr<Span>& span : ListSpans(link))
    {
        if (IsDown(span->GetId()))
        {
            return GetDownSince(span->GetId());
        }
    }
    return std::nullopt;
}

void
SignaledRestoration::Examine(uint32_t item)
{
    Session& session = m_sessions[item];
    if (session.isBusy || session.working.empty())
    {
        return;
    }
    const Path path = session.current;
    const auto cut = std::find_if(path.begin(), path.end(), [this](LinkId link) {
        return FindCutTime(link).has_value();
    });
    if (cut == path.end() && std::exchange(session.isBypassed, false))
    {
        session.restoration.reset();
        TearDown(item, {session.held.begin(), session.held.end()}, 0);
    }
    if (cut == path.end() || session.isBypassed)
    {
        if (path != session.working || session.isBypassed)
        {
            Attempt(item);
        }
        return;
    }
    // RFC 4090, section 6.5.1: after a local repair, the path stays until another is there.
    const Path bypass = TraceBypass(item);
    session.isBypassed = !bypass.empty();
    for (const LinkId link : bypass)
    {
        Hold(item, link, true);
    }
    Log(item, Restoration::Cause::CUT, *FindCutTime(*cut));
    if (!session.isBypassed)
    {
        session.current.clear();
        TearDown(item, path, cut - path.begin());
    }
    SendPathErr(item, path, cut - path.begin());
}

void
SignaledRestoration::Log(uint32_t item, Restoration::Cause cause, const Time& causedAt)
{
    Session& session = m_sessions[item];
    session.restoration = m_messenger->restorations.size();
    m_messenger->restorations.push_back({item, cause, causedAt, Simulator::Now()});
    m_messenger->restorations.back().isBypassed = session.isBypassed;
}

void
SignaledRestoration::Preempt(uint32_t item, LinkId link)
{
    Session& session = m_sessions[item];
    Hold(item, link, false);
    if (Traverses(session.current, link))
    {
        ++session.epoch;
        session.isBypassed = false;
        Log(item, Restoration::Cause::PREEMPTION, Simulator::Now());
        const Path path = std::exchange(session.current, {});
        TearDown(item, std::exchange(session.trying, {}), 0);
        TearDown(item, path, PositionOf(link, path));
        SendPathErr(item, path, PositionOf(link, path));
    }
    else if (Traverses(session.trying, link))
    {
        ++session.epoch;
        Refuse(item, PositionOf(link, session.trying));
    }
}

void
SignaledRestoration::Send(uint32_t item,
                          LinkId link,
                          const Messenger::Action& onArrival,
                          const Messenger::Action& onDown)
{
    const auto unlessStale = [&](const Messenger::Action& action) {
        return [this, item, action, epoch = m_sessions[item].epoch] {
            if (m_sessions[item].epoch == epoch)
            {
                action();
            }
        };
    };
    m_messenger->Send(ListSpans(link), unlessStale(onArrival), unlessStale(onDown));
}

void
SignaledRestoration::SendPathErr(uint32_t item, const Path& path, size_t index)
{
    Session& session = m_sessions[item];
    session.isBusy = true;
    if (index > 0)
    {
        // If that link is down as well, the node before it sends a PathErr of its own.
        const auto passOn = [this, item, path, index] { SendPathErr(item, path, index - 1); };
        Send(item, path[index - 1], passOn, passOn);
        return;
    }
    if (session.restoration)
    {
        std::optional<Time>& notified = m_messenger->restorations[*session.restoration].notifiedAt;
        notified = notified.value_or(Simulator::Now());
    }
    if (session.current.empty())
    {
        Switch(item, {});
    }
    // As an event of its own, since a preemption comes here in the middle of an admission.
    m_messenger->After(Time(0), [this, item, epoch = session.epoch] {
        if (m_sessions[item].epoch == epoch)
        {
            m_sessions[item].isBusy = false;
            Examine(item);
        }
    });
}

void
SignaledRestoration::Attempt(uint32_t item)
{
    Session& session = m_sessions[item];
    std::optional<Path> path = session.attempts < MOST_ATTEMPTS ? ChoosePath(item) : std::nullopt;
    const bool isServed = !session.current.empty() && !session.isBypassed;
    if (!path || (isServed && *path != session.working))
    {
        return;
    }
    if (!session.restoration)
    {
        Log(item, Restoration::Cause::REPAIR, Simulator::Now());
    }
    ++session.attempts;
    ++m_messenger->restorations[*session.restoration].attempts;
    session.trying = std::move(*path);
    session.isBusy = true;
    SendPath(item, 0);
}

void
SignaledRestoration::SendPath(uint32_t item, size_t index)
{
    const Path& path = m_sessions[item].trying;
    if (index == path.size())
    {
        SendResv(item, index);
        return;
    }
    Send(
        item,
        path[index],
        [this, item, index] { SendPath(item, index + 1); },
        [this, item, index] { Refuse(item, index); });
}

void
SignaledRestoration::SendResv(uint32_t item, size_t index)
{
    if (index == 0)
    {
        Complete(item);
        return;
    }
    const LinkId link = m_sessions[item].trying[index - 1];
    const auto refuse = [this, item, index] { Refuse(item, index - 1); };
    // Section 2.5: the old and the new path share the reservation of a link that both have.
    const auto reserve = [this, item, index, link, refuse] {
        if (m_sessions[item].held.count(link) == 0 && !Admit(item, link))
        {
            refuse();
            return;
        }
        Hold(item, link, true);
        SendResv(item, index - 1);
    };
    Send(item, link, reserve, refuse);
}

void
SignaledRestoration::Refuse(uint32_t item, size_t index)
{
    const Path path = std::exchange(m_sessions[item].trying, {});
    TearDown(item, path, index);
    SendPathErr(item, path, index);
}

void
SignaledRestoration::Complete(uint32_t item)
{
    Session& session = m_sessions[item];
    if (!Switch(item, session.trying))
    {
        Refuse(item, 0);
        return;
    }
    Restoration& entry =
        m_messenger->restorations[std::exchange(session.restoration, std::nullopt).value()];
    entry.restoredAt = Simulator::Now();
    entry.path = session.trying;
    Path former = std::exchange(session.current, std::exchange(session.trying, {}));
    std::copy_if(
        session.held.begin(),
        session.held.end(),
        std::back_inserter(former),
        [&](LinkId link) { return !Traverses(former, link) && !Traverses(session.current, link); });
    session.isBusy = session.isBypassed = false;
    TearDown(item, former, 0);
    Examine(item);
}

void
SignaledRestoration::Hold(uint32_t item, LinkId link, bool isHeld)
{
    std::set<LinkId>& held = m_sessions[item].held;
    if (isHeld ? held.insert(link).second : held.erase(link) > 0)
    {
        NoteHeld(item, link, isHeld);
    }
}

void
SignaledRestoration::TearDown(uint32_t item, const Path& path, size_t index)
{
    const auto freeAfter = [&](const Time& delay, LinkId link) {
        if (m_sessions[item].held.count(link) > 0)
        {
            m_messenger->After(delay, [this, item, link] { FreeIfUnused(item, link); });
        }
    };
    Time delay;
    for (size_t next = index; next < path.size(); ++next)
    {
        freeAfter(delay, path[next]);
        delay += m_messenger->GetDelay(ListSpans(path[next]));
    }
    delay = Time(0);
    for (size_t next = index; next > 0; --next)
    {
        delay += m_messenger->GetDelay(ListSpans(path[next - 1]));
        freeAfter(delay, path[next - 1]);
    }
}

void
SignaledRestoration::FreeIfUnused(uint32_t item, LinkId link)
{
    const Session& session = m_sessions[item];
    if (Traverses(session.current, link) || Traverses(session.trying, link) ||
        (session.isBypassed && Traverses(TraceBypass(item), link)))
    {
        return;
    }
    Hold(item, link, false);

    const bool isAwaited =
        !m_willRetry && std::any_of(m_sessions.begin(), m_sessions.end(), [](const Session& other) {
            return !other.isBusy && other.restoration;
        });
    if (isAwaited)
    {
        m_willRetry = true;
        m_messenger->After(MilliSeconds(RETRY_MS), [this] {
            m_willRetry = false;
            for (uint32_t other = 0; other < m_sessions.size(); ++other)
            {
                Examine(other);
            }
        });
    }
}

} // namespace ns3::optinet
