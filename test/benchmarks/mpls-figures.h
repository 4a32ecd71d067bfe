// SPDX-License-Identifier: GPL-2.0-only

#pragma once

namespace ns3::optinet
{

/// Plans public and generated instances on two threads, with the default budget, and prints the
/// figures. Returns whether all meet their targets.
bool MeetsMplsFigures();

} // namespace ns3::optinet
