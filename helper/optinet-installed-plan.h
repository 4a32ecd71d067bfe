// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/node-container.h"
#include "ns3/optinet-plan.h"
#include "ns3/optinet-scenario.h"

#include <memory>

namespace ns3::optinet
{

struct Installation;

/// A plan as ns-3 objects, as a layer's helper returns it. Copies refer to the same network.
class InstalledPlan
{
  public:
    explicit InstalledPlan(std::shared_ptr<Installation> installation);

    /// One for each node of the plan, in its order. Cross-connects are not among them.
    NodeContainer GetNodes() const;

    /// \throws std::invalid_argument if the plan has no such node.
    Ptr<Node> GetNode(const std::string& name) const;

    /// With every default filled in.
    const Scenario& GetScenario() const;

    /// What was assumed in installing the plan.
    const std::vector<std::string>& GetAssumptions() const;

    /// About how many packets built-in traffic sends in a whole run.
    double EstimatePackets() const;

    /// For the other helpers. It is internal.
    Installation& GetInstallation() const
    {
        return *m_installation;
    }

  private:
    std::shared_ptr<Installation> m_installation;
};

} // namespace ns3::optinet
