// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-plan.h"

namespace ns3::optinet
{

std::vector<std::string>
NamesOf(Problem /*unused*/)
{
    return {"ring", "rwa", "groom", "mpls"};
}

std::vector<std::string>
NamesOf(Objective /*unused*/)
{
    return {"min-max", "mean", "total"};
}

std::vector<std::string>
NamesOf(Protection /*unused*/)
{
    return {"none", "frr", "reroute", "1+1"};
}

std::vector<std::string>
NamesOf(Disjointness /*unused*/)
{
    return {"link", "node"};
}

std::vector<std::string>
NamesOf(ShareModel /*unused*/)
{
    return {"mam", "rdm"};
}

std::string
DescribeDemand(const Plan& plan, DemandId demand)
{
    return DescribeDemand(plan.network, plan.trunks, plan.demands, demand);
}

double
LinkCapacityMbps(const Plan& plan, LinkId link)
{
    const std::optional<double>& own = plan.network.links[link].capacityMbps;
    return own ? *own : plan.capacityMbps.value();
}

} // namespace ns3::optinet
