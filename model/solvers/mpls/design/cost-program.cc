// SPDX-License-Identifier: GPL-2.0-only

#include "cost-program.h"

#include "flow-simplex.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

/// The numbers of modules of each span, on top of a `RoutingProgram`.
class ModuleProgram
{
  public:
    using Sum = IntegerProgram::Sum;

    /// The objective is the cost times `scale`.
    ModuleProgram(const Model& model,
                  const CapacityCosts& costs,
                  RoutingProgram& routing,
                  double scale)
        : m_model(model),
          m_costs(costs),
          m_routing(routing),
          m_program(routing.program)
    {
        for (uint32_t span = 0; span < costs.CountSpans(); ++span)
        {
            AddSpan(span);
        }
        Sum objective;
        for (const auto& [variable, cost] : m_costOf)
        {
            objective.push_back({scale * cost, variable});
        }
        m_program.SetObjective(std::move(objective));
    }

    Routing Read(const std::vector<double>& values,
                 const Routing& start,
                 const Effort& effort) const
    {
        if (m_routing.read)
        {
            return m_routing.read(values);
        }
        const auto sumMbps = [&](const Sum& modules) {
            return SumBy(modules, [&](const IntegerProgram::Term& term) {
                return term.factor * std::round(values[term.variable]);
            });
        };
        constexpr double ROUTING_WORK = 1e9;
        const FlowProblem problem(m_model, m_costs, {});
        return FlowSimplex::CanSolve(problem)
                   ? problem.MakeRouting(RouteWithin(problem,
                                                     Transform(m_mbpsOf, sumMbps),
                                                     start,
                                                     effort.Chore(1, ROUTING_WORK)))
                   : Routing();
    }

  private:
    void AddSpan(uint32_t span)
    {
        const ModuleCatalog& catalog = m_costs.GetCatalog(span);
        Sum& mbps = m_mbpsOf.emplace_back();
        Sum count;
        for (const CapacityModule& module : catalog.GetModules())
        {
            const IntegerProgram::Variable number = m_program.AddInteger();
            m_costOf[number] = module.cost;
            mbps.push_back({module.mbps, number});
            count.push_back({1, number});
        }
        if (catalog.IsLimited() && !count.empty())
        {
            m_program.RequireAtMost(count, 1);
        }
        const IntegerProgram::Variable isSetUp = m_program.AddInteger(1);
        m_costOf[isSetUp] = m_costs.GetSetupCost(span);
        count.push_back({-1, isSetUp});
        m_program.RequireAtLeast(count, 0);
        for (const LinkId link : m_costs.GetLinks(span))
        {
            AddLink(link, mbps, isSetUp);
        }
    }

    void AddLink(LinkId link, const Sum& mbps, IntegerProgram::Variable isSetUp)
    {
        const double capacityMbps = m_model.capacityMbps[link];
        for (uint32_t row = m_model.RowOf(link); row < m_model.RowOf(link + 1); ++row)
        {
            Sum sum = m_routing.utilizations[row];
            if (sum.empty())
            {
                continue;
            }
            // The row is scaled so that its largest load is 1, whatever capacity the model assumes.
            const double largest = MaxBy(sum, &IntegerProgram::Term::factor)->factor;
            for (IntegerProgram::Term& term : sum)
            {
                term.factor /= largest;
            }
            for (const IntegerProgram::Term& term : mbps)
            {
                sum.push_back({-term.factor / (largest * capacityMbps), term.variable});
            }
            m_program.RequireAtMost(sum, m_costs.GetInstalledMbps(link) / (largest * capacityMbps));
        }
        for (const auto& [utilization, variable] : m_routing.utilizations[m_model.RowOf(link)])
        {
            m_costOf[variable] +=
                m_costs.GetRoutingCost(link) * utilization * m_model.limitMbps[m_model.RowOf(link)];
            if (m_costs.GetInstalledMbps(link) == 0)
            {
                m_program.RequireAtMost({{1, variable}, {-1, isSetUp}}, 0);
            }
        }
    }

    const Model& m_model;
    const CapacityCosts& m_costs;
    const RoutingProgram& m_routing;
    IntegerProgram& m_program;
    std::vector<Sum> m_mbpsOf; ///< By span, what its modules add.
    std::map<IntegerProgram::Variable, double> m_costOf;
};

