// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-plan-file.h"
#include "plan-json.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-files.h"
#include "ns3/optinet-moves.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"

#include <cmath>

namespace ns3::optinet
{

namespace
{

template <typename T>
Json
ToPlanValue(const T& value)
{
    if constexpr (std::is_enum_v<T>)
    {
        return NameOf(value);
    }
    else if constexpr (std::is_same_v<T, double>)
    {
        return JsonNumber(value);
    }
    else
    {
        return value;
    }
}

template <typename T>
Json
ToPlanValue(const std::optional<T>& value)
{
    return ToPlanValue(*value);
}

/// Leaves the key out if the value is `unset`, which a reader then assumes.
template <typename T>
void
PutIfSet(Json& object, const char* key, const T& value, const T& unset = {})
{
    if (value != unset)
    {
        object[key] = ToPlanValue(value);
    }
}

template <typename Item, typename Write>
Json
Rows(const std::vector<Item>& items, const Write& write)
{
    Json rows = Json::array();
    for (const Item& item : items)
    {
        Json row;
        write(row, item, rows.size());
        rows.push_back(std::move(row));
    }
    return rows;
}

/// Leaves the key out if there are no items.
template <typename Item, typename Write>
void
PutRows(Json& object, const char* key, const std::vector<Item>& items, const Write& write)
{
    if (!items.empty())
    {
        object[key] = Rows(items, write);
    }
}

/// Whether the plan's routes over lightpaths have delay bounds, which they may or may not keep.
bool
HasBoundedRoutes(const Plan& plan)
{
    return LayoutOf(plan.problem).routes && AnyOf(plan.demands, &Demand::maxDelayMs);
}

/// The oldest that holds the plan. Readers of version 1 know one risk group for each link, pair
/// parallel links in their order, and would neither check nor simulate the other rules.
int
ChooseVersion(const Plan& plan)
{
    const auto hasGroupList = [](const Link& link) { return GetRiskGroups(link).size() > 1; };
    const bool hasNewRules = !MinimizesMetric(plan) || plan.maxStretch || plan.oneModule ||
                             plan.maxMoves || !plan.modes.empty() || !plan.matrices.empty() ||
                             plan.prices.count(Equipment::FIBER_KM) > 0 ||
                             (HasRings(plan.problem) && !plan.prices.empty()) ||
                             (plan.keepsDelayBounds && HasBoundedRoutes(plan));
    return hasNewRules || AnyOf(plan.network.links, hasGroupList) || !ArePairedInOrder(plan.network)
               ? 2
               : 1;
}

Json
OfferToJson(const CapacityOffer& offer)
{
    Json json;
    json["modules"] = Rows(offer.modules, [](Json& row, const CapacityModule& module, size_t) {
        row["mbps"] = JsonNumber(module.mbps);
        row["cost"] = JsonNumber(module.cost);
    });
    PutIfSet(json, "one_way", offer.isOneWay);
    PutIfSet(json, "setup_cost", offer.setupCost);
    PutIfSet(json, "routing_cost", offer.routingCost);
    PutIfSet(json, "installed_cost", offer.installedCost);
    PutIfSet(json, "installed_mbps", offer.installedMbps);
    return json;
}

Json
NetworkToJson(const Plan& plan, int version)
{
    const Network& network = plan.network;
    Json json;
    json["nodes"] = Rows(network.nodes, [&](Json& row, const Site& site, size_t) {
        row["name"] = site.name;
        if (site.position)
        {
            row[AxesOf(network).first] = JsonNumber(site.position->x);
            row[AxesOf(network).second] = JsonNumber(site.position->y);
        }
    });
    json["links"] = Rows(network.links, [&](Json& row, const Link& link, size_t id) {
        row["id"] = id;
        row["from"] = network.nodes[link.from].name;
        row["to"] = network.nodes[link.to].name;
        PutIfSet(row, "capacity_mbps", link.capacityMbps);
        row["delay_ms"] = JsonNumber(link.delayMs);
        PutIfSet(row, "length_km", link.lengthKm);
        PutIfSet(row, "weight", link.weight, 1.0);
        PutIfSet(row, "headroom", link.headroom);
        const std::vector<std::string> groups = GetRiskGroups(link);
        PutIfSet(row, "risk_groups", groups);
        if (version == 1 && !groups.empty())
        {
            row["risk_group"] = groups.front();
        }
        if (IsPlainMpls(plan.problem) && plan.minimizes == Objective::COST)
        {
            row["offer"] = OfferToJson(link.offer);
        }
    });
    return json;
}

void
PutClasses(Json& json, const Plan& plan)
{
    if (AnyOf(plan.classes, &ClassPolicy::share))
    {
        json["share_model"] = NameOf(plan.shareModel);
    }
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        const ClassPolicy& policy = plan.classes[trafficClass];
        Json row;
        PutIfSet(row, "share", policy.share);
        PutIfSet(row, "hop_allowance_ms", policy.hopAllowanceMs);
        PutIfSet(row, "weight", policy.weight);
        if (!row.empty())
        {
            json["classes"][NameOf(trafficClass)] = std::move(row);
        }
    }
}

void
PutAdditions(Json& json, const Plan& plan)
{
    PutRows(json, "bypasses", plan.bypasses, [&](Json& row, const Bypass& bypass, size_t) {
        row[LayoutOf(plan.problem).mplsLink] = bypass.link;
        row[LayoutOf(plan.problem).mplsLinks] = bypass.links;
    });
    PutRows(json, "purchases", plan.purchases, [](Json& row, const Purchase& purchase, size_t) {
        row["links"] = purchase.links;
        row["modules"] =
            Rows(purchase.modules, [](Json& item, const Purchase::Modules& modules, size_t) {
                item["mbps"] = JsonNumber(modules.mbps);
                item["count"] = modules.count;
            });
        row["cost"] = JsonNumber(purchase.cost);
    });
}

void
PutSolution(Json& json, const Plan& plan)
{
    const Layout layout = LayoutOf(plan.problem);
    if (layout.rings)
    {
        json["rings"] = Rows(plan.rings, [&](Json& row, const Ring& ring, size_t) {
            for (const NodeId site : ring.sites)
            {
                row["sites"].push_back(plan.network.nodes[site].name);
            }
        });
    }
    PutRows(json, "circuits", plan.circuits, [](Json& row, const CircuitTurns& circuit, size_t) {
        row["demand"] = circuit.demand;
        PutIfSet(row, "turns", Transform(circuit.turns, NameOf<Turn>));
    });
    if (layout.lightpaths)
    {
        json["lightpaths"] =
            Rows(plan.lightpaths, [&](Json& row, const Lightpath& lightpath, size_t id) {
                row["id"] = id;
                row["links"] = lightpath.links;
                row["wavelength"] = lightpath.wavelength;
                if (lightpath.mode)
                {
                    row["mode"] = plan.modes[*lightpath.mode].name;
                }
                if (lightpath.backup)
                {
                    row["backup"]["links"] = lightpath.backup->links;
                    row["backup"]["wavelength"] = lightpath.backup->wavelength;
                }
            });
    }
    if (layout.routes)
    {
        json["routes"] = Rows(plan.routes, [](Json& row, const Route& route, size_t) {
            row["demand"] = route.demand;
            row["mbps"] = JsonNumber(route.mbps);
            row["lightpaths"] = route.lightpaths;
        });
    }
    if (layout.lsps)
    {
        json["lsps"] = Rows(plan.lsps, [&](Json& row, const Lsp& lsp, size_t) {
            row["demand"] = lsp.demand;
            row["mbps"] = JsonNumber(lsp.mbps);
            row[layout.mplsLinks] = lsp.links;
            PutIfSet(row, "backups", lsp.backups);
        });
    }
    json["unrouted"] = Rows(plan.unrouted, [](Json& row, const Unrouted& unrouted, size_t) {
        row["demand"] = unrouted.demand;
        row["reason"] = unrouted.reason;
    });
}

void
PutMigration(Json& json, const Plan& plan)
{
    Plan installed = GetInstalledPlan(plan);
    installed.purchases.clear();
    PutSolution(json["installed"], installed);
    PutAdditions(json["installed"], installed);
    json["installed"].erase("unrouted");
    json["moves"] = Rows(plan.moves, [&](Json& row, uint32_t item, size_t) {
        HasRings(plan.problem) ? row["site"] = plan.network.nodes[item].name : row["demand"] = item;
    });
}

} // namespace

