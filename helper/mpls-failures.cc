// SPDX-License-Identifier: GPL-2.0-only

#include "mpls-failures.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-paths.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <set>

namespace ns3::optinet
{

namespace
{

using Steps = std::vector<InstalledRoute::Step>;
using LinkSet = std::vector<bool>;
using Action = std::function<void()>;

class FailureInstaller
{
  public:
    FailureInstaller(Installation& installation, const MplsRouters& routers)
        : m_net(installation),
          m_plan(m_net.plan),
          m_scenario(m_net.scenario),
          m_routers(routers),
          m_isCut(m_net.hops.size()),
          m_isPortDown(m_isCut)
    {
    }

    void Install()
    {
        for (const Bypass& bypass : m_plan.bypasses)
        {
            InstallBypass(bypass);
        }
        std::set<double> changes;
        for (const Failure& failure : m_scenario.failures)
        {
            try
            {
                m_linksOf.push_back(FindCutLinks(m_plan.network, failure.where));
            }
            catch (const std::invalid_argument& error)
            {
                throw std::invalid_argument(fmt::format("--fail: {}", error.what()));
            }
            changes.insert({failure.atSeconds,
                            failure.atSeconds + m_scenario.switchSeconds,
                            failure.repairSeconds.value_or(failure.atSeconds)});
            if (m_plan.protection == Protection::REROUTE)
            {
                changes.insert(failure.atSeconds + m_scenario.convergenceSeconds);
            }
        }
        for (const double seconds : changes)
        {
            AddPhase(seconds);
        }
    }

  private:
    /// Nothing if the links do not lead from one node to the other, as a wrong plan's may not.
    Steps StepsOver(const Path& links, NodeId from, NodeId to) const
    {
        Steps steps;
        for (const LinkId link : links)
        {
            if (m_net.hops[link].from != from)
            {
                return {};
            }
            steps.push_back({link});
            from = m_net.hops[link].to;
        }
        return from == to ? steps : Steps();
    }

    /// A label names a class, so a bypass is a tunnel for each.
    void InstallBypass(const Bypass& bypass)
    {
        const InstalledHop& hop = m_net.hops[bypass.link];
        Steps steps = StepsOver(bypass.links, hop.from, hop.to);
        for (const TrafficClass trafficClass : ALL_CLASSES)
        {
            if (m_plan.protection == Protection::FRR && !steps.empty() &&
                hop.plannedMbps[trafficClass] > 0)
            {
                m_routers.GetRouterBefore(bypass.link)
                    ->SetBypass(m_routers.GetPort(bypass.link),
                                m_routers.Signal(steps, trafficClass, MplsRouters::Tunnel::BYPASS));
                m_net.bypasses[{bypass.link, trafficClass}] = steps;
            }
        }
    }

    static bool IsDown(const Failure& failure, double seconds, double lagSeconds)
    {
        return failure.atSeconds + lagSeconds <= seconds &&
               seconds < failure.repairSeconds.value_or(INFINITY);
    }

    /// The links that have been cut for at least `lagSeconds`. A repair is known at once.
    LinkSet FindDown(double seconds, double lagSeconds) const
    {
        LinkSet isDown(m_net.hops.size());
        for (size_t index = 0; index < m_linksOf.size(); ++index)
        {
            for (const LinkId link : m_linksOf[index])
            {
                isDown[link] =
                    isDown[link] || IsDown(m_scenario.failures[index], seconds, lagSeconds);
            }
        }
        return isDown;
    }

    static bool IsWhole(const Steps& steps, const LinkSet& isDown)
    {
        return std::none_of(steps.begin(), steps.end(), [&](const InstalledRoute::Step& step) {
            return isDown[step.hop];
        });
    }

    void ChangeLinks(double seconds, std::vector<Action>& actions)
    {
        const LinkSet wasCut = std::exchange(m_isCut, FindDown(seconds, 0));
        const LinkSet wasPortDown =
            std::exchange(m_isPortDown, FindDown(seconds, m_scenario.switchSeconds));
        bool hasNewCut = false;
        for (LinkId link = 0; link < m_isCut.size(); ++link)
        {
            if (m_isCut[link] != wasCut[link])
            {
                actions.emplace_back(
                    [span = m_net.hops[link].transmitter->GetBearer()->GetSpans().front(),
                     isUp = !m_isCut[link]] { span->SetUp(isUp); });
                hasNewCut = hasNewCut || m_isCut[link];
            }
            if (m_isPortDown[link] != wasPortDown[link])
            {
                actions.emplace_back(
                    [router = m_routers.GetRouterBefore(link),
                     port = m_routers.GetPort(link),
                     isUp = !m_isPortDown[link]] { router->SetPortUp(port, isUp); });
            }
        }
        if (hasNewCut)
        {
            actions.emplace_back(
                [ledger = m_net.ledger, lag = ProtectionSeconds(m_scenario, m_plan.protection)] {
                    ledger->NoteCut(lag ? Simulator::Now().GetTimeStep() + ToTicks(*lag) : 0);
                });
        }
    }

