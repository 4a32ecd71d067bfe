// SPDX-License-Identifier: GPL-2.0-only

#include "lightpath-choices.h"

#include "model/solvers/grooming/problem/candidate-limit.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-ranges.h"

#include <array>

namespace ns3::optinet::grooming
{

namespace
{

/// Enough for any network of six nodes without parallel fibers.
constexpr size_t MAX_ROUTES_PER_ARC = 65;

/// Less is better in each.
using Merits = std::array<double, 5>;

bool
IsNoWorse(const Merits& a, const Merits& b)
{
    return std::equal(a.begin(), a.end(), b.begin(), std::less_equal<>());
}

double
PriceInObjective(const Plan& plan, Equipment item)
{
    return plan.minimizes == Objective::COST ? GetItemPrice(plan, item) : 0;
}

class ChoiceLister
{
  public:
    ChoiceLister(const VirtualTopology& topology, bool keepsEveryRoute, bool delayMatters)
        : m_topology(topology),
          m_plan(topology.plan),
          m_optics(m_plan),
          m_keepsEveryRoute(keepsEveryRoute),
          m_delayMatters(delayMatters),
          m_fibers(topology.arcsFrom.size())
    {
        for (const Link& fiber : m_plan.network.links)
        {
            m_fibers.AddLink(fiber.from, fiber.to, 0);
        }
    }

    /// By target, the loopless routes within reach, from the fewest fibers.
    std::vector<std::vector<Lightpath>> ListRoutesFrom(NodeId source)
    {
        std::vector<std::vector<Lightpath>> routes(m_fibers.CountNodes());
        std::vector<Path> queue{{}};
        for (size_t next = 0; next < queue.size(); ++next)
        {
            const Path start = queue[next];
            const NodeId end = start.empty() ? source : m_fibers.ends[start.back()].to;
            for (const Digraph::Arc& fiber : m_fibers.arcsFrom[end])
            {
                Path route = start;
                route.push_back(fiber.link);
                const auto returns = [&](LinkId id) { return m_fibers.ends[id].from == fiber.to; };
                if (!AnyOf(route, returns) && m_optics.IsUsable(route) &&
                    Admit(route, routes[fiber.to]) && !m_plan.opaque)
                {
                    queue.push_back(std::move(route));
                }
            }
        }
        return routes;
    }

    std::vector<LightpathChoices::Group> MakeGroups(std::vector<Lightpath> routes) const
    {
        SortBy(routes, [&](const Lightpath& route) { return MeasureDelaysMs(route); });
        std::vector<std::pair<LightpathChoices::Kind, Merits>> kept;
        for (Lightpath& route : routes)
        {
            for (uint32_t mode = 0; mode < m_topology.prices.capacities.size(); ++mode)
            {
                route.mode = m_plan.modes.empty() ? std::nullopt : std::optional(mode);
                const double reachKm = FindLightpathReachKm(m_plan, route.mode).value_or(UNUSABLE);
                const Units capacity = m_topology.prices.capacities[mode];
                if (capacity > 0 && Fits(m_optics.MeasureKm(route), reachKm))
                {
                    Keep({route, capacity, Price(route)}, kept);
                }
            }
        }
        std::map<std::pair<double, double>, std::vector<LightpathChoices::Kind>> byDelay;
        for (auto& [kind, merits] : kept)
        {
            byDelay[{merits[0], merits[1]}].push_back(std::move(kind));
        }
        return Transform(byDelay, [](const auto& entry) {
            return LightpathChoices::Group{entry.first.first, entry.first.second, entry.second};
        });
    }

    bool isComplete = true;

  private:
    std::pair<double, double> MeasureDelaysMs(const Lightpath& route) const
    {
        return {PathDelayMs(m_plan.network, route.links),
                m_plan.duplex ? PathDelayMs(m_plan.network, m_optics.Reverse(route).links) : 0};
    }

    Merits Judge(const Lightpath& route) const
    {
        const auto measureKm = [&](const Lightpath& way) {
            return SumBy(way.links, [&](LinkId id) { return FiberKm(m_plan.network.links[id]); });
        };
        const auto [delayMs, backDelayMs] = MeasureDelaysMs(route);
        return {delayMs,
                backDelayMs,
                measureKm(route),
                m_plan.duplex ? measureKm(m_optics.Reverse(route)) : 0,
                static_cast<double>(route.links.size())};
    }

