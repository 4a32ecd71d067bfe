// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-network.h"

#include <map>
#include <set>
#include <string_view>

namespace ns3::optinet
{

/// Takes what a reader finds, applies the rules that all formats share, and notes what they assume.
/// Each method throws std::invalid_argument for a bad value.
class InstanceBuilder
{
  public:
    NodeId AddNode(std::string_view name, std::optional<Position> position = std::nullopt);
    NodeId FindOrAddNode(std::string_view name);
    NodeId FindNode(std::string_view name) const;

    bool HasNode(std::string_view name) const
    {
        return m_nodeIds.count(name) > 0;
    }

    /// The node at a position in the file's list, written as a number from 0.
    NodeId NodeAt(std::string_view number) const;

    size_t GetNodeCount() const
    {
        return m_instance.network.nodes.size();
    }

    enum class Coordinates : uint8_t
    {
        UNKNOWN, ///< Degrees if they look so, and otherwise places on a drawing.
        DEGREES,
        KM
    };

    /// Drops the positions read so far, for those of a node table.
    void StartPositions(Coordinates coordinates);

    /// Where there are no links, a name that is new becomes a site.
    void Place(std::string_view name, std::optional<Position> position);

    /// One direction. Without `delayMs`, it gets the delay of its length or of its nodes' distance.
    void AddLink(Link link, std::optional<double> delayMs);

    void AddDemand(const Demand& demand);

    /// Adds `demand` as an egress of the trunk, which its first egress founds.
    void AddEgress(const Trunk& trunk, Demand demand);

    /// Adds a demand for one whole lightpath.
    void AddLightpathDemand(NodeId source, NodeId target);

    /// Drops the demands read so far, for those of another file.
    void DiscardDemands();

    void Assume(std::string assumption);

    Instance Finish() &&;

  private:
    struct KnownTrunk
    {
        double ingressMbps = 0;
        Demand first;
        std::set<NodeId> egresses{};
        std::optional<TrunkId> id{}; ///< Once it has an egress that is not left out.
    };

    void NoteNodeTable();
    void SettlePositions();
    void SettleDelays();

    Instance m_instance;
    std::map<std::string, NodeId, std::less<>> m_nodeIds;
    std::map<std::string, KnownTrunk> m_trunks;
    std::vector<LinkId> m_linksWithoutDelay;
    Coordinates m_coordinates = Coordinates::UNKNOWN;
    std::set<NodeId> m_placed; ///< By a node table.
    std::vector<std::string> m_addedSites;
    uint64_t m_loops = 0;
    uint64_t m_zeroDemands = 0;
    uint64_t m_selfDemands = 0;
};

} // namespace ns3::optinet
