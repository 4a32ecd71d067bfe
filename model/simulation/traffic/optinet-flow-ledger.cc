// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-flow-ledger.h"

namespace ns3::optinet
{

uint32_t
FlowLedger::AddFlow()
{
    m_flows.emplace_back();
    return static_cast<uint32_t>(m_flows.size() - 1);
}

void
FlowLedger::NoteReceived(const Frame& frame, Ticks now)
{
    Record& record = GetRecord(frame.flow);
    if (record.lastArrivalSentAt <= m_troubledUntil)
    {
        record.longestGap = std::max(record.longestGap, MeasureGap(record, now));
    }
    if (!changes.empty())
    {
        NoteOrder(frame);
    }
    record.lastArrival = now;
    record.lastArrivalSentAt = frame.sentAt;
    if (!IsMeasured(frame))
    {
        return;
    }
    --m_outstanding;
    Ticks delay = now - frame.sentAt;
    Ticks waited = frame.waited;
    auto waitTicks = static_cast<double>(waited);
    if (thinning > 1)
    {
        delay = std::max<Ticks>(
            0,
            delay - std::llround((waitTicks + frame.sendingTicks) * (1 - 1.0 / thinning)));
        waitTicks /= thinning;
        waited = std::llround(waitTicks);
    }
    if (IsOnTimeline(frame))
    {
        TimeBin& bin = FindBin(frame.sentAt);
        ++bin.received;
        bin.delayTicks += static_cast<double>(delay);
    }
    record.delays.Add(delay);
    if (delay > record.delayLimit)
    {
        ++record.late;
    }
    record.waitTicks += waitTicks;
    if (now < m_timeUnderCut.second && frame.sentAt >= m_timeUnderCut.first)
    {
        ++record.receivedUnderCut;
        record.delayTicksUnderCut += static_cast<double>(delay);
    }
    if (frame.flow != Frame::UNPLANNED)
    {
        m_waits.Add(waited);
    }
}

void
FlowLedger::NoteOrder(const Frame& frame)
{
    Ticks& latest = GetRecord(frame.flow).latestSentAt;
    for (auto change = changes.rbegin();
         frame.sentAt < latest && change != changes.rend() && frame.sentAt <= change->until;
         ++change)
    {
        if (frame.flow < change->isMoved.size() && change->isMoved[frame.flow])
        {
            ++change->reordered;
            break;
        }
    }
    latest = std::max(latest, frame.sentAt);
}

void
FlowLedger::NoteGoodput(uint32_t flow, uint64_t bytes, Ticks now)
{
    if (now < m_start || now >= m_end)
    {
        return;
    }
    std::optional<uint64_t>& goodput = m_flows[flow].goodputBytes;
    goodput = goodput.value_or(0) + bytes;
    if (!timeline.empty() && now >= timeline.front().start)
    {
        FindBin(now).goodputBytes += bytes;
    }
}

void
FlowLedger::SetUnderCut(bool isUnderCut, Ticks now)
{
    auto& [from, until] = m_timeUnderCut;
    from = isUnderCut && until < now ? now : from;
    until = isUnderCut ? INT64_MAX : std::min(until, now);
}

Ticks
FlowLedger::MeasureGap(const Record& record, Ticks now) const
{
    const bool isAroundCut = record.lastArrivalSentAt <= m_troubledUntil;
    return isAroundCut ? now - (record.lastArrival >= 0 ? record.lastArrival : m_start) : 0;
}

Ticks
FlowLedger::GetInterruption(uint32_t flow) const
{
    const Record& record = m_flows.at(flow);
    return std::max(record.longestGap, MeasureGap(record, m_end));
}

FlowLedger::TimeBin&
FlowLedger::FindBin(Ticks time)
{
    return *(std::partition_point(timeline.begin() + 1,
                                  timeline.end(),
                                  [&](const TimeBin& bin) { return bin.start <= time; }) -
             1);
}

void
FlowLedger::NoteCut(Ticks protectedFrom)
{
    m_cuts.push_back({protectedFrom});
}

void
FlowLedger::NoteLostToCut(const Frame& frame)
{
    Record& record = GetRecord(frame.flow);
    ++record.lostToCuts;
    // A released path loses frames without a cut.
    Cut& cut = m_cuts.empty() ? m_cuts.emplace_back() : m_cuts.back();
    record.lostBeforeProtection += frame.sentAt < cut.protectedFrom ? 1 : 0;
    auto& [first, last] =
        cut.lostFrames.try_emplace(frame.flow, frame.sentAt, frame.sentAt).first->second;
    first = std::min(first, frame.sentAt);
    last = std::max(last, frame.sentAt);
}

Ticks
FlowLedger::GetOutage(uint32_t flow) const
{
    Ticks outage = 0;
    Ticks countedUntil = 0;
    for (const Cut& cut : m_cuts)
    {
        if (const auto lost = cut.lostFrames.find(flow); lost != cut.lostFrames.end())
        {
            const auto [first, last] = lost->second;
            outage += std::max<Ticks>(0, last - std::max(first, countedUntil));
            countedUntil = std::max(countedUntil, last);
        }
    }
    return outage;
}

uint32_t
FlowLedger::Watch(Ptr<FrameSink> sink)
{
    const auto number = static_cast<uint32_t>(m_dropsAt.size());
    m_dropsAt.emplace_back();
    sink->TraceConnectWithoutContext(
        "FrameDrop",
        MakeBoundCallback(&NoteDropped, Ptr<FlowLedger>(this), number));
    return number;
}

void
FlowLedger::NoteDropped(Ptr<FlowLedger> ledger,
                        uint32_t sink,
                        const Frame& frame,
                        DropReason reason)
{
    if (!ledger->changes.empty() && frame.sentAt <= ledger->changes.back().until)
    {
        ++ledger->changes.back().lost;
    }
    if (!ledger->IsMeasured(frame))
    {
        ledger->GetRecord(frame.flow).droppedInWarmup += frame.sentAt < ledger->m_start ? 1 : 0;
        return;
    }
    --ledger->m_outstanding;
    ++ledger->GetRecord(frame.flow).dropped;
    if (ledger->IsOnTimeline(frame))
    {
        ++ledger->FindBin(frame.sentAt).dropped;
    }
    ++ledger->m_dropsAt[sink][frame.behavior.GetClass()];
    ledger->GetRecord(frame.flow).policed += reason == DropReason::POLICED ? 1 : 0;
    if (reason == DropReason::LINK_DOWN)
    {
        ledger->NoteLostToCut(frame);
    }
    if (frame.flow != Frame::UNPLANNED)
    {
        ++ledger->m_dropsByReason[reason];
    }
}

} // namespace ns3::optinet
