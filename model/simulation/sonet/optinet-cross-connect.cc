// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-cross-connect.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(CrossConnect);

TypeId
CrossConnect::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::CrossConnect")
                            .SetParent<ChannelSwitch>()
                            .SetGroupName("Optinet")
                            .AddConstructor<CrossConnect>();
    return tid;
}

void
CrossConnect::Join(Ptr<SonetSpan> in, uint32_t inSlot, Ptr<SonetSpan> out, uint32_t outSlot)
{
    NS_ABORT_MSG_IF(in->GetSlotMbps(inSlot) != out->GetSlotMbps(outSlot),
                    "the slots differ in rate");
    Connect({in, inSlot}, {out, outSlot});
}

} // namespace ns3::optinet
