// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/grooming/search/ruin-and-recreate.h"

namespace ns3::optinet::grooming
{

/// What a race may spend.
struct RaceTerms
{
    const Budget& budget;
    const Effort& clock;
    double timeShare; ///< Of the time that is left.
    double work;      ///< If the budget names neither time nor iterations.
    double goal;      ///< In lightpaths.
};

/// Races the lanes. Where `ArcExchange` can model the plan, it takes over after a while, and unless
/// it falls behind, the first lane ends with its routing.
void RaceWithExchanges(const VirtualTopology& topology,
                       const LightpathLimits& limits,
                       const RaceTerms& terms,
                       std::vector<RuinAndRecreate>& lanes);

} // namespace ns3::optinet::grooming
