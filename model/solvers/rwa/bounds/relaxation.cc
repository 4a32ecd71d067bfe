// SPDX-License-Identifier: GPL-2.0-only

#include "relaxation.h"

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

constexpr double TOLL_DELAY_SHARE = 0.3; ///< The part of a toll that goes by delay.
constexpr double MAX_EXPONENT = 40;
constexpr double MIN_WEIGHT = 1e-5;

/// A flow that shifts toward the cheapest routes, under prices that rise exponentially with load.
class FractionalFlow
{
  public:
    /// With `mayBlock`, a lightpath may be blocked at a cost of 1, and at first all are.
    FractionalFlow(const Model& model, bool mayBlock)
        : m_model(model),
          m_mayBlock(mayBlock),
          m_finder(model.graph),
          m_loads(model.graph.CountLinks()),
          m_weights(m_loads.size(), 1),
          m_prices(m_loads.size()),
          m_tolls(m_loads.size()),
          m_uses(m_loads.size())
    {
        for (const Model::Commodity& pair : model.pairs)
        {
            m_flows.push_back({{mayBlock ? RouteSet() : pair.shortest, 1.0 * pair.requests}});
            ForEachLink(m_flows.back()[0].routeSet,
                        [&](LinkId link) { m_loads[link] += pair.requests; });
        }
    }

    /// Sets a fixed cost for each link, on top of its price, which keeps routes short.
    void SetToll(double toll)
    {
        for (LinkId link = 0; link < m_tolls.size(); ++link)
        {
            m_tolls[link] =
                toll * (1 - TOLL_DELAY_SHARE + TOLL_DELAY_SHARE * m_model.graph.delayCosts[link]);
        }
    }

    /// price = weight * exp(sharpness * (load / level - 1))
    void Reprice(double level, double sharpness)
    {
        m_steepness = sharpness / level;
        for (LinkId link = 0; link < m_loads.size(); ++link)
        {
            const double exponent = m_steepness * (m_loads[link] - level);
            m_prices[link] =
                m_weights[link] * std::exp(std::clamp(exponent, -MAX_EXPONENT, MAX_EXPONENT));
        }
    }

    /// The multiplier update: the prices become the weights.
    void UpdateMultipliers(bool normalizes)
    {
        const double highest = *std::max_element(m_prices.begin(), m_prices.end());
        for (LinkId link = 0; link < m_loads.size(); ++link)
        {
            m_weights[link] = std::max(m_prices[link] / (normalizes ? highest : 1), MIN_WEIGHT);
        }
    }

    /// Adds each pair's cheapest routes to its flows, and balances those. Returns the least that
    /// all requests cost at the prices that it began with.
    double Sweep()
    {
        const Costs costs = GetCosts();
        double least = 0;
        m_model.ForEachCheapest(m_finder, costs, [&](PairId pair, RouteSetFinder::Result result) {
            least += m_model.pairs[pair].requests *
                     (m_mayBlock ? std::min(result.leastCost, 1.0) : result.leastCost);
            std::vector<PathFlow>& flows = m_flows[pair];
            const auto isFound = [&](const PathFlow& each) {
                return each.routeSet == *result.routeSet;
            };
            if (result.routeSet && std::none_of(flows.begin(), flows.end(), isFound))
            {
                flows.push_back({std::move(*result.routeSet)});
            }
            Balance(flows);
        });
        Settle();
        return least;
    }

    /// Balances each pair's flow among the routes that it has.
    void Settle()
    {
        for (int pass = 0; pass < 2; ++pass)
        {
            for (std::vector<PathFlow>& flows : m_flows)
            {
                Balance(flows);
            }
        }
    }

    double GetHighestLoad() const
    {
        return *std::max_element(m_loads.begin(), m_loads.end());
    }

    double SumCosts() const
    {
        const Costs costs = GetCosts();
        return std::accumulate(costs.begin(), costs.end(), 0.0);
    }

    double SumBlocked() const
    {
        double blocked = 0;
        for (const std::vector<PathFlow>& flows : m_flows)
        {
            blocked += flows[0].amount;
        }
        return blocked;
    }

    double GetWork() const
    {
        return m_work + m_finder.GetWork();
    }

