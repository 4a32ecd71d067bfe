// SPDX-License-Identifier: GPL-2.0-only

#include "design-bounds.h"

#include "chain-pricing.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

#include <boost/pending/disjoint_sets.hpp>

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

/// Which nodes are joined.
class NodeSets
{
  public:
    explicit NodeSets(uint32_t nodes)
        : m_sets(nodes)
    {
    }

    /// Returns whether they were apart.
    bool Join(NodeId a, NodeId b)
    {
        const bool wereApart = m_sets.find_set(a) != m_sets.find_set(b);
        m_sets.union_set(a, b);
        return wereApart;
    }

  private:
    boost::disjoint_sets_with_storage<> m_sets;
};

/// The Lagrangian function of `BoundValue`. Its multipliers stand in one vector: by link, the toll
/// for all of its wavelengths; by node, the part of a duplex port that a leaving chain pays; and by
/// demand and fiber, a share.
class DesignDual
{
  public:
    DesignDual(const DesignProblem& problem,
               uint32_t wavelengths,
               bool takesShares,
               const Effort& effort)
        : m_problem(problem),
          m_isForDelay(problem.goal == DesignProblem::Goal::DELAY),
          m_wavelengths(wavelengths),
          m_pricing(problem, !m_isForDelay, effort),
          m_fiberPrices(m_isForDelay ? Costs(problem.fiberPrices.size()) : problem.fiberPrices),
          m_portPrice(m_isForDelay ? 0 : problem.portPrice),
          m_firstPort(problem.graph.CountLinks()),
          m_firstShare(m_firstPort + problem.graph.CountNodes())
    {
        constexpr size_t MAX_SHARES = 3'000'000;
        const size_t shares = problem.needs.size() * m_fiberPrices.size();
        const bool hasShares = takesShares && shares <= MAX_SHARES &&
                               AnyOf(m_fiberPrices, [](double price) { return price > 0; });
        m_multipliers.resize(m_firstShare + (hasShares ? shares : 0));
        m_direction = m_slopes = m_multipliers;
        std::fill_n(m_multipliers.data() + m_firstPort,
                    problem.graph.CountNodes(),
                    m_portPrice / 2);
    }

    /// Also sets the slopes. If the time is up, it leaves out demands, which can only lower it.
    double Evaluate(const Effort& effort)
    {
        std::fill(m_slopes.begin(), m_slopes.end(), 0);
        const Costs tolls = Transform(boost::irange(m_firstPort), [&](size_t link) {
            return m_multipliers[link] / m_wavelengths;
        });
        std::vector<DemandId> carried;
        double value = 0;
        for (DemandId demand = 0;
             demand < m_problem.mbps.size() &&
             !(m_pricing.GetWork() > ChainPricing::WORK_DESPITE_TIME && effort.IsOverdue());
             ++demand)
        {
            if (const double cost = m_problem.mbps[demand] > 0 ? Price(demand, tolls) : UNUSABLE;
                cost != UNUSABLE)
            {
                value += cost;
                carried.push_back(demand);
            }
        }
        m_work += 1.5 * static_cast<double>(m_multipliers.size());
        return value + PriceFibers(carried);
    }

    /// Polyak's step toward a value that is `gain` higher, deflected by the one before.
    bool Step(double gain)
    {
        constexpr double DEFLECTION = 0.7;
        double norm = 0;
        for (size_t index = 0; index < m_slopes.size(); ++index)
        {
            double& direction = m_direction[index];
            direction = m_slopes[index] + DEFLECTION * direction;
            const bool isHeld =
                direction < 0 ? m_multipliers[index] <= 0 : m_multipliers[index] >= GetMost(index);
            direction = isHeld ? 0 : direction;
            norm += direction * direction;
        }
        // At the dual's optimum the direction fades. The steps would then grow until the value is
        // mere rounding error.
        constexpr double LEAST_NORM = 1e-6;
        for (size_t index = 0; norm > LEAST_NORM && index < m_slopes.size(); ++index)
        {
            m_multipliers[index] =
                std::clamp(m_multipliers[index] + gain / norm * m_direction[index],
                           0.0,
                           GetMost(index));
        }
        return norm > LEAST_NORM;
    }

    double TakeWork()
    {
        return std::exchange(m_work, 0) + m_pricing.GetWork() -
               std::exchange(m_pricingWork, m_pricing.GetWork());
    }

