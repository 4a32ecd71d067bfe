// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-installed-plan.h"

#include "ns3/ipv4-interface-container.h"

namespace ns3::optinet
{

/// Attaches IPv4 to an installed plan, so that any ns-3 application can run over it.
///
/// A packet joins a demand between its two sites: one of its DSCP's class, else one of best effort.
/// Any other packet, such as the acknowledgment of a one-way demand, takes the fewest links,
/// circuits or lightpaths, and is counted as unplanned.
class IpHelper
{
  public:
    /// The subnet that the sites' addresses come from; 172.16.0.0/12 by default.
    void SetBase(Ipv4Address network, Ipv4Mask mask);

    /// Says that a prefix lies behind the site of this name. The other sites get a route to it.
    void AddPrefix(const std::string& site, Ipv4Address network, Ipv4Mask mask);

    /// Gives each site an EdgeNetDevice and an address, and an Internet stack if it has none.
    /// The interfaces are in the order of the plan's nodes.
    Ipv4InterfaceContainer Install(const InstalledPlan& network) const;

  private:
    struct Prefix
    {
        std::string site;
        Ipv4Address network;
        Ipv4Mask mask;
    };

    Ipv4Address m_network{"172.16.0.0"};
    Ipv4Mask m_mask{"255.240.0.0"};
    std::vector<Prefix> m_prefixes;
};

} // namespace ns3::optinet
