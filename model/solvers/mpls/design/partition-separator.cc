// SPDX-License-Identifier: GPL-2.0-only

#include "partition-separator.h"

#include "model/solvers/mpls/problem/placement.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr size_t SEEDS_PER_ROUND = 24;
constexpr size_t MAX_SET_NODES = 60;
constexpr size_t CONTRACTIONS_PER_ROUND = 6;
constexpr size_t MAX_TRAFFIC_PARTS = 8;
constexpr size_t CUTS_PER_ROUND = 40;
constexpr double WEIGHT_NOISE = 0.5;

/// Gives the part of `a` to all nodes in that of `b`. Returns whether they differed.
bool
JoinParts(std::vector<uint32_t>& partOf, NodeId a, NodeId b)
{
    const uint32_t kept = partOf[a];
    const uint32_t gone = partOf[b];
    if (kept != gone)
    {
        std::replace(partOf.begin(), partOf.end(), gone, kept);
    }
    return kept != gone;
}

} // namespace

PartitionSeparator::PartitionSeparator(const Model& model,
                                       const CapacityCosts& costs,
                                       ModuleRelaxation& relaxation)
    : m_model(model),
      m_costs(costs),
      m_relaxation(relaxation),
      m_exchanges(model.graph.CountNodes())
{
    std::map<std::pair<NodeId, NodeId>, Exchange> sums;
    for (const Commodity& commodity : model.commodities)
    {
        if (commodity.IsHose())
        {
            m_hoses.push_back(&commodity);
            continue;
        }
        const PathQuery& ends = commodity.egresses.front().query;
        sums[{ends.from, ends.to}].outMbps += commodity.ingressMbps;
        sums[{ends.to, ends.from}].inMbps += commodity.ingressMbps;
    }
    for (const auto& [ends, sum] : sums)
    {
        if (ends.first != ends.second)
        {
            m_exchanges[ends.first].push_back({ends.second, sum.outMbps, sum.inMbps});
        }
    }
}

void
PartitionSeparator::Propose(Requirement requirement)
{
    m_work += 40 + 8 * static_cast<double>(requirement.terms.size());
    if (const double violation = m_relaxation.MeasureViolation(requirement); violation > 0)
    {
        const std::pair key(RoundOffNoise(violation), requirement.terms.front().first);
        m_found.emplace(key, std::move(requirement));
    }
}

void
PartitionSeparator::RequireCapacity(double mbps)
{
    Requirement requirement{{}, mbps * (1 - REQUIREMENT_SLACK)};
    for (const LinkId link : m_crossing)
    {
        const double share = m_model.GetUsableShare(link);
        requirement.least -= share * m_costs.GetInstalledMbps(link);
        if (requirement.terms.empty() || requirement.terms.back().first != m_costs.SpanOf(link))
        {
            requirement.terms.emplace_back(m_costs.SpanOf(link), 0);
        }
        requirement.terms.back().second += share;
    }
    if (!m_crossing.empty())
    {
        Propose(std::move(requirement));
    }
}

void
PartitionSeparator::RequireSpans(size_t count)
{
    Requirement requirement{{}, static_cast<double>(count), true};
    for (const LinkId link : m_crossing)
    {
        if (m_costs.GetInstalledMbps(link) > 0)
        {
            return;
        }
        if (requirement.terms.empty() || requirement.terms.back().first != m_costs.SpanOf(link))
        {
            requirement.terms.emplace_back(m_costs.SpanOf(link), 1);
        }
    }
    if (!m_crossing.empty())
    {
        Propose(std::move(requirement));
    }
}

template <typename Test>
void
PartitionSeparator::ListCrossing(const Test& crosses)
{
    m_crossing.clear();
    for (uint32_t span = 0; span < m_costs.CountSpans(); ++span)
    {
        for (const LinkId link : m_costs.GetLinks(span))
        {
            const auto [from, to] = m_model.graph.ends[link];
            if (crosses(m_partOf[from], m_partOf[to]))
            {
                m_crossing.push_back(link);
            }
        }
    }
    m_work += 0.4 * m_model.graph.CountLinks();
}

double
PartitionSeparator::SumLeavingHoses(std::optional<uint32_t> part)
{
    double sum = 0;
    for (const Commodity* hose : m_hoses)
    {
        const uint32_t home = m_partOf[hose->ingress];
        const auto abroad = [&](const Egress& egress) {
            return m_partOf[egress.query.to] != home ? egress.mbps : 0;
        };
        sum += part.value_or(home) == home
                   ? std::min(hose->ingressMbps, SumBy(hose->egresses, abroad))
                   : 0;
        m_work += static_cast<double>(hose->egresses.size());
    }
    return sum;
}

void
PartitionSeparator::TryCut(uint32_t part, const Traffic& pipes)
{
    ListCrossing([&](uint32_t from, uint32_t to) { return from == part && to != part; });
    if (const double mbps = (pipes.pairs > 0 ? pipes.mbps : 0) + SumLeavingHoses(part); mbps > 0)
    {
        RequireCapacity(mbps);
        RequireSpans(1);
    }
}

void
PartitionSeparator::UpdatePulls(NodeId node,
                                double factor,
                                bool weighsOpenings,
                                std::vector<double>& pulls)
{
    for (const Digraph::Adjacency* arcs : {&m_model.graph.arcsFrom, &m_model.graph.arcsInto})
    {
        for (const Digraph::Arc& arc : (*arcs)[node])
        {
            pulls[arc.to] += factor * Weigh(arc.link, weighsOpenings);
        }
    }
    for (size_t at = 0; at < m_exchanges[node].size() && !weighsOpenings; ++at)
    {
        const Exchange& exchange = m_exchanges[node][at];
        pulls[exchange.other] -= factor * (exchange.outMbps + exchange.inMbps);
    }
    m_work += 10 + static_cast<double>(m_exchanges[node].size());
}

