// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "model/solvers/grooming/provisioning/provision.h"

#include "ns3/optinet-grooming-methods.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::grooming
{

std::optional<Plan>
MakeVariant(const Task& task, Objective objective, std::optional<uint32_t> mode)
{
    Plan variant = task.blank;
    variant.minimizes = objective;
    if (!mode)
    {
        return variant;
    }
    if (PriceList(task.blank).capacities[*mode] == 0)
    {
        return std::nullopt;
    }
    variant.modes = {task.blank.modes[*mode]};
    variant.capacityMbps = variant.modes.front().mbps;
    if (!task.options.granularityMbps && !HasLsps(variant.problem) && variant.maxSplits != 1U)
    {
        // One mode may have larger slots than all have in common. They are whole ones of those.
        const std::optional<double> own = FindCommonRate(variant);
        const std::optional<double>& common = task.blank.granularityMbps;
        if (!common || (own && Fits(ContainersFor(*own, *common) * *common, *own)))
        {
            variant.granularityMbps = own;
        }
    }
    return variant;
}

void
AdoptVariant(const Plan& plan, std::optional<uint32_t> mode, Solution& solution)
{
    for (Lightpath& lightpath : solution.lightpaths)
    {
        lightpath.mode = mode ? mode : lightpath.mode;
    }
    solution.figures.lowerBound.reset();
    Remeasure(plan, solution);
}

} // namespace ns3::optinet::grooming
