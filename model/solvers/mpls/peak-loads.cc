// SPDX-License-Identifier: GPL-2.0-only

#include "placement.h"
#include "protection.h"

#include "ns3/optinet-cuts.h"

#include <algorithm>
#include <set>

namespace ns3::optinet::mpls
{
namespace
{

/// The links that a leg's packets cross under a cut, as far as they get.
Path
Divert(const Leg& leg, const std::vector<bool>& isCut, const std::vector<const Path*>& bypassOf)
{
    const auto isBroken = [&](LinkId link) { return isCut[link]; };
    Path path;
    for (const LinkId link : leg.links)
    {
        const bool detours = isCut[link] && bypassOf[link] != nullptr;
        if (detours)
        {
            path.insert(path.end(), bypassOf[link]->begin(), bypassOf[link]->end());
        }
        else
        {
            path.push_back(link);
        }
    }
    const auto end = std::find_if(path.begin(), path.end(), isBroken);
    for (const Path& backup : leg.backups)
    {
        if (end != path.end() && std::none_of(backup.begin(), backup.end(), isBroken))
        {
            return backup;
        }
    }
    path.erase(end, path.end());
    return path;
}

std::vector<const Path*>
IndexBypasses(const Model& model, const ProtectedRouting& plan)
{
    std::vector<const Path*> bypassOf(model.capacityMbps.size());
    for (const Bypass& bypass : plan.bypasses)
    {
        bypassOf[bypass.link] = &bypass.links;
    }
    return bypassOf;
}

/// Marks the cut's links, and returns the commodities that use them.
std::vector<uint32_t>
Break(const Placement& working, const Cut& cut, std::vector<bool>& isCut)
{
    std::vector<uint32_t> broken;
    for (const LinkId link : cut.links)
    {
        isCut[link] = true;
        for (const Placement::Use& use : working.GetUses(link))
        {
            broken.push_back(use.commodity);
        }
    }
    std::sort(broken.begin(), broken.end());
    broken.erase(std::unique(broken.begin(), broken.end()), broken.end());
    return broken;
}

} // namespace

size_t
CountLateLegs(const Model& model, const ProtectedRouting& plan)
{
    const Placement working(model, plan.routing);
    const std::vector<const Path*> bypassOf = IndexBypasses(model, plan);
    std::set<const Leg*> late;
    for (const Cut& cut : SingleCuts(*model.network))
    {
        std::vector<bool> isCut(bypassOf.size());
        for (const uint32_t id : Break(working, cut, isCut))
        {
            for (const Leg& leg : plan.routing[id])
            {
                const Trip& trip = model.commodities[id].egresses[leg.egress].trip;
                if (trip.maxDelayMs != UNLIMITED &&
                    !model.IsInTime(Divert(leg, isCut, bypassOf), trip))
                {
                    late.insert(&leg);
                }
            }
        }
    }
    return late.size();
}

std::vector<double>
FindPeakLoads(const Model& model, const ProtectedRouting& plan, Protection protection)
{
    const Placement working(model, plan.routing);
    std::vector<double> peaks = working.GetLoads();
    if (protection == Protection::NONE)
    {
        return peaks;
    }
    const std::vector<const Path*> bypassOf = IndexBypasses(model, plan);
    Reserver reserver(model);
    for (const Cut& cut : SingleCuts(*model.network))
    {
        std::vector<bool> isCut(bypassOf.size());
        std::vector<double> loads = working.GetLoads();
        for (const uint32_t id : Break(working, cut, isCut))
        {
            const Commodity& commodity = model.commodities[id];
            Layout diverted;
            for (const Leg& leg : plan.routing[id])
            {
                diverted.push_back({leg.egress, leg.share, Divert(leg, isCut, bypassOf)});
            }
            for (const uint32_t limit : model.limitsOf[commodity.trafficClass])
            {
                for (const LinkLoad& load : working.GetHoldings(id))
                {
                    loads[model.RowOf(load.link, limit)] -= load.mbps;
                }
                for (const LinkLoad& load : reserver.Reserve(commodity, diverted))
                {
                    loads[model.RowOf(load.link, limit)] += load.mbps;
                }
            }
        }
        std::transform(peaks.begin(),
                       peaks.end(),
                       loads.begin(),
                       peaks.begin(),
                       [](double a, double b) { return std::max(a, b); });
    }
    return peaks;
}

} // namespace ns3::optinet::mpls
