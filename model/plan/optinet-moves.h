// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

#include <memory>

namespace ns3::optinet
{

// From `plan.installed` to the plan's own solution. Each function needs a plan that has both.

/// The plan with what was installed as its solution.
Plan GetInstalledPlan(Plan plan);

/// The demands that move, or the sites of a ring plan, in rising order.
///
/// A demand moves if less of it stays on its installed routes than the lesser of its former and its
/// present rate; in an RWA plan, routes are counted in place of rates. So growth on a further route
/// is no move. A route stays if it has the same links, or lightpaths with the same fibers,
/// wavelengths and modes. A site moves if its ring is not the successor of its installed one.
std::vector<uint32_t> ListMoves(const Plan& plan);

/// By lightpath of the plan, its position among the installed ones, if it is one of them.
std::vector<std::optional<LightpathId>> MatchLightpaths(const Plan& plan);

/// By ring of the plan, the installed one that it succeeds. The pairs that share most sites are
/// matched first.
std::vector<std::optional<uint32_t>> MatchRings(const Plan& plan);

/// The network between the two solutions, as moves are made one by one. Demands have their present
/// rates, and what the plan buys is in place. New demands, routes and sites come after all moves.
class Migration
{
  public:
    /// `plan` has to outlive the result.
    static std::unique_ptr<Migration> Start(const Plan& plan);

    virtual ~Migration() = default;

    /// Makes the move, and returns whether it found room: no link, lightpath or ring that gains
    /// traffic is then over its limit, and no wavelength that it lights is still in use.
    virtual bool Move(uint32_t item) = 0;

    virtual void MoveBack(uint32_t item) = 0;
};

/// How many of `plan.moves`, from the first on, find room.
size_t CountFittingMoves(const Plan& plan);

} // namespace ns3::optinet
