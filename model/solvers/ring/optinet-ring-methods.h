// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

/// One greedy pass: keeps merging the two rings with the most traffic between them that fit.
Solution SolveRingsByCut(const Task& task);

/// The greedy pass, then passes on randomly disturbed traffic figures.
Solution SolveRingsByRestarts(const Task& task);

double RingLowerBound(const Plan& plan);

} // namespace ns3::optinet