  private:
    double GetMost(size_t index) const
    {
        if (index < m_firstPort)
        {
            return m_wavelengths == BLOCKED ? 0 : UNUSABLE;
        }
        return index < m_firstShare ? m_portPrice : UNUSABLE;
    }

    double Price(DemandId demand, const Costs& tolls)
    {
        const Pair& pair = m_problem.needs[demand].pair;
        const size_t first = m_firstShare + demand * m_fiberPrices.size();
        const bool hasShares = m_multipliers.size() > m_firstShare;
        m_shares = tolls;
        for (LinkId link = 0; hasShares && link < tolls.size(); ++link)
        {
            m_shares[link] += m_multipliers[first + m_problem.fiberOf[link]];
        }
        const double endCost = m_multipliers[m_firstPort + pair.source] +
                               (m_portPrice - m_multipliers[m_firstPort + pair.target]);
        const ChainPricing::Priced priced =
            m_isForDelay
                ? m_pricing.PriceDelay(demand, tolls)
                : m_pricing.PriceCover(demand, tolls, hasShares ? &m_shares : nullptr, endCost);
        for (const auto& [link, count] : priced.loads)
        {
            m_slopes[link] += count / m_wavelengths;
        }
        m_slopes[m_firstPort + pair.source] += priced.chains;
        m_slopes[m_firstPort + pair.target] -= priced.chains;
        for (size_t hop = 0; hasShares && hop < priced.marked.size(); ++hop)
        {
            ++m_slopes[first + m_problem.fiberOf[priced.marked[hop]]];
        }
        return priced.cost;
    }

    // The lit fibers hold a forest with as many edges as one that joins the demands' ends. Under
    // 1+1 they are at least as many as those ends. Both make a matroid, so greed finds the least.
    double PriceFibers(const std::vector<DemandId>& carried)
    {
        const FiberGraph& graph = m_problem.graph;
        NodeSets demanded(graph.CountNodes());
        std::vector<NodeId> ends;
        int64_t forest = 0;
        for (const DemandId demand : carried)
        {
            const Pair& pair = m_problem.needs[demand].pair;
            forest += demanded.Join(pair.source, pair.target) ? 1 : 0;
            ends.insert(ends.end(), {pair.source, pair.target});
        }
        SortUnique(ends);
        const auto forEachMultiplier = [&](FiberId fiber, const auto& visit) {
            std::for_each(m_problem.linksOf[fiber].begin(), m_problem.linksOf[fiber].end(), visit);
            for (size_t index = m_firstShare + fiber; index < m_multipliers.size();
                 index += m_fiberPrices.size())
            {
                visit(index);
            }
        };
        Costs rests = m_fiberPrices;
        for (FiberId fiber = 0; fiber < rests.size(); ++fiber)
        {
            forEachMultiplier(fiber, [&](size_t index) { rests[fiber] -= m_multipliers[index]; });
        }
        double value = m_isForDelay ? 0 : m_problem.sitePrice * static_cast<double>(ends.size());
        int64_t extra = graph.routesPerRequest > 1 ? static_cast<int64_t>(ends.size()) - forest : 0;
        NodeSets lit(graph.CountNodes());
        for (const FiberId fiber : OrderBy(rests.size(), [&](FiberId id) { return rests[id]; }))
        {
            const LinkId link = m_problem.linksOf[fiber].front();
            const bool isUsable =
                FindTier(m_problem.classes.front().tiers, graph.resources[link]) != nullptr ||
                FindTier(m_problem.classes.front().tiers,
                         graph.resources[m_problem.linksOf[fiber].back()]) != nullptr;
            if (isUsable && ((forest > 0 && lit.Join(graph.ends[link].from, graph.ends[link].to)
                                  ? forest--
                                  : extra--) > 0 ||
                             rests[fiber] <= 0))
            {
                value += rests[fiber];
                forEachMultiplier(fiber, [&](size_t index) { --m_slopes[index]; });
            }
        }
        return value;
    }

    const DesignProblem& m_problem;
    bool m_isForDelay;
    uint32_t m_wavelengths;
    ChainPricing m_pricing;
    Costs m_fiberPrices;
    double m_portPrice;
    size_t m_firstPort;
    size_t m_firstShare;
    std::vector<double> m_multipliers;
    std::vector<double> m_slopes;
    std::vector<double> m_direction;
    Costs m_shares;
    double m_work = 0;
    double m_pricingWork = 0;
};

