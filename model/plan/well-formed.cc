// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-ring-layout.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <set>

namespace ns3::optinet
{

namespace
{

/// One item of a plan's array. Its pointer is spelled out only when something is wrong.
class Item
{
  public:
    Item() = default;

    Item(std::string_view array, size_t index)
        : m_array(array),
          m_index(index)
    {
    }

    [[noreturn]] void Fail(std::string_view key, const std::string& cause) const
    {
        throw MalformedPlan(m_array.empty() ? fmt::format("/{}", key)
                                            : fmt::format("/{}/{}/{}", m_array, m_index, key),
                            cause);
    }

    void RequireRange(std::string_view key,
                      std::optional<double> value,
                      double least,
                      double most) const
    {
        if (const std::optional<std::string> fault = RangeFault(value, least, most))
        {
            Fail(key, *fault);
        }
    }

    void RequireId(std::string_view key, uint32_t id, size_t count, std::string_view noun) const
    {
        if (id >= count)
        {
            Fail(key,
                 fmt::format("there is no {} {}; the plan has {}, counted from 0",
                             noun,
                             id,
                             Plural(count, noun)));
        }
    }

    void RequireIds(std::string_view key,
                    const std::vector<uint32_t>& ids,
                    size_t count,
                    std::string_view noun) const
    {
        for (const uint32_t id : ids)
        {
            RequireId(key, id, count, noun);
        }
    }

