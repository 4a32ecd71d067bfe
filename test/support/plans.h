// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-results.h"

namespace ns3::optinet
{

/// Nodes A, B, C and so on in a row. Link 2i goes from node i to the next, and 2i + 1 back.
Network Chain(uint32_t nodes, double capacityMbps = 1000, double delayMs = 1);

/// Adds a link and its way back.
void AddDuplex(Network& network,
               NodeId a,
               NodeId b,
               double capacityMbps = 1000,
               double delayMs = 1);

/// One demand from the first node of a chain to its last, on one LSP.
Plan ChainLspPlan(uint32_t nodes, double capacityMbps, double demandMbps, double delayMs = 1);

/// A chain A-B-C with wavelengths of 100 Mb/s. A to C rides two lightpaths, and B to C the second.
Plan GroomPlan();

/// Rings {A, B} and {C, D} of 100 Mb/s, with circuits A-B of 30, A-C of 20 and D-C of 10.
Plan RingPlan();

/// A connected network with parallel links and unequal capacities, and demands of 1 to 40 Mb/s.
Instance RandomInstance(uint64_t seed, uint32_t nodes, uint32_t demands);

/// Adds a trunk from `source`, with an egress of that rate at each of the nodes.
void AddTrunk(Instance& instance,
              NodeId source,
              double ingressMbps,
              const std::vector<std::pair<NodeId, double>>& egresses,
              TrafficClass trafficClass = TrafficClass::BE);

/// A random network with pipes and hoses in three classes, some of them with delay bounds.
Instance RandomTrunks(uint64_t seed, uint32_t nodes, uint32_t trunks);

/// A ring A, B, C and so on, whose last two links close it.
Network Circle(uint32_t nodes, double capacityMbps, double delayMs = 1);

/// A plan of the given problem for a random instance, with room for its demands.
Plan RandomPlan(Problem problem, uint64_t seed);

Scenario Lasting(double seconds, double load, TrafficPattern traffic = TrafficPattern::POISSON);

/// Simulates constant rates at a load of 1 under the failures, and expects every packet counted.
Results Cutting(const Plan& plan, const std::vector<std::string>& failures, double seconds = 4);

} // namespace ns3::optinet
