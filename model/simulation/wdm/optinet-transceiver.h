// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-transmitter.h"

namespace ns3::optinet
{

/// One end of a lightpath, where frames become light or light becomes frames.
/// It hands what it receives to its client: the transmitter at the start, the electronics at the
/// end.
class Transceiver : public FrameSink
{
  public:
    static TypeId GetTypeId();

    void SetClient(Ptr<FrameSink> client)
    {
        m_client = client;
    }

    /// Null at the end of a lightpath, and for a backup, which only copies.
    Ptr<Transmitter> GetTransmitter() const
    {
        return DynamicCast<Transmitter>(m_client);
    }

    uint32_t GetWavelength() const
    {
        return m_wavelength;
    }

    double GetMbps() const
    {
        return m_mbps;
    }

    void Receive(Frame& frame, Ticks now) override
    {
        m_client->Receive(frame, now);
    }

  protected:
    void DoDispose() override;

  private:
    Ptr<FrameSink> m_client;
    uint32_t m_wavelength = 0;
    double m_mbps = 0;
};

} // namespace ns3::optinet
