// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "module-relaxation.h"

#include "ns3/optinet-random.h"

namespace ns3::optinet::mpls
{

/// Each requirement is eased by this share of its traffic, for the rounding of sums.
constexpr double REQUIREMENT_SLACK = 1e-8;

/// Looks for violated inequalities on sets of nodes. The links out of a set, or between the parts
/// of a partition, have to hold the traffic that crosses, and to join the parts that traffic joins.
class PartitionSeparator
{
  public:
    PartitionSeparator(const Model& model,
                       const CapacityCosts& costs,
                       ModuleRelaxation& relaxation);

    /// Adds the most violated ones that it finds. Returns how many.
    size_t Separate(Effort& effort);

  private:
    /// The pipes between a node and another.
    struct Exchange
    {
        NodeId other = 0;
        double outMbps = 0;
        double inMbps = 0;
    };

    /// A running sum. It counts its terms, since rounding errors must not pass for traffic.
    struct Traffic
    {
        double mbps = 0;
        int64_t pairs = 0;

        void Add(double change)
        {
            mbps += change;
            pairs += (change > 0 ? 1 : 0) - (change < 0 ? 1 : 0);
        }
    };

    /// The link's capacity in the relaxation, or how far it is set up.
    double Weigh(LinkId link, bool weighsOpenings) const;

    /// Tries each set on the way, as it grows from the node by the neighbor with the most pull.
    void GrowSet(NodeId node, bool weighsOpenings, std::vector<double> pulls);

    /// A node's pull is how much the slack of the cut falls when it joins the set.
    void UpdatePulls(NodeId node, double factor, bool weighsOpenings, std::vector<double>& pulls);

    /// Of two parts, `part` is the one that the pipes leave.
    void TryCut(uint32_t part, const Traffic& pipes);

    /// Tries each partition on the way, as it contracts spans from the strongest.
    void ContractSpans(bool weighsOpenings);

    void TryPartition(size_t spansNeeded, bool countsTraffic);

    /// Sets `m_crossing`, in the order of spans. `crosses` takes the parts of a link's ends.
    template <typename Test>
    void ListCrossing(const Test& crosses);

    /// The most that the hoses in the part, or all, can send to other parts.
    double SumLeavingHoses(std::optional<uint32_t> part);

    // Each proposes a requirement on `m_crossing`.
    void RequireCapacity(double mbps);
    void RequireSpans(size_t count);

    void Propose(Requirement requirement);

    const Model& m_model;
    const CapacityCosts& m_costs;
    ModuleRelaxation& m_relaxation;
    Random m_random{1, 0};
    std::vector<std::vector<Exchange>> m_exchanges; ///< By node.
    std::vector<const Commodity*> m_hoses;
    std::vector<uint32_t> m_partOf; ///< By node.
    std::vector<LinkId> m_crossing;
    /// By violation and first span, so that each is there once.
    std::map<std::pair<double, uint32_t>, Requirement, std::greater<>> m_found;
    double m_work = 0;
};

} // namespace ns3::optinet::mpls
