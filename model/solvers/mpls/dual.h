// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "path-finder.h"

#include "ns3/optinet-effort.h"

namespace ns3::optinet::mpls
{

/// A price for each Mb/s on each row, 0 or more. Any prices give a true lower bound: no plan routes
/// its traffic for less than the cheapest paths cost, nor pays more than its rows can hold.
using Prices = std::vector<double>;

/// Commodities that one tree of cheapest paths serves, in the order of their classes.
std::vector<std::vector<uint32_t>> GroupBySource(const Model& model);

/// What a Mb/s on the link adds to the objective, if that is the mean.
inline double
MeanPerMbps(const Model& model, LinkId link)
{
    return model.minimizesMean
               ? 1 / (model.capacityMbps[link] * static_cast<double>(model.capacityMbps.size()))
               : 0;
}

/// What a Mb/s of the class pays on a link, with its part of the mean if that is the objective.
double PriceOf(const Model& model, const Prices& prices, LinkId link, TrafficClass trafficClass);

/// `PriceOf` for each link.
std::vector<double> LinkPrices(const Model& model, const Prices& prices, TrafficClass trafficClass);

/// The bound that follows if all traffic pays at least `leastPaid` at these prices.
double BoundFrom(const Model& model, const Prices& prices, double leastPaid);

/// The bound at these prices. A hose sends all it may to its dearest egresses.
double BoundAt(const Model& model, const Prices& prices, Effort& effort);

/// A stronger bound where there are hoses, found by ascent from these prices.
double BoundHoses(const Model& model, const Prices& prices, Effort effort);

/// Under `min-max`: all trunks may send a node its full rates at once, over the links that enter
/// it.
double BoundByNodes(const Model& model);

/// Under `min-max`: a large demand on at most `maxSplits` paths fills even the widest that far.
double BoundByLargestDemands(const Model& model, uint32_t maxSplits);

} // namespace ns3::optinet::mpls
