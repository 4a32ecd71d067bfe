// SPDX-License-Identifier: GPL-2.0-only

#include "fiber-routes.h"

#include "provision.h"

#include "ns3/optinet-constrained-paths.h"
#include "ns3/optinet-mpls-links.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"

namespace ns3::optinet::grooming
{

namespace
{

constexpr LinkId NO_FIBER = UINT32_MAX;

/// A solution's lightpaths on their fibers, while they move. A cable is a fiber and its reverse,
/// and has the lower of their ids.
class FiberRouter
{
  public:
    FiberRouter(const Task& task, Solution& solution, const Effort& effort)
        : m_plan(task.blank),
          m_fibers(m_plan.network.links),
          m_solution(solution),
          m_effort(effort),
          m_sides(m_plan.duplex ? 2 : 1),
          m_isInMoney(m_plan.minimizes == Objective::COST),
          m_keepsNeighbors(m_plan.opaque || task.options.lightpaths),
          m_optics(m_plan),
          m_byKm(
              MakeGraph([this](LinkId fiber) { return m_optics.MeasureKm(Lightpath{{fiber}}); })),
          m_byDelay(MakeGraph([this](LinkId fiber) { return m_fibers[fiber].delayMs; })),
          m_withinReach(m_byKm),
          m_withinDelay(m_byDelay),
          m_cableUses(m_fibers.size()),
          m_siteUses(m_plan.network.nodes.size()),
          m_routesOn(solution.lightpaths.size())
    {
        double lengths = 0;
        for (LinkId fiber = 0; fiber < m_fibers.size(); ++fiber)
        {
            m_charges.push_back(m_isInMoney ? GetFiberCharge(m_plan, GetCable(fiber)) : 0);
            lengths += GetFiberLength(m_plan, fiber);
        }
        if (m_isInMoney)
        {
            m_bypassPrice = GetItemPrice(m_plan, Equipment::BYPASS) * m_sides;
            m_sitePrice = GetItemPrice(m_plan, Equipment::SITE);
        }
        constexpr double TIE_SHARE = 1e-9;
        m_tolerance = TIE_SHARE * (m_isInMoney ? solution.score.objective : 0);
        m_perLength = m_tolerance > 0 && lengths > 0 ? m_tolerance / lengths : 1;
        ListSlacks();
        for (LightpathId id = 0; id < solution.lightpaths.size(); id += m_sides)
        {
            Light(solution.lightpaths[id], 1);
        }
    }

    void Run()
    {
        std::vector<double> loadsMbps(m_solution.lightpaths.size() / m_sides);
        for (const Route& route : m_solution.routes)
        {
            for (const LightpathId id : route.lightpaths)
            {
                loadsMbps[id / m_sides] += route.mbps;
            }
        }
        const auto order = OrderBy(loadsMbps.size(), [&](size_t pair) { return -loadsMbps[pair]; });
        for (bool hasGained = true; hasGained && !m_effort.IsSpent();)
        {
            hasGained = false;
            for (auto pair = order.begin(); pair != order.end() && !m_effort.IsSpent(); ++pair)
            {
                hasGained = Improve(*pair * m_sides) || hasGained;
            }
            hasGained = (m_isInMoney && ClearCables()) || hasGained;
        }
    }

  private:
    template <typename Resource>
    Digraph MakeGraph(const Resource& resource) const
    {
        Digraph graph(m_plan.network.nodes.size());
        for (LinkId id = 0; id < m_fibers.size(); ++id)
        {
            graph.AddLink(m_fibers[id].from,
                          m_fibers[id].to,
                          m_optics.IsUsable(id) ? resource(id) : 0);
        }
        return graph;
    }

    LinkId GetCable(LinkId fiber) const
    {
        return std::min(fiber, m_optics.GetReverse(fiber).value_or(fiber));
    }

    double GetDelayMs(const Lightpath& lightpath) const
    {
        return PathDelayMs(m_plan.network, lightpath.links);
    }

