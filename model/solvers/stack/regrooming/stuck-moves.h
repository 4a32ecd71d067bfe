// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "placement.h"

namespace ns3::optinet::stack
{

/// Counts the moves that find no room when all are made one by one, in a greedy order. It is a
/// quick estimate of what `Migration` finds, which does not tell class shares or matrices apart.
class StuckMoveCounter
{
  public:
    size_t Count(const Placement& placement);

    double TakeWork()
    {
        return std::exchange(m_work, 0);
    }

  private:
    /// What a move adds to a lightpath.
    struct Gain
    {
        LightpathId id = 0;
        double mbps = 0;
    };

    void ListGains(const Placement& placement, DemandId demand);
    size_t CountWaiting(const Placement& placement, bool isExact);
    bool TryMove(const Placement& placement, size_t move);

    std::vector<Gain> m_gains;
    std::vector<size_t> m_firstGain; ///< By move, and then the end.
    std::vector<double> m_loadsMbps; ///< By lightpath that a move touches.
    double m_work = 0;
};

} // namespace ns3::optinet::stack
