// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "wdm-optics.h"

#include "ns3/optinet-label-switch-router.h"

namespace ns3::optinet
{

/// The routers and links of an installation, and the signaling of labels among them.
class MplsRouters
{
  public:
    /// Adds a router to each node, and a hop for each link, or with `optics` for each lightpath.
    MplsRouters(Installation& installation, bool popsAtPenultimateHop, WdmOptics* optics);

    enum class Tunnel : uint8_t
    {
        LSP,
        BYPASS,
        BROKEN_LSP ///< Its last router knows no way on.
    };

    /// Binds labels along `steps`, which is not empty, and notes them there. Returns what the first
    /// router has to do with the tunnel's frames.
    LabelSwitchRouter::NextHop Signal(std::vector<InstalledRoute::Step>& steps,
                                      TrafficClass trafficClass,
                                      Tunnel tunnel) const;

    Ptr<LabelSwitchRouter> GetRouterBefore(LinkId link) const
    {
        return m_routers[m_net.hops[link].from];
    }

    /// At the router before it.
    uint32_t GetPort(LinkId link) const
    {
        return m_portOf[link];
    }

  private:
    /// Without weights, it has one queue.
    Ptr<Transmitter> MakeTransmitter(const std::optional<ClassRates>& weights) const;

    InstalledHop& AddLink(LinkId id, Ptr<Transmitter> transmitter);

    Installation& m_net;
    bool m_popsAtPenultimateHop;
    std::vector<Ptr<LabelSwitchRouter>> m_routers;
    std::vector<uint32_t> m_portOf;
};

} // namespace ns3::optinet
