// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-sonet-switch.h"

#include "ns3/object-vector.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(AddDropMultiplexer);
NS_OBJECT_ENSURE_REGISTERED(CrossConnect);

TypeId
SonetSwitch::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::SonetSwitch").SetParent<ChannelSwitch>().SetGroupName("Optinet");
    return tid;
}

void
SonetSwitch::Join(Ptr<SonetSpan> in, uint32_t inChannel, Ptr<SonetSpan> out, uint32_t outChannel)
{
    NS_ABORT_MSG_IF(in->GetChannelMbps(inChannel) != out->GetChannelMbps(outChannel),
                    "the channels differ in rate");
    Connect({in, inChannel}, {out, outChannel});
}

void
SonetSwitch::DropTo(Ptr<SonetSpan> in, uint32_t channel, Ptr<FrameSink> sink)
{
    Terminate({in, channel}, sink);
}

TypeId
AddDropMultiplexer::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::AddDropMultiplexer")
            .SetParent<SonetSwitch>()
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
AddDropMultiplexer::DoDispose()
{
    DisposeAll(m_transmitters);
    SonetSwitch::DoDispose();
}

TypeId
CrossConnect::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::CrossConnect")
                            .SetParent<SonetSwitch>()
                            .SetGroupName("Optinet")
                            .AddConstructor<CrossConnect>();
    return tid;
}

} // namespace ns3::optinet
