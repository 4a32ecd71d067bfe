// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "model/solvers/mpls/design/cost-program.h"
#include "model/solvers/mpls/dimensioning/least-length.h"
#include "model/solvers/mpls/problem/placement.h"

#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-option.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{
using Status = ProgramResult::Status;
using Sum = IntegerProgram::Sum;
using Variable = IntegerProgram::Variable;

/// Objectives are in hundredths of a percent or tenths of a microsecond, so that the solvers'
/// tolerances do not show.
constexpr double OBJECTIVE_SCALE = 1e4;

/// The arc-flow integer program. A binary x_el says whether egress e's path takes link l, under
/// flow conservation and the delay bound. A pipe reserves rate * x_el; see also `AddHoseLink`.
class Formulation
{
  public:
    explicit Formulation(const Model& model)
        : m_model(model),
          m_links(model.network->links),
          m_totalMbps(SumDemandsMbps(model)),
          m_utilizationOf(model.limitMbps.size())
    {
        for (const Commodity& commodity : model.commodities)
        {
            AddCommodity(commodity);
        }
    }

    /// Minimizes the objective, with a total overload of at most `overloadMbps`.
    IntegerProgram ForObjective(double overloadMbps) const
    {
        IntegerProgram program = m_program;
        const Sum overload = AddLimits(program, overloadMbps > 0);
        if (overloadMbps > 0)
        {
            program.RequireAtMost(overload, overloadMbps);
        }
        if (m_model.minimizesDelay)
        {
            program.SetObjective(m_meanDelay);
            return program;
        }
        const Variable highest = program.AddReal();
        Sum objective;
        for (LinkId link = 0; link < m_links.size(); ++link)
        {
            const Variable utilization = m_model.minimizesMean ? program.AddReal() : highest;
            Sum sum = m_utilizationOf[m_model.RowOf(link)];
            sum.push_back({-1 / m_model.GetUsableShare(link), utilization});
            program.RequireAtMost(sum, 0);
            objective.push_back(
                {OBJECTIVE_SCALE / static_cast<double>(m_links.size()), utilization});
        }
        program.SetObjective(m_model.minimizesMean ? objective : Sum{{OBJECTIVE_SCALE, highest}});
        return program;
    }

    /// Under `min-max`: minimizes the overload of whole links, within these two bounds.
    IntegerProgram ForLeastLinkOverload(double shareOverloadMbps, double highest) const
    {
        IntegerProgram program = m_program;
        program.RequireAtMost(AddLimits(program, true), shareOverloadMbps);
        Sum overload;
        for (LinkId link = 0; link < m_links.size(); ++link)
        {
            Sum sum = m_utilizationOf[m_model.RowOf(link)];
            sum.push_back(
                {-1, program.AddReal(std::max(0.0, highest / m_model.GetUsableShare(link) - 1))});
            program.RequireAtMost(sum, 1);
            overload.push_back({m_model.limitMbps[m_model.RowOf(link)], sum.back().variable});
        }
        program.SetObjective(overload);
        return program;
    }

    IntegerProgram ForLeastOverload() const
    {
        IntegerProgram program = m_program;
        program.SetObjective(AddLimits(program, true));
        return program;
    }

    /// For the least cost. This has to outlive the result.
    RoutingProgram ForDesign() const
    {
        return {m_program, m_utilizationOf, [this](const auto& values) {
                    return ReadRouting(values);
                }};
    }

