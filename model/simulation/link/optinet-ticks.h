// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/nstime.h"

#include <cmath>
#include <cstdint>

namespace ns3::optinet
{

/// Simulated time in steps of ns-3's resolution, a nanosecond by default. The data plane passes
/// these along, which spares it a call to `Simulator::Now` in each part.
using Ticks = int64_t;

/// Later than any run lasts, and small enough to be added to a time.
constexpr double FAR_TICKS = 1e18;

inline double
TicksPerSecond()
{
    return static_cast<double>(Seconds(1).GetTimeStep());
}

inline Ticks
ToTicks(double seconds)
{
    return std::llround(std::fmin(seconds * TicksPerSecond(), FAR_TICKS));
}

inline double
ToSeconds(Ticks ticks)
{
    return static_cast<double>(ticks) / TicksPerSecond();
}

} // namespace ns3::optinet