    void ListSlacks()
    {
        const std::vector<double> stretchesMs = ListStretchLimitsMs(m_plan);
        for (const Route& route : m_solution.routes)
        {
            const Demand& demand = m_plan.demands[route.demand];
            const double allowancesMs = HasLsps(m_plan.problem)
                                            ? m_plan.classes[demand.trafficClass].hopAllowanceMs *
                                                  static_cast<double>(route.lightpaths.size())
                                            : 0;
            double slackMs = std::min(stretchesMs[route.demand],
                                      demand.maxDelayMs.value_or(UNUSABLE) - allowancesMs);
            for (const LightpathId id : route.lightpaths)
            {
                m_routesOn[id].push_back(m_slacksMs.size());
                slackMs -= GetDelayMs(m_solution.lightpaths[id]);
            }
            m_slacksMs.push_back(slackMs);
        }
    }

    double GetMostDelayMs(LightpathId id) const
    {
        double slackMs = m_plan.minimizes == Objective::DELAY ? 0 : UNUSABLE;
        for (const size_t route : m_routesOn[id])
        {
            slackMs = std::min(slackMs, m_slacksMs[route]);
        }
        return GetDelayMs(m_solution.lightpaths[id]) + std::max(0.0, slackMs);
    }

    /// Takes the lightpath's wavelengths and pays for its fibers, or with -1 gives both back.
    void Light(const Lightpath& lightpath, int sign)
    {
        sign > 0 ? m_optics.Take(lightpath) : m_optics.Release(lightpath);
        const auto use = [&](int64_t& uses, double charge) {
            m_money += uses == (sign > 0 ? 0 : 1) ? sign * charge : 0;
            uses += sign;
        };
        const auto light = [&](const Path& route) {
            m_money += sign * m_bypassPrice * static_cast<double>(route.size() - 1);
            for (const LinkId fiber : route)
            {
                use(m_cableUses[GetCable(fiber)], m_charges[fiber]);
                use(m_siteUses[m_fibers[fiber].from], m_sitePrice);
                use(m_siteUses[m_fibers[fiber].to], m_sitePrice);
            }
        };
        light(lightpath.links);
        if (lightpath.backup)
        {
            light(lightpath.backup->links);
        }
    }

    /// Puts a lightpath that is not lit in the place of `id`, and lights it.
    void Set(LightpathId id, const Lightpath& lightpath)
    {
        for (LightpathId side = 0; side < m_sides; ++side)
        {
            Lightpath& own = m_solution.lightpaths[id + side];
            const double beforeMs = GetDelayMs(own);
            own = side == 0 ? lightpath : m_optics.Reverse(lightpath);
            for (const size_t route : m_routesOn[id + side])
            {
                m_slacksMs[route] -= GetDelayMs(own) - beforeMs;
            }
        }
        Light(lightpath, 1);
    }

    /// The cheapest route between the lightpath's ends, on open fibers and within both limits.
    template <typename IsOpen>
    std::optional<Path> FindRoute(const Lightpath& own, double mostMs, const IsOpen& isOpen)
    {
        const MplsLink ends = GetEndsAndDelay(m_plan.network, own);
        const bool isOneFiber = m_keepsNeighbors && own.links.size() == 1 && !own.backup;
        const auto cost = [&](LinkId fiber) {
            const Link& link = m_fibers[fiber];
            if (GetCable(fiber) == m_barred || m_optics.CountFree(fiber) == 0 || !isOpen(fiber) ||
                (isOneFiber && link.to != ends.to))
            {
                return UNUSABLE;
            }
            return (m_cableUses[GetCable(fiber)] == 0 ? m_charges[fiber] : 0) +
                   (m_siteUses[link.to] == 0 ? m_sitePrice : 0) + m_bypassPrice +
                   m_perLength * (GetFiberLength(m_plan, fiber) + 1e-12);
        };
        const double reachKm = FindLightpathReachKm(m_plan, own.mode).value_or(UNUSABLE);
        Path route;
        bool isFound =
            m_withinReach.Find({ends.from, ends.to, 0, reachKm}, cost, route) != UNUSABLE;
        if (isFound && !Fits(PathDelayMs(m_plan.network, route), mostMs))
        {
            isFound = m_withinDelay.Find({ends.from, ends.to, 0, mostMs}, cost, route) != UNUSABLE;
        }
        m_effort.Spend(20 + m_withinReach.TakeWork() + m_withinDelay.TakeWork());
        return isFound ? std::optional(route) : std::nullopt;
    }

