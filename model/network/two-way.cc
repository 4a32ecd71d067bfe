// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-text.h"
#include "optinet-two-way.h"

#include "ns3/optinet-ranges.h"

#include <stdexcept>

namespace ns3::optinet
{

void
MakeTwoWay(Instance& instance)
{
    if (!instance.trunks.empty())
    {
        throw std::invalid_argument("a trunk has one ingress, and cannot be turned round");
    }
    const std::vector<Demand> back = Transform(instance.demands, [](Demand demand) {
        std::swap(demand.source, demand.target);
        return demand;
    });
    Append(instance.demands, back);
    for (DemandMatrix& matrix : instance.matrices)
    {
        Append(matrix.mbps, std::vector(matrix.mbps));
    }
    bool hasRoutingCosts = false;
    for (Link& link : instance.network.links)
    {
        hasRoutingCosts = hasRoutingCosts || link.offer.routingCost > 0;
        link.offer.routingCost /= 2;
    }
    instance.assumptions.push_back(
        "each demand is sent back as well: " + Plural(back.size(), "demand") + " added" +
        (hasRoutingCosts ? ", and each direction pays half of a link's routing cost" : ""));
}

} // namespace ns3::optinet