Json
SummaryToJson(const Summary& summary)
{
    Json json = Json::object();
    PutIfSet(json, "feasible", summary.feasible);
    PutIfSet(json, "objective", summary.objective);
    PutIfSet(json, "lower_bound", summary.lowerBound);
    PutIfSet(json, "mean_delay_ms", summary.meanDelayMs);
    PutIfSet(json, "mean_stretch", summary.meanStretch);
    PutIfSet(json, "max_stretch", summary.maxStretch);
    PutIfSet(json, "moves_fit", summary.movesFit);
    PutIfSet(json, "total_overload_mbps", summary.totalOverloadMbps);
    PutIfSet(json, "overloaded_links", summary.overloadedLinks);
    PutIfSet(json, "mean_utilization", summary.meanUtilization);
    PutIfSet(json, "max_utilization", summary.maxUtilization);
    PutIfSet(json, "worst_cut_utilization", summary.worstCutUtilization);
    PutIfSet(json, "blocked_lightpaths", summary.blockedLightpaths);
    PutIfSet(json, "blocked_lower_bound", summary.blockedLowerBound);
    PutIfSet(json, "most_parallel", summary.mostParallel);
    PutIfSet(json, "most_parallel_lower_bound", summary.mostParallelLowerBound);
    PutIfSet(json, "proven_infeasible", summary.provenInfeasible);
    PutIfSet(json, "obstacle", summary.obstacle);
    PutIfSet(json, "sufficient_rate", summary.sufficientRate);
    PutIfSet(json, "instance", summary.instance);
    PutIfSet(json, "method", summary.method);
    PutIfSet(json, "seed", summary.seed);
    PutIfSet(json, "seconds", summary.seconds);
    PutRows(json, "progress", summary.progress, [](Json& row, const Improvement& step, size_t) {
        row["iterations"] = step.iterations;
        row["objective"] = JsonNumber(step.objective);
        PutIfSet(row, "blocked", step.blocked);
    });
    return json;
}