    /// The lightpath `id` on that route, with a backup if it needs one, if wavelengths are free.
    std::optional<Lightpath> Complete(LightpathId id, const Path& route)
    {
        Lightpath wanted = m_solution.lightpaths[id];
        if (m_keepsNeighbors && wanted.links.size() == 1 && route.size() > 1)
        {
            return std::nullopt;
        }
        wanted.links = route;
        if (wanted.backup)
        {
            const std::optional<Path> backup = FindRoute(wanted, UNUSABLE, [&](LinkId fiber) {
                return !m_optics.SharesRisk(route, fiber);
            });
            if (!backup)
            {
                return std::nullopt;
            }
            wanted.backup = {*backup};
        }
        std::optional<Lightpath> fitted = m_optics.Fit(wanted);
        const bool isInTime =
            fitted && fitted->links == route && Fits(GetDelayMs(*fitted), GetMostDelayMs(id)) &&
            (m_sides == 1 || Fits(GetDelayMs(m_optics.Reverse(*fitted)), GetMostDelayMs(id + 1)));
        return isInTime ? fitted : std::nullopt;
    }

    /// What lighting it would cost in all, and its length.
    std::pair<double, double> Appraise(const Lightpath& lightpath)
    {
        Light(lightpath, 1);
        const double money = m_money;
        Light(lightpath, -1);
        return {money, SumBy(lightpath.links, [&](LinkId fiber) {
                    return GetFiberLength(m_plan, fiber);
                })};
    }

    bool IsCheaper(const Lightpath& a, const Lightpath& b)
    {
        const auto [aMoney, aLength] = Appraise(a);
        const auto [bMoney, bLength] = Appraise(b);
        return std::abs(aMoney - bMoney) > m_tolerance ? aMoney < bMoney : !Fits(bLength, aLength);
    }

    /// The best place for lightpath `id`, which is not lit meanwhile.
    std::optional<Lightpath> FindBest(LightpathId id)
    {
        const Lightpath& own = m_solution.lightpaths[id];
        const double mostMs = GetMostDelayMs(id);
        const std::optional<Path> cheapest = FindRoute(own, mostMs, [](LinkId) { return true; });
        std::optional<Lightpath> best = cheapest ? Complete(id, *cheapest) : std::nullopt;
        if (best || !cheapest)
        {
            return best;
        }
        // No one wavelength is free all along that route, or it has no backup.
        best = Complete(id, own.links);
        const auto isBarred = [this](LinkId fiber) { return GetCable(fiber) == m_barred; };
        best = AnyOf(own.links, isBarred) ? std::nullopt : best;
        for (uint32_t wavelength = 0;
             wavelength < m_plan.wavelengths.value_or(0) && !own.backup && !m_effort.IsSpent();
             ++wavelength)
        {
            const std::optional<Path> route = FindRoute(own, mostMs, [&](LinkId fiber) {
                return m_optics.IsFree(fiber, wavelength);
            });
            std::optional<Lightpath> other = route ? Complete(id, *route) : std::nullopt;
            if (other && (!best || IsCheaper(*other, *best)))
            {
                best = std::move(other);
            }
        }
        return best;
    }

    bool Improve(LightpathId id)
    {
        const Lightpath own = m_solution.lightpaths[id];
        Light(own, -1);
        const std::optional<Lightpath> best = FindBest(id);
        const bool isGain = best && IsCheaper(*best, own);
        Set(id, isGain ? *best : own);
        return isGain;
    }

