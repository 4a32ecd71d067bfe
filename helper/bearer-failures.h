// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// For a layer whose hops are circuits or lightpaths over spans: adds a phase for each time at
/// which a cut, a repair or a receiver's selector changes something. The flows have their routes,
/// and the spans are the links of `network`.
/// \throws std::invalid_argument if a failure names no link.
void InstallBearerFailures(Installation& installation, const Network& network);

} // namespace ns3::optinet
