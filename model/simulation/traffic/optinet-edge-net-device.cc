// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-edge-net-device.h"

#include "hash.h"

#include "ns3/channel.h"
#include "ns3/ipv4-header.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

namespace
{

constexpr uint16_t ETHERTYPE_IPV4 = 0x0800;

/// The start of an IPv4 packet, read in place: an Ipv4Header would cost several times as much.
class Ipv4Bytes
{
  public:
    static constexpr uint32_t LEAST_SIZE = 20;

    explicit Ipv4Bytes(const Packet& packet)
    {
        packet.CopyData(m_bytes.data(), m_bytes.size());
    }

    uint8_t GetDscp() const
    {
        return m_bytes[1] >> 2;
    }

    uint8_t GetTtl() const
    {
        return m_bytes[8];
    }

    uint32_t GetDestination() const
    {
        return Word(16);
    }

    /// Of the addresses and protocol, and of the ports where every packet of the flow has them.
    uint64_t HashFlow() const
    {
        constexpr uint8_t TCP = 6;
        constexpr uint8_t UDP = 17;
        const uint8_t protocol = m_bytes[9];
        const bool isFragment = (Word(4) & 0x3fff) != 0;
        const uint64_t ports = (protocol == TCP || protocol == UDP) && !isFragment
                                   ? Word(size_t{4} * (m_bytes[0] & 15U))
                                   : 0;
        return Scramble(Scramble(uint64_t{Word(12)} << 32 | Word(16)) + (ports << 8 | protocol));
    }

  private:
    uint32_t Word(size_t at) const
    {
        return uint32_t{m_bytes[at]} << 24 | uint32_t{m_bytes[at + 1]} << 16 |
               uint32_t{m_bytes[at + 2]} << 8 | m_bytes[at + 3];
    }

    std::array<uint8_t, 64> m_bytes{};
};

/// AFx1, AFx2 and AFx3 are one class; they differ only in drop precedence.
uint8_t
ClassOf(uint8_t dscp)
{
    return IsAssuredDscp(dscp) ? dscp & 0x38 : dscp;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(EdgeNetDevice);

TypeId
EdgeNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::EdgeNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Optinet")
            .AddConstructor<EdgeNetDevice>()
            .AddAttribute("Mtu",
                          "The largest IP packet.",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&EdgeNetDevice::m_mtu),
                          MakeUintegerChecker<uint16_t>(68))
            .AddTraceSource("MacTx",
                            "An IP packet enters the layer.",
                            MakeTraceSourceAccessor(&EdgeNetDevice::m_macTxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "A packet is not IPv4, or is for no site.",
                            MakeTraceSourceAccessor(&EdgeNetDevice::m_macTxDropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "An IP packet leaves the layer.",
                            MakeTraceSourceAccessor(&EdgeNetDevice::m_macRxTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

void
EdgeNetDevice::Connect(Ptr<Edge> edge, Ptr<const PrefixTable> prefixes)
{
    m_edge = edge;
    m_prefixes = prefixes;
    m_edge->SetHost(MakeCallback(&EdgeNetDevice::Deliver, this));
}

void
EdgeNetDevice::AddFlow(uint32_t destination, uint8_t dscp, double mbps, uint32_t port)
{
    std::vector<Candidate>& candidates = m_flows[{destination, ClassOf(dscp)}];
    candidates.push_back({mbps + (candidates.empty() ? 0 : candidates.back().mbpsSoFar), port});
}

std::optional<uint32_t>
EdgeNetDevice::Classify(uint32_t destination, uint8_t dscp, uint64_t hash) const
{
    auto found = m_flows.find({destination, ClassOf(dscp)});
    found = found != m_flows.end() ? found : m_flows.find({destination, 0});
    if (found == m_flows.end())
    {
        return std::nullopt;
    }
    // The high half of the hash picks the flow, and the low half its route.
    const std::vector<Candidate>& candidates = found->second;
    const double point = static_cast<double>(hash >> 32) * 0x1p-32 * candidates.back().mbpsSoFar;
    return std::partition_point(
               candidates.begin(),
               candidates.end() - 1,
               [&](const Candidate& candidate) { return candidate.mbpsSoFar <= point; })
        ->port;
}

bool
EdgeNetDevice::Send(Ptr<Packet> packet, const Address& /*destination*/, uint16_t protocol)
{
    const Ipv4Bytes header(*packet);
    const uint32_t size = packet->GetSize();
    const std::optional<uint32_t> site = m_prefixes->Find(header.GetDestination());
    if (protocol != ETHERTYPE_IPV4 || size < Ipv4Bytes::LEAST_SIZE || size > UINT16_MAX || !site)
    {
        m_macTxDropTrace(packet);
        return false;
    }
    m_macTxTrace(packet);
    const uint64_t hash = header.HashFlow();
    Frame frame;
    frame.packet = PacketHolder(packet);
    frame.protocol = protocol;
    frame.bytes = static_cast<uint16_t>(size);
    frame.dscp = header.GetDscp();
    frame.ttl = header.GetTtl();
    frame.microflow = static_cast<uint32_t>(hash);
    const Ticks now = Simulator::Now().GetTimeStep();
    if (const std::optional<uint32_t> port = Classify(*site, frame.dscp, hash))
    {
        m_edge->Send(*port, frame, now);
    }
    else
    {
        m_edge->SendUnplanned(*site, frame, now);
    }
    return true;
}

bool
EdgeNetDevice::SendFrom(Ptr<Packet> packet,
                        const Address& /*source*/,
                        const Address& destination,
                        uint16_t protocol)
{
    return Send(packet, destination, protocol);
}

void
EdgeNetDevice::Deliver(Frame& frame)
{
    Ptr<Packet> packet = frame.packet.Peek();
    if (Ipv4Bytes(*packet).GetTtl() != frame.ttl)
    {
        // Beside the frame and this function, a trace may still hold the packet as it was sent.
        if (packet->GetReferenceCount() > 2)
        {
            packet = packet->Copy();
        }
        Ipv4Header header;
        packet->RemoveHeader(header);
        header.SetTtl(frame.ttl);
        if (Node::ChecksumEnabled())
        {
            header.EnableChecksum();
        }
        packet->AddHeader(header);
    }
    m_macRxTrace(packet);
    const Address sender = Mac48Address();
    if (!m_promiscuousReceive.IsNull())
    {
        m_promiscuousReceive(this, packet, frame.protocol, sender, m_address, PACKET_HOST);
    }
    m_receive(this, packet, frame.protocol, sender);
}

Ptr<Channel>
EdgeNetDevice::GetChannel() const
{
    return nullptr;
}

void
EdgeNetDevice::DoDispose()
{
    if (m_edge)
    {
        m_edge->SetHost({});
    }
    m_edge = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscuousReceive.Nullify();
    NetDevice::DoDispose();
}

} // namespace ns3::optinet