    /// The chosen links may include cycles beside the path, which a search through them drops.
    Routing ReadRouting(const std::vector<double>& values) const
    {
        ConstrainedPathSearch search(m_model.graph);
        Routing routing;
        auto takes = m_takes.begin();
        for (const Commodity& commodity : m_model.commodities)
        {
            LspSet& lsps = routing.emplace_back();
            for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress, ++takes)
            {
                lsps.push_back({egress});
                const auto cost = [&](LinkId link) {
                    return (*takes)[link] && values[*(*takes)[link]] > 0.5 ? 1 : UNUSABLE;
                };
                if (search.Find(commodity.egresses[egress].query, cost, lsps.back().links) ==
                    UNUSABLE)
                {
                    return {};
                }
            }
        }
        return routing;
    }

  private:
    using ByLink = std::vector<std::optional<Variable>>;

    ByLink AddPath(const Egress& egress)
    {
        const PathQuery& query = egress.query;
        ByLink takes(m_links.size());
        std::vector<Sum> leaving(m_model.graph.CountNodes());
        Sum delay;
        Sum propagation;
        for (LinkId id = 0; id < m_links.size(); ++id)
        {
            const Link& link = m_links[id];
            const double delayMs = link.delayMs + query.hopResource;
            const double toGoMs = query.resourceToGo != nullptr ? query.resourceToGo[link.to] : 0;
            if (link.to == query.from || link.from == query.to || link.from == link.to ||
                !Fits(delayMs + toGoMs, query.maxResource))
            {
                continue;
            }
            takes[id] = m_program.AddInteger(1);
            leaving[link.from].push_back({1, *takes[id]});
            leaving[link.to].push_back({-1, *takes[id]});
            delay.push_back({delayMs, *takes[id]});
            propagation.push_back({link.delayMs, *takes[id]});
            m_meanDelay.push_back(
                {OBJECTIVE_SCALE * link.delayMs * egress.demandMbps / m_totalMbps, *takes[id]});
        }
        for (NodeId node = 0; node < leaving.size(); ++node)
        {
            if (!leaving[node].empty())
            {
                m_program.RequireEqual(leaving[node],
                                       (node == query.from ? 1 : 0) - (node == query.to ? 1 : 0));
            }
        }
        if (query.maxResource != UNLIMITED)
        {
            m_program.RequireAtMost(delay, query.maxResource);
        }
        if (query.maxLinkResource != UNLIMITED)
        {
            m_program.RequireAtMost(propagation, query.maxLinkResource);
        }
        return takes;
    }

    void Reserve(const Commodity& commodity, LinkId link, double mbps, Variable variable)
    {
        for (const uint32_t limit : m_model.limitsOf[commodity.trafficClass])
        {
            const uint32_t row = m_model.RowOf(link, limit);
            m_utilizationOf[row].push_back({mbps / m_model.limitMbps[row], variable});
        }
    }

    void AddCommodity(const Commodity& commodity)
    {
        const size_t first = m_takes.size();
        for (const Egress& egress : commodity.egresses)
        {
            m_takes.push_back(AddPath(egress));
        }
        std::vector<Sum> entering(m_model.graph.CountNodes());
        for (LinkId link = 0; link < m_links.size(); ++link)
        {
            if (commodity.IsHose())
            {
                entering[m_links[link].to].push_back({1, AddHoseLink(commodity, first, link)});
            }
            else if (const std::optional<Variable>& takes = m_takes[first][link])
            {
                Reserve(commodity, link, commodity.ingressMbps, *takes);
            }
        }
        for (const Sum& sum : entering)
        {
            if (!sum.empty())
            {
                m_program.RequireAtMost(sum, 1);
            }
        }
    }

    /// The LP dual of the worst mix: with ingress rate R and egress rates r_e, the hose reserves R
    /// * u + sum_e r_e * v_e, where u + v_e >= x_el. Returns the variable for l being in the tree.
    Variable AddHoseLink(const Commodity& commodity, size_t first, LinkId link)
    {
        const Variable inTree = m_program.AddReal(1);
        const Variable byIngress = m_program.AddReal(1);
        Reserve(commodity, link, commodity.ingressMbps, byIngress);
        for (size_t egress = 0; egress < commodity.egresses.size(); ++egress)
        {
            if (const std::optional<Variable>& takes = m_takes[first + egress][link])
            {
                const Variable byEgress = m_program.AddReal(1);
                Reserve(commodity, link, commodity.egresses[egress].mbps, byEgress);
                m_program.RequireAtLeast({{1, byIngress}, {1, byEgress}, {-1, *takes}}, 0);
                m_program.RequireAtLeast({{1, inTree}, {-1, *takes}}, 0);
            }
        }
        return inTree;
    }

    /// Adds the rows that have fixed limits. Returns their total overload in Mb/s.
    Sum AddLimits(IntegerProgram& program, bool mayBeExceeded) const
    {
        Sum overload;
        for (uint32_t row = 0; row < m_utilizationOf.size(); ++row)
        {
            Sum sum = m_utilizationOf[row];
            if (sum.empty() || m_model.IsObjectiveRow(row))
            {
                continue;
            }
            if (mayBeExceeded)
            {
                sum.push_back({-1, program.AddReal()});
                overload.push_back({m_model.limitMbps[row], sum.back().variable});
            }
            program.RequireAtMost(sum, 1);
        }
        return overload;
    }

    const Model& m_model;
    const std::vector<Link>& m_links;
    double m_totalMbps;
    IntegerProgram m_program;
    Sum m_meanDelay;
    std::vector<ByLink> m_takes;      ///< x, by egress through all commodities.
    std::vector<Sum> m_utilizationOf; ///< By row, its load divided by its limit.
};

