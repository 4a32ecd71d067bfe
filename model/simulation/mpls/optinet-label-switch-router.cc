// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-label-switch-router.h"

#include "ns3/object-vector.h"

#include <algorithm>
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

/// Adds a label with the drop precedence of the frame's behavior, and the TTL of what is below.
void
Push(Frame& frame, uint32_t label)
{
    if (label == LabelEntry::IMPLICIT_NULL)
    {
        return;
    }
    const bool bottom = frame.labelCount == 0;
    const uint8_t ttl = bottom ? frame.ttl : frame.labels[frame.labelCount - 1].GetTtl();
    const uint8_t trafficClass =
        frame.behavior.IsAssured() ? frame.behavior.GetDropPrecedence() + 1 : 0;
    frame.labels[frame.labelCount++] = LabelEntry(label, trafficClass, bottom, ttl);
}

/// `level` is the y of AFxy, or 0.
Behavior
BehaviorOf(uint8_t serviceClass, int level)
{
    return Behavior(serviceClass,
                    Behavior(serviceClass).IsAssured() ? std::clamp(level - 1, 0, 2) : 0);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(LabelSwitchRouter);

TypeId
LabelSwitchRouter::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::LabelSwitchRouter")
            .SetParent<FrameSink>()
            .SetGroupName("Optinet")
            .AddConstructor<LabelSwitchRouter>()
            .AddAttribute("Transmitters",
                          "One for each port.",
                          ObjectVectorValue(),
                          MakeObjectVectorAccessor(&LabelSwitchRouter::m_transmitters),
                          MakeObjectVectorChecker<Transmitter>());
    return tid;
}

uint32_t
LabelSwitchRouter::AddPort(Ptr<Transmitter> transmitter)
{
    m_transmitters.push_back(transmitter);
    m_ports.push_back({PeekPointer(transmitter)});
    m_bypasses.emplace_back();
    return static_cast<uint32_t>(m_ports.size() - 1);
}

const LabelSwitchRouter::NextHop&
LabelSwitchRouter::Checked(const NextHop& next) const
{
    if (next.port >= m_ports.size() || next.serviceClass >= Behavior::CLASSES)
    {
        throw std::out_of_range("the router has no such port or class");
    }
    return next;
}

void
LabelSwitchRouter::SetBypass(uint32_t port, const NextHop& next)
{
    m_bypasses.at(port).at(next.serviceClass) = Checked(next);
}

void
LabelSwitchRouter::SetNodeBypass(uint32_t port,
                                 uint32_t label,
                                 const std::optional<NodeBypass>& bypass)
{
    m_nodeBypasses.erase({port, label});
    if (bypass)
    {
        m_nodeBypasses[{port, label}] = {Checked(bypass->first), bypass->mergeLabel};
    }
}

void
LabelSwitchRouter::RemoveBypasses()
{
    m_bypasses.assign(m_ports.size(), {});
    m_nodeBypasses.clear();
}

uint32_t
LabelSwitchRouter::AddFec(const NextHop& next)
{
    m_byFec.push_back(Checked(next));
    return static_cast<uint32_t>(m_byFec.size() - 1);
}

uint32_t
LabelSwitchRouter::AddUnboundFec()
{
    m_byFec.push_back({LabelEntry::IMPLICIT_NULL, NO_ENTRY});
    return static_cast<uint32_t>(m_byFec.size() - 1);
}

void
LabelSwitchRouter::RemoveFec(uint32_t fec)
{
    m_byFec.at(fec).port = NO_ENTRY;
}

void
LabelSwitchRouter::SuspendFec(uint32_t fec)
{
    m_byFec.at(fec).port = PORT_DOWN;
}

void
LabelSwitchRouter::SetFec(uint32_t fec, const NextHop& next)
{
    m_byFec.at(fec) = Checked(next);
}

uint32_t
LabelSwitchRouter::AddSwap(const NextHop& next)
{
    return BindLabel(Checked(next));
}

uint32_t
LabelSwitchRouter::AddPop()
{
    return BindLabel({LabelEntry::IMPLICIT_NULL, TO_SITE});
}

void
LabelSwitchRouter::RemoveLabel(uint32_t label)
{
    if (std::exchange(m_byLabel.at(label - LabelEntry::FIRST_UNRESERVED).port, NO_ENTRY) !=
        NO_ENTRY)
    {
        m_freeLabels.push_back(label);
    }
}

