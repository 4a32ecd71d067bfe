// SPDX-License-Identifier: GPL-2.0-only

#include "cost-bound.h"

#include "flow-simplex.h"
#include "model/solvers/mpls/problem/placement.h"
#include "partition-separator.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr double INNER_WEIGHT = 0.3; ///< Of a known design, in the capacities that are tested.
constexpr double LEAST_RISE = 1e-4;  ///< Of the gap, for a round to count as progress.
constexpr uint32_t MAX_IDLE_ROUNDS = 25;
constexpr double METRIC_PENALTY = 2; ///< For a Mb/s of overload, in least costs of a Mb/s.

class CostBound
{
  public:
    CostBound(const FlowProblem& problem, const Routing& known, Effort effort)
        : m_problem(problem),
          m_costs(problem.costs),
          m_effort(effort),
          m_pricer(problem),
          m_slopes(Transform(problem.rows, &FlowProblem::Row::routingCost)),
          m_leastRoutingCost(m_pricer.PriceAll(m_slopes))
    {
        const std::vector<double> loads = Placement(problem.model, known).GetLoads();
        m_knownCost =
            m_costs.TotalCost(loads) + m_costs.SumRoutingCosts(loads) - m_leastRoutingCost;
        for (uint32_t span = 0; span < m_costs.CountSpans(); ++span)
        {
            m_innerMbps.push_back(m_costs.Quote(span, m_costs.ShortfallOf(span, loads)).mbps);
        }
        if (FlowSimplex::CanSolve(problem))
        {
            m_simplex.emplace(problem, problem.TakePaths(known));
        }
    }

    double Run() &&
    {
        const double bound = m_knownCost > 0 ? std::min(m_knownCost, CutAndSolve()) : 0;
        return bound + m_leastRoutingCost + m_costs.GetInstalledCost();
    }

  private:
    double CutAndSolve()
    {
        ModuleRelaxation relaxation(m_costs, m_knownCost);
        PartitionSeparator partitions(m_problem.model, m_costs, relaxation);
        // The first inequality is that of the plain linear program, which buys fractions of
        // modules.
        const Prices rents = FindRents(std::vector<double>(m_innerMbps.size()), 1);
        const Requirement plain = MakeMetricInequality(rents, true);
        relaxation.Add(plain);
        double last = 0;
        for (uint32_t idle = 0;
             relaxation.Solve(m_effort) && idle < MAX_IDLE_ROUNDS && !m_effort.IsSpent();
             ++idle)
        {
            if (relaxation.GetBound() > last + LEAST_RISE * (m_knownCost - last))
            {
                last = relaxation.GetBound();
                idle = 0;
            }
            if (Fits(m_knownCost, last))
            {
                break;
            }
            partitions.Separate(m_effort);
            SeparateMetric(relaxation, idle % 2 == 0 ? INNER_WEIGHT : 0);
        }
        return std::max(relaxation.GetBound(), plain.least);
    }

    /// Testing between the relaxation and a known design gives deeper cuts (Ben-Ameur and Neto,
    /// 2007).
    void SeparateMetric(ModuleRelaxation& relaxation, double innerWeight)
    {
        if (!m_simplex)
        {
            return;
        }
        std::vector<double> mbps = relaxation.GetMbps();
        for (size_t span = 0; span < mbps.size(); ++span)
        {
            mbps[span] += innerWeight * (m_innerMbps[span] - mbps[span]);
        }
        const Prices rents = FindRents(mbps, METRIC_PENALTY);
        relaxation.Add(MakeMetricInequality(rents, false));
        if (m_leastRoutingCost > 0)
        {
            relaxation.Add(MakeMetricInequality(rents, true));
        }
    }

    /// By row, the price of capacity when `mbps` is bought for each span, and more costs `factor`
    /// times its least cost. At a factor of 1, no module earns more rent than it costs.
    Prices FindRents(const std::vector<double>& mbps, double factor)
    {
        std::vector<double> shares(mbps.size());
        for (const FlowProblem::Row& row : m_problem.rows)
        {
            shares[row.span] += row.share;
        }
        const auto describe = [&](const FlowProblem::Row& row) {
            const ModuleCatalog& catalog = m_costs.GetCatalog(row.span);
            const double price = catalog.GetModules().empty() ? m_knownCost / row.freeMbps
                                                              : catalog.GetLeastUnitCost();
            return RowCost{row.routingCost,
                           factor * price / shares[row.span],
                           row.GetLimit(mbps[row.span])};
        };
        const std::vector<RowCost> costs = Transform(m_problem.rows, describe);
        if (!m_simplex)
        {
            return Transform(costs, [](const RowCost& cost) {
                return cost.limitMbps > 0 ? 0 : cost.penalty;
            });
        }
        constexpr double PRECISION = 1e-7;
        const double totalMbps = SumBy(m_problem.flows, &FlowProblem::Flow::mbps);
        m_simplex->SetCosts(costs, m_knownCost / totalMbps);
        m_simplex->Solve(PRECISION * m_knownCost, UNLIMITED, m_effort);
        Prices rents = m_simplex->ListRents();
        for (size_t row = 0; row < rents.size(); ++row)
        {
            rents[row] = std::clamp(rents[row], 0.0, costs[row].penalty);
        }
        return rents;
    }

    /// The rent of all capacity is at least what the flows pay on their cheapest paths. This holds
    /// for any rents, so nothing depends on how well the simplex has done.
    Requirement MakeMetricInequality(const Prices& rents, bool countsRouting)
    {
        Prices prices = rents;
        std::vector<double> factors(m_innerMbps.size());
        Requirement requirement;
        for (size_t id = 0; id < rents.size(); ++id)
        {
            const FlowProblem::Row& row = m_problem.rows[id];
            prices[id] += countsRouting ? m_slopes[id] : 0;
            factors[row.span] += rents[id] * row.share;
            requirement.least -= rents[id] * row.freeMbps;
        }
        for (uint32_t span = 0; span < factors.size(); ++span)
        {
            requirement.terms.emplace_back(span, factors[span]);
        }
        EraseIf(requirement.terms, [](const auto& term) { return term.second == 0; });
        requirement.least += m_pricer.PriceAll(prices) * (1 - REQUIREMENT_SLACK) -
                             (countsRouting ? m_leastRoutingCost : 0);
        requirement.routingFactor =
            countsRouting && SumBy(m_slopes, [](double slope) { return slope; }) > 0 ? 1 : 0;
        m_effort.Spend(m_pricer.TakeWork());
        return requirement;
    }

    const FlowProblem& m_problem;
    const CapacityCosts& m_costs;
    Effort m_effort;
    PathPricer m_pricer;
    Prices m_slopes; ///< By row, its routing cost.
    double m_leastRoutingCost;
    double m_knownCost = 0;          ///< Beyond installed capacity and the least routing cost.
    std::vector<double> m_innerMbps; ///< By span, what the known design buys.
    std::optional<FlowSimplex> m_simplex;
};

} // namespace

double
BoundCost(const Model& model, const CapacityCosts& costs, const Routing& known, Effort effort)
{
    const FlowProblem problem(model, costs, {});
    return CostBound(problem, known, effort).Run();
}

} // namespace ns3::optinet::mpls
