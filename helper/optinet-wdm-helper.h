// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-installed-plan.h"

namespace ns3::optinet
{

/// Installs an `rwa` or `groom` plan: fibers, a wavelength switch and a grooming switch on each
/// node, and two transceivers for each lightpath.
class WdmHelper
{
  public:
    /// Installs the lightpaths in the plan's order. One whose wavelength is not free is blocked.
    /// \throws std::invalid_argument for a malformed plan or scenario.
    InstalledPlan Install(const Plan& plan, const Scenario& scenario = {}) const;
};

} // namespace ns3::optinet
