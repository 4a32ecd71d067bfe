// SPDX-License-Identifier: GPL-2.0-only

#include "bounds.h"
#include "model/solvers/grooming/problem/optinet-optical-layer.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet
{

namespace grooming
{

namespace
{

constexpr double BOUND_TIME_SHARE = 0.15;
constexpr double TRANSIT_BOUND_WORK = 2e7;

/// A forest on the nodes, which grows by the edges that close no cycle.
class GrowingForest
{
  public:
    explicit GrowingForest(size_t nodes)
        : m_parents(nodes)
    {
        std::iota(m_parents.begin(), m_parents.end(), 0);
    }

    /// Returns whether the edge was taken.
    bool Join(NodeId a, NodeId b)
    {
        const NodeId first = FindRoot(a);
        const NodeId second = FindRoot(b);
        m_parents[first] = second;
        return first != second;
    }

    /// Returns the edges that were taken.
    double JoinPairs(const Traffic& traffic)
    {
        return SumBy(traffic.pairs,
                     [&](const Traffic::Pair& pair) { return Join(pair.source, pair.target); });
    }

  private:
    NodeId FindRoot(NodeId node)
    {
        while (m_parents[node] != node)
        {
            m_parents[node] = m_parents[m_parents[node]];
            node = m_parents[node];
        }
        return node;
    }

    std::vector<NodeId> m_parents;
};

/// How many values of the rent the pair bound tries, if it is to run that many times.
int
CountPairBoundSteps(const Traffic& traffic, size_t runs)
{
    constexpr size_t MAX_CHOICES = 4'000'000;
    const size_t choices = runs * (traffic.pairs.size() + 1) * traffic.modes.size();
    return static_cast<int>(std::clamp<size_t>(MAX_CHOICES / choices, 3, 40));
}

double
BoundLightpaths(const Traffic& traffic, const Effort& effort)
{
    const LightpathPrices ones{std::vector(traffic.modes.size(), 1.0)};
    const double sides = traffic.isDuplex ? 2 : 1;
    const double lightpaths =
        std::max({sides * GrowingForest(traffic.sent.size()).JoinPairs(traffic),
                  BoundByDegrees(traffic, ones.byMode),
                  BoundByPairs(traffic, ones, CountPairBoundSteps(traffic, 1)),
                  BoundByTransit(traffic, effort.Chore(1, TRANSIT_BOUND_WORK))});
    return sides * std::max(0.0, std::ceil(lightpaths / sides * (1 - 1e-8)));
}

double
GetListedPrice(const Plan& plan, Equipment item)
{
    const auto found = plan.prices.find(item);
    return found != plan.prices.end() ? found->second : 0;
}

/// The lit fibers join the ends of each demand. They would span the network together with the
/// cheapest forest that does so once the demands are edges, so they cost at least the difference
/// between that and the cheapest spanning forest. They also hold each pair's shortest path.
double
BoundFixedCharges(const Plan& plan, const Traffic& traffic)
{
    const std::vector<Link>& fibers = plan.network.links;
    const double perFiber = 2 * GetListedPrice(plan, Equipment::FIBER_PORT);
    const double perKm = GetListedPrice(plan, Equipment::FIBER_KM);
    // A fiber is charged by the length of one of its directions.
    std::map<NodePair, double> leastKm;
    bool isSymmetric = true;
    for (const Link& fiber : fibers)
    {
        double& km =
            leastKm.try_emplace(std::minmax(fiber.from, fiber.to), FiberKm(fiber)).first->second;
        isSymmetric = isSymmetric && km == FiberKm(fiber);
        km = std::min(km, FiberKm(fiber));
    }
    std::vector<std::pair<NodePair, double>> edges(leastKm.begin(), leastKm.end());
    SortBy(edges, [](const auto& edge) { return edge.second; });
    GrowingForest plain(traffic.sent.size());
    GrowingForest helped(traffic.sent.size());
    helped.JoinPairs(traffic);
    double lit = 0;
    for (const auto& [ends, km] : edges)
    {
        const bool isInPlain = plain.Join(ends.first, ends.second);
        const bool isInHelped = helped.Join(ends.first, ends.second);
        lit += isInPlain && !isInHelped ? perFiber + perKm * km : 0;
    }
    for (const Traffic::Pair& pair : traffic.pairs)
    {
        lit = std::max(lit, perFiber * pair.fibers + (isSymmetric ? perKm * pair.km : 0));
    }
    for (NodeId node = 0; node < traffic.sent.size(); ++node)
    {
        const bool hasTraffic = traffic.sent[node].amount + traffic.received[node].amount > 0;
        lit += hasTraffic ? GetListedPrice(plan, Equipment::SITE) : 0;
    }
    return lit;
}

/// For any share s, the cost is at least the fixed charges, plus s times a bound on the price of
/// the lightpaths alone, plus the pair bound with lightpaths at 1 - s of their prices.
double
BoundCost(const Plan& plan, const Traffic& traffic, const Effort& effort)
{
    LightpathPrices prices{{},
                           GetListedPrice(plan, Equipment::SWITCHED_GBPS) / 1000,
                           GetListedPrice(plan, Equipment::BYPASS)};
    for (uint32_t mode = 0; mode < traffic.modes.size(); ++mode)
    {
        // A duplex port holds at most two transceivers.
        prices.byMode.push_back(
            TransceiversPerLightpath(plan) *
            (GetTransceiverPrice(plan, plan.modes.empty() ? std::nullopt : std::optional(mode)) +
             GetListedPrice(plan, Equipment::DUPLEX_PORT) / 2));
    }
    const double leastPrice = *std::min_element(prices.byMode.begin(), prices.byMode.end());
    const double alone = std::max(BoundByDegrees(traffic, prices.byMode),
                                  leastPrice * BoundLightpaths(traffic, effort));
    const int shares = prices.switchedMbps > 0 || prices.bypass > 0 ? 8 : 0;
    const auto mix = [&](double share) {
        if (share > 0 && effort.IsOverdue())
        {
            return 0.0;
        }
        LightpathPrices rest = prices;
        rest.byMode = Transform(prices.byMode, [&](double price) { return (1 - share) * price; });
        return share * alone +
               BoundByPairs(traffic, rest, CountPairBoundSteps(traffic, shares + 1));
    };
    const double mixed = shares > 0 ? std::max(mix(1), MaximizeConcave(shares, mix).second) : 0;
    return BoundFixedCharges(plan, traffic) + std::max({alone, mix(0), mixed});
}

/// The highest `bound(traffic)` of the plan's demands, or of its busiest few matrices. A demand's
/// own rate is then its peak, which need not coincide with those of the others.
template <typename Bound>
double
BoundEachMatrix(const Plan& plan, std::optional<uint32_t> candidates, const Bound& bound)
{
    if (plan.matrices.empty())
    {
        return bound(Traffic(plan, candidates));
    }
    constexpr size_t MAX_MATRICES_TRIED = 4;
    std::vector<uint32_t> order = OrderBy(plan.matrices.size(), [&](size_t id) {
        return -std::accumulate(plan.matrices[id].mbps.begin(), plan.matrices[id].mbps.end(), 0.0);
    });
    order.resize(std::min(order.size(), MAX_MATRICES_TRIED));
    Plan moment = plan;
    double highest = 0;
    for (const uint32_t matrix : order)
    {
        for (DemandId id = 0; id < plan.demands.size(); ++id)
        {
            moment.demands[id].mbps =
                std::min(plan.demands[id].mbps, plan.matrices[matrix].mbps[id]);
        }
        // The candidates are ranked by the peaks.
        highest = std::max(highest, bound(Traffic(moment, std::nullopt)));
    }
    return highest;
}

} // namespace

} // namespace grooming

double
GroomingTransceiverBound(const Plan& plan, std::optional<uint32_t> candidates, const Budget& budget)
{
    const Effort effort = Effort(budget).Share(grooming::BOUND_TIME_SHARE);
    return TransceiversPerLightpath(plan) *
           grooming::BoundEachMatrix(plan, candidates, [&](const grooming::Traffic& traffic) {
               return grooming::BoundLightpaths(traffic, effort);
           });
}

double
GroomingLowerBound(const Plan& plan, std::optional<uint32_t> candidates, const Budget& budget)
{
    using grooming::Traffic;
    if (plan.minimizes == Objective::DELAY)
    {
        const Traffic traffic(plan, std::nullopt);
        const double mbps = SumBy(traffic.pairs, &Traffic::Pair::mbps);
        return SumBy(traffic.pairs,
                     [&](const Traffic::Pair& pair) { return pair.mbps / mbps * pair.delayMs; });
    }
    if (plan.minimizes != Objective::COST)
    {
        return GroomingTransceiverBound(plan, candidates, budget);
    }
    const Effort effort = Effort(budget).Share(grooming::BOUND_TIME_SHARE);
    return grooming::BoundEachMatrix(plan, candidates, [&](const Traffic& traffic) {
        return grooming::BoundCost(plan, traffic, effort);
    });
}

} // namespace ns3::optinet
