// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-label-switch-router.h"

#include "ns3/optinet-igp.h"

#include <unordered_map>

namespace ns3::optinet
{

/// Segment routing over MPLS (RFC 8660), with one label for each node and each link in all routers.
/// It hashes microflows over equal next hops. A frame keeps the behavior that its ingress gave it.
class SegmentRouter : public LabelSwitchRouter
{
  public:
    static TypeId GetTypeId();

    /// A frame's tag has these bits of its microflow, and its class above them.
    static constexpr uint32_t HASH_BITS = 24;

    struct Adjacency
    {
        Transmitter* transmitter = nullptr; ///< Null while the link is known to be down.
        NodeId neighbor = 0;
    };

    struct Hop
    {
        Adjacency adjacency;
        std::vector<Segment> repair{}; ///< To push, from the top down.
    };

    struct Tables
    {
        NodeId self = 0;
        bool popsAtPenultimateHop = true;
        std::vector<std::vector<Hop>> byDestination{};
        std::unordered_map<Segment, Adjacency> adjacencies{};
        /// By flow that starts here and has waypoints: those, and then its destination.
        std::unordered_map<uint32_t, std::vector<Segment>> policies{};
    };

    void SetTables(Tables tables)
    {
        m_tables = std::move(tables);
    }

    void Receive(Frame& frame, Ticks now) override;

    void Expect(const Frame& /*frame*/) const override
    {
    }

  private:
    void PushSegments(Frame& frame) const;
    const Adjacency* ChooseHop(Frame& frame, uint8_t ttl) const;

    Tables m_tables;
};

} // namespace ns3::optinet
