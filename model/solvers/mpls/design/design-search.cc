// SPDX-License-Identifier: GPL-2.0-only

#include "design-search.h"

#include "capacity-annealing.h"
#include "cost-bound.h"
#include "flow-simplex.h"
#include "model/solvers/mpls/search/ejection-chains.h"
#include "model/solvers/mpls/search/installed-routes.h"
#include "model/solvers/mpls/search/searches.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr double OPTIMAL_GAP = 1e-6; ///< To the bound, at which the search stops.

// The default work, in ticks. Each stage has at most a second or two.
constexpr double ANNEALING_WORK_PER_PAIR = 5e4; ///< Of spans.
constexpr double MAX_ANNEALING_WORK = 2e8;
constexpr double FITTING_WORK_PER_PAIR = 2e3; ///< Of an egress and a link.
constexpr double MAX_FITTING_WORK = 3e7;
constexpr double BOUND_WORK = 8e7;
constexpr double TIMED_WORK_FACTOR = 10; ///< For the bound and the fitting, if time is given.
constexpr double REFINING_WORK_SHARE = 0.25;
constexpr double FORCING_WORK_SHARE = 0.1;

constexpr double REFINING_HEAT = 0.3;

} // namespace

DesignSearch::DesignSearch(const Job& job, Routing start)
    : m_job(job),
      m_model(job.model),
      m_costs(m_model, job.options),
      m_maxSplits(job.options.maxSplits.value_or(1))
{
    if (m_model.isReplanned)
    {
        m_kept = KeepInstalled(m_model, m_maxSplits);
        m_maxMoves = std::max(m_model.maxMoves.value_or(0), CountMoves(m_model, m_kept));
        Offer(m_kept);
    }
    if (m_model.isReplanned || m_model.commodities.empty())
    {
        Offer(std::move(start));
        return;
    }
    const Effort brief = Briefly(job.effort, 0.25, 3);
    for (Routing& routing : ListCheapRoutings({m_model, job.options, brief}, m_costs, start))
    {
        Offer(std::move(routing));
    }
}

double
DesignSearch::Price(const std::vector<double>& loadMbps) const
{
    return m_costs.TotalCost(loadMbps) + m_costs.SumRoutingCosts(loadMbps);
}

double
DesignSearch::Price(const Routing& routing) const
{
    return Price(Placement(m_model, routing).GetLoads());
}

bool
DesignSearch::IsFeasible() const
{
    return m_costs.CanHold(Placement(m_model, GetBest()).GetLoads());
}

double
DesignSearch::GetEnough() const
{
    // A target is for the cost with protection, which is not known yet.
    const double target =
        m_job.options.protection == Protection::NONE ? m_job.options.budget.target.value_or(0) : 0;
    const double installed = m_costs.GetInstalledCost();
    return std::max(target - installed,
                    (m_bound.value_or(installed) - installed) * (1 + OPTIMAL_GAP));
}

void
DesignSearch::Offer(Routing routing)
{
    if (m_model.isReplanned)
    {
        routing = UndoIdleMoves(routing);
        if (CountMoves(m_model, routing) > m_maxMoves)
        {
            return;
        }
    }
    const double cost = Price(routing);
    m_candidates.push_back(std::move(routing));
    if (!Fits(m_bestCost, cost))
    {
        m_best = m_candidates.size() - 1;
        m_bestCost = cost;
        if (m_job.options.protection == Protection::NONE && IsFeasible())
        {
            m_job.options.budget.Announce(cost + m_costs.GetInstalledCost());
        }
    }
}

Routing
DesignSearch::UndoIdleMoves(const Routing& routing) const
{
    // Moves that save nothing here may save protection.
    if (m_job.options.protection != Protection::NONE && m_candidates.size() < 2)
    {
        return routing;
    }
    Placement placement(m_model, routing);
    double cost = Price(placement.GetLoads());
    for (uint32_t id = 0; id < routing.size(); ++id)
    {
        const Commodity& commodity = m_model.commodities[id];
        if (CountMoves(commodity, routing[id]) > CountMoves(commodity, m_kept[id]))
        {
            placement.Replace(id, m_kept[id]);
            const double atHome = Price(placement.GetLoads());
            if (!Fits(atHome, cost))
            {
                placement.Replace(id, routing[id]);
            }
            cost = std::min(cost, atHome);
        }
    }
    return placement.GetRouting();
}

