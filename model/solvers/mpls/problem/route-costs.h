// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "placement.h"

namespace ns3::optinet::mpls
{

/// What routes cost once the loads have their limits: a sum over the traffic.
///
/// Under `delay` it is rate times delay. Otherwise it is rate times length, which is delay, or the
/// weight if there are weights to go by. Under `mean` that only breaks ties in the mean
/// utilization.
struct RouteCosts
{
    explicit RouteCosts(const Model& model);

    /// The rate by which an egress's length counts.
    double GetWeight(const Egress& egress) const
    {
        return std::max(egress.demandMbps, leastWeightMbps);
    }

    /// Of a Mb/s of a pipe.
    double PerMbps(LinkId link) const
    {
        return perReservedMbps[link] + lengths[link];
    }

    /// `loads` is what the LSPs reserve.
    double Of(const Commodity& commodity,
              const LspSet& lsps,
              const std::vector<LinkLoad>& loads) const;

    double Of(const Model& model, const Routing& routing) const;

    std::vector<double> perReservedMbps; ///< By link.
    std::vector<double> lengths;         ///< By link.
    /// Where length only breaks ties, a tiny demand counts as this much. It would otherwise take
    /// any detour to spare a large one a little.
    double leastWeightMbps = 0;
};

/// The rate over which the mean delay is taken.
double SumDemandsMbps(const Model& model);

/// By row, the loads that leave a routing no worse: the model's limits, or the loads that it has
/// above them. Under `min-max`, no link may pass the highest utilization either.
std::vector<double> FindHoldingLimits(const Model& model, const Routing& routing);

/// The model with a further limit for each class: it and those above it have to fit the whole link.
Model Prioritize(Model model);

} // namespace ns3::optinet::mpls
