// SPDX-License-Identifier: GPL-2.0-only

// `best` for the least cost. `RuinAndRecreate` minimizes what varies with the traffic, and a local
// search around it chooses which fibers are lit at all.

#include "methods.h"
#include "model/solvers/grooming/provisioning/fiber-routes.h"
#include "model/solvers/grooming/provisioning/provision.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-ranges.h"

#include <memory>
#include <set>

namespace ns3::optinet::grooming
{

namespace
{

/// By fiber. A fiber and its reverse are dark together.
using DarkFibers = std::vector<bool>;

// Shares of the search's work, and of the time that is left when a step starts.
constexpr double ALL_FIBERS_WORK = 0.25;
constexpr double ALL_FIBERS_TIME = 0.15;
constexpr double TRIALS_WORK = 0.5;
constexpr double TRIALS_TIME = 0.4;
constexpr double TRIAL_WORK = 0.01; ///< For one set of dark fibers.
constexpr double TRIAL_TIME = 0.1;
constexpr double CHOSEN_FIBERS_WORK = 0.35;
constexpr double CHOSEN_FIBERS_TIME = 0.4;
constexpr double FREE_FIBERS_TIME = 0.6; ///< For the one search, where fibers have no price.
constexpr double FREE_MIX_WORK = 0.5;
constexpr double FREE_MIX_TIME = 0.3;

class CostSearch
{
  public:
    explicit CostSearch(const Task& task)
        : m_task(task),
          m_plan(task.blank),
          m_clock(task.options.budget),
          m_random(task.options.budget.seed, UINT32_MAX),
          m_optics(m_plan)
    {
        // Prices make a rougher landscape than a count, so small networks get more work.
        constexpr double MORE_WORK = 4;
        m_work = std::min(MORE_WORK, MAX_SEARCH_WORK / std::max(1.0, GetSearchWork(m_plan)));
        for (LinkId fiber = 0; fiber < m_plan.network.links.size(); ++fiber)
        {
            if (fiber <= m_optics.GetReverse(fiber).value_or(fiber) &&
                GetFiberCharge(m_plan, fiber) + GetItemPrice(m_plan, Equipment::SITE) > 0)
            {
                m_cables.push_back(fiber);
            }
        }
    }

    Solution Run() &&
    {
        m_topology = std::make_shared<VirtualTopology>(m_plan, ListBestRoutes(m_task), true);
        m_unroutable = m_topology->unroutable;
        m_goal =
            std::max(BoundRoutable(m_task, *m_topology), m_task.options.budget.target.value_or(0));
        if (m_cables.empty())
        {
            Search(m_topology, {0, 1}, FREE_FIBERS_TIME);
        }
        else
        {
            Search(m_topology, {0, ALL_FIBERS_WORK, 0}, ALL_FIBERS_TIME);
            ChooseFibers();
            if (!IsDone())
            {
                const auto last = MakeTopology(FindDark());
                Search(last ? last : m_topology, {0, CHOSEN_FIBERS_WORK}, CHOSEN_FIBERS_TIME);
            }
        }
        MixFreely();
        Compete();
        ExplainUnrouted(m_plan, m_unroutable, *m_best);
        return std::move(*m_best);
    }

  private:
    using Topology = std::shared_ptr<VirtualTopology>;

    bool IsDone() const
    {
        return m_clock.IsOverdue() ||
               (m_best->unrouted.size() == m_unroutable.size() && m_best->score.overloadMbps == 0 &&
                Fits(m_best->score.objective, m_goal));
    }

    bool Offer(Solution solution)
    {
        const bool isBetter = !m_best || IsBetterGrooming(solution, *m_best);
        if (isBetter)
        {
            m_best = std::move(solution);
        }
        return isBetter;
    }

    /// Goes on from the best routing. Returns whether that leads to a better solution.
    bool Search(const Topology& topology, SearchTerms terms, double timeShare)
    {
        SolveOptions options = m_task.options;
        Budget& budget = options.budget;
        budget.seconds = m_clock.Share(timeShare).GetSecondsLeft();
        budget.seed += m_searches++;
        if (budget.iterations)
        {
            *budget.iterations = static_cast<uint64_t>(
                std::ceil(terms.work * static_cast<double>(*budget.iterations)));
        }
        else if (terms.work == TRIAL_WORK && budget.seconds)
        {
            // A trial is as short on a clock as it is without one.
            constexpr double SECONDS_PER_TICK = 1e-8;
            budget.seconds =
                std::min(*budget.seconds,
                         m_work * terms.work * GetSearchWork(m_plan) * SECONDS_PER_TICK);
        }
        terms.work *= m_work;
        terms.goal = m_cables.empty() ? m_goal / topology->prices.money : 0;
        terms.hasFallback = !m_best;
        terms.start = m_best ? &m_routing : nullptr;
        terms.startTopology = m_topology.get();
        Grooming grooming = SearchTopology({m_plan, options, m_task.lowerBound}, *topology, terms);
        const bool isBetter = Offer(std::move(grooming.solution));
        if (isBetter)
        {
            m_routing = std::move(grooming.routing);
            m_topology = topology;
        }
        return isBetter;
    }

