// SPDX-License-Identifier: GPL-2.0-only

#include "plan-items.h"

#include "describe.h"
#include "format-figures.h"
#include "model/plan/route-nodes.h"

#include "ns3/optinet-comparison.h"
#include "ns3/optinet-igp-plan.h"
#include "ns3/optinet-problem.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-routes.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// Figures that agree in so many digits are equal.
constexpr int COMPARED_DIGITS = 6;

std::string
NameComparedRate(double mbps)
{
    return FormatRate(mbps, COMPARED_DIGITS);
}

std::string
NameComparedDelay(double ms)
{
    return FormatNumber(ms, COMPARED_DIGITS) + " ms";
}

std::string
JoinSorted(std::vector<std::string> texts, std::string_view separator)
{
    SortUnique(texts);
    return Join(texts, separator);
}

class PlanItemLister
{
  public:
    PlanItemLister(const Plan& plan, const ItemNumbers& numbers)
        : m_plan(plan),
          m_marks(Transform(numbers.links,
                            [](size_t number) {
                                return number > 1 ? fmt::format(" (parallel link {})", number) : "";
                            })),
          m_ringNumbers(numbers.rings)
    {
    }

    PlanItems List() &&
    {
        const std::optional<double>& mbps = m_plan.capacityMbps;
        m_items.push_back(
            {"setting",
             "",
             {{"objective", NameObjective(m_plan)},
              {"protection", NameOf(m_plan.protection)},
              {"capacity", mbps && !IsPlainMpls(m_plan.problem) ? NameComparedRate(*mbps) : ""},
              {"headroom", FormatNumber(m_plan.headroom, COMPARED_DIGITS)},
              {"wavelengths", m_plan.wavelengths ? FormatCount(*m_plan.wavelengths) : ""}}});
        AddDemands();
        AddRings();
        AddLightpaths();
        for (const Bypass& bypass : m_plan.bypasses)
        {
            m_items.push_back(
                {"bypass tunnel",
                 "around " + NameHops(bypass.nextLink ? std::vector{bypass.link, *bypass.nextLink}
                                                      : std::vector{bypass.link}),
                 {{"path", NameHops(bypass.links)}}});
        }
        for (const Trunk& trunk : m_plan.trunks)
        {
            m_items.push_back(
                {"trunk", trunk.name, {{"rate", NameComparedRate(trunk.ingressMbps)}}});
        }
        for (const Site& site : m_plan.network.nodes)
        {
            m_items.push_back({"node", site.name});
        }
        PlanItems links = ListLinkItems(m_plan);
        for (size_t id = 0; id < links.size(); ++id)
        {
            links[id].name += m_marks[id];
        }
        Append(m_items, links);
        return std::move(m_items);
    }

  private:
    std::string NameSites(const std::vector<NodeId>& sites) const
    {
        return Join(Transform(sites, [&](NodeId id) { return m_plan.network.nodes[id].name; }),
                    " > ");
    }

    std::string NameLight(const std::vector<LinkId>& links,
                          uint32_t wavelength,
                          uint32_t slots = 1) const
    {
        const std::string route = NameLinks(m_plan.network, links, m_marks);
        return m_plan.slots
                   ? fmt::format("{} on slots {} to {}", route, wavelength, wavelength + slots - 1)
                   : fmt::format("{} on wavelength {}", route, wavelength);
    }

    std::string NameBackup(const Lightpath& lightpath) const
    {
        const std::optional<OpticalPath>& backup = lightpath.backup;
        return backup ? NameLight(backup->links, backup->wavelength) : "";
    }

    /// Links, or lightpaths if the plan has any.
    std::string NameHops(const std::vector<uint32_t>& hops) const
    {
        const auto name = [&](LightpathId id) {
            const Lightpath& each = m_plan.lightpaths[id];
            return NameLight(each.links, each.wavelength, each.slots) +
                   (each.mode ? " in mode " + m_plan.modes[*each.mode].name : "");
        };
        return HasLightpaths(m_plan.problem) ? Join(Transform(hops, name), ", then ")
                                             : NameLinks(m_plan.network, hops, m_marks);
    }

