// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-solve.h"

namespace ns3::optinet
{

/// Whether capacity modules may be bought for the links.
bool BuysModules(Problem problem, const SolveOptions& options);

/// \throws std::invalid_argument for an option on modules where none are bought, or a policy for
/// overload that the least cost leaves no use.
void RequireModuleOptionsApply(Problem problem, const SolveOptions& options);

/// Gives a blank plan's links the modules of the options, and makes installed capacity free if a
/// former plan has paid for it.
void SettleOffers(Plan& plan, const SolveOptions& options);

} // namespace ns3::optinet
