// SPDX-License-Identifier: GPL-2.0-only

#include "flow-simplex.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr double PRICE_TOLERANCE = 1e-7; ///< In unit prices.
constexpr double HOP_PRICE = 1e-2;       ///< In tolerances.
constexpr double LASTING_GAIN = 0.5;     ///< A path enters if it still has this share of its gain.
constexpr double ROW_GAIN = 2; ///< Between paths, a row enters if it gains this many times as much.
constexpr uint32_t MAX_PRICING_ROUNDS = 500;

} // namespace

bool
FlowSimplex::CanSolve(const FlowProblem& problem)
{
    constexpr size_t MAX_ROWS = 1500;
    return !problem.flows.empty() && problem.rows.size() <= MAX_ROWS;
}

FlowSimplex::FlowSimplex(const FlowProblem& problem, std::vector<Path> paths)
    : m_problem(problem),
      m_pricer(problem),
      m_basis(problem, std::move(paths)),
      m_prices(problem.rows.size())
{
}

void
FlowSimplex::SetCosts(std::vector<RowCost> costs, double unitPrice)
{
    m_costs = std::move(costs);
    m_tolerance = PRICE_TOLERANCE * unitPrice;
    m_basis.SetCosts(m_costs, m_tolerance);
}

double
FlowSimplex::GetCost() const
{
    double total = 0;
    for (size_t row = 0; row < m_costs.size(); ++row)
    {
        const RowCost& cost = m_costs[row];
        const double mbps = m_basis.GetLoads()[row];
        total += cost.slope * mbps + cost.penalty * std::max(0.0, mbps - cost.limitMbps);
    }
    return total;
}

void
FlowSimplex::PriceAll()
{
    m_bound = 0;
    for (size_t row = 0; row < m_costs.size(); ++row)
    {
        const RowCost& cost = m_costs[row];
        m_prices[row] = std::clamp(m_basis.GetPrices()[row], cost.slope, cost.slope + cost.penalty);
        m_bound -= (m_prices[row] - cost.slope) * cost.limitMbps;
    }
    m_pricer.SetPrices(m_prices, HOP_PRICE * m_tolerance);
    m_candidates.clear();
    for (uint32_t source = 0; source < m_problem.sources.size(); ++source)
    {
        m_bound += m_pricer.Price(source);
        const FlowProblem::Source& from = m_problem.sources[source];
        for (const uint32_t flow : from.flows)
        {
            const double gain = m_pricer.Measure(m_basis.GetKeyPath(flow), from.trafficClass) -
                                m_pricer.GetDistance(flow);
            if (gain > m_tolerance)
            {
                m_candidates.push_back({source, flow, gain});
            }
        }
    }
}

bool
FlowSimplex::EnterPaths(Effort& effort)
{
    for (Candidate& candidate : m_candidates)
    {
        // A large flow on a short path goes far before a row stops it.
        m_pricer.GetPath(candidate.source, candidate.flow, m_path);
        candidate.rank = -candidate.gain * m_problem.flows[candidate.flow].mbps /
                         static_cast<double>(m_path.size() + 1);
    }
    SortBy(m_candidates, [](const Candidate& candidate) { return candidate.rank; });
    bool hasEntered = false;
    for (const Candidate& candidate : m_candidates)
    {
        m_pricer.GetPath(candidate.source, candidate.flow, m_path);
        if (m_basis.Enter(candidate.flow, m_path, LASTING_GAIN * candidate.gain))
        {
            hasEntered = true;
            m_basis.SettleRows(ROW_GAIN * candidate.gain);
        }
    }
    m_basis.SettleRows();
    effort.Spend(15 * static_cast<double>(m_candidates.size()));
    return hasEntered;
}

void
FlowSimplex::Solve(double precision, double cutoff, Effort& effort)
{
    m_basis.SettleRows();
    for (uint32_t round = 0; round < MAX_PRICING_ROUNDS; ++round)
    {
        m_isPriced = GetCost() > precision;
        if (!m_isPriced)
        {
            m_bound = 0;
            break;
        }
        PriceAll();
        effort.Spend(m_pricer.TakeWork() + m_basis.TakeWork() +
                     static_cast<double>(m_problem.flows.size()));
        if (m_bound > cutoff || GetCost() - m_bound <= precision || effort.IsSpent() ||
            !EnterPaths(effort))
        {
            break;
        }
    }
    effort.Spend(m_pricer.TakeWork() + m_basis.TakeWork());
}

Prices
FlowSimplex::ListRents() const
{
    Prices rents(m_prices.size());
    for (LinkId link = 0; link < m_problem.firstRows.size() && m_isPriced; ++link)
    {
        const uint32_t first = m_problem.firstRows[link];
        if (m_costs[first].limitMbps == 0)
        {
            rents[first] =
                std::max(rents[first], m_pricer.FindIdlePrice(link) - m_costs[first].slope);
            continue;
        }
        for (uint32_t row = first; row < first + m_problem.model.limits.size(); ++row)
        {
            rents[row] = m_prices[row] - m_costs[row].slope;
        }
    }
    return rents;
}

PathFlows
RouteWithin(const FlowProblem& problem,
            const std::vector<double>& boughtMbps,
            const Routing& start,
            Effort effort)
{
    constexpr double PENALTY = 100; // In the routing costs of all links.
    const double sum = SumBy(problem.rows, &FlowProblem::Row::routingCost);
    const double unitPrice = sum > 0 ? sum : 1;
    const auto describe = [&](const FlowProblem::Row& row) {
        return RowCost{row.routingCost, PENALTY * unitPrice, row.GetLimit(boughtMbps[row.span])};
    };
    FlowSimplex simplex(problem, problem.TakePaths(start));
    simplex.SetCosts(Transform(problem.rows, describe), unitPrice);
    simplex.Solve(0, UNLIMITED, effort);
    simplex.GetBasis().Refactor();
    return simplex.GetBasis().ListPaths();
}

} // namespace ns3::optinet::mpls