double
PartitionSeparator::Weigh(LinkId link, bool weighsOpenings) const
{
    const uint32_t span = m_costs.SpanOf(link);
    const double installedMbps = m_costs.GetInstalledMbps(link);
    return weighsOpenings
               ? m_relaxation.GetOpenings()[span] + (installedMbps > 0 ? 1 : 0)
               : m_model.GetUsableShare(link) * (m_relaxation.GetMbps()[span] + installedMbps);
}

void
PartitionSeparator::GrowSet(NodeId node, bool weighsOpenings, std::vector<double> pulls)
{
    const size_t nodes = m_exchanges.size();
    m_partOf.assign(nodes, 0);
    std::vector<NodeId> frontier;
    Traffic out;
    Traffic in;
    for (size_t size = 1; size <= std::min(MAX_SET_NODES, 2 * nodes / 3); ++size)
    {
        m_partOf[node] = 1;
        for (const Exchange& exchange : m_exchanges[node])
        {
            const bool isInside = m_partOf[exchange.other] == 1;
            out.Add(isInside ? -exchange.inMbps : exchange.outMbps);
            in.Add(isInside ? -exchange.outMbps : exchange.inMbps);
        }
        TryCut(1, out);
        TryCut(0, in);
        UpdatePulls(node, 2, weighsOpenings, pulls);
        Append(frontier, Transform(m_model.graph.arcsFrom[node], &Digraph::Arc::to));
        EraseIf(frontier, [this](NodeId each) { return m_partOf[each] == 1; });
        if (frontier.empty())
        {
            return;
        }
        constexpr double STRAY_ODDS = 0.15;
        node = m_random.Uniform() < STRAY_ODDS
                   ? m_random.Pick(frontier)
                   : *MaxBy(frontier, [&](NodeId each) { return pulls[each]; });
    }
}

void
PartitionSeparator::ContractSpans(bool weighsOpenings)
{
    const size_t nodes = m_exchanges.size();
    m_partOf.resize(nodes);
    std::iota(m_partOf.begin(), m_partOf.end(), 0);
    // A group is a set of parts that traffic joins, and that spans therefore have to.
    std::vector<uint32_t> groupOf = m_partOf;
    size_t parts = nodes;
    size_t groups = nodes;
    for (const Commodity& commodity : m_model.commodities)
    {
        for (const Egress& egress : commodity.egresses)
        {
            groups -= JoinParts(groupOf, commodity.ingress, egress.query.to) ? 1 : 0;
        }
    }
    std::vector<double> weights;
    for (LinkId link = 0; link < m_model.CountLinks(); ++link)
    {
        const bool goesFirst = weighsOpenings && m_costs.GetInstalledMbps(link) > 0;
        weights.push_back(goesFirst ? UNLIMITED
                                    : Weigh(link, weighsOpenings) *
                                          (1 + WEIGHT_NOISE * m_random.Uniform()));
    }
    bool isNew = true;
    for (const LinkId link : OrderBy(weights.size(), [&](LinkId id) { return -weights[id]; }))
    {
        if (isNew && parts > 2 && (parts <= MAX_SET_NODES || parts == nodes))
        {
            TryPartition(parts - groups, parts <= MAX_TRAFFIC_PARTS);
        }
        const auto [from, to] = m_model.graph.ends[link];
        isNew = JoinParts(m_partOf, from, to);
        parts -= isNew ? 1 : 0;
        groups -= JoinParts(groupOf, from, to) ? 1 : 0;
    }
    m_work +=
        0.2 * static_cast<double>(nodes * nodes) + static_cast<double>(m_model.commodities.size());
}

void
PartitionSeparator::TryPartition(size_t spansNeeded, bool countsTraffic)
{
    ListCrossing(std::not_equal_to<>());
    RequireSpans(spansNeeded);
    if (!countsTraffic)
    {
        return;
    }
    double mbps = SumLeavingHoses(std::nullopt);
    for (NodeId node = 0; node < m_exchanges.size(); ++node)
    {
        mbps += SumBy(m_exchanges[node], [&](const Exchange& exchange) {
            return m_partOf[exchange.other] != m_partOf[node] ? exchange.outMbps : 0;
        });
        m_work += 0.2 * static_cast<double>(m_exchanges[node].size());
    }
    RequireCapacity(mbps);
}

size_t
PartitionSeparator::Separate(Effort& effort)
{
    const size_t nodes = m_exchanges.size();
    for (const bool weighsOpenings : {false, true})
    {
        std::vector<double> pulls(nodes);
        for (NodeId node = 0; node < nodes; ++node)
        {
            UpdatePulls(node, -1, weighsOpenings, pulls);
        }
        const std::vector<NodeId> seeds = m_random.Permutation(nodes);
        for (size_t at = 0; at < std::min(nodes, SEEDS_PER_ROUND / 2) && !effort.IsOverdue(); ++at)
        {
            GrowSet(seeds[at], weighsOpenings, pulls);
        }
        for (size_t count = 0; count < CONTRACTIONS_PER_ROUND / 2 && !effort.IsOverdue(); ++count)
        {
            ContractSpans(weighsOpenings);
        }
    }
    size_t added = 0;
    for (const auto& [violation, requirement] : std::exchange(m_found, {}))
    {
        added += added < CUTS_PER_ROUND && m_relaxation.Add(requirement) ? 1 : 0;
    }
    effort.Spend(std::exchange(m_work, 0));
    return added;
}

} // namespace ns3::optinet::mpls
