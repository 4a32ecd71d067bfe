// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "checker.h"

namespace ns3::optinet
{

/// The limit of one module and, where links list their offers, the purchases' modules and costs and
/// the links' capacities.
void CheckPurchases(const Plan& plan, Checker& checker);

} // namespace ns3::optinet