Json
JsonNumber(double value)
{
    return value == std::floor(value) && std::abs(value) < 0x1p53
               ? Json(static_cast<int64_t>(value))
               : Json(value);
}

Json
PlanToJson(const Plan& plan)
{
    RequireWellFormed(plan);
    Json json;
    json["format"] = "optinet-plan";
    const int version = ChooseVersion(plan);
    json["version"] = version;
    json["problem"] = NameOf(plan.problem);
    PutIfSet(json, "capacity_mbps", plan.capacityMbps);
    PutIfSet(json, "line_rate", plan.lineRate);
    PutIfSet(json, "ring_rule", plan.ringRule, RingRule::INCIDENT);
    PutIfSet(json, "max_sites", plan.maxSites);
    json["headroom"] = JsonNumber(plan.headroom);
    PutIfSet(json, "wavelengths", plan.wavelengths);
    PutIfSet(json, "opaque", plan.opaque);
    PutIfSet(json, "minimizes", plan.minimizes);
    PutIfSet(json, "max_splits", plan.maxSplits);
    PutIfSet(json, "protection", plan.protection, Protection::NONE);
    if (plan.protection == Protection::ONE_PLUS_ONE)
    {
        json["disjoint"] = NameOf(plan.disjoint);
    }
    PutIfSet(json, "reach_km", plan.reachKm);
    PutIfSet(json, "granularity_mbps", plan.granularityMbps);
    PutIfSet(json, "max_hops", plan.maxHops);
    PutIfSet(json, "duplex", plan.duplex);
    PutIfSet(json, "route_by", plan.routeBy);
    PutIfSet(json, "max_stretch", plan.maxStretch);
    if (HasBoundedRoutes(plan))
    {
        PutIfSet(json, "keeps_delay_bounds", plan.keepsDelayBounds, version > 1);
    }
    PutIfSet(json, "one_module", plan.oneModule);
    PutIfSet(json, "max_moves", plan.maxMoves);
    PutRows(json, "modes", plan.modes, [](Json& row, const TransceiverMode& mode, size_t) {
        row["name"] = mode.name;
        row["mbps"] = JsonNumber(mode.mbps);
        row["reach_km"] = JsonNumber(mode.reachKm);
        PutIfSet(row, "price", mode.price);
    });
    for (const auto& [kind, price] : plan.prices)
    {
        json["prices"][NameOf(kind)] = JsonNumber(price);
    }
    PutClasses(json, plan);
    json["summary"] = SummaryToJson(plan.summary);
    json["assumptions"] = plan.assumptions;
    json["network"] = NetworkToJson(plan, version);
    PutRows(json, "trunks", plan.trunks, [](Json& row, const Trunk& trunk, size_t) {
        row["name"] = trunk.name;
        row["ingress_mbps"] = JsonNumber(trunk.ingressMbps);
    });
    json["demands"] = Rows(plan.demands, [&](Json& row, const Demand& demand, size_t id) {
        row["id"] = id;
        row["source"] = plan.network.nodes[demand.source].name;
        row["target"] = plan.network.nodes[demand.target].name;
        row["mbps"] = JsonNumber(demand.mbps);
        row["class"] = NameOf(demand.trafficClass);
        PutIfSet(row, "max_delay_ms", demand.maxDelayMs);
        PutIfSet(row, "headroom", demand.headroom);
        if (demand.trunk)
        {
            row["trunk"] = plan.trunks[*demand.trunk].name;
        }
    });
    PutRows(json, "matrices", plan.matrices, [](Json& row, const DemandMatrix& matrix, size_t) {
        row["name"] = matrix.name;
        row["mbps"] = Transform(matrix.mbps, JsonNumber);
    });
    PutSolution(json, plan);
    PutAdditions(json, plan);
    if (plan.installed)
    {
        PutMigration(json, plan);
    }
    return json;
}

std::string
FormatPlan(const Plan& plan)
{
    return LayOut(PlanToJson(plan));
}

void
WritePlan(const Plan& plan, const std::string& path)
{
    WriteFiles({{path, FormatPlan(plan)}});
}

} // namespace ns3::optinet
