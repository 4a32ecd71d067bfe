// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-plan.h"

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
    RequireNodes(plan.network);
    RequireLinks(plan);
    RequireDemands(plan);
    RequireSolution(plan);
}

} // namespace ns3::optinet
