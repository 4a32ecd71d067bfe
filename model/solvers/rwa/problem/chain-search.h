// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "fiber-graph.h"

#include <map>

namespace ns3::optinet::rwa
{

/// What a lightpath of up to this length costs.
struct Tier
{
    double reachKm = UNUSABLE;
    double price = 0;
    std::optional<uint32_t> mode{};
};

/// By rising reach and price.
using Tiers = std::vector<Tier>;

/// The first tier that reaches this far, or null.
const Tier* FindTier(const Tiers& tiers, double km);

/// By link, a bit for each wavelength. All links have the same number of words.
using WavelengthBits = std::vector<std::vector<uint64_t>>;

struct ChainQuery
{
    NodeId source = 0;
    const Tiers* tiers = nullptr;
    double maxMs = UNUSABLE;
    double bypassCost = 0;             ///< For each node that a lightpath passes.
    double regeneratorCost = UNUSABLE; ///< On top of the next lightpath's price.
    /// If set, each lightpath needs one of the first `wavelengths` that none of its links has.
    const WavelengthBits* taken = nullptr;
    uint32_t wavelengths = 0;
    uint32_t maxLabels = 1000; ///< At one node. Beyond them, the cheapest chain can be missed.
};

/// Finds the cheapest chain of lightpaths within a limit on delay, by A* over labels. A label is a
/// partial chain, with the length and the free wavelengths of its last lightpath, both of which a
/// regenerator resets. Without regenerators, this is a shortest path with two resources.
class ChainSearch
{
  public:
    struct Result
    {
        std::vector<Path> routes; ///< One for each lightpath; none if no chain was found.
        double cost = UNUSABLE;
        double leastCost = UNUSABLE; ///< A lower bound; UNUSABLE proves that there is none.
    };

    explicit ChainSearch(const FiberGraph& graph)
        : m_graph(graph),
          m_settled(graph.CountNodes())
    {
    }

    /// Prepares for the chains to one target. `costs` must not change until the next call.
    void Aim(NodeId target, const Costs& costs);

    Result Find(const ChainQuery& query);

    /// No chain costs less from `node` on, if its lightpath has come `km` already.
    double Estimate(const ChainQuery& query, NodeId node, double km) const;

    double GetCostToGo(NodeId node) const
    {
        return m_tree.distance[node];
    }

    /// By node, the least length and the least delay from there to a target.
    struct Distances
    {
        Costs km;
        Costs ms;
    };

    /// Valid until the next `Aim`.
    const Distances& GetDistancesTo(NodeId target);

    double GetWork() const
    {
        return m_work;
    }

  private:
    struct Label
    {
        double cost; ///< Without the price of the last lightpath.
        double km;
        double ms;
        NodeId node;
        LinkId link; ///< NONE at the start of a lightpath.
        uint32_t previous;
    };

    static constexpr uint32_t NONE = UINT32_MAX;

    void Push(const ChainQuery& query, const Label& label);
    bool IsDominated(uint32_t index) const;
    void Expand(const ChainQuery& query, uint32_t index);
    std::vector<Path> TraceBack(uint32_t index) const;

    const FiberGraph& m_graph;
    std::map<NodeId, Distances> m_distances;
    double m_work = 0;

    // Of the present target.
    NodeId m_target = 0;
    const Costs* m_costs = nullptr;
    const Distances* m_toGo = nullptr;
    SearchTree m_tree;

    // Of the present search.
    std::vector<Label> m_labels;
    size_t m_words = 0;
    std::vector<uint64_t> m_free; ///< By label, then by word.
    std::vector<std::pair<double, uint32_t>> m_heap;
    std::vector<std::vector<uint32_t>> m_settled; ///< By node.
};

} // namespace ns3::optinet::rwa
