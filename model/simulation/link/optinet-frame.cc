// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-frame.h"

#include "optinet-mpls-header.h"

namespace ns3::optinet
{

Ptr<Packet>
ToPacket(const Frame& frame)
{
    Ptr<Packet> packet =
        frame.packet.Peek() != nullptr ? frame.packet.Peek()->Copy() : Create<Packet>(frame.bytes);
    for (uint8_t level = 0; level < frame.labelCount; ++level)
    {
        packet->AddHeader(MplsHeader(frame.labels[level]));
    }
    return packet;
}

} // namespace ns3::optinet
