// SPDX-License-Identifier: GPL-2.0-only

#include "formulation.h"

#include "model/solvers/grooming/problem/candidate-limit.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace ns3::optinet::grooming
{

namespace
{

double
CountOnce(double /*size*/)
{
    return 1;
}

} // namespace

Formulation::Formulation(const VirtualTopology& topology,
                         const LightpathChoices& choices,
                         const Aim& aim)
    : m_topology(topology),
      m_plan(topology.plan),
      m_aim(aim)
{
    const double usableMbps = Usable(m_plan, *m_plan.capacityMbps);
    m_perMbps = std::pow(10, 2 - std::floor(std::log10(usableMbps)));
    m_capacity =
        m_plan.granularityMbps ? static_cast<double>(topology.capacity) : usableMbps * m_perMbps;
    std::vector<DemandId> routable(topology.requests.size());
    std::iota(routable.begin(), routable.end(), 0);
    EraseIf(routable, [&](DemandId id) { return topology.requests[id].units == 0; });
    m_totalAmount = SumBy(routable, [&](DemandId id) { return GetAmount(id); });
    m_totalMbps = SumBy(routable, [&](DemandId id) { return m_plan.demands[id].mbps; });

    const std::vector<bool> isCandidate = FindCandidateArcs(topology);
    const auto getMost = [&](ArcId arc) {
        return std::min<int64_t>(aim.mostParallel,
                                 aim.onePerCandidate && isCandidate[arc] ? 1 : MAX_LIGHTPATHS);
    };
    for (ArcId arc = 0; arc < topology.arcs.size(); ++arc)
    {
        for (const LightpathChoices::Group& group : choices.groups[arc])
        {
            AddPools(arc, group, getMost(arc));
        }
    }
    const std::vector<Sum> parallel = SumByArc();
    for (ArcId arc = 0; arc < parallel.size(); ++arc)
    {
        if (parallel[arc].size() > 1 && getMost(arc) < MAX_LIGHTPATHS)
        {
            m_program.RequireAtMost(parallel[arc], static_cast<double>(getMost(arc)));
        }
    }
    for (const DemandId id : routable)
    {
        AddDemand(id);
    }
    LimitLoads();
    CountAtCuts();
    if (m_plan.wavelengths)
    {
        choices.keepsEveryRoute ? LimitFibersByRoute() : LimitFibersByFlow();
    }
    if (m_plan.minimizes == Objective::COST)
    {
        PriceLightpaths();
        if (choices.keepsEveryRoute)
        {
            PriceFibers();
        }
    }
    SetObjective();
}

void
Formulation::RequireSmall(size_t variables)
{
    constexpr size_t MAX_VARIABLES = 300'000;
    if (variables > MAX_VARIABLES)
    {
        throw std::invalid_argument(
            fmt::format("this is too large for the method exact, which takes {} variables; use "
                        "best, {} or fewer {}",
                        FormatCount(MAX_VARIABLES),
                        OptionName("opaque"),
                        OptionName("lightpaths")));
    }
}

IntegerProgram::Sum
Formulation::Merge(const Sum& terms)
{
    std::map<Variable, double> factors;
    for (const auto& [factor, variable] : terms)
    {
        factors[variable] += factor;
    }
    Sum sum;
    for (const auto& [variable, factor] : factors)
    {
        sum.push_back({factor, variable});
    }
    return sum;
}

double
Formulation::GetSize(const LightpathChoices::Kind& kind) const
{
    const std::optional<uint32_t>& mode = kind.lightpath.mode;
    if (m_plan.granularityMbps)
    {
        return static_cast<double>(kind.capacity);
    }
    return mode ? Usable(m_plan, m_plan.modes[*mode].mbps) * m_perMbps : m_capacity;
}

/// The most lightpaths of this kind that a pool can need.
double
Formulation::CountNeeded(const LightpathChoices::Kind& kind) const
{
    const double affordable =
        kind.price > 0 ? std::floor(m_aim.mostObjective / kind.price) : UNUSABLE;
    const double forAll = 1 + std::floor(m_totalAmount / GetSize(kind) / (1 - m_aim.margin));
    return std::min(affordable, m_topology.poolsCapacity ? forAll : 1);
}

/// How many single lightpaths a group can need. Two of a kind that are at most half full could be
/// merged.
int64_t
Formulation::CountCopies(const LightpathChoices::Group& group) const
{
    double most = SumBy(m_topology.requests, [](const Request& request) {
        return request.units > 0 ? static_cast<double>(request.maxPieces) : 0;
    });
    if (m_topology.shares.empty())
    {
        const double smallest = GetSize(*MinBy(group.kinds, &LightpathChoices::Kind::capacity));
        most =
            std::min(most, static_cast<double>(group.kinds.size()) + 2 * m_totalAmount / smallest);
    }
    const double each = m_plan.minimizes == Objective::COST
                            ? MinBy(group.kinds, &LightpathChoices::Kind::price)->price
                            : TransceiversPerLightpath(m_plan);
    const bool isCapped = m_plan.minimizes != Objective::DELAY && each > 0;
    return static_cast<int64_t>(isCapped ? std::min(most, m_aim.mostObjective / each) : most);
}

/// Adds one pool for all of the group's lightpaths, or one for each that it can need.
void
Formulation::AddPools(ArcId arc, const LightpathChoices::Group& group, int64_t most)
{
    const VirtualTopology::Arc& ends = m_topology.arcs[arc];
    const int64_t copies = m_topology.poolsCapacity ? 1 : std::min(CountCopies(group), most);
    Sum before;
    for (int64_t copy = 0; copy < copies; ++copy)
    {
        const auto first = static_cast<Variable>(m_program.GetVariableCount());
        for (const LightpathChoices::Kind& kind : group.kinds)
        {
            RequireSmall(
                m_program.AddInteger(std::min(CountNeeded(kind), static_cast<double>(most))));
        }
        m_pools.push_back({arc, ends.from, ends.to, group.delayMs, &group.kinds, first});
        if (!m_topology.poolsCapacity)
        {
            // It is one lightpath, and is lit only if the copy before it is.
            Sum lit = SumLightpaths(m_pools.back(), CountOnce);
            Append(lit, before);
            m_program.RequireAtMost(lit, copy == 0 ? 1 : 0);
            before = SumLightpaths(m_pools.back(), [](double /*size*/) { return -1; });
        }
        if (m_plan.duplex)
        {
            m_pools.push_back(
                {ends.back, ends.to, ends.from, group.backDelayMs, &group.kinds, first});
        }
    }
}

IntegerProgram::Sum
Formulation::SumLightpaths(const Pool& pool, const std::function<double(double)>& weigh) const
{
    Variable count = pool.firstCount;
    return Transform(*pool.kinds, [&](const LightpathChoices::Kind& kind) {
        return IntegerProgram::Term{weigh(GetSize(kind)), count++};
    });
}

std::vector<IntegerProgram::Sum>
Formulation::SumByArc() const
{
    std::vector<Sum> sums(m_topology.arcs.size());
    for (const Pool& pool : m_pools)
    {
        Append(sums[pool.arc], SumLightpaths(pool, CountOnce));
    }
    return sums;
}

void
Formulation::LimitLoads()
{
    std::vector<ClassLimit> limits = m_topology.shares;
    limits.emplace_back();
    for (const Pool& pool : m_pools)
    {
        for (const ClassLimit& limit : limits)
        {
            Sum sum = SumLightpaths(pool, [&](double size) {
                return -limit.share * size * (1 - m_aim.margin);
            });
            for (const TrafficClass trafficClass : ALL_CLASSES)
            {
                Append(sum, limit.Covers(trafficClass) ? pool.loads[trafficClass] : Sum());
            }
            m_program.RequireAtMost(sum, 0);
        }
    }
}

/// The cut-set inequalities of the traffic that leaves a set of nodes: it needs a whole number of
/// lightpaths. They are rounded for each of the capacities in turn.
void
Formulation::CountAtCut(const std::function<bool(NodeId)>& isInside, const std::set<double>& sizes)
{
    double amount = 0;
    for (DemandId id = 0; id < m_topology.requests.size(); ++id)
    {
        const Request& request = m_topology.requests[id];
        const bool leaves = isInside(request.source) && !isInside(request.target);
        amount += request.units > 0 && leaves ? GetAmount(id) : 0;
    }
    for (const double unit : amount > 0 ? sizes : std::set<double>())
    {
        // Mixed-integer rounding: a lightpath counts its whole units, and its rest up to that of
        // the amount. Shares of a unit are rounded up to eighths, which solvers take well.
        constexpr double PARTS = 8;
        const double needed = ContainersFor(amount, unit);
        const double rest = amount - (needed - 1) * unit;
        const auto count = [&](double size) {
            const double whole = std::floor(size / unit);
            const double share =
                std::min(1.0, ContainersFor(PARTS * (size - whole * unit), rest) / PARTS);
            return std::min(needed, whole + share);
        };
        Sum lightpaths;
        for (const Pool& pool : m_pools)
        {
            Append(lightpaths,
                   isInside(pool.from) && !isInside(pool.to) ? SumLightpaths(pool, count) : Sum());
        }
        m_program.RequireAtLeast(lightpaths, needed);
    }
}

/// Cuts off each node, and where there are few nodes and kinds differ, each set of them.
void
Formulation::CountAtCuts()
{
    std::set<double> sizes;
    for (const Pool& pool : m_pools)
    {
        for (const LightpathChoices::Kind& kind : *pool.kinds)
        {
            sizes.insert(GetSize(kind));
        }
    }
    constexpr size_t MAX_NODES_FOR_ALL_CUTS = 7;
    const size_t nodes = m_topology.arcsFrom.size();
    if (nodes <= MAX_NODES_FOR_ALL_CUTS && sizes.size() > 1)
    {
        for (uint32_t set = 1; set + 1 < 1U << nodes; ++set)
        {
            CountAtCut([set](NodeId node) { return (set >> node & 1) == 1; }, sizes);
        }
        return;
    }
    for (NodeId own = 0; own < nodes; ++own)
    {
        CountAtCut([own](NodeId node) { return node == own; }, sizes);
        CountAtCut([own](NodeId node) { return node != own; }, sizes);
    }
}

void
Formulation::SetObjective()
{
    std::vector<Sum> parallel = SumByArc();
    if (m_aim.minimizesParallel)
    {
        const Variable most = m_program.AddInteger(static_cast<double>(m_aim.mostParallel));
        for (Sum& sum : parallel)
        {
            sum.push_back({-1, most});
            m_program.RequireAtMost(sum, 0);
        }
        m_program.SetObjective({{1, most}});
        return;
    }
    if (m_plan.minimizes == Objective::DELAY || m_plan.minimizes == Objective::COST)
    {
        // The solvers' tolerances are absolute, so the optimum is brought into the thousands.
        const double usual = m_aim.mostObjective < UNUSABLE
                                 ? m_aim.mostObjective
                                 : SumBy(m_objective, &IntegerProgram::Term::factor);
        m_scale = usual > 0 ? std::pow(10, 3 - std::floor(std::log10(usual))) : 1;
        for (IntegerProgram::Term& term : m_objective)
        {
            term.factor *= m_scale;
        }
    }
    else
    {
        m_scale = 1 / TransceiversPerLightpath(m_plan);
        for (const Sum& sum : parallel)
        {
            Append(m_objective, sum);
        }
    }
    m_objective = Merge(m_objective);
    if (m_aim.mostObjective < UNUSABLE)
    {
        m_program.RequireAtMost(m_objective, m_aim.mostObjective * m_scale);
    }
    m_program.SetObjective(m_objective);
}

} // namespace ns3::optinet::grooming
