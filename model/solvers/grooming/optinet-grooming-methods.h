// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-method.h"

namespace ns3::optinet
{

// What other folders use of the grooming solver. Its methods register themselves, and also groom
// for a stack plan; see doc/grooming.md.

/// How many node pairs could be candidates for a bypass.
uint32_t CountCandidates(const Plan& plan);

/// The largest rate, in Mb/s, that divides every demand and a lightpath's usable capacity in every
/// mode, if it is at least 1/1,024 of the highest capacity.
std::optional<double> FindCommonRate(const Plan& plan);

/// A lower bound on the objective of any plan with this many candidate bypasses, or any number: in
/// transceivers, ms or money. It holds whatever is installed, and takes a small share of the time.
double GroomingLowerBound(const Plan& plan,
                          std::optional<uint32_t> candidates,
                          const Budget& budget = {});

/// The same in transceivers, whatever the plan minimizes.
double GroomingTransceiverBound(const Plan& plan,
                                std::optional<uint32_t> candidates,
                                const Budget& budget = {});

} // namespace ns3::optinet
