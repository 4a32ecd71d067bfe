// SPDX-License-Identifier: GPL-2.0-only

#include "dual.h"

#include <utility>

namespace ns3::optinet::mpls
{

std::vector<std::vector<uint32_t>>
GroupBySource(const Model& model)
{
    std::map<std::pair<TrafficClass, NodeId>, std::vector<uint32_t>> byKey;
    for (uint32_t id = 0; id < model.commodities.size(); ++id)
    {
        const Commodity& commodity = model.commodities[id];
        // Without shares, all classes pay the same.
        byKey[{model.limits.size() > 1 ? commodity.trafficClass : TrafficClass::BE,
               commodity.ingress}]
            .push_back(id);
    }
    std::vector<std::vector<uint32_t>> groups;
    groups.reserve(byKey.size());
    for (auto& [key, group] : byKey)
    {
        groups.push_back(std::move(group));
    }
    return groups;
}

double
PriceOf(const Model& model, const Prices& prices, LinkId link, TrafficClass trafficClass)
{
    double price = MeanPerMbps(model, link);
    for (const uint32_t limit : model.limitsOf[trafficClass])
    {
        price += prices[model.RowOf(link, limit)];
    }
    return price;
}

std::vector<double>
LinkPrices(const Model& model, const Prices& prices, TrafficClass trafficClass)
{
    std::vector<double> linkPrices(model.capacityMbps.size());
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
        if (!model.IsLevelRow(row))
        {
            paidWithinLimits += prices[row] * model.limitMbps[row];
        }
        else
        {
            paidPerUtilization += prices[row] * model.capacityMbps[model.LinkOf(row)];
        }
    }
    // The checker lets a load pass its limit by rounding, and so does the bound.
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
    PathFinder tree(model.arcsFrom);
    PathFinder spare(model.arcsFrom);
    Path path;
    std::vector<std::pair<double, double>> egresses; // The price of the way there, and the rate.
    std::vector<double> linkPrices;
    std::optional<TrafficClass> pricedClass;
    const auto price = [&](LinkId link) { return linkPrices[link]; };
    double paid = 0;
    for (const std::vector<uint32_t>& group : GroupBySource(model))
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
                const Trip& trip = egress.trip;
                egresses.emplace_back(trip.maxDelayMs == UNLIMITED
                                          ? tree.GetCostTo(trip.to)
                                          : FollowTree(model, tree, spare, trip, price, path),
                                      egress.mbps);
            }
            paid += WorstMix(model.commodities[id].ingressMbps, egresses);
            effort.Spend(3 * static_cast<double>(egresses.size()));
        }
    }
    effort.Spend(tree.TakeWork() + spare.TakeWork());
    return BoundFrom(model, prices, paid);
}

double
BoundByNodes(const Model& model)
{
    std::vector<double> receivedMbps(model.arcsFrom.size());
    for (const Commodity& commodity : model.commodities)
    {
        std::map<NodeId, double> byTarget;
        for (const Egress& egress : commodity.egresses)
        {
            byTarget[egress.trip.to] += egress.mbps;
        }
        for (const auto& [target, mbps] : byTarget)
        {
            receivedMbps[target] += std::min(mbps, commodity.ingressMbps);
        }
    }
    std::vector<double> enteringMbps(receivedMbps.size());
    for (LinkId link = 0; link < model.capacityMbps.size(); ++link)
    {
        enteringMbps[model.network->links[link].to] += model.capacityMbps[link];
    }
    double bound = 0;
    for (const Link& link : model.network->links)
    {
        bound = std::max(bound, receivedMbps[link.to] / enteringMbps[link.to]);
    }
    return bound;
}

double
BoundByLargestDemands(const Model& model, uint32_t maxSplits)
{
    constexpr size_t LARGEST = 50;
    // Each with the least that its fullest path carries. Only ECMP splits a hose.
    std::vector<std::pair<double, const Trip*>> egresses;
    for (const Commodity& commodity : model.commodities)
    {
        const uint32_t paths = commodity.IsHose() && maxSplits != ANY_SPLITS ? 1 : maxSplits;
        for (const Egress& egress : commodity.egresses)
        {
            egresses.emplace_back(egress.mbps / paths, &egress.trip);
        }
    }
    std::stable_sort(egresses.begin(), egresses.end(), [](const auto& a, const auto& b) {
        return a.first > b.first;
    });
    egresses.resize(std::min(egresses.size(), LARGEST));

    std::vector<double> widths = model.capacityMbps;
    std::sort(widths.begin(), widths.end());
    PathFinder finder(model.arcsFrom);
    Path path;
    double bound = 0;
    for (const auto& egress : egresses)
    {
        const auto tooWide = std::partition_point(widths.begin(), widths.end(), [&](double width) {
            return finder.Find(
                       *egress.second,
                       [&](LinkId link) {
                           return model.capacityMbps[link] >= width ? 0 : UNUSABLE;
                       },
                       path) == 0;
        });
        bound = tooWide == widths.begin() ? bound : std::max(bound, egress.first / *(tooWide - 1));
    }
    return bound;
}

} // namespace ns3::optinet::mpls
