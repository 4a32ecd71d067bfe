// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-grooming-switch.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(GroomingSwitch);

TypeId
GroomingSwitch::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::GroomingSwitch")
                            .SetParent<FrameSink>()
                            .SetGroupName("Optinet")
                            .AddConstructor<GroomingSwitch>();
    return tid;
}

uint32_t
GroomingSwitch::AddTributary(Ptr<FrameSink> next, uint32_t nextTributary)
{
    m_table.push_back({next, nextTributary});
    return static_cast<uint32_t>(m_table.size() - 1);
}

void
GroomingSwitch::Receive(Frame& frame, Ticks now)
{
    if (frame.tag < m_table.size())
    {
        const Entry& entry = m_table[frame.tag];
        frame.tag = entry.nextTributary;
        entry.next->Receive(frame, now);
    }
    else if (frame.tag == Frame::NO_TAG && m_site)
    {
        m_site->Receive(frame, now);
    }
    else
    {
        Drop(frame, DropReason::NO_ROUTE);
    }
}

void
GroomingSwitch::DoDispose()
{
    m_table.clear();
    m_site = nullptr;
    FrameSink::DoDispose();
}

} // namespace ns3::optinet
