// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-plan.h"

namespace ns3::optinet
{

// What an MPLS plan promises, for the checker and the simulation. No solver uses it.

using ClassRates = ByClass<double>;

double SumOf(const ClassRates& rates);

/// For each link, the most that each class can bring there.
std::vector<ClassRates> Reservations(const Plan& plan);

/// Adds `factor` times what `lsps` reserve. They are all those of one trunk, or of no trunk.
void AddReservations(const Plan& plan,
                     const std::vector<const Lsp*>& lsps,
                     double factor,
                     std::vector<ClassRates>& rates);

/// The plan's LSPs: those of each trunk together, and each other one alone.
std::vector<std::vector<const Lsp*>> GroupLsps(const Plan& plan);

double OwnHeadroom(const Plan& plan, LinkId link);

/// A limit that a link's reservations pass.
struct Excess
{
    std::optional<TrafficClass> share; ///< Unset for the link as a whole.
    double mbps = 0;
    double limitMbps = 0;
};

std::vector<Excess> FindExcesses(const Plan& plan, LinkId link, const ClassRates& reserved);

/// The delays of the links, and the class's allowance for each.
double PlannedDelayMs(const Plan& plan, DemandId demand, const std::vector<LinkId>& links);

/// For each link, how it shares out what EF leaves; the weights add up to 1. Unless the plan names
/// them, they follow what each class reserves there, under its worst cut if the plan is protected.
std::vector<ClassRates> ServiceWeights(const Plan& plan);

} // namespace ns3::optinet
