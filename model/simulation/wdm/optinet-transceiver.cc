// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-transceiver.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(Transceiver);

TypeId
Transceiver::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::Transceiver")
                            .SetParent<FrameSink>()
                            .SetGroupName("Optinet")
                            .AddConstructor<Transceiver>()
                            .AddAttribute("Wavelength",
                                          "The one that it is tuned to, counted from 0.",
                                          UintegerValue(0),
                                          MakeUintegerAccessor(&Transceiver::m_wavelength),
                                          MakeUintegerChecker<uint32_t>())
                            .AddAttribute("Mbps",
                                          "The rate of its lightpath.",
                                          DoubleValue(10'000),
                                          MakeDoubleAccessor(&Transceiver::m_mbps),
                                          MakeDoubleChecker<double>(0))
                            .AddAttribute("Transmitter",
                                          "Of a transceiver that starts a lightpath.",
                                          TypeId::ATTR_GET,
                                          PointerValue(),
                                          MakePointerAccessor(&Transceiver::GetTransmitter),
                                          MakePointerChecker<Transmitter>());
    return tid;
}

void
Transceiver::DoDispose()
{
    if (const Ptr<Transmitter> transmitter = GetTransmitter())
    {
        transmitter->Dispose();
    }
    m_client = nullptr;
    FrameSink::DoDispose();
}

} // namespace ns3::optinet
