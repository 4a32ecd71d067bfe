// SPDX-License-Identifier: GPL-2.0-only

#include "cost-goal.h"
#include "installed-routes.h"
#include "model/solvers/mpls/problem/placement.h"
#include "searches.h"
#include "tree-builder.h"

#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

constexpr double FIRST_TEMPERATURE = 0.08; ///< In mean costs of a span.
constexpr double COOLING = 0.03;           ///< From the first temperature to the last.
constexpr double EMPTYING_ODDS = 0.05;     ///< That a move leaves its span nothing bought.
constexpr uint32_t MAX_NEIGHBORS = 30;     ///< Commodities near the span that a move also reroutes.
constexpr double LARGEST_FIRST_ODDS = 0.7; ///< That they are reinserted by size.
constexpr double HOMING_ODDS = 0.3; ///< That one returns to its installed LSPs, and frees a move.

// The ranges that `m_usageWeight` is drawn from: from 1 for a full rebuild, and for a move.
constexpr double REBUILD_USAGE_RANGE = 3;
constexpr double MIN_USAGE_WEIGHT = 0.01;
constexpr double USAGE_RANGE = 2.5;

class CapacityCostSearch
{
  public:
    CapacityCostSearch(const Model& model,
                       const CapacityCosts& costs,
                       const Routing& start,
                       const CostSearchSettings& settings,
                       Random random)
        : m_model(model),
          m_costs(costs),
          m_settings(settings),
          m_random(random),
          m_placement(model, start),
          m_builder(model),
          m_bought(costs.CountSpans()),
          m_best(start)
    {
        for (uint32_t span = 0; span < m_bought.size(); ++span)
        {
            Requote(span);
        }
        m_cost += costs.SumRoutingCosts(m_placement.GetLoads());
        m_bestCost = m_cost;
        m_moves = CountMoves(model, start);
    }

    Routing Run(CostGoal& goal, Effort effort) &&
    {
        RebuildAll(effort);
        const double meanCost = m_settings.heat * SumBy(m_bought, &CapacityModule::cost) /
                                static_cast<double>(m_bought.size());
        while (!effort.IsSpent() && !goal.IsReached(m_bestCost))
        {
            m_paying.clear();
            for (uint32_t span = 0; span < m_bought.size(); ++span)
            {
                if (m_bought[span].cost > 0 ||
                    m_costs.GetRoutingCost(m_costs.GetLinks(span).front()) > 0)
                {
                    m_paying.push_back(span);
                }
            }
            if (m_paying.empty())
            {
                break;
            }
            const double before = m_cost;
            Shrink(m_random.Pick(m_paying));
            const double temperature =
                FIRST_TEMPERATURE * meanCost * std::pow(COOLING, effort.GetProgress());
            AcceptOrUndo(before - temperature * std::log(1 - m_random.Uniform()));
            effort.Spend(m_builder.TakeWork() + std::exchange(m_work, 0) +
                             static_cast<double>(m_bought.size()),
                         1 / static_cast<double>(m_bought.size()));
        }
        return std::move(m_best);
    }

  private:
    static constexpr uint32_t NO_SPAN = UINT32_MAX;

    void Requote(uint32_t span)
    {
        const CapacityModule quote =
            m_costs.Quote(span, m_costs.ShortfallOf(span, m_placement.GetLoads()));
        m_cost += quote.cost - m_bought[span].cost;
        m_bought[span] = quote;
        m_work += 8;
    }

    int64_t CountForcedMoves(uint32_t id) const
    {
        return m_settings.kept != nullptr
                   ? CountMoves(m_model.commodities[id], (*m_settings.kept)[id])
                   : 0;
    }

    LspSet Take(uint32_t id)
    {
        m_held = m_placement.GetReservations(id);
        LspSet lsps = m_placement.Take(id);
        for (const Placement::Reservation& reservation : m_held)
        {
            Requote(m_costs.SpanOf(reservation.link));
            m_cost -= m_costs.GetRoutingCost(reservation.link) * reservation.mbps;
        }
        m_moves -= CountMoves(m_model.commodities[id], lsps) - CountForcedMoves(id);
        return lsps;
    }

