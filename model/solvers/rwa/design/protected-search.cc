// SPDX-License-Identifier: GPL-2.0-only

#include "protected-search.h"

#include "ns3/optinet-ranges.h"

#include <functional>

namespace ns3::optinet::rwa
{

namespace
{

/// A large network has too many pairs of sites to search them with care.
bool
HasManySites(const DesignProblem& problem)
{
    constexpr uint32_t MAX_SITES = 80;
    return problem.regenerates && problem.graph.CountNodes() > MAX_SITES;
}

} // namespace

ProtectedSearch::ProtectedSearch(const DesignProblem& problem)
    : m_problem(problem),
      m_graph(problem.graph),
      m_km(Transform(m_graph.resources, [](double km) { return km + 1e-3; })),
      m_estimates(m_graph),
      m_finder(m_graph),
      m_routes(m_graph)
{
}

void
ProtectedSearch::Aim(NodeId target, const Costs& working, const Costs& backup)
{
    ++m_aim;
    m_target = target;
    m_working = &working;
    m_backup = &backup;
    m_estimates.Aim(target, working);
    m_backupToGo = FindDistances(m_graph.arcsInto, target, [&](const Digraph::Arc& arc) {
        return backup[arc.link];
    });
    m_work += m_graph.GetTreeWork();
}

/// The shortest routes, each with the shortest partner, and those of them that are disjoint. The
/// larger the network, the fewer it can afford.
void
ProtectedSearch::AddShortRouteSets(Arc& arc)
{
    constexpr size_t ROUTES_TIMES_NODES = 80;
    const size_t count = std::max<size_t>(1, ROUTES_TIMES_NODES / m_graph.CountNodes());
    const Costs& costs = m_problem.goal == DesignProblem::Goal::DELAY || count == 1
                             ? m_graph.delayCosts
                             : m_graph.lengths;
    const std::vector<Path> routes = m_routes.Find(arc.pair.MakeQuery(), costs, count);
    for (size_t index = 0; index < routes.size(); ++index)
    {
        if (std::optional<RouteSet> routeSet = m_finder.Complete(arc.pair, routes[index], costs))
        {
            arc.routeSets.push_back(std::move(*routeSet));
        }
        for (size_t other = 0; other < index; ++other)
        {
            if (RouteSet routeSet{routes[other], routes[index]}; m_graph.Allows(arc.pair, routeSet))
            {
                arc.routeSets.push_back(std::move(routeSet));
            }
        }
    }
}

ProtectedSearch::Arc&
ProtectedSearch::GetArc(NodeId from, NodeId to)
{
    const double longestKm = m_problem.classes.front().tiers.back().reachKm;
    const auto [entry, isNew] = m_arcs.try_emplace({from, to}, Arc{{from, to, longestKm}});
    Arc& arc = entry->second;
    if (!isNew)
    {
        return arc;
    }
    // The shortest pair of all proves most reaches too short, or fits them.
    m_finder.StartAt(from, m_km);
    const bool areNeighbors =
        AnyOf(m_graph.arcsFrom[from], [&](const Digraph::Arc& each) { return each.to == to; });
    const auto depth = HasManySites(m_problem) && !areNeighbors ? RouteSetFinder::Depth::CHEAP
                                                                : RouteSetFinder::Depth::FEASIBLE;
    RouteSetFinder::Result shortest = m_finder.Find({from, to}, depth);
    const auto add = [&](double reachKm) {
        const Pair pair{from, to, reachKm, UNUSABLE, arc.pair.mayShareCables};
        std::optional<RouteSet> routeSet = shortest.routeSet;
        if (routeSet && !m_graph.Allows(pair, *routeSet))
        {
            const bool mayFit =
                shortest.leastCost <= 2 * reachKm + 1 && depth == RouteSetFinder::Depth::FEASIBLE;
            routeSet = mayFit ? m_finder.Find(pair, depth).routeSet : std::nullopt;
        }
        if (routeSet)
        {
            arc.routeSets.push_back(std::move(*routeSet));
        }
    };
    add(longestKm);
    if (arc.routeSets.empty() && m_graph.hasParallelFibers)
    {
        arc.pair.mayShareCables = true;
        shortest = m_finder.Find({from, to, UNUSABLE, UNUSABLE, true}, depth);
        add(longestKm);
    }
    if (arc.routeSets.empty())
    {
        return arc;
    }
    for (const TransceiverMode& mode : m_problem.plan.modes)
    {
        if (mode.reachKm < longestKm && m_finder.GetDistance(to) <= mode.reachKm + 1)
        {
            add(mode.reachKm);
        }
    }
    if (depth == RouteSetFinder::Depth::FEASIBLE || m_problem.goal == DesignProblem::Goal::DELAY)
    {
        AddShortRouteSets(arc);
    }
    for (RouteSet& routeSet : arc.routeSets)
    {
        std::sort(routeSet.begin(), routeSet.end());
    }
    SortUnique(arc.routeSets);
    return arc;
}

// Labels point into the arc, so it changes at most once for each aim.
const ProtectedSearch::Arc&
ProtectedSearch::UpdateArc(const ChainQuery& query, NodeId from, NodeId to, Patience patience)
{
    Arc& arc = GetArc(from, to);
    if (std::exchange(arc.aim, m_aim) == m_aim || arc.routeSets.empty())
    {
        return arc;
    }
    const bool isDirect = from == query.source && to == m_target;
    const bool isThorough = isDirect && patience == Patience::THOROUGH;
    Pair pair = arc.pair;
    pair.maxMs = isDirect ? query.maxMs : UNUSABLE;
    m_finder.StartAt(from, *m_backup);
    arc.cheapest =
        m_finder
            .Find(pair, isThorough ? RouteSetFinder::Depth::FEASIBLE : RouteSetFinder::Depth::CHEAP)
            .routeSet;
    if (isThorough && !arc.cheapest && m_graph.hasParallelFibers)
    {
        pair.mayShareCables = true;
        arc.cheapest = m_finder.Find(pair, RouteSetFinder::Depth::FEASIBLE).routeSet;
    }
    if (isThorough && arc.cheapest && !IsAmong(*arc.cheapest, arc.routeSets))
    {
        arc.routeSets.push_back(*arc.cheapest);
    }
    return arc;
}

double
ProtectedSearch::Estimate(const ChainQuery& query, NodeId node) const
{
    // An estimate that is too high leads to the target sooner.
    constexpr double HASTE = 1.5;
    const double rest =
        query.regeneratorCost + m_estimates.Estimate(query, node, 0) + m_backupToGo[node];
    return node == m_target ? 0 : (HasManySites(m_problem) ? HASTE : 1) * rest;
}

void
ProtectedSearch::Push(const Entry& entry)
{
    if (std::get<0>(entry) != UNUSABLE)
    {
        m_heap.push_back(entry);
        std::push_heap(m_heap.begin(), m_heap.end(), std::greater());
    }
}

void
ProtectedSearch::Settle(const ChainQuery& query, uint32_t index)
{
    const Label label = m_labels[index];
    const double ms = query.maxMs == UNUSABLE ? 0 : label.ms;
    if (ms >= m_settledMs[label.node])
    {
        return;
    }
    m_settledMs[label.node] = ms;
    const auto toGo = [&](NodeId node) {
        return m_estimates.GetCostToGo(node) + m_backupToGo[node];
    };
    for (NodeId next = 0; next < m_graph.CountNodes(); ++next)
    {
        if (Estimate(query, next) == UNUSABLE || m_settledMs[next] <= ms)
        {
            continue;
        }
        const ChainSearch::Distances& distances = m_estimates.GetDistancesTo(next);
        const double leastMs =
            ms + distances.ms[label.node] + m_estimates.GetDistancesTo(m_target).ms[next];
        if (const Tier* tier = FindTier(*query.tiers, distances.km[label.node]);
            tier != nullptr && distances.km[label.node] != UNUSABLE &&
            PathQuery::IsWithin(leastMs, query.maxMs))
        {
            const double links = std::max(0.0, toGo(label.node) - toGo(next));
            Push({label.cost + tier->price + links + Estimate(query, next), index, next});
        }
    }
    m_work += (m_problem.regenerates ? 8.0 : 2.0) * m_graph.CountNodes();
}

void
ProtectedSearch::Cross(const ChainQuery& query,
                       const Channels* channels,
                       uint32_t index,
                       const Arc& arc)
{
    const NodeId next = arc.pair.target;
    const double msToGo = m_estimates.GetDistancesTo(m_target).ms[next];
    const auto isFree = [&](const Path& route) { return channels->FindFree(route) != BLOCKED; };
    const auto offer = [&](const RouteSet& routeSet) {
        m_work += 15;
        const Tier* tier = FindTier(*query.tiers,
                                    std::max(SumOver(routeSet[0], m_graph.resources),
                                             SumOver(routeSet[1], m_graph.resources)));
        if (tier == nullptr || (channels != nullptr && !AllOf(routeSet, isFree)))
        {
            return;
        }
        const auto bypasses = static_cast<double>(routeSet[0].size() + routeSet[1].size() - 2);
        for (size_t side = 0; side < 2; ++side)
        {
            const Path& working = routeSet[side];
            const Path& backup = routeSet[1 - side];
            const double cost = m_labels[index].cost + tier->price + query.bypassCost * bypasses +
                                SumOver(working, *m_working) + SumOver(backup, *m_backup);
            const double ms = m_labels[index].ms + SumOver(working, m_graph.delayMs);
            const double least = cost + Estimate(query, next);
            if (PathQuery::IsWithin(ms + msToGo, query.maxMs) &&
                least < (m_best ? m_labels[*m_best].cost : UNUSABLE))
            {
                m_best = next == m_target ? std::optional<uint32_t>(m_labels.size()) : m_best;
                Push({least, m_labels.size(), ARRIVED});
                m_labels.push_back({cost + (next == m_target ? 0 : query.regeneratorCost),
                                    ms,
                                    next,
                                    index,
                                    &working,
                                    &backup});
            }
        }
    };
    if (arc.cheapest && arc.aim == m_aim)
    {
        offer(*arc.cheapest);
    }
    std::for_each(arc.routeSets.begin(), arc.routeSets.end(), offer);
}

/// Returns whether the two sites have any routes.
bool
ProtectedSearch::Visit(const ChainQuery& query,
                       const Channels* channels,
                       uint32_t index,
                       NodeId next,
                       Patience patience)
{
    const NodeId from = m_labels[index].node;
    const size_t labels = m_labels.size();
    if (HasManySites(m_problem) && (from != query.source || next != m_target))
    {
        Cross(query, channels, index, GetArc(from, next));
    }
    if (m_labels.size() == labels)
    {
        Cross(query, channels, index, UpdateArc(query, from, next, patience));
    }
    return !GetArc(from, next).routeSets.empty();
}

ChainSearch::Result
ProtectedSearch::Find(const ChainQuery& query, const Channels* channels, Patience patience)
{
    const size_t enoughArcs = HasManySites(m_problem) ? 10 : 60;
    constexpr size_t BRIEF_ARCS = 200;
    m_labels.assign(1, {0, 0, query.source, 0, nullptr, nullptr});
    m_heap.clear();
    m_settledMs.assign(m_graph.CountNodes(), UNUSABLE);
    m_best.reset();
    Push({m_estimates.Estimate(query, query.source, 0), 0, ARRIVED});
    for (size_t arcs = 0; !m_heap.empty() && !(m_best && arcs >= enoughArcs) &&
                          !(patience == Patience::BRIEF && arcs >= BRIEF_ARCS);)
    {
        std::pop_heap(m_heap.begin(), m_heap.end(), std::greater());
        const auto [least, index, next] = m_heap.back();
        m_heap.pop_back();
        m_work += 5;
        if (m_best && least >= m_labels[*m_best].cost)
        {
            break;
        }
        if (next == ARRIVED)
        {
            Settle(query, index);
        }
        else if (m_settledMs[next] > (query.maxMs == UNUSABLE ? 0 : m_labels[index].ms))
        {
            arcs += Visit(query, channels, index, next, patience) ? 1 : 0;
        }
    }
    ChainSearch::Result result{{}, m_best ? m_labels[*m_best].cost : UNUSABLE, 0};
    for (uint32_t index = m_best.value_or(0); index != 0; index = m_labels[index].previous)
    {
        result.routes.insert(result.routes.begin(),
                             {*m_labels[index].working, *m_labels[index].backup});
    }
    return result;
}

} // namespace ns3::optinet::rwa
