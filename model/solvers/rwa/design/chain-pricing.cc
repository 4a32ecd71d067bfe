// SPDX-License-Identifier: GPL-2.0-only

#include "chain-pricing.h"

#include "cover.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::rwa
{

FiberGraph
RelaxForRegenerators(const DesignProblem& problem)
{
    FiberGraph graph = problem.graph;
    if (!problem.regenerates)
    {
        return graph;
    }
    for (Digraph::Adjacency* adjacency : {&graph.arcsFrom, &graph.arcsInto})
    {
        for (std::vector<Digraph::Arc>& arcs : *adjacency)
        {
            EraseIf(arcs, [&](const Digraph::Arc& arc) {
                return FindTier(problem.classes.front().tiers, arc.resource) == nullptr;
            });
        }
    }
    graph.avoidsNodes = false;
    for (FiberGraph::Risks& risks : graph.risksOf)
    {
        risks.groups.clear();
    }
    return graph;
}

Pair
RelaxForRegenerators(const DesignProblem& problem, Pair pair)
{
    pair.mayShareCables = true;
    if (problem.regenerates)
    {
        pair.reachKm = UNUSABLE;
        pair.maxMs = problem.graph.routesPerRequest > 1 ? UNUSABLE : pair.maxMs;
    }
    return pair;
}

ChainPricing::ChainPricing(const DesignProblem& problem, bool paysPrices, const Effort& effort)
    : m_problem(problem),
      m_tiers(Transform(problem.classes, &RateClass::tiers)),
      m_bypassCost(paysPrices ? problem.bypassPrice : 0),
      m_regeneratorCost(paysPrices || !problem.regenerates ? problem.regeneratorPrice : 0),
      m_relaxed(RelaxForRegenerators(problem)),
      m_search(problem.graph),
      m_pairs(m_relaxed),
      m_costs(problem.graph.CountLinks())
{
    // Under 1+1, every link pays for a bypass, and each lightpath gets two back.
    const bool isProtected = problem.graph.routesPerRequest > 1;
    if (isProtected)
    {
        m_bypassCost =
            std::min(m_bypassCost, (m_tiers.front().front().price + m_regeneratorCost) / 2);
    }
    for (Tiers& tiers : m_tiers)
    {
        for (Tier& tier : tiers)
        {
            tier.price = (paysPrices ? tier.price : 0) - (isProtected ? 2 * m_bypassCost : 0);
        }
    }
    if (isProtected)
    {
        PriceProtectedLightpaths(effort);
    }
}

/// By two nodes, a length below which they have no disjoint routes. Nothing for a large network.
std::vector<Costs>
ChainPricing::ListLeastReaches(const Effort& effort)
{
    constexpr uint32_t MAX_NODES_TO_PAIR = 100;
    const FiberGraph& graph = m_problem.graph;
    if (!m_problem.regenerates || graph.CountNodes() > MAX_NODES_TO_PAIR)
    {
        return {};
    }
    std::vector<double> reachesKm =
        Transform(m_problem.plan.modes, [&](const TransceiverMode& mode) {
            return std::min(mode.reachKm, m_problem.plan.reachKm.value_or(UNUSABLE));
        });
    SortUnique(reachesKm);
    RouteSetFinder finder(graph);
    std::vector<Costs> leastKm(graph.CountNodes(), Costs(graph.CountNodes(), UNUSABLE));
    for (NodeId from = 0; from < graph.CountNodes(); ++from)
    {
        finder.StartAt(from, graph.resources);
        for (NodeId to = 0; to < graph.CountNodes(); ++to)
        {
            const auto mayDo = [&](double km) {
                return from != to && PathQuery::IsWithin(finder.GetDistance(to), km) &&
                       (effort.IsOverdue() ||
                        PathQuery::IsWithin(
                            finder
                                .Find({from, to, km, UNUSABLE, true}, RouteSetFinder::Depth::CHEAP)
                                .leastCost,
                            2 * km));
            };
            const auto found = std::find_if(reachesKm.begin(), reachesKm.end(), mayDo);
            leastKm[from][to] = found != reachesKm.end() ? *found : UNUSABLE;
        }
    }
    return leastKm;
}

// A protected chain has at least the lightpaths of its working route, and each of them needs a mode
// within whose reach its ends have disjoint routes.
void
ChainPricing::PriceProtectedLightpaths(const Effort& effort)
{
    const std::vector<Costs> leastKm = ListLeastReaches(effort);
    std::map<std::pair<NodeId, size_t>, SearchTree> trees;
    for (DemandId demand = 0; demand < m_problem.needs.size(); ++demand)
    {
        const Pair& pair = m_problem.needs[demand].pair;
        Costs& costs = m_lightpathCosts.emplace_back();
        if (effort.IsOverdue() && GetWork() > WORK_DESPITE_TIME)
        {
            costs.assign(m_tiers.size(), m_tiers.front().front().price);
            continue;
        }
        m_search.Aim(pair.target, m_costs);
        for (const Tiers& tiers : m_tiers)
        {
            const auto [tree, isNew] = trees.try_emplace({pair.source, costs.size()});
            const auto expand = [&](NodeId from, const auto& reach) {
                for (NodeId to = 0; to < leastKm.size(); ++to)
                {
                    const Tier* tier = FindTier(tiers, leastKm[from][to]);
                    reach(to, tier != nullptr ? tier->price + m_regeneratorCost : UNUSABLE, from);
                }
            };
            costs.push_back(QuoteSingle(demand, tiers, 0).cost);
            if (isNew && !leastKm.empty())
            {
                tree->second.Grow(leastKm.size(), pair.source, SearchTree::NONE, expand);
            }
            if (!leastKm.empty())
            {
                costs.back() =
                    std::max(costs.back(), tree->second.distance[pair.target] - m_regeneratorCost);
            }
        }
    }
}

/// At the costs of the latest `Aim`.
ChainPricing::Quote
ChainPricing::QuoteSingle(DemandId demand, const Tiers& tiers, double bypassCost)
{
    const Pair& pair = m_problem.needs[demand].pair;
    const ChainSearch::Result result =
        m_search.Find({pair.source, &tiers, pair.maxMs, bypassCost, m_regeneratorCost});
    Quote quote{result.leastCost};
    ForEachLink(result.routes, [&](LinkId link) { quote.links.push_back(link); });
    m_work += 50;
    return quote;
}

ChainPricing::Quote
ChainPricing::QuotePair(DemandId demand, const Costs& costs, double bypassCost)
{
    const Pair pair = RelaxForRegenerators(m_problem, m_problem.needs[demand].pair);
    m_costs = Transform(costs, [&](double cost) { return cost + bypassCost; });
    m_pairs.StartAt(pair.source, m_costs);
    const RouteSetFinder::Result result = m_pairs.Find(pair, RouteSetFinder::Depth::CHEAP);
    Quote quote{result.leastCost};
    ForEachLink(result.routeSet.value_or(RouteSet()),
                [&](LinkId link) { quote.links.push_back(link); });
    m_work += 100;
    return quote;
}

std::vector<ChainPricing::Quote>
ChainPricing::QuoteClasses(DemandId demand, const Costs& costs, size_t count)
{
    std::vector<Quote> quotes;
    if (!m_lightpathCosts.empty())
    {
        quotes.assign(count, QuotePair(demand, costs, m_bypassCost));
        for (size_t index = 0; index < count; ++index)
        {
            quotes[index].cost += m_lightpathCosts[demand][index];
        }
        return quotes;
    }
    m_search.Aim(m_problem.needs[demand].pair.target, costs);
    while (quotes.size() < count)
    {
        quotes.push_back(QuoteSingle(demand, m_tiers[quotes.size()], m_bypassCost));
    }
    return quotes;
}

double
ChainPricing::FindHighestMbps(DemandId demand)
{
    const size_t count = m_problem.CountClassesFor(m_problem.mbps[demand]);
    const size_t usable = CountIf(QuoteClasses(demand, m_problem.graph.delayCosts, count),
                                  [](const Quote& quote) { return quote.cost != UNUSABLE; });
    return usable > 0 ? m_problem.classes[usable - 1].mbps : 0;
}

ChainPricing::Priced
ChainPricing::PriceCover(DemandId demand, const Costs& tolls, const Costs* shares, double endCost)
{
    const double mbps = m_problem.mbps[demand];
    const size_t count = m_problem.CountClassesFor(mbps);
    const bool needsOne = Fits(mbps, m_problem.classes.front().mbps);
    const std::vector<Quote> first =
        QuoteClasses(demand, shares != nullptr ? *shares : tolls, count);
    const std::vector<Quote> others =
        shares == nullptr || needsOne ? first : QuoteClasses(demand, tolls, count);
    std::vector<CoverItem> items;
    for (size_t index = 0; index < count; ++index)
    {
        items.push_back(
            {m_problem.classes[index].mbps, std::max(0.0, others[index].cost) + endCost});
    }
    Priced best;
    for (size_t index = 0; index < count; ++index)
    {
        // The rest is rounded down, so that a cover of the whole holds it.
        constexpr double ROUNDING = 1 - 1e-9;
        const Cover rest = FindCover(items, ROUNDING * mbps - items[index].mbps);
        if (const double cost = first[index].cost + endCost + rest.leastCost; cost < best.cost)
        {
            best = {cost,
                    1,
                    Transform(first[index].links, [](LinkId link) { return std::pair(link, 1.0); }),
                    first[index].links};
            for (size_t other = 0; other < count; ++other)
            {
                best.chains += rest.counts[other];
                Append(best.loads, Transform(others[other].links, [&](LinkId link) {
                           return std::pair(link, rest.counts[other]);
                       }));
            }
        }
        m_work += 60;
    }
    return best;
}

// Under 1+1 there are two bounds: the working route's own cost and the cheapest backup's tolls, or
// the least delay and the tolls of the cheapest pair.
ChainPricing::Quote
ChainPricing::QuoteDelay(DemandId demand, size_t rateClass, double mbps, const Costs& tolls)
{
    const Pair& pair = m_problem.needs[demand].pair;
    for (LinkId link = 0; link < tolls.size(); ++link)
    {
        m_costs[link] = tolls[link] + mbps * m_problem.graph.delayMs[link];
    }
    m_search.Aim(pair.target, m_costs);
    Quote quote = QuoteSingle(demand, m_tiers[rateClass], 0);
    if (m_lightpathCosts.empty())
    {
        return quote;
    }
    Quote both = QuotePair(demand, tolls, 0);
    both.cost += m_lightpathCosts[demand][rateClass] +
                 mbps * m_search.GetDistancesTo(pair.target).ms[pair.source];
    if (both.cost > quote.cost + m_pairs.GetDistance(pair.target) || both.cost == UNUSABLE)
    {
        return both;
    }
    quote.cost += m_pairs.GetDistance(pair.target);
    Append(quote.links, m_pairs.FindSingle({pair.source, pair.target}, tolls).value_or(Path()));
    return quote;
}

// At one rate, all chains but the slowest are full. With modes, they may be fractions of a chain.
ChainPricing::Priced
ChainPricing::PriceDelay(DemandId demand, const Costs& tolls)
{
    const double mbps = m_problem.mbps[demand];
    const auto add = [&](Priced& priced, size_t rateClass, double eachMbps, double count) {
        const Quote quote = count > 0 ? QuoteDelay(demand, rateClass, eachMbps, tolls) : Quote{0};
        priced.cost += count * quote.cost;
        Append(priced.loads,
               Transform(quote.links, [&](LinkId link) { return std::pair(link, count); }));
    };
    Priced best;
    for (size_t index = 0; index < m_problem.CountClassesFor(mbps); ++index)
    {
        const double eachMbps = std::min(mbps, m_problem.classes[index].mbps);
        Priced priced{0};
        if (m_problem.classes.size() == 1)
        {
            const double full = ContainersFor(mbps, eachMbps) - 1;
            add(priced, index, eachMbps, full);
            add(priced, index, mbps - full * eachMbps, 1);
        }
        else
        {
            add(priced, index, eachMbps, mbps / eachMbps);
        }
        best = priced.cost < best.cost ? std::move(priced) : std::move(best);
    }
    return best;
}

} // namespace ns3::optinet::rwa
