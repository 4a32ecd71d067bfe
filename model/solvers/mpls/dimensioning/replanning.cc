// SPDX-License-Identifier: GPL-2.0-only

#include "replanning.h"

#include "model/solvers/mpls/bounds/lower-bound.h"
#include "model/solvers/mpls/bounds/path-simplex.h"
#include "model/solvers/mpls/problem/capacity-costs.h"
#include "model/solvers/mpls/search/cspf-router.h"
#include "model/solvers/mpls/search/ejection-chains.h"
#include "model/solvers/mpls/search/installed-routes.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

/// Without a limit on moves, one purchase is worth this many.
constexpr uint32_t MOVES_PER_PURCHASE = 5;
constexpr int UTILIZATION_PROBES = 10;
constexpr double CLOSE_UTILIZATION = 2e-4; ///< The gap at which the probes stop.

// The ticks for one probe: so many for each egress and link, up to a tenth of a second.
constexpr double PROBE_WORK_PER_PAIR = 1e3;
constexpr double MAX_PROBE_WORK = 1e7;
constexpr double LONG_PROBE = 3; ///< In ordinary ones.

/// Searches for routings that keep given limits with a given number of moves.
class MoveSearch
{
  public:
    using Goal = EjectionChainSearch::Goal;
    using Result = EjectionChainSearch::Result;

    explicit MoveSearch(const Job& job)
        : m_job(job),
          m_model(job.model),
          m_costs(m_model),
          m_maxSplits(job.options.maxSplits.value_or(1)),
          m_kept(KeepInstalled(m_model, m_maxSplits)),
          m_forcedMoves(CountMoves(m_model, m_kept))
    {
        const double pairs = static_cast<double>(m_model.CountEgresses() * m_model.CountLinks());
        m_work = std::max(std::min(MAX_PROBE_WORK, PROBE_WORK_PER_PAIR * pairs),
                          EstimateSimplexWork(m_model) / 10);
        const Routing cheapest = RouteCheapest(m_model, m_costs);
        for (uint64_t lane = 0; lane < CountLanes(job.options.budget); ++lane)
        {
            m_lanes.push_back(
                std::make_unique<EjectionChainSearch>(m_model,
                                                      m_costs,
                                                      m_maxSplits,
                                                      Random(job.options.budget.seed, lane)));
            m_lanes.back()->AddOptions(m_kept);
            m_lanes.back()->AddOptions(cheapest);
        }
    }

    const Routing& GetKept() const
    {
        return m_kept;
    }

    /// The model's limit, but for routes that cannot stay.
    std::optional<uint32_t> GetMaxMoves() const
    {
        return m_model.maxMoves ? std::optional(std::max(*m_model.maxMoves, m_forcedMoves))
                                : std::nullopt;
    }

    /// The best that a search of `length` probes finds from the last of the routings.
    Result Run(const Goal& goal,
               std::vector<const Routing*> starts,
               double timeShare,
               double length = 1)
    {
        const Routing split = Split(goal, *starts.back(), timeShare / 4);
        starts.push_back(&split);
        const Effort effort = m_job.effort.Stage(timeShare, length * m_work);
        const std::vector<Result> results =
            RunLanes<Result>(m_job.options.budget, [&](uint64_t lane) {
                return m_lanes[lane]->Run(goal, starts, effort);
            });
        const Result& best = *MinBy(results, &Result::Rank);
        if (m_maxSplits == 1)
        {
            return best;
        }
        const Routing resplit = Split(goal, best.routing, timeShare / 4);
        return Judge(goal, {&best.routing, &resplit});
    }

    /// The best of the routings, without a search.
    Result Judge(const Goal& goal, const std::vector<const Routing*>& routings)
    {
        Effort none = m_job.effort.Chore(1, 1);
        none.Spend(1);
        return m_lanes.front()->Run(goal, routings, none);
    }

    /// A routing that keeps the limits, as `routing` does, with the fewest moves.
    Routing ReduceMoves(const std::vector<double>& limitMbps, Routing routing, double timeShare)
    {
        const Effort clock = m_job.effort.Share(timeShare);
        uint32_t moves = CountMoves(m_model, routing);
        if (moves == m_forcedMoves)
        {
            return routing;
        }
        const double moveCost = m_costs.Of(m_model, routing) + 1;
        Result best = Run({limitMbps, {}, moveCost * (m_forcedMoves + 1.5), moves, moveCost},
                          {&routing, &m_kept},
                          timeShare / 3);
        for (uint32_t step = 1;
             (moves = CountMoves(m_model, best.routing)) > m_forcedMoves && !clock.IsOverdue();)
        {
            step = std::min(step, moves - m_forcedMoves);
            Result fewer = Run({limitMbps, {}, UNLIMITED, moves - step},
                               {&best.routing},
                               timeShare / 4,
                               step == 1 ? LONG_PROBE : 1);
            if (Succeeds(fewer, best))
            {
                best = std::move(fewer);
                step *= 2;
            }
            else if (std::exchange(step, 1) == 1)
            {
                break;
            }
        }
        return std::move(best.routing);
    }