    void Put(uint32_t id, LspSet lsps)
    {
        m_moves += CountMoves(m_model.commodities[id], lsps) - CountForcedMoves(id);
        m_placement.Put(id, std::move(lsps));
        for (const Placement::Reservation& reservation : m_placement.GetReservations(id))
        {
            Requote(m_costs.SpanOf(reservation.link));
            m_cost += m_costs.GetRoutingCost(reservation.link) * reservation.mbps;
        }
    }

    double ShortfallWith(LinkId link, TrafficClass trafficClass, double mbps) const
    {
        double shortfall = 0;
        for (const uint32_t limit : m_model.limitsOf[trafficClass])
        {
            const uint32_t row = m_model.RowOf(link, limit);
            shortfall =
                std::max(shortfall, m_costs.Shortfall(row, m_placement.GetLoads()[row] + mbps));
        }
        return shortfall;
    }

    void Insert(uint32_t id)
    {
        const Commodity& commodity = m_model.commodities[id];
        const auto cost = [&](LinkId link, double heldMbps, double addedMbps) {
            const uint32_t span = m_costs.SpanOf(link);
            const auto costWith = [&](double mbps) {
                const double shortfall = ShortfallWith(link, commodity.trafficClass, mbps);
                return Fits(shortfall, m_bought[span].mbps) ? m_bought[span].cost
                                                            : m_costs.Quote(span, shortfall).cost;
            };
            if (span == m_shrunk &&
                !Fits(ShortfallWith(link, commodity.trafficClass, heldMbps + addedMbps),
                      m_shrunkMbps))
            {
                return UNUSABLE;
            }
            // Capacity that is already paid for is not quite free, since others could use it.
            return m_usageWeight * m_costs.GetCatalog(span).GetLeastUnitCost() * addedMbps +
                   m_costs.GetRoutingCost(link) * addedMbps +
                   std::max(0.0, costWith(heldMbps + addedMbps) - costWith(heldMbps));
        };
        LspSet lsps = m_builder.BuildForced(commodity, cost);
        if (m_settings.kept != nullptr && !commodity.installed.empty() &&
            (m_moves + CountMoves(commodity, lsps) - CountForcedMoves(id) > m_settings.maxMoves ||
             m_random.Uniform() < HOMING_ODDS))
        {
            lsps = (*m_settings.kept)[id];
        }
        Put(id, std::move(lsps));
    }

    /// Keeps the changes if they cost no more than `maxCost`, and undoes them otherwise.
    void AcceptOrUndo(double maxCost)
    {
        if (m_cost > maxCost || (m_settings.kept != nullptr && m_moves > m_settings.maxMoves))
        {
            for (auto& [id, lsps] : m_journal)
            {
                Take(id);
                Put(id, std::move(lsps));
            }
        }
        else if (m_cost < m_bestCost * (1 - 1e-9))
        {
            m_bestCost = m_cost;
            m_best = m_placement.GetRouting();
            m_work += 4 * static_cast<double>(m_best.size());
        }
        m_journal.clear();
    }

    /// Reroutes all commodities. Once the time is up, the rest stay where they were.
    void RebuildAll(const Effort& effort)
    {
        const double before = m_cost;
        for (const uint32_t id : m_model.OrderCommodities())
        {
            m_journal.emplace_back(id, Take(id));
        }
        m_usageWeight = 1 + REBUILD_USAGE_RANGE * m_random.Uniform();
        for (const auto& [id, lsps] : m_journal)
        {
            effort.IsOverdue() ? Put(id, lsps) : Insert(id);
        }
        AcceptOrUndo(before);
    }

    void TakeAnyFrom(LinkId link)
    {
        if (const std::vector<Placement::Use>& uses = m_placement.GetUses(link); !uses.empty())
        {
            const uint32_t id = m_random.Pick(uses).commodity;
            m_journal.emplace_back(id, Take(id));
        }
    }