uint32_t
LabelSwitchRouter::BindLabel(const NextHop& next)
{
    constexpr size_t LABELS_HELD_BACK = 1000;
    if (m_freeLabels.size() > LABELS_HELD_BACK)
    {
        const uint32_t label = m_freeLabels.front();
        m_freeLabels.pop_front();
        m_byLabel[label - LabelEntry::FIRST_UNRESERVED] = next;
        return label;
    }
    const auto label = static_cast<uint32_t>(LabelEntry::FIRST_UNRESERVED + m_byLabel.size());
    if (label > LabelEntry::LAST_LABEL)
    {
        throw std::length_error("more LSPs cross one router than it has labels");
    }
    m_byLabel.push_back(next);
    return label;
}

// Each frame passes here, so what it calls is inlined.
__attribute__((flatten)) void
LabelSwitchRouter::Receive(Frame& frame, Ticks now)
{
    const uint32_t port = Forward(frame);
    if (port < TO_SITE)
    {
        m_ports[port].transmitter->Receive(frame, now);
    }
    else if (port == TO_SITE && m_site)
    {
        m_site->Receive(frame, now);
    }
    else if (port == PORT_DOWN)
    {
        Drop(frame, DropReason::LINK_DOWN);
    }
    else
    {
        Drop(frame, port == TTL_EXPIRED ? DropReason::TTL_EXPIRED : DropReason::NO_ROUTE);
    }
}

void
LabelSwitchRouter::Expect(const Frame& frame) const
{
    if (frame.labelCount == 0 && m_site)
    {
        m_site->Expect(frame);
    }
    else if (frame.labelCount > 0)
    {
        const size_t index =
            frame.labels[frame.labelCount - 1].GetLabel() - LabelEntry::FIRST_UNRESERVED;
        __builtin_prefetch(m_byLabel.data() + std::min(index, m_byLabel.size()));
    }
}

uint32_t
LabelSwitchRouter::Forward(Frame& frame) const
{
    if (frame.tag != Frame::NO_TAG)
    {
        return Enter(frame);
    }
    while (frame.labelCount > 0)
    {
        LabelEntry& top = frame.labels[frame.labelCount - 1];
        const uint32_t index =
            top.GetLabel() - LabelEntry::FIRST_UNRESERVED; // A reserved one wraps.
        if (index >= m_byLabel.size() || m_byLabel[index].port == NO_ENTRY)
        {
            return NO_ENTRY;
        }
        const NextHop& next = m_byLabel[index];
        if (next.port == TO_SITE)
        {
            Pop(frame, top.GetTtl());
            continue;
        }
        if (top.GetTtl() <= 1)
        {
            return TTL_EXPIRED;
        }
        const auto ttl = static_cast<uint8_t>(top.GetTtl() - 1);
        frame.behavior = BehaviorOf(next.serviceClass, top.GetTrafficClass());
        if (next.label == LabelEntry::IMPLICIT_NULL)
        {
            Pop(frame, ttl);
        }
        else
        {
            top = LabelEntry(next.label, top.GetTrafficClass(), top.IsBottom(), ttl);
        }
        return ChoosePort(frame, next);
    }
    return TO_SITE;
}

uint32_t
LabelSwitchRouter::Enter(Frame& frame) const
{
    if (frame.tag >= m_byFec.size() || m_byFec[frame.tag].port == NO_ENTRY ||
        frame.labelCount == frame.labels.size())
    {
        return NO_ENTRY;
    }
    const NextHop& next = m_byFec[frame.tag];
    if (next.port == PORT_DOWN)
    {
        return PORT_DOWN;
    }
    frame.tag = Frame::NO_TAG;
    frame.behavior = BehaviorOf(next.serviceClass, (frame.dscp >> 1) & 3);
    Push(frame, next.label);
    return ChoosePort(frame, next);
}

/// The frame already has the label that the router at the other end of the link expects.
uint32_t
LabelSwitchRouter::ChoosePort(Frame& frame, const NextHop& next) const
{
    if (m_ports[next.port].isUp)
    {
        return next.port;
    }
    const auto aroundNode = m_nodeBypasses.find({next.port, next.label});
    const bool skipsNode = aroundNode != m_nodeBypasses.end();
    const std::optional<NextHop> bypass =
        skipsNode ? aroundNode->second.first : m_bypasses[next.port][next.serviceClass];
    if (next.isInBypass || !bypass || !m_ports[bypass->port].isUp ||
        frame.labelCount == frame.labels.size())
    {
        return PORT_DOWN;
    }
    if (skipsNode)
    {
        Pop(frame, frame.labels[frame.labelCount - 1].GetTtl());
        Push(frame, aroundNode->second.mergeLabel);
    }
    Push(frame, bypass->label);
    return bypass->port;
}

void
LabelSwitchRouter::DoDispose()
{
    m_byLabel.clear();
    m_byFec.clear();
    m_ports.clear();
    DisposeAll(m_transmitters);
    m_site = nullptr;
    FrameSink::DoDispose();
}

} // namespace ns3::optinet
