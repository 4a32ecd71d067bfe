// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-mpls-header.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(MplsHeader);

TypeId
MplsHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::MplsHeader")
                            .SetParent<Header>()
                            .SetGroupName("Optinet")
                            .AddConstructor<MplsHeader>();
    return tid;
}

TypeId
MplsHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
MplsHeader::GetSerializedSize() const
{
    return LabelEntry::BYTES;
}

void
MplsHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteHtonU32(m_entry.GetBits());
}

uint32_t
MplsHeader::Deserialize(Buffer::Iterator start)
{
    m_entry = LabelEntry(start.ReadNtohU32());
    return LabelEntry::BYTES;
}

void
MplsHeader::Print(std::ostream& os) const
{
    os << "label " << m_entry.GetLabel() << " tc " << +m_entry.GetTrafficClass() << " bottom "
       << m_entry.IsBottom() << " ttl " << +m_entry.GetTtl();
}

} // namespace ns3::optinet
