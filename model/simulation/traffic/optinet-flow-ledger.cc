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
    if (!IsMeasured(frame))
    {
        return;
    }
    --m_outstanding;
    Record& record = GetRecord(frame.flow);
    const Ticks delay = now - frame.sentAt;
    record.delays.Add(delay);
    record.late += delay > record.delayLimit ? 1 : 0;
    record.waitTicks += static_cast<double>(frame.waited);
    if (frame.flow != Frame::UNPLANNED)
    {
        m_waits.Add(frame.waited);
    }
}

uint32_t
FlowLedger::Watch(Ptr<FrameSink> sink)
{
    const auto number = static_cast<uint32_t>(m_dropsAt.size());
    m_dropsAt.push_back(0);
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
    if (!ledger->IsMeasured(frame))
    {
        return;
    }
    --ledger->m_outstanding;
    ++ledger->GetRecord(frame.flow).dropped;
    ++ledger->m_dropsAt[sink];
    if (frame.flow != Frame::UNPLANNED)
    {
        ++ledger->m_dropsByReason[reason];
    }
}

} // namespace ns3::optinet
