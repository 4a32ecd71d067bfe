// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-installed-plan.h"

namespace ns3::optinet
{

/// Installs a `ring` plan: one-way local rings of add-drop multiplexers, a cross-connect on each,
/// the federal ring between those, and a two-way circuit for each pair of sites with a demand.
class SonetHelper
{
  public:
    /// Installs the circuits in the order of the demands. One that finds no slots is blocked.
    /// \throws std::invalid_argument for a malformed plan or scenario.
    InstalledPlan Install(const Plan& plan, const Scenario& scenario = {}) const;
};

} // namespace ns3::optinet
