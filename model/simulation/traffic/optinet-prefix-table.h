// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/ipv4-address.h"
#include "ns3/simple-ref-count.h"

#include <map>
#include <optional>
#include <unordered_map>

namespace ns3::optinet
{

/// Which site each IPv4 prefix is at. All edge devices of a network share one.
class PrefixTable : public SimpleRefCount<PrefixTable>
{
  public:
    void Add(Ipv4Address network, Ipv4Mask mask, uint32_t site)
    {
        m_byMask[mask.Get()][network.Get() & mask.Get()] = site;
    }

    /// The site of the longest prefix that matches.
    std::optional<uint32_t> Find(uint32_t address) const
    {
        for (const auto& [mask, sites] : m_byMask)
        {
            if (const auto found = sites.find(address & mask); found != sites.end())
            {
                return found->second;
            }
        }
        return std::nullopt;
    }

  private:
    std::map<uint32_t, std::unordered_map<uint32_t, uint32_t>, std::greater<>> m_byMask;
};

} // namespace ns3::optinet
