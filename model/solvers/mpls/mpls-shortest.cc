// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-mpls-methods.h"

#include "ns3/optinet-paths.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// Places one LSP for each demand, as routers do.
class LspPlacer
{
  public:
    LspPlacer(const Plan& plan, bool avoidsFullLinks)
        : m_plan(plan),
          m_links(plan.network.links),
          m_avoidsFullLinks(avoidsFullLinks),
          m_loadMbps(m_links.size()),
          m_shortest(plan.network, [this](LinkId link) { return m_links[link].weight; }),
          m_fastest(plan.network, [this](LinkId link) { return m_links[link].delayMs; }),
          m_shortestWithRoom(
              plan.network,
              [this](LinkId link) { return HasRoom(link) ? m_links[link].weight : UNUSABLE; }),
          m_fastestWithRoom(plan.network, [this](LinkId link) {
              return HasRoom(link) ? m_links[link].delayMs : UNUSABLE;
          })
    {
    }

    Solution Run() &&
    {
        std::vector<DemandId> order = DemandsByRate(m_plan, true);
        std::stable_sort(order.begin(), order.end(), [&](DemandId a, DemandId b) {
            return m_plan.demands[a].trafficClass < m_plan.demands[b].trafficClass;
        });
        for (const DemandId id : order)
        {
            Place(id);
        }
        if (m_withoutRoom > 0)
        {
            m_solution.notes.push_back(fmt::format(
                "the shortest path is used all the same for {} that no path had room for",
                Plural(m_withoutRoom, "demand")));
        }
        Evaluate();
        return std::move(m_solution);
    }

  private:
    double UsableMbps(LinkId link) const
    {
        return Usable(m_plan, LinkCapacityMbps(m_plan, link));
    }

    bool HasRoom(LinkId link) const
    {
        return Fits(m_loadMbps[link] + m_demand->mbps, UsableMbps(link));
    }

    bool MeetsBound(const std::optional<Path>& path) const
    {
        return path && (!m_demand->maxDelayMs ||
                        Fits(PathDelayMs(m_plan.network, *path), *m_demand->maxDelayMs));
    }

    std::optional<Path> FindPathWithRoom()
    {
        std::optional<Path> path =
            m_shortestWithRoom.FindAfresh(m_demand->source, m_demand->target);
        if (path && !MeetsBound(path))
        {
            path = m_fastestWithRoom.FindAfresh(m_demand->source, m_demand->target);
        }
        return MeetsBound(path) ? path : std::nullopt;
    }

    void Place(DemandId id)
    {
        m_demand = &m_plan.demands[id];
        std::optional<Path> path = m_shortest.Find(m_demand->source, m_demand->target);
        if (!path)
        {
            m_solution.LeaveUnrouted(id, m_demand->mbps, NO_PATH);
            return;
        }
        if (!MeetsBound(path))
        {
            path = m_fastest.Find(m_demand->source, m_demand->target);
        }
        if (!MeetsBound(path))
        {
            m_solution.LeaveUnrouted(
                id,
                m_demand->mbps,
                fmt::format("its fastest path takes {}, and its bound is {}",
                            FormatTime(PathDelayMs(m_plan.network, *path) / 1000),
                            FormatTime(*m_demand->maxDelayMs / 1000)));
            return;
        }
        if (m_avoidsFullLinks &&
            !std::all_of(path->begin(), path->end(), [this](LinkId link) { return HasRoom(link); }))
        {
            const std::optional<Path> detour = FindPathWithRoom();
            m_withoutRoom += detour ? 0 : 1;
            path = detour ? detour : path;
        }
        for (const LinkId link : *path)
        {
            m_loadMbps[link] += m_demand->mbps;
        }
        m_solution.lsps.push_back({id, m_demand->mbps, std::move(*path)});
    }

    void Evaluate()
    {
        Score& score = m_solution.score;
        for (LinkId link = 0; link < m_links.size(); ++link)
        {
            if (!Fits(m_loadMbps[link], UsableMbps(link)))
            {
                score.overloadMbps += m_loadMbps[link] - UsableMbps(link);
            }
            const double utilization = m_loadMbps[link] / LinkCapacityMbps(m_plan, link);
            score.objective =
                m_plan.minimizes == Objective::MEAN
                    ? score.objective + utilization / static_cast<double>(m_links.size())
                    : std::max(score.objective, utilization);
        }
    }

    const Plan& m_plan;
    const std::vector<Link>& m_links;
    bool m_avoidsFullLinks;
    std::vector<double> m_loadMbps;
    const Demand* m_demand = nullptr; ///< The one being placed.
    uint64_t m_withoutRoom = 0;
    ShortestPaths m_shortest;
    ShortestPaths m_fastest;
    ShortestPaths m_shortestWithRoom;
    ShortestPaths m_fastestWithRoom;
    Solution m_solution;
};

} // namespace

Solution
SolveMplsShortest(const Task& task)
{
    return LspPlacer(task.blank, false).Run();
}

Solution
SolveMplsCspf(const Task& task)
{
    return LspPlacer(task.blank, true).Run();
}

Solution
SolveMplsBest(const Task& task)
{
    Solution constrained = SolveMplsCspf(task);
    Solution plain = SolveMplsShortest(task);
    // The mean is compared only between plans of equal overload; the highest utilization always.
    const auto rank = [&](const Score& score) {
        return std::tuple(task.blank.minimizes == Objective::MEAN ? score.overloadMbps : 0,
                          score.objective,
                          score.overloadMbps);
    };
    return rank(plain.score) < rank(constrained.score) ? plain : constrained;
}

} // namespace ns3::optinet