    void SetDark(DarkFibers& dark, LinkId cable, bool isDark) const
    {
        dark[cable] = dark[m_optics.GetReverse(cable).value_or(cable)] = isDark;
    }

    /// Those that have a price, and that the best solution does not use.
    DarkFibers FindDark() const
    {
        DarkFibers dark(m_plan.network.links.size());
        for (const LinkId cable : m_cables)
        {
            SetDark(dark, cable, true);
        }
        for (const Lightpath& lightpath : m_best->lightpaths)
        {
            for (const Path& route :
                 {lightpath.links, lightpath.backup.value_or(OpticalPath{}).links})
            {
                std::for_each(route.begin(), route.end(), [&](LinkId fiber) {
                    SetDark(dark, fiber, false);
                });
            }
        }
        return dark;
    }

    /// The topology on the other fibers; null if a demand loses its last route.
    Topology MakeTopology(const DarkFibers& dark)
    {
        // A dark fiber is made too long for any lightpath.
        Plan lit = m_plan;
        const double allKm = 1 + 2 * SumBy(lit.network.links, FiberKm);
        lit.reachKm = std::min(allKm, lit.reachKm.value_or(allKm));
        for (LinkId fiber = 0; fiber < dark.size(); ++fiber)
        {
            Link& link = lit.network.links[fiber];
            link.lengthKm = FiberKm(link) + (dark[fiber] ? 2 * allKm : 0);
        }
        SolveOptions options = m_task.options;
        options.budget.seconds = m_clock.GetSecondsLeft();
        auto topology =
            std::make_shared<VirtualTopology>(m_plan, ListBestRoutes({lit, options}), true);
        return topology->unroutable.size() > m_unroutable.size() ? nullptr : topology;
    }

    /// Whether the lit fibers still join the ends of each demand that had a route.
    bool JoinsDemands(const DarkFibers& dark) const
    {
        ShortestPaths paths(m_plan.network, [&](LinkId fiber) {
            return dark[fiber] || !m_optics.IsUsable(fiber) ? UNUSABLE : 1;
        });
        return AllOf(m_topology->requests, [&](const Request& request) {
            return request.units == 0 || paths.Find(request.source, request.target);
        });
    }

    /// The best solution's dark fibers with one more, one fewer, or both. A lit fiber is the more
    /// likely to go dark, the dearer it is.
    DarkFibers DrawNeighbor(DarkFibers dark)
    {
        std::vector<double> closing;
        std::vector<LinkId> opening;
        for (const LinkId cable : m_cables)
        {
            closing.push_back(dark[cable] ? 0
                                          : GetFiberCharge(m_plan, cable) +
                                                GetItemPrice(m_plan, Equipment::SITE));
            if (dark[cable])
            {
                opening.push_back(cable);
            }
        }
        constexpr double AGAIN_ODDS = 0.25;
        for (bool isChanged = false; !isChanged || m_random.Uniform() < AGAIN_ODDS;
             isChanged = true)
        {
            const uint32_t kind = m_random.Below(4);
            if (kind != 0)
            {
                SetDark(dark, m_cables[m_random.ByOdds(closing)], true);
            }
            if (kind != 1 && !opening.empty())
            {
                SetDark(dark, m_random.Pick(opening), false);
            }
        }
        return dark;
    }

