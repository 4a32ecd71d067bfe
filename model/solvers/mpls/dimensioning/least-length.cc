// SPDX-License-Identifier: GPL-2.0-only

#include "least-length.h"

#include "model/solvers/mpls/bounds/lower-bound.h"
#include "model/solvers/mpls/bounds/path-simplex.h"
#include "model/solvers/mpls/search/cspf-router.h"
#include "model/solvers/mpls/search/ejection-chains.h"
#include "model/solvers/mpls/search/searches.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

// Gaps to the relaxation at which the search stops.
constexpr double GAP_OF_TIES = 1e-3;
constexpr double GAP_OF_DELAY = 2e-4;
constexpr double GAP_UNDER_MEAN = 1e-9; ///< Length counts only a little there.

// The ticks for the chains: so many for each egress and link, up to a third of a second.
constexpr double CHAIN_WORK_PER_PAIR = 2e3;
constexpr double MAX_CHAIN_WORK = 3e7;
constexpr double DELAY_WORK_FACTOR = 3; ///< If delay is the objective.

class LengthMinimizer
{
  public:
    LengthMinimizer(const Job& job, Routing routing)
        : m_job(job),
          m_model(job.model),
          m_costs(m_model),
          m_maxSplits(job.options.maxSplits.value_or(1)),
          m_cheapest(RouteCheapest(m_model, m_costs)),
          m_work(EstimateSimplexWork(m_model)),
          m_best(std::move(routing))
    {
    }

    void Descend(double timeShare)
    {
        Offer(Shorten(m_model,
                      m_costs,
                      m_best,
                      m_cheapest,
                      m_job.effort.Chore(timeShare, m_work / 4)));
    }

    /// Returns the relaxation's prices.
    Prices Search()
    {
        const std::vector<double> limitMbps = FindHoldingLimits(m_model, m_best);
        PathSimplex relaxation(m_model, m_costs, limitMbps, m_best);
        relaxation.Run(m_job.effort.Chore(0.4, m_work));
        const Routing flow = relaxation.GetRouting();
        const bool isPlan = !m_model.HasHoses() && AllOf(flow, [&](const LspSet& lsps) {
            return lsps.size() <= m_maxSplits;
        });
        if (isPlan && m_maxSplits > 1)
        {
            Offer(flow);
            return relaxation.GetPrices();
        }
        Chain({limitMbps, relaxation.GetPrices()}, flow);
        if (m_maxSplits > 1)
        {
            PathSimplex splitter(m_model, m_costs, limitMbps, m_best, m_maxSplits);
            splitter.Run(m_job.effort.Chore(0.7, m_work));
            Offer(splitter.GetRouting());
        }
        return relaxation.GetPrices();
    }

    bool IsCheapest() const
    {
        return !(m_model.HasHoses() && m_model.minimizesMean) &&
               Fits(m_costs.Of(m_model, m_best), m_costs.Of(m_model, m_cheapest));
    }

    const Routing& GetBest() const
    {
        return m_best;
    }

  private:
    void Offer(const Routing& routing)
    {
        if (IsNoWorse(m_model, routing, m_best))
        {
            m_best = routing;
        }
    }

    /// Each pipe on the path that has the `rank`th most of its flow, or the least.
    Routing Round(const Routing& flow, size_t rank) const
    {
        Routing routing = m_best;
        for (size_t id = 0; id < flow.size(); ++id)
        {
            if (!m_model.commodities[id].IsHose())
            {
                const LspSet& lsps = flow[id];
                const std::vector<uint32_t> order =
                    OrderBy(lsps.size(), [&](uint32_t at) { return -lsps[at].share; });
                routing[id] = {{0, 1, lsps[order[std::min(rank, lsps.size() - 1)]].links}};
            }
        }
        return routing;
    }

    void Chain(EjectionChainSearch::Goal goal, const Routing& flow)
    {
        const double gapOfSums = m_model.minimizesDelay ? GAP_OF_DELAY : GAP_UNDER_MEAN;
        const double gap = m_model.minimizesMean ? gapOfSums : GAP_OF_TIES;
        goal.enough = m_model.HasHoses() ? 0 : m_costs.Of(m_model, flow) * (1 + gap);
        if (m_model.minimizesDelay && m_job.options.budget.target)
        {
            goal.enough =
                std::max(goal.enough, *m_job.options.budget.target * SumDemandsMbps(m_model));
        }
        const auto pairs = static_cast<double>(m_model.CountEgresses() * m_model.CountLinks());
        const double work =
            std::max(std::min(MAX_CHAIN_WORK, CHAIN_WORK_PER_PAIR * pairs), m_work / 4);
        const Effort effort = m_model.minimizesDelay
                                  ? m_job.effort.Stage(0.8, DELAY_WORK_FACTOR * work)
                                  : m_job.effort.Chore(0.7, work);
        const Routing rounded = Round(flow, 0);
        const Routing second = Round(flow, 1);
        using Result = EjectionChainSearch::Result;
        const std::vector<Result> results =
            RunLanes<Result>(m_job.options.budget, [&](uint64_t lane) {
                EjectionChainSearch search(m_model,
                                           m_costs,
                                           m_maxSplits,
                                           {m_job.options.budget.seed, lane});
                search.AddOptions(m_cheapest);
                search.AddOptions(second);
                return search.Run(goal, {&m_best, &rounded}, effort);
            });
        Offer(MinBy(results, &Result::Rank)->routing);
    }

    const Job& m_job;
    const Model& m_model;
    RouteCosts m_costs;
    uint32_t m_maxSplits;
    Routing m_cheapest;
    double m_work;
    Routing m_best;
};

/// The model whose limits a routing has to hold. With overload, a
/// lower class must not push a higher one over a link's capacity.
std::optional<Model>
AdaptModel(const Model& model, const Routing& routing)
{
    if (model.ListClasses().size() > 1 && Placement(model, routing).Measure().overloadMbps > 0)
    {
        return Prioritize(model);
    }
    return std::nullopt;
}

} // namespace

bool
IsNoWorse(const Model& model, const Routing& routing, const Routing& former)
{
    const Figures now = Placement(model, routing).Measure();
    const Figures before = Placement(model, former).Measure();
    return Fits(now.overloadMbps, before.overloadMbps * (1 + 1e-9)) &&
           Fits(now.objective, before.objective);
}

Routing
ShortenRoutes(const Job& job, const Routing& routing)
{
    LengthMinimizer minimizer(job, routing);
    minimizer.Descend(0.5);
    return minimizer.GetBest();
}

Routing
MinimizeLength(const Job& job, const Routing& routing, std::optional<double>& bound)
{
    const std::optional<Model> adapted = AdaptModel(job.model, routing);
    const Job held{adapted ? *adapted : job.model, job.options, job.effort};
    LengthMinimizer minimizer(held, routing);
    minimizer.Descend(0.2);
    Prices prices;
    if (!minimizer.IsCheapest() && !job.effort.IsOverdue())
    {
        prices = minimizer.Search();
        minimizer.Descend(0.7);
    }
    if (job.model.minimizesDelay)
    {
        bound = BoundDelay(job.model, adapted ? Prices() : prices);
    }
    return minimizer.GetBest();
}

} // namespace ns3::optinet::mpls
