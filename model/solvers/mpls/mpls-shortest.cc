// SPDX-License-Identifier: GPL-2.0-only

#include "allocator.h"
#include "dimension.h"
#include "optinet-mpls-methods.h"

namespace ns3::optinet
{

namespace
{

using namespace mpls;

Outcome
RouteByWeight(const Job& job)
{
    return {RouteShortest(job.model)};
}

Outcome
RouteByRoom(const Job& job)
{
    return {RouteWithRoom(job.model)};
}

} // namespace

Solution
SolveMplsShortest(const Task& task)
{
    return Dimension(task, {RouteByWeight});
}

Solution
SolveMplsCspf(const Task& task)
{
    return Dimension(task, {RouteByRoom});
}

} // namespace ns3::optinet
