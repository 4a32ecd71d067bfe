// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-sonet-span.h"

#include "ns3/optinet-channel-switch.h"

namespace ns3::optinet
{

/// A site on a one-way ring. Each slot that comes in is passed through or dropped here.
class AddDropMultiplexer : public ChannelSwitch
{
  public:
    static TypeId GetTypeId();

    void JoinRing(Ptr<SonetSpan> in, Ptr<SonetSpan> out);
    void PassThrough(uint32_t inSlot, uint32_t outSlot);
    void DropTo(uint32_t inSlot, Ptr<FrameSink> sink);

    /// Starts a circuit at the rate of its slot, once the tables further on are set.
    /// Returns false if they lead nowhere.
    bool Add(Ptr<Transmitter> transmitter, uint32_t outSlot);

  protected:
    void DoDispose() override;

  private:
    Ptr<SonetSpan> m_in;
    Ptr<SonetSpan> m_out;
    std::vector<Ptr<Transmitter>> m_transmitters;
};

} // namespace ns3::optinet