    /// Bisects between the highest utilization and a bound on it.
    Routing LowerUtilization(const Routing& routing, uint32_t maxMoves, double timeShare)
    {
        const std::vector<double> holdingMbps = FindHoldingLimits(m_model, routing);
        Result best = Judge({holdingMbps}, {&routing});
        const double bound =
            FindLowerBound(m_model, m_maxSplits, m_job.effort.Share(timeShare / 5));
        const double target = m_job.options.budget.target.value_or(0);
        double low = std::max(bound, target);
        for (int probe = 0; probe < UTILIZATION_PROBES && !m_job.effort.IsOverdue(); ++probe)
        {
            const double high = Placement(m_model, best.routing).Measure().maxUtilization;
            if (high <= std::max(bound * (1 + CLOSE_UTILIZATION), target))
            {
                break;
            }
            // A probe that failed may succeed from a better routing.
            low = low * (1 + CLOSE_UTILIZATION) < high
                      ? low
                      : std::max(bound, high * (1 - 10 * CLOSE_UTILIZATION));
            Goal goal{holdingMbps, {}, UNLIMITED, maxMoves};
            const double level = (low + high) / 2;
            for (LinkId link = 0; link < m_model.CountLinks(); ++link)
            {
                double& limitMbps = goal.limitMbps[m_model.RowOf(link)];
                limitMbps = std::min(limitMbps, level * m_model.capacityMbps[link]);
            }
            Result found = Run(goal, {&best.routing}, timeShare / (UTILIZATION_PROBES - probe));
            low = found.overloadMbps > 0 ? level : low;
            // Even a miss may be lower than the best so far.
            found.overloadMbps = Holds(found.routing, holdingMbps) ? 0 : UNLIMITED;
            if (Succeeds(found, best) &&
                Placement(m_model, found.routing).Measure().maxUtilization < high)
            {
                best = std::move(found);
            }
        }
        return std::move(best.routing);
    }

    /// Whether the search has anything to choose, with that many moves.
    bool HasChoice(uint32_t moves) const
    {
        return moves > 0 || AnyOf(m_model.commodities, [&](const Commodity& commodity) {
                   const double installed = SumBy(commodity.installed, &RoutedLsp::share);
                   return commodity.installed.size() < commodity.egresses.size() ||
                          (m_maxSplits > 1 && !commodity.IsHose() &&
                           installed < 1 - CARRIED_TOLERANCE);
               });
    }

    bool Holds(const Routing& routing, const std::vector<double>& limitMbps) const
    {
        const Placement placement(m_model, routing);
        return std::equal(limitMbps.begin(),
                          limitMbps.end(),
                          placement.GetLoads().begin(),
                          [](double limit, double load) { return Fits(load, limit); });
    }

  private:
    static bool Succeeds(const Result& found, const Result& best)
    {
        return found.overloadMbps == 0 && (!found.isDeadlocked || best.isDeadlocked);
    }

    /// Splits what can be split without a further move: growth, and pipes that are new or have
    /// moved.
    Routing Split(const Goal& goal, const Routing& routing, double timeShare) const
    {
        if (m_maxSplits == 1)
        {
            return routing;
        }
        Routing staying;
        for (const Commodity& commodity : m_model.commodities)
        {
            staying.push_back(FindStayingPart(commodity, routing[staying.size()]));
        }
        PathSimplex simplex(m_model,
                            m_costs,
                            goal.limitMbps,
                            routing,
                            m_maxSplits,
                            std::move(staying));
        simplex.Run(m_job.effort.Chore(timeShare, m_work));
        return simplex.GetRouting();
    }

    const Job& m_job;
    const Model& m_model;
    RouteCosts m_costs;
    uint32_t m_maxSplits;
    Routing m_kept;
    uint32_t m_forcedMoves;
    double m_work = 0;
    std::vector<std::unique_ptr<EjectionChainSearch>> m_lanes;
};

/// By row, the working load that fits with `boughtMbps`, which is by span.
std::vector<double>
LimitsWith(const Model& model,
           const CapacityCosts& costs,
           const std::vector<double>& boughtMbps,
           const std::vector<double>& spareMbps)
{
    std::vector<double> limitMbps;
    for (uint32_t row = 0; row < spareMbps.size(); ++row)
    {
        const LinkId link = model.LinkOf(row);
        const double capacityMbps =
            model.network->links[link].capacityMbps.value_or(0) + boughtMbps[costs.SpanOf(link)];
        const double share = model.GetUsableShare(link) * model.limits[model.LimitOf(row)].share;
        limitMbps.push_back(std::max(0.0, capacityMbps * share - spareMbps[row]));
    }
    return limitMbps;
}

} // namespace

