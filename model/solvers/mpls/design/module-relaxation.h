// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "dual-simplex.h"
#include "model/solvers/mpls/problem/capacity-costs.h"

namespace ns3::optinet::mpls
{

/// An inequality that every design keeps: the sum of factor * what is bought for the span, plus
/// routingFactor * the routing cost beyond the least, is at least `least`.
struct Requirement
{
    std::vector<std::pair<uint32_t, double>> terms; ///< A span, once, and its factor of 0 or more.
    double least = 0;
    bool countsSpans = false; ///< A span counts 1 if anything is bought for it, and not its Mb/s.
    double routingFactor = 0;
};

/// The linear program over the numbers of modules, under the requirements that it has been given,
/// each strengthened by mixed-integer rounding (Nemhauser and Wolsey, 1990).
class ModuleRelaxation
{
  public:
    /// Only designs that cost at most `ceiling` are of interest.
    ModuleRelaxation(const CapacityCosts& costs, double ceiling);

    /// How far the present solution is from the strongest rounding; 0 or less if it keeps that.
    double MeasureViolation(const Requirement& requirement) const
    {
        return Round(requirement).violation;
    }

    /// Adds the strongest rounding, if it is violated. Returns whether it did.
    bool Add(const Requirement& requirement);

    /// Returns whether it reached the optimum.
    bool Solve(Effort& effort);

    /// On the cost of modules, setup, and routing beyond the least.
    double GetBound() const
    {
        return m_bound;
    }

    // Of the present solution, by span.

    const std::vector<double>& GetMbps() const
    {
        return m_mbps;
    }

    /// The modules that set it up.
    const std::vector<double>& GetOpenings() const
    {
        return m_openings;
    }

  private:
    struct Column
    {
        uint32_t variable = 0;
        double mbps = 0;
        bool opens = true; ///< It can be the span's first module, and bears any setup cost.
        double value = 0;
    };

    /// The requirement, divided by `divisor` and rounded up; or unrounded, if `fraction` is 1.
    struct Rounding
    {
        double divisor = 1;
        double fraction = 1; ///< Of least / divisor.
        double least = 0;
        double violation = 0;

        double Apply(double coefficient) const;
    };

    std::vector<DualSimplex::Variable> ListVariables(const CapacityCosts& costs, double ceiling);
    static double GetCoefficient(const Requirement& requirement,
                                 double factor,
                                 const Column& column);
    Rounding Round(const Requirement& requirement) const;

    /// Returns whether any span had more than the one module that it may have.
    bool LimitModules();

    std::vector<std::vector<Column>> m_columns; ///< By span.
    std::vector<std::vector<Column>> m_support; ///< Those with a value.
    std::vector<uint32_t> m_limitedSpans;
    double m_routingUnit = 1; ///< Variable 0 is the routing cost beyond the least, in this unit.
    DualSimplex m_program;
    double m_routingCost = 0;
    double m_bound = 0;
    std::vector<double> m_mbps;
    std::vector<double> m_openings;
};

} // namespace ns3::optinet::mpls
