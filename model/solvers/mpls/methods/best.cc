// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "model/solvers/mpls/bounds/lower-bound.h"
#include "model/solvers/mpls/bounds/path-simplex.h"
#include "model/solvers/mpls/design/design-search.h"
#include "model/solvers/mpls/dimensioning/least-length.h"
#include "model/solvers/mpls/dimensioning/replanning.h"
#include "model/solvers/mpls/search/cspf-router.h"
#include "model/solvers/mpls/search/negotiated-congestion.h"
#include "model/solvers/mpls/search/searches.h"

namespace ns3::optinet::mpls
{
namespace
{

// Relative gaps to the lower bound, at which the relaxation and the search stop.
constexpr double RELAXATION_GAP = 1e-4;
constexpr double CLOSE_ENOUGH = 2e-4;

class Search
{
  public:
    explicit Search(const Job& job)
        : m_job(job),
          m_model(job.model),
          m_maxSplits(job.options.maxSplits.value_or(1)),
          m_flowSolver(m_model),
          m_prioritized(Prioritize(m_model))
    {
    }

    Outcome Run(const Routing& start) &&
    {
        const Routing shortest = RouteShortest(m_model);
        m_flowSolver.Start(shortest);
        const double work = m_flowSolver.GetDefaultWork();
        m_flowSolver.Run(m_job.effort.Stage(0.4, work), RELAXATION_GAP);
        m_bound = CombineBounds(m_model, m_flowSolver, m_maxSplits, m_job.effort);
        const double target = m_job.options.budget.target.value_or(0);
        m_enough = std::max(m_bound * (1 + CLOSE_ENOUGH), target);
        for (LinkId link = 0; link < m_model.CountLinks(); ++link)
        {
            const auto rows = m_flowSolver.GetPrices().begin() + m_model.RowOf(link);
            const auto end = rows + static_cast<ptrdiff_t>(m_model.limits.size());
            m_linkPrices.push_back(std::accumulate(rows, end, m_model.MeanPerMbps(link)));
        }

        Offer(shortest);
        if (!start.empty())
        {
            Offer(start);
        }
        Offer(Round());
        const double timeShare = m_maxSplits > 1 ? 0.4 : 0.95;
        if (m_model.minimizesMean || m_bound <= m_model.usableShare)
        {
            Reroute(m_model, timeShare);
        }
        if (m_figures.overloadMbps > 0)
        {
            Reroute(m_prioritized, timeShare);
        }
        if (m_maxSplits > 1 && !IsDone())
        {
            m_flowSolver.Start(m_best, m_maxSplits);
            m_flowSolver.Run(m_job.effort.Stage(0.9, work), CLOSE_ENOUGH, target);
            m_bound = std::max(m_bound, m_flowSolver.GetBound());
            Offer(m_flowSolver.GetBest());
        }
        if (!m_model.minimizesMean)
        {
            // Taking back the search's detours frees room, at times on the busiest links too.
            m_best = Shorten(m_model,
                             RouteCosts::OfReservations(m_model),
                             m_best,
                             shortest,
                             m_job.effort.Chore(0.5, work / 4));
        }
        return {std::move(m_best), m_bound};
    }

  private:
    void Offer(const Routing& routing)
    {
        const Figures figures = Placement(m_model, routing).Measure();
        std::vector<double> rank =
            figures.overloadMbps > 0
                ? MeasureHigherClasses(routing)
                : std::vector<double>(m_prioritized.limits.size() - m_model.limits.size() - 1);
        const std::array<double, 4> own = figures.Rank(m_model);
        rank.insert(rank.end(), own.begin(), own.end());
        if (m_best.empty() || rank < m_rank)
        {
            m_best = routing;
            m_figures = figures;
            m_rank = std::move(rank);
        }
    }

