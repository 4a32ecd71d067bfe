// SPDX-License-Identifier: GPL-2.0-only

#include "module-relaxation.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

constexpr double LEAST_VIOLATION = 1e-5;
constexpr double LEAST_FRACTION = 1e-3; ///< A smaller one would make steep coefficients.
constexpr double MAX_MULTIPLE = 1e4;    ///< Of a divisor. Beyond it, rounding gains nothing.
constexpr size_t MAX_DIVISORS = 6;

/// Leaves out the modules for which others give as much for no more.
std::vector<CapacityModule>
ListUsefulModules(const ModuleCatalog& catalog)
{
    std::vector<double> rates;
    for (const CapacityModule& module : catalog.GetModules())
    {
        Append(rates,
               catalog.Quote(module.mbps).cost <= module.cost
                   ? Transform(catalog.Itemize(module.mbps), &Purchase::Modules::mbps)
                   : std::vector{module.mbps});
    }
    std::vector<CapacityModule> useful = catalog.GetModules();
    EraseIf(useful, [&](const CapacityModule& module) { return !IsAmong(module.mbps, rates); });
    return useful;
}

} // namespace

ModuleRelaxation::ModuleRelaxation(const CapacityCosts& costs, double ceiling)
    : m_columns(costs.CountSpans()),
      m_support(m_columns.size()),
      m_routingUnit(ceiling / static_cast<double>(m_columns.size())),
      m_program(ListVariables(costs, ceiling)),
      m_mbps(m_columns.size()),
      m_openings(m_columns.size())
{
}

std::vector<DualSimplex::Variable>
ModuleRelaxation::ListVariables(const CapacityCosts& costs, double ceiling)
{
    std::vector<DualSimplex::Variable> variables{{m_routingUnit, ceiling / m_routingUnit}};
    for (uint32_t span = 0; span < m_columns.size(); ++span)
    {
        const ModuleCatalog& catalog = costs.GetCatalog(span);
        const double setupCost = costs.GetSetupCost(span);
        const auto add = [&](double mbps, double cost, bool opens) {
            m_columns[span].push_back({static_cast<uint32_t>(variables.size()), mbps, opens});
            const double affordable = cost > 0 ? ceiling / cost : MAX_RATE_MBPS / mbps;
            variables.push_back({cost, catalog.IsLimited() ? 1 : affordable});
        };
        for (const CapacityModule& module : ListUsefulModules(catalog))
        {
            add(module.mbps, module.cost + setupCost, true);
            if (setupCost > 0 && !catalog.IsLimited())
            {
                add(module.mbps, module.cost, false);
            }
        }
        if (catalog.IsLimited())
        {
            m_limitedSpans.push_back(span);
        }
    }
    return variables;
}

double
ModuleRelaxation::GetCoefficient(const Requirement& requirement,
                                 double factor,
                                 const Column& column)
{
    if (requirement.countsSpans)
    {
        return column.opens ? factor : 0;
    }
    // One module that meets the whole requirement counts for no more than that.
    return std::min(requirement.least, factor * column.mbps);
}

double
ModuleRelaxation::Rounding::Apply(double coefficient) const
{
    const double whole = std::floor(coefficient / divisor);
    return whole + std::min(1.0, (coefficient / divisor - whole) / fraction);
}

ModuleRelaxation::Rounding
ModuleRelaxation::Round(const Requirement& requirement) const
{
    if (requirement.least <= 0)
    {
        return {};
    }
    std::vector<std::pair<double, double>> terms; // A coefficient, and its variable's value.
    std::vector<double> divisors;
    double largest = 0;
    for (const auto& [span, factor] : requirement.terms)
    {
        for (const Column& column : m_support[span])
        {
            const double coefficient = GetCoefficient(requirement, factor, column);
            terms.emplace_back(coefficient, column.value);
            largest = std::max(largest, coefficient);
            if (divisors.size() < MAX_DIVISORS && coefficient * MAX_MULTIPLE > requirement.least &&
                !IsAmong(coefficient, divisors))
            {
                divisors.push_back(coefficient);
            }
        }
    }
    const auto measure = [&](Rounding rounding) {
        const double routing = requirement.routingFactor / (rounding.divisor * rounding.fraction);
        double lack = rounding.least - routing * m_routingCost;
        double norm = 1 + std::pow(routing * m_routingUnit, 2);
        for (const auto& [coefficient, value] : terms)
        {
            const double rounded = rounding.Apply(coefficient);
            lack -= rounded * value;
            norm += rounded * rounded;
        }
        rounding.violation = lack / std::sqrt(norm);
        return rounding;
    };
    const double scale =
        largest > 0 ? std::max(largest, requirement.least / MAX_MULTIPLE) : requirement.least;
    Rounding best = measure({scale, 1, requirement.least / scale});
    for (const double divisor : divisors)
    {
        const double multiple = requirement.least / divisor;
        if (const double fraction = multiple - std::floor(multiple); fraction >= LEAST_FRACTION)
        {
            const Rounding rounding = measure({divisor, fraction, std::ceil(multiple)});
            best = rounding.violation > best.violation ? rounding : best;
        }
    }
    return best;
}

bool
ModuleRelaxation::Add(const Requirement& requirement)
{
    const Rounding rounding = Round(requirement);
    if (rounding.violation < LEAST_VIOLATION || m_program.IsFull())
    {
        return false;
    }
    DualSimplex::Constraint constraint{
        {{0, requirement.routingFactor * m_routingUnit / (rounding.divisor * rounding.fraction)}},
        rounding.least};
    for (const auto& [span, factor] : requirement.terms)
    {
        for (const Column& column : m_columns[span])
        {
            constraint.terms.emplace_back(
                column.variable,
                rounding.Apply(GetCoefficient(requirement, factor, column)));
        }
    }
    m_program.Add(std::move(constraint));
    return true;
}

bool
ModuleRelaxation::LimitModules()
{
    bool isExceeded = false;
    for (const uint32_t span : m_limitedSpans)
    {
        if (m_openings[span] > 1 + LEAST_VIOLATION && !m_program.IsFull())
        {
            const auto negate = [](const Column& each) { return std::pair(each.variable, -1.0); };
            m_program.Add({Transform(m_columns[span], negate), -1});
            isExceeded = true;
        }
    }
    return isExceeded;
}

bool
ModuleRelaxation::Solve(Effort& effort)
{
    bool isOptimal = false;
    do
    {
        isOptimal = m_program.Solve(effort);
        m_bound = std::max(m_bound, m_program.ComputeBound());
        const std::vector<double> values = m_program.ListValues();
        m_routingCost = m_routingUnit * values[0];
        for (uint32_t span = 0; span < m_columns.size(); ++span)
        {
            m_support[span].clear();
            m_mbps[span] = 0;
            m_openings[span] = 0;
            for (Column column : m_columns[span])
            {
                column.value = values[column.variable];
                if (column.value > 0)
                {
                    m_support[span].push_back(column);
                    m_mbps[span] += column.value * column.mbps;
                    m_openings[span] += column.opens ? column.value : 0;
                }
            }
        }
    } while (isOptimal && LimitModules());
    return isOptimal;
}

} // namespace ns3::optinet::mpls