/// `mbpsTo` is by node.
void
AddSourceFlow(const Model& model,
              NodeId source,
              TrafficClass trafficClass,
              const std::vector<double>& mbpsTo,
              RoutingProgram& routing)
{
    const double totalMbps = std::accumulate(mbpsTo.begin(), mbpsTo.end(), 0.0);
    std::vector<IntegerProgram::Sum> arriving(mbpsTo.size());
    for (LinkId link = 0; link < model.CountLinks(); ++link)
    {
        const auto [from, to] = model.graph.ends[link];
        if (to == source || to == from)
        {
            continue;
        }
        const IntegerProgram::Variable share = routing.program.AddReal(1);
        arriving[to].push_back({1, share});
        arriving[from].push_back({-1, share});
        for (const uint32_t limit : model.limitsOf[trafficClass])
        {
            const uint32_t row = model.RowOf(link, limit);
            routing.utilizations[row].push_back({totalMbps / model.limitMbps[row], share});
        }
    }
    for (NodeId node = 0; node < arriving.size(); ++node)
    {
        if (node != source && !arriving[node].empty())
        {
            routing.program.RequireEqual(arriving[node], mbpsTo[node] / totalMbps);
        }
    }
}

} // namespace

RoutingProgram
FormulateSplitFlows(const Model& model)
{
    std::map<std::pair<NodeId, TrafficClass>, std::vector<double>> sources;
    for (const Commodity& commodity : model.commodities)
    {
        const PathQuery& query = commodity.egresses.front().query;
        if (commodity.IsHose() || query.IsBounded())
        {
            throw std::invalid_argument(
                fmt::format("the method exact splits no hoses, and nothing within a delay bound or "
                            "{}; leave out {}, or use {}",
                            OptionName("max-stretch"),
                            OptionName("max-splits"),
                            OptionName("method", "best")));
        }
        std::vector<double>& mbpsTo = sources[{query.from, commodity.trafficClass}];
        mbpsTo.resize(model.graph.CountNodes());
        mbpsTo[query.to] += commodity.ingressMbps;
    }
    RoutingProgram routing{{}, std::vector<IntegerProgram::Sum>(model.limitMbps.size())};
    for (const auto& [source, mbpsTo] : sources)
    {
        AddSourceFlow(model, source.first, source.second, mbpsTo, routing);
    }
    return routing;
}

Design
DesignByProgram(const Job& job, RoutingProgram routing, Routing start)
{
    using Status = ProgramResult::Status;
    // Solvers can overrun their time, so the fallback plan is made first.
    DesignSearch search(job, std::move(start));
    search.Run(Briefly(job.effort, 0.25, 3));
    if (job.model.commodities.empty())
    {
        return std::move(search).Finish();
    }
    // The known cost is scaled to this, so that the solvers' tolerances do not show.
    constexpr double SCALED_COST = 1e4;
    const double knownCost = search.GetBestCost();
    const double scale = knownCost > 0 && search.IsFeasible() ? SCALED_COST / knownCost : 1;
    const ModuleProgram modules(job.model, search.GetCosts(), routing, scale);
    const double seconds = ClockForExact(job.effort).GetSecondsLeft().value();
    const bool isProtected = job.options.protection != Protection::NONE;
    const ProgramResult result =
        SolveProgram(routing.program, job.options.solver, (isProtected ? 0.6 : 0.9) * seconds);
    if (!result.values.empty())
    {
        if (Routing found = modules.Read(result.values, search.GetBest(), Effort(Budget{}));
            !found.empty())
        {
            search.Offer(std::move(found));
        }
    }
    const double cost = search.GetBestCost();
    std::string note = DescribeFalseProof(result.solver);
    if (result.status == Status::UNKNOWN || result.status == Status::FEASIBLE)
    {
        note = fmt::format("{} found no proof in {} ({}), and {}",
                           result.solver,
                           FormatTime(job.options.budget.seconds.value_or(std::round(seconds))),
                           OptionName("time"),
                           cost < knownCost ? "this is its best plan"
                                            : "no better plan than this one of the method best");
    }
    else if (result.status == Status::INFEASIBLE && !search.IsFeasible())
    {
        note = result.solver + " has proved that the modules on offer cannot carry the demands";
    }
    else if (result.status == Status::OPTIMAL && search.IsFeasible() &&
             std::abs(cost - result.objective / scale) <= SOLVER_SLACK * cost)
    {
        search.RaiseBound(cost + search.GetCosts().GetInstalledCost());
        note = result.solver +
               (isProtected ? " has proved the lower bound to be the least cost without protection"
                            : " has proved this cost the least");
    }
    return std::move(search).Finish({note});
}

} // namespace ns3::optinet::mpls