    void AddDemands()
    {
        std::vector<std::map<std::string, double>> routes(m_plan.demands.size());
        std::vector<std::vector<std::string>> backups(routes.size());
        for (const Route& route : m_plan.routes)
        {
            routes[route.demand][NameHops(route.lightpaths)] += route.mbps;
            for (size_t at = 0; !IsGroomed(m_plan.problem) && at < route.lightpaths.size(); ++at)
            {
                backups[route.demand].push_back(
                    NameBackup(m_plan.lightpaths[route.lightpaths[at]]));
            }
        }
        for (const Lsp& lsp : m_plan.lsps)
        {
            routes[lsp.demand][NameHops(lsp.links)] += lsp.mbps;
            backups[lsp.demand].push_back(
                Join(Transform(lsp.backups, [&](const auto& hops) { return NameHops(hops); }),
                     ", else "));
        }
        const std::vector<std::vector<NodeId>> waypoints = ListWaypoints(m_plan);
        const auto ringPaths =
            HasRings(m_plan.problem) ? ListRingPaths(m_plan) : std::vector<std::vector<NodeId>>();
        for (DemandId id = 0; id < routes.size(); ++id)
        {
            if (!ringPaths.empty() && !ringPaths[id].empty())
            {
                routes[id][NameSites(ringPaths[id])] = m_plan.demands[id].mbps;
            }
            AddDemand(m_plan.demands[id],
                      std::move(routes[id]),
                      JoinSorted(backups[id], " and "),
                      NameSites(waypoints[id]));
        }
    }

    void AddDemand(const Demand& demand,
                   std::map<std::string, double> routes,
                   std::string backups,
                   std::string waypoints)
    {
        std::string name = DescribeEnds(m_plan.network, demand.source, demand.target);
        name += demand.trafficClass != TrafficClass::BE ? " in class " + NameOf(demand.trafficClass)
                                                        : "";
        name += demand.trunk ? " of trunk " + m_plan.trunks[*demand.trunk].name : "";
        const double lackingMbps =
            demand.mbps - SumBy(routes, [](const auto& route) { return route.second; });
        const bool lacks = lackingMbps > CARRIED_TOLERANCE * demand.mbps;
        m_items.push_back(
            {"demand",
             std::move(name),
             {{"rate", NameComparedRate(demand.mbps)},
              {"unrouted", lacks ? NameComparedRate(lackingMbps) : ""},
              {"delay bound", demand.maxDelayMs ? NameComparedDelay(*demand.maxDelayMs) : ""},
              {"backup", std::move(backups)},
              {"waypoints", std::move(waypoints)}},
             std::move(routes)});
    }

    void AddRings()
    {
        std::vector<std::string> names =
            Transform(m_ringNumbers, [](size_t number) { return std::to_string(number); });
        for (size_t id = 0; id < names.size(); ++id)
        {
            m_items.push_back({"ring", names[id], {{"sites", NameSites(m_plan.rings[id].sites)}}});
        }
        if (names.size() > 1)
        {
            std::rotate(names.begin(), std::min_element(names.begin(), names.end()), names.end());
            m_items.push_back({"federal ring", "", {{"rings", Join(names, " > ")}}});
        }
    }

    /// A lightpath that is a demand's own is told with the demand.
    void AddLightpaths()
    {
        std::set<LightpathId> owned;
        for (size_t id = 0; !IsGroomed(m_plan.problem) && id < m_plan.routes.size(); ++id)
        {
            owned.insert(m_plan.routes[id].lightpaths.begin(), m_plan.routes[id].lightpaths.end());
        }
        for (LightpathId id = 0; id < m_plan.lightpaths.size(); ++id)
        {
            if (const Lightpath& each = m_plan.lightpaths[id]; owned.count(id) == 0)
            {
                m_items.push_back({IsGroomed(m_plan.problem) ? "lightpath" : "unused lightpath",
                                   NameLinks(m_plan.network, each.links, m_marks),
                                   {{"wavelength", std::to_string(each.wavelength)},
                                    {"mode", each.mode ? m_plan.modes[*each.mode].name : ""},
                                    {"backup", NameBackup(each)}}});
            }
        }
    }

