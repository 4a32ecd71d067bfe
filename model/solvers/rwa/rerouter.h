// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "clash-table.h"
#include "corridors.h"

#include <utility>

namespace ns3::optinet::rwa
{

/// Finds a ray's cheapest route and wavelength: its length plus the costs of its slots. One
/// shortest-path search serves all wavelengths, which are the lanes of blocks.
class Rerouter
{
  public:
    enum class Scope : uint8_t
    {
        NEAR, ///< Among the routes that are nearly the shortest.
        ANY
    };

    Rerouter(const Model& model, const Costs& costs)
        : m_model(model),
          m_corridors(model, costs)
    {
    }

    /// Changes a ray that is not in the table to one that costs no more, and returns that cost.
    /// It keeps the rules, and gets a wavelength of the table even if it had none.
    int Improve(Assignment& rays, RayId id, const ClashTable& table, Scope scope, Random& random);

    int GetLength(const Path& route) const
    {
        return m_corridors.GetLength(route);
    }

    /// The ticks spent since the last call.
    double TakeWork()
    {
        return std::exchange(m_work, 0) + m_corridors.TakeWork();
    }

  private:
    /// Puts the corridor's cheapest ray in `m_found` and returns its cost, if that is at most
    /// `mostCost`.
    std::optional<int> Search(const Corridor& corridor,
                              const ClashTable& table,
                              int mostCost,
                              Random& random);

    template <bool IS_ONLY_PASS>
    bool Relax(const Corridor& corridor, const ClashTable& table);

    void TraceBack(const Corridor& corridor,
                   const ClashTable& table,
                   uint32_t lane,
                   Random& random);

    const Model& m_model;
    Corridors m_corridors;
    double m_work = 0;

    // Of the latest search.
    uint32_t m_firstBlock = 0;
    uint32_t m_blocks = 0;
    std::vector<int16_t> m_distances; ///< By node of the corridor, then by wavelength.
    std::vector<uint32_t> m_ties;
    Ray m_found;
};

} // namespace ns3::optinet::rwa