  private:
    std::string_view m_array;
    size_t m_index = 0;
};

void
RequireSettings(const Plan& plan)
{
    const Item top;
    if (!plan.capacityMbps && plan.problem != Problem::MPLS)
    {
        top.Fail("capacity_mbps", fmt::format("a {} plan needs a capacity", NameOf(plan.problem)));
    }
    top.RequireRange("capacity_mbps", plan.capacityMbps, MIN_CAPACITY_MBPS, MAX_RATE_MBPS);
    top.RequireRange("headroom", plan.headroom, 0, 0.99);
    top.RequireRange("wavelengths", plan.wavelengths, 1, MAX_LIGHTPATHS);
    if (plan.minimizes &&
        plan.problem != (*plan.minimizes == Objective::TOTAL ? Problem::GROOM : Problem::MPLS))
    {
        top.Fail("minimizes",
                 fmt::format("'{}' is no objective of {}",
                             NameOf(*plan.minimizes),
                             NameOf(plan.problem)));
    }
}

Problem
ProblemOf(Protection protection)
{
    if (protection == Protection::UPSR || protection == Protection::BLSR)
    {
        return Problem::RING;
    }
    return protection == Protection::ONE_PLUS_ONE ? Problem::RWA : Problem::MPLS;
}

void
RequireRingSettings(const Plan& plan)
{
    const Item top;
    for (const auto& [isUsed, key] : {std::pair(plan.lineRate.has_value(), "line_rate"),
                                      std::pair(plan.ringRule != RingRule::INCIDENT, "ring_rule"),
                                      std::pair(plan.maxSites.has_value(), "max_sites")})
    {
        if (isUsed && plan.problem != Problem::RING)
        {
            top.Fail(key, "only ring has this, and not " + NameOf(plan.problem));
        }
    }
    top.RequireRange("max_sites", plan.maxSites, 1, MAX_NODES);
    if (plan.lineRate && plan.capacityMbps != PayloadMbps(*plan.lineRate))
    {
        top.Fail("capacity_mbps",
                 fmt::format("the payload rate of {} is {}",
                             NameOf(*plan.lineRate),
                             PayloadMbps(*plan.lineRate)));
    }
    if (plan.protection != Protection::BLSR)
    {
        if (!plan.circuits.empty())
        {
            top.Fail("circuits", "only a BLSR has a choice of turns");
        }
        return;
    }
    if (plan.ringRule != RingRule::INCIDENT)
    {
        top.Fail("ring_rule", "a BLSR is judged span by span, and has no ring rule");
    }
    try
    {
        RequireBlsrRate(plan.lineRate);
    }
    catch (const std::invalid_argument& error)
    {
        top.Fail("protection", error.what());
    }
}

void
RequireTurns(const Plan& plan)
{
    const std::vector<Circuit> circuits =
        plan.circuits.empty() ? std::vector<Circuit>() : ListCircuits(plan);
    std::set<DemandId> open;
    for (const Circuit& circuit : circuits)
    {
        open.insert(circuit.demand);
    }
    for (size_t id = 0; id < plan.circuits.size(); ++id)
    {
        const Item item("circuits", id);
        if (open.erase(plan.circuits[id].demand) == 0)
        {
            item.Fail("demand",
                      "a circuit is listed once, under the first demand of its two sites");
        }
        if (const size_t turns = plan.circuits[id].turns.size(); turns != 1 && turns != 3)
        {
            item.Fail("turns", "a circuit is on one ring or on three");
        }
    }
}

void
RequireOpticalSettings(const Plan& plan)
{
    const Item top;
    if (plan.disjoint != Disjointness::LINK && plan.protection != Protection::ONE_PLUS_ONE)
    {
        top.Fail("disjoint", "only the protection 1+1 has this");
    }
    if (plan.reachKm && plan.problem != Problem::RWA)
    {
        top.Fail("reach_km", "only rwa has this, and not " + NameOf(plan.problem));
    }
    top.RequireRange("reach_km", plan.reachKm, 1e-3, 1e12);
}

void
RequireMplsSettings(const Plan& plan)
{
    const Item top;
    const auto requireMpls = [&](bool isUsed, std::string_view key) {
        if (isUsed && plan.problem != Problem::MPLS)
        {
            top.Fail(key, "only mpls has this, and not " + NameOf(plan.problem));
        }
    };

    requireMpls(!plan.trunks.empty(), "trunks");
    requireMpls(plan.maxSplits.has_value(), "max_splits");
    top.RequireRange("max_splits", plan.maxSplits, 1, UINT32_MAX);
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        const ClassPolicy& policy = plan.classes[trafficClass];
        const std::string at = "classes/" + NameOf(trafficClass);
        requireMpls(policy.share.has_value(), at + "/share");
        requireMpls(policy.hopAllowanceMs != 0, at + "/hop_allowance_ms");
        requireMpls(policy.weight.has_value(), at + "/weight");
        top.RequireRange(at + "/share", policy.share, 1e-6, 1);
        top.RequireRange(at + "/hop_allowance_ms", policy.hopAllowanceMs, 0, MAX_DELAY_MS);
        top.RequireRange(at + "/weight", policy.weight, 1e-6, 1e9);
    }
    if (plan.classes[TrafficClass::EF].weight)
    {
        top.Fail("classes/EF/weight", "EF has strict priority, and no weight");
    }
}

void
RequireNodes(const Network& network)
{
    std::set<std::string_view> names;
    for (size_t id = 0; id < network.nodes.size(); ++id)
    {
        const Item item("network/nodes", id);
        const Site& site = network.nodes[id];
        if (site.name.empty() || !IsPlainText(site.name))
        {
            item.Fail("name", Quote(site.name) + " is empty or has a control character");
        }
        if (!names.insert(site.name).second)
        {
            item.Fail("name", "a second node is named " + Quote(site.name));
        }
        if (network.inKm && site.position)
        {
            item.RequireRange("x_km", site.position->x, -MAX_PLANE_KM, MAX_PLANE_KM);
            item.RequireRange("y_km", site.position->y, -MAX_PLANE_KM, MAX_PLANE_KM);
        }
        if (network.geographic && site.position)
        {
            item.RequireRange("longitude", site.position->x, -180, 180);
            item.RequireRange("latitude", site.position->y, -90, 90);
        }
    }
}

void
RequireLinks(const Plan& plan)
{
    const Network& network = plan.network;
    for (size_t id = 0; id < network.links.size(); ++id)
    {
        const Item item("network/links", id);
        const Link& link = network.links[id];
        item.RequireId("from", link.from, network.nodes.size(), "node");
        item.RequireId("to", link.to, network.nodes.size(), "node");
        if (!link.capacityMbps && !plan.capacityMbps)
        {
            item.Fail("capacity_mbps", "neither the link nor the plan has a capacity");
        }
        item.RequireRange("capacity_mbps", link.capacityMbps, MIN_CAPACITY_MBPS, MAX_RATE_MBPS);
        item.RequireRange("delay_ms", link.delayMs, 0, MAX_DELAY_MS);
        item.RequireRange("length_km", link.lengthKm, 0, MAX_DELAY_MS / FIBER_MS_PER_KM);
        item.RequireRange("weight", link.weight, 0, MAX_WEIGHT);
    }
}

void
RequireDemands(const Plan& plan)
{
    for (size_t id = 0; id < plan.demands.size(); ++id)
    {
        const Item item("demands", id);
        const Demand& demand = plan.demands[id];
        item.RequireId("source", demand.source, plan.network.nodes.size(), "node");
        item.RequireId("target", demand.target, plan.network.nodes.size(), "node");
        if (demand.source == demand.target)
        {
            item.Fail("target", "the demand ends where it starts");
        }
        item.RequireRange("mbps", demand.mbps, 0, MAX_RATE_MBPS);
        item.RequireRange("max_delay_ms", demand.maxDelayMs, 0, MAX_DELAY_MS);
    }
}

void
RequireTrunks(const Plan& plan)
{
    std::set<std::string_view> names;
    for (size_t id = 0; id < plan.trunks.size(); ++id)
    {
        const Item item("trunks", id);
        const std::string& name = plan.trunks[id].name;
        if (name.empty() || !IsPlainText(name))
        {
            item.Fail("name", Quote(name) + " is empty or has a control character");
        }
        if (!names.insert(name).second)
        {
            item.Fail("name", "a second trunk is named " + Quote(name));
        }
        item.RequireRange("ingress_mbps", plan.trunks[id].ingressMbps, 1e-12, MAX_RATE_MBPS);
    }
    std::vector<const Demand*> firstOf(plan.trunks.size());
    for (size_t id = 0; id < plan.demands.size(); ++id)
    {
        const Item item("demands", id);
        const Demand& demand = plan.demands[id];
        if (!demand.trunk)
        {
            continue;
        }
        item.RequireId("trunk", *demand.trunk, plan.trunks.size(), "trunk");
        const Demand*& first = firstOf[*demand.trunk];
        first = first != nullptr ? first : &demand;
        if (first->source != demand.source || first->trafficClass != demand.trafficClass)
        {
            item.Fail("trunk", "the demands of a trunk have one source and one class");
        }
    }
}

void
RequireProtection(const Plan& plan)
{
    const size_t links = plan.network.links.size();
    std::set<LinkId> bypassed;
    for (size_t id = 0; id < plan.bypasses.size(); ++id)
    {
        const Item item("bypasses", id);
        item.RequireId("link", plan.bypasses[id].link, links, "link");
        item.RequireIds("links", plan.bypasses[id].links, links, "link");
        if (!bypassed.insert(plan.bypasses[id].link).second)
        {
            item.Fail("link", "the link has a bypass already");
        }
    }
    for (size_t id = 0; id < plan.lsps.size(); ++id)
    {
        for (const std::vector<LinkId>& backup : plan.lsps[id].backups)
        {
            Item("lsps", id).RequireIds("backups", backup, links, "link");
        }
    }
}

void
RequirePurchases(const Plan& plan)
{
    for (size_t id = 0; id < plan.purchases.size(); ++id)
    {
        const Item item("purchases", id);
        if (plan.purchases[id].links.empty())
        {
            item.Fail("links", "the purchase is for no link");
        }
        item.RequireIds("links", plan.purchases[id].links, plan.network.links.size(), "link");
    }
}

void
RequireSolution(const Plan& plan)
{
    for (size_t id = 0; id < plan.rings.size(); ++id)
    {
        const Item item("rings", id);
        if (plan.rings[id].sites.empty())
        {
            item.Fail("sites", "the ring has no site");
        }
        item.RequireIds("sites", plan.rings[id].sites, plan.network.nodes.size(), "node");
    }
    for (size_t id = 0; id < plan.lightpaths.size(); ++id)
    {
        const Item item("lightpaths", id);
        if (plan.lightpaths[id].links.empty())
        {
            item.Fail("links", "the lightpath has no link");
        }
        item.RequireIds("links", plan.lightpaths[id].links, plan.network.links.size(), "link");
        if (const std::optional<OpticalPath>& backup = plan.lightpaths[id].backup)
        {
            if (backup->links.empty() || plan.protection != Protection::ONE_PLUS_ONE)
            {
                item.Fail("backup",
                          backup->links.empty() ? "the backup has no link"
                                                : "a backup needs the plan's protection to be 1+1");
            }
            item.RequireIds("backup/links", backup->links, plan.network.links.size(), "link");
        }
    }
    for (size_t id = 0; id < plan.routes.size(); ++id)
    {
        const Item item("routes", id);
        item.RequireId("demand", plan.routes[id].demand, plan.demands.size(), "demand");
        item.RequireRange("mbps", plan.routes[id].mbps, 0, MAX_RATE_MBPS);
        item.RequireIds("lightpaths",
                        plan.routes[id].lightpaths,
                        plan.lightpaths.size(),
                        "lightpath");
    }
    for (size_t id = 0; id < plan.lsps.size(); ++id)
    {
        const Item item("lsps", id);
        item.RequireId("demand", plan.lsps[id].demand, plan.demands.size(), "demand");
        item.RequireRange("mbps", plan.lsps[id].mbps, 0, MAX_RATE_MBPS);
        item.RequireIds("links", plan.lsps[id].links, plan.network.links.size(), "link");
    }
    for (size_t id = 0; id < plan.unrouted.size(); ++id)
    {
        Item("unrouted", id)
            .RequireId("demand", plan.unrouted[id].demand, plan.demands.size(), "demand");
    }
}

} // namespace

void
RequireWellFormed(const Plan& plan)
{
    RequireSettings(plan);
    if (plan.protection != Protection::NONE && plan.problem != ProblemOf(plan.protection))
    {
        Item().Fail("protection",
                    fmt::format("'{}' protects {} plans, and not {}",
                                NameOf(plan.protection),
                                NameOf(ProblemOf(plan.protection)),
                                NameOf(plan.problem)));
    }
    RequireRingSettings(plan);
    RequireOpticalSettings(plan);
    RequireMplsSettings(plan);
    RequireNodes(plan.network);
    RequireLinks(plan);
    RequireDemands(plan);
    RequireTrunks(plan);
    RequireSolution(plan);
    RequireProtection(plan);
    RequirePurchases(plan);
    RequireTurns(plan);
}

} // namespace ns3::optinet
