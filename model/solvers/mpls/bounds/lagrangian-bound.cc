// SPDX-License-Identifier: GPL-2.0-only

#include "lagrangian-bound.h"

namespace ns3::optinet::mpls
{

SourceGroups
GroupBySource(const Model& model)
{
    SourceGroups groups;
    for (uint32_t id = 0; id < model.commodities.size(); ++id)
    {
        const Commodity& commodity = model.commodities[id];
        // Without shares, all classes pay the same.
        const TrafficClass payer =
            model.limits.size() > 1 ? commodity.trafficClass : TrafficClass::BE;
        groups[{payer, commodity.ingress}].push_back(id);
    }
    return groups;
}

double
PriceOf(const Model& model, const Prices& prices, LinkId link, TrafficClass trafficClass)
{
    double price = model.MeanPerMbps(link);
    for (const uint32_t limit : model.limitsOf[trafficClass])
    {
        price += prices[model.RowOf(link, limit)];
    }
    return price;
}

std::vector<double>
LinkPrices(const Model& model, const Prices& prices, TrafficClass trafficClass)
{
    std::vector<double> linkPrices(model.CountLinks());
    for (LinkId link = 0; link < linkPrices.size(); ++link)
    {
        linkPrices[link] = PriceOf(model, prices, link, trafficClass);
    }
    return linkPrices;
}

double
BoundFrom(const Model& model, const Prices& prices, double leastPaid)
{
    double paidWithinLimits = 0;
    double paidPerUtilization = 0;
    for (uint32_t row = 0; row < prices.size(); ++row)
    {
        if (!model.IsObjectiveRow(row))
        {
            paidWithinLimits += prices[row] * model.limitMbps[row];
        }
        else
        {
            paidPerUtilization += prices[row] * model.capacityMbps[model.LinkOf(row)];
        }
    }
    // The checker lets a load exceed its limit by a rounding error, so the bound must too.
    const double rest = std::max(0.0, leastPaid - paidWithinLimits * (1 + 1e-9));
    if (model.minimizesMean)
    {
        return rest;
    }
    return paidPerUtilization > 0 ? rest / paidPerUtilization : 0;
}

double
BoundAt(const Model& model, const Prices& prices, Effort& effort)
{
    ConstrainedPathSearch tree(model.graph);
    ConstrainedPathSearch fallback(model.graph);
    Path path;
    std::vector<std::pair<double, double>> egresses; // Each one's path price and rate.
    std::vector<double> linkPrices;
    std::optional<TrafficClass> pricedClass;
    const auto price = [&](LinkId link) { return linkPrices[link]; };
    double paid = 0;
    for (const auto& [source, group] : GroupBySource(model))
    {
        const Commodity& first = model.commodities[group.front()];
        if (std::exchange(pricedClass, first.trafficClass) != first.trafficClass)
        {
            linkPrices = LinkPrices(model, prices, first.trafficClass);
        }
        tree.Grow(first.ingress, price);
        for (const uint32_t id : group)
        {
            egresses.clear();
            for (const Egress& egress : model.commodities[id].egresses)
            {
                const PathQuery& query = egress.query;
                egresses.emplace_back(!query.IsBounded()
                                          ? tree.GetCostTo(query.to)
                                          : FollowTree(model, tree, fallback, query, price, path),
                                      egress.mbps);
            }
            paid += WorstMix(model.commodities[id].ingressMbps, egresses);
            effort.Spend(3 * static_cast<double>(egresses.size()));
        }
    }
    effort.Spend(tree.TakeWork() + fallback.TakeWork());
    return BoundFrom(model, prices, paid);
}

} // namespace ns3::optinet::mpls
