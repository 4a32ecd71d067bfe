// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-fiber.h"
#include "optinet-transceiver.h"

#include "ns3/optinet-channel-switch.h"

namespace ns3::optinet
{

/// The optical part of a node. It cannot convert: light leaves on the wavelength on which it came.
class WavelengthSwitch : public ChannelSwitch
{
  public:
    static TypeId GetTypeId();

    /// Lights the wavelength on `out`.
    void Bypass(Ptr<Fiber> in, Ptr<Fiber> out, uint32_t wavelength);

    /// Ends the transceiver's wavelength in it.
    void DropTo(Ptr<Fiber> in, Ptr<Transceiver> transceiver);

    /// Starts a lightpath on the transceiver's wavelength, once the switches further on are set.
    /// Returns it, or null if they lead nowhere.
    Ptr<Bearer> Add(Ptr<Transceiver> transceiver, Ptr<Fiber> out);

  protected:
    void DoDispose() override;

  private:
    std::vector<Ptr<Transceiver>> m_transceivers;
};

} // namespace ns3::optinet
