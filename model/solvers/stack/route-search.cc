// SPDX-License-Identifier: GPL-2.0-only

#include "route-search.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-search-tree.h"

#include <algorithm>

namespace ns3::optinet::stack
{

namespace
{

constexpr size_t MOST_NODES_FOR_ALL_HEADS = 100;
constexpr double OFF_HUB_FACTOR = 4;
constexpr double LEAST_HOP_COST = 1e-9; ///< Of routes that cost the same, the one of fewest hops.

} // namespace

RouteSearch::RouteSearch(Layers& layers, const SolveOptions& options)
    : m_layers(layers),
      m_candidates(layers, options.lightpaths),
      m_takesOnePerCandidate(options.onePerCandidate),
      m_fibersInto(layers.litFrom.size()),
      m_leastMs(m_fibersInto.size()),
      m_labels(m_fibersInto.size()),
      m_steps(m_fibersInto.size())
{
    const std::vector<Link>& fibers = layers.plan.network.links;
    for (LinkId id = 0; id < fibers.size(); ++id)
    {
        m_fibersInto[fibers[id].to].push_back(id);
    }
}

double
RouteSearch::GetLeastMs(NodeId node, DemandId demand)
{
    const NodeId target = m_layers.plan.demands[demand].target;
    std::vector<double>& leastMs = m_leastMs[target];
    if (leastMs.empty())
    {
        const std::vector<Link>& fibers = m_layers.plan.network.links;
        SearchTree tree;
        tree.Grow(m_leastMs.size(), target, SearchTree::NONE, [&](NodeId at, const auto& reach) {
            for (const LinkId id : m_fibersInto[at])
            {
                reach(fibers[id].from, fibers[id].delayMs, id);
            }
        });
        leastMs = std::move(tree.distance);
    }
    return leastMs[node];
}

/// The cost of getting to the span's end over it, without what has to be bought.
double
RouteSearch::PriceHop(const Layers::Span& span) const
{
    return m_costs[span.link.from] + m_query.perHop + m_query.perLength * span.length +
           m_query.perMs * span.link.delayMs;
}

/// Whether the hop is the cheapest to its end so far, and can be part of a route within the limits.
bool
RouteSearch::Improves(const Layers::Span& span, double cost)
{
    const auto [from, to, delayMs] = span.link;
    const bool isLast = to == m_target;
    const size_t hops = m_labels[from].hops + (isLast ? 1 : 2);
    return cost < m_costs[to] && cost + (isLast ? 0 : m_query.perHop) < m_costs[m_target] &&
           hops <= m_query.maxHops &&
           (!m_layers.HasDelayLimit(m_query.demand) ||
            m_layers.IsInTime(m_query.demand,
                              m_labels[from].delayMs + delayMs + GetLeastMs(to, m_query.demand),
                              hops));
}

void
RouteSearch::Reach(const Layers::Span& span, double cost, bool isNew, uint32_t step)
{
    const auto [from, to, delayMs] = span.link;
    m_labels[to] = {from, isNew, m_labels[from].hops + 1, m_labels[from].delayMs + delayMs};
    m_costs[to] = cost;
    m_steps[to] = step;
    m_heap.emplace_back(cost, to);
    std::push_heap(m_heap.begin(), m_heap.end(), std::greater<>());
    m_work += 4;
}

void
RouteSearch::OfferLit(NodeId node)
{
    const Query& query = m_query;
    m_work += 3 + 0.7 * static_cast<double>(m_layers.litFrom[node].size());
    for (const LightpathId id : m_layers.litFrom[node])
    {
        const Layers::LightpathState& lit = m_layers.lightpaths[id];
        double cost = PriceHop(lit);
        if (cost >= m_costs[lit.link.to])
        {
            continue;
        }
        m_work += 0.1 * static_cast<double>(m_layers.CountRows());
        const bool isOwn = query.own != nullptr && IsAmong(id, *query.own);
        const double mbps = m_layers.GetNeededMbps(id, query.demand, isOwn ? 0 : query.mbps);
        if (!Fits(mbps, lit.mostWorkingMbps))
        {
            continue;
        }
        const double price = m_layers.PriceUse(id, mbps);
        if ((price > 0 || !lit.isPaid) &&
            (query.purchases == Purchases::NONE || query.barred == NodePair(node, lit.link.to)))
        {
            continue;
        }
        const double fill = mbps / lit.rate->usableMbps;
        cost += price / m_layers.ledger.unitPrice + query.perFill * fill * fill * fill * fill;
        if (Improves(lit, cost))
        {
            Reach(lit, cost, false, id);
        }
    }
}

void
RouteSearch::OfferPair(NodeId node, NodeId to, double factor)
{
    const Query& query = m_query;
    factor *= query.hub && query.hub != node && query.hub != to ? OFF_HUB_FACTOR : 1;
    const double least = m_costs[node] + query.perHop + factor * m_leastPrice;
    m_work += 0.4;
    if (least >= m_costs[to] || least + (to == m_target ? 0 : query.perHop) >= m_costs[m_target] ||
        query.barred == NodePair(node, to))
    {
        return;
    }
    if (!m_parallel.empty() &&
        (m_parallel[to] >= query.maxParallel || (m_takesOnePerCandidate && m_parallel[to] > 0 &&
                                                 !IsAmong(to, m_candidates.ListNeighbors(node)))))
    {
        return;
    }
    std::vector<LightpathCandidates::Candidate>& candidates = m_candidates.List(node, to);
    const EquipmentLedger& ledger = m_layers.ledger;
    for (uint32_t index = 0; index < candidates.size(); ++index)
    {
        LightpathCandidates::Candidate& candidate = candidates[index];
        m_work += m_layers.plan.wavelengths ? 8 : 3;
        if (!Fits(m_neededMbps, candidate.mostWorkingMbps))
        {
            continue;
        }
        const double price = ledger.ChooseRate(candidate.km, m_neededMbps)->price +
                             ledger.PriceOptics(candidate.optical);
        // Scarce wavelengths are worth more than a little delay.
        constexpr double WAVELENGTH_COST = 0.02;
        const size_t fibers = m_layers.plan.wavelengths ? candidate.optical.links.size() : 0;
        const double cost = PriceHop(candidate) + factor * price / ledger.unitPrice +
                            WAVELENGTH_COST * static_cast<double>(fibers);
        if (Improves(candidate, cost) && m_candidates.IsFree(candidate))
        {
            Reach(candidate, cost, true, index);
        }
    }
}

/// The lightpath to the target comes first, since it prunes most of the others.
void
RouteSearch::OfferNew(NodeId node, double factor)
{
    if (m_costs[node] + m_query.perHop + factor * m_leastPrice >= m_costs[m_target])
    {
        return;
    }
    const bool countsParallel = m_takesOnePerCandidate || m_query.maxParallel != SIZE_MAX;
    m_parallel.assign(countsParallel ? m_costs.size() : 0, 0);
    for (size_t index = 0; countsParallel && index < m_layers.litFrom[node].size(); ++index)
    {
        const Layers::LightpathState& lit = m_layers.lightpaths[m_layers.litFrom[node][index]];
        m_parallel[lit.link.to] += lit.isPaid ? 1 : 0;
    }
    OfferPair(node, m_target, factor);
    if (m_query.purchases == Purchases::ANY || m_costs.size() <= MOST_NODES_FOR_ALL_HEADS)
    {
        for (NodeId to = 0; to < m_costs.size(); ++to)
        {
            OfferPair(node, to, factor);
        }
        return;
    }
    OfferPair(node, m_query.hub.value_or(node), factor);
    for (const NodeId to : m_candidates.ListNeighbors(node))
    {
        OfferPair(node, to, factor);
    }
}

double
RouteSearch::Find(const Query& query, Random& random)
{
    const EquipmentLedger& ledger = m_layers.ledger;
    const Demand& demand = m_layers.plan.demands[query.demand];
    m_query = query;
    m_query.maxHops = std::min<size_t>(query.maxHops, m_layers.plan.maxHops.value_or(UINT32_MAX));
    m_query.perHop += LEAST_HOP_COST + ledger.switchingPrice * query.mbps / ledger.unitPrice;
    m_target = demand.target;
    m_neededMbps = m_layers.GetNeededMbps(query.demand, query.mbps);
    m_leastPrice = ledger.ChooseRate(0, m_neededMbps)->price / ledger.unitPrice;
    m_costs.assign(m_labels.size(), UNUSABLE);
    m_costs[demand.source] = 0;
    m_labels[demand.source] = {};
    m_heap.assign(1, {0, demand.source});
    m_work += 10 + 0.05 * static_cast<double>(m_costs.size());
    while (!m_heap.empty() && m_heap.front().first + m_query.perHop < m_costs[m_target])
    {
        std::pop_heap(m_heap.begin(), m_heap.end(), std::greater<>());
        const auto [cost, node] = m_heap.back();
        m_heap.pop_back();
        if (cost > m_costs[node])
        {
            continue;
        }
        OfferLit(node);
        if (query.purchases != Purchases::NONE)
        {
            OfferNew(node, 1 + query.noise * random.Uniform());
        }
    }
    return m_costs[m_target];
}

std::vector<RouteSearch::Hop>
RouteSearch::ListHops()
{
    std::vector<Hop> hops(m_labels[m_target].hops);
    NodeId node = m_target;
    for (auto hop = hops.rbegin(); hop != hops.rend(); ++hop)
    {
        const Label& label = m_labels[node];
        hop->lit = m_steps[node];
        if (label.isNew)
        {
            hop->wanted = m_candidates.List(label.before, node)[m_steps[node]].optical;
        }
        node = label.before;
    }
    return hops;
}

} // namespace ns3::optinet::stack
