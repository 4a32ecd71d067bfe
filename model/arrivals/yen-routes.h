// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-digraph.h"

namespace ns3::optinet
{

/// The shortest loopless routes to one target, by Yen's algorithm (1971) with Lawler's saving.
/// Blocking depends on the order of equally long routes, so they come as the algorithm finds them.
/// `KShortestPaths` has another order, and takes too long for all pairs of a large network.
class YenRoutes
{
  public:
    /// The graph outlives the search. Lengths are whole numbers from 1, so that sums tie exactly.
    YenRoutes(const Digraph& graph, Costs lengths, NodeId target);

    /// Fewer than `count` if there are no more.
    std::vector<Path> Find(NodeId source, size_t count);

  private:
    /// The shortest route that begins with the root, and leaves it by none of the closed links.
    struct Candidate
    {
        size_t rootLinks = 0;
        std::vector<LinkId> closed{};
        Path links{}; ///< Just the root, until it is searched.
        bool isSearched = false;
    };

    /// A lower bound on the rest of its length, from the node at which its root ends.
    double BoundSpur(const Candidate& candidate, NodeId spur) const;

    /// Completes its links, and returns whether it could.
    bool Search(Candidate& candidate, NodeId source);

    const Digraph& m_graph;
    Costs m_lengths;
    NodeId m_target;
    std::vector<double> m_toGo;
    std::vector<double> m_distance; ///< By node; UNUSABLE between searches.
    std::vector<LinkId> m_linkInto;
};

} // namespace ns3::optinet
