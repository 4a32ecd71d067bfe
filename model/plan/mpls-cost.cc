// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-mpls-cost.h"
#include "optinet-problem.h"
#include "optinet-reservations.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet
{

namespace
{

double
MeasureRoutingCost(const Plan& plan)
{
    const std::vector<Link>& links = plan.network.links;
    if (AllOf(links, [](const Link& link) { return link.offer.routingCost == 0; }))
    {
        return 0;
    }
    Plan atPeaks = plan;
    atPeaks.matrices.clear();
    const std::vector<ClassRates> reserved = Reservations(atPeaks);
    double cost = 0;
    for (LinkId id = 0; id < links.size(); ++id)
    {
        cost += links[id].offer.routingCost * SumOf(reserved[id]);
    }
    return cost;
}

} // namespace

bool
ListsOffers(const Plan& plan)
{
    return IsPlainMpls(plan.problem) && plan.minimizes == Objective::COST;
}

std::optional<double>
FindModuleCost(const CapacityOffer& offer, double mbps)
{
    std::optional<double> cost;
    for (const CapacityModule& module : offer.modules)
    {
        if (module.mbps == mbps && (!cost || module.cost < *cost))
        {
            cost = module.cost;
        }
    }
    return cost;
}

MplsCost
PricePurchase(const Plan& plan, const Purchase& purchase)
{
    const CapacityOffer& offer = plan.network.links[purchase.links.front()].offer;
    MplsCost cost;
    cost.modules = SumBy(purchase.modules, [&](const Purchase::Modules& modules) {
        return FindModuleCost(offer, modules.mbps).value_or(0) * static_cast<double>(modules.count);
    });
    cost.setup = offer.installedMbps > 0 ? 0 : offer.setupCost;
    return cost;
}

MplsCost
MeasureMplsCost(const Plan& plan)
{
    MplsCost cost;
    for (const Purchase& purchase : plan.purchases)
    {
        const MplsCost price = PricePurchase(plan, purchase);
        cost.modules += price.modules;
        cost.setup += price.setup;
    }
    const std::vector<std::optional<LinkId>> back = WaysBack(plan.network);
    for (LinkId id = 0; id < back.size(); ++id)
    {
        const CapacityOffer& offer = plan.network.links[id].offer;
        cost.installed += offer.isOneWay || back[id].value_or(id) >= id ? offer.installedCost : 0;
    }
    cost.routing = MeasureRoutingCost(plan);
    return cost;
}

} // namespace ns3::optinet