    /// Tries sets of dark fibers near that of the best solution, each with a short search.
    void ChooseFibers()
    {
        constexpr double WORK_PER_ARC = 150;
        constexpr double WORK_PER_DEMAND = 30;
        constexpr int MAX_DRAWS =
            200; // In a row, of sets that were tried or that part the network.
        const double searchWork = m_work * GetSearchWork(m_plan);
        const std::optional<uint64_t>& iterations = m_task.options.budget.iterations;
        Effort effort = m_clock.GetSecondsLeft() && !iterations
                            ? m_clock.Share(TRIALS_TIME)
                            : m_clock.Chore(TRIALS_TIME, TRIALS_WORK * searchWork);
        std::set<DarkFibers> tried;
        DarkFibers dark = FindDark();
        for (int draws = 0; draws < MAX_DRAWS && !effort.IsSpent() && !IsDone(); ++draws)
        {
            if (tried.insert(dark).second && JoinsDemands(dark))
            {
                const Topology topology = MakeTopology(dark);
                effort.Spend(WORK_PER_ARC * static_cast<double>(m_topology->arcs.size()));
                if (topology)
                {
                    draws = 0;
                    effort.Spend(TRIAL_WORK * searchWork);
                    if (Search(topology, {0, TRIAL_WORK, 0}, TRIAL_TIME))
                    {
                        tried.clear();
                        tried.insert(dark);
                        dark = FindDark();
                        continue;
                    }
                }
            }
            effort.Spend(WORK_PER_DEMAND * static_cast<double>(m_plan.demands.size()));
            dark = DrawNeighbor(FindDark());
        }
    }

    /// A pool has the cheapest mix of modes, however many wavelengths that takes. Where lightpaths
    /// are limited, each one is therefore also tried as a pool of its own.
    void MixFreely()
    {
        if (m_plan.modes.size() < 2 || !m_topology->poolsCapacity || IsDone() ||
            !(m_task.options.onePerCandidate || (m_plan.wavelengths && IsAnyFiberFull())))
        {
            return;
        }
        const auto topology =
            std::make_shared<VirtualTopology>(m_plan, ListBestRoutes(m_task), true);
        topology->poolsCapacity = false;
        SearchTerms terms{0, FREE_MIX_WORK};
        terms.limitsFibers = true;
        Search(topology, terms, FREE_MIX_TIME);
    }

    bool IsAnyFiberFull() const
    {
        const auto isLast = [&](const Lightpath& lightpath) {
            return lightpath.wavelength + 1 == m_plan.wavelengths;
        };
        return !m_best->score.IsFeasible() || AnyOf(m_best->lightpaths, isLast);
    }

    /// Runs `best` as it would run for the fewest transceivers, and for the least cost in each mode
    /// alone, so that none of those is cheaper.
    void Compete()
    {
        const size_t modes = m_plan.modes.size() > 1 ? m_plan.modes.size() : 0;
        Race(Objective::TOTAL, std::nullopt, 1 / static_cast<double>(modes + 1));
        for (uint32_t mode = 0; mode < modes; ++mode)
        {
            Race(Objective::COST, mode, 1 / static_cast<double>(modes - mode));
        }
    }

    void Race(Objective objective, std::optional<uint32_t> mode, double timeShare)
    {
        const std::optional<Plan> variant =
            IsDone() ? std::nullopt : MakeVariant(m_task, objective, mode);
        if (!variant)
        {
            return;
        }
        SolveOptions options = m_task.options;
        options.budget.seconds = m_clock.Share(timeShare).GetSecondsLeft();
        const double bound =
            GroomingLowerBound(*variant,
                               HasLsps(m_plan.problem) ? std::nullopt : options.lightpaths,
                               options.budget);
        if (mode && m_best->score.IsFeasible() && bound >= m_best->score.objective)
        {
            return;
        }
        options.budget.seconds = m_clock.Share(timeShare).GetSecondsLeft();
        options.budget.target = mode ? options.budget.target : std::nullopt;
        Solution solution = SolveBest({*variant, options, bound});
        AdoptVariant(m_plan, mode, solution);
        ImproveFibers(m_task, solution, m_clock);
        Offer(std::move(solution));
    }

    const Task& m_task;
    const Plan& m_plan;
    Effort m_clock;
    Random m_random;
    OpticalLayer m_optics;
    std::vector<LinkId> m_cables; ///< Of each fiber and its reverse that have a price, the first.
    double m_work = 1;            ///< As a multiple of that for the fewest transceivers.
    double m_goal = 0;
    std::map<DemandId, std::string> m_unroutable; ///< With all fibers.
    uint64_t m_searches = 0;

    std::optional<Solution> m_best;
    Routing m_routing;
    Topology m_topology; ///< Of `m_routing`.
};

} // namespace

Solution
SolveLeastCost(const Task& task)
{
    return CostSearch(task).Run();
}

} // namespace ns3::optinet::grooming
