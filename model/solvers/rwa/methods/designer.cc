// SPDX-License-Identifier: GPL-2.0-only

#include "designer.h"

#include "model/solvers/rwa/design/annealing.h"
#include "model/solvers/rwa/design/design-bounds.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet::rwa
{

bool
NeedsDesign(const Plan& plan)
{
    return !plan.modes.empty() || !MinimizesMetric(plan) || plan.installed;
}

Designer::Designer(const Plan& blank, const SolveOptions& options)
    : m_options(options),
      m_problem(blank, Random(options.budget.seed, 0)),
      m_builder(m_problem),
      m_random(options.budget.seed, 1),
      m_limit(blank.wavelengths.value_or(BLOCKED)),
      m_reasons(blank.demands.size())
{
    RefuseIf(options.keepsRoutes,
             OptionName("keep-routes"),
             fmt::format("a plan with {}, {} or {}",
                         OptionName("objective"),
                         OptionName("modes"),
                         OptionName("from")));
    RouteOpenly();
    RationMoves();
}

/// The default work of a stage, which grows with the chains that it may change.
double
Designer::GetWork() const
{
    constexpr double WORK_PER_TWO_CHAINS = 1e5;
    constexpr double WORK_PER_CHAIN = 1e6;
    constexpr double WORK_PER_STEP = 2e3;
    constexpr double MAX_WORK = 1e8;
    constexpr double LEAST_WORK_PER_CHAIN = 1e4;
    const double chains = SumBy(m_problem.needs, &Need::count);
    const std::optional<uint64_t>& iterations = m_options.budget.iterations;
    const double most = iterations ? WORK_PER_STEP * static_cast<double>(*iterations) : MAX_WORK;
    return std::max(
        std::min({WORK_PER_TWO_CHAINS * chains * chains, WORK_PER_CHAIN * chains, MAX_WORK, most}),
        LEAST_WORK_PER_CHAIN * chains);
}

double
Designer::GetValuePerObjective() const
{
    const double mbps = std::accumulate(m_problem.mbps.begin(), m_problem.mbps.end(), 0.0);
    return m_problem.goal == DesignProblem::Goal::DELAY && mbps > 0 ? mbps : 1;
}

const Relaxation&
Designer::GetRelaxation(const Effort& effort)
{
    if (!m_relaxation)
    {
        m_relaxation = BoundWavelengths(m_problem, effort.Share(0.3));
    }
    return *m_relaxation;
}

void
Designer::FindFirstBounds(const Effort& effort)
{
    if (IsForWavelengths())
    {
        GetRelaxation(effort);
    }
    if (!IsForWavelengths() || m_problem.regenerates)
    {
        m_leastValue = BoundValue(m_problem, std::nullopt, effort);
    }
}

void
Designer::Anneal(const Effort& effort, bool isHot)
{
    // Delays lie close to their floors, and costs far above.
    constexpr double HEAT_FOR_COST = 0.5;
    const double heat = m_problem.isPriced && m_problem.goal != DesignProblem::Goal::DELAY
                            ? HEAT_FOR_COST
                            : Annealing::MILD_HEAT;
    constexpr double COLD_SHARE = 0.15; // Of the work.
    const Budget& budget = m_options.budget;
    if (m_floors.empty())
    {
        m_floors = ListFloors(m_problem, m_builder, m_random, effort.Share(0.5));
    }
    if (IsForWavelengths())
    {
        m_design->Compact();
        m_design->SetLimit(m_design->ListShort().empty()
                               ? std::max(1U, m_design->GetChannels().GetWidth())
                               : m_limit);
    }
    const double enough =
        IsForWavelengths()
            ? m_leastValue
            : std::max(m_leastValue, budget.target.value_or(0) * GetValuePerObjective());
    const std::vector<Chains> results = RunLanes<Chains>(budget, [&](uint64_t lane) {
        Annealing annealing(m_problem,
                            *m_design,
                            m_builder,
                            m_floors,
                            Random(budget.seed, 3 + lane));
        if (isHot)
        {
            const bool isSecond = IsForWavelengths() && !m_problem.regenerates;
            annealing.Run(isSecond || (IsForWavelengths() && !budget.seconds)
                              ? effort.Chore(0.85, GetWork() / (isSecond ? 4 : 1))
                              : effort.Stage(0.85, GetWork()),
                          heat,
                          enough);
        }
        // Ties in value are worth a search only where chains are in each other's way.
        const bool isCrowded = annealing.GetDesign().GetChannels().IsTight();
        annealing.Run(effort.Chore(0.7, COLD_SHARE * GetWork()), 0, isCrowded ? 0 : enough);
        annealing.Sweep(effort.Chore(1, GetWork()));
        return annealing.GetDesign().GetChains();
    });
    for (const Chains& chains : results)
    {
        Design design = *m_design;
        design.Load(chains);
        Keep(std::move(design));
    }
    m_design->Compact();
}

void
Designer::SearchAllModes(const Effort& effort)
{
    Start(effort.Share(0.6));
    effort.IsOverdue() ? m_design->Compact() : Anneal(effort, true);
}

// This is the very run that a table of this mode alone would get.
void
Designer::SearchOneMode(uint32_t mode, const Effort& effort)
{
    Plan plan = m_problem.plan;
    plan.modes = {plan.modes[mode]};
    plan.capacityMbps = plan.modes[0].mbps;
    const auto count = [&](const Demand& demand) {
        return demand.mbps / Usable(plan, *plan.capacityMbps);
    };
    bool isPossible =
        SumBy(plan.demands, count) <= MAX_LIGHTPATHS && (HasPrices(plan) || !m_problem.isPriced);
    for (size_t id = 0; plan.installed && id < plan.installed->lightpaths.size(); ++id)
    {
        isPossible = std::exchange(plan.installed->lightpaths[id].mode, 0) == mode && isPossible;
    }
    if (!isPossible)
    {
        return;
    }
    Designer alone(plan, m_options);
    const bool isWhole = m_design->ListShort().empty();
    if (isWhole && alone.m_problem.mbps != m_problem.mbps)
    {
        return;
    }
    alone.FindFirstBounds(effort);
    const double used = IsForWavelengths() ? m_design->GetChannels().CountUsed() : 0;
    const double leastUsed = IsForWavelengths() ? alone.GetFirstBound() : 0;
    if (isWhole && (leastUsed > used ||
                    (leastUsed == used && Fits(m_design->GetValue(), alone.m_leastValue)) ||
                    (m_limit != BLOCKED && alone.GetRelaxation(effort).bound > m_limit)))
    {
        return;
    }
    // Steps toward the value itself would never pass it.
    constexpr double OVERSHOOT = 1.05;
    const double value = m_design->GetValue();
    const Reached aim{OVERSHOOT * value,
                      IsForWavelengths() ? static_cast<uint32_t>(used) : m_limit};
    if (isWhole && leastUsed == used &&
        Fits(value, BoundValue(alone.m_problem, aim, effort.Chore(0.2, GetWork() / 5))))
    {
        return;
    }
    alone.SearchAllModes(effort.Share(0.9));
    Chains chains = alone.m_design->GetChains();
    for (std::vector<Chain>& own : chains)
    {
        for (Chain& chain : own)
        {
            chain.modes.assign(chain.modes.size(), mode);
        }
    }
    Offer(chains, effort);
}

void
Designer::Offer(const Chains& chains, const Effort& effort)
{
    Design design(m_problem, m_limit);
    design.Load(chains);
    if (design.GetRank() < m_design->GetRank())
    {
        m_design = std::move(design);
        Anneal(effort, false);
    }
}

bool
Designer::IsAtTarget()
{
    const double objective = IsForWavelengths() ? m_design->GetChannels().CountUsed()
                                                : m_design->GetValue() / GetValuePerObjective();
    return m_design->ListShort().empty() && objective <= m_options.budget.target;
}

void
Designer::Search(const Effort& effort)
{
    const auto modes = static_cast<uint32_t>(m_problem.plan.modes.size());
    FindFirstBounds(effort.Share(0.5));
    SearchAllModes(effort.Share(modes > 1 ? 0.6 : 1));
    for (uint32_t mode = 0; modes > 1 && mode < modes && !effort.IsOverdue() && !IsAtTarget();
         ++mode)
    {
        SearchOneMode(mode, effort.Share(1.0 / (modes - mode)));
    }
}

Solution
Designer::Finish(const Effort& effort, double provenBound)
{
    constexpr double ROUNDING = 1e-9;
    Solution solution = DescribeDesign(m_problem, *m_design, m_reasons);
    const double objective = solution.score.objective;
    double bound = std::max(provenBound, GetFirstBound());
    if (!IsForWavelengths() && m_design->ListShort().empty() && !Fits(m_design->GetValue(), bound))
    {
        bound = std::max(bound,
                         BoundValue(m_problem,
                                    Reached{m_design->GetValue(), m_limit},
                                    effort.Chore(1, GetWork())));
    }
    bound /= GetValuePerObjective();
    Summary& figures = solution.figures;
    figures.lowerBound = std::abs(bound - objective) <= ROUNDING * objective ? objective : bound;
    if (!m_problem.regenerates && !m_design->ListShort().empty())
    {
        figures.blockedLightpaths = solution.score.blocked;
        figures.blockedLowerBound =
            Relax(Model(m_problem.plan, Random(0, 0)), effort, m_problem.plan.wavelengths).bound;
    }
    figures.progress = {{1, objective, solution.score.blocked}};
    if (m_problem.plan.installed)
    {
        solution.notes.emplace_back(
            "the lower bound is for a plan that may move all that is installed");
    }
    if (solution.score.IsFeasible())
    {
        m_options.budget.Announce(objective);
    }
    return solution;
}

} // namespace ns3::optinet::rwa
