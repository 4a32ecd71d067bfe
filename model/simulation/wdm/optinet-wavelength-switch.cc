// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-wavelength-switch.h"

#include "ns3/object-vector.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(WavelengthSwitch);

TypeId
WavelengthSwitch::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::WavelengthSwitch")
            .SetParent<ChannelSwitch>()
            .SetGroupName("Optinet")
            .AddConstructor<WavelengthSwitch>()
            .AddAttribute("Transceivers",
                          "One for each lightpath that starts or ends here.",
                          ObjectVectorValue(),
                          MakeObjectVectorAccessor(&WavelengthSwitch::m_transceivers),
                          MakeObjectVectorChecker<Transceiver>());
    return tid;
}

void
WavelengthSwitch::Bypass(Ptr<Fiber> in, Ptr<Fiber> out, uint32_t wavelength)
{
    out->Light(wavelength);
    Connect({in, wavelength}, {out, wavelength});
}

void
WavelengthSwitch::DropTo(Ptr<Fiber> in, Ptr<Transceiver> transceiver)
{
    Terminate({in, transceiver->GetWavelength()}, transceiver);
    m_transceivers.push_back(transceiver);
}

bool
WavelengthSwitch::Add(Ptr<Transceiver> transceiver, Ptr<Fiber> out)
{
    NS_ABORT_MSG_IF(!transceiver->GetTransmitter(),
                    "the transceiver's client has to be a transmitter");
    const Ptr<Bearer> lightpath = Walk({out, transceiver->GetWavelength()}, transceiver->GetMbps());
    if (!lightpath)
    {
        return false;
    }
    out->Light(transceiver->GetWavelength());
    transceiver->GetTransmitter()->Attach(lightpath);
    m_transceivers.push_back(transceiver);
    return true;
}

void
WavelengthSwitch::DoDispose()
{
    DisposeAll(m_transceivers);
    ChannelSwitch::DoDispose();
}

} // namespace ns3::optinet
