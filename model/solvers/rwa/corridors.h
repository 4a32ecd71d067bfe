// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include <utility>

namespace ns3::optinet::rwa
{

/// The part of the network in which a pair's short routes lie. Its nodes have numbers of their own,
/// from the source at 0 to the target at the last.
struct Corridor
{
    struct Arc
    {
        LinkId link;
        uint16_t from;
        int16_t length;
    };

    std::vector<Arc> arcs;          ///< By the node that they lead to.
    std::vector<uint16_t> firstArc; ///< By node, and then the end.
    bool leadsForward = true;       ///< Each arc leads to a higher number.

    uint32_t CountNodes() const
    {
        return static_cast<uint32_t>(firstArc.size() - 1);
    }
};

/// Corridors under fixed lengths of the links, which are small whole numbers.
class Corridors
{
  public:
    /// The length of a link that costs 1, unless routes would then be too long for 16 bits.
    static constexpr int HOP = 32;

    Corridors(const Model& model, const Costs& costs);

    int GetLength(const Path& route) const;

    /// The shortest routes and their nearest rivals. It is kept.
    const Corridor& GetNarrow(PairId pair);

    /// The routes up to this length that share no risk with `mate`. It lasts until the next call.
    const Corridor& MakeWide(PairId pair, int longest, const Path& mate);

    /// That route alone. It lasts until the next call.
    const Corridor& MakeSingle(const Path& route);

    /// The ticks spent since the last call.
    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    /// For each node, by terminal. They are found when first needed.
    using Distances = std::vector<std::vector<float>>;

    struct Detour
    {
        float excess; ///< Of the shortest route over the link, above the pair's shortest.
        LinkId link;
    };

    const std::vector<float>& Find(Distances& known,
                                   NodeId terminal,
                                   const Costs& costs,
                                   bool isInto);
    void ListDetours(const Pair& pair, double longest, bool forwardOnly);
    void KeepLeast(size_t count, double slack);
    void Build(const Pair& pair, Corridor& corridor);

    const Model& m_model;
    Costs m_lengths;
    Distances m_from;
    Distances m_into;
    Distances m_kmFrom;
    Distances m_kmInto;
    size_t m_storedDistances = 0;
    std::vector<Corridor> m_narrow;
    double m_work = 0;

    // While one is being made.
    Corridor m_passing;
    Tree m_tree;
    std::vector<Detour> m_detours;
    std::vector<float> m_progress; ///< By node: from 0 at the source to 1 at the target.
    std::vector<bool> m_isBarred;
    std::vector<uint32_t> m_numberOf;
    std::vector<NodeId> m_nodes;
};

} // namespace ns3::optinet::rwa
