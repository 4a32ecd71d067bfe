// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "model/solvers/grooming/bounds/parallel-bound.h"
#include "model/solvers/grooming/exchange/exchange-race.h"
#include "model/solvers/grooming/problem/candidate-limit.h"
#include "model/solvers/grooming/provisioning/fiber-routes.h"
#include "model/solvers/grooming/provisioning/provision.h"
#include "model/solvers/grooming/search/ruin-and-recreate.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::grooming
{

namespace
{

constexpr double SEARCH_TIME_SHARE = 0.8; ///< The rest is for shortening, and for wavelengths.

class Search
{
  public:
    Search(const Task& task, const VirtualTopology& topology, const SearchTerms& terms)
        : m_task(task),
          m_plan(task.blank),
          m_effort(task.options.budget),
          m_topology(topology),
          m_terms(terms),
          m_goal(terms.goal)
    {
    }

    Grooming Run() &&
    {
        LightpathLimits limits = LimitCandidates(m_task, m_topology);
        std::optional<uint64_t> parallelBound;
        if (m_plan.minimizes == Objective::MIN_MAX)
        {
            parallelBound = BoundParallelLightpaths(m_topology, m_effort.Share(0.1));
            limits = LimitParallel(FindLeastParallel(*parallelBound), false);
        }
        // RWA can move lightpaths off their arcs' routes, so fibers are limited only if that fails.
        if (m_plan.wavelengths && (m_terms.limitsFibers || !RunSearch(limits, m_goal, 0.15)))
        {
            limits.LimitFibers(m_topology);
        }
        RunSearch(limits, m_goal, 1);
        if ((m_plan.wavelengths || m_task.options.onePerCandidate) && m_terms.hasFallback &&
            !m_best->score.IsFeasible())
        {
            Construct();
        }
        m_best->figures.mostParallelLowerBound = parallelBound;
        NoteCandidateLimit(m_task, *m_best);
        return {std::move(*m_best), std::move(m_routing)};
    }

  private:
    void Offer(Solution solution)
    {
        // Without any of these, each lightpath has its fastest fibers.
        if (m_plan.wavelengths || m_plan.routeBy || m_plan.minimizes == Objective::COST ||
            m_plan.protection == Protection::ONE_PLUS_ONE || m_plan.modes.size() > 1)
        {
            ImproveFibers(m_task, solution, m_effort);
        }
        if ((!m_best || IsBetterGrooming(solution, *m_best)) &&
            KeepsCandidateLimit(m_task, solution))
        {
            m_best = std::move(solution);
        }
    }

    /// The fallback when wavelengths are too few: `shortest`, in each mode.
    void Construct()
    {
        for (uint32_t id = 0; id < std::max<size_t>(1, m_plan.modes.size()); ++id)
        {
            const auto mode = m_plan.modes.empty() ? std::nullopt : std::optional(id);
            const Objective objective =
                m_plan.minimizes == Objective::MIN_MAX ? Objective::MIN_MAX : Objective::TOTAL;
            if (const std::optional<Plan> variant = MakeVariant(m_task, objective, mode))
            {
                Construct(*variant, mode);
            }
        }
    }

    /// With several numbers of candidates.
    void Construct(const Plan& variant, std::optional<uint32_t> mode)
    {
        SolveOptions options = m_task.options;
        const uint32_t most =
            std::min(CountCandidates(m_plan), options.lightpaths.value_or(UINT32_MAX));
        for (const uint32_t count : {0U, most / 4, most / 2, most})
        {
            // A run cannot be interrupted, and takes about this long for each candidate.
            constexpr double SECONDS_PER_CANDIDATE = 3e-5;
            if (m_best &&
                m_effort.GetSecondsLeft().value_or(UNUSABLE) <= SECONDS_PER_CANDIDATE * count)
            {
                return;
            }
            options.lightpaths = count;
            Solution solution = SolveShortest({variant, options});
            AdoptVariant(m_plan, mode, solution);
            solution.notes.clear();
            Offer(std::move(solution));
        }
    }

    /// Searches for this share of the time that is left, or of the default work. Returns whether
    /// the routing keeps the limits, and got its wavelengths with no lightpath split or blocked.
    bool RunSearch(const LightpathLimits& limits, double goal, double share)
    {
        if (m_best && m_effort.IsOverdue())
        {
            return false;
        }
        const Budget& budget = m_task.options.budget;
        const auto start = [&](uint64_t lane) {
            RuinAndRecreate search(m_topology, limits, budget.seed, lane, goal, m_effort);
            if (m_terms.start != nullptr)
            {
                search.StartFrom(*m_terms.start, *m_terms.startTopology);
            }
            return search;
        };
        std::vector<RuinAndRecreate> lanes;
        for (std::optional<RuinAndRecreate>& lane :
             RunLanes<std::optional<RuinAndRecreate>>(budget, start))
        {
            lanes.push_back(std::move(lane).value());
        }
        const double work = share * GetSearchWork(m_plan);
        const double timeShare = m_terms.finishingWork > 0 ? SEARCH_TIME_SHARE : 0.9;
        RaceWithExchanges(m_topology,
                          limits,
                          {budget, m_effort, share * timeShare, m_terms.work * work, goal},
                          lanes);
        const bool isDone = AnyOf(lanes, &RuinAndRecreate::IsDone);
        // All lanes go on from the best routing.
        const auto getRank = [](const RuinAndRecreate& lane) { return lane.GetRank(); };
        lanes.assign(lanes.size(), RuinAndRecreate(*MinBy(lanes, getRank)));
        // A search that its time has ended leaves the rest of that to the routes' length.
        const bool isOnClock = budget.seconds && !budget.iterations && !isDone && share == 1 &&
                               m_terms.finishingWork > 0;
        const Effort finishing =
            m_effort.Chore(share * (m_plan.wavelengths ? 0.5 : 0.8),
                           isOnClock ? UNUSABLE : m_terms.finishingWork * work);
        std::vector<Routing> routings = RunLanes<Routing>(budget, [&](uint64_t lane) {
            return lanes[lane].Finish(finishing, lane);
        });
        const auto winner = MinBy(lanes, getRank);
        m_routing = std::move(routings[winner - lanes.begin()]);
        SolveOptions options = m_task.options;
        options.budget.seconds = m_effort.Share(share).GetSecondsLeft();
        Solution solution = Provision({m_plan, options}, m_topology, m_routing);
        const bool isLit =
            static_cast<int64_t>(solution.lightpaths.size()) <= winner->CountLightpaths() &&
            winner->GetOwnScore() < RuinAndRecreate::EXCESS &&
            solution.unrouted.size() == m_topology.unroutable.size() &&
            solution.score.overloadMbps == 0;
        Offer(std::move(solution));
        if (!m_best)
        {
            Construct();
        }
        return isLit;
    }

    LightpathLimits LimitParallel(uint64_t most, bool limitsFibers) const
    {
        LightpathLimits limits = LimitCandidates(m_task, m_topology);
        for (ArcId arc = 0; arc < m_topology.arcs.size(); ++arc)
        {
            limits.LimitArc(arc, static_cast<int64_t>(most));
        }
        if (limitsFibers)
        {
            limits.LimitFibers(m_topology);
        }
        return limits;
    }

    /// The lowest limit on parallel lightpaths that it can meet: tries the bound, then bisects.
    uint64_t FindLeastParallel(uint64_t bound)
    {
        const auto probe = [&](uint64_t most) {
            RunSearch(LimitParallel(most, m_plan.wavelengths.has_value()),
                      RuinAndRecreate::EXCESS - 1,
                      0.25);
            return m_best->figures.mostParallel.value();
        };
        uint64_t failed = bound;
        uint64_t reached = probe(bound);
        while (reached > failed + 1)
        {
            const uint64_t middle = (failed + reached) / 2;
            reached = probe(middle);
            failed = reached > middle ? middle : failed;
        }
        return reached;
    }

    const Task& m_task;
    const Plan& m_plan;
    Effort m_effort;
    const VirtualTopology& m_topology;
    SearchTerms m_terms;
    double m_goal;
    std::optional<Solution> m_best;
    Routing m_routing;
};

const MethodTraits BEST_TRAITS{
    {"max-splits", "max-hops", "modes", "from"},
    {Objective::TOTAL, Objective::MIN_MAX, Objective::DELAY, Objective::COST}};
const Registration BEST(Problem::GROOM, "best", 10, SolveBest, BEST_TRAITS);

} // namespace

/// Under 1+1, each candidate bypass takes a search for disjoint routes. If time is short, only
/// those with the most traffic are kept, unless a demand then has no route or a bound needs all.
LightpathRoutes
ListBestRoutes(const Task& task)
{
    const Plan& plan = task.blank;
    const std::optional<double> seconds = task.options.budget.seconds;
    if (seconds && plan.protection == Protection::ONE_PLUS_ONE && !plan.opaque &&
        !task.options.lightpaths && plan.minimizes != Objective::MIN_MAX)
    {
        constexpr double SECONDS_PER_LINK = 7e-8; // In one search.
        constexpr double TIME_SHARE = 0.3;
        constexpr double MIN_SECONDS = 0.2;
        const double secondsEach =
            SECONDS_PER_LINK * static_cast<double>(plan.network.links.size());
        const double most = std::max(TIME_SHARE * *seconds, MIN_SECONDS) / secondsEach;
        if (const auto nodes = static_cast<double>(plan.network.nodes.size());
            most < nodes * (nodes - 1) / 2)
        {
            const std::vector<NodePair> bypasses = RankBypasses(plan, static_cast<uint32_t>(most));
            LightpathRoutes routes = ListRoutes(plan, bypasses);
            if (VirtualTopology(plan, routes, true).unroutable.empty())
            {
                return routes;
            }
        }
    }
    return ListFreeRoutes(task);
}

double
GetSearchWork(const Plan& plan)
{
    constexpr double PER_PAIR_OF_DEMANDS = 2e4;
    const auto demands = static_cast<double>(plan.demands.size());
    return std::min(PER_PAIR_OF_DEMANDS * demands * demands, MAX_SEARCH_WORK);
}

Grooming
SearchTopology(const Task& task, const VirtualTopology& topology, const SearchTerms& terms)
{
    return Search(task, topology, terms).Run();
}

Solution
SolveBest(const Task& task)
{
    const Plan& plan = task.blank;
    if (plan.minimizes == Objective::COST || plan.minimizes == Objective::DELAY)
    {
        return plan.minimizes == Objective::COST ? SolveLeastCost(task) : SolveLeastDelay(task);
    }
    const Effort clock(task.options.budget);
    const VirtualTopology topology(plan, ListBestRoutes(task), true);
    const double enough =
        std::max(BoundRoutable(task, topology), task.options.budget.target.value_or(0));
    SolveOptions options = task.options;
    options.budget.seconds = clock.GetSecondsLeft();
    // The prices of modes add less than half a lightpath to a score.
    const double goal = std::floor(enough / TransceiversPerLightpath(plan)) + 0.5;
    return SearchTopology({plan, options, task.lowerBound}, topology, {goal}).solution;
}

} // namespace ns3::optinet::grooming
