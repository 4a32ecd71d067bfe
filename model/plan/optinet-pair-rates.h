// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-network.h"

#include <map>

namespace ns3::optinet
{

/// In Mb/s, by source and target.
using PairRates = std::map<std::pair<NodeId, NodeId>, double>;

inline PairRates
SumByPair(const std::vector<Demand>& demands)
{
    PairRates rates;
    for (const Demand& demand : demands)
    {
        rates[{demand.source, demand.target}] += demand.mbps;
    }
    return rates;
}

} // namespace ns3::optinet
