// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-results.h"

namespace ns3::optinet
{

/// A plan holds when no demand is blocked, no queue is offered 100% of its rate or more, and every
/// flow meets its service level. Reads all of `results` but its verdict.
Verdict Judge(const Results& results);

/// Sets the verdict, and what each flow misses.
void JudgeInPlace(Results& results);

} // namespace ns3::optinet
