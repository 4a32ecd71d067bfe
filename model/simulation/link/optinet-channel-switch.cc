// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-channel-switch.h"

#include <set>

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(ChannelSwitch);

TypeId
ChannelSwitch::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::ChannelSwitch").SetParent<Object>().SetGroupName("Optinet");
    return tid;
}

Ptr<Bearer>
ChannelSwitch::Walk(SpanChannel first, double mbps, ThroughDelay through)
{
    std::vector<Ptr<Span>> spans;
    std::set<SpanChannel> passed;
    for (SpanChannel at = std::move(first); passed.insert(at).second;)
    {
        spans.push_back(at.span);
        const Ptr<ChannelSwitch> next = at.span->GetTo()->GetObject<ChannelSwitch>();
        if (!next || next->m_table.count(at) == 0)
        {
            break;
        }
        const Entry& entry = next->m_table.at(at);
        if (entry.sink)
        {
            Ptr<Bearer> bearer = CreateObject<Bearer>();
            bearer->Establish(mbps, std::move(spans), entry.sink, through);
            return bearer;
        }
        at = entry.out;
    }
    return nullptr;
}

void
ChannelSwitch::Connect(const SpanChannel& in, const SpanChannel& out)
{
    NS_ABORT_MSG_IF(out.span->GetFrom() != GetObject<Node>(),
                    "the span does not start at this node");
    Add(in, {out, nullptr});
}

void
ChannelSwitch::Terminate(const SpanChannel& in, Ptr<FrameSink> sink)
{
    Add(in, {{}, sink});
}

void
ChannelSwitch::Add(const SpanChannel& in, Entry entry)
{
    NS_ABORT_MSG_IF(in.span->GetTo() != GetObject<Node>(), "the span does not end at this node");
    const bool isNew = m_table.emplace(in, std::move(entry)).second;
    NS_ABORT_MSG_IF(!isNew, "channel " << in.channel << " is switched already");
}

void
ChannelSwitch::DoDispose()
{
    m_table.clear();
    Object::DoDispose();
}

} // namespace ns3::optinet
