// SPDX-License-Identifier: GPL-2.0-only

#include "allocator.h"

namespace ns3::optinet::mpls
{

Routing
RouteShortest(const Model& model)
{
    std::vector<std::vector<uint32_t>> bySource(model.arcsFrom.size());
    for (uint32_t id = 0; id < model.commodities.size(); ++id)
    {
        bySource[model.commodities[id].ingress].push_back(id);
    }
    const auto weight = [&](LinkId link, auto... /*rates*/) { return model.Weight(link); };
    PathFinder tree(model.arcsFrom);
    TreeBuilder builder(model);
    Routing routing(model.commodities.size());
    for (NodeId source = 0; source < bySource.size(); ++source)
    {
        if (!bySource[source].empty())
        {
            tree.Grow(source, weight);
        }
        for (const uint32_t id : bySource[source])
        {
            const Commodity& commodity = model.commodities[id];
            bool isInTime = true;
            for (uint32_t egress = 0; egress < commodity.egresses.size(); ++egress)
            {
                const Trip& trip = commodity.egresses[egress].trip;
                routing[id].push_back({egress});
                tree.GetPathTo(trip.to, routing[id].back().links);
                isInTime = isInTime && model.IsInTime(routing[id].back().links, trip);
            }
            if (!isInTime)
            {
                routing[id] = builder.BuildSurely(commodity, weight);
            }
        }
    }
    return routing;
}

Routing
RouteWithRoom(const Model& model)
{
    const Routing shortest = RouteShortest(model);
    Placement placement(model);
    Allocator allocator(model, shortest, placement);
    for (const uint32_t id : model.OrderCommodities())
    {
        placement.Put(id, allocator.Allocate(id, model.limitMbps));
    }
    return placement.GetRouting();
}

auto
Allocator::WeightWithRoom(const Commodity& commodity,
                          const std::vector<double>& limitMbps,
                          LinkId avoided) const
{
    return [this, &commodity, &limitMbps, avoided](LinkId link, double heldMbps, double addedMbps) {
        return link != avoided && m_placement.HasRoom(link,
                                                      commodity.trafficClass,
                                                      heldMbps + addedMbps,
                                                      limitMbps)
                   ? m_model.Weight(link)
                   : UNUSABLE;
    };
}

bool
Allocator::CanUseShortest(uint32_t commodity,
                          const std::vector<double>& limitMbps,
                          LinkId avoided) const
{
    const Commodity& what = m_model.commodities[commodity];
    const Path& path = m_shortest[commodity].front().links;
    const auto cost = WeightWithRoom(what, limitMbps, avoided);
    return !what.IsHose() && std::all_of(path.begin(), path.end(), [&](LinkId link) {
        return cost(link, 0, what.ingressMbps) != UNUSABLE;
    });
}

Layout
Allocator::AllocateWithRoom(uint32_t commodity,
                            const std::vector<double>& limitMbps,
                            LinkId avoided)
{
    const Commodity& what = m_model.commodities[commodity];
    return CanUseShortest(commodity, limitMbps, avoided)
               ? m_shortest[commodity]
               : m_builder.Build(what, WeightWithRoom(what, limitMbps, avoided));
}

Layout
Allocator::Allocate(uint32_t commodity, const std::vector<double>& limitMbps, LinkId avoided)
{
    if (CanUseShortest(commodity, limitMbps, avoided))
    {
        return m_shortest[commodity];
    }
    const Commodity& what = m_model.commodities[commodity];
    const auto weight = [&](LinkId link, auto... /*rates*/) {
        return link != avoided ? m_model.Weight(link) : UNUSABLE;
    };
    Layout layout;
    for (uint32_t egress = 0; egress < what.egresses.size(); ++egress)
    {
        if (!m_builder.Attach(what, egress, WeightWithRoom(what, limitMbps, avoided), layout))
        {
            m_builder.Force(what, egress, weight, layout);
        }
    }
    return layout;
}

} // namespace ns3::optinet::mpls
