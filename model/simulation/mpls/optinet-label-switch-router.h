// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-transmitter.h"

namespace ns3::optinet
{

/// Pushes, swaps and pops labels by its tables (RFC 3031), with the uniform TTL model (RFC 3443).
/// A frame with no label, and no FEC in its tag, goes to the site.
class LabelSwitchRouter : public FrameSink
{
  public:
    static TypeId GetTypeId();

    /// A label that is reserved, so that no router has an entry for it.
    static constexpr uint32_t UNBOUND_LABEL = LabelEntry::FIRST_UNRESERVED - 1;

    void SetSite(Ptr<FrameSink> site)
    {
        m_site = site;
    }

    /// Returns the number of the new port.
    uint32_t AddPort(Ptr<Transmitter> transmitter);

    /// Returns a new FEC, whose frames get `outLabel` pushed and leave by `port`.
    /// LabelEntry::IMPLICIT_NULL pushes nothing.
    uint32_t AddFec(uint32_t outLabel, uint32_t port);

    /// Returns a new label, which is swapped for `outLabel` toward `port`.
    /// LabelEntry::IMPLICIT_NULL pops it instead.
    /// \throws std::length_error when all 20 bits are used.
    uint32_t AddSwap(uint32_t outLabel, uint32_t port);

    /// Returns a new label that ends here: it is popped, and the frame handled by what is below.
    uint32_t AddPop();

    void Receive(Frame& frame, Ticks now) override;

  protected:
    void DoDispose() override;

  private:
    /// A next hop label forwarding entry.
    struct NextHop
    {
        uint32_t label = LabelEntry::IMPLICIT_NULL;
        Transmitter* port = nullptr; ///< Null for this router itself.
    };

    uint32_t BindLabel(NextHop nextHop);
    void Push(Frame& frame, Ticks now);
    void Switch(Frame& frame, Ticks now);

    std::vector<NextHop> m_byLabel; ///< From the first unreserved label.
    std::vector<NextHop> m_byFec;
    std::vector<Ptr<Transmitter>> m_ports;
    Ptr<FrameSink> m_site;
};

} // namespace ns3::optinet
