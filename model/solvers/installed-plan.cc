// SPDX-License-Identifier: GPL-2.0-only

#include "installed-plan.h"

#include "model/plan/matching.h"
#include "model/solvers/igp/igp-methods.h"
#include "offers.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-protection.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-ring-layout.h"
#include "ns3/optinet-sorting.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <set>

namespace ns3::optinet
{

namespace
{

std::string
NameEnds(const Plan& plan, NodeId from, NodeId to)
{
    return plan.network.nodes[from].name + "\n" + plan.network.nodes[to].name;
}

/// Of parallel links, the most alike are matched first, since a plan may lack some or list them in
/// another order.
IdMap
MatchLinks(const Plan& former, const Plan& present)
{
    IdMap matches;
    for (const int detail : {3, 2, 1, 0})
    {
        const auto listKeys = [&](const Plan& plan) {
            return Transform(plan.network.links, [&](const Link& link) {
                return std::tuple(NameEnds(plan, link.from, link.to),
                                  detail > 0 ? link.delayMs : 0,
                                  detail > 1 ? link.capacityMbps : std::nullopt,
                                  detail > 2 ? link.riskGroup : "");
            });
        };
        matches = MatchKeys(listKeys(former), listKeys(present), std::move(matches));
    }
    return matches;
}

IdMap
MatchNodes(const Plan& former, const Plan& present)
{
    return MatchKeys(Transform(former.network.nodes, &Site::name),
                     Transform(present.network.nodes, &Site::name));
}

IdMap
MatchDemands(const Plan& former, const Plan& present)
{
    const auto listKeys = [](const Plan& plan) {
        return Transform(plan.demands, [&](const Demand& demand) {
            return fmt::format("{}\n{}\n{}",
                               NameEnds(plan, demand.source, demand.target),
                               NameOf(demand.trafficClass),
                               demand.trunk ? plan.trunks[*demand.trunk].name : "");
        });
    };
    return MatchKeys(listKeys(former), listKeys(present));
}

/// Changes the ids, and returns whether all of them have a match.
bool
Rename(std::vector<uint32_t>& ids, const IdMap& map)
{
    const bool isWhole = AllOf(ids, [&](uint32_t id) { return map[id].has_value(); });
    ids = Transform(ids, [&](uint32_t id) { return map[id].value_or(0); });
    return isWhole;
}

bool
Rename(uint32_t& id, const IdMap& map)
{
    const std::optional<uint32_t> match = map[id];
    id = match.value_or(0);
    return match.has_value();
}

/// The items for which `rename` returns true, as it leaves them.
template <typename Item, typename Renaming>
std::vector<Item>
KeepRenamed(const std::vector<Item>& items, const Renaming& rename)
{
    std::vector<Item> kept;
    for (Item item : items)
    {
        if (rename(item))
        {
            kept.push_back(std::move(item));
        }
    }
    return kept;
}

/// The mode of the same name and rate, else the shortest-reaching one of that rate that will do.
std::optional<uint32_t>
MatchMode(const Plan& plan, const Plan& former, const Lightpath& lightpath)
{
    const double mbps = LightpathMbps(former, lightpath);
    const auto measure = [&](const std::vector<LinkId>& links) {
        return SumBy(links, [&](LinkId link) { return FiberKm(former.network.links[link]); });
    };
    const double km =
        std::max(measure(lightpath.links), lightpath.backup ? measure(lightpath.backup->links) : 0);
    std::optional<uint32_t> best;
    for (uint32_t id = 0; id < plan.modes.size(); ++id)
    {
        const TransceiverMode& mode = plan.modes[id];
        if (mode.mbps == mbps && lightpath.mode && mode.name == former.modes[*lightpath.mode].name)
        {
            return id;
        }
        if (mode.mbps == mbps && mode.reachKm >= km &&
            (!best || mode.reachKm < plan.modes[*best].reachKm))
        {
            best = id;
        }
    }
    if (!best && (!plan.modes.empty() || mbps != plan.capacityMbps))
    {
        throw std::invalid_argument(
            fmt::format("{}: a lightpath of {} over {} km is installed, which the new plan could "
                        "not have; to mix rates, list all of them in {}",
                        OptionName("from"),
                        FormatRate(mbps),
                        FormatNumber(km),
                        OptionName("modes")));
    }
    return best;
}

void
MatchSites(const Plan& plan, const Plan& former, const IdMap& demands, Installation& installed)
{
    const IdMap nodes = MatchNodes(former, plan);
    installed.rings = KeepRenamed(former.rings, [&](Ring& ring) {
        ring.sites = KeepRenamed(ring.sites, [&](NodeId& site) { return Rename(site, nodes); });
        return !ring.sites.empty();
    });
    if (plan.protection != Protection::BLSR)
    {
        return;
    }
    std::set<DemandId> firsts;
    for (const Circuit& circuit : ListCircuits(plan))
    {
        firsts.insert(circuit.demand);
    }
    installed.circuits = KeepRenamed(former.circuits, [&](CircuitTurns& circuit) {
        return Rename(circuit.demand, demands) && firsts.count(circuit.demand) > 0;
    });
}

} // namespace

void
TakeOverCapacities(Plan& plan, const Plan& former, bool buysCapacity)
{
    const IdMap links = MatchLinks(former, plan);
    size_t raised = 0;
    for (LinkId id = 0; id < links.size(); ++id)
    {
        if (!links[id])
        {
            continue;
        }
        Link& link = plan.network.links[*links[id]];
        const double mbps = LinkCapacityMbps(former, id);
        const std::optional<double> given =
            link.capacityMbps ? link.capacityMbps : plan.capacityMbps;
        raised += given && *given < mbps ? 1 : 0;
        link.capacityMbps = std::max(given.value_or(0), mbps);
        link.offer = link.offer.modules.empty() ? former.network.links[id].offer : link.offer;
    }
    if (raised > 0)
    {
        plan.assumptions.push_back(
            fmt::format("the installed capacity is kept on {} for which less is given",
                        Plural(raised, "link")));
    }
    if (!plan.capacityMbps && !AllOf(plan.network.links, &Link::capacityMbps))
    {
        plan.capacityMbps = former.capacityMbps;
    }
    std::vector<Link>& all = plan.network.links;
    if (const size_t unbuilt = all.size() - CountIf(all, &Link::capacityMbps);
        unbuilt > 0 && !plan.capacityMbps && !buysCapacity)
    {
        EraseIf(all, [](const Link& link) { return !link.capacityMbps; });
        plan.assumptions.push_back(
            fmt::format("the plan does without {} on which no capacity is installed or given",
                        Plural(unbuilt, "link")));
    }
}

Installation
MatchSolution(const Plan& plan, const Plan& former)
{
    const IdMap links = MatchLinks(former, plan);
    const IdMap demands = MatchDemands(former, plan);
    Installation installed;
    MatchSites(plan, former, demands, installed);
    IdMap lightpaths;
    uint32_t kept = 0;
    installed.lightpaths = KeepRenamed(former.lightpaths, [&](Lightpath& lightpath) {
        lightpath.mode = MatchMode(plan, former, lightpath);
        const bool isWhole = Rename(lightpath.links, links) &&
                             (!lightpath.backup || Rename(lightpath.backup->links, links));
        lightpaths.push_back(isWhole ? std::optional(kept++) : std::nullopt);
        return isWhole;
    });
    const IdMap& hops = HasLightpaths(plan.problem) ? lightpaths : links;
    installed.routes = KeepRenamed(former.routes, [&](Route& route) {
        return Rename(route.demand, demands) && Rename(route.lightpaths, hops);
    });
    installed.lsps = KeepRenamed(former.lsps, [&](Lsp& lsp) {
        lsp.backups = KeepRenamed(lsp.backups, [&](Path& backup) { return Rename(backup, hops); });
        return Rename(lsp.demand, demands) && Rename(lsp.links, hops);
    });
    installed.bypasses = KeepRenamed(former.bypasses, [&](Bypass& bypass) {
        return Rename(bypass.link, hops) && Rename(bypass.links, hops) &&
               (!bypass.nextLink || Rename(*bypass.nextLink, hops));
    });
    return installed;
}

SolveOptions
InheritLimits(Problem problem, SolveOptions options)
{
    if (!options.installed)
    {
        return options;
    }
    const Plan& former = *options.installed;
    RequireWellFormed(former);
    if (former.problem != problem)
    {
        throw std::invalid_argument(fmt::format("{}: the installed plan is for {}, and not for {}",
                                                OptionName("from"),
                                                NameOf(former.problem),
                                                NameOf(problem)));
    }
    const auto inherit = [](auto& option, const auto& value) {
        option = option == std::decay_t<decltype(option)>{} ? value : option;
    };
    if (!IsPlainMpls(problem) && !options.capacityMbps && !options.lineRate &&
        options.modes.empty())
    {
        options.modes = former.modes;
        options.capacityMbps = former.modes.empty() ? former.capacityMbps : std::nullopt;
        options.lineRate = former.lineRate;
    }
    if (RoutesByIgp(problem, options))
    {
        // How its LSPs were chosen says nothing about weights.
        inherit(options.headroom, former.headroom);
        inherit(options.maxStretch, former.maxStretch);
        inherit(options.protection, former.routesByIgp ? former.protection : Protection::NONE);
        return options;
    }
    if (HasLsps(problem) || IsGroomed(problem))
    {
        inherit(options.maxSplits, former.maxSplits.value_or(ANY_SPLITS));
    }
    if (IsGroomed(problem) && !HasLsps(problem))
    {
        inherit(options.granularityMbps, former.granularityMbps.value_or(0));
    }
    inherit(options.objective, former.minimizes);
    if (!former.purchases.empty() && options.objective != Objective::COST)
    {
        inherit(options.onOverload, OverloadPolicy::ADD_CAPACITY);
    }
    inherit(options.oneModule, former.oneModule && BuysModules(problem, options));
    // Capacity that is bought for the first time needs the headroom that goes with buying.
    if (former.headroom > 0 || !former.purchases.empty() || !IsPlainMpls(problem) ||
        options.onOverload != OverloadPolicy::ADD_CAPACITY)
    {
        inherit(options.headroom, former.headroom);
    }
    inherit(options.wavelengths, former.wavelengths);
    inherit(options.opaque, former.opaque);
    inherit(options.protection, former.protection);
    inherit(options.disjoint, former.disjoint);
    if (!options.survive && !(former.survive == Survival()) &&
        options.protection != Protection::NONE)
    {
        options.survive = former.survive;
    }
    inherit(options.availability, former.availability);
    inherit(options.failureRates.cutsPer1000Km, former.failureRates.cutsPer1000Km);
    inherit(options.failureRates.repairSeconds, former.failureRates.repairSeconds);
    inherit(options.failureRates.groupShare, former.failureRates.groupShare);
    inherit(options.reachKm, former.reachKm);
    for (const auto figure : {&LineSystem::spanKm,
                              &LineSystem::lossDbPerKm,
                              &LineSystem::noiseFigureDb,
                              &LineSystem::launchPowerDbm,
                              &LineSystem::marginDb})
    {
        inherit(options.line.*figure, former.line.*figure);
    }
    inherit(options.ringRule, former.ringRule);
    inherit(options.maxSites, former.maxSites);
    inherit(options.maxHops, former.maxHops);
    inherit(options.duplex, former.duplex);
    inherit(options.prices, former.prices);
    inherit(options.routeBy, former.routeBy);
    inherit(options.maxStretch, former.maxStretch);
    inherit(options.shareModel, former.shareModel);
    for (const TrafficClass each : ALL_CLASSES)
    {
        inherit(options.classes[each].share, former.classes[each].share);
        inherit(options.classes[each].hopAllowanceMs, former.classes[each].hopAllowanceMs);
        inherit(options.classes[each].weight, former.classes[each].weight);
    }
    return options;
}

void
TakeOver(Plan& plan, const Plan& former, bool buysCapacity)
{
    // Shared backups, and those for targets, are added to what is installed. Others come with it.
    const bool isAllDedicated = former.protection == Protection::ONE_PLUS_ONE &&
                                AllOf(former.lightpaths, &Lightpath::backup);
    const bool needsDedicated =
        plan.protection == Protection::ONE_PLUS_ONE &&
        (HasAvailabilityTargets(plan) ? former.protection == Protection::SHARED : !isAllDedicated);
    if (needsDedicated ||
        (HasOpticalBackups(former.protection) && !HasOpticalBackups(plan.protection)) ||
        plan.duplex != former.duplex)
    {
        throw std::invalid_argument(fmt::format(
            "{}: the installed lightpaths were planned without {}",
            OptionName("from"),
            plan.duplex != former.duplex ? OptionName("duplex")
                                         : OptionName("protection", NameOf(plan.protection))));
    }
    if (IsPlainMpls(plan.problem))
    {
        TakeOverCapacities(plan, former, buysCapacity);
    }
    if (HasRings(plan.problem) && plan.capacityMbps != former.capacityMbps)
    {
        plan.assumptions.push_back(fmt::format(
            "the installed rings are of {}; what the plan adds leaves out their upgrade",
            FormatRingRate(former)));
    }
    const Installation& installed = plan.installed.emplace(MatchSolution(plan, former));
    const size_t routes = former.routes.size() + former.lsps.size();
    const size_t lost = routes - installed.routes.size() - installed.lsps.size();
    if (lost > 0)
    {
        plan.assumptions.push_back(
            fmt::format("{} of the {} installed are gone, with their demands or their links",
                        FormatCount(lost),
                        Plural(routes, HasLsps(plan.problem) ? "LSP" : "route")));
    }
}

void
TakeOverWeights(Plan& plan, const Plan& former)
{
    const IdMap links = MatchLinks(former, plan);
    for (LinkId id = 0; id < links.size(); ++id)
    {
        if (links[id])
        {
            plan.network.links[*links[id]].weight = former.network.links[id].weight;
        }
    }
}

std::vector<Waypoints>
MatchWaypoints(const Plan& plan, const Plan& former)
{
    const IdMap demands = MatchDemands(former, plan);
    const IdMap nodes = MatchNodes(former, plan);
    std::vector<Waypoints> lists = KeepRenamed(former.waypoints, [&](Waypoints& list) {
        return Rename(list.demand, demands) && Rename(list.nodes, nodes);
    });
    SortBy(lists, [](const Waypoints& list) { return list.demand; });
    return lists;
}

} // namespace ns3::optinet
