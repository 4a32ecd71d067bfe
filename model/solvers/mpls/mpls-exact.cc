// SPDX-License-Identifier: GPL-2.0-only

#include "mpls-best.h"
#include "optinet-mpls-methods.h"
#include "path-finder.h"
#include "placement.h"
#include "shortener.h"

#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

using namespace mpls;
using Status = ProgramResult::Status;
using Sum = IntegerProgram::Sum;
using Variable = IntegerProgram::Variable;

/// Objectives are in hundredths of a percent, so that the solvers' tolerances do not show.
constexpr double OBJECTIVE_SCALE = 1e4;

/// A binary variable for each egress and link says whether the egress's path takes the link.
class Formulation
{
  public:
    explicit Formulation(const Model& model)
        : m_model(model),
          m_links(model.network->links),
          m_fillOf(model.limitMbps.size())
    {
        for (const Commodity& commodity : model.commodities)
        {
            AddCommodity(commodity);
        }
    }

    /// The least objective within the limits, which together may be passed by `overloadMbps`.
    IntegerProgram ForObjective(double overloadMbps) const
    {
        IntegerProgram program = m_program;
        const Sum overload = AddLimits(program, overloadMbps > 0);
        if (overloadMbps > 0)
        {
            program.RequireAtMost(overload, overloadMbps);
        }
        const Variable highest = program.AddReal();
        Sum objective;
        for (LinkId link = 0; link < m_links.size(); ++link)
        {
            const Variable utilization = m_model.minimizesMean ? program.AddReal() : highest;
            Sum sum = m_fillOf[m_model.RowOf(link)];
            sum.push_back({-1 / m_model.usableShare, utilization});
            program.RequireAtMost(sum, 0);
            objective.push_back(
                {OBJECTIVE_SCALE / static_cast<double>(m_links.size()), utilization});
        }
        program.SetObjective(m_model.minimizesMean ? objective : Sum{{OBJECTIVE_SCALE, highest}});
        return program;
    }

    IntegerProgram ForLeastOverload() const
    {
        IntegerProgram program = m_program;
        program.SetObjective(AddLimits(program, true));
        return program;
    }

