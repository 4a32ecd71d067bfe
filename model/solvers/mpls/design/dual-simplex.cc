// SPDX-License-Identifier: GPL-2.0-only

#include "dual-simplex.h"

#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"

#include <cmath>
#include <limits>
#include <utility>

namespace ns3::optinet::mpls
{
namespace
{

constexpr double LEAST_INFEASIBILITY = 1e-7;
constexpr double LEAST_PIVOT = 1e-7;
constexpr double DUAL_SLACK = 1e-10; ///< Of Harris's ratio test, in unit costs.
constexpr double COST_PERTURBATION =
    1e-7; ///< As a share of each cost. It ends ties, and so cycles.
constexpr uint32_t MAX_IDLE_SOLVES = 5;
constexpr size_t MAX_TABLEAU_ENTRIES = 10'000'000;

} // namespace

DualSimplex::DualSimplex(std::vector<Variable> variables)
    : m_variables(std::move(variables))
{
    if (const double sum = SumBy(m_variables, &Variable::cost); sum > 0)
    {
        m_unitCost = sum / static_cast<double>(m_variables.size());
    }
    Random random(1, 0);
    for (uint32_t id = 0; id < m_variables.size(); ++id)
    {
        m_nonbasics.push_back(id);
        m_reducedCosts.push_back(m_variables[id].cost / m_unitCost *
                                 (1 - COST_PERTURBATION * random.Uniform()));
    }
}

bool
DualSimplex::IsFull() const
{
    return m_rows.size() * m_variables.size() >= MAX_TABLEAU_ENTRIES;
}

void
DualSimplex::Add(Constraint constraint)
{
    const size_t count = m_variables.size();
    std::vector<double> factors(count);
    for (const auto& [id, factor] : constraint.terms)
    {
        factors[id] += factor;
    }
    const auto factorOf = [&](uint32_t id) { return id < count ? factors[id] : 0; };
    Row added{static_cast<uint32_t>(count + m_constraints.size()),
              -constraint.least,
              Transform(m_nonbasics, factorOf)};
    for (const Row& row : m_rows)
    {
        const double factor = factorOf(row.id);
        added.value += factor * row.value;
        for (size_t column = 0; column < count && factor != 0; ++column)
        {
            added.factors[column] += factor * row.factors[column];
        }
    }
    m_rows.push_back(std::move(added));
    m_constraints.push_back(std::move(constraint));
}

DualSimplex::Row*
DualSimplex::ChooseLeaving()
{
    Row* steepest = nullptr;
    double most = 0;
    for (Row& row : m_rows)
    {
        if (row.value < -LEAST_INFEASIBILITY)
        {
            const double norm = SumBy(row.factors, [](double factor) { return factor * factor; });
            if (const double steepness = row.value * row.value / (1 + norm); steepness > most)
            {
                most = steepness;
                steepest = &row;
            }
        }
    }
    return steepest;
}

std::optional<size_t>
DualSimplex::ChooseEntering(const Row& row) const
{
    double longest = std::numeric_limits<double>::infinity();
    for (size_t column = 0; column < row.factors.size(); ++column)
    {
        if (row.factors[column] > LEAST_PIVOT)
        {
            longest =
                std::min(longest, (m_reducedCosts[column] + DUAL_SLACK) / row.factors[column]);
        }
    }
    std::optional<size_t> best;
    for (size_t column = 0; column < row.factors.size(); ++column)
    {
        const double factor = row.factors[column];
        if (factor > (best ? row.factors[*best] : LEAST_PIVOT) &&
            m_reducedCosts[column] <= longest * factor)
        {
            best = column;
        }
    }
    return best;
}

size_t
DualSimplex::Pivot(Row& leaving, size_t column)
{
    constexpr double NOISE = 1e-13;
    const double scale = -1 / leaving.factors[column];
    leaving.factors[column] = -1;
    leaving.value *= scale;
    std::vector<std::pair<size_t, double>> nonzeros;
    for (size_t at = 0; at < leaving.factors.size(); ++at)
    {
        double& factor = leaving.factors[at];
        factor = std::abs(factor) > NOISE ? factor * scale : 0;
        if (factor != 0)
        {
            nonzeros.emplace_back(at, factor);
        }
    }
    std::swap(leaving.id, m_nonbasics[column]);
    leaving.idleSolves = 0;
    const auto substitute = [&](std::vector<double>& factors) {
        const double weight = std::exchange(factors[column], 0);
        for (const auto& [at, factor] : nonzeros)
        {
            factors[at] += weight * factor;
        }
        return weight;
    };
    size_t changed = 0;
    for (Row& row : m_rows)
    {
        if (&row != &leaving && std::abs(row.factors[column]) > NOISE)
        {
            row.value += substitute(row.factors) * leaving.value;
            ++changed;
        }
    }
    substitute(m_reducedCosts);
    for (double& cost : m_reducedCosts)
    {
        cost = std::max(0.0, cost);
    }
    return changed;
}

bool
DualSimplex::Solve(Effort& effort)
{
    while (Row* leaving = ChooseLeaving())
    {
        const std::optional<size_t> column = ChooseEntering(*leaving);
        if (!column || effort.IsSpent())
        {
            return false;
        }
        effort.Spend(0.1 *
                     static_cast<double>((Pivot(*leaving, *column) + 30) * m_variables.size()));
    }
    DropIdleConstraints();
    return true;
}

void
DualSimplex::DropIdleConstraints()
{
    for (Row& row : m_rows)
    {
        const bool isIdle = row.id >= m_variables.size() && row.value > LEAST_INFEASIBILITY;
        row.idleSolves = isIdle ? row.idleSolves + 1 : 0;
        if (row.idleSolves > MAX_IDLE_SOLVES)
        {
            m_constraints[row.id - m_variables.size()] = {};
        }
    }
    EraseIf(m_rows, [](const Row& row) { return row.idleSolves > MAX_IDLE_SOLVES; });
}

std::vector<double>
DualSimplex::ListValues() const
{
    std::vector<double> values(m_variables.size());
    for (const Row& row : m_rows)
    {
        if (row.id < values.size())
        {
            values[row.id] = std::max(0.0, row.value);
        }
    }
    return values;
}

double
DualSimplex::ComputeBound() const
{
    std::vector<double> reduced = Transform(m_variables, &Variable::cost);
    double bound = 0;
    for (size_t column = 0; column < m_nonbasics.size(); ++column)
    {
        if (m_nonbasics[column] < m_variables.size())
        {
            continue;
        }
        const Constraint& constraint = m_constraints[m_nonbasics[column] - m_variables.size()];
        const double dual = m_unitCost * m_reducedCosts[column];
        bound += dual * constraint.least;
        for (const auto& [id, factor] : constraint.terms)
        {
            reduced[id] -= dual * factor;
        }
    }
    for (size_t id = 0; id < reduced.size(); ++id)
    {
        bound += std::min(0.0, reduced[id]) * m_variables[id].most;
    }
    return bound;
}

} // namespace ns3::optinet::mpls
