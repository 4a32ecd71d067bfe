// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "failure-schedule.h"

namespace ns3::optinet
{

/// A working route with a part replaced.
struct Loopback
{
    std::vector<uint32_t> spans;
    size_t spansBefore = 0; ///< Those up to the node that turns it.
};

/// For a working route that crosses a span that is down.
using FindLoopback =
    std::function<Loopback(const std::vector<uint32_t>& working, const LinkSet& isDown)>;

/// For a layer whose hops are circuits or lightpaths over spans, once the flows have their routes:
/// adds a phase for each time at which a cut, a repair or the protection changes something. The
/// nodes beside a cut loop traffic back if `findLoopback` is given; otherwise the receiver of a
/// section with two legs selects one.
/// \throws std::invalid_argument if a failure names no span.
void InstallBearerFailures(Installation& installation,
                           const FindCut& findCut,
                           const FindLoopback& findLoopback = nullptr);

} // namespace ns3::optinet
