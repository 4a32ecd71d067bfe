// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

// The cost of an MPLS plan, from its links' offers. No solver uses it.

struct MplsCost
{
    double modules = 0;
    double setup = 0;     ///< Of the links that had no capacity before.
    double routing = 0;   ///< Of the working reservations, with each demand at its highest rate.
    double installed = 0; ///< Once for a link and its reverse, unless they are one-way.

    double GetTotal() const
    {
        return modules + setup + routing + installed;
    }
};

/// Whether it is an MPLS plan of least cost, whose links list their offers.
bool ListsOffers(const Plan& plan);

/// The cheapest module of that rate, if any is on offer.
std::optional<double> FindModuleCost(const CapacityOffer& offer, double mbps);

/// By the offer of the purchase's first link. A module that is not on offer counts as free.
MplsCost PricePurchase(const Plan& plan, const Purchase& purchase);

MplsCost MeasureMplsCost(const Plan& plan);

} // namespace ns3::optinet
