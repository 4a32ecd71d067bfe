// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <vector>

namespace ns3::optinet
{

struct Md1kFigures
{
    double busy = 0; ///< The share of its time that the server is.
    double wait = 0; ///< Of the packets that are let in, in service times.
    double loss = 0;
};

/// Of an M/D/1/K queue. `places` counts the packet in service, and is at least 1.
Md1kFigures SolveMd1k(double load, uint32_t places);

/// A part of the packets, whose delay is that of an idle route plus a wait.
struct DelayPart
{
    double weight = 0;
    double idle = 0;
    double waitMean = 0;
    double waitVariance = 0;
    double unhindered = 1; ///< The chance of no wait at all.
};

/// Each part's wait is taken to have a gamma distribution, where there is any.
double PredictQuantile(const std::vector<DelayPart>& parts, double share);

} // namespace ns3::optinet