    /// For each class but the lowest, the overload that it and those above it cause by themselves.
    std::vector<double> MeasureHigherClasses(const Routing& routing) const
    {
        const Placement placement(m_prioritized, routing);
        std::vector<double> overloads;
        for (auto limit = static_cast<uint32_t>(m_model.limits.size());
             limit + 1 < m_prioritized.limits.size();
             ++limit)
        {
            double mbps = 0;
            for (LinkId link = 0; link < m_model.CountLinks(); ++link)
            {
                mbps += placement.GetExcess(m_prioritized.RowOf(link, limit));
            }
            overloads.push_back(RoundOffNoise(mbps));
        }
        return overloads;
    }

    bool IsDone() const
    {
        return m_figures.overloadMbps == 0 && m_figures.objective <= m_enough;
    }

    /// Puts each pipe on the path that has most of its flow, and each hose on a cheap tree.
    Routing Round() const
    {
        const auto price = [this](LinkId link, double /*heldMbps*/, double addedMbps) {
            return m_linkPrices[link] * addedMbps;
        };
        TreeBuilder builder(m_model);
        Routing routing = m_flowSolver.GetBest();
        for (uint32_t id = 0; id < routing.size(); ++id)
        {
            const Commodity& commodity = m_model.commodities[id];
            SortBy(routing[id], [](const RoutedLsp& lsp) { return -lsp.share; });
            routing[id] = commodity.IsHose() ? builder.BuildForced(commodity, price)
                                             : LspSet{{0, 1, routing[id].front().links}};
        }
        return routing;
    }

    /// If `model` is `m_prioritized`, its extra limits are relieved first, from the highest class.
    /// The last of them covers all classes, and waits until the highest utilization is settled.
    Routing RerouteOnce(const Model& model, uint64_t lane, const Effort& effort, double work) const
    {
        const Random random(m_job.options.budget.seed, lane);
        NegotiatedCongestionRouter router(model, m_best, m_linkPrices, random);
        const auto shares = static_cast<uint32_t>(m_model.limits.size());
        std::vector<uint32_t> limits(shares - 1);
        std::iota(limits.begin(), limits.end(), 1);
        const auto priorities = static_cast<double>(model.limits.size() - shares);
        for (uint32_t limit = shares; limit + 1 < model.limits.size(); ++limit)
        {
            router.Relieve({limit}, effort.Stage(0.5 / priorities, work / priorities));
        }
        if (model.minimizesMean)
        {
            limits.push_back(0);
        }
        router.Relieve(limits, effort.Stage(0.6, work));
        router.Minimize(m_bound, m_enough, effort.Stage(priorities > 0 ? 0.7 : 1, work));
        if (priorities > 0 && !model.minimizesMean)
        {
            router.Relieve({static_cast<uint32_t>(model.limits.size() - 1)},
                           effort.Stage(1, work / 2));
        }
        return router.GetBest();
    }

    void Reroute(const Model& model, double timeShare)
    {
        if (IsDone())
        {
            return;
        }
        const auto egresses = static_cast<double>(model.CountEgresses());
        const double work =
            std::max(std::min(6e7, 1e4 * egresses * static_cast<double>(model.CountLinks())),
                     (model.HasHoses() ? 30 : 10) * m_flowSolver.EstimatePassWork());
        const Effort effort = m_job.effort.Share(timeShare);
        const auto search = [&](uint64_t lane) { return RerouteOnce(model, lane, effort, work); };
        for (const Routing& routing : RunLanes<Routing>(m_job.options.budget, search))
        {
            Offer(routing);
        }
    }