    /// Moves all lightpaths off the cable, if that is cheaper.
    bool Clear(LinkId cable)
    {
        const auto isOnCable = [&](LinkId fiber) { return GetCable(fiber) == cable; };
        const double before = m_money;
        std::vector<std::pair<LightpathId, Lightpath>> moved;
        for (LightpathId id = 0; id < m_solution.lightpaths.size(); id += m_sides)
        {
            const Lightpath& own = m_solution.lightpaths[id];
            if (AnyOf(own.links, isOnCable) || (own.backup && AnyOf(own.backup->links, isOnCable)))
            {
                moved.emplace_back(id, own);
                Light(own, -1);
            }
        }
        m_effort.Spend(static_cast<double>(m_solution.lightpaths.size()));
        m_barred = cable;
        size_t placed = 0;
        for (; placed < moved.size() && m_money < before - m_tolerance; ++placed)
        {
            const std::optional<Lightpath> best = FindBest(moved[placed].first);
            if (!best)
            {
                break;
            }
            Set(moved[placed].first, *best);
        }
        m_barred = NO_FIBER;
        if (placed == moved.size() && m_money < before - m_tolerance)
        {
            return true;
        }
        for (size_t index = 0; index < placed; ++index)
        {
            Light(m_solution.lightpaths[moved[index].first], -1);
        }
        for (const auto& [id, lightpath] : moved)
        {
            Set(id, lightpath);
        }
        return false;
    }

    /// Tries each lit cable, the dearest for each of its lightpaths first.
    bool ClearCables()
    {
        bool hasGained = false;
        for (const LinkId cable : OrderBy(m_fibers.size(), [&](LinkId fiber) {
                 return -m_charges[fiber] / static_cast<double>(1 + m_cableUses[fiber]);
             }))
        {
            if (m_cableUses[cable] > 0 && m_charges[cable] + m_sitePrice > 0 && !m_effort.IsSpent())
            {
                hasGained = Clear(cable) || hasGained;
            }
        }
        return hasGained;
    }

    const Plan& m_plan;
    const std::vector<Link>& m_fibers;
    Solution& m_solution;
    Effort m_effort;
    uint32_t m_sides;
    bool m_isInMoney;
    bool m_keepsNeighbors; ///< A lightpath of one fiber may not become a bypass.
    OpticalLayer m_optics;
    Digraph m_byKm;
    Digraph m_byDelay;
    ConstrainedPathSearch m_withinReach;
    ConstrainedPathSearch m_withinDelay;
    LinkId m_barred = NO_FIBER;

    std::vector<double> m_charges; ///< By fiber, of its cable.
    double m_bypassPrice = 0;
    double m_sitePrice = 0;
    double m_perLength = 1; ///< So little that length only breaks ties in money.
    double m_tolerance = 0; ///< Of sums of money.
    double m_money = 0;     ///< Of fibers, sites and bypasses.
    std::vector<int64_t> m_cableUses;
    std::vector<int64_t> m_siteUses;

    std::vector<std::vector<size_t>> m_routesOn; ///< By lightpath.
    std::vector<double> m_slacksMs;              ///< By route.
};

} // namespace

double
GetFiberCharge(const Plan& plan, LinkId fiber)
{
    return 2 * GetItemPrice(plan, Equipment::FIBER_PORT) +
           GetItemPrice(plan, Equipment::FIBER_KM) * FiberKm(plan.network.links[fiber]);
}

void
ImproveFibers(const Task& task, Solution& solution, const Effort& clock)
{
    constexpr double TIME_SHARE = 0.5;
    constexpr double MOST_WORK = 3e7;
    FiberRouter(task, solution, clock.Chore(TIME_SHARE, MOST_WORK)).Run();
    Remeasure(task.blank, solution);
}

} // namespace ns3::optinet::grooming