Routing
Replan(const Job& job, const Routing& start)
{
    if (job.model.commodities.empty())
    {
        return {};
    }
    const Routing first =
        start.empty() ? KeepInstalled(job.model, job.options.maxSplits.value_or(1)) : start;
    const bool isOverloaded = Placement(job.model, first).Measure().overloadMbps > 0;
    // Overload then counts once more for each class that suffers it, so the highest get away first.
    const Model model =
        isOverloaded && job.model.ListClasses().size() > 1 ? Prioritize(job.model) : job.model;
    const Job own{model, job.options, job.effort};
    MoveSearch search(own);
    Routing routing = first;
    if (isOverloaded && search.HasChoice(search.GetMaxMoves().value_or(1)))
    {
        routing = search
                      .Run({model.limitMbps, {}, UNLIMITED, search.GetMaxMoves()},
                           {&first},
                           0.2,
                           2 * LONG_PROBE)
                      .routing;
    }
    std::vector<double> limitMbps = Placement(model, routing).GetLoads();
    for (size_t row = 0; row < limitMbps.size(); ++row)
    {
        limitMbps[row] = std::max(limitMbps[row], model.limitMbps[row]);
    }
    if (!model.maxMoves)
    {
        routing = search.ReduceMoves(limitMbps, std::move(routing), 0.5);
    }
    uint32_t moves = search.GetMaxMoves().value_or(CountMoves(model, routing));
    if (!search.HasChoice(moves))
    {
        return routing;
    }
    if (!model.minimizesMean)
    {
        routing = search.LowerUtilization(routing, moves, 0.6);
        limitMbps = FindHoldingLimits(model, routing);
        routing = model.maxMoves ? search.ReduceMoves(limitMbps, std::move(routing), 0.5) : routing;
        moves = CountMoves(model, routing);
    }
    const double enough =
        model.minimizesDelay ? job.options.budget.target.value_or(0) * SumDemandsMbps(model) : 0;
    return search
        .Run({limitMbps, {}, enough, moves}, {&routing}, 0.7, model.minimizesMean ? LONG_PROBE : 1)
        .routing;
}

Routing
SparePurchases(const Job& job, const Routing& routing, const std::vector<double>& spareMbps)
{
    const Model& model = job.model;
    const CapacityCosts costs(model, job.options);
    const auto quote = [&](const Routing& each) {
        std::vector<double> loadMbps = Placement(model, each).GetLoads();
        std::transform(loadMbps.begin(),
                       loadMbps.end(),
                       spareMbps.begin(),
                       loadMbps.begin(),
                       std::plus<>());
        std::vector<CapacityModule> quotes;
        for (uint32_t span = 0; span < costs.CountSpans(); ++span)
        {
            quotes.push_back(costs.Quote(span, costs.ShortfallOf(span, loadMbps)));
        }
        return quotes;
    };
    std::vector<CapacityModule> bought = quote(routing);
    const auto isBought = [](const CapacityModule& each) { return each.mbps > 0; };
    const std::vector<uint32_t> dearestFirst =
        OrderBy(bought.size(), [&](uint32_t span) { return -bought[span].cost; });
    const size_t purchases = CountIf(bought, isBought);
    if (purchases == 0)
    {
        return routing;
    }
    MoveSearch search(job);
    Routing best = routing;
    // A bound on the work: after this many failures, the cheaper purchases are left as they are.
    constexpr int MAX_FAILURES = 24;
    int failures = 0;
    const auto tryToBuy = [&](const std::vector<double>& boughtMbps, size_t spared) {
        const uint32_t moves =
            search.GetMaxMoves().value_or(CountMoves(model, best) + MOVES_PER_PURCHASE * spared);
        if (failures >= MAX_FAILURES || job.effort.IsOverdue() || !search.HasChoice(moves))
        {
            return false;
        }
        const std::vector<double> limitMbps = LimitsWith(model, costs, boughtMbps, spareMbps);
        const double timeShare = 1 / static_cast<double>(purchases + 1);
        const MoveSearch::Result found =
            search.Run({limitMbps, {}, UNLIMITED, moves}, {&best}, timeShare / 2);
        // Buying is better than moves that overload a link on the way.
        if (found.overloadMbps > 0 || found.isDeadlocked ||
            SumBy(quote(found.routing), &CapacityModule::cost) >=
                SumBy(bought, &CapacityModule::cost))
        {
            ++failures;
            return false;
        }
        best = search.ReduceMoves(limitMbps, found.routing, timeShare / 2);
        bought = quote(best);
        return true;
    };
    if (purchases > 1 && tryToBuy(std::vector<double>(bought.size()), purchases))
    {
        return best;
    }
    for (const uint32_t span : dearestFirst)
    {
        const auto tryRate = [&](double mbps) {
            std::vector<double> boughtMbps = Transform(bought, &CapacityModule::mbps);
            boughtMbps[span] = mbps;
            return tryToBuy(boughtMbps, 1);
        };
        if (isBought(bought[span]) && !tryRate(0))
        {
            if (const double less = costs.GetCatalog(span).StepDown(bought[span].mbps); less > 0)
            {
                tryRate(less);
            }
        }
    }
    return best;
}

} // namespace ns3::optinet::mpls
