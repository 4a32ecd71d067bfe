// SPDX-License-Identifier: GPL-2.0-only

#include "checker.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace ns3::optinet
{

namespace
{

/// Each site's ring: the first, for a site on several.
std::vector<std::optional<size_t>>
CheckMembership(const Plan& plan, Checker& checker)
{
    std::vector<std::optional<size_t>> ringOf(plan.network.nodes.size());
    for (size_t ring = 0; ring < plan.rings.size(); ++ring)
    {
        for (const NodeId site : plan.rings[ring].sites)
        {
            if (ringOf[site])
            {
                checker.Report(Fault::RING_MEMBERSHIP,
                               fmt::format("site {} is on ring {} and again on ring {}",
                                           plan.network.nodes[site].name,
                                           *ringOf[site],
                                           ring));
            }
            else
            {
                ringOf[site] = ring;
            }
        }
    }
    for (NodeId site = 0; site < ringOf.size(); ++site)
    {
        if (!ringOf[site])
        {
            checker.Report(Fault::RING_MEMBERSHIP,
                           fmt::format("site {} is on no ring", plan.network.nodes[site].name));
        }
    }
    return ringOf;
}

} // namespace

double
CheckRings(const Plan& plan, Checker& checker)
{
    const std::vector<std::optional<size_t>> ringOf = CheckMembership(plan, checker);

    // A pair's circuit is as wide as the larger of its two directions.
    std::map<Checker::Ends, std::pair<double, double>> pairs;
    for (const Demand& demand : plan.demands)
    {
        auto& [up, down] = pairs[std::minmax(demand.source, demand.target)];
        (demand.source < demand.target ? up : down) += demand.mbps;
    }
    std::vector<double> localMbps(plan.rings.size());
    double federalMbps = 0;
    for (const auto& [ends, rates] : pairs)
    {
        const std::optional<size_t> first = ringOf[ends.first];
        const std::optional<size_t> second = ringOf[ends.second];
        if (!first || !second)
        {
            continue;
        }
        const double mbps = std::max(rates.first, rates.second);
        localMbps[*first] += mbps;
        if (first != second)
        {
            localMbps[*second] += mbps;
            federalMbps += mbps;
        }
    }
    for (size_t ring = 0; ring < plan.rings.size(); ++ring)
    {
        checker.CheckLoad(fmt::format("ring {}", ring), localMbps[ring], *plan.capacityMbps);
    }
    checker.CheckLoad("the federal ring", federalMbps, *plan.capacityMbps);
    return static_cast<double>(plan.rings.size());
}

} // namespace ns3::optinet
