// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>

namespace ns3::optinet
{

/// The share of its time that the server of an M/D/1/K queue is busy. `places` counts the packet
/// in service, and is at least 1.
double Md1kThroughput(double load, uint32_t places);

} // namespace ns3::optinet
