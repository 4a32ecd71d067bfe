// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-add-drop-multiplexer.h"

#include "ns3/object-vector.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(AddDropMultiplexer);

TypeId
AddDropMultiplexer::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::AddDropMultiplexer")
            .SetParent<ChannelSwitch>()
            .SetGroupName("Optinet")
            .AddConstructor<AddDropMultiplexer>()
            .AddAttribute("Transmitters",
                          "One for each circuit that is added here.",
                          ObjectVectorValue(),
                          MakeObjectVectorAccessor(&AddDropMultiplexer::m_transmitters),
                          MakeObjectVectorChecker<Transmitter>());
    return tid;
}

void
AddDropMultiplexer::JoinRing(Ptr<SonetSpan> in, Ptr<SonetSpan> out)
{
    m_in = in;
    m_out = out;
}

void
AddDropMultiplexer::PassThrough(uint32_t inSlot, uint32_t outSlot)
{
    NS_ABORT_MSG_IF(m_in->GetSlotMbps(inSlot) != m_out->GetSlotMbps(outSlot),
                    "the slots differ in rate");
    Connect({m_in, inSlot}, {m_out, outSlot});
}

void
AddDropMultiplexer::DropTo(uint32_t inSlot, Ptr<FrameSink> sink)
{
    Terminate({m_in, inSlot}, sink);
}

bool
AddDropMultiplexer::Add(Ptr<Transmitter> transmitter, uint32_t outSlot)
{
    const Ptr<Bearer> circuit = Walk({m_out, outSlot}, m_out->GetSlotMbps(outSlot));
    if (!circuit)
    {
        return false;
    }
    transmitter->Attach(circuit);
    m_transmitters.push_back(transmitter);
    return true;
}

void
AddDropMultiplexer::DoDispose()
{
    DisposeAll(m_transmitters);
    m_in = nullptr;
    m_out = nullptr;
    ChannelSwitch::DoDispose();
}

} // namespace ns3::optinet