void
RequireSmall(const Model& model)
{
    constexpr uint64_t MAX_CHOICES = 1'000'000;
    const uint64_t choices = model.CountEgresses() * model.CountLinks();
    if (choices > MAX_CHOICES)
    {
        throw std::invalid_argument(fmt::format("the integer program would have {} binary "
                                                "variables, and the limit is {}; use {}",
                                                FormatCount(choices),
                                                FormatCount(MAX_CHOICES),
                                                OptionName("method", "best")));
    }
}

/// Whether `value` is below `claim` by more than a solver's tolerance.
bool
IsClearlyBelow(double value, double claim)
{
    return value < claim - SOLVER_SLACK * std::max(1.0, claim);
}

/// Solves a sequence of programs within one time limit. It measures every routing itself and keeps
/// the best, and accepts a solver's proof only if that routing confirms it.
class ExactSearch
{
  public:
    ExactSearch(const Job& job, double seconds, Outcome heuristic)
        : m_job(job),
          m_model(job.model),
          m_formulation(m_model),
          m_seconds(seconds),
          m_clock(Budget{std::nullopt, seconds, std::nullopt}),
          m_best(std::move(heuristic)),
          m_figures(Placement(m_model, m_best.routing).Measure())
    {
    }

    Outcome Run() &&
    {
        if (!SolveAll())
        {
            m_best.notes.push_back(
                fmt::format("{} found no proof in {} ({}), and {}",
                            m_result.solver,
                            FormatTime(m_seconds),
                            OptionName("time"),
                            m_isFromSolver ? "this is its best plan"
                                           : "no better plan than this one of the method best"));
        }
        else if (!IsProofConfirmed())
        {
            m_best.notes.push_back(DescribeFalseProof(m_result.solver));
        }
        else
        {
            m_best.lowerBound = m_figures.objective;
            m_best.notes = {
                m_result.solver +
                (m_figures.overloadMbps > 0
                     ? " has proved that no plan fits, and that none does better by this objective"
                     : " has proved this routing optimal")};
        }
        if (std::optional<double> unused; m_isFromSolver && !m_model.minimizesDelay)
        {
            m_best.routing = MinimizeLength(m_job, m_best.routing, unused);
        }
        return std::move(m_best);
    }

  private:
    /// The overload of the rows that have fixed limits: under `min-max`, the shares alone.
    double GetOverloadMbps(const Figures& figures) const
    {
        return m_model.minimizesMean ? figures.overloadMbps : figures.shareOverloadMbps;
    }

    /// Ties go to the routing that came first, which `best` has already made short.
    std::array<double, 4> RankWithoutTies(const Figures& figures) const
    {
        std::array<double, 4> rank = figures.Rank(m_model);
        rank.back() = 0;
        return rank;
    }

    /// The best routing's overload, plus the solver's tolerance on the largest limit it exceeds.
    double AllowOverloadMbps() const
    {
        const Placement placement(m_model, m_best.routing);
        double widestMbps = 0;
        for (uint32_t row = 0; row < m_model.limitMbps.size(); ++row)
        {
            if (!m_model.IsObjectiveRow(row) && placement.GetExcess(row) > 0)
            {
                widestMbps = std::max(widestMbps, m_model.limitMbps[row]);
            }
        }
        const double overloadMbps = GetOverloadMbps(m_figures);
        return overloadMbps + SOLVER_SLACK * std::max(widestMbps, overloadMbps);
    }

