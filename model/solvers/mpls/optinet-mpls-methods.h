// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

// doc/mpls.md describes each. All give their own lower bound.

Solution SolveMplsShortest(const Task& task);
Solution SolveMplsCspf(const Task& task);
Solution SolveMplsEcmp(const Task& task);
Solution SolveMplsNd(const Task& task);
Solution SolveMplsGraspVnd(const Task& task);
Solution SolveMplsGraspVns(const Task& task);
Solution SolveMplsExact(const Task& task);
Solution SolveMplsBest(const Task& task);

} // namespace ns3::optinet
