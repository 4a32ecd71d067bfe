// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

#include "ns3/optinet-cuts.h"

namespace ns3::optinet
{

// The links that LSPs cross: those of the network, or in a stack plan its lightpaths.

struct MplsLink
{
    NodeId from = 0;
    NodeId to = 0;
    double delayMs = 0;
};

/// On its working route.
MplsLink GetEndsAndDelay(const Network& network, const Lightpath& lightpath);

size_t CountMplsLinks(const Plan& plan);
MplsLink GetMplsLink(const Plan& plan, LinkId link);

/// "link 3 (A -> B)" or "lightpath 3 (A -> B)".
std::string DescribeMplsLink(const Plan& plan, LinkId link);

/// The network's single cuts, each with the links that it takes down.
std::vector<Cut> ListMplsCuts(const Plan& plan);

/// Whether routers act on a cut.
inline bool
HasMplsProtection(const Plan& plan)
{
    return plan.protection == Protection::FRR || plan.protection == Protection::REROUTE;
}

} // namespace ns3::optinet
