// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-span.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(Span);

TypeId
Span::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::Span")
                            .SetParent<Object>()
                            .SetGroupName("Optinet")
                            .AddConstructor<Span>()
                            .AddAttribute("Delay",
                                          "The propagation delay, as the span was laid.",
                                          TypeId::ATTR_GET,
                                          TimeValue(),
                                          MakeTimeAccessor(&Span::GetDelay),
                                          MakeTimeChecker());
    return tid;
}

void
Span::Lay(Ptr<Node> from, Ptr<Node> to, const Time& delay)
{
    NS_ABORT_MSG_IF(delay.IsStrictlyNegative(), "a span's delay cannot be negative");
    m_from = from;
    m_to = to;
    m_delay = delay;
}

void
Span::DoDispose()
{
    m_from = nullptr;
    m_to = nullptr;
    Object::DoDispose();
}

} // namespace ns3::optinet