    const Plan& m_plan;
    std::vector<std::string> m_marks;
    std::vector<size_t> m_ringNumbers;
    PlanItems m_items;
};

} // namespace

std::string
PlanItem::NameRoutes() const
{
    const auto describe = [&](const auto& route) {
        return route.first + (routes.size() > 1 ? " (" + NameComparedRate(route.second) + ")" : "");
    };
    return Join(Transform(routes, describe), " and ");
}

IdMap
MatchItems(const PlanItems& former, const PlanItems& present)
{
    IdMap matches;
    for (const auto& stage : {std::pair<size_t, bool>(SIZE_MAX, true),
                              {SIZE_MAX, false},
                              {1, false},
                              {0, true},
                              {0, false}})
    {
        const auto makeKey = [&](const PlanItem& item) {
            const auto [properties, withPaths] = stage;
            std::string key = item.noun + '\n' + item.name;
            for (size_t at = 0; at < std::min(properties, item.properties.size()); ++at)
            {
                key += '\n' + item.properties[at].second;
            }
            return withPaths ? fmt::format("{}\n{}\n{}", key, item.NameRoutes(), item.traffic)
                             : key;
        };
        matches = MatchKeys(Transform(former, makeKey), Transform(present, makeKey), matches);
    }
    return matches;
}

PlanItems
ListLinkItems(const Plan& plan)
{
    const Network& network = plan.network;
    const bool isMpls = IsPlainMpls(plan.problem);
    PlanItems items;
    const auto nameHours = [](std::optional<double> hours) {
        return hours ? FormatNumber(*hours, COMPARED_DIGITS) + " h" : "";
    };
    for (LinkId id = 0; id < network.links.size(); ++id)
    {
        const Link& link = network.links[id];
        items.push_back(
            {"link",
             DescribeEnds(network, link.from, link.to),
             {{"delay", NameComparedDelay(link.delayMs)},
              {"length",
               link.lengthKm ? FormatNumber(*link.lengthKm, COMPARED_DIGITS) + " km" : ""},
              {"mttf", nameHours(link.reliability.mttfHours)},
              {"mttr", nameHours(link.reliability.mttrHours)},
              {"capacity", isMpls ? NameComparedRate(LinkCapacityMbps(plan, id)) : ""},
              {"risk groups", JoinSorted(GetRiskGroups(link), ", ")},
              {"weight", plan.routesByIgp ? FormatNumber(link.weight, COMPARED_DIGITS) : ""},
              {"purchase", ""}}});
    }
    for (const Purchase& purchase : plan.purchases)
    {
        for (const LinkId id : purchase.links)
        {
            // The price stands once, so that the prices add up.
            const Link& link = network.links[id];
            const bool isReverse = purchase.links.size() > 1 &&
                                   network.nodes[link.from].name > network.nodes[link.to].name;
            items[id].properties.back().second =
                DescribeModules(purchase) +
                (isReverse ? " with the reverse link" : " for " + CostOrDash(purchase.cost));
        }
    }
    const auto cross = [&](const std::vector<LinkId>& links, double mark) {
        const size_t hash =
            std::hash<std::string>()(NameLinks(network, links) + FormatNumber(mark));
        std::for_each(links.begin(), links.end(), [&](LinkId id) { items[id].traffic += hash; });
    };
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        cross(lightpath.links, lightpath.wavelength);
    }
    for (size_t id = 0; isMpls && id < plan.lsps.size(); ++id)
    {
        cross(plan.lsps[id].links, plan.lsps[id].mbps);
    }
    return items;
}

PlanItems
ListPlanItems(const Plan& plan, const ItemNumbers& numbers)
{
    return PlanItemLister(plan, numbers).List();
}

} // namespace ns3::optinet
