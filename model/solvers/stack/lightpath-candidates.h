// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "layers.h"

#include <deque>

namespace ns3::optinet::stack
{

/// For each ordered pair of nodes, the routes that a new lightpath may take: the shortest, the
/// fastest, that of fewest km and, under a limit on wavelengths or with prices for fibers, others
/// that spare those. They are found when they are first asked for.
class LightpathCandidates
{
  public:
    struct Candidate : Layers::Span
    {
        uint64_t testedAt = 0; ///< The version of the spectrum for which `isFree` holds.
        bool isFree = true;
    };

    /// With `bypasses`, only that many pairs of nodes may have one. The layers outlive it.
    LightpathCandidates(Layers& layers, std::optional<uint32_t> bypasses);

    /// They are valid until the next call for the same pair.
    std::vector<Candidate>& List(NodeId from, NodeId to);

    /// Whether it has a free wavelength.
    bool IsFree(Candidate& candidate);

    /// The other ends of the fibers that leave the node.
    const std::vector<NodeId>& ListNeighbors(NodeId node) const
    {
        return m_neighbors[node];
    }

  private:
    struct PairRoutes
    {
        std::vector<Candidate> candidates;
        bool isListed = false;
        bool hasDetours = false;
    };

    bool MayBypass(NodePair ends) const;
    void ListShortest(NodePair ends, std::vector<Candidate>& candidates);
    void Offer(const Path& route, std::vector<Candidate>& candidates);
    void Offer(const Lightpath& lightpath, std::vector<Candidate>& candidates);

    Layers& m_layers;
    Plan m_rules; ///< Those of the plan's lightpaths, with any number of wavelengths.
    OpticalLayer m_emptyOptics;
    std::optional<std::vector<NodePair>> m_bypassPairs; ///< Sorted, each with its lower node first.
    std::deque<ShortestPaths> m_preferences;
    std::vector<Path> m_fibersFrom;
    std::vector<std::vector<NodeId>> m_neighbors;
    std::vector<std::vector<PairRoutes>> m_pairs; ///< By either end.
};

} // namespace ns3::optinet::stack
