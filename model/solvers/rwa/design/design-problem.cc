// SPDX-License-Identifier: GPL-2.0-only

#include "design-problem.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-method.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"

#include <set>

namespace ns3::optinet::rwa
{

DesignProblem::DesignProblem(const Plan& blank, Random random)
    : plan(blank),
      graph(blank, random),
      regenerates(!blank.modes.empty()),
      needs(ListNeeds(blank, graph)),
      mbps(Transform(blank.demands, &Demand::mbps)),
      isPriced(HasPrices(blank) && (regenerates || !MinimizesMetric(blank))),
      installed(blank.demands.size())
{
    if (!MinimizesMetric(plan))
    {
        goal = plan.minimizes == Objective::COST ? Goal::COST : Goal::DELAY;
    }
    ListClasses();
    ListPrices();
    for (Need& need : needs)
    {
        need.pair.reachKm = classes.front().tiers.back().reachKm;
    }
    if (plan.installed)
    {
        ListInstalled();
    }
}

double
DesignProblem::GetLightpathPrice(std::optional<uint32_t> mode) const
{
    return 2 * graph.routesPerRequest * (isPriced ? GetTransceiverPrice(plan, mode) : 1);
}

double
DesignProblem::GetReachKm(std::optional<uint32_t> mode) const
{
    return std::min(plan.reachKm.value_or(UNUSABLE), mode ? plan.modes[*mode].reachKm : UNUSABLE);
}

void
DesignProblem::ListClasses()
{
    if (plan.modes.empty())
    {
        classes = {{Usable(plan, *plan.capacityMbps), {{GetReachKm({}), GetLightpathPrice({})}}}};
    }
    const std::vector<uint32_t> byPrice = OrderBy(plan.modes.size(), [&](uint32_t mode) {
        return std::tuple(GetLightpathPrice(mode), plan.modes[mode].mbps, GetReachKm(mode));
    });
    std::vector<double> ratesMbps = Transform(plan.modes, &TransceiverMode::mbps);
    SortUnique(ratesMbps);
    for (const double rateMbps : ratesMbps)
    {
        Tiers tiers;
        for (const uint32_t mode : byPrice)
        {
            if (plan.modes[mode].mbps >= rateMbps &&
                (tiers.empty() || GetReachKm(mode) > tiers.back().reachKm))
            {
                tiers.push_back({GetReachKm(mode), GetLightpathPrice(mode), mode});
            }
        }
        classes.push_back({Usable(plan, rateMbps), std::move(tiers)});
    }
}

void
DesignProblem::ListPrices()
{
    const auto priceOf = [&](Equipment kind) {
        const auto found = plan.prices.find(kind);
        return isPriced && found != plan.prices.end() ? found->second : 0;
    };
    bypassPrice = priceOf(Equipment::BYPASS);
    portPrice = graph.routesPerRequest * priceOf(Equipment::DUPLEX_PORT);
    regeneratorPrice = regenerates ? portPrice : UNUSABLE;
    sitePrice = priceOf(Equipment::SITE);
    const std::vector<std::optional<LinkId>> back = WaysBack(plan.network);
    std::map<LinkId, FiberId> fibers;
    for (const LinkId id : graph.planLink)
    {
        const LinkId first = std::min(id, back[id].value_or(id));
        const auto [entry, isNew] = fibers.emplace(first, fibers.size());
        if (isNew)
        {
            fiberPrices.push_back(2 * priceOf(Equipment::FIBER_PORT) +
                                  priceOf(Equipment::FIBER_KM) *
                                      FiberKm(plan.network.links[first]));
            linksOf.emplace_back();
        }
        linksOf[entry->second].push_back(fiberOf.size());
        fiberOf.push_back(entry->second);
    }
}

void
DesignProblem::Measure(Chain& chain) const
{
    chain.mbps = UNUSABLE;
    chain.price = portPrice * static_cast<double>(chain.modes.size() - 1);
    chain.ms = chain.length = 0;
    for (const std::optional<uint32_t>& mode : chain.modes)
    {
        chain.mbps =
            std::min(chain.mbps, Usable(plan, mode ? plan.modes[*mode].mbps : *plan.capacityMbps));
        chain.price += GetLightpathPrice(mode);
    }
    for (size_t index = 0; index < chain.paths.size(); ++index)
    {
        const Path& links = chain.paths[index].links;
        const bool isWorking = index % graph.routesPerRequest == 0;
        chain.price += bypassPrice * static_cast<double>(links.size() - 1);
        chain.ms += isWorking ? SumOver(links, graph.delayMs) : 0;
        chain.length += (isWorking ? 1 : BACKUP_WEIGHT) * SumOver(links, graph.lengths);
    }
}

Chain
DesignProblem::MakeChain(const std::vector<Path>& routes, const RateClass& rateClass) const
{
    Chain chain;
    chain.paths = Transform(routes, [](const Path& route) { return OpticalPath{route, BLOCKED}; });
    for (size_t first = 0; first < routes.size(); first += graph.routesPerRequest)
    {
        const double km =
            std::max(SumOver(routes[first], graph.resources),
                     SumOver(routes[first + graph.routesPerRequest - 1], graph.resources));
        chain.modes.push_back(FindTier(rateClass.tiers, km)->mode);
    }
    Measure(chain);
    return chain;
}

size_t
DesignProblem::CountClassesFor(double rateMbps) const
{
    size_t count = 1;
    while (count < classes.size() && !Fits(rateMbps, classes[count - 1].mbps))
    {
        ++count;
    }
    return count;
}

void
DesignProblem::ListInstalled()
{
    const std::vector<LinkId> linkOf =
        OrderBy(graph.CountLinks(), [&](LinkId link) { return graph.planLink[link]; });
    const auto rename = [&](const OpticalPath& path) {
        return OpticalPath{Transform(path.links, [&](LinkId id) { return linkOf[id]; }),
                           path.wavelength < plan.wavelengths.value_or(BLOCKED) ? path.wavelength
                                                                                : BLOCKED};
    };
    std::vector<double> formerMbps(mbps.size());
    std::set<std::pair<DemandId, std::vector<LightpathId>>> seen;
    for (const Route& route : plan.installed->routes)
    {
        formerMbps[route.demand] += route.mbps;
        if (route.lightpaths.empty() || !seen.emplace(route.demand, route.lightpaths).second)
        {
            continue;
        }
        Chain& chain = installed[route.demand].emplace_back();
        for (const LightpathId id : route.lightpaths)
        {
            const Lightpath& lightpath = plan.installed->lightpaths[id];
            chain.modes.push_back(lightpath.mode);
            chain.paths.push_back(rename({lightpath.links, lightpath.wavelength}));
            if (graph.routesPerRequest > 1)
            {
                chain.paths.push_back(
                    rename(lightpath.backup.value_or(OpticalPath{lightpath.links, BLOCKED})));
            }
        }
        Measure(chain);
    }
    ChooseStaying(formerMbps);
    RenumberWavelengths();
}

/// The limits may be new, and the former plan may have broken its own.
bool
DesignProblem::MayStay(const Pair& pair, const Chain& chain) const
{
    NodeId at = pair.source;
    for (size_t index = 0; index < chain.modes.size(); ++index)
    {
        RouteSet routeSet;
        for (size_t side = 0; side < graph.routesPerRequest; ++side)
        {
            routeSet.push_back(chain.paths[index * graph.routesPerRequest + side].links);
        }
        const Pair hop{at,
                       graph.ends[routeSet[0].back()].to,
                       GetReachKm(chain.modes[index]),
                       UNUSABLE,
                       true};
        const auto leads = [&](const Path& route) {
            NodeId node = hop.source;
            return AllOf(route,
                         [&](LinkId link) {
                             return graph.ends[link].from ==
                                    std::exchange(node, graph.ends[link].to);
                         }) &&
                   node == hop.target;
        };
        if (!AllOf(routeSet, leads) || !graph.Allows(hop, routeSet))
        {
            return false;
        }
        at = hop.target;
    }
    return at == pair.target && (regenerates || chain.modes.size() == 1) &&
           PathQuery::IsWithin(chain.ms, pair.maxMs) &&
           AllOf(chain.paths, [](const OpticalPath& path) { return path.wavelength != BLOCKED; });
}

/// A demand that has shrunk gives up the chains that it can spare, the dearest first.
void
DesignProblem::ChooseStaying(const std::vector<double>& formerMbps)
{
    std::set<std::pair<LinkId, uint32_t>> taken;
    const auto take = [&](const OpticalPath& path) {
        return AllOf(path.links,
                     [&](LinkId link) { return taken.emplace(link, path.wavelength).second; });
    };
    for (DemandId demand = 0; demand < installed.size(); ++demand)
    {
        std::vector<Chain>& chains = installed[demand];
        double capacityMbps = 0;
        for (uint32_t index = 0; index < chains.size(); ++index)
        {
            if (MayStay(needs[demand].pair, chains[index]) && AllOf(chains[index].paths, take))
            {
                chains[index].installed = index;
                capacityMbps += chains[index].mbps;
            }
        }
        const auto dearest = [&](uint32_t index) {
            return std::pair(-chains[index].price, -chains[index].length);
        };
        const bool hasShrunk = mbps[demand] <= formerMbps[demand] * (1 - CARRIED_TOLERANCE);
        for (const uint32_t index : OrderBy(hasShrunk ? chains.size() : 0, dearest))
        {
            if (chains[index].installed && Fits(mbps[demand] + chains[index].mbps, capacityMbps))
            {
                chains[index].installed.reset();
                capacityMbps -= chains[index].mbps;
            }
        }
    }
}

void
DesignProblem::RenumberWavelengths()
{
    const auto forEachPath = [&](const auto& visit) {
        for (std::vector<Chain>& chains : installed)
        {
            for (Chain& chain : chains)
            {
                for (OpticalPath& path : chain.paths)
                {
                    visit(path, chain.installed.has_value());
                }
            }
        }
    };
    std::map<uint32_t, int64_t> staying;
    forEachPath(
        [&](const OpticalPath& path, bool stays) { staying[path.wavelength] += stays ? 1 : 0; });
    staying.erase(BLOCKED);
    m_installedWavelengths = Transform(staying, [](const auto& each) { return each.first; });
    SortBy(m_installedWavelengths, [&](uint32_t wavelength) { return -staying[wavelength]; });
    std::map<uint32_t, uint32_t> numbers{{BLOCKED, BLOCKED}};
    for (uint32_t number = 0; number < m_installedWavelengths.size(); ++number)
    {
        numbers[m_installedWavelengths[number]] = number;
    }
    forEachPath(
        [&](OpticalPath& path, bool /*stays*/) { path.wavelength = numbers[path.wavelength]; });
}

std::vector<uint32_t>
DesignProblem::NameWavelengths(uint32_t count) const
{
    std::vector<uint32_t> names = m_installedWavelengths;
    const std::set<uint32_t> used(names.begin(), names.end());
    for (uint32_t name = 0; names.size() < count; ++name)
    {
        if (used.count(name) == 0)
        {
            names.push_back(name);
        }
    }
    return names;
}

} // namespace ns3::optinet::rwa
