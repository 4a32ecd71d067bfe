// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

#include "ns3/optinet-paths.h"
#include "ns3/optinet-sonet-span.h"

namespace ns3::optinet
{

/// Lays the spans of a ring plan, and knows the way along them.
/// Spans are numbered ring by ring from each one's first site, and then along the federal ring.
class SonetRings
{
  public:
    explicit SonetRings(Installation& installation);

    bool IsOnRing(NodeId site) const
    {
        return m_placeOf[site].has_value();
    }

    /// The spans from one site on a ring to another.
    std::vector<uint32_t> FindWay(NodeId from, NodeId to) const;

    Ptr<SonetSpan> GetSpan(uint32_t id) const
    {
        return StaticCast<SonetSpan>(m_net.spans[id].span);
    }

  private:
    struct Station
    {
        Ptr<Node> node;
        std::string name;
        NodeId site = 0; ///< A cross-connect stands at the last site of its ring.
    };

    struct Loop
    {
        uint32_t firstSpan = 0;
        uint32_t stations = 0;
    };

    struct Place
    {
        uint32_t ring = 0;
        uint32_t position = 0;
    };

    /// Returns the ring's cross-connect.
    Station LayLocalRing(uint32_t ring);
    Loop LayLoop(const std::vector<Station>& stations, const std::string& name);
    double FindDelayMs(NodeId from, NodeId to);
    static void GoRound(const Loop& loop, uint32_t from, uint32_t to, std::vector<uint32_t>& way);

    Installation& m_net;
    ShortestPaths m_fastest;
    std::vector<std::optional<Place>> m_placeOf;
    std::vector<Loop> m_local;
    Loop m_federal;
    std::map<std::string, uint64_t> m_spansByDelayRule;
};

} // namespace ns3::optinet