    bool Admit(const Path& route, std::vector<Lightpath>& others)
    {
        const auto beats = [&](const Lightpath& other) {
            return IsNoWorse(Judge(other), Judge({route}));
        };
        if (!m_keepsEveryRoute && AnyOf(others, beats))
        {
            return false;
        }
        if (others.size() == MAX_ROUTES_PER_ARC)
        {
            isComplete = false;
            return false;
        }
        others.push_back({route});
        return true;
    }

    double Price(const Lightpath& route) const
    {
        const size_t bypasses =
            route.links.size() - 1 + (route.backup ? route.backup->links.size() - 1 : 0);
        return m_plan.minimizes == Objective::COST
                   ? TransceiversPerLightpath(m_plan) * GetTransceiverPrice(m_plan, route.mode) +
                         static_cast<double>(bypasses) * GetItemPrice(m_plan, Equipment::BYPASS)
                   : 0;
    }

    /// Adds the kind unless another is no worse, and removes those that are no better.
    void Keep(const LightpathChoices::Kind& kind,
              std::vector<std::pair<LightpathChoices::Kind, Merits>>& kept) const
    {
        const auto [delayMs, backDelayMs] =
            m_delayMatters ? MeasureDelaysMs(kind.lightpath) : std::pair(0.0, 0.0);
        const Merits merits{delayMs, backDelayMs, -static_cast<double>(kind.capacity), kind.price};
        const auto competes = [&](const auto& other) {
            return !m_keepsEveryRoute || other.first.lightpath.links == kind.lightpath.links;
        };
        if (!AnyOf(kept, [&](const auto& other) {
                return competes(other) && IsNoWorse(other.second, merits);
            }))
        {
            EraseIf(kept, [&](const auto& other) {
                return competes(other) && IsNoWorse(merits, other.second);
            });
            kept.emplace_back(kind, merits);
        }
    }

    const VirtualTopology& m_topology;
    const Plan& m_plan;
    OpticalLayer m_optics;
    bool m_keepsEveryRoute;
    bool m_delayMatters;
    Digraph m_fibers;
};

} // namespace

LightpathChoices::LightpathChoices(const Task& task, const VirtualTopology& topology)
    : groups(topology.arcs.size())
{
    const Plan& plan = topology.plan;
    const bool delayMatters =
        plan.minimizes == Objective::DELAY || plan.maxStretch || HasDelayBounds(plan);
    const bool routesMatter =
        delayMatters || plan.minimizes == Objective::COST || !plan.modes.empty();
    const bool isProtected = plan.protection == Protection::ONE_PLUS_ONE;
    const bool chargesFibers = PriceInObjective(plan, Equipment::FIBER_PORT) > 0 ||
                               PriceInObjective(plan, Equipment::FIBER_KM) > 0 ||
                               PriceInObjective(plan, Equipment::SITE) > 0;
    keepsEveryRoute = chargesFibers || (plan.wavelengths && routesMatter);
    ChoiceLister lister(topology, keepsEveryRoute, delayMatters);
    const std::vector<bool> isCandidate = FindCandidateArcs(topology);
    for (NodeId source = 0; source < topology.arcsFrom.size(); ++source)
    {
        auto routes = routesMatter && !isProtected
                          ? lister.ListRoutesFrom(source)
                          : std::vector<std::vector<Lightpath>>(topology.arcsFrom.size());
        for (const ArcId arc : topology.arcsFrom[source])
        {
            std::vector<Lightpath>& own = routes[topology.arcs[arc].to];
            if (task.options.lightpaths && !isCandidate[arc])
            {
                EraseIf(own, [](const Lightpath& route) { return route.links.size() > 1; });
            }
            const Lightpath& usual = topology.routes[arc];
            if (!AnyOf(own, [&](const Lightpath& route) { return route.links == usual.links; }))
            {
                own.push_back(usual);
            }
            if (arc <= topology.arcs[arc].back)
            {
                groups[arc] = lister.MakeGroups(std::move(own));
            }
        }
    }
    areComplete = lister.isComplete && !(isProtected && routesMatter);
}

} // namespace ns3::optinet::grooming
