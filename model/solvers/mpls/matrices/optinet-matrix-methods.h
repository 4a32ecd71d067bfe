// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

// Planning for `Plan::matrices`; see doc/day.md.

/// The plan without its matrices, and with each demand at its rate in `matrix`, or its highest.
Plan WithoutMatrices(Plan plan, const DemandMatrix* matrix = nullptr);

/// Wraps an MPLS solver, which knows one matrix alone. `best` finds one routing for all of them.
/// Any other method routes the highest rates, and is measured on the matrices.
Solution SolveMplsForMatrices(const Task& task, const Solver& solver);

/// A lower bound on the objective of an MPLS plan.
double MplsBoundForMatrices(const Plan& plan, const Budget& budget);

} // namespace ns3::optinet
