// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-network.h"

#include <functional>
#include <limits>
#include <memory>

namespace ns3::optinet
{

/// Links in the order of travel. Ids, unlike node lists, tell parallel links apart.
using Path = std::vector<LinkId>;

/// The cost of using a link: 0 or more, or UNUSABLE.
using LinkCost = std::function<double(LinkId)>;
constexpr double UNUSABLE = std::numeric_limits<double>::infinity();

inline double
CountHop(LinkId /*link*/)
{
    return 1;
}

double PathDelayMs(const Network& network, const Path& path);

/// Cheapest paths under one cost. Of equally cheap paths, the one with least delay is taken.
/// Each source is searched once, when it is first asked for.
class ShortestPaths
{
  public:
    /// `network` has to outlive this object.
    ShortestPaths(const Network& network, LinkCost cost);
    ~ShortestPaths();
    ShortestPaths(const ShortestPaths&) = delete;
    ShortestPaths& operator=(const ShortestPaths&) = delete;

    std::optional<Path> Find(NodeId source, NodeId target);

    /// Searches again, for a cost that has changed since.
    std::optional<Path> FindAfresh(NodeId source, NodeId target);

  private:
    struct Graph;

    void Search(NodeId source);

    const Network& m_network;
    LinkCost m_cost;
    std::unique_ptr<Graph> m_graph;
    std::vector<std::vector<LinkId>> m_lastLink; ///< By source, then by target.
};

} // namespace ns3::optinet
