// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "layout.h"

namespace ns3::optinet::grooming
{

/// Lightpaths that an arc gains, or loses if they are negative.
struct ArcChange
{
    SitePair ends;
    int lightpaths;
};

/// It names each arc once.
using ArcMove = boost::container::small_vector<ArcChange, 16>;

/// Draws moves on the lightpaths of a layout. Most keep each node's lightpaths out and in, or
/// change both alike, since its own traffic decides how they differ.
class ArcMoves
{
  public:
    enum class Kind : uint8_t
    {
        EXCHANGE, ///< It keeps the number of lightpaths.
        DROP      ///< It removes one, and in a duplex plan its reverse.
    };

    /// The problem outlives it.
    explicit ArcMoves(const LayoutProblem& problem);

    /// To be called when the layout's lightpaths have changed.
    void Index(const Layout& layout);

    /// Of `count` possible moves, the one that adds most to the traffic that can go directly.
    std::optional<ArcMove> Pick(Kind kind, uint32_t count, Random& random);

    std::optional<BundleId> FindBundle(SitePair ends) const
    {
        const Entry& entry = m_entries[m_problem->IndexOf(ends)];
        return entry.lightpaths > 0 ? std::optional(entry.bundle) : std::nullopt;
    }

    /// What the change adds to the traffic that can go directly.
    double GetDirectGain(const ArcChange& change) const;

    double work = 0; ///< In the ticks that `Effort` counts.

  private:
    struct Entry
    {
        BundleId bundle = 0;
        int16_t lightpaths = 0;
    };

    SitePair PickOut(SiteId site, Random& random) const;
    void Add(SitePair ends, int lightpaths);
    void Replace(std::initializer_list<SitePair> gone, std::initializer_list<SitePair> lit);
    void DrawDrop(Random& random);
    void DrawExchange(Random& random);
    bool IsPossible(const ArcChange& change) const;

    const LayoutProblem* m_problem;
    std::vector<Entry> m_entries;              ///< By `LayoutProblem::IndexOf`.
    std::vector<SitePair> m_lit;               ///< Each lightpath.
    std::vector<std::vector<SiteId>> m_onward; ///< By site, the end of each that leaves it.
    std::vector<int> m_inDegrees;
    ArcMove m_move;
};

} // namespace ns3::optinet::grooming
