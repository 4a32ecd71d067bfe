// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-budget.h"

#include <atomic>

namespace ns3::optinet::mpls
{

/// The cost at which a search stops. Under a limit on time, one lane that reaches it stops all;
/// otherwise each goes on by itself, so that the plan does not depend on their speeds.
class CostGoal
{
  public:
    CostGoal(double enough, const Budget& budget)
        : m_enough(enough),
          m_isShared(budget.seconds.has_value())
    {
    }

    bool IsReached(double cost)
    {
        if (cost <= m_enough && m_isShared)
        {
            m_isReached = true;
        }
        return cost <= m_enough || m_isReached;
    }

  private:
    double m_enough;
    bool m_isShared;
    std::atomic<bool> m_isReached = false;
};

} // namespace ns3::optinet::mpls
