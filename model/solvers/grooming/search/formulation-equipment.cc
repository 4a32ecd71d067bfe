// SPDX-License-Identifier: GPL-2.0-only

#include "formulation.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ranges.h"

#include <array>
#include <set>

namespace ns3::optinet::grooming
{

namespace
{

/// The fibers of a lightpath and of its backup.
Path
ListAllFibers(const Lightpath& lightpath)
{
    Path fibers = lightpath.links;
    Append(fibers, lightpath.backup.value_or(OpticalPath{}).links);
    return fibers;
}

} // namespace

/// The lightpaths are in turn a flow over the fibers.
void
Formulation::LimitFibersByFlow()
{
    const std::map<NodePair, int64_t> free =
        CountFreeWavelengths(m_plan.network, OpticalLayer(m_plan));
    std::map<NodePair, Sum> lit;
    std::map<NodeId, std::map<NodeId, Sum>> balances; // By the lightpaths' start, then by node.
    for (const Pool& pool : m_pools)
    {
        Append(m_plan.opaque ? lit[{pool.from, pool.to}] : balances[pool.from][pool.to],
               SumLightpaths(pool, [](double /*size*/) { return 1; }));
    }
    for (auto& [start, balanceAt] : balances)
    {
        for (const auto& [ends, wavelengths] : free)
        {
            const Variable crossing = m_program.AddInteger();
            lit[ends].push_back({1, crossing});
            balanceAt[ends.first].push_back({1, crossing});
            balanceAt[ends.second].push_back({-1, crossing});
        }
        balanceAt.erase(start);
        for (const auto& [node, balance] : balanceAt)
        {
            m_program.RequireEqual(Merge(balance), 0);
        }
    }
    for (const auto& [ends, sum] : lit)
    {
        m_program.RequireAtMost(sum, static_cast<double>(free.at(ends)));
    }
}

void
Formulation::LimitFibersByRoute()
{
    const OpticalLayer optics(m_plan);
    std::map<LinkId, Sum> crossing;
    for (PoolId id = 0; id < m_pools.size(); ++id)
    {
        const bool isReverse = m_plan.duplex && id % 2 == 1;
        Variable count = m_pools[id].firstCount;
        for (const LightpathChoices::Kind& kind : *m_pools[id].kinds)
        {
            for (const LinkId fiber : ListAllFibers(kind.lightpath))
            {
                crossing[isReverse ? optics.GetReverse(fiber).value() : fiber].push_back(
                    {1, count});
            }
            ++count;
        }
    }
    for (const auto& [fiber, sum] : crossing)
    {
        m_program.RequireAtMost(Merge(sum), optics.CountFree(fiber));
    }
}

/// By link, a binary for its fiber, which the two directions share, and which each lightpath needs.
std::map<LinkId, IntegerProgram::Variable>
Formulation::AddLitFibers()
{
    const std::vector<std::optional<LinkId>> reverses = WaysBack(m_plan.network);
    std::map<LinkId, Variable> lit;
    for (LinkId link = 0; link < reverses.size(); ++link)
    {
        const LinkId first = std::min(link, reverses[link].value_or(link));
        lit[link] = first == link ? m_program.AddInteger(1) : lit.at(first);
    }
    for (PoolId id = 0; id < m_pools.size(); id += m_plan.duplex ? 2 : 1)
    {
        Variable count = m_pools[id].firstCount;
        for (const LightpathChoices::Kind& kind : *m_pools[id].kinds)
        {
            for (const LinkId fiber : ListAllFibers(kind.lightpath))
            {
                m_program.RequireAtMost({{1, count}, {-CountNeeded(kind), lit.at(fiber)}}, 0);
            }
            ++count;
        }
    }
    return lit;
}

/// Valid inequalities: a unit can flow between the ends of each demand, on lit fibers alone. The
/// flows from one source take each fiber in one direction, as they would in a tree.
void
Formulation::ConnectLitFibers(const std::map<LinkId, Variable>& lit)
{
    std::map<NodeId, std::set<NodeId>> targets;
    for (const Request& request : m_topology.requests)
    {
        if (request.units > 0)
        {
            targets[request.source].insert(request.target);
        }
    }
    for (const auto& [source, ofSource] : targets)
    {
        const auto firstInTree = static_cast<Variable>(m_program.GetVariableCount());
        std::map<Variable, Sum> directions;
        for (const auto& [link, isLit] : lit)
        {
            directions[isLit].push_back({1, m_program.AddReal(1)});
        }
        for (auto& [isLit, sum] : directions)
        {
            sum.push_back({-1, isLit});
            m_program.RequireAtMost(sum, 0);
        }
        for (const NodeId target : ofSource)
        {
            std::map<NodeId, Sum> balances;
            for (const auto& [link, isLit] : lit)
            {
                const Variable flow = m_program.AddReal(1);
                RequireSmall(flow);
                m_program.RequireAtMost({{1, flow}, {-1, firstInTree + link}}, 0);
                balances[m_plan.network.links[link].from].push_back({1, flow});
                balances[m_plan.network.links[link].to].push_back({-1, flow});
            }
            balances.erase(target);
            for (const auto& [node, balance] : balances)
            {
                m_program.RequireEqual(Merge(balance), node == source ? 1 : 0);
            }
        }
    }
}

void
Formulation::PriceFibers()
{
    const std::map<LinkId, Variable> lit = AddLitFibers();
    ConnectLitFibers(lit);
    const auto firstSite = static_cast<Variable>(m_program.GetVariableCount());
    for (size_t node = 0; node < m_plan.network.nodes.size(); ++node)
    {
        m_objective.push_back({GetItemPrice(m_plan, Equipment::SITE), m_program.AddInteger(1)});
    }
    std::set<Variable> priced;
    for (const auto& [link, isLit] : lit)
    {
        if (const Link& fiber = m_plan.network.links[link]; priced.insert(isLit).second)
        {
            m_objective.push_back({2 * GetItemPrice(m_plan, Equipment::FIBER_PORT) +
                                       GetItemPrice(m_plan, Equipment::FIBER_KM) * FiberKm(fiber),
                                   isLit});
            m_program.RequireAtMost({{1, isLit}, {-1, firstSite + fiber.from}}, 0);
            m_program.RequireAtMost({{1, isLit}, {-1, firstSite + fiber.to}}, 0);
        }
    }
}

/// Transceivers, bypasses, and the duplex ports, which are as many as a node's transmitters or its
/// receivers, whichever are more.
void
Formulation::PriceLightpaths()
{
    std::map<NodeId, std::array<Sum, 2>> ends;
    for (const Pool& pool : m_pools)
    {
        const Sum lightpaths = SumLightpaths(pool, [](double /*size*/) { return 1; });
        Append(ends[pool.from][0], lightpaths);
        Append(ends[pool.to][1], lightpaths);
        for (size_t kind = 0; kind < lightpaths.size(); ++kind)
        {
            m_objective.push_back({(*pool.kinds)[kind].price, lightpaths[kind].variable});
        }
    }
    const double price =
        GetItemPrice(m_plan, Equipment::DUPLEX_PORT) * TransceiversPerLightpath(m_plan) / 2;
    if (price == 0)
    {
        return;
    }
    for (auto& [node, sums] : ends)
    {
        const Variable ports = m_program.AddInteger();
        m_objective.push_back({price, ports});
        for (Sum& sum : sums)
        {
            sum.push_back({-1, ports});
            m_program.RequireAtMost(sum, 0);
        }
    }
}

} // namespace ns3::optinet::grooming
