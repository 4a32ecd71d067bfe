// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-solve.h"

namespace ns3::optinet
{

// An option that would have no effect is refused. Both throw std::invalid_argument.

void RequireOptionsApply(Problem problem, const Instance& instance, const SolveOptions& options);
void RequireOptionsFitMethod(Problem problem, const SolveOptions& options);

} // namespace ns3::optinet
