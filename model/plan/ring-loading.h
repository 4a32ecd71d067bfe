// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-ring-layout.h"

namespace ns3::optinet
{

/// A circuit on one two-way ring.
struct Passage
{
    Section* section;
    double width;
    bool isFixed;
};

/// Turns the sections that are not fixed so that the highest span load is least, and then so that
/// they are short. The problem is NP-hard: the result is the optimum if a bounded search ends, as
/// it does for about 20 circuits, and otherwise the best that it saw.
void BalanceRing(uint32_t stations, std::vector<Passage> passages);

} // namespace ns3::optinet
