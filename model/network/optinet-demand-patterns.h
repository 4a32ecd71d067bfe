// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-network.h"

#include <string_view>

namespace ns3::optinet
{

// Each changes the instance's demands, adds to its assumptions, and throws std::invalid_argument.

/// "uniform:RATE" or "gravity:TOTAL".
bool IsDemandPattern(std::string_view text);

/// Pairs the nodes that can reach each other, or all if there are no links. Of more than 100,000
/// pairs it draws that many, and always the same.
void MakeDemands(Instance& instance, std::string_view pattern);

void ScaleDemands(Instance& instance, double factor);

/// In each class, both directions of a pair get the larger of their two sums.
void MakeSymmetric(Instance& instance);

} // namespace ns3::optinet