    /// A path may come with circles beside it, which only a search through its links leaves out.
    Routing ReadRouting(const std::vector<double>& values) const
    {
        PathFinder finder(m_model.arcsFrom);
        Routing routing;
        auto takes = m_takes.begin();
        for (const Commodity& commodity : m_model.commodities)
        {
            Layout& layout = routing.emplace_back();
            for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress, ++takes)
            {
                layout.push_back({egress});
                const auto cost = [&](LinkId link) {
                    return (*takes)[link] && values[*(*takes)[link]] > 0.5 ? 1 : UNUSABLE;
                };
                if (finder.Find(commodity.egresses[egress].trip, cost, layout.back().links) ==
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

    ByLink AddPath(const Trip& trip)
    {
        ByLink takes(m_links.size());
        std::vector<Sum> leaving(m_model.arcsFrom.size());
        Sum delay;
        for (LinkId id = 0; id < m_links.size(); ++id)
        {
            const Link& link = m_links[id];
            const double delayMs = link.delayMs + trip.allowanceMs;
            if (link.to == trip.from || link.from == trip.to || link.from == link.to ||
                !Fits(delayMs + trip.leastDelayToEnd[link.to], trip.maxDelayMs))
            {
                continue;
            }
            takes[id] = m_program.AddInteger(1);
            leaving[link.from].push_back({1, *takes[id]});
            leaving[link.to].push_back({-1, *takes[id]});
            delay.push_back({delayMs, *takes[id]});
        }
        for (NodeId node = 0; node < leaving.size(); ++node)
        {
            if (!leaving[node].empty())
            {
                m_program.RequireEqual(leaving[node],
                                       (node == trip.from ? 1 : 0) - (node == trip.to ? 1 : 0));
            }
        }
        if (trip.maxDelayMs != UNLIMITED)
        {
            m_program.RequireAtMost(delay, trip.maxDelayMs);
        }
        return takes;
    }

    void Reserve(const Commodity& commodity, LinkId link, double mbps, Variable variable)
    {
        for (const uint32_t limit : m_model.limitsOf[commodity.trafficClass])
        {
            const uint32_t row = m_model.RowOf(link, limit);
            m_fillOf[row].push_back({mbps / m_model.limitMbps[row], variable});
        }
    }

    void AddCommodity(const Commodity& commodity)
    {
        const size_t first = m_takes.size();
        for (const Egress& egress : commodity.egresses)
        {
            m_takes.push_back(AddPath(egress.trip));
        }
        std::vector<Sum> entering(m_model.arcsFrom.size());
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

    /// Each egress on the link is paid for by its own rate, or all at once by the ingress rate: the
    /// dual of finding the worst mix. Returns whether the link is in the tree.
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

    /// Returns the overload in Mb/s. Under `min-max`, a whole link has no limit but the objective.
    Sum AddLimits(IntegerProgram& program, bool mayBePassed) const
    {
        Sum overload;
        for (uint32_t row = 0; row < m_fillOf.size(); ++row)
        {
            Sum sum = m_fillOf[row];
            if (sum.empty() || (!m_model.minimizesMean && m_model.LimitOf(row) == 0))
            {
                continue;
            }
            if (mayBePassed)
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
    IntegerProgram m_program;
    std::vector<ByLink> m_takes; ///< By egress, through all commodities.
    std::vector<Sum> m_fillOf;   ///< By row, its load over its limit.
};

void
RequireSmall(const Model& model)
{
    constexpr uint64_t MOST_CHOICES = 1'000'000;
    uint64_t choices = 0;
    for (const Commodity& commodity : model.commodities)
    {
        choices += commodity.egresses.size() * model.capacityMbps.size();
    }
    if (choices > MOST_CHOICES)
    {
        throw std::invalid_argument(fmt::format("the integer program would have {} binary "
                                                "variables, and the limit is {}; use --method best",
                                                FormatCount(choices),
                                                FormatCount(MOST_CHOICES)));
    }
}

Outcome
RouteExactly(const Job& job)
{
    const Model& model = job.model;
    if (model.commodities.empty())
    {
        return {};
    }
    RequireSmall(model);
    const Formulation formulation(model);
    Budget timed;
    timed.seconds = job.effort.GetSecondsLeft().value_or(60);
    const Effort clock(timed);
    const auto solve = [&](const IntegerProgram& program, double timeShare) {
        return SolveProgram(program,
                            job.options.solver,
                            timeShare * clock.GetSecondsLeft().value());
    };

    ProgramResult result = solve(formulation.ForObjective(0), 0.9);
    const bool cannotFit = result.status == Status::INFEASIBLE;
    if (cannotFit)
    {
        result = solve(formulation.ForLeastOverload(), 0.5);
    }
    if (cannotFit && result.status == Status::OPTIMAL)
    {
        result = solve(formulation.ForObjective(result.objective * (1 + 1e-7) + 1e-7), 0.9);
    }

    Outcome outcome{result.values.empty() ? Routing() : formulation.ReadRouting(result.values)};
    if (result.status == Status::OPTIMAL && !outcome.routing.empty())
    {
        if (!model.minimizesMean)
        {
            outcome.routing = Shorten(model, outcome.routing, job.effort.Chore(1, 1e7));
        }
        outcome.lowerBound = Placement(model, outcome.routing).Measure().objective;
        outcome.notes.push_back(
            result.solver + (cannotFit
                                 ? " has proved that no plan fits, and that none has less overload"
                                 : " has proved this routing optimal"));
        return outcome;
    }
    const bool hasFoundOne = !outcome.routing.empty();
    outcome = RouteBest(job, outcome.routing);
    outcome.notes.push_back(
        fmt::format("{} found {} in {} (--time), so this is what the method best makes {}",
                    result.solver,
                    hasFoundOne ? "no proof" : "no plan",
                    FormatTime(*timed.seconds),
                    hasFoundOne ? "of its plan" : "instead"));
    return outcome;
}

} // namespace

Solution
SolveMplsExact(const Task& task)
{
    return Dimension(task, {RouteExactly});
}

} // namespace ns3::optinet
