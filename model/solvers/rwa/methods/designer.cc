// SPDX-License-Identifier: GPL-2.0-only

#include "designer.h"

#include "model/solvers/rwa/design/annealing.h"
#include "model/solvers/rwa/design/design-bounds.h"
#include "model/solvers/rwa/design/ejection-search.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

/// For the fewest chains, and then the fewest regenerators.
const Steering FEWEST_CHAINS{1, 1000, 0};

std::string
ExplainNoChain(const DesignProblem& problem, Pair pair)
{
    const bool isProtected = problem.graph.routesPerRequest > 1;
    const double reachKm = pair.reachKm;
    pair.reachKm = problem.regenerates ? UNUSABLE : reachKm;
    const Model model(problem.graph, {{pair, 1}}, Random(0, 0));
    if (!model.impossible.empty() &&
        (!problem.regenerates || !isProtected || model.impossible[0].reason == NO_PATH))
    {
        return model.impossible[0].reason;
    }
    return fmt::format("{} lightpaths{}{}",
                       isProtected ? "a search found no route of protected" : "it has no route of",
                       reachKm != UNUSABLE ? fmt::format(" within the longest reach, of {} km",
                                                         FormatNumber(reachKm, 6))
                                           : "",
                       pair.maxMs != UNUSABLE
                           ? ", that keeps its limit on delay of " + FormatTime(pair.maxMs / 1000)
                           : "");
}

} // namespace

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

/// It keeps only what is installed.
void
Designer::LeaveOut(DemandId demand, const Design& installed, std::string reason)
{
    m_problem.mbps[demand] = installed.GetCapacityMbps(demand);
    m_reasons[demand] = std::move(reason);
    m_open[demand] = installed.GetChains()[demand];
}

void
Designer::RouteOpenly()
{
    const Steering steering = IsForWavelengths() ? FEWEST_CHAINS : Steering{1, 0, 0};
    const Design installed = MakeInstalled(BLOCKED);
    Design open = installed;
    for (const DemandId demand : installed.ListShort())
    {
        if (!m_builder.Fill(open, demand, steering, m_random) && m_builder.IsRoutable(demand))
        {
            m_builder.Fill(open, demand, steering, m_random);
        }
    }
    m_open = open.GetChains();
    for (const DemandId demand : open.ListShort())
    {
        LeaveOut(demand, installed, ExplainNoChain(m_problem, m_problem.needs[demand].pair));
    }
}

/// A new chain in place of one that may not stay is a move. The largest demands get those allowed.
void
Designer::RationMoves()
{
    const Design installed = MakeInstalled(m_limit);
    std::vector<DemandId> forced = installed.ListShort();
    EraseIf(forced,
            [&](DemandId demand) { return AllOf(m_problem.installed[demand], &Chain::installed); });
    SortBy(forced, [&](DemandId demand) {
        return installed.GetCapacityMbps(demand) - m_problem.mbps[demand];
    });
    for (size_t index = m_problem.plan.maxMoves.value_or(UINT32_MAX); index < forced.size();
         ++index)
    {
        LeaveOut(
            forced[index],
            installed,
            fmt::format("an installed route of it breaks a limit, and {} leaves no move for it",
                        OptionName("max-moves", std::to_string(*m_problem.plan.maxMoves))));
    }
}

Design
Designer::MakeInstalled(uint32_t limit) const
{
    Chains chains = m_problem.installed;
    for (std::vector<Chain>& own : chains)
    {
        EraseIf(own, [](const Chain& chain) { return !chain.installed; });
    }
    Design design(m_problem, limit);
    design.Load(chains);
    return design;
}

/// The largest demands first, until the time is up.
void
Designer::FillAll(Design& design, const Steering& steering, const Effort& effort)
{
    std::vector<DemandId> demands = design.ListShort();
    m_random.Shuffle(demands);
    SortBy(demands, [&](DemandId demand) { return -m_problem.mbps[demand]; });
    for (size_t index = 0; index < demands.size() && !effort.IsOverdue(); ++index)
    {
        m_builder.Fill(design, demands[index], steering, m_random);
    }
    design.Commit();
}

