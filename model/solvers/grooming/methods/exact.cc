// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "model/solvers/grooming/problem/candidate-limit.h"
#include "model/solvers/grooming/provisioning/provision.h"
#include "model/solvers/grooming/search/formulation.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::grooming
{

namespace
{

using Status = ProgramResult::Status;

class ExactSearch
{
  public:
    explicit ExactSearch(const Task& task)
        : m_task(task),
          m_plan(task.blank),
          m_clock(ClockForExact(Effort(task.options.budget))),
          m_topology(m_plan, ListFreeRoutes(task), true),
          m_isCount(m_plan.minimizes != Objective::DELAY && m_plan.minimizes != Objective::COST)
    {
    }

    Solution Run() &&
    {
        // A good incumbent saves the solver much of its work, and often all of it.
        SolveOptions brief = m_task.options;
        brief.budget.iterations =
            brief.budget.iterations.value_or(1000 * m_plan.demands.size() + 1);
        brief.budget.seconds = m_clock.GetSecondsLeft().value() / 4;
        brief.budget.threads = 2;
        m_best = SolveBest({m_plan, brief, m_task.lowerBound});
        std::optional<uint64_t> parallelBound = m_best.figures.mostParallelLowerBound;
        Formulation::Aim aim;
        if (parallelBound)
        {
            aim.minimizesParallel = true;
            aim.mostParallel = CarriesAll() ? GetParallel() - 1 : aim.mostParallel;
            if (aim.mostParallel >= static_cast<int64_t>(*parallelBound))
            {
                const auto proved = TryToBeat(aim, static_cast<double>(aim.mostParallel + 1));
                parallelBound = proved && !FindCaveat() ? std::llround(*proved) : *parallelBound;
            }
            aim = {false, CarriesAll() ? GetParallel() : MAX_LIGHTPATHS};
        }
        double bound = BoundRoutable(m_task, m_topology);
        const double objective = m_best.score.objective;
        if (!CarriesAll() || !Fits(objective, std::max(bound, brief.budget.target.value_or(0))))
        {
            // A count has to fall. Any other objective has no least step, and only must not rise.
            const double most = m_isCount ? objective - TransceiversPerLightpath(m_plan)
                                          : objective * (1 + SOLVER_SLACK);
            aim.mostObjective = CarriesAll() ? most : UNUSABLE;
            bound = std::max(bound, TryToBeat(aim, std::max(objective, most)).value_or(0));
        }
        NoteCandidateLimit(m_task, m_best);
        Conclude(bound, parallelBound);
        return std::move(m_best);
    }

  private:
    /// Whether the best plan carries all demands that can be routed.
    bool CarriesAll() const
    {
        return m_best.unrouted.size() == m_topology.unroutable.size() &&
               m_best.score.overloadMbps == 0;
    }

    int64_t GetParallel() const
    {
        return static_cast<int64_t>(m_best.figures.mostParallel.value());
    }

    /// Adopts the solver's plan if it is better. Returns whether it could be provisioned as it is.
    bool Offer(const Routing& routing, double objective)
    {
        Solution solution = Provision(m_task, m_topology, routing);
        size_t pieces = 0;
        for (const Pieces& ofDemand : routing.pieces)
        {
            pieces += ofDemand.size();
        }
        const bool isWhole = m_topology.poolsCapacity || solution.routes.size() <= pieces;
        const bool isExact = isWhole && solution.score.objective <= objective * (1 + SOLVER_SLACK);
        if (isWhole && IsBetterGrooming(solution, m_best) && KeepsCandidateLimit(m_task, solution))
        {
            m_best = std::move(solution);
        }
        return isExact;
    }

    ProgramResult Solve(const Formulation& formulation)
    {
        ProgramResult result = SolveProgram(formulation.GetProgram(),
                                            m_task.options.solver,
                                            0.9 * m_clock.GetSecondsLeft().value());
        m_solver = result.solver;
        return result;
    }

    /// Looks for a plan within the aim's limits. Returns the bound that this proves, which is
    /// `ifNone` if there is no such plan.
    std::optional<double> TryToBeat(Formulation::Aim aim, double ifNone)
    {
        if (!m_choices)
        {
            m_choices.emplace(m_task, m_topology);
        }
        aim.onePerCandidate = m_task.options.onePerCandidate;
        const Formulation formulation(m_topology, *m_choices, aim);
        const ProgramResult result = Solve(formulation);
        const double found = formulation.ReadObjective(result.objective);
        const double objective = aim.minimizesParallel ? UNUSABLE : found;
        if (!result.values.empty() && !Offer(formulation.Read(result.values), objective) &&
            !m_plan.granularityMbps)
        {
            aim.margin = SOLVER_SLACK;
            const Formulation careful(m_topology, *m_choices, aim);
            if (const ProgramResult second = Solve(careful); !second.values.empty())
            {
                Offer(careful.Read(second.values), objective);
            }
        }
        if (result.status == Status::OPTIMAL)
        {
            return found;
        }
        m_isOutOfTime = m_isOutOfTime || result.status != Status::INFEASIBLE;
        m_isImpossible = result.status == Status::INFEASIBLE && !CarriesAll();
        return result.status == Status::INFEASIBLE && CarriesAll() ? std::optional(ifNone)
                                                                   : std::nullopt;
    }

    /// The plans to which the program is confined, if they need not include an optimal one.
    std::optional<std::string> FindCaveat() const
    {
        if (m_choices && !m_choices->areComplete)
        {
            return m_plan.protection == Protection::ONE_PLUS_ONE
                       ? "with the same working and backup fibers between each two nodes"
                       : "whose lightpaths take one of their routes of fewest fibers";
        }
        if (HasLsps(m_plan.problem) && m_task.options.lightpaths)
        {
            return "with these candidates";
        }
        if (!m_plan.matrices.empty())
        {
            return "that carry all demands' peaks at once";
        }
        const auto endsInPart = [&](const Demand& demand) {
            const double slot = *m_plan.granularityMbps;
            return !Fits(ContainersFor(demand.mbps, slot) * slot, demand.mbps);
        };
        const bool weighsRates = m_plan.minimizes == Objective::DELAY ||
                                 (!m_isCount && GetItemPrice(m_plan, Equipment::SWITCHED_GBPS) > 0);
        if (weighsRates && m_plan.granularityMbps && AnyOf(m_plan.demands, endsInPart))
        {
            return "that spread each demand evenly over its slots";
        }
        return std::nullopt;
    }

    void Conclude(double bound, std::optional<uint64_t> parallelBound)
    {
        // The solver's values have some eight digits, and a careful plan keeps a margin.
        const double slack = m_isCount ? 0 : SOLVER_SLACK / 2;
        const double objective = m_best.score.objective;
        const std::optional<std::string> caveat = FindCaveat();
        if (!m_solver.empty() && CarriesAll() && !caveat &&
            (m_isImpossible || bound > objective * (1 + slack) ||
             parallelBound > m_best.figures.mostParallel))
        {
            m_best.notes.push_back(DescribeFalseProof(m_solver));
            return;
        }
        m_best.figures.mostParallelLowerBound = parallelBound;
        // Under min-max, this bound holds only for plans with as few parallel lightpaths.
        if (!caveat && CarriesAll() && !parallelBound)
        {
            m_best.figures.lowerBound = objective <= bound * (1 + slack / 10) ? objective : bound;
        }
        if (m_solver.empty())
        {
            return;
        }
        const std::string among = caveat ? " among those " + *caveat : "";
        std::string outcome = " proved this grooming optimal" + among;
        if (m_isImpossible)
        {
            outcome = " proved that no plan" + among + " carries all demands";
        }
        else if (m_isOutOfTime)
        {
            outcome = " ran out of time before it proved this grooming optimal (" +
                      OptionName("time") + " sets it, 60 s by default)";
        }
        else if (!CarriesAll() || objective > bound * (1 + 10 * slack) ||
                 (!caveat && m_best.figures.mostParallel > parallelBound))
        {
            outcome = m_plan.wavelengths
                          ? " found a better grooming, but no wavelengths were found for it"
                          : " proved a bound that no plan was found to meet";
        }
        m_best.notes.push_back(m_solver + outcome);
    }

    const Task& m_task;
    const Plan& m_plan;
    Effort m_clock;
    VirtualTopology m_topology;
    bool m_isCount; ///< Whether the objective is transceivers.
    std::optional<LightpathChoices> m_choices;
    Solution m_best;
    std::string m_solver;
    bool m_isOutOfTime = false;
    bool m_isImpossible = false;
};

Solution
SolveExactly(const Task& task)
{
    return ExactSearch(task).Run();
}

const MethodTraits EXACT_TRAITS{
    {"max-splits", "max-hops", "solver", "modes"},
    {Objective::TOTAL, Objective::MIN_MAX, Objective::DELAY, Objective::COST}};
const Registration EXACT(Problem::GROOM, "exact", 40, SolveExactly, EXACT_TRAITS);

} // namespace

} // namespace ns3::optinet::grooming
