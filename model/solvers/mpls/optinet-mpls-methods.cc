// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-mpls-methods.h"

#include "model/solvers/mpls/bounds/lower-bound.h"

namespace ns3::optinet
{

using namespace mpls;

double
MplsLowerBound(const Plan& plan, const Effort& effort)
{
    return FindLowerBound(Model(plan), plan.maxSplits.value_or(ANY_SPLITS), effort);
}

} // namespace ns3::optinet