/// The default work of a stage, which grows with the chains that it may change.
double
Designer::GetWork() const
{
    constexpr double WORK_PER_CHAIN = 4e5;
    constexpr double WORK_PER_STEP = 2e3;
    constexpr double MAX_WORK = 1e8;
    constexpr double LEAST_WORK_PER_CHAIN = 1e4;
    const double chains = SumBy(m_problem.needs, &Need::count);
    const std::optional<uint64_t>& iterations = m_options.budget.iterations;
    const double most = iterations ? WORK_PER_STEP * static_cast<double>(*iterations) : MAX_WORK;
    return std::max(std::min({WORK_PER_CHAIN * chains, MAX_WORK, most}),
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

/// The fewest chains that carry the demands, on few wavelengths.
Design
Designer::Pack(bool isFromScratch, const Effort& effort)
{
    Design design = isFromScratch ? Design(m_problem, m_limit) : MakeInstalled(m_limit);
    Design open = design;
    const bool routesAgain = isFromScratch || (!IsForWavelengths() && m_problem.classes.size() > 1);
    if (routesAgain)
    {
        open.SetLimit(BLOCKED);
        FillAll(open, FEWEST_CHAINS, effort);
    }
    PackLightpaths(m_problem,
                   routesAgain ? open.GetChains() : m_open,
                   GetRelaxation(effort),
                   m_options,
                   effort,
                   design);
    return design;
}

/// Fits what is short, and takes wavelengths away if they are the goal.
void
Designer::Fit(Design& design, const Effort& effort)
{
    constexpr size_t ANY_MOVES = UINT32_MAX;
    if (design.ListShort().empty() && !IsForWavelengths())
    {
        return;
    }
    const Relaxation& relaxation = GetRelaxation(effort);
    EjectionSearch search(m_problem,
                          m_builder,
                          relaxation.prices,
                          Random(m_options.budget.seed, 2));
    // Where not all can fit, the annealing is better at carrying much.
    Effort stage = relaxation.bound > m_limit ? effort.Chore(1, 1) : effort.Stage(1, GetWork());
    // One rate on unchanging lightpaths is what the conflict search has tried already.
    const bool hasMeans = m_problem.regenerates || m_problem.plan.maxMoves > 0U;
    if (search.Fit(design, m_problem.plan.maxMoves.value_or(ANY_MOVES), stage) &&
        IsForWavelengths() && hasMeans)
    {
        search.Narrow(design,
                      std::max(GetFirstBound(), m_options.budget.target.value_or(0)),
                      stage);
    }
}

void
Designer::Keep(Design design)
{
    if (!m_design || design.GetRank() < m_design->GetRank())
    {
        m_design = std::move(design);
    }
}

void
Designer::StartGreedily(const Effort& effort)
{
    Design first = MakeInstalled(m_limit);
    for (const DemandId demand :
         OrderBy(m_open.size(), [&](DemandId id) { return -m_problem.mbps[id]; }))
    {
        for (const Chain& chain : m_open[demand])
        {
            if (!chain.installed)
            {
                first.Light(demand, chain);
            }
        }
    }
    FillAll(first, {1, 0, 0}, effort);
    Keep(std::move(first));
    // Of a fiber's price, for the demand that lights it. All of it tends to light a tree.
    for (const double share : {0.1, 1.0, 0.01})
    {
        if (m_problem.goal == DesignProblem::Goal::COST && !effort.IsOverdue())
        {
            Design design = MakeInstalled(m_limit);
            FillAll(design, {1, 0, share}, effort);
            Keep(std::move(design));
        }
    }
}

void
Designer::Start(const Effort& effort)
{
    if (!IsForWavelengths())
    {
        StartGreedily(effort);
    }
    const bool isSqueezed = m_design && m_problem.goal == DesignProblem::Goal::DELAY &&
                            m_design->GetChannels().IsTight() &&
                            !Fits(m_design->GetValue(), m_leastValue);
    if (!m_design || !m_design->ListShort().empty() || (isSqueezed && !effort.IsOverdue()))
    {
        Design design = Pack(false, effort.Share(0.4));
        Fit(design, effort.Share(0.6));
        Keep(std::move(design));
    }
    // Where every demand may move, a plan from scratch is an answer too.
    const std::optional<uint32_t>& maxMoves = m_problem.plan.maxMoves;
    const size_t movable =
        CountIf(m_problem.installed, [](const auto& own) { return !own.empty(); });
    const bool isWide = IsForWavelengths() && maxMoves &&
                        m_design->GetChannels().CountUsed() >
                            std::max(GetFirstBound(), m_options.budget.target.value_or(0));
    if (movable > 0 && maxMoves.value_or(UINT32_MAX) >= movable && !effort.IsOverdue() &&
        (isWide || (!m_design->ListShort().empty() && GetRelaxation(effort).bound <= m_limit)))
    {
        Design design = Pack(true, effort.Share(0.6));
        Fit(design, effort);
        Keep(std::move(design));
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
