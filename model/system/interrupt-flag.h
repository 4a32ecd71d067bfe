// SPDX-License-Identifier: GPL-2.0-only

#pragma once

namespace ns3::optinet
{

/// Sets what `IsInterrupted` says, for a program that handles Ctrl-C itself. A signal handler may
/// call it.
void SetInterrupted(bool isInterrupted);

} // namespace ns3::optinet
