// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

/// What one site needs for a plan's lightpaths or rings, or all sites together.
struct SiteEquipment
{
    uint64_t transmitters = 0;
    uint64_t receivers = 0;
    std::map<Equipment, double> counts; ///< Of every kind.
    std::optional<double> cost;         ///< If the plan or its modes have prices.
    std::vector<uint64_t> transceiversByMode;
};

/// The kinds that the problem's sites can need; none for MPLS.
std::vector<Equipment> ListEquipmentKinds(Problem problem);

/// Whether the plan or any of its modes has a price.
bool HasPrices(const Plan& plan);

/// Of one transceiver in that mode: the mode's price, else the plan's, else 0.
double GetTransceiverPrice(const Plan& plan, std::optional<uint32_t> mode);

double PriceEquipment(const Plan& plan, const SiteEquipment& site);

/// By node.
std::vector<SiteEquipment> ListEquipment(const Plan& plan);

SiteEquipment SumEquipment(const std::vector<SiteEquipment>& sites);

/// What the capacity costs that an MPLS plan buys; 0 if it buys none.
double SumPurchases(const Plan& plan);

/// What the plan costs: its equipment if it has prices, or its MPLS capacity if it buys any.
std::optional<double> MeasureCost(const Plan& plan);

} // namespace ns3::optinet
