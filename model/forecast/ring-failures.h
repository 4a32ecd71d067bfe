// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "provisioning.h"

#include "ns3/optinet-failure-model.h"

namespace ns3::optinet
{

/// What fails under a ring plan, with spans in place of links. A span fails with each link of the
/// path that gives it its delay, and by its own length if there is no such path.
std::vector<FailureUnit> ListRingFailures(const Plan& plan,
                                          const Provisioning& net,
                                          std::vector<std::string>& assumptions);

} // namespace ns3::optinet
