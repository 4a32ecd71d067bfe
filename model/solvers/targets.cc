// SPDX-License-Identifier: GPL-2.0-only

#include "targets.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-failure-model.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-protection.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-units.h"

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// A single cut that splits the network.
struct SeparatingCut
{
    std::string name;
    std::vector<size_t> sides; ///< By node.
};

std::vector<SeparatingCut>
ListSeparatingCuts(const Network& network)
{
    std::vector<SeparatingCut> separating;
    for (Cut& cut : SingleCuts(network))
    {
        boost::disjoint_sets_with_storage<> sets(network.nodes.size());
        for (LinkId id = 0; id < network.links.size(); ++id)
        {
            if (!IsAmong(id, cut.links))
            {
                sets.union_set(size_t{network.links[id].from}, size_t{network.links[id].to});
            }
        }
        std::vector<size_t> sides;
        while (sides.size() < network.nodes.size())
        {
            sides.push_back(sets.find_set(sides.size()));
        }
        if (AnyOf(cut.links, [&](LinkId id) {
                return sides[network.links[id].from] != sides[network.links[id].to];
            }))
        {
            separating.push_back({std::move(cut.name), std::move(sides)});
        }
    }
    return separating;
}

/// For a link or a group that alone takes the demand down.
std::string
ExplainMissingBackup(const std::string& failure,
                     const Demand& demand,
                     const std::vector<SeparatingCut>& cuts)
{
    // A lightpath that needs a bridge has no backup on the rest of its way either.
    std::string needed;
    for (const SeparatingCut& cut : cuts)
    {
        if (cut.sides[demand.source] != cut.sides[demand.target] && needed != failure)
        {
            needed = cut.name;
        }
    }
    return needed == failure
               ? "no backup avoids " + failure
               : fmt::format("its route has no backup where {} fails{}",
                             failure,
                             needed.empty() ? "" : ", and every path needs " + needed);
}

std::string
ExplainMiss(const Plan& plan, const DemandAvailability& row, const std::vector<SeparatingCut>& cuts)
{
    const bool lacksCapacity = !MissesTarget(row.disconnected, row.target);
    const std::vector<std::string>& failure =
        lacksCapacity ? row.likeliestFailure : row.likeliestDisconnection;
    const std::string names = Join(failure, " and ");
    if (failure.empty() && row.lowerBound == 0)
    {
        return "too few states were enumerated to name a cause";
    }
    if (lacksCapacity)
    {
        return failure.empty() ? "capacity runs out even without a failure"
                               : fmt::format("capacity runs out, most often with {} down", names);
    }
    if (failure.empty())
    {
        return "it is not carried in full";
    }
    const Demand& demand = plan.demands[row.demand];
    if (IsAmong(names,
                std::array{"node:" + plan.network.nodes[demand.source].name,
                           "node:" + plan.network.nodes[demand.target].name}))
    {
        return fmt::format("its own {} fails, which no backup avoids", names);
    }
    if (failure.size() > 1)
    {
        return fmt::format("failures that overlap take it down, most often {}", names);
    }
    if (plan.protection == Protection::NONE)
    {
        return fmt::format("it has no protection, and {} takes it down most", names);
    }
    if (!HasRings(plan.problem) && names.rfind("node:", 0) != 0)
    {
        return ExplainMissingBackup(names, demand, cuts);
    }
    const bool isUnplanned = !HasRings(plan.problem) && !GetSurvival(plan).nodes;
    return fmt::format(
        "no backup avoids {}{}",
        names,
        isUnplanned ? "; " + OptionName("survive", "links,groups,nodes") + " plans for that" : "");
}

} // namespace

SolveOptions
ProtectForTargets(Problem problem, const Instance& instance, SolveOptions options)
{
    if (options.protection == Protection::NONE && !options.staysUnprotected &&
        (options.availability || AnyOf(instance.demands, &Demand::availability)))
    {
        options.protection =
            HasLightpaths(problem) ? Protection::ONE_PLUS_ONE : Protection::REROUTE;
        options.protection =
            options.opaque && HasLsps(problem) ? Protection::FRR : options.protection;
        options.protection = HasRings(problem) ? Protection::UPSR : options.protection;
    }
    return options;
}

void
ListMissedTargets(Plan& plan, const Availability& availability)
{
    plan.missedTargets.clear();
    std::optional<std::vector<SeparatingCut>> cuts;
    for (const DemandAvailability& row : availability.demands)
    {
        if (MissesTarget(row.unavailability, row.target))
        {
            if (!cuts)
            {
                cuts = ListSeparatingCuts(plan.network);
            }
            plan.missedTargets.push_back({row.demand,
                                          fmt::format("it reaches {} of the {} asked for: {}",
                                                      FormatAvailability(1 - row.unavailability),
                                                      FormatAvailability(*row.target),
                                                      ExplainMiss(plan, row, *cuts))});
        }
    }
}

} // namespace ns3::optinet
