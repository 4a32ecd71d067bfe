// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-results.h"
#include "optinet-sample.h"

namespace ns3::optinet
{

/// Makes one set of results, with intervals, from independent runs of one plan and scenario.
class RunPool
{
  public:
    void Add(Results run);

    /// Whether the mean delay, waiting time, p99 and loss over all flows have intervals within this
    /// share of themselves. A loss below its limit is measured against that limit.
    bool IsPrecise(double share) const;

    /// With the verdict on all runs together.
    Results Finish() &&;

  private:
    using Samples = std::vector<Sample95>; ///< By field.

    Results m_results; ///< Of the first run, but for the sums that no table has.
    std::vector<RunRow> m_runs;
    std::map<std::string, std::map<double, Samples>> m_tables; ///< By name, then by a row's key.
    Samples m_totals;
};

} // namespace ns3::optinet
