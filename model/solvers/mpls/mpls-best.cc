// SPDX-License-Identifier: GPL-2.0-only

#include "mpls-best.h"

#include "allocator.h"
#include "balancer.h"
#include "negotiator.h"
#include "optinet-mpls-methods.h"
#include "shortener.h"

#include <numeric>

namespace ns3::optinet::mpls
{
namespace
{

/// A search stops when it is this near to the bound.
constexpr double CLOSE_ENOUGH = 2e-4;

/// Enough for 1,500 passes, within a second or so; but at least for 100, or where those would take
/// minutes, for what half a minute allows.
double
BalancingWork(const Balancer& balancer)
{
    const double pass = balancer.EstimatePassWork();
    return std::max(std::min(1500 * pass, 1.2e8), std::clamp(2.5e9, 10 * pass, 100 * pass));
}

double
Bound(const Model& model, const Balancer& balancer, uint32_t maxSplits, const Effort& effort)
{
    return std::max({balancer.GetBound(),
                     model.minimizesMean ? 0 : BoundByNodes(model),
                     model.minimizesMean ? 0 : BoundByLargestDemands(model, maxSplits),
                     BoundHoses(model,
                                balancer.GetPrices(),
                                effort.Chore(0.2, effort.GetSecondsLeft() ? UNLIMITED : 3e7))});
}

class Search
{
  public:
    explicit Search(const Job& job)
        : m_job(job),
          m_model(job.model),
          m_maxSplits(job.options.maxSplits.value_or(1)),
          m_balancer(m_model),
          m_prioritized(m_model)
    {
        for (const TrafficClass trafficClass : m_model.ListClasses())
        {
            m_prioritized.AddLimit({TrafficClass::EF, trafficClass, 1});
        }
    }

