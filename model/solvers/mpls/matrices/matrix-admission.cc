// SPDX-License-Identifier: GPL-2.0-only

#include "matrix-routing.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{

Routing
AdmitForMatrices(const MatrixModel& day, const Routing& routing, bool mayReroute)
{
    MatrixPlacement placement(day);
    ConstrainedPathSearch search(day.model.graph);
    for (const TrafficClass trafficClass : day.model.ListClasses())
    {
        std::vector<uint32_t> order = day.model.OrderCommodities(trafficClass);
        SortBy(order, [&](uint32_t id) { return !day.isPinned[id]; });
        for (const uint32_t id : order)
        {
            placement.Replace(id, routing[id]);
            const auto fits = [&](LinkId link) {
                return placement.HasRoom(link, id, 0, day.limitMbps);
            };
            if (!AllOf(routing[id], [&](const RoutedLsp& lsp) { return AllOf(lsp.links, fits); }))
            {
                placement.Replace(id, {});
            }
        }
        for (const uint32_t id : order)
        {
            const auto cost = [&](LinkId link) {
                return placement.HasRoom(link, id, 1, day.limitMbps) ? 1 : UNUSABLE;
            };
            if (Path path; mayReroute && !day.isPinned[id] && placement.GetRouting()[id].empty() &&
                           search.Find(day.QueryOf(id), cost, path) != UNUSABLE)
            {
                placement.Replace(id, {{0, 1, path}});
            }
        }
    }
    return placement.GetRouting();
}

} // namespace ns3::optinet::mpls
