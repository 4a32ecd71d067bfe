// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-effort.h"

#include <vector>

namespace ns3::optinet::mpls
{

/// Minimizes costs of 0 or more over variables of 0 or more, under constraints that come and go:
/// the dual simplex method on a dense tableau, for the master program of a cutting-plane method.
class DualSimplex
{
  public:
    struct Variable
    {
        double cost = 0;
        double most = 0; ///< No constraint, but some optimal solution keeps it.
    };

    /// The sum of factor * variable is at least `least`. The factors are about 1 in size.
    struct Constraint
    {
        std::vector<std::pair<uint32_t, double>> terms;
        double least = 0;
    };

    explicit DualSimplex(std::vector<Variable> variables);

    /// Whether the tableau has no memory left for a constraint.
    bool IsFull() const;

    void Add(Constraint constraint);

    /// Returns whether it reached the optimum. It then drops constraints that have long been slack.
    bool Solve(Effort& effort);

    /// By variable.
    std::vector<double> ListValues() const;

    /// The Lagrangian bound of the present duals. It is worked out from the constraints as they
    /// were given, so it holds whatever the tableau's rounding errors.
    double ComputeBound() const;

  private:
    /// A basic variable = value + the sum of factor * nonbasic variable.
    struct Row
    {
        uint32_t id = 0; ///< Of a variable; after those, of a constraint's surplus.
        double value = 0;
        std::vector<double> factors{};
        uint32_t idleSolves = 0;
    };

    Row* ChooseLeaving();
    std::optional<size_t> ChooseEntering(const Row& row) const;

    /// Returns how many rows changed.
    size_t Pivot(Row& leaving, size_t column);

    void DropIdleConstraints();

    std::vector<Variable> m_variables;
    std::vector<Constraint> m_constraints;
    double m_unitCost = 1;
    std::vector<Row> m_rows;
    std::vector<uint32_t> m_nonbasics;  ///< By column, an id.
    std::vector<double> m_reducedCosts; ///< By column, in unit costs.
};

} // namespace ns3::optinet::mpls