    /// Returns whether the solver has finished each program.
    bool SolveAll()
    {
        const auto isOpen = [this] {
            return m_result.status == Status::UNKNOWN || m_result.status == Status::FEASIBLE;
        };
        Solve(m_formulation.ForObjective(0));
        if (m_result.status == Status::INFEASIBLE)
        {
            Solve(m_formulation.ForLeastOverload());
            if (m_result.status != Status::OPTIMAL)
            {
                return !isOpen();
            }
            m_leastOverloadMbps = m_result.objective;
            Solve(m_formulation.ForObjective(AllowOverloadMbps()));
        }
        if (m_result.status != Status::OPTIMAL)
        {
            return !isOpen();
        }
        m_leastObjective = m_result.objective / OBJECTIVE_SCALE;
        if (!m_model.minimizesMean && !Fits(m_figures.maxUtilization, m_model.usableShare))
        {
            Solve(
                m_formulation.ForLeastLinkOverload(AllowOverloadMbps(),
                                                   m_figures.maxUtilization * (1 + SOLVER_SLACK)));
        }
        return !isOpen();
    }

    /// Whether the best routing has the values that the solver calls optimal.
    bool IsProofConfirmed() const
    {
        const double overloadMbps = GetOverloadMbps(m_figures);
        const bool hasLeastOverload =
            m_leastOverloadMbps
                ? overloadMbps > 0 && std::abs(*m_leastOverloadMbps - overloadMbps) <=
                                          AllowOverloadMbps() - overloadMbps
                : overloadMbps == 0;
        return m_result.status == Status::OPTIMAL && hasLeastOverload && m_leastObjective &&
               !IsClearlyBelow(m_figures.objective, *m_leastObjective) &&
               !IsClearlyBelow(*m_leastObjective, m_figures.objective);
    }

    void Solve(const IntegerProgram& program)
    {
        m_result =
            SolveProgram(program, m_job.options.solver, 0.95 * m_clock.GetSecondsLeft().value());
        Routing routing =
            m_result.values.empty() ? Routing() : m_formulation.ReadRouting(m_result.values);
        if (routing.empty())
        {
            return;
        }
        if (const Figures figures = Placement(m_model, routing).Measure();
            RankWithoutTies(figures) < RankWithoutTies(m_figures))
        {
            m_best.routing = std::move(routing);
            m_figures = figures;
            m_isFromSolver = true;
        }
    }

    const Job& m_job;
    const Model& m_model;
    Formulation m_formulation;
    double m_seconds;
    Effort m_clock;
    Outcome m_best;
    Figures m_figures; ///< Of `m_best`.
    bool m_isFromSolver = false;
    ProgramResult m_result; ///< Of the last program.

    // What the solver claims. The first is unset if it says that the limits can be kept.
    std::optional<double> m_leastOverloadMbps;
    std::optional<double> m_leastObjective;
};

Outcome
RouteExactly(const Job& job)
{
    const Model& model = job.model;
    if (model.commodities.empty())
    {
        return {};
    }
    RequireSmall(model);
    // Solvers can overrun their time, so the fallback plan is made first.
    const std::optional<double> timeLeft = job.effort.GetSecondsLeft();
    const Effort brief = job.effort.Share(std::min(0.2, 1 / std::max(timeLeft.value_or(1), 1.0)));
    Outcome heuristic = RouteBest({model, job.options, brief}, {});
    return ExactSearch(job, job.effort.GetSecondsLeft().value_or(60), std::move(heuristic)).Run();
}

Design
DesignExactly(const Job& job, const Routing& /*start*/)
{
    RequireSmall(job.model);
    const auto design = [&](RoutingProgram program) {
        return DesignByProgram(
            job,
            std::move(program),
            RouteBest({job.model, job.options, Briefly(job.effort, 0.1, 1)}, {}).routing);
    };
    if (job.options.maxSplits == ANY_SPLITS)
    {
        return design(FormulateSplitFlows(job.model));
    }
    const Formulation formulation(job.model);
    return design(formulation.ForDesign());
}

Solution
SolveExactly(const Task& task)
{
    const bool takesSplits =
        task.blank.minimizes == Objective::COST && task.options.maxSplits == ANY_SPLITS;
    RefuseIf(task.options.maxSplits > 1U && !takesSplits,
             OptionName("max-splits"),
             "the method exact, except for " + OptionName("max-splits", "any") + " with " +
                 OptionName("objective", "cost"));
    return MakeSolver({RouteExactly, nullptr, DesignExactly})(task);
}

const MethodTraits EXACT_TRAITS{
    {"solver", "max-splits"},
    {Objective::MIN_MAX, Objective::MEAN, Objective::DELAY, Objective::COST}};
const Registration EXACT(Problem::MPLS, "exact", 80, SolveExactly, EXACT_TRAITS);

} // namespace
} // namespace ns3::optinet::mpls
