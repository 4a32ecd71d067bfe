// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model.h"

#include <algorithm>
#include <utility>

namespace ns3::optinet::mpls
{

/// Cheapest paths within a delay bound, exactly, by label setting. Of equally cheap paths it takes
/// the fastest. Unlike Boost's searches it allocates nothing once it is warm.
/// A cost is a function of the link that returns 0 or more, or UNUSABLE.
class PathFinder
{
  public:
    explicit PathFinder(const std::vector<std::vector<Arc>>& arcsFrom)
        : m_arcsFrom(arcsFrom),
          m_nodes(arcsFrom.size())
    {
    }

    /// Returns the cost of the path, or UNUSABLE if there is none and `path` is as it was.
    /// `deadlinesMs`, by node, bounds the delay at which a path may pass there.
    template <typename Cost>
    double Find(const Trip& trip, const Cost& cost, Path& path, const double* deadlinesMs = nullptr)
    {
        if (trip.maxDelayMs == UNLIMITED && deadlinesMs == nullptr)
        {
            Search<false>(trip, cost, nullptr);
        }
        else
        {
            Search<true>(trip, cost, deadlinesMs);
        }
        if (GetCostTo(trip.to) != UNUSABLE)
        {
            GetPathTo(trip.to, path);
        }
        return GetCostTo(trip.to);
    }

    /// Searches from `source` to all nodes, with no bound on delay.
    template <typename Cost>
    void Grow(NodeId source, const Cost& cost)
    {
        Search<false>({source, NO_NODE}, cost, nullptr);
    }

    double GetCostTo(NodeId node) const
    {
        const NodeState& state = m_nodes[node];
        return state.search == m_search && state.isSettled ? m_labels[state.label].cost : UNUSABLE;
    }

    /// For a node that the last search has reached.
    void GetPathTo(NodeId node, Path& path) const
    {
        path.clear();
        for (uint32_t at = m_nodes[node].label; at != 0; at = m_labels[at].previous)
        {
            path.push_back(m_labels[at].link);
        }
        std::reverse(path.begin(), path.end());
    }

    /// The ticks of work since the last call.
    double TakeWork()
    {
        return static_cast<double>(std::exchange(m_work, 0));
    }

  private:
    static constexpr NodeId NO_NODE = UINT32_MAX;

    struct Label
    {
        double cost;
        double delayMs;
        NodeId node;
        LinkId link;
        uint32_t previous;
    };

    struct NodeState
    {
        uint64_t search = 0;          ///< The rest is valid in this search alone.
        double queuedCost = UNUSABLE; ///< Of the cheapest label so far.
        double queuedDelayMs = UNLIMITED;
        double settledDelayMs =
            UNLIMITED; ///< Labels come by cost, so a later one has to be faster.
        uint32_t label = 0;
        bool isSettled = false;
    };

    struct Queued
    {
        double cost;
        double delayMs;
        uint32_t label;

        bool operator<(const Queued& other) const
        {
            // The label's number settles ties, so that no heap's own order does.
            return std::tie(other.cost, other.delayMs, other.label) <
                   std::tie(cost, delayMs, label);
        }
    };

    NodeState& Touch(NodeId node)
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
        m_heap.push_back({label.cost, label.delayMs, static_cast<uint32_t>(m_labels.size())});
        std::push_heap(m_heap.begin(), m_heap.end());
        m_labels.push_back(label);
        m_work += 4;
    }

    static bool CanArrive(const Trip& trip, const double* deadlinesMs, NodeId node, double delayMs)
    {
        const double toGo = trip.leastDelayToEnd != nullptr ? trip.leastDelayToEnd[node] : 0;
        return Fits(delayMs + toGo, trip.maxDelayMs) &&
               (deadlinesMs == nullptr || Fits(delayMs, deadlinesMs[node]));
    }

    template <bool IS_BOUNDED, typename Cost>
    void Expand(uint32_t index, const Trip& trip, const Cost& cost, const double* deadlinesMs)
    {
        const Label from = m_labels[index];
        m_work += m_arcsFrom[from.node].size();
        for (const Arc& arc : m_arcsFrom[from.node])
        {
            NodeState& next = Touch(arc.to);
            const double delayMs = from.delayMs + arc.delayMs + trip.allowanceMs;
            if (IS_BOUNDED ? delayMs >= next.settledDelayMs ||
                                 !CanArrive(trip, deadlinesMs, arc.to, delayMs)
                           : next.isSettled)
            {
                continue;
            }
            const double total = from.cost + cost(arc.link);
            if (total == UNUSABLE)
            {
                continue;
            }
            if (std::tie(total, delayMs) < std::tie(next.queuedCost, next.queuedDelayMs))
            {
                next.queuedCost = total;
                next.queuedDelayMs = delayMs;
            }
            else if (!IS_BOUNDED || delayMs >= next.queuedDelayMs)
            {
                continue;
            }
            Push({total, delayMs, arc.to, arc.link, index});
        }
    }

    template <bool IS_BOUNDED, typename Cost>
    void Search(const Trip& trip, const Cost& cost, const double* deadlinesMs)
    {
        ++m_search;
        m_labels.clear();
        m_heap.clear();
        Push({0, 0, trip.from, NO_LINK, 0});
        while (!m_heap.empty())
        {
            std::pop_heap(m_heap.begin(), m_heap.end());
            const Queued top = m_heap.back();
            m_heap.pop_back();
            const NodeId node = m_labels[top.label].node;
            NodeState& state = Touch(node);
            if (IS_BOUNDED ? top.delayMs >= state.settledDelayMs : state.isSettled)
            {
                continue;
            }
            state.settledDelayMs = top.delayMs;
            state.label = top.label;
            state.isSettled = true;
            if (node == trip.to)
            {
                return;
            }
            Expand<IS_BOUNDED>(top.label, trip, cost, deadlinesMs);
        }
    }

    const std::vector<std::vector<Arc>>& m_arcsFrom;
    std::vector<NodeState> m_nodes;
    std::vector<Label> m_labels;
    std::vector<Queued> m_heap;
    uint64_t m_search = 0;
    uint64_t m_work = 0;
};

/// After `Grow` from the trip's start under `cost`: the tree's path if it is in time, else the
/// cheapest that is, which `spare` finds. Returns its cost.
template <typename Cost>
double
FollowTree(const Model& model,
           const PathFinder& tree,
           PathFinder& spare,
           const Trip& trip,
           const Cost& cost,
           Path& path)
{
    tree.GetPathTo(trip.to, path);
    return model.IsInTime(path, trip) ? tree.GetCostTo(trip.to) : spare.Find(trip, cost, path);
}

} // namespace ns3::optinet::mpls
