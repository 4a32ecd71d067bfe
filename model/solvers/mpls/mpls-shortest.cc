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
RouteWithRoom(const Job& job)
{
    const Routing shortest = RouteShortest(job.model);
    Placement placement(job.model);
    Allocator allocator(job.model, shortest, placement);
    for (const uint32_t id : job.model.OrderCommodities())
    {
        placement.Put(id, allocator.Allocate(id, job.model.limitMbps));
    }
    return {placement.GetRouting()};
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
    return Dimension(task, {RouteWithRoom});
}

} // namespace ns3::optinet
