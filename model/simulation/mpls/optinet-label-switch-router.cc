// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-label-switch-router.h"

#include "ns3/object-vector.h"

#include <stdexcept>

namespace ns3::optinet
{

namespace
{

/// Takes off the top label, and hands `ttl` down to what was below it.
void
Pop(Frame& frame, uint8_t ttl)
{
    if (--frame.labelCount == 0)
    {
        frame.ttl = ttl;
        return;
    }
    LabelEntry& top = frame.labels[frame.labelCount - 1];
    top = LabelEntry(top.GetLabel(), top.GetTrafficClass(), top.IsBottom(), ttl);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(LabelSwitchRouter);

TypeId
LabelSwitchRouter::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::LabelSwitchRouter")
                            .SetParent<FrameSink>()
                            .SetGroupName("Optinet")
                            .AddConstructor<LabelSwitchRouter>()
                            .AddAttribute("Transmitters",
                                          "One for each port.",
                                          ObjectVectorValue(),
                                          MakeObjectVectorAccessor(&LabelSwitchRouter::m_ports),
                                          MakeObjectVectorChecker<Transmitter>());
    return tid;
}

uint32_t
LabelSwitchRouter::AddPort(Ptr<Transmitter> transmitter)
{
    m_ports.push_back(transmitter);
    return static_cast<uint32_t>(m_ports.size() - 1);
}

uint32_t
LabelSwitchRouter::AddFec(uint32_t outLabel, uint32_t port)
{
    m_byFec.push_back({outLabel, PeekPointer(m_ports.at(port))});
    return static_cast<uint32_t>(m_byFec.size() - 1);
}

uint32_t
LabelSwitchRouter::AddSwap(uint32_t outLabel, uint32_t port)
{
    return BindLabel({outLabel, PeekPointer(m_ports.at(port))});
}

uint32_t
LabelSwitchRouter::AddPop()
{
    return BindLabel({});
}

uint32_t
LabelSwitchRouter::BindLabel(NextHop nextHop)
{
    const auto label = static_cast<uint32_t>(LabelEntry::FIRST_UNRESERVED + m_byLabel.size());
    if (label > LabelEntry::LAST_LABEL)
    {
        throw std::length_error("more LSPs cross one router than it has labels");
    }
    m_byLabel.push_back(nextHop);
    return label;
}

void
LabelSwitchRouter::Receive(Frame& frame, Ticks now)
{
    if (frame.tag != Frame::NO_TAG)
    {
        Push(frame, now);
    }
    else if (frame.labelCount > 0)
    {
        Switch(frame, now);
    }
    else if (m_site)
    {
        m_site->Receive(frame, now);
    }
    else
    {
        Drop(frame, DropReason::NO_ROUTE);
    }
}

void
LabelSwitchRouter::Push(Frame& frame, Ticks now)
{
    if (frame.tag >= m_byFec.size() || frame.labelCount == frame.labels.size())
    {
        Drop(frame, DropReason::NO_ROUTE);
        return;
    }
    const NextHop& next = m_byFec[frame.tag];
    frame.tag = Frame::NO_TAG;
    if (next.label != LabelEntry::IMPLICIT_NULL)
    {
        const bool bottom = frame.labelCount == 0;
        const uint8_t ttl = bottom ? frame.ttl : frame.labels[frame.labelCount - 1].GetTtl();
        frame.labels[frame.labelCount++] = LabelEntry(next.label, frame.dscp >> 3, bottom, ttl);
    }
    next.port->Receive(frame, now);
}

void
LabelSwitchRouter::Switch(Frame& frame, Ticks now)
{
    LabelEntry& top = frame.labels[frame.labelCount - 1];
    const uint32_t index = top.GetLabel() - LabelEntry::FIRST_UNRESERVED; // A reserved label wraps.
    if (index >= m_byLabel.size())
    {
        Drop(frame, DropReason::NO_ROUTE);
        return;
    }
    const NextHop& next = m_byLabel[index];
    if (next.port == nullptr)
    {
        Pop(frame, top.GetTtl());
        Receive(frame, now);
        return;
    }
    if (top.GetTtl() <= 1)
    {
        Drop(frame, DropReason::TTL_EXPIRED);
        return;
    }
    const auto ttl = static_cast<uint8_t>(top.GetTtl() - 1);
    if (next.label == LabelEntry::IMPLICIT_NULL)
    {
        Pop(frame, ttl);
    }
    else
    {
        top = LabelEntry(next.label, top.GetTrafficClass(), top.IsBottom(), ttl);
    }
    next.port->Receive(frame, now);
}

void
LabelSwitchRouter::DoDispose()
{
    m_byLabel.clear();
    m_byFec.clear();
    DisposeAll(m_ports);
    m_site = nullptr;
    FrameSink::DoDispose();
}

} // namespace ns3::optinet
