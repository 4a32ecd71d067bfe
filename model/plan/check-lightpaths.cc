// SPDX-License-Identifier: GPL-2.0-only

#include "checker.h"

#include <fmt/core.h>

#include <map>
#include <set>

namespace ns3::optinet
{

namespace
{

/// Returns the number of wavelengths in use.
size_t
CheckOpticalPaths(const Plan& plan, Checker& checker)
{
    std::map<std::pair<LinkId, uint32_t>, LightpathId> holder;
    std::set<uint32_t> wavelengths;
    for (LightpathId id = 0; id < plan.lightpaths.size(); ++id)
    {
        const Lightpath& lightpath = plan.lightpaths[id];
        const std::string what = fmt::format("lightpath {}", id);
        checker.CheckJoined(what, checker.EndsOf(lightpath.links));
        wavelengths.insert(lightpath.wavelength);
        if (plan.wavelengths && lightpath.wavelength >= *plan.wavelengths)
        {
            checker.Report(Fault::WAVELENGTH_LIMIT,
                           fmt::format("{} has wavelength {}, and a fiber has only 0 to {}",
                                       what,
                                       lightpath.wavelength,
                                       *plan.wavelengths - 1));
        }
        if (plan.opaque && lightpath.links.size() > 1)
        {
            checker.Report(Fault::FORBIDDEN_ROUTE,
                           what + " bypasses a node, and the plan is opaque");
        }
        for (const LinkId link : lightpath.links)
        {
            const auto [first, isFree] = holder.try_emplace({link, lightpath.wavelength}, id);
            if (!isFree)
            {
                checker.Report(Fault::WAVELENGTH_CLASH,
                               fmt::format("lightpaths {} and {} both have wavelength {} on {}",
                                           first->second,
                                           id,
                                           lightpath.wavelength,
                                           DescribeLink(plan.network, link)));
            }
        }
    }
    return wavelengths.size();
}

/// Either kind of grooming would let an RWA plan claim too few wavelengths.
void
CheckNoGrooming(const Plan& plan, Checker& checker)
{
    std::vector<std::optional<DemandId>> owner(plan.lightpaths.size());
    for (size_t id = 0; id < plan.routes.size(); ++id)
    {
        const Route& route = plan.routes[id];
        if (route.lightpaths.size() > 1)
        {
            checker.Report(
                Fault::FORBIDDEN_ROUTE,
                fmt::format("route {} changes lightpath on its way, which only a groom plan may do",
                            id));
        }
        for (const LightpathId lightpath : route.lightpaths)
        {
            if (owner[lightpath].value_or(route.demand) != route.demand)
            {
                checker.Report(
                    Fault::FORBIDDEN_ROUTE,
                    fmt::format(
                        "demands {} and {} share lightpath {}, which only a groom plan may do",
                        *owner[lightpath],
                        route.demand,
                        lightpath));
            }
            owner[lightpath] = route.demand;
        }
    }
}

} // namespace

double
CheckLightpaths(const Plan& plan, Checker& checker)
{
    const size_t wavelengths = CheckOpticalPaths(plan, checker);

    std::vector<Checker::Ends> ends;
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        ends.emplace_back(plan.network.links[lightpath.links.front()].from,
                          plan.network.links[lightpath.links.back()].to);
    }
    std::vector<double> loadMbps(plan.lightpaths.size());
    for (size_t id = 0; id < plan.routes.size(); ++id)
    {
        const Route& route = plan.routes[id];
        std::vector<Checker::Ends> hops;
        for (const LightpathId lightpath : route.lightpaths)
        {
            hops.push_back(ends[lightpath]);
            loadMbps[lightpath] += route.mbps;
        }
        checker.CheckCarrier(fmt::format("route {}", id), route.demand, route.mbps, hops);
    }
    for (LightpathId id = 0; id < plan.lightpaths.size(); ++id)
    {
        checker.CheckLoad(fmt::format("lightpath {} ({})",
                                      id,
                                      DescribeEnds(plan.network, ends[id].first, ends[id].second)),
                          loadMbps[id],
                          *plan.capacityMbps);
    }
    checker.CheckDemandsCarried();

    if (plan.problem == Problem::RWA)
    {
        CheckNoGrooming(plan, checker);
        return static_cast<double>(wavelengths);
    }
    return 2 * static_cast<double>(plan.lightpaths.size());
}

} // namespace ns3::optinet
