// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/ipv4-address.h"
#include "ns3/node-container.h"
#include "ns3/optinet-plan.h"

#include <functional>

namespace ns3::optinet
{

constexpr uint32_t PACKET_BYTES = 1000;

/// NSFNET with 1 Gb/s links of 5 ms, and 40 Mb/s between every two nodes on shortest paths.
/// With `hasClasses`, the demands are EF, AF1 and BE in turn.
Plan MakeWorkload(bool hasClasses = false);

/// A Poisson flow over a UDP socket for each demand, and a socket that takes them on each node.
void InstallUdpFlows(const Plan& plan,
                     const NodeContainer& nodes,
                     const std::function<Ipv4Address(NodeId)>& addressOf);

/// Runs the simulator until it stops, and returns the processor time that this took.
double TimeRun(const std::function<void()>& run);

struct Sample
{
    double packetHops = 0;
    double cpuSeconds = 0;
    double waitMeanSeconds = 0; ///< Of stock ns-3.
};

/// Point-to-point links, IPv4, UDP and FlowMonitor, with static routes and no queue disc.
Sample RunStock(const Plan& plan, double seconds);

enum class Payload : uint8_t
{
    BUILT_IN,
    PACKETS,
    UDP
};

Sample RunOptinet(const Plan& plan, double seconds, Payload payload);

} // namespace ns3::optinet
