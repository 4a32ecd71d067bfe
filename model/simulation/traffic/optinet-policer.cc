// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-policer.h"

#include <algorithm>

namespace ns3::optinet
{

Meter::Meter(double mbps, double burstBytes)
    : committedBytes(burstBytes),
      excessBytes(burstBytes),
      m_bytesPerTick(mbps * 1e6 / 8 / TicksPerSecond()),
      m_burstBytes(burstBytes)
{
}

void
Meter::Fill(Ticks now)
{
    const double filled = committedBytes + m_bytesPerTick * static_cast<double>(now - m_filledAt);
    committedBytes = std::min(filled, m_burstBytes);
    excessBytes = std::min(excessBytes + (filled - committedBytes), m_burstBytes);
    m_filledAt = now;
}

NS_OBJECT_ENSURE_REGISTERED(Policer);

TypeId
Policer::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::Policer")
                            .SetParent<FrameSink>()
                            .SetGroupName("Optinet")
                            .AddConstructor<Policer>();
    return tid;
}

void
Policer::SetUp(std::vector<Ptr<Meter>> meters,
               uint8_t dscp,
               Ptr<FrameSink> next,
               Ptr<FlowLedger> ledger)
{
    m_meters = std::move(meters);
    m_dscp = dscp;
    m_next = next;
    m_ledger = ledger;
    m_ledger->Watch(this);
}

bool
Policer::Debit(double Meter::*bucket, double bytes)
{
    const bool isCovered =
        std::all_of(m_meters.begin(), m_meters.end(), [&](const Ptr<Meter>& meter) {
            return (*meter).*bucket >= bytes;
        });
    for (const Ptr<Meter>& meter : m_meters)
    {
        (*meter).*bucket -= isCovered ? bytes : 0;
    }
    return isCovered;
}

void
Policer::Receive(Frame& frame, Ticks now)
{
    for (const Ptr<Meter>& meter : m_meters)
    {
        meter->Fill(now);
    }
    if (!Debit(&Meter::committedBytes, frame.bytes))
    {
        if (!IsAssuredDscp(m_dscp))
        {
            Drop(frame, DropReason::POLICED);
            return;
        }
        const int precedence = Debit(&Meter::excessBytes, frame.bytes) ? 2 : 3;
        frame.dscp = std::max(frame.dscp, static_cast<uint8_t>((m_dscp & 0x38) | precedence << 1));
        m_ledger->NoteRemarked(frame);
    }
    m_next->Receive(frame, now);
}

void
Policer::DoDispose()
{
    m_next = nullptr;
    m_ledger = nullptr;
    FrameSink::DoDispose();
}

} // namespace ns3::optinet