void
DesignSearch::RaiseBound(double bound)
{
    m_bound = std::max(m_bound.value_or(0), bound);
}

void
DesignSearch::Bound(const Effort& effort)
{
    if (!m_bound && IsFeasible())
    {
        const double work = (effort.GetSecondsLeft() ? TIMED_WORK_FACTOR : 1) * BOUND_WORK;
        RaiseBound(BoundCost(m_model, m_costs, GetBest(), effort.Chore(1, work)));
    }
}

Routing
DesignSearch::LimitSplits(Routing routing, uint64_t lane, const Effort& effort) const
{
    const std::vector<double> loadMbps = Placement(m_model, routing).GetLoads();
    bool isCut = false;
    for (uint32_t id = 0; id < routing.size(); ++id)
    {
        LspSet& lsps = routing[id];
        if (!m_model.commodities[id].IsHose() && lsps.size() > m_maxSplits)
        {
            SortBy(lsps, [](const RoutedLsp& lsp) { return -lsp.share; });
            lsps.resize(m_maxSplits);
            lsps.front().share += 1 - SumBy(lsps, &RoutedLsp::share);
            lsps.front().share = m_maxSplits == 1 ? 1 : lsps.front().share;
            isCut = true;
        }
    }
    if (!isCut)
    {
        return routing;
    }
    EjectionChainSearch::Goal goal{{}, {}, UNLIMITED};
    goal.maxMoves = m_model.isReplanned ? std::optional(m_maxMoves) : std::nullopt;
    RouteCosts byCost(m_model);
    const double routingCost = m_costs.SumRoutingCosts(loadMbps);
    for (uint32_t row = 0; row < loadMbps.size(); ++row)
    {
        const LinkId link = m_model.LinkOf(row);
        const uint32_t span = m_costs.SpanOf(link);
        const double boughtMbps = m_costs.Quote(span, m_costs.ShortfallOf(span, loadMbps)).mbps;
        goal.limitMbps.push_back((m_costs.GetInstalledMbps(link) + boughtMbps) *
                                 m_model.GetUsableShare(link) *
                                 m_model.limits[m_model.LimitOf(row)].share);
        // Without routing costs, the fewest hops leave most room.
        byCost.perReservedMbps[link] = routingCost > 0 ? m_costs.GetRoutingCost(link) : 1;
        byCost.lengths[link] = 0;
    }
    goal.enough = routingCost > 0 ? routingCost : UNLIMITED;
    const auto pairs = static_cast<double>(m_model.CountEgresses() * m_model.CountLinks());
    const double work = (effort.GetSecondsLeft() ? TIMED_WORK_FACTOR : 1) *
                        std::min(MAX_FITTING_WORK, FITTING_WORK_PER_PAIR * pairs);
    EjectionChainSearch search(m_model, byCost, m_maxSplits, {m_job.options.budget.seed, lane});
    return search.Run(goal, {&routing}, effort.Chore(1, work)).routing;
}

void
DesignSearch::Anneal(bool keepsInstalled, const Effort& effort)
{
    const Routing start = GetBest();
    Routing pinned = start;
    for (size_t id = 0; id < pinned.size(); ++id)
    {
        const Commodity& commodity = m_model.commodities[id];
        const bool stays = commodity.IsHose() || (keepsInstalled && !commodity.installed.empty());
        pinned[id].resize(stays ? pinned[id].size() : 0);
    }
    const FlowProblem problem(m_model, m_costs, std::move(pinned));
    if (!FlowSimplex::CanSolve(problem))
    {
        if (m_maxSplits > 1 && !problem.flows.empty() && m_notes.empty())
        {
            m_notes.emplace_back("the network is too large for the search that splits demands, so "
                                 "few or none are split");
        }
        return;
    }
    if (m_bestCost <= GetEnough() || effort.IsOverdue())
    {
        return;
    }
    const auto spans = static_cast<double>(m_costs.CountSpans());
    const double work = std::min(MAX_ANNEALING_WORK, ANNEALING_WORK_PER_PAIR * spans * spans);
    const Effort stage = effort.Stage(m_maxSplits == ANY_SPLITS ? 1 : 0.85, work);
    const Budget& budget = m_job.options.budget;
    CostGoal goal(GetEnough(), budget);
    const auto search = [&](uint64_t lane) {
        PathFlows flows = AnnealCapacities(problem, start, goal, budget.seed, lane, stage);
        return LimitSplits(problem.MakeRouting(std::move(flows)), lane, effort);
    };
    for (Routing& routing : RunLanes<Routing>(budget, search))
    {
        if (m_rounded.empty() || Price(routing) < Price(m_rounded))
        {
            m_rounded = routing;
        }
        Offer(std::move(routing));
    }
}

