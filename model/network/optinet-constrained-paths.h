// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-digraph.h"

#include <tuple>
#include <utility>

namespace ns3::optinet
{

/// The ends of a path to be found, and how much of the graph's resource it may consume.
struct PathQuery
{
    NodeId from = 0;
    NodeId to = 0;
    double hopResource = 0; ///< Consumed at each hop, on top of the link's own.
    double maxResource = UNUSABLE;
    /// Optional, by node: a lower bound on the resource from there to `to`. It only saves time.
    const double* resourceToGo = nullptr;
    double usedResource = 0; ///< Consumed before `from`.
    /// A second bound, on what the path's links consume by themselves.
    double maxLinkResource = UNUSABLE;
    const double* linkResourceToGo = nullptr; ///< As `resourceToGo`, for the second bound.

    /// Whether `resource` is within `limit`, up to the rounding of sums.
    static bool IsWithin(double resource, double limit)
    {
        return resource <= limit * (1 + 1e-10);
    }

    bool IsBounded() const
    {
        return maxResource != UNUSABLE || maxLinkResource != UNUSABLE;
    }

    /// Whether the path keeps the bounds.
    bool Allows(const Digraph& graph, const Path& path) const
    {
        if (!IsBounded())
        {
            return true;
        }
        const double ofLinks = SumOver(path, graph.resources);
        return IsWithin(ofLinks, maxLinkResource) &&
               IsWithin(usedResource + ofLinks + hopResource * static_cast<double>(path.size()),
                        maxResource);
    }
};

/// The exact resource-constrained shortest path, by label setting (Irnich and Desaulniers, 2005).
/// A label is a partial path. Labels are settled by rising cost, so one is dominated unless it has
/// consumed less than all that were settled at its node. The worst case is exponential. Repeated
/// searches allocate nothing. A `cost` maps a `LinkId` to 0 or more, or to UNUSABLE.
class ConstrainedPathSearch
{
  public:
    /// Which of several equally cheap paths is taken.
    enum class Ties : uint8_t
    {
        LEAST_RESOURCE,
        FIRST_FOUND
    };

    /// The graph outlives the search.
    explicit ConstrainedPathSearch(const Digraph& graph, Ties ties = Ties::LEAST_RESOURCE)
        : m_arcsFrom(graph.arcsFrom),
          m_ranksByResource(ties == Ties::LEAST_RESOURCE),
          m_nodes(graph.CountNodes())
    {
    }

    /// Sets `path` and returns its cost, or returns UNUSABLE and leaves `path` as it was.
    /// `nodeLimits`, by node, optionally bounds the resource consumed on arrival there.
    template <typename Cost>
    double Find(const PathQuery& query,
                const Cost& cost,
                Path& path,
                const double* nodeLimits = nullptr)
    {
        if (query.maxLinkResource != UNUSABLE)
        {
            SearchWithTwoBounds(query, cost, nodeLimits);
        }
        else if (query.maxResource == UNUSABLE && nodeLimits == nullptr)
        {
            Search<false>(query, cost, nullptr);
        }
        else
        {
            Search<true>(query, cost, nodeLimits);
        }
        if (GetCostTo(query.to) != UNUSABLE)
        {
            GetPathTo(query.to, path);
        }
        return GetCostTo(query.to);
    }

    /// Searches from `source` to all nodes, with no bound.
    template <typename Cost>
    void Grow(NodeId source, const Cost& cost)
    {
        Search<false>({source, SearchTree::NONE}, cost, nullptr);
    }

    /// After `Grow`. It is UNUSABLE if no path leads there.
    double GetCostTo(NodeId node) const
    {
        const NodeState& state = m_nodes[node];
        return state.search == m_search && state.isSettled ? m_labels[state.label].cost : UNUSABLE;
    }

    /// After `Grow`, for a node that it reached.
    void GetPathTo(NodeId node, Path& path) const
    {
        path.clear();
        for (uint32_t at = m_nodes[node].label; at != 0; at = m_labels[at].previous)
        {
            path.push_back(m_labels[at].link);
        }
        std::reverse(path.begin(), path.end());
    }

    /// The labels that the last search took from its queue.
    size_t CountDequeued() const
    {
        return m_labels.size() - m_heap.size();
    }

    /// The work since the last call, in the ticks that `Effort` counts.
    double TakeWork()
    {
        return static_cast<double>(std::exchange(m_work, 0));
    }

  private:
    struct Label
    {
        double cost;
        double resource;
        NodeId node;
        LinkId link;
        uint32_t previous;
    };

    /// What a label also has in a search with two bounds.
    struct SecondResource
    {
        double linkResource = 0;
        uint32_t settledBefore = SearchTree::NONE; ///< The last label that was, at the same node.
    };

    struct NodeState
    {
        uint64_t search = 0;          ///< The other fields are valid in this search alone.
        double queuedCost = UNUSABLE; ///< Of the cheapest label so far.
        double queuedResource = UNUSABLE;
        double settledResource = UNUSABLE;
        uint32_t label = 0;
        bool isSettled = false;
    };

    /// The order is total, so that results do not depend on the standard library's heap.
    struct Queued
    {
        double cost;
        double tieBreak;
        uint32_t label;

        bool operator<(const Queued& other) const
        {
            return std::tie(other.cost, other.tieBreak, other.label) <
                   std::tie(cost, tieBreak, label);
        }
    };

