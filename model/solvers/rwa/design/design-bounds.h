// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "design-problem.h"
#include "model/solvers/rwa/bounds/relaxation.h"

namespace ns3::optinet::rwa
{

// Each bound is on the plans that carry all of the problem's rates, whatever is installed.

/// The flow bound, with its prices and without its flows. With modes, a demand pays for the
/// cheapest mix of chains that holds it, each over the links that its rate can cross.
Relaxation BoundWavelengths(const DesignProblem& problem, const Effort& effort);

/// What a search has reached within a number of wavelengths, which may be BLOCKED.
struct Reached
{
    double value = 0;
    uint32_t wavelengths = BLOCKED;
};

/// A Lagrangian bound on the cost, or under the goal of delay on the sum over the rates of the
/// delay. Each demand takes its cheapest chains, and pays a toll for each channel, a share of each
/// fiber that one chain uses, and a share of its duplex ports. What the shares and tolls leave of
/// the fibers' prices is paid for the cheapest forest that is large enough to join the demands'
/// ends. Without `reached`, tolls and shares are 0. With it, subgradient steps raise the bound.
double BoundValue(const DesignProblem& problem, std::optional<Reached> reached, Effort effort);

} // namespace ns3::optinet::rwa
