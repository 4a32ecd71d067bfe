// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-edge-channel.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(EdgeChannel);

TypeId
EdgeChannel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::EdgeChannel")
                            .SetParent<Channel>()
                            .SetGroupName("Optinet")
                            .AddConstructor<EdgeChannel>();
    return tid;
}

void
EdgeChannel::DoDispose()
{
    m_devices.clear();
    Channel::DoDispose();
}

} // namespace ns3::optinet
