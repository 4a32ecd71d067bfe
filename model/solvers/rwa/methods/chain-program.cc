// SPDX-License-Identifier: GPL-2.0-only

#include "chain-program.h"

#include "methods.h"

#include "ns3/optinet-ranges.h"

#include <set>

namespace ns3::optinet::rwa
{

ChainProgram::ChainProgram(const DesignProblem& problem,
                           ChainBuilder& builder,
                           uint32_t limit,
                           bool choosesWavelengths)
    : m_problem(problem),
      m_graph(problem.graph),
      m_builder(builder),
      m_limit(limit),
      m_choosesWavelengths(choosesWavelengths),
      m_isForDelay(problem.goal == DesignProblem::Goal::DELAY),
      m_scale(m_isForDelay ? std::accumulate(problem.mbps.begin(), problem.mbps.end(), 0.0) : 1)
{
    for (const double price : problem.fiberPrices)
    {
        m_isLit.push_back(m_program.AddInteger(1));
        m_objective.push_back({m_isForDelay ? 0 : price, m_isLit.back()});
    }
    const bool paysForFibers =
        !m_isForDelay && (problem.sitePrice > 0 ||
                          AnyOf(problem.fiberPrices, [](double price) { return price > 0; }));
    std::set<std::pair<NodeId, NodeId>> joined;
    for (DemandId demand = 0; demand < problem.mbps.size(); ++demand)
    {
        const Pair& pair = problem.needs[demand].pair;
        if (problem.mbps[demand] > 0)
        {
            AddDemand(demand);
            if (paysForFibers && m_graph.routesPerRequest > 1 &&
                joined.insert(std::minmax(pair.source, pair.target)).second)
            {
                AddConnectivity(pair);
            }
        }
    }
    for (const auto& [key, hop] : m_hops)
    {
        if (!hop.balance.empty())
        {
            m_program.RequireEqual(hop.balance, 0);
        }
    }
    AddChannels();
    if (!m_isForDelay)
    {
        AddSites();
    }
    m_program.SetObjective(std::move(m_objective));
}

void
ChainProgram::RequireRoom()
{
    RequireSmallProgram(m_program.GetVariableCount() + m_routes.size(), ++m_steps);
}

const std::vector<ChainProgram::RouteId>&
ChainProgram::GetRoutes(NodeId from, NodeId to)
{
    const auto [entry, isNew] = m_routesOf.try_emplace({from, to});
    if (isNew)
    {
        const Pair pair{from, to, m_problem.classes.front().tiers.back().reachKm};
        for (Path& route : ListEveryRoute(m_graph, pair, [&](size_t) { RequireRoom(); }))
        {
            entry->second.push_back(m_routes.size());
            m_routes.push_back(std::move(route));
        }
        m_uses.resize(m_routes.size());
    }
    return entry->second;
}

void
ChainProgram::AddOption(Hop& hop, size_t rateClass, const std::vector<RouteId>& routes)
{
    RequireRoom();
    const RouteSet routeSet = Transform(routes, [&](RouteId route) { return m_routes[route]; });
    const NodeId from = m_graph.ends[routeSet[0].front()].from;
    const NodeId to = m_graph.ends[routeSet[0].back()].to;
    const RateClass& rates = m_problem.classes[rateClass];
    const bool mayShareCables =
        routes.size() > 1 && m_graph.hasParallelFibers && m_builder.MayShareCables(from, to);
    if (!m_graph.Allows({from, to, rates.tiers.back().reachKm, UNUSABLE, mayShareCables}, routeSet))
    {
        return;
    }
    const Variable variable = m_program.AddInteger();
    hop.options.emplace_back(variable, routes);
    hop.balance.push_back({1, variable});
    m_objective.push_back(
        {m_isForDelay ? 0 : m_problem.MakeChain(routeSet, rates).price, variable});
    for (const RouteId route : routes)
    {
        m_uses[route].push_back({1, variable});
    }
}

ChainProgram::Hop&
ChainProgram::GetHop(const HopKey& key)
{
    const auto [entry, isNew] = m_hops.try_emplace(key);
    const auto [rateClass, from, to, working] = key;
    if (!isNew)
    {
        return entry->second;
    }
    if (m_graph.routesPerRequest == 1)
    {
        AddOption(entry->second, rateClass, {*working});
        return entry->second;
    }
    const auto place = [&](RouteId route) {
        return std::pair(SumOver(m_routes[route], m_graph.lengths), route);
    };
    for (const RouteId first : working ? std::vector{*working} : GetRoutes(from, to))
    {
        for (const RouteId backup : GetRoutes(from, to))
        {
            if (working ? backup != first : place(first) < place(backup))
            {
                AddOption(entry->second, rateClass, {first, backup});
            }
        }
    }
    return entry->second;
}

// No chain gains by a second regenerator at one site, nor without protection by passing a node
// twice.
void
ChainProgram::TryHop(Prefix& prefix, const HopKey& key, double ms)
{
    RequireRoom();
    const auto [rateClass, from, to, working] = key;
    const Pair& pair = m_problem.needs[prefix.demand].pair;
    std::vector<NodeId> nodes{to};
    if (m_graph.routesPerRequest == 1)
    {
        nodes = Transform(m_routes[*working], [&](LinkId link) { return m_graph.ends[link].to; });
    }
    ms += working ? SumOver(m_routes[*working], m_graph.delayMs) : 0;
    if (AnyOf(nodes, [&](NodeId node) { return prefix.isVisited[node]; }) ||
        !PathQuery::IsWithin(ms + m_builder.GetDelaysTo(pair.target)[to], pair.maxMs) ||
        GetHop(key).options.empty())
    {
        return;
    }
    const auto mark = [&](bool isVisited) {
        for (const NodeId node : nodes)
        {
            prefix.isVisited[node] = isVisited;
        }
    };
    prefix.hops.push_back(key);
    mark(true);
    to == pair.target ? AddColumn(prefix, ms) : Extend(prefix, to, ms);
    mark(false);
    prefix.hops.pop_back();
}

void
ChainProgram::Extend(Prefix& prefix, NodeId at, double ms)
{
    const Pair& pair = m_problem.needs[prefix.demand].pair;
    const bool namesRoutes =
        m_graph.routesPerRequest == 1 || m_isForDelay || pair.maxMs != UNUSABLE;
    for (NodeId next = 0; next < m_graph.CountNodes() && !prefix.isVisited[pair.target]; ++next)
    {
        if (prefix.isVisited[next] || (next != pair.target && !m_problem.regenerates))
        {
            continue;
        }
        if (!namesRoutes)
        {
            TryHop(prefix, {prefix.rateClass, at, next, std::nullopt}, ms);
            continue;
        }
        for (const RouteId route : GetRoutes(at, next))
        {
            TryHop(prefix, {prefix.rateClass, at, next, route}, ms);
        }
    }
}

void
ChainProgram::AddColumn(const Prefix& prefix, double ms)
{
    const double mbps = m_problem.mbps[prefix.demand];
    const double eachMbps = m_problem.classes[prefix.rateClass].mbps;
    const double most = ContainersFor(mbps, eachMbps);
    const Variable chains = m_program.AddInteger(most);
    Column& column = m_columns.emplace_back(Column{chains, prefix.demand, prefix.rateClass, {}});
    for (const HopKey& key : prefix.hops)
    {
        Hop& hop = GetHop(key);
        hop.balance.push_back({-1, chains});
        column.hops.push_back(&hop);
        for (const LinkId link :
             m_graph.routesPerRequest == 1 ? m_routes[*std::get<3>(key)] : Path())
        {
            m_onFiber[{prefix.rateClass, m_problem.fiberOf[link]}].push_back({1, chains});
        }
    }
    const double share = std::min(1.0, std::max(eachMbps / mbps, 1 / most));
    if (m_isForDelay)
    {
        const Variable carried = m_program.AddReal(1);
        m_program.RequireAtMost({{1, carried}, {-share, chains}}, 0);
        m_objective.push_back({ms * mbps / m_scale, carried});
        m_carried.push_back({1, carried});
        return;
    }
    m_objective.push_back(
        {m_problem.portPrice * static_cast<double>(prefix.hops.size() - 1), chains});
    m_carried.push_back({m_problem.classes.size() == 1 ? 1 / most : share, chains});
}

void
ChainProgram::AddDemand(DemandId demand)
{
    constexpr double ROUNDING = 1 - 1e-9;
    const NodeId source = m_problem.needs[demand].pair.source;
    const double mbps = m_problem.mbps[demand];
    m_carried.clear();
    m_onFiber.clear();
    for (size_t rateClass = 0; rateClass < m_problem.CountClassesFor(mbps); ++rateClass)
    {
        Prefix prefix{demand, rateClass, std::vector<bool>(m_graph.CountNodes())};
        prefix.isVisited[source] = true;
        Extend(prefix, source, 0);
    }
    // The term that is never positive keeps the sum from being empty.
    m_carried.push_back({-1, m_program.AddReal(1)});
    m_program.RequireAtLeast(m_carried, ROUNDING);
    for (auto& [key, chains] : m_onFiber)
    {
        if (m_problem.fiberPrices[key.second] > 0 && !m_isForDelay)
        {
            chains.push_back(
                {-ContainersFor(mbps, m_problem.classes[key.first].mbps), m_isLit[key.second]});
            m_program.RequireAtMost(chains, 0);
        }
    }
}

/// A flow of two over the lit fibers. It follows from the rest, but not in the linear program.
void
ChainProgram::AddConnectivity(const Pair& pair)
{
    std::vector<Sum> balances(m_graph.CountNodes());
    for (FiberId fiber = 0; fiber < m_isLit.size(); ++fiber)
    {
        Sum flows{{-1, m_isLit[fiber]}};
        for (const LinkId link : m_problem.linksOf[fiber])
        {
            if (const auto [from, to] = m_graph.ends[link]; from != to)
            {
                flows.push_back({1, m_program.AddReal(1)});
                balances[from].push_back(flows.back());
                balances[to].push_back({-1, flows.back().variable});
            }
        }
        m_program.RequireAtMost(flows, 0);
    }
    for (NodeId node = 0; node < balances.size(); ++node)
    {
        if (node != pair.target && !balances[node].empty())
        {
            m_program.RequireEqual(balances[node], node == pair.source ? 2 : 0);
        }
    }
}

void
ChainProgram::AddChannels()
{
    const uint32_t layers = m_choosesWavelengths ? m_limit : 1;
    // Under 1+1, each lightpath of a chain may use the same link.
    const double lightpaths =
        SumBy(m_problem.mbps,
              [&](double mbps) { return ContainersFor(mbps, m_problem.classes[0].mbps); }) *
        (m_graph.routesPerRequest > 1 && m_problem.regenerates ? m_graph.CountNodes() - 1 : 1);
    std::vector<Sum> users(size_t{layers} * m_graph.CountLinks());
    for (RouteId route = 0; route < m_routes.size(); ++route)
    {
        m_firstChannel.push_back(m_program.GetVariableCount());
        for (uint32_t layer = 0; layer < layers && !m_uses[route].empty(); ++layer)
        {
            RequireRoom();
            const Variable variable =
                m_choosesWavelengths ? m_program.AddInteger(1) : m_program.AddReal();
            m_uses[route].push_back({-1, variable});
            for (const LinkId link : m_routes[route])
            {
                users[size_t{link} * layers + layer].push_back({1, variable});
            }
        }
        if (!m_uses[route].empty())
        {
            m_program.RequireEqual(m_uses[route], 0);
        }
    }
    for (size_t index = 0; index < users.size(); ++index)
    {
        const double most = m_choosesWavelengths ? 1 : std::min<double>(m_limit, lightpaths);
        users[index].push_back({-most, m_isLit[m_problem.fiberOf[index / layers]]});
        m_program.RequireAtMost(users[index], 0);
    }
}

void
ChainProgram::AddSites()
{
    for (NodeId node = 0; node < m_graph.CountNodes(); ++node)
    {
        const Variable isSite = m_program.AddReal(1);
        const Variable ports = m_program.AddReal();
        m_objective.insert(m_objective.end(),
                           {{m_problem.sitePrice, isSite}, {m_problem.portPrice, ports}});
        for (FiberId fiber = 0; fiber < m_isLit.size(); ++fiber)
        {
            if (const auto [from, to] = m_graph.ends[m_problem.linksOf[fiber].front()];
                from == node || to == node)
            {
                m_program.RequireAtMost({{1, m_isLit[fiber]}, {-1, isSite}}, 0);
            }
        }
        for (NodeId Pair::*end : {&Pair::source, &Pair::target})
        {
            Sum chains{{-1, ports}};
            for (const Column& column : m_columns)
            {
                if (m_problem.needs[column.demand].pair.*end == node)
                {
                    chains.push_back({1, column.variable});
                }
            }
            m_program.RequireAtMost(chains, 0);
            if (chains.size() > 1)
            {
                m_program.RequireAtLeast({{1, isSite}}, 1);
            }
        }
    }
}

Design
ChainProgram::Read(std::vector<double> values) const
{
    const auto take = [&](Variable variable) {
        const bool isLeft = values[variable] > 0.5;
        values[variable] -= isLeft ? 1 : 0;
        return isLeft;
    };
    Design design(m_problem, m_limit);
    for (const Column& column : m_columns)
    {
        while (take(column.variable))
        {
            std::vector<RouteId> routes;
            for (const Hop* hop : column.hops)
            {
                const auto isLeft = [&](const auto& option) { return take(option.first); };
                Append(routes,
                       std::find_if(hop->options.begin(), hop->options.end() - 1, isLeft)->second);
            }
            Chain chain = m_problem.MakeChain(
                Transform(routes, [&](RouteId route) { return m_routes[route]; }),
                m_problem.classes[column.rateClass]);
            for (size_t index = 0; m_choosesWavelengths && index < routes.size(); ++index)
            {
                uint32_t& wavelength = chain.paths[index].wavelength = 0;
                while (wavelength + 1 < m_limit &&
                       !take(m_firstChannel[routes[index]] + wavelength))
                {
                    ++wavelength;
                }
            }
            design.Add(column.demand, std::move(chain));
        }
    }
    design.Commit();
    return design;
}

} // namespace ns3::optinet::rwa