    /// A sweep grows a tree for each source, or under 1+1 for each pair.
    double EstimateSweepWork() const
    {
        const FiberGraph& graph = m_model.graph;
        const size_t trees = graph.routesPerRequest > 1
                                 ? m_model.pairs.size()
                                 : std::min<size_t>(m_model.pairs.size(), graph.CountNodes());
        return static_cast<double>(trees) * graph.GetTreeWork();
    }

    void Describe(Relaxation& relaxation) const
    {
        relaxation.flows = m_flows;
        relaxation.prices = GetCosts();
        const double hops = std::accumulate(m_loads.begin(), m_loads.end(), 0.0);
        const double paid =
            std::inner_product(m_loads.begin(), m_loads.end(), relaxation.prices.begin(), 0.0);
        for (double& price : relaxation.prices)
        {
            price *= paid > 0 ? hops / paid : 1;
        }
    }

  private:
    Costs GetCosts() const
    {
        Costs costs = m_prices;
        for (LinkId link = 0; link < costs.size(); ++link)
        {
            costs[link] += m_tolls[link];
        }
        return costs;
    }

    void Balance(std::vector<PathFlow>& flows)
    {
        if (flows.size() == 1)
        {
            return;
        }
        PathFlow* cheapest = nullptr;
        double leastCost = UNUSABLE;
        for (PathFlow& each : flows)
        {
            const double cost = each.routeSet.empty() ? 1
                                                      : SumOver(each.routeSet, m_prices) +
                                                            SumOver(each.routeSet, m_tolls);
            if (cheapest == nullptr || cost < leastCost)
            {
                cheapest = &each;
                leastCost = cost;
            }
        }
        for (PathFlow& each : flows)
        {
            if (&each != cheapest && each.amount > 0)
            {
                Shift(each, *cheapest);
            }
        }
        m_work += 12.0 * static_cast<double>(flows.size());
        EraseIf(flows,
                [](const PathFlow& each) { return each.amount == 0 && !each.routeSet.empty(); });
    }

    /// Moves flow until both sides cost the same. Prices fall on one side by the factor f by which
    /// they rise on the other, so f solves falling / f = rising * f + fixedExcess.
    void Shift(PathFlow& from, PathFlow& to)
    {
        ForEachLink(from.routeSet, [&](LinkId link) { --m_uses[link]; });
        ForEachLink(to.routeSet, [&](LinkId link) { ++m_uses[link]; });
        double falling = 0;
        double rising = 0;
        double fixedExcess = (to.routeSet.empty() ? 1 : 0) - (from.routeSet.empty() ? 1 : 0);
        const auto weigh = [&](LinkId link) {
            falling += m_uses[link] < 0 ? m_prices[link] : 0;
            rising += m_uses[link] > 0 ? m_prices[link] : 0;
            fixedExcess += m_uses[link] * m_tolls[link];
        };
        ForEachLink(from.routeSet, weigh);
        ForEachLink(to.routeSet, weigh);
        const double root = std::sqrt(fixedExcess * fixedExcess + 4 * falling * rising);
        const double even = fixedExcess > 0 ? 2 * falling / (fixedExcess + root)
                                            : (root - fixedExcess) / (2 * rising);
        const double amount = even > 1 ? std::min(std::log(even) / m_steepness, from.amount) : 0;
        const double factor = std::exp(m_steepness * amount);
        const auto move = [&](LinkId link) {
            if (const int uses = std::exchange(m_uses[link], 0); uses != 0)
            {
                m_loads[link] += uses * amount;
                m_prices[link] *= uses > 0 ? factor : 1 / factor;
            }
        };
        ForEachLink(from.routeSet, move);
        ForEachLink(to.routeSet, move);
        from.amount -= amount;
        to.amount += amount;
    }

    const Model& m_model;
    bool m_mayBlock;
    RouteSetFinder m_finder;
    std::vector<std::vector<PathFlow>> m_flows; ///< With blocking, a pair's first has no routes.
    std::vector<double> m_loads;
    std::vector<double> m_weights;
    std::vector<double> m_prices;
    std::vector<double> m_tolls;
    std::vector<int> m_uses; ///< In a shift: 1 on the new routes alone, -1 on the old alone.
    double m_steepness = 0;
    double m_work = 0;
};

