// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-frame-sink.h"

namespace ns3::optinet
{

/// The electronic part of a node. It moves a frame from one lightpath to the next by its tributary
/// number, which is the frame's tag, and hands a frame without one to the site.
class GroomingSwitch : public FrameSink
{
  public:
    static TypeId GetTypeId();

    /// A tributary that no switch has an entry for.
    static constexpr uint32_t UNASSIGNED = Frame::NO_TAG - 1;

    void SetSite(Ptr<FrameSink> site)
    {
        m_site = site;
    }

    /// Returns a new tributary, whose frames go to `next` as `nextTributary`.
    uint32_t AddTributary(Ptr<FrameSink> next, uint32_t nextTributary);

    void Receive(Frame& frame, Ticks now) override;

  protected:
    void DoDispose() override;

  private:
    struct Entry
    {
        Ptr<FrameSink> next;
        uint32_t nextTributary = Frame::NO_TAG;
    };

    std::vector<Entry> m_table;
    Ptr<FrameSink> m_site;
};

} // namespace ns3::optinet
