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

Ptr<Bearer>
WavelengthSwitch::Add(Ptr<Transceiver> transceiver, Ptr<Fiber> out)
{
    Ptr<Bearer> lightpath = Walk({out, transceiver->GetWavelength()}, transceiver->GetMbps());
    if (lightpath)
    {
        out->Light(transceiver->GetWavelength());
        m_transceivers.push_back(transceiver);
    }
    return lightpath;
}

void
WavelengthSwitch::DoDispose()
{
    DisposeAll(m_transceivers);
    ChannelSwitch::DoDispose();
}

} // namespace ns3::optinet
