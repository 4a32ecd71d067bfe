// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-recovery-agent.h"

#include "ns3/optinet-igp.h"

namespace ns3::optinet
{

/// Fills the tables of segment routers. Its `Delay` is the time in which the IGP converges; before
/// that, the routers beside a cut act on what another agent has detected.
class IgpAgent : public RecoveryAgent
{
  public:
    /// `waypoints` is by flow, with its source first and its destination last, or empty. With
    /// `repairs`, routers use TI-LFA.
    IgpAgent(Ptr<RecoveryAgent> detector,
             std::vector<std::vector<NodeId>> waypoints,
             bool repairs,
             bool popsAtPenultimateHop)
        : m_detector(detector),
          m_waypoints(std::move(waypoints)),
          m_repairs(repairs),
          m_popsAtPenultimateHop(popsAtPenultimateHop)
    {
    }

    /// What the tables were last made from.
    IgpForwarding& GetForwarding()
    {
        return m_forwarding.value();
    }

  private:
    void DoStart() override;
    void Recover() override;
    void DoDispose() override;

    Ptr<RecoveryAgent> m_detector;
    std::vector<std::vector<NodeId>> m_waypoints;
    bool m_repairs;
    bool m_popsAtPenultimateHop;
    std::optional<IgpForwarding> m_forwarding;
};

} // namespace ns3::optinet
