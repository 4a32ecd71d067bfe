// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "allocator.h"

#include "ns3/optinet-effort.h"
#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{

/// The moves of the published methods: each takes trunks of one class off overloaded links.
///
/// Their publications minimize overload. Under `min-max`, once no link is overloaded, the busiest
/// links count as overloaded by a hair, and a path has room if it stays below them.
class Reallocator
{
  public:
    Reallocator(const Model& model,
                const Routing& shortest,
                Placement& placement,
                TrafficClass trafficClass,
                Effort& effort);

    /// The second phase of ND: once for each overloaded link, the worst first.
    void Optimize();

    /// Variable neighborhood descent.
    void Descend();

    /// Variable neighborhood search.
    void Search(uint32_t rounds, Random& random);

  private:
    /// Commodities in the order in which they were moved, with their layouts before.
    using Journal = std::vector<std::pair<uint32_t, Layout>>;

    /// Sets the limits, and lists the rows that pass them and carry the class, the worst first.
    std::vector<uint32_t> FindOverloaded();

    double Excess(uint32_t row) const;
    std::vector<Placement::Use> ListUses(uint32_t row) const;

    /// The smallest trunk whose leaving clears the row.
    std::optional<uint32_t> FindClearing(uint32_t row) const;

    void Move(uint32_t commodity, uint32_t row);
    void Relieve(uint32_t row);
    void MoveIfLighter(uint32_t commodity);
    void UndoDownTo(size_t moves);

    /// Moves to the best neighbor that relieves so many links, if it is better. Returns whether so.
    bool Step(size_t links);

    std::array<double, 4> Rank();

    const Model& m_model;
    Placement& m_placement;
    Allocator m_allocator;
    TrafficClass m_class;
    Effort& m_effort;
    std::vector<double> m_limitMbps;
    Journal m_journal;
};

} // namespace ns3::optinet::mpls
