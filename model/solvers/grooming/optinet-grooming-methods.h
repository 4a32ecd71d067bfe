// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

// doc/grooming.md describes each. They also groom for a stack plan.

Solution SolveGroomingShortest(const Task& task);
Solution SolveGroomingSas(const Task& task);
Solution SolveGroomingBest(const Task& task);
Solution SolveGroomingExact(const Task& task);

/// The node pairs that could be candidates for a bypass.
uint32_t CountCandidates(const Plan& plan);

/// The largest rate that divides every demand and a lightpath, if that is at least 1/1,024 of one.
std::optional<double> FindCommonRate(const Plan& plan);

/// On the transceivers of a plan that has so many candidates, or any.
double GroomingLowerBound(const Plan& plan, std::optional<uint32_t> candidates);

} // namespace ns3::optinet
