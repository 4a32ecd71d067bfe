// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-sonet-span.h"

#include "ns3/double.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(SonetSpan);

TypeId
SonetSpan::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::SonetSpan")
                            .SetParent<Span>()
                            .SetGroupName("Optinet")
                            .AddConstructor<SonetSpan>()
                            .AddAttribute("Mbps",
                                          "The payload rate that its slots share (default: OC-3).",
                                          DoubleValue(149.76),
                                          MakeDoubleAccessor(&SonetSpan::m_mbps),
                                          MakeDoubleChecker<double>(0));
    return tid;
}

bool
SonetSpan::HasRoomFor(double mbps) const
{
    // Slots that fill the span exactly may add up to a hair more in floating point.
    return m_reservedMbps + mbps <= m_mbps * (1 + 1e-9);
}

uint32_t
SonetSpan::ReserveSlot(double mbps)
{
    NS_ABORT_MSG_IF(!HasRoomFor(mbps), "a span cannot be oversubscribed");
    m_reservedMbps += mbps;
    m_slotMbps.push_back(mbps);
    return static_cast<uint32_t>(m_slotMbps.size() - 1);
}

} // namespace ns3::optinet
