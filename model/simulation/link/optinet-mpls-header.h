// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-frame.h"

#include "ns3/header.h"

namespace ns3::optinet
{

/// One label stack entry on a traced packet.
class MplsHeader : public Header
{
  public:
    static TypeId GetTypeId();

    explicit MplsHeader(LabelEntry entry = LabelEntry())
        : m_entry(entry)
    {
    }

    LabelEntry GetEntry() const
    {
        return m_entry;
    }

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

  private:
    LabelEntry m_entry;
};

} // namespace ns3::optinet
