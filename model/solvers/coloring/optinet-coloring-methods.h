// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-coloring.h"
#include "ns3/optinet-effort.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

/// What one run of a coloring method is given.
struct ColoringJob
{
    const SolveOptions& options;
    double goal; ///< It stops at so few colors.
    Random& random;
    Effort& effort;
};

/// One run of `onestep-cd`, `ls-pcp` or `ts-pcp`, whichever the options name. Its summary has only
/// the progress.
Coloring ColorAsPublished(const PartitionedGraph& input, const ColoringJob& job);

/// What the runs of those methods may take in all, if the budget does not say: with a target a few
/// seconds' worth, and otherwise just one run.
double WorkForPublishedColoring(const Budget& budget);

/// With any method. Its summary has the progress and the lower bound.
Coloring ColorGraph(const PartitionedGraph& input, const SolveOptions& options);

} // namespace ns3::optinet
