// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// Grooms with `groom`, which knows one matrix alone. Where the plan has matrices, `best` and
/// `exact` then need fewer lightpaths than the highest rates would, and every matrix fits them.
Solution GroomForMatrices(const Task& task, const Solver& groom);

/// A lower bound on the objective of a stack plan that has matrices. `bound` gives that of a plan
/// without any.
double StackBoundForMatrices(const Plan& plan, const std::function<double(const Plan&)>& bound);

} // namespace ns3::optinet
