// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-sonet-span.h"

#include "ns3/optinet-channel-switch.h"

namespace ns3::optinet
{

/// The digital cross-connect between a local ring and the federal ring. It joins any slot that
/// comes in to any slot of the same rate that goes out, and ends no circuit.
class CrossConnect : public ChannelSwitch
{
  public:
    static TypeId GetTypeId();

    void Join(Ptr<SonetSpan> in, uint32_t inSlot, Ptr<SonetSpan> out, uint32_t outSlot);
};

} // namespace ns3::optinet
