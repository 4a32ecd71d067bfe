// SPDX-License-Identifier: GPL-2.0-only

#include "dimension.h"
#include "optinet-mpls-methods.h"
#include "reallocator.h"

#include <cmath>
#include <deque>

namespace ns3::optinet
{

namespace
{

using namespace mpls;

enum class Refinement : uint8_t
{
    ND,
    VND,
    VNS
};

/// Plans one class after another, each on what the ones before it have left.
class ClassPlanner
{
  public:
    explicit ClassPlanner(const Job& job)
        : m_job(job),
          m_model(job.model),
          m_shortest(RouteShortest(m_model)),
          m_placement(m_model)
    {
    }

    Outcome Run(Refinement refinement) &&
    {
        // Only a large and badly overloaded network needs this much.
        constexpr double MOST_WORK = 3e9;
        const std::vector<TrafficClass> classes = m_model.ListClasses();
        bool isCutShort = false;
        for (size_t index = 0; index < classes.size(); ++index)
        {
            const double timeShare = 1 / static_cast<double>(classes.size() - index);
            Allocate(classes[index], refinement != Refinement::ND, timeShare / 2);
            Effort effort = m_job.effort.Chore(timeShare, MOST_WORK);
            Reallocator reallocator(m_model, m_shortest, m_placement, classes[index], effort);
            if (refinement == Refinement::ND)
            {
                reallocator.Optimize();
            }
            else if (refinement == Refinement::VND)
            {
                reallocator.Descend();
            }
            else
            {
                Random random = StreamOf(classes[index], UINT32_MAX);
                reallocator.Search(m_job.options.rounds.value_or(15), random);
            }
            isCutShort = isCutShort || effort.IsSpent();
        }
        Outcome outcome{m_placement.GetRouting()};
        if (isCutShort)
        {
            outcome.notes.emplace_back("the local search was stopped before its published end, by "
                                       "the limit on time or work");
        }
        return outcome;
    }

  private:
    Random StreamOf(TrafficClass trafficClass, uint64_t number) const
    {
        return {m_job.options.budget.seed,
                number * CLASS_COUNT + static_cast<uint64_t>(trafficClass)};
    }

    /// Each next trunk is drawn from the first `alpha` of those that are left.
    Placement Construct(const std::vector<uint32_t>& order, double alpha, Random random) const
    {
        std::deque<uint32_t> left(order.begin(), order.end());
        Placement placement = m_placement;
        Allocator allocator(m_model, m_shortest, placement);
        while (!left.empty())
        {
            const auto candidates =
                static_cast<uint64_t>(std::ceil(alpha * static_cast<double>(left.size()) - 1e-9));
            const auto drawn = left.begin() + random.Below(candidates);
            placement.Put(*drawn, allocator.Allocate(*drawn, m_model.limitMbps));
            left.erase(drawn);
        }
        return placement;
    }

    void Allocate(TrafficClass trafficClass, bool isRandomized, double timeShare)
    {
        const std::vector<uint32_t> order = m_model.OrderCommodities(trafficClass);
        Budget budget = m_job.options.budget;
        budget.seconds = m_job.effort.Share(timeShare).GetSecondsLeft();
        const double alpha = isRandomized ? m_job.options.alpha.value_or(0.3) : 0;

        std::mutex mutex;
        std::optional<Placement> best;
        std::pair<std::array<double, 4>, uint64_t> bestRank;
        RunAttempts(budget,
                    isRandomized ? budget.iterations.value_or(100) : 1,
                    [&](uint64_t number) {
                        Placement placement =
                            Construct(order, alpha, StreamOf(trafficClass, number));
                        const std::pair rank(placement.Measure().Rank(m_model), number);
                        const std::lock_guard lock(mutex);
                        if (!best || rank < bestRank)
                        {
                            best = std::move(placement);
                            bestRank = rank;
                        }
                        return false;
                    });
        m_placement = std::move(best).value();
    }

    const Job& m_job;
    const Model& m_model;
    Routing m_shortest;
    Placement m_placement;
};

template <Refinement REFINEMENT>
Outcome
RouteClasses(const Job& job)
{
    return ClassPlanner(job).Run(REFINEMENT);
}

} // namespace

Solution
SolveMplsNd(const Task& task)
{
    return Dimension(task, {RouteClasses<Refinement::ND>});
}

Solution
SolveMplsGraspVnd(const Task& task)
{
    return Dimension(task, {RouteClasses<Refinement::VND>});
}

Solution
SolveMplsGraspVns(const Task& task)
{
    return Dimension(task, {RouteClasses<Refinement::VNS>});
}

} // namespace ns3::optinet
