// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-plan.h"

namespace ns3::optinet
{

/// Two-way traffic between two sites, or between two rings.
struct PairTraffic
{
    uint32_t first = 0;
    uint32_t second = 0;
    double mbps = 0;
};

/// One circuit for each pair of sites with a demand, at the larger of its two directions.
std::vector<PairTraffic> CircuitsOf(const Plan& plan);

} // namespace ns3::optinet
