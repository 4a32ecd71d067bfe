// SPDX-License-Identifier: GPL-2.0-only

#include "route-costs.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

constexpr double DELAY_AMONG_WEIGHTS = 1e-3; ///< What delay counts where weights decide.
constexpr double LENGTH_AMONG_MEANS = 1e-5;  ///< What length counts under `mean`.
constexpr double LEAST_WEIGHT_SHARE = 0.03;  ///< Of the mean rate.

/// Adds the values, scaled to a mean of `mean`.
void
AddScaled(std::vector<double>& sums, const std::vector<double>& values, double mean)
{
    const double total = std::accumulate(values.begin(), values.end(), 0.0);
    for (size_t link = 0; total > 0 && link < sums.size(); ++link)
    {
        sums[link] += values[link] / total * mean * static_cast<double>(sums.size());
    }
}

} // namespace

RouteCosts::RouteCosts(const Model& model)
    : perReservedMbps(model.CountLinks()),
      lengths(model.CountLinks())
{
    const std::vector<double>& delays = model.graph.resources;
    if (model.minimizesDelay)
    {
        lengths = delays;
        return;
    }
    const double scale = model.minimizesMean ? LENGTH_AMONG_MEANS : 1;
    if (model.breaksTiesByDelay && AnyOf(delays, [](double delayMs) { return delayMs > 0; }))
    {
        AddScaled(lengths, delays, scale);
    }
    else
    {
        AddScaled(lengths, Transform(model.network->links, &Link::weight), scale);
        AddScaled(lengths, delays, scale * DELAY_AMONG_WEIGHTS);
    }
    if (model.minimizesMean && !delays.empty())
    {
        // The widest link costs 1, so that length decides only ties on that one too.
        const double widest =
            *std::max_element(model.capacityMbps.begin(), model.capacityMbps.end());
        perReservedMbps = Transform(model.capacityMbps, [&](double mbps) { return widest / mbps; });
        return;
    }
    const double egresses = std::max(1.0, static_cast<double>(model.CountEgresses()));
    leastWeightMbps =
        LEAST_WEIGHT_SHARE * SumBy(model.commodities, &Commodity::egressMbps) / egresses;
}

RouteCosts
RouteCosts::OfReservations(const Model& model)
{
    RouteCosts costs(model);
    costs.lengths.assign(model.CountLinks(), 0);
    costs.perReservedMbps = costs.lengths;
    AddScaled(costs.perReservedMbps, Transform(model.network->links, &Link::weight), 1);
    AddScaled(costs.perReservedMbps, model.graph.resources, DELAY_AMONG_WEIGHTS);
    costs.prefersFewerLsps = true;
    return costs;
}

double
RouteCosts::Of(const Commodity& commodity,
               const LspSet& lsps,
               const std::vector<LinkLoad>& loads) const
{
    return SumBy(loads,
                 [&](const LinkLoad& load) { return load.mbps * perReservedMbps[load.link]; }) +
           SumBy(lsps, [&](const RoutedLsp& lsp) {
               return lsp.share * GetWeight(commodity.egresses[lsp.egress]) *
                      SumOver(lsp.links, lengths);
           });
}

double
RouteCosts::Of(const Model& model, const Routing& routing) const
{
    ReservationCalculator calculator(model);
    double cost = 0;
    for (size_t id = 0; id < routing.size(); ++id)
    {
        const Commodity& commodity = model.commodities[id];
        cost += Of(commodity, routing[id], calculator.Reserve(commodity, routing[id]));
    }
    return cost;
}

double
SumDemandsMbps(const Model& model)
{
    return SumBy(model.commodities, [](const Commodity& commodity) {
        return SumBy(commodity.egresses, &Egress::demandMbps);
    });
}

std::vector<double>
FindHoldingLimits(const Model& model, const Routing& routing)
{
    const Placement placement(model, routing);
    const double highest = placement.Measure().maxUtilization;
    std::vector<double> limitMbps = model.limitMbps;
    for (uint32_t row = 0; row < limitMbps.size(); ++row)
    {
        if (model.IsObjectiveRow(row))
        {
            limitMbps[row] =
                std::min(limitMbps[row], highest * model.capacityMbps[model.LinkOf(row)]);
        }
        limitMbps[row] = std::max(limitMbps[row], placement.GetLoads()[row]);
    }
    return limitMbps;
}

Model
Prioritize(Model model)
{
    for (const TrafficClass trafficClass : model.ListClasses())
    {
        model.AddLimit({TrafficClass::EF, trafficClass, 1});
    }
    return model;
}

} // namespace ns3::optinet::mpls
