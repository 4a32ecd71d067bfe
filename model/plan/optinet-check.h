// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"
#include "optinet-stretch.h"

namespace ns3::optinet
{

/// A kind of rule that a plan can break.
enum class Fault : uint8_t
{
    OVER_CAPACITY,    ///< Of a ring, a lightpath or a link.
    RING_MEMBERSHIP,  ///< A site is on no ring, or on more than one.
    WAVELENGTH_CLASH, ///< Two lightpaths have the same wavelength on a fiber.
    WAVELENGTH_LIMIT,
    BROKEN_PATH,     ///< Hops do not join up, or do not lead from source to target.
    FORBIDDEN_ROUTE, ///< Such as grooming in an RWA plan, or a hose that is no tree.
    DEMAND_NOT_CARRIED,
    DELAY_BOUND,
    FALSE_SUMMARY,
    BEYOND_REACH,
    UNPROTECTED, ///< A lightpath lacks its backup or bypass, or one cut can take both.
    RING_SIZE,
    FALSE_PURCHASE, ///< It is not on offer, or its cost or the link's capacity does not add up.
    FALSE_MOVES     ///< They are too many, or are not those that the plan lists.
};

std::vector<std::string> NamesOf(Fault);

/// One breach of a rule. The message names where it is.
struct Violation
{
    Fault fault = Fault::OVER_CAPACITY;
    std::string message;
};

/// The loads of an MPLS plan. Utilizations are fractions.
struct LoadFigures
{
    double totalOverloadMbps = 0; ///< Summed over links and class shares.
    uint64_t overloadedLinks = 0;
    double meanUtilization = 0;
    double maxUtilization = 0;
};

/// What single cuts do to a protected MPLS plan. None of it makes the plan infeasible.
struct CutFigures
{
    uint64_t cuts = 0;                    ///< The single cuts that break an LSP.
    std::vector<std::string> unprotected; ///< The cuts that leave an LSP no planned path.
    std::vector<std::string> overloading; ///< Those that leave a link or a share over its limit.
    uint64_t lateLsps = 0;                ///< LSPs that miss their delay bounds under some cut.
    double worstUtilization = 0;
    LinkId worstLink = 0;
    std::string worstCut; ///< Empty if no cut raises the highest utilization.
};

/// What `Check` finds. `loads` is set for a plan with LSPs, and `cuts` if routers protect them.
struct CheckResult
{
    std::vector<Violation> violations;
    bool feasible = true; ///< Nothing is wrong, the summary aside.
    double objective = 0;
    std::optional<LoadFigures> loads;
    std::optional<CutFigures> cuts;
    /// The reserved fraction of each local ring and then of the federal one; on a BLSR, of the
    /// working half of its fullest span.
    std::vector<double> ringFills;
    uint64_t mostParallel = 0; ///< The most lightpaths from one node to another.
    std::optional<StretchFigures> stretch;
    std::optional<size_t>
        fittingMoves; ///< Of the plan's moves, from the first on, those that find room.
};

/// Recomputes a plan's loads and objective from the plan alone, and names all that is wrong.
/// \throws MalformedPlan
CheckResult Check(const Plan& plan);

} // namespace ns3::optinet
