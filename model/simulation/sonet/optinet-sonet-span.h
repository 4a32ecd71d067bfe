// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-span.h"

#include <optional>

namespace ns3::optinet
{

/// A span of a ring: an ideal pipe, which divides into time slots of any rate.
class SonetSpan : public Span
{
  public:
    static TypeId GetTypeId();

    bool HasRoomFor(double mbps) const;

    double GetFreeMbps() const
    {
        return std::max(0.0, m_mbps - m_reservedMbps);
    }

    /// Returns the number of a new slot. There has to be room for it.
    uint32_t ReserveSlot(double mbps);

    double GetSlotMbps(uint32_t slot) const
    {
        return m_slotMbps.at(slot);
    }

  private:
    double m_mbps = 0;
    double m_reservedMbps = 0;
    std::vector<double> m_slotMbps;
};

} // namespace ns3::optinet
