// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/channel.h"
#include "ns3/ipv4-address.h"
#include "ns3/ipv6-address.h"
#include "ns3/net-device.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::optinet
{

/// A whole layer as IP and its routing protocols see it: one subnet, with a device at each site.
/// It carries nothing itself.
class EdgeChannel : public Channel
{
  public:
    static TypeId GetTypeId();

    /// In the order of the sites.
    void Attach(Ptr<NetDevice> device)
    {
        m_devices.push_back(device);
    }

    template <typename IpAddress>
    void AddAddress(const IpAddress& address, uint32_t site)
    {
        std::get<Sites<IpAddress>>(m_sites)[address] = site;
    }

    template <typename IpAddress>
    std::optional<uint32_t> FindSite(const IpAddress& address) const
    {
        const auto& sites = std::get<Sites<IpAddress>>(m_sites);
        const auto found = sites.find(address);
        return found != sites.end() ? std::optional(found->second) : std::nullopt;
    }

    std::size_t GetNDevices() const override
    {
        return m_devices.size();
    }

    Ptr<NetDevice> GetDevice(std::size_t site) const override
    {
        return m_devices.at(site);
    }

  protected:
    void DoDispose() override;

  private:
    template <typename IpAddress>
    using Sites = std::map<IpAddress, uint32_t>;

    std::vector<Ptr<NetDevice>> m_devices;
    std::tuple<Sites<Ipv4Address>, Sites<Ipv6Address>> m_sites;
};

} // namespace ns3::optinet
