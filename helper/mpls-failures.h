// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "mpls-routers.h"

namespace ns3::optinet
{

/// Installs the plan's bypasses, and adds a phase for each time at which a cut, a repair or the
/// protection changes something. The flows have their LSPs, whose `way.tag` is their FEC.
/// \throws std::invalid_argument if a failure names no link.
void InstallFailures(Installation& installation, const MplsRouters& routers);

} // namespace ns3::optinet