    NodeState& GetState(NodeId node)
    {
        NodeState& state = m_nodes[node];
        if (state.search != m_search)
        {
            state = {m_search};
        }
        return state;
    }

    void Push(const Label& label)
    {
        const auto number = static_cast<uint32_t>(m_labels.size());
        m_heap.push_back({label.cost, m_ranksByResource ? label.resource : 0, number});
        std::push_heap(m_heap.begin(), m_heap.end());
        m_labels.push_back(label);
        m_work += 4;
    }

    static bool CanArrive(const PathQuery& query,
                          const double* nodeLimits,
                          NodeId node,
                          double used)
    {
        const double toGo = query.resourceToGo != nullptr ? query.resourceToGo[node] : 0;
        return PathQuery::IsWithin(used + toGo, query.maxResource) &&
               (nodeLimits == nullptr || PathQuery::IsWithin(used, nodeLimits[node]));
    }

    template <bool IS_BOUNDED, typename Cost>
    void Expand(uint32_t index, const PathQuery& query, const Cost& cost, const double* nodeLimits)
    {
        const Label from = m_labels[index];
        m_work += m_arcsFrom[from.node].size();
        for (const Digraph::Arc& arc : m_arcsFrom[from.node])
        {
            NodeState& next = GetState(arc.to);
            const double used = from.resource + arc.resource + query.hopResource;
            if (IS_BOUNDED
                    ? used >= next.settledResource || !CanArrive(query, nodeLimits, arc.to, used)
                    : next.isSettled)
            {
                continue;
            }
            const double total = from.cost + cost(arc.link);
            if (total == UNUSABLE)
            {
                continue;
            }
            if (std::tie(total, used) < std::tie(next.queuedCost, next.queuedResource))
            {
                next.queuedCost = total;
                next.queuedResource = used;
            }
            else if (!IS_BOUNDED || (used >= next.queuedResource && m_ranksByResource))
            {
                continue;
            }
            Push({total, used, arc.to, arc.link, index});
        }
    }

    template <bool IS_BOUNDED, typename Cost>
    void Search(const PathQuery& query, const Cost& cost, const double* nodeLimits)
    {
        ++m_search;
        m_labels.clear();
        m_heap.clear();
        Push({0, query.usedResource, query.from, 0, 0});
        while (!m_heap.empty())
        {
            std::pop_heap(m_heap.begin(), m_heap.end());
            const uint32_t index = m_heap.back().label;
            m_heap.pop_back();
            const Label& label = m_labels[index];
            NodeState& state = GetState(label.node);
            if (IS_BOUNDED ? label.resource >= state.settledResource : state.isSettled)
            {
                continue;
            }
            state.settledResource = label.resource;
            state.label = index;
            state.isSettled = true;
            if (label.node == query.to)
            {
                return;
            }
            Expand<IS_BOUNDED>(index, query, cost, nodeLimits);
        }
    }

    /// Whether a label that was settled at the node has consumed no more, by either measure.
    bool IsDominated(NodeId node, double resource, double linkResource)
    {
        const NodeState& state = GetState(node);
        for (uint32_t at = state.isSettled ? state.label : SearchTree::NONE; at != SearchTree::NONE;
             at = m_seconds[at].settledBefore)
        {
            if (m_labels[at].resource <= resource && m_seconds[at].linkResource <= linkResource)
            {
                return true;
            }
        }
        return false;
    }

    template <typename Cost>
    void SearchWithTwoBounds(const PathQuery& query, const Cost& cost, const double* nodeLimits)
    {
        ++m_search;
        m_labels.clear();
        m_heap.clear();
        m_seconds.assign(1, {});
        Push({0, query.usedResource, query.from, 0, 0});
        while (!m_heap.empty() && !GetState(query.to).isSettled)
        {
            std::pop_heap(m_heap.begin(), m_heap.end());
            const uint32_t index = m_heap.back().label;
            m_heap.pop_back();
            const Label from = m_labels[index];
            if (IsDominated(from.node, from.resource, m_seconds[index].linkResource))
            {
                continue;
            }
            NodeState& state = GetState(from.node);
            m_seconds[index].settledBefore = state.isSettled ? state.label : SearchTree::NONE;
            state.label = index;
            state.isSettled = true;
            m_work += 2 * m_arcsFrom[from.node].size();
            for (const Digraph::Arc& arc : m_arcsFrom[from.node])
            {
                const double used = from.resource + arc.resource + query.hopResource;
                const double ofLinks = m_seconds[index].linkResource + arc.resource;
                const double toGo =
                    query.linkResourceToGo != nullptr ? query.linkResourceToGo[arc.to] : 0;
                const bool isOpen = PathQuery::IsWithin(ofLinks + toGo, query.maxLinkResource) &&
                                    CanArrive(query, nodeLimits, arc.to, used) &&
                                    !IsDominated(arc.to, used, ofLinks);
                if (const double total = isOpen ? from.cost + cost(arc.link) : UNUSABLE;
                    total != UNUSABLE)
                {
                    Push({total, used, arc.to, arc.link, index});
                    m_seconds.push_back({ofLinks});
                }
            }
        }
    }

    const Digraph::Adjacency& m_arcsFrom;
    bool m_ranksByResource;
    std::vector<NodeState> m_nodes;
    std::vector<Label> m_labels;
    std::vector<SecondResource> m_seconds; ///< By label.
    std::vector<Queued> m_heap;
    uint64_t m_search = 0;
    uint64_t m_work = 0;
};

} // namespace ns3::optinet
