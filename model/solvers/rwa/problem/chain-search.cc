// SPDX-License-Identifier: GPL-2.0-only

#include "chain-search.h"

#include <cmath>
#include <functional>

namespace ns3::optinet::rwa
{

const Tier*
FindTier(const Tiers& tiers, double km)
{
    for (const Tier& tier : tiers)
    {
        if (PathQuery::IsWithin(km, tier.reachKm))
        {
            return &tier;
        }
    }
    return nullptr;
}

const ChainSearch::Distances&
ChainSearch::GetDistancesTo(NodeId target)
{
    Distances& distances = m_distances[target];
    if (distances.km.empty())
    {
        const auto length = [](const Digraph::Arc& arc) { return arc.resource; };
        const auto delay = [&](const Digraph::Arc& arc) { return m_graph.delayMs[arc.link]; };
        distances = {FindDistances(m_graph.arcsInto, target, length),
                     FindDistances(m_graph.arcsInto, target, delay)};
        m_work += 2 * m_graph.GetTreeWork();
    }
    return distances;
}

void
ChainSearch::Aim(NodeId target, const Costs& costs)
{
    constexpr size_t MAX_DISTANCES = 10'000'000;
    if (m_distances.size() * m_graph.CountNodes() > MAX_DISTANCES)
    {
        m_distances.clear();
    }
    m_target = target;
    m_costs = &costs;
    m_toGo = &GetDistancesTo(target);
    m_tree.Grow(m_graph.CountNodes(), target, SearchTree::NONE, [&](NodeId at, const auto& reach) {
        for (const Digraph::Arc& arc : m_graph.arcsInto[at])
        {
            reach(arc.to, costs[arc.link], arc.link);
        }
    });
    m_work += m_graph.GetTreeWork();
}

double
ChainSearch::Estimate(const ChainQuery& query, NodeId node, double km) const
{
    constexpr double ROUNDING = 1 - 1e-9;
    const Tiers& tiers = *query.tiers;
    const Tier* own = FindTier(tiers, km);
    if (own == nullptr || GetCostToGo(node) == UNUSABLE)
    {
        return UNUSABLE;
    }
    const double wholeKm = km + m_toGo->km[node];
    const Tier* whole = FindTier(tiers, wholeKm);
    const double regenerators =
        whole != nullptr ? 1 : std::max(1.0, std::floor(ROUNDING * wholeKm / tiers.back().reachKm));
    return GetCostToGo(node) +
           std::min(whole != nullptr ? whole->price : UNUSABLE,
                    own->price + regenerators * (tiers.front().price + query.regeneratorCost));
}

void
ChainSearch::Push(const ChainQuery& query, const Label& label)
{
    ++m_work;
    const double least = label.cost + Estimate(query, label.node, label.km);
    if (least == UNUSABLE || !PathQuery::IsWithin(label.ms + m_toGo->ms[label.node], query.maxMs))
    {
        return;
    }
    const size_t first = m_labels.size() * m_words;
    m_free.resize(std::max(m_free.size(), first + m_words));
    uint64_t any = m_words == 0 ? 1 : 0;
    for (size_t word = 0; word < m_words; ++word)
    {
        const size_t offered = std::min<size_t>(64, query.wavelengths - 64 * word);
        m_free[first + word] = label.link == NONE ? ~uint64_t{0} >> (64 - offered)
                                                  : m_free[label.previous * m_words + word] &
                                                        ~(*query.taken)[label.link][word];
        any |= m_free[first + word];
    }
    if (any != 0)
    {
        m_heap.emplace_back(least, m_labels.size());
        std::push_heap(m_heap.begin(), m_heap.end(), std::greater());
        m_labels.push_back(label);
        m_labels.back().ms = query.maxMs == UNUSABLE ? 0 : label.ms;
        m_work += 3 + 0.2 * static_cast<double>(m_words);
    }
}

bool
ChainSearch::IsDominated(uint32_t index) const
{
    const Label& label = m_labels[index];
    for (const uint32_t rival : m_settled[label.node])
    {
        const Label& other = m_labels[rival];
        bool dominates = other.cost <= label.cost && other.km <= label.km && other.ms <= label.ms &&
                         (other.link == NONE || label.link != NONE);
        for (size_t word = 0; dominates && word < m_words; ++word)
        {
            dominates = (m_free[index * m_words + word] & ~m_free[rival * m_words + word]) == 0;
        }
        if (dominates)
        {
            return true;
        }
    }
    return false;
}

void
ChainSearch::Expand(const ChainQuery& query, uint32_t index)
{
    const Label from = m_labels[index];
    const bool hasArrived = from.link != NONE;
    if (hasArrived && query.regeneratorCost != UNUSABLE)
    {
        const double price = FindTier(*query.tiers, from.km)->price + query.regeneratorCost;
        Push(query, {from.cost + price, 0, from.ms, from.node, NONE, index});
    }
    const bool hasReach = query.tiers->front().reachKm != UNUSABLE;
    for (const Digraph::Arc& arc : m_graph.arcsFrom[from.node])
    {
        if (arc.to != query.source && (!hasArrived || arc.to != m_graph.ends[from.link].from))
        {
            Push(query,
                 {from.cost + (*m_costs)[arc.link] + (hasArrived ? query.bypassCost : 0),
                  hasReach ? from.km + arc.resource : 0,
                  from.ms + m_graph.delayMs[arc.link],
                  arc.to,
                  arc.link,
                  index});
        }
    }
}

std::vector<Path>
ChainSearch::TraceBack(uint32_t index) const
{
    std::vector<Path> routes(1);
    for (; index != 0; index = m_labels[index].previous)
    {
        if (m_labels[index].link == NONE)
        {
            routes.emplace(routes.begin());
        }
        else
        {
            routes.front().insert(routes.front().begin(), m_labels[index].link);
        }
    }
    return routes;
}

ChainSearch::Result
ChainSearch::Find(const ChainQuery& query)
{
    for (const Label& label : m_labels)
    {
        m_settled[label.node].clear();
    }
    m_labels.clear();
    m_heap.clear();
    m_words = query.taken != nullptr ? (query.wavelengths + 63) / 64 : 0;
    Push(query, {0, 0, 0, query.source, NONE, 0});
    double leastDropped = UNUSABLE;
    while (!m_heap.empty())
    {
        std::pop_heap(m_heap.begin(), m_heap.end(), std::greater());
        const auto [least, index] = m_heap.back();
        m_heap.pop_back();
        const NodeId node = m_labels[index].node;
        if (node == m_target)
        {
            const double cost =
                m_labels[index].cost + FindTier(*query.tiers, m_labels[index].km)->price;
            return {TraceBack(index), cost, std::min(cost, leastDropped)};
        }
        m_work += 3 + 0.2 * static_cast<double>(m_settled[node].size());
        if (IsDominated(index))
        {
            continue;
        }
        // Regenerators have room of their own, since they free every wavelength.
        if (static_cast<double>(m_settled[node].size()) >=
            (m_labels[index].link == NONE ? 2.0 : 1.0) * query.maxLabels)
        {
            leastDropped = std::min(leastDropped, least);
            continue;
        }
        m_settled[node].push_back(index);
        Expand(query, index);
    }
    return {{}, UNUSABLE, leastDropped};
}

} // namespace ns3::optinet::rwa
