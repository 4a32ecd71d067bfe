// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-installed-plan.h"

namespace ns3::optinet
{

/// Installs an `mpls` plan: a label switch router on each node, the links, and the LSPs. For a
/// `stack` plan, the links are lightpaths, installed as `WdmHelper` does.
class MplsHelper
{
  public:
    /// On by default, as in routers: the last hop of an LSP carries no label.
    void SetPenultimateHopPopping(bool enabled)
    {
        m_popsAtPenultimateHop = enabled;
    }

    /// Installs the plan as it is written, feasible or not.
    /// \throws std::invalid_argument for a malformed plan or scenario.
    InstalledPlan Install(const Plan& plan, const Scenario& scenario = {}) const;

  private:
    bool m_popsAtPenultimateHop = true;
};

} // namespace ns3::optinet
