// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "installation.h"

namespace ns3::optinet
{

/// Fills in the flows, classes, trunks, totals and delay distribution, from the ledger.
/// The results have their scenario.
void CollectFlows(const Installation& installation, Results& results);

} // namespace ns3::optinet