/// Raises the bound by multiplicative weights, which the flow of a mix of rates needs.
void
RaiseForModes(const DesignProblem& problem,
              ChainPricing& pricing,
              Effort effort,
              Relaxation& relaxation)
{
    constexpr int MAX_ROUNDS = 200;
    constexpr double FIRST_STEP = 0.7;
    constexpr double ROUNDING = 1 - 1e-7;
    Costs tolls = relaxation.prices;
    for (int round = 0; round < MAX_ROUNDS && !effort.IsSpent(); ++round)
    {
        const double workBefore = pricing.GetWork();
        Costs loads(tolls.size());
        double paid = 0;
        for (DemandId demand = 0; demand < problem.mbps.size() && !effort.IsOverdue(); ++demand)
        {
            const ChainPricing::Priced priced = problem.mbps[demand] > 0
                                                    ? pricing.PriceCover(demand, tolls, nullptr, 0)
                                                    : ChainPricing::Priced();
            paid += priced.cost != UNUSABLE ? priced.cost : 0;
            for (const auto& [link, count] : priced.loads)
            {
                loads[link] += count;
            }
        }
        const double level = paid / std::accumulate(tolls.begin(), tolls.end(), 0.0);
        relaxation.bound =
            std::max(relaxation.bound, static_cast<uint64_t>(std::ceil(ROUNDING * level)));
        if (*std::max_element(loads.begin(), loads.end()) <=
                static_cast<double>(relaxation.bound) ||
            level == 0)
        {
            return;
        }
        for (LinkId link = 0; link < tolls.size(); ++link)
        {
            tolls[link] *= std::exp(FIRST_STEP / std::sqrt(1 + round) *
                                    std::min(1.0, loads[link] / level - 1));
        }
        effort.Spend(pricing.GetWork() - workBefore);
    }
}

} // namespace

Relaxation
BoundWavelengths(const DesignProblem& problem, const Effort& effort)
{
    constexpr double WORK_FOR_MODES = 1e7;
    ChainPricing pricing(problem, false, effort);
    std::vector<Need> needs = problem.needs;
    bool mixesRates = false;
    for (DemandId demand = 0; demand < needs.size(); ++demand)
    {
        const double mbps = problem.mbps[demand];
        const double eachMbps = problem.classes.size() > 1 && mbps > 0 && !effort.IsOverdue()
                                    ? pricing.FindHighestMbps(demand)
                                    : problem.classes.back().mbps;
        needs[demand].count =
            eachMbps > 0 ? static_cast<uint32_t>(ContainersFor(mbps, eachMbps)) : 0;
        needs[demand].pair = RelaxForRegenerators(problem, needs[demand].pair);
        mixesRates = mixesRates || problem.CountClassesFor(mbps) > 1;
    }
    Relaxation relaxation = Relax(Model(RelaxForRegenerators(problem), needs, Random(0, 0)),
                                  effort.Share(mixesRates ? 0.5 : 1));
    relaxation.flows.clear();
    if (mixesRates && !relaxation.prices.empty())
    {
        RaiseForModes(problem, pricing, effort.Chore(1, WORK_FOR_MODES), relaxation);
    }
    return relaxation;
}

double
BoundValue(const DesignProblem& problem, std::optional<Reached> reached, Effort effort)
{
    constexpr int MAX_STEPS = 600;
    constexpr int PATIENCE = 12; // Steps without a gain, after which they shrink.
    constexpr double SHRINKING = 0.6;
    constexpr double LEAST_STEP = 0.003;
    constexpr double ROUNDING = 1 - 1e-9;
    DesignDual dual(problem, reached ? reached->wavelengths : BLOCKED, reached.has_value(), effort);
    double value = dual.Evaluate(effort);
    double bound = value;
    double step = 1;
    for (int count = 0, idle = 0;
         reached && count < MAX_STEPS && step > LEAST_STEP && bound < ROUNDING * reached->value &&
         !effort.IsSpent() && dual.Step(step * (reached->value - value));
         ++count)
    {
        value = dual.Evaluate(effort);
        idle = value > bound ? 0 : idle + 1;
        step *= idle > 0 && idle % PATIENCE == 0 ? SHRINKING : 1;
        bound = std::max(bound, value);
        effort.Spend(dual.TakeWork());
    }
    return bound;
}

} // namespace ns3::optinet::rwa