/// Leaves room for the rounding of sums.
uint64_t
RoundUp(double bound)
{
    return static_cast<uint64_t>(std::ceil(std::max(0.0, bound - 1e-7 * (1 + std::abs(bound)))));
}

/// The flow bound starts from this one: the most lightpaths per fiber into or out of any node.
uint64_t
CountNeededAtNodes(const Model& model)
{
    const FiberGraph& graph = model.graph;
    std::vector<double> leaving(graph.CountNodes());
    std::vector<double> arriving(graph.CountNodes());
    double bound = 0;
    for (const Model::Commodity& pair : model.pairs)
    {
        const double paths = pair.requests * graph.routesPerRequest;
        leaving[pair.source] += paths / static_cast<double>(graph.arcsFrom[pair.source].size());
        arriving[pair.target] += paths / static_cast<double>(graph.arcsInto[pair.target].size());
        bound = std::max({bound, leaving[pair.source], arriving[pair.target]});
    }
    return RoundUp(bound);
}

constexpr int SOFT_SWEEPS = 12; ///< With a toll and a rising sharpness.
constexpr int MAX_SWEEPS = 400;
constexpr double SOFT_SHARPNESS = 20;
constexpr double SHARPNESS_STEP = 3;
constexpr double TOLL = 0.1;
constexpr double TOLL_WITH_BLOCKING = 0.01;
constexpr double MAX_WORK = 1e8;

/// A flow this close above a whole number is taken to converge to it.
constexpr double NEARLY = 0.01;

/// Even a large instance gets 2 * SOFT_SWEEPS sweeps. Once the time is up, only the first is made,
/// and only if it is quick.
bool
MaySweep(const FractionalFlow& flow, int sweep, const Effort& effort)
{
    constexpr double TICKS_PER_SECOND = 1e8;
    constexpr double QUICK_SECONDS = 0.2;
    const double secondsLeft = effort.GetSecondsLeft().value_or(UNUSABLE);
    const double seconds = flow.EstimateSweepWork() / TICKS_PER_SECOND;
    return (sweep == 0 && seconds < QUICK_SECONDS) ||
           (sweep < MAX_SWEEPS && (sweep < 2 * SOFT_SWEEPS || flow.GetWork() < MAX_WORK) &&
            secondsLeft > (seconds < QUICK_SECONDS ? 0 : seconds));
}

} // namespace

// A first phase, with tolls, gives the flow and prices that guide `best`. A second, without, raises
// the bound until the flow meets it.
Relaxation
Relax(const Model& model, const Effort& effort, std::optional<uint32_t> wavelengths)
{
    Relaxation relaxation;
    if (model.pairs.empty())
    {
        return relaxation;
    }
    relaxation.bound = wavelengths ? 0 : CountNeededAtNodes(model);
    FractionalFlow flow(model, wavelengths.has_value());
    const auto reprice = [&](double sharpness) {
        flow.Reprice(wavelengths ? *wavelengths : flow.GetHighestLoad(), sharpness);
    };
    const auto sweepAndBound = [&] {
        const double costs = flow.SumCosts();
        const double least = flow.Sweep();
        relaxation.bound =
            std::max(relaxation.bound,
                     RoundUp(wavelengths ? least - *wavelengths * costs : least / costs));
    };
    const auto isAboveBound = [&] {
        const double limit = static_cast<double>(relaxation.bound) + NEARLY;
        return wavelengths
                   ? flow.SumBlocked() > limit || flow.GetHighestLoad() > *wavelengths + NEARLY
                   : flow.GetHighestLoad() > limit;
    };
    flow.SetToll(wavelengths ? TOLL_WITH_BLOCKING : TOLL);
    reprice(1);
    int sweep = 0;
    for (; sweep < SOFT_SWEEPS && MaySweep(flow, sweep, effort); ++sweep)
    {
        reprice(std::min(1 + SHARPNESS_STEP * sweep, SOFT_SHARPNESS));
        sweepAndBound();
    }
    flow.Describe(relaxation);

    flow.SetToll(0);
    for (; isAboveBound() && MaySweep(flow, sweep, effort); ++sweep)
    {
        sweepAndBound();
        flow.UpdateMultipliers(!wavelengths);
        reprice(SOFT_SHARPNESS);
        flow.Settle();
    }
    return relaxation;
}

} // namespace ns3::optinet::rwa
