// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-experiment-rows.h"
#include "ns3/optinet-solve.h"

namespace ns3::optinet
{

/// Plans period after period, each from the plan of the one before. The first has today's demands.
class PeriodPlanner
{
  public:
    /// \param growth Of every demand in each period, as a fraction.
    /// \throws std::invalid_argument if the demands cannot grow, or the method cannot add to a
    /// plan.
    PeriodPlanner(Problem problem, Instance instance, SolveOptions options, double growth);

    std::pair<Plan, Period> PlanNext();

  private:
    Plan SolveOrUpgrade();

    Problem m_problem;
    Instance m_instance;
    SolveOptions m_options;
    double m_growth;
    uint32_t m_period = 0;
};

} // namespace ns3::optinet
