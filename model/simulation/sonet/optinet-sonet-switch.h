// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-sonet-span.h"

#include "ns3/optinet-channel-switch.h"

namespace ns3::optinet
{

/// A station of a ring. Each channel that comes in goes on in one of the same rate, or ends here.
class SonetSwitch : public ChannelSwitch
{
  public:
    static TypeId GetTypeId();

    void Join(Ptr<SonetSpan> in, uint32_t inChannel, Ptr<SonetSpan> out, uint32_t outChannel);
    void DropTo(Ptr<SonetSpan> in, uint32_t channel, Ptr<FrameSink> sink);
};

/// The station of a site.
class AddDropMultiplexer : public SonetSwitch
{
  public:
    static TypeId GetTypeId();

    /// Of a circuit that starts here.
    void Add(Ptr<Transmitter> transmitter)
    {
        m_transmitters.push_back(transmitter);
    }

  protected:
    void DoDispose() override;

  private:
    std::vector<Ptr<Transmitter>> m_transmitters;
};

/// The digital cross-connect, which is a station of a local ring and of the federal ring.
class CrossConnect : public SonetSwitch
{
  public:
    static TypeId GetTypeId();
};

} // namespace ns3::optinet
