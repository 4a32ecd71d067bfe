// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "gnuplot.h"

#include "ns3/optinet-results.h"
#include "ns3/optinet-study-summary.h"

namespace ns3::optinet
{

/// Transceivers, delay and hops; none for an empty sweep.
std::vector<Figure> PlotSweep(const std::vector<SweepPoint>& sweep);

/// Those of a sweep of candidates or of stretches, or of periods; none for other results.
std::vector<Figure> PlotSeries(const Results& results);

/// Delay, waiting and loss; none without two loads.
std::vector<Figure> PlotLoads(const Results& results);

/// Loss and delay through cuts or a replay; nothing without those.
std::optional<Figure> PlotTimeline(const Results& results);

/// The search's best so far against its bound; nothing if the plan does not tell.
std::optional<Figure> PlotProgress(const Plan& plan);

Figure PlotUtilization(const Results& results);

/// Each flow's p99 delay against its bound; nothing if no flow has both.
std::optional<Figure> PlotBounds(const Results& results);

/// A study's objective by network; and delay and loss against load, for its first few cases.
std::vector<Figure> PlotStudy(const std::vector<StudyCell>& cells, const std::string& objective);

// These two need a delay distribution.
Figure PlotDelays(const Results& results);
Figure PlotWaiting(const Results& results);

} // namespace ns3::optinet
