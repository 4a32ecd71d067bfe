// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "model/solvers/rwa/search/conflict-search.h"

#include "ns3/optinet-race.h"

namespace ns3::optinet::rwa
{

namespace
{

/// Systematic rounding: distributes each pair's requests over its flows in proportion, and fits the
/// costliest first. Those that the flow blocks come last, the cheapest first.
Assignment
RoundFlow(const Job& job, const Relaxation& relaxation)
{
    const Model& model = job.model;
    Random random(job.options.budget.seed, UINT32_MAX);
    std::vector<double> dealt(model.pairs.size());
    std::generate(dealt.begin(), dealt.end(), [&] { return random.Uniform(); });
    Assignment paths = model.MakeAllBlocked();
    std::vector<double> costs(model.requests.size());
    for (RequestId request = 0; request < model.requests.size(); ++request)
    {
        const PairId pair = model.requests[request].pair;
        const std::vector<PathFlow>& flows = relaxation.flows[pair];
        auto flow = flows.begin();
        for (double point = dealt[pair]++; point >= flow->amount && flow + 1 != flows.end();)
        {
            point -= (flow++)->amount;
        }
        const bool isBlocked = flow->routeSet.empty();
        const RouteSet& routeSet = isBlocked ? model.pairs[pair].shortest : flow->routeSet;
        model.Assign(paths, request, routeSet, BLOCKED);
        costs[request] = (isBlocked ? -1 : 1) * SumOver(routeSet, relaxation.prices);
    }
    FitFirst(job, paths, OrderBy(costs.size(), [&](RequestId id) { return -costs[id]; }), false);
    return paths;
}

/// Conflict searches that run side by side from one start.
class Race
{
  public:
    Race(const Job& job,
         const Relaxation& relaxation,
         ConflictSearch::Goal goal,
         const Assignment& start)
        : m_job(job)
    {
        for (uint64_t lane = 0; lane < CountLanes(job.options.budget); ++lane)
        {
            m_lanes.emplace_back(job.model, relaxation, job.options.budget, goal, lane, start);
        }
    }

    /// Runs for this share of the time that is left, or of the default work.
    Outcome Run(double share)
    {
        const auto paths = static_cast<double>(m_lanes.front().GetBest().size());
        const double work = std::max(std::min(1e6 * paths, 1.5e8), 5e3 * paths);
        RunRace(m_job.options.budget, m_job.effort.Stage(share, share * work), m_lanes);
        Outcome outcome = Evaluate(m_job.model, m_lanes.front().GetBest());
        outcome.progress = m_lanes.front().GetProgress();
        return outcome;
    }

  private:
    const Job& m_job;
    std::vector<ConflictSearch> m_lanes;
};

Outcome
WithoutSearch(const Job& job, Assignment paths)
{
    KeepWavelengths(job.model, paths, job.options.wavelengths.value_or(UINT32_MAX));
    Outcome outcome = Evaluate(job.model, std::move(paths));
    outcome.notes.emplace_back("there are too many fibers and wavelengths to search: this plan "
                               "fits the routes of the flow bound first to last");
    return outcome;
}

/// Minimizes the wavelengths. The result may exceed the limit on them.
Outcome
UseFewest(const Job& job)
{
    SolveOptions unlimited = job.options;
    unlimited.wavelengths.reset();
    const Assignment start =
        RoundFlow({job.model, unlimited, job.relaxation, job.effort}, job.relaxation);
    if (!ConflictTable::CanHold(job.model, job.model.CountUsed(start)))
    {
        return WithoutSearch(job, start);
    }
    const double limit = job.options.wavelengths.value_or(UINT32_MAX);
    Race race(job, job.relaxation, {std::nullopt, std::min(job.GetGoal(), limit)}, start);
    if (!job.options.wavelengths)
    {
        return race.Run(1);
    }
    const Outcome outcome = race.Run(0.5);
    return outcome.score.objective <= limit && !job.options.budget.iterations ? race.Run(1)
                                                                              : outcome;
}

Outcome
BlockFewest(const Job& job, uint32_t wavelengths, std::optional<Assignment> start)
{
    const Relaxation relaxation = Relax(job.model, job.effort.Share(0.3), wavelengths);
    if (start)
    {
        KeepWavelengths(job.model, *start, wavelengths);
    }
    else
    {
        start = RoundFlow(job, relaxation);
    }
    const ConflictSearch::Goal goal{wavelengths, static_cast<double>(relaxation.bound)};
    Outcome outcome = ConflictTable::CanHold(job.model, wavelengths)
                          ? Race(job, relaxation, goal, *start).Run(1)
                          : WithoutSearch(job, *start);
    outcome.blockedBound = relaxation.bound;
    return outcome;
}

const Registration BEST(Problem::RWA, "best", 10, MakeSolver(AssignBest));

} // namespace

Outcome
AssignBest(const Job& job)
{
    const uint32_t limit = job.options.wavelengths.value_or(UINT32_MAX);
    if (job.relaxation.bound > limit)
    {
        return BlockFewest(job, limit, std::nullopt);
    }
    Outcome outcome = UseFewest(job);
    return outcome.score.objective <= limit ? outcome
                                            : BlockFewest(job, limit, std::move(outcome.paths));
}

} // namespace ns3::optinet::rwa
