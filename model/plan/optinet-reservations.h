// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

// The bandwidth that an MPLS plan reserves, for the checker and the simulation. No solver uses it.

/// In Mb/s.
using ClassRates = ByClass<double>;

double SumOf(const ClassRates& rates);

/// For each link, the most that each class can send over it, under any mix of its hoses.
/// With matrices, it is what the classes send in the one that loads that link most.
std::vector<ClassRates> Reservations(const Plan& plan);

/// Adds `factor` times what `lsps` reserve. They are all those of one trunk, or of no trunk.
void AddReservations(const Plan& plan,
                     const std::vector<const Lsp*>& lsps,
                     double factor,
                     std::vector<ClassRates>& rates);

/// The plan's LSPs: those of each trunk together, and each other one alone.
std::vector<std::vector<const Lsp*>> GroupLsps(const Plan& plan);

/// The link's headroom on top of the plan's. A lightpath has none.
double OwnHeadroom(const Plan& plan, LinkId link);

/// A limit that a link's reservations exceed.
struct Excess
{
    std::optional<TrafficClass> share; ///< Unset for the link as a whole.
    double mbps = 0;
    double limitMbps = 0;
};

std::vector<Excess> FindExcesses(const Plan& plan, LinkId link, const ClassRates& reserved);

/// The delays of the links, and the class's allowance for each.
double PlannedDelayMs(const Plan& plan, DemandId demand, const std::vector<LinkId>& links);

/// For each link, the fair-queueing weights of the classes below EF, which add up to 1. Unless the
/// plan names them, they follow the reservations, under the worst cut if the plan is protected.
std::vector<ClassRates> ServiceWeights(const Plan& plan);

} // namespace ns3::optinet