    const Job& m_job;
    const Model& m_model;
    uint32_t m_maxSplits;
    FractionalFlowSolver m_flowSolver;
    Model m_prioritized; ///< Also limits each class plus those above it to the whole link.
    double m_bound = 0;
    double m_enough = 0;
    std::vector<double> m_linkPrices;
    Routing m_best;
    Figures m_figures;
    std::vector<double> m_rank;
};

/// The least overload, by a search for the mean utilization that stops once there is none.
Routing
FindRoom(const Job& job, const Routing& start)
{
    const auto fits = [&](const Routing& routing) {
        return !routing.empty() && Placement(job.model, routing).Measure().overloadMbps == 0;
    };
    const auto split = [&](const Routing& routing, double timeShare) {
        if (job.options.maxSplits.value_or(1) == 1 || fits(routing))
        {
            return routing;
        }
        const RouteCosts costs(job.model);
        PathSimplex simplex(job.model, costs, job.model.limitMbps, routing, job.options.maxSplits);
        simplex.Run(job.effort.Chore(timeShare, EstimateSimplexWork(job.model)));
        return simplex.GetRouting();
    };
    const Routing fastest = split(RouteShortest(job.model, job.model.graph.resources), 0.3);
    if (fits(fastest) || fits(start))
    {
        return fits(fastest) ? fastest : start;
    }
    Model model = job.model;
    model.minimizesDelay = false;
    SolveOptions options = job.options;
    options.budget.target = UNLIMITED;
    Routing routing = Search({model, options, job.effort.Share(0.6)}).Run(start).routing;
    if (fits(routing) || job.effort.IsOverdue())
    {
        return routing;
    }
    // Where next to nothing is to spare, evening out the loads finds room that this does not.
    model.minimizesMean = false;
    options.budget.target.reset();
    const Routing even = split(Search({model, options, job.effort.Share(0.8)}).Run({}).routing, 1);
    return fits(even) ? even : routing;
}

/// The least overload and objective, whatever is installed. Routes may still be longer than needed.
Outcome
Balance(const Job& job, const Routing& start)
{
    return job.model.minimizesDelay ? Outcome{FindRoom(job, start)} : Search(job).Run(start);
}

Outcome
RouteFromInstalled(const Job& job, const Routing& start)
{
    const auto measure = [&](const Routing& routing) {
        return Placement(job.model, routing).Measure().overloadMbps;
    };
    Routing routing = Replan({job.model, job.options, job.effort.Share(0.7)}, start);
    if (measure(routing) > 0 && !job.model.maxMoves && !job.effort.IsOverdue())
    {
        // The search that moves anything is the better one at finding room.
        const Routing anew =
            Balance({job.model, job.options, job.effort.Share(0.4)}, routing).routing;
        if (measure(anew) == 0)
        {
            return {Replan({job.model, job.options, job.effort.Share(0.8)}, anew)};
        }
    }
    return {std::move(routing)};
}

Outcome
RouteFromScratch(const Job& job)
{
    return RouteBest(job, {});
}

Design
DesignBest(const Job& job, const Routing& start)
{
    DesignSearch search(
        job,
        job.model.isReplanned
            ? start
            : RouteBest({job.model, job.options, Briefly(job.effort, 0.1, 1)}, {}).routing);
    search.Run(job.effort.Share(job.options.protection == Protection::NONE ? 1 : 0.5));
    return std::move(search).Finish();
}

const Solver BEST_SOLVER = MakeSolver({RouteFromScratch, RouteBest, DesignBest});
const MethodTraits BEST_TRAITS{
    {"max-splits", "from"},
    {Objective::MIN_MAX, Objective::MEAN, Objective::DELAY, Objective::COST}};
const Registration BEST(Problem::MPLS, "best", 10, BEST_SOLVER, BEST_TRAITS);

} // namespace

Outcome
RouteBest(const Job& job, const Routing& start)
{
    const Model& model = job.model;
    if (model.commodities.empty())
    {
        return {};
    }
    if (model.isReplanned)
    {
        return RouteFromInstalled(job, start);
    }
    Outcome outcome =
        Balance({model, job.options, job.effort.Share(model.minimizesDelay ? 0.5 : 0.85)}, start);
    outcome.routing = MinimizeLength(job, outcome.routing, outcome.lowerBound);
    return outcome;
}

} // namespace ns3::optinet::mpls
