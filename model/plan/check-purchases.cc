// SPDX-License-Identifier: GPL-2.0-only

#include "check-purchases.h"

#include "optinet-mpls-cost.h"

#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <cmath>

namespace ns3::optinet
{

namespace
{

bool
DiffersBeyondRounding(double claim, double truth)
{
    return !(std::abs(claim - truth) <= ROUNDING * truth);
}

/// Whether the links are one, or a two-way link in its two directions.
bool
CanShareModules(const Network& network, const std::vector<LinkId>& ids)
{
    const Link& first = network.links[ids.front()];
    const Link& last = network.links[ids.back()];
    return ids.size() == 1 || (ids.size() == 2 && first.from == last.to && first.to == last.from &&
                               !last.offer.isOneWay && !first.offer.isOneWay);
}

void
CheckAgainstOffer(const Plan& plan, const Purchase& purchase, Checker& checker)
{
    const auto report = [&](const std::string& what) {
        checker.Report(Fault::FALSE_PURCHASE,
                       fmt::format("the purchase for {} {}",
                                   DescribeLink(plan.network, purchase.links.front()),
                                   what));
    };
    if (!CanShareModules(plan.network, purchase.links))
    {
        report("also serves a link that needs modules of its own");
    }
    for (const Purchase::Modules& modules : purchase.modules)
    {
        if (!FindModuleCost(plan.network.links[purchase.links.front()].offer, modules.mbps))
        {
            report("has a module of " + FormatRate(modules.mbps) + ", which is not on offer");
            return;
        }
    }
    if (const double cost = PricePurchase(plan, purchase).GetTotal();
        DiffersBeyondRounding(purchase.cost, cost))
    {
        report(fmt::format("gives its cost as {}, and it is {}",
                           FormatNumber(purchase.cost, 10),
                           FormatNumber(cost, 10)));
    }
}

} // namespace

void
CheckPurchases(const Plan& plan, Checker& checker)
{
    const std::vector<Link>& links = plan.network.links;
    std::vector<double> counts(links.size());
    std::vector<double> boughtMbps(links.size());
    for (const Purchase& purchase : plan.purchases)
    {
        for (const LinkId id : purchase.links)
        {
            for (const Purchase::Modules& modules : purchase.modules)
            {
                counts[id] += static_cast<double>(modules.count);
                boughtMbps[id] += modules.mbps * static_cast<double>(modules.count);
            }
        }
        if (ListsOffers(plan))
        {
            CheckAgainstOffer(plan, purchase, checker);
        }
    }
    for (LinkId id = 0; id < links.size(); ++id)
    {
        if (plan.oneModule && counts[id] > 1)
        {
            checker.Report(Fault::FALSE_PURCHASE,
                           fmt::format("{} gets {} modules, and may get one",
                                       DescribeLink(plan.network, id),
                                       counts[id]));
        }
        const double installedMbps = links[id].offer.installedMbps;
        if (ListsOffers(plan) &&
            DiffersBeyondRounding(LinkCapacityMbps(plan, id), installedMbps + boughtMbps[id]))
        {
            checker.Report(Fault::FALSE_PURCHASE,
                           fmt::format("{} has {}, with {} installed and {} bought",
                                       DescribeLink(plan.network, id),
                                       FormatRate(LinkCapacityMbps(plan, id), 10),
                                       FormatRate(installedMbps, 10),
                                       FormatRate(boughtMbps[id], 10)));
        }
    }
}

} // namespace ns3::optinet