    void Shrink(uint32_t span)
    {
        m_shrunk = span;
        m_shrunkMbps = m_random.Uniform() < EMPTYING_ODDS
                           ? 0
                           : m_costs.GetCatalog(span).StepDown(m_bought[span].mbps);
        for (const LinkId link : m_costs.GetLinks(span))
        {
            for (uint32_t row = m_model.RowOf(link); row < m_model.RowOf(link + 1); ++row)
            {
                // An empty link can keep a load of rounding errors.
                while (!m_placement.GetUses(link).empty() &&
                       !Fits(m_costs.Shortfall(row, m_placement.GetLoads()[row]), m_shrunkMbps))
                {
                    TakeAnyFrom(link);
                }
            }
        }
        // Nearby commodities are rerouted too, so that they can make room.
        const Link& ends = m_model.network->links[m_costs.GetLinks(span).front()];
        for (uint32_t others = m_random.Below(MAX_NEIGHBORS); others > 0; --others)
        {
            const std::vector<Digraph::Arc>& arcs =
                m_model.graph.arcsFrom[m_random.Below(2) == 0 ? ends.from : ends.to];
            const std::vector<LinkId>& links =
                m_costs.GetLinks(arcs.empty() ? span : m_costs.SpanOf(m_random.Pick(arcs).link));
            TakeAnyFrom(m_random.Pick(links));
        }
        m_random.Shuffle(m_journal);
        if (m_random.Uniform() < LARGEST_FIRST_ODDS)
        {
            SortBy(m_journal, [this](const auto& entry) {
                return -m_model.commodities[entry.first].ingressMbps;
            });
        }
        m_usageWeight = USAGE_RANGE * std::pow(m_random.Uniform(), 2) + MIN_USAGE_WEIGHT;
        for (const auto& entry : m_journal)
        {
            Insert(entry.first);
        }
        m_shrunk = NO_SPAN;
    }

    const Model& m_model;
    const CapacityCosts& m_costs;
    const CostSearchSettings& m_settings;
    Random m_random;
    Placement m_placement;
    TreeBuilder m_builder;
    std::vector<CapacityModule> m_bought; ///< By span.
    double m_cost = 0;
    int64_t m_moves = 0; ///< A commodity that is not placed counts with those that are forced.
    uint32_t m_shrunk = NO_SPAN; ///< The move's span, which may buy only `m_shrunkMbps`.
    double m_shrunkMbps = 0;
    /// The charge for a Mb/s on any link, in least costs of a Mb/s there.
    double m_usageWeight = 0;
    /// The move's commodities, with their former LSPs.
    std::vector<std::pair<uint32_t, LspSet>> m_journal;
    Routing m_best;
    double m_bestCost = 0;
    std::vector<uint32_t> m_paying;
    std::vector<Placement::Reservation> m_held;
    double m_work = 0;
};

} // namespace

Routing
MinimizeCapacityCost(const Job& job,
                     const CapacityCosts& costs,
                     const Routing& start,
                     const CostSearchSettings& settings)
{
    const Model& model = job.model;
    const Budget& budget = job.options.budget;
    const double work =
        std::min(1.5e8, 2e4 * static_cast<double>(start.size() * model.CountLinks()));
    const Effort stage = job.effort.Stage(1, settings.workShare * work);
    CostGoal goal(settings.enough, budget);
    std::vector<Routing> routings = RunLanes<Routing>(budget, [&](uint64_t lane) {
        return CapacityCostSearch(model, costs, start, settings, {budget.seed, lane})
            .Run(goal, stage);
    });
    SortBy(routings, [&](const Routing& routing) {
        const Placement placement(model, routing);
        return costs.TotalCost(placement.GetLoads()) + costs.SumRoutingCosts(placement.GetLoads());
    });
    return std::move(routings.front());
}

} // namespace ns3::optinet::mpls