    /// The first backup that is whole, else the shortest path that is left, else nothing.
    Steps FindNewWay(const InstalledFlow& flow,
                     const InstalledRoute& route,
                     const LinkSet& isKnownDown,
                     ShortestPaths& paths) const
    {
        for (const Path& backup : m_plan.lsps[route.lsp].backups)
        {
            if (Steps steps = StepsOver(backup, flow.source, flow.target);
                !steps.empty() && IsWhole(steps, isKnownDown))
            {
                return steps;
            }
        }
        return StepsOver(paths.Find(flow.source, flow.target).value_or(Path{}),
                         flow.source,
                         flow.target);
    }

    void MoveLsps(double seconds, std::vector<Action>& actions)
    {
        const LinkSet isKnownDown = FindDown(seconds, m_scenario.convergenceSeconds);
        ShortestPaths paths(m_plan.network, [&](LinkId link) {
            return isKnownDown[link] ? UNUSABLE : m_plan.network.links[link].weight;
        });
        for (const InstalledFlow& flow : m_net.flows)
        {
            for (const InstalledRoute& route : flow.routes)
            {
                const bool hasMoved = m_moved.erase(route.lsp) > 0;
                Steps steps = route.fault || IsWhole(route.steps, isKnownDown)
                                  ? Steps()
                                  : FindNewWay(flow, route, isKnownDown, paths);
                if (steps.empty() && !hasMoved)
                {
                    continue;
                }
                const InstalledRoute::Step& first = route.steps.front();
                LabelSwitchRouter::NextHop entry{first.topLabel,
                                                 m_routers.GetPort(first.hop),
                                                 static_cast<uint8_t>(m_net.GetClass(flow))};
                if (!steps.empty())
                {
                    entry = m_routers.Signal(steps, m_net.GetClass(flow), MplsRouters::Tunnel::LSP);
                    m_net.backups.emplace_back(route.lsp, steps);
                    m_moved[route.lsp] = std::move(steps);
                }
                actions.emplace_back([router = m_routers.GetRouterBefore(first.hop),
                                      fec = route.way.tag,
                                      entry] { router->SetFec(fec, entry); });
            }
        }
    }

    /// Where frames that enter on `steps` go, with the links and ports as they are now.
    Phase::Detour Follow(const Steps& steps, TrafficClass trafficClass) const
    {
        Phase::Detour detour;
        for (const InstalledRoute::Step& step : steps)
        {
            Steps taken{step};
            if (const auto bypass = m_net.bypasses.find({step.hop, trafficClass});
                m_isPortDown[step.hop] && bypass != m_net.bypasses.end())
            {
                taken = bypass->second;
                for (InstalledRoute::Step& each : taken)
                {
                    each.labels += step.labels;
                }
            }
            for (const InstalledRoute::Step& each : taken)
            {
                if (!m_isPortDown[each.hop])
                {
                    detour.steps.push_back(each);
                }
                if (m_isCut[each.hop])
                {
                    return detour;
                }
            }
        }
        detour.arrives = true;
        return detour;
    }

    void ListDetours(Phase& phase) const
    {
        for (size_t flow = 0; flow < m_net.flows.size(); ++flow)
        {
            const std::vector<InstalledRoute>& routes = m_net.flows[flow].routes;
            for (size_t route = 0; route < routes.size(); ++route)
            {
                const auto moved = m_moved.find(routes[route].lsp);
                if (moved != m_moved.end() || !IsWhole(routes[route].steps, m_isCut))
                {
                    phase.detours[{flow, route}] =
                        Follow(moved != m_moved.end() ? moved->second : routes[route].steps,
                               m_net.GetClass(m_net.flows[flow]));
                }
            }
        }
    }

    void AddPhase(double seconds)
    {
        std::vector<Action> actions;
        ChangeLinks(seconds, actions);
        if (m_plan.protection == Protection::REROUTE)
        {
            MoveLsps(seconds, actions);
        }
        Phase phase{seconds};
        const double lagSeconds = ProtectionSeconds(m_scenario, m_plan.protection).value_or(0);
        std::vector<std::string> cuts;
        for (const Failure& failure : m_scenario.failures)
        {
            if (IsDown(failure, seconds, 0))
            {
                cuts.push_back(failure.where);
                phase.isSettled = phase.isSettled && IsDown(failure, seconds, lagSeconds);
            }
        }
        phase.cuts = Join(cuts, " and ");
        ListDetours(phase);
        phase.begin = [all = std::move(actions)] {
            for (const Action& action : all)
            {
                action();
            }
        };
        m_net.phases.push_back(std::move(phase));
    }

    Installation& m_net;
    const Plan& m_plan;
    const Scenario& m_scenario;
    const MplsRouters& m_routers;
    std::vector<std::vector<LinkId>> m_linksOf; ///< By failure.

    // In the latest phase.
    LinkSet m_isCut;
    LinkSet m_isPortDown;
    std::map<uint32_t, Steps> m_moved; ///< By LSP.
};

} // namespace

void
InstallFailures(Installation& installation, const MplsRouters& routers)
{
    FailureInstaller(installation, routers).Install();
}

} // namespace ns3::optinet
