// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/rwa/problem/model.h"

namespace ns3::optinet::rwa
{

/// The part of the network that holds a pair's short routes. Its nodes are renumbered, with the
/// source first and the target last.
struct Subgraph
{
    struct Arc
    {
        LinkId link;
        uint16_t from;
        int16_t length;
    };

    std::vector<Arc> arcs;          ///< Sorted by the node that they enter.
    std::vector<uint16_t> firstArc; ///< By node, with one more for the end.
    bool isAcyclic = true;          ///< Each arc enters a higher node than it leaves.

    uint32_t CountNodes() const
    {
        return static_cast<uint32_t>(firstArc.size() - 1);
    }
};

/// Selects the links of least excess, where a link's excess is the length of the pair's shortest
/// route over it, less that of the pair's shortest route. Lengths are small whole numbers.
class RouteSubgraphs
{
  public:
    /// The usual length of a link that costs 1, unless routes would then be too long for 16 bits.
    static constexpr int HOP = 32;

    RouteSubgraphs(const Model& model, const Costs& costs, double unit);

    int GetLength(const Path& route) const;

    /// The shortest routes and those slightly longer. It is cached.
    const Subgraph& GetNarrow(PairId pair);

    /// The routes up to this length that share no risk with `partner`. Valid until the next call.
    const Subgraph& MakeWide(const Pair& pair, int longest, const Path& partner);

    /// That route alone. Valid until the next call.
    const Subgraph& MakeSingle(const Path& route);

    /// The ticks spent since the last call.
    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    /// By root, then by node. They are computed when first needed.
    using Distances = std::vector<std::vector<float>>;

    struct Detour
    {
        float excess;
        LinkId link;
    };

    const std::vector<float>& Find(Distances& known, NodeId root, const Costs& costs, bool isInto);
    void ListDetours(const Pair& pair, double longest, bool forwardOnly);
    void KeepLeast(size_t count, double slack);
    void Build(const Pair& pair, Subgraph& subgraph);

    const Model& m_model;
    Costs m_lengths;
    Distances m_from;
    Distances m_into;
    Distances m_kmFrom;
    Distances m_kmInto;
    Distances m_msFrom;
    Distances m_msInto;
    size_t m_storedDistances = 0;
    std::vector<Subgraph> m_narrow;
    double m_work = 0;

    // While a subgraph is built.
    Subgraph m_temporary;
    std::vector<Detour> m_detours;
    std::vector<float> m_progress; ///< By node: from 0 at the source to 1 at the target.
    std::vector<bool> m_isBarred;
    std::vector<uint32_t> m_numberOf;
    std::vector<NodeId> m_nodes;
};

} // namespace ns3::optinet::rwa
