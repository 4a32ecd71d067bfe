// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "conflict-table.h"
#include "route-subgraphs.h"

namespace ns3::optinet::rwa
{

/// Finds a path's cheapest route and wavelength, by its length plus the costs of its channels. One
/// Bellman-Ford search on a subgraph serves all wavelengths, which are the lanes of SIMD blocks.
class Rerouter
{
  public:
    enum class Scope : uint8_t
    {
        NEAR, ///< Among the routes that are nearly the shortest.
        ANY
    };

    /// A link that costs 1 is at most `unit` long.
    Rerouter(const Model& model, const Costs& costs, double unit = RouteSubgraphs::HOP)
        : m_model(model),
          m_subgraphs(model, costs, unit)
    {
    }

    /// Replaces a path that is not in the table by one that costs no more, and returns that cost.
    /// The result keeps limits and disjointness, and always has a wavelength of the table.
    int Improve(Assignment& paths,
                PathId id,
                const ConflictTable& table,
                Scope scope,
                Random& random);

    int GetLength(const Path& route) const
    {
        return m_subgraphs.GetLength(route);
    }

    /// The ticks spent since the last call.
    double TakeWork()
    {
        return std::exchange(m_work, 0) + m_subgraphs.TakeWork();
    }

  private:
    /// Puts the subgraph's cheapest path in `m_found` and returns its cost, up to `maxCost`.
    std::optional<int> Search(const Subgraph& subgraph,
                              const ConflictTable& table,
                              int maxCost,
                              Random& random);

    template <bool IS_ONLY_PASS>
    bool Relax(const Subgraph& subgraph, const ConflictTable& table);

    void TraceBack(const Subgraph& subgraph,
                   const ConflictTable& table,
                   uint32_t lane,
                   Random& random);

    const Model& m_model;
    RouteSubgraphs m_subgraphs;
    double m_work = 0;

    // Of the latest search.
    uint32_t m_firstBlock = 0;
    uint32_t m_blocks = 0;
    std::vector<int16_t> m_distances; ///< By node of the subgraph, then by wavelength.
    std::vector<uint32_t> m_ties;
    OpticalPath m_found;
};

} // namespace ns3::optinet::rwa