    Outcome Run(const Routing& start) &&
    {
        const Routing shortest = RouteShortest(m_model);
        m_balancer.StartRelaxed(shortest);
        const double work = BalancingWork(m_balancer);
        m_balancer.Run(m_job.effort.Stage(0.4, work), 1e-4);
        m_bound = Bound(m_model, m_balancer, m_maxSplits, m_job.effort);
        m_enough = std::max(m_bound * (1 + CLOSE_ENOUGH), m_job.options.budget.target.value_or(0));
        for (LinkId link = 0; link < m_model.capacityMbps.size(); ++link)
        {
            const auto rows = m_balancer.GetPrices().begin() + m_model.RowOf(link);
            m_linkPrices.push_back(
                std::accumulate(rows,
                                rows + static_cast<ptrdiff_t>(m_model.limits.size()),
                                MeanPerMbps(m_model, link)));
        }

        Offer(shortest);
        if (!start.empty())
        {
            Offer(start);
        }
        Offer(Round());
        const double timeShare = m_maxSplits > 1 ? 0.4 : 0.9;
        if (m_model.minimizesMean || m_bound <= m_model.usableShare)
        {
            Negotiate(m_model, timeShare);
        }
        if (m_figures.overloadMbps > 0)
        {
            Negotiate(m_prioritized, timeShare);
        }
        if (m_maxSplits > 1 && !IsDone())
        {
            m_balancer.StartSplitting(m_best, m_maxSplits);
            m_balancer.Run(m_job.effort.Stage(0.8, work),
                           CLOSE_ENOUGH,
                           m_job.options.budget.target.value_or(0));
            m_bound = std::max(m_bound, m_balancer.GetBound());
            Offer(m_balancer.GetBest());
        }

        if (!m_model.minimizesMean)
        {
            m_best = Shorten(m_model, m_best, shortest, m_job.effort.Chore(0.5, work / 4));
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
        for (const double figure : figures.Rank(m_model))
        {
            rank.push_back(figure);
        }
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
            for (LinkId link = 0; link < m_model.capacityMbps.size(); ++link)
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

    /// Each pipe on the path that has most of it, and each hose on a tree that is cheap.
    Routing Round() const
    {
        TreeBuilder builder(m_model);
        Routing routing = m_balancer.GetBest();
        for (uint32_t id = 0; id < routing.size(); ++id)
        {
            Layout& layout = routing[id];
            if (m_model.commodities[id].IsHose())
            {
                layout =
                    builder.BuildSurely(m_model.commodities[id],
                                        [this](LinkId link, double /*heldMbps*/, double addedMbps) {
                                            return m_linkPrices[link] * addedMbps;
                                        });
                continue;
            }
            layout = {
                {0,
                 1,
                 std::max_element(layout.begin(), layout.end(), [](const Leg& a, const Leg& b) {
                     return a.share < b.share;
                 })->links}};
        }
        return routing;
    }

    /// The limits that `model` has beyond the job's are met one after another, before all others.
    /// The last of them covers all classes, and waits until the highest utilization is settled.
    Routing NegotiateOnce(const Model& model,
                          uint64_t lane,
                          const Effort& effort,
                          double work) const
    {
        Negotiator negotiator(model, m_best, m_linkPrices, {m_job.options.budget.seed, lane});
        const auto shares = static_cast<uint32_t>(m_model.limits.size());
        std::vector<uint32_t> limits(shares - 1);
        std::iota(limits.begin(), limits.end(), 1);
        const auto priorities = static_cast<double>(model.limits.size() - shares);
        for (uint32_t limit = shares; limit + 1 < model.limits.size(); ++limit)
        {
            negotiator.Relieve({limit}, effort.Stage(0.5 / priorities, work / priorities));
        }
        if (model.minimizesMean)
        {
            limits.push_back(0);
        }
        negotiator.Relieve(limits, effort.Stage(0.6, work));
        negotiator.Minimize(m_bound, m_enough, effort.Stage(priorities > 0 ? 0.7 : 1, work));
        if (priorities > 0 && !model.minimizesMean)
        {
            negotiator.Relieve({static_cast<uint32_t>(model.limits.size() - 1)},
                               effort.Stage(1, work / 2));
        }
        return negotiator.GetBest();
    }

    void Negotiate(const Model& model, double timeShare)
    {
        if (IsDone())
        {
            return;
        }
        double egresses = 0;
        for (const Commodity& commodity : model.commodities)
        {
            egresses += static_cast<double>(commodity.egresses.size());
        }
        const double work =
            std::max(std::min(6e7, 1e4 * egresses * static_cast<double>(model.capacityMbps.size())),
                     (model.HasHoses() ? 30 : 10) * m_balancer.EstimatePassWork());
        const Effort effort = m_job.effort.Share(timeShare);
        const auto search = [&](uint64_t lane) { return NegotiateOnce(model, lane, effort, work); };
        for (const Routing& routing : RunLanes<Routing>(m_job.options.budget, search))
        {
            Offer(routing);
        }
    }

    const Job& m_job;
    const Model& m_model;
    uint32_t m_maxSplits;
    Balancer m_balancer;
    Model m_prioritized; ///< With a limit for each class and those above it, at the full link.
    double m_bound = 0;
    double m_enough = 0;
    std::vector<double> m_linkPrices;
    Routing m_best;
    Figures m_figures;
    std::vector<double> m_rank;
};

} // namespace

Outcome
RouteBest(const Job& job, const Routing& start)
{
    return job.model.commodities.empty() ? Outcome{} : Search(job).Run(start);
}

double
FindLowerBound(const Model& model, uint32_t maxSplits, const Effort& effort)
{
    if (model.commodities.empty())
    {
        return 0;
    }
    Balancer balancer(model);
    balancer.StartRelaxed(RouteShortest(model));
    balancer.Run(effort.Chore(0.8, BalancingWork(balancer) / 2), 2e-3);
    return Bound(model, balancer, maxSplits, effort);
}

} // namespace ns3::optinet::mpls

namespace ns3::optinet
{

Solution
SolveMplsBest(const Task& task)
{
    return mpls::Dimension(
        task,
        {[](const mpls::Job& job) { return mpls::RouteBest(job, {}); }, mpls::RouteBest});
}

std::vector<Path>
BalancePaths(const Task& task, std::vector<Path> start)
{
    const Effort effort(task.options.budget);
    const mpls::Model model(task.blank);
    mpls::Routing routing;
    for (const mpls::Commodity& commodity : model.commodities)
    {
        routing.push_back({{0, 1, start[commodity.egresses.front().demand]}});
    }
    routing = mpls::RouteBest({model, task.options, effort}, routing).routing;
    if (mpls::Placement(model, routing).Measure().overloadMbps == 0)
    {
        for (size_t id = 0; id < routing.size(); ++id)
        {
            start[model.commodities[id].egresses.front().demand] = routing[id].front().links;
        }
    }
    return start;
}

double
BoundUtilization(const Plan& plan, const Effort& effort)
{
    return mpls::FindLowerBound(mpls::Model(plan), mpls::ANY_SPLITS, effort);
}

} // namespace ns3::optinet
