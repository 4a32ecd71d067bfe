// SPDX-License-Identifier: GPL-2.0-only

#include "formulation.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::grooming
{

double
Formulation::GetAmount(DemandId id) const
{
    return m_plan.granularityMbps ? static_cast<double>(m_topology.requests[id].units)
                                  : m_plan.demands[id].mbps * m_perMbps;
}

IntegerProgram::Variable
Formulation::AddAmount(double most)
{
    return m_plan.granularityMbps ? m_program.AddInteger(most) : m_program.AddReal(most);
}

Formulation::Flow
Formulation::AddFlow(const Request& request, size_t layers, const std::function<Variable()>& add)
{
    RequireSmall(m_program.GetVariableCount() + layers * m_pools.size());
    Flow flow(layers, Flow::value_type(m_pools.size()));
    for (size_t layer = 0; layer < layers; ++layer)
    {
        for (PoolId pool = 0; pool < m_pools.size(); ++pool)
        {
            const Pool& arc = m_pools[pool];
            const bool isInPlace =
                layers == 1 || ((layer == 0) == (arc.from == request.source) &&
                                (layer + 1 < layers || arc.to == request.target));
            const bool isDirect = arc.from == request.source && arc.to == request.target;
            if (arc.to != request.source && arc.from != request.target && isInPlace &&
                (isDirect || m_plan.maxHops != 1U))
            {
                flow[layer][pool] = add();
            }
        }
    }
    return flow;
}

/// Flow conservation: `supply`, plus `size` if there is one, leaves the source. With several
/// layers, what enters a node in one leaves it in the next.
void
Formulation::Conserve(const Request& request,
                      const Flow& flow,
                      double supply,
                      std::optional<Variable> size)
{
    std::map<std::pair<NodeId, size_t>, Sum> balances;
    Sum& atSource = balances[{request.source, 0}];
    if (size)
    {
        atSource.push_back({-1, *size});
    }
    for (size_t layer = 0; layer < flow.size(); ++layer)
    {
        for (PoolId pool = 0; pool < m_pools.size(); ++pool)
        {
            if (const std::optional<Variable>& variable = flow[layer][pool])
            {
                const Pool& arc = m_pools[pool];
                balances[{arc.from, layer}].push_back({1, *variable});
                balances[{arc.to, (layer + 1) % flow.size()}].push_back({-1, *variable});
            }
        }
    }
    for (const auto& [state, balance] : balances)
    {
        if (state.first != request.target)
        {
            m_program.RequireEqual(balance, state.first == request.source ? supply : 0);
        }
    }
}

/// Puts an amount of the demand on the pool, and adds its delay or its switching to the objective.
void
Formulation::Load(DemandId id, PoolId pool, const Sum& amount)
{
    const Request& request = m_topology.requests[id];
    Append(m_pools[pool].loads[request.trafficClass], amount);
    double perMbps = m_plan.minimizes == Objective::DELAY ? m_pools[pool].delayMs / m_totalMbps : 0;
    if (m_plan.minimizes == Objective::COST && m_pools[pool].from != request.source)
    {
        perMbps = GetItemPrice(m_plan, Equipment::SWITCHED_GBPS) / 1000;
    }
    for (const auto& [factor, variable] : perMbps > 0 ? amount : Sum())
    {
        m_objective.push_back(
            {factor * perMbps * m_plan.demands[id].mbps / GetAmount(id), variable});
    }
    // A valid inequality, x <= min(demand, capacity) * y, which tightens the LP for small demands.
    if (m_topology.poolsCapacity && !amount.empty() && GetAmount(id) < m_capacity)
    {
        Sum sum = SumLightpaths(m_pools[pool],
                                [&](double size) { return -std::min(size, GetAmount(id)); });
        Append(sum, amount);
        m_program.RequireAtMost(sum, 0);
    }
}

/// Limits the mean delay of a flow of this amount. That is exact for one path.
void
Formulation::LimitDelay(const Request& request, const Flow& flow, double amount)
{
    for (const auto& [mostMs, allowanceMs] : {std::pair(request.maxDelayMs, request.allowanceMs),
                                              std::pair(request.maxPropagationMs, 0.0)})
    {
        if (mostMs == UNUSABLE)
        {
            continue;
        }
        Sum delays;
        for (const auto& layer : flow)
        {
            for (PoolId pool = 0; pool < m_pools.size(); ++pool)
            {
                if (layer[pool])
                {
                    delays.push_back({m_pools[pool].delayMs + allowanceMs, *layer[pool]});
                }
            }
        }
        m_program.RequireAtMost(delays, amount * mostMs);
    }
}

/// The loopless paths over the pools that keep the request's limits; nothing if they are too many.
std::optional<std::vector<Path>>
Formulation::ListPathsInTime(const Request& request) const
{
    constexpr size_t MAX_PARTIAL_PATHS = 5000;
    Digraph graph(m_topology.arcsFrom.size());
    for (const Pool& pool : m_pools)
    {
        graph.AddLink(pool.from, pool.to, pool.delayMs);
    }
    const std::vector<double> leftMs =
        FindDistances(graph.arcsInto, request.target, [](const Digraph::Arc& arc) {
            return arc.resource;
        });
    std::vector<Path> paths;
    std::vector<Path> queue{{}};
    for (size_t next = 0; next < queue.size(); ++next)
    {
        const Path start = queue[next];
        const NodeId end = start.empty() ? request.source : m_pools[start.back()].to;
        for (const Digraph::Arc& arc : graph.arcsFrom[end])
        {
            Path path = start;
            path.push_back(arc.link);
            const size_t hops = path.size() + (arc.to == request.target ? 0 : 1);
            const double leastMs = SumOver(path, graph.resources) + leftMs[arc.to];
            if (!AnyOf(path, [&](PoolId pool) { return m_pools[pool].from == arc.to; }) &&
                hops <= m_plan.maxHops.value_or(MAX_NODES) &&
                VirtualTopology::IsInTime(request, leastMs, hops))
            {
                (arc.to == request.target ? paths : queue).push_back(std::move(path));
            }
        }
        if (queue.size() + paths.size() > MAX_PARTIAL_PATHS)
        {
            return std::nullopt;
        }
    }
    return paths;
}

void
Formulation::AddPaths(DemandId id, std::vector<Path> paths)
{
    RequireSmall(m_program.GetVariableCount() + paths.size());
    Sum all;
    std::map<PoolId, Sum> amounts;
    for (Path& path : paths)
    {
        all.push_back({1, AddAmount(GetAmount(id))});
        for (const PoolId pool : path)
        {
            amounts[pool].push_back(all.back());
        }
        m_paths.push_back({id, std::move(path), all.back().variable});
    }
    m_program.RequireEqual(all, GetAmount(id));
    for (const auto& [pool, amount] : amounts)
    {
        Load(id, pool, amount);
    }
}

void
Formulation::AddSplitDemand(DemandId id)
{
    const Request& request = m_topology.requests[id];
    if (std::min(request.maxDelayMs, request.maxPropagationMs) < UNUSABLE)
    {
        // With too many paths only the mean delay is limited, which is a relaxation.
        if (std::optional<std::vector<Path>> paths = ListPathsInTime(request))
        {
            AddPaths(id, std::move(*paths));
            return;
        }
    }
    const double amount = GetAmount(id);
    const size_t hops = m_plan.maxHops.value_or(UINT32_MAX);
    const Flow flow = AddFlow(request, hops + 1 < m_topology.arcsFrom.size() ? hops : 1, [&] {
        return AddAmount(amount);
    });
    Conserve(request, flow, amount, std::nullopt);
    for (PoolId pool = 0; pool < m_pools.size(); ++pool)
    {
        Sum own;
        for (const auto& layer : flow)
        {
            if (layer[pool])
            {
                own.push_back({1, *layer[pool]});
            }
        }
        Load(id, pool, own);
    }
    LimitDelay(request, flow, amount);
    m_flows.push_back({id, flow, std::nullopt});
}

void
Formulation::AddPiece(DemandId id, std::optional<Variable> size)
{
    const Request& request = m_topology.requests[id];
    const Flow path = AddFlow(request, 1, [&] { return m_program.AddInteger(1); });
    Conserve(request, path, 1, std::nullopt);
    const Flow amounts = size ? AddFlow(request, 1, [&] { return m_program.AddReal(); }) : path;
    if (size)
    {
        Conserve(request, amounts, 0, size);
    }
    Sum hops;
    std::map<NodeId, Sum> departures;
    for (PoolId pool = 0; pool < m_pools.size(); ++pool)
    {
        if (const std::optional<Variable>& traverses = path[0][pool])
        {
            hops.push_back({1, *traverses});
            departures[m_pools[pool].from].push_back({1, *traverses});
            Sum lit = SumLightpaths(m_pools[pool], [](double /*size*/) { return -1; });
            lit.push_back({1, *traverses});
            m_program.RequireAtMost(lit, 0);
            Load(id, pool, {{size ? 1 : GetAmount(id), *amounts[0][pool]}});
            if (size)
            {
                m_program.RequireAtMost({{1, *amounts[0][pool]}, {-m_capacity, *traverses}}, 0);
            }
        }
    }
    for (const auto& [node, sum] : departures)
    {
        m_program.RequireAtMost(sum, 1);
    }
    m_program.RequireAtMost(hops, m_plan.maxHops.value_or(MAX_NODES));
    LimitDelay(request, path, 1);
    m_flows.push_back({id, path, size});
}

void
Formulation::AddDemand(DemandId id)
{
    if (m_topology.poolsCapacity)
    {
        AddSplitDemand(id);
        return;
    }
    if (m_topology.requests[id].maxPieces == 1)
    {
        AddPiece(id, std::nullopt);
        return;
    }
    Sum sizes;
    for (int64_t piece = 0; piece < m_topology.requests[id].maxPieces; ++piece)
    {
        sizes.push_back({1, AddAmount(m_capacity)});
        if (piece > 0)
        {
            m_program.RequireAtMost({sizes.back(), {-1, sizes.rbegin()[1].variable}}, 0);
        }
        AddPiece(id, sizes.back().variable);
    }
    m_program.RequireEqual(sizes, GetAmount(id));
}

} // namespace ns3::optinet::grooming