void
DesignSearch::Refine(const Routing& start, double heat, double workShare, const Effort& effort)
{
    if (m_bestCost > GetEnough() && !effort.IsOverdue())
    {
        const Routing* kept = m_model.isReplanned ? &m_kept : nullptr;
        Offer(MinimizeCapacityCost({m_model, m_job.options, effort},
                                   m_costs,
                                   start,
                                   {heat, workShare, GetEnough(), kept, m_maxMoves}));
    }
}

void
DesignSearch::ForceMoves(const Effort& effort)
{
    const uint32_t forced = m_maxMoves;
    for (uint64_t more = 1;
         !IsFeasible() && !effort.IsOverdue() && more < 2 * m_model.CountEgresses();
         more *= 2)
    {
        m_maxMoves = static_cast<uint32_t>(forced + more);
        Refine(GetBest(), 1, FORCING_WORK_SHARE, effort.Share(0.2));
    }
    m_maxMoves = CountMoves(m_model, GetBest());
}

void
DesignSearch::Run(const Effort& effort)
{
    if (m_model.commodities.empty())
    {
        RaiseBound(m_costs.GetInstalledCost());
        return;
    }
    Bound(effort.Share(0.15));
    if (m_model.isReplanned)
    {
        Anneal(true, effort.Share(0.3));
        if (!m_model.maxMoves)
        {
            ForceMoves(effort.Share(0.5));
        }
        // A design that is made afresh moves many demands, but seldom all.
        if (4 * static_cast<uint64_t>(m_maxMoves) >= m_model.CountEgresses() && m_model.maxMoves)
        {
            Anneal(false, effort.Share(0.5));
        }
        if (m_maxMoves > 0 || AnyOf(m_model.commodities,
                                    [](const Commodity& each) { return each.installed.empty(); }))
        {
            Refine(GetBest(), 1, 1, effort.Share(0.95));
        }
    }
    else if (m_maxSplits == ANY_SPLITS && !m_model.HasHoses())
    {
        Anneal(false, effort.Share(IsFeasible() ? 1 : 0.9));
        if (m_rounded.empty())
        {
            Refine(GetBest(), 1, 1, effort.Share(0.95));
        }
    }
    else
    {
        Anneal(false, effort.Share(m_maxSplits > 1 ? 0.8 : 0.5));
        // What does not fit at first is often the better start, since few links are a little short.
        if (!m_rounded.empty())
        {
            Refine(m_rounded, REFINING_HEAT, REFINING_WORK_SHARE, effort.Share(0.4));
        }
        Refine(GetBest(), 1, REFINING_WORK_SHARE, effort.Share(0.97));
    }
    Bound(effort);
}

Design
DesignSearch::Finish(const std::vector<std::string>& notes) &&
{
    // The cheapest to build goes first, in case the time ends before all are protected.
    if (!m_model.isReplanned)
    {
        std::swap(m_candidates.front(), m_candidates[m_best]);
    }
    Design design{BuyForCheapest(m_job, m_costs, std::move(m_candidates)), m_bound.value_or(0)};
    Append(design.expansion.notes, m_notes);
    Append(design.expansion.notes, notes);
    if (m_job.options.protection != Protection::NONE)
    {
        design.expansion.notes.emplace_back(
            "the cost includes the capacity that protection needs, and its lower bound does not");
    }
    if (m_job.options.maxStretch)
    {
        design.expansion.notes.push_back(OptionName("max-stretch") +
                                         " and the lower bound go by the fastest path over all "
                                         "links, whether they are built or not");
    }
    return design;
}

} // namespace ns3::optinet::mpls
