// SPDX-License-Identifier: GPL-2.0-only

#include "cspf-router.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{

Routing
RouteShortest(const Model& model)
{
    return RouteShortest(model, Transform(model.network->links, &Link::weight));
}

Routing
RouteShortest(const Model& model, const std::vector<double>& lengths)
{
    std::vector<std::vector<uint32_t>> bySource(model.graph.CountNodes());
    for (uint32_t id = 0; id < model.commodities.size(); ++id)
    {
        bySource[model.commodities[id].ingress].push_back(id);
    }
    const auto weight = [&](LinkId link, auto... /*rates*/) { return lengths[link]; };
    ConstrainedPathSearch tree(model.graph);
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
                const PathQuery& query = commodity.egresses[egress].query;
                routing[id].push_back({egress});
                tree.GetPathTo(query.to, routing[id].back().links);
                isInTime = isInTime && query.Allows(model.graph, routing[id].back().links);
            }
            if (!isInTime)
            {
                routing[id] = builder.BuildForced(commodity, weight);
            }
        }
    }
    return routing;
}

Routing
RouteCheapest(const Model& model, const RouteCosts& costs)
{
    std::vector<double> lengths(model.CountLinks());
    for (LinkId link = 0; link < lengths.size(); ++link)
    {
        lengths[link] = costs.PerMbps(link);
    }
    return RouteShortest(model, lengths);
}

Routing
RouteCspf(const Model& model)
{
    const Routing shortest = RouteShortest(model);
    Placement placement(model);
    CspfRouter router(model, shortest, placement);
    for (const uint32_t id : model.OrderCommodities())
    {
        placement.Put(id, router.Allocate(id, model.limitMbps));
    }
    return placement.GetRouting();
}

auto
CspfRouter::WeightWithRoom(const Commodity& commodity,
                           const std::vector<double>& limitMbps,
                           LinkId avoided) const
{
    return [this, &commodity, &limitMbps, avoided](LinkId link, double heldMbps, double addedMbps) {
        const double mbps = heldMbps + addedMbps;
        return link != avoided && m_placement.HasRoom(link, commodity.trafficClass, mbps, limitMbps)
                   ? m_model.Weight(link)
                   : UNUSABLE;
    };
}

bool
CspfRouter::CanUseShortest(uint32_t commodity,
                           const std::vector<double>& limitMbps,
                           LinkId avoided) const
{
    const Commodity& trunk = m_model.commodities[commodity];
    const Path& path = m_shortest[commodity].front().links;
    const auto cost = WeightWithRoom(trunk, limitMbps, avoided);
    return !trunk.IsHose() && std::all_of(path.begin(), path.end(), [&](LinkId link) {
        return cost(link, 0, trunk.ingressMbps) != UNUSABLE;
    });
}

LspSet
CspfRouter::AllocateWithRoom(uint32_t commodity,
                             const std::vector<double>& limitMbps,
                             LinkId avoided)
{
    const Commodity& trunk = m_model.commodities[commodity];
    return CanUseShortest(commodity, limitMbps, avoided)
               ? m_shortest[commodity]
               : m_builder.Build(trunk, WeightWithRoom(trunk, limitMbps, avoided));
}

LspSet
CspfRouter::Allocate(uint32_t commodity, const std::vector<double>& limitMbps, LinkId avoided)
{
    if (CanUseShortest(commodity, limitMbps, avoided))
    {
        return m_shortest[commodity];
    }
    const Commodity& trunk = m_model.commodities[commodity];
    const auto weight = [&](LinkId link, auto... /*rates*/) {
        return link != avoided ? m_model.Weight(link) : UNUSABLE;
    };
    LspSet lsps;
    for (uint32_t egress = 0; egress < trunk.egresses.size(); ++egress)
    {
        if (!m_builder.Attach(trunk, egress, WeightWithRoom(trunk, limitMbps, avoided), lsps))
        {
            m_builder.Force(trunk, egress, weight, lsps);
        }
    }
    return lsps;
}

} // namespace ns3::optinet::mpls
