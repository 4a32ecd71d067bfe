// SPDX-License-Identifier: GPL-2.0-only

#include "move-search.h"

#include "model/solvers/mpls/bounds/lower-bound.h"
#include "model/solvers/mpls/bounds/path-simplex.h"
#include "model/solvers/mpls/search/cspf-router.h"
#include "model/solvers/mpls/search/installed-routes.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr int UTILIZATION_PROBES = 10;
constexpr double CLOSE_UTILIZATION = 2e-4; ///< The gap at which the probes stop.

// The ticks for one probe: so many for each egress and link, up to some hundredths of a second.
constexpr double PROBE_WORK_PER_PAIR = 1e3;
constexpr double MIN_PROBE_WORK = 1e5;
constexpr double MAX_PROBE_WORK = 6e6;

} // namespace

MoveSearch::MoveSearch(const Job& job)
    : m_job(job),
      m_model(job.model),
      m_costs(m_model),
      m_maxSplits(job.options.maxSplits.value_or(1)),
      m_kept(KeepInstalled(m_model, m_maxSplits)),
      m_forcedMoves(CountMoves(m_model, m_kept))
{
    const auto pairs = static_cast<double>(m_model.CountEgresses() * m_model.CountLinks());
    m_work = std::max(std::clamp(PROBE_WORK_PER_PAIR * pairs, MIN_PROBE_WORK, MAX_PROBE_WORK),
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

MoveSearch::Result
MoveSearch::Run(const Goal& goal,
                std::vector<const Routing*> starts,
                double timeShare,
                double length)
{
    const Routing split = Split(goal, *starts.back(), timeShare / 4);
    starts.push_back(&split);
    const Effort effort = m_job.effort.Stage(timeShare, length * m_work);
    const std::vector<Result> results = RunLanes<Result>(m_job.options.budget, [&](uint64_t lane) {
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

MoveSearch::Result
MoveSearch::Judge(const Goal& goal, const std::vector<const Routing*>& routings)
{
    Effort none = m_job.effort.Chore(1, 1);
    none.Spend(1);
    return m_lanes.front()->Run(goal, routings, none);
}

Routing
MoveSearch::ReduceMoves(const std::vector<double>& limitMbps, Routing routing, double timeShare)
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

Routing
MoveSearch::LowerUtilization(const Routing& routing, uint32_t maxMoves, double timeShare)
{
    std::vector<double> holdingMbps = FindHoldingLimits(m_model, routing);
    // Moves that are spent on the objective may spread overload, as a new plan would.
    if (const Figures figures = Placement(m_model, routing).Measure();
        m_model.maxMoves && figures.maxUtilization > 1)
    {
        for (LinkId link = 0; link < m_model.CountLinks(); ++link)
        {
            holdingMbps[m_model.RowOf(link)] = figures.maxUtilization * m_model.capacityMbps[link];
        }
    }
    Result best = Judge({holdingMbps}, {&routing});
    const double bound = FindLowerBound(m_model, m_maxSplits, m_job.effort.Share(timeShare / 5));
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

bool
MoveSearch::HasChoice(uint32_t moves) const
{
    return moves > 0 || AnyOf(m_model.commodities, [&](const Commodity& commodity) {
               const double installed = SumBy(commodity.installed, &RoutedLsp::share);
               return commodity.installed.size() < commodity.egresses.size() ||
                      (m_maxSplits > 1 && !commodity.IsHose() && installed < 1 - CARRIED_TOLERANCE);
           });
}

bool
MoveSearch::Holds(const Routing& routing, const std::vector<double>& limitMbps) const
{
    const Placement placement(m_model, routing);
    return std::equal(limitMbps.begin(),
                      limitMbps.end(),
                      placement.GetLoads().begin(),
                      [](double limit, double load) { return Fits(load, limit); });
}

Routing
MoveSearch::Split(const Goal& goal, const Routing& routing, double timeShare) const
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
    PathSimplex simplex(m_model, m_costs, goal.limitMbps, routing, m_maxSplits, std::move(staying));
    simplex.Run(m_job.effort.Chore(timeShare, m_work));
    return simplex.GetRouting();
}

} // namespace ns3::optinet::mpls
