// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// A part of the measured time in which neither routes nor rates change.
struct Stretch
{
    const Phase* phase = nullptr;
    size_t interval = 0; ///< Of the hose mix or replay.
    double share = 1;    ///< Of the measured time.
};

std::vector<Stretch> ListStretches(const Installation& net);

/// What each flow sends past its ingress in one interval.
std::vector<double> AdmittedMbps(const Installation& net, size_t interval);

/// The rates at which a link serves the classes, if it is offered more than it has.
ClassRates ShareOut(const InstalledHop& hop, const ClassRates& offeredMbps);

/// Works out what built-in traffic brings to each hop, through every phase and hose mix of the
/// measured time, as if no queue lost any. What policers drop is not offered.
void ComputeOfferedLoads(Installation& installation);

} // namespace ns3::optinet
