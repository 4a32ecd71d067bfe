// SPDX-License-Identifier: GPL-2.0-only

#include "bypasses.h"
#include "optinet-grooming-methods.h"

#include "ns3/optinet-spectrum.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

/// Fills channels in order. An arc is a fiber, which has a channel for each wavelength that no
/// bypass holds, or a bypass, which is one channel.
class ChannelFiller
{
  public:
    ChannelFiller(const Plan& plan, std::vector<Lightpath> bypasses)
        : m_plan(plan),
          m_usableMbps(Usable(plan, *plan.capacityMbps)),
          m_bypasses(std::move(bypasses)),
          m_graph(WithBypasses(plan.network, m_bypasses)),
          m_arcs(m_graph.links.size()),
          m_paths(m_graph, [this](LinkId arc) { return RoomMbps(arc) > 0 ? 1 : UNUSABLE; })
    {
        Spectrum reserved(plan.network, plan.wavelengths);
        for (const Lightpath& bypass : m_bypasses)
        {
            reserved.Take(bypass);
        }
        for (LinkId fiber = 0; fiber < plan.network.links.size(); ++fiber)
        {
            m_arcs[fiber].darkChannels = reserved.CountFree(fiber);
        }
    }

    Solution Run() &&
    {
        ShortestPaths overFibers(m_plan.network, CountHop);
        for (const DemandId id : DemandsByRate(m_plan))
        {
            const Demand& demand = m_plan.demands[id];
            const double leftMbps = Place(id);
            if (leftMbps > 0)
            {
                m_solution.LeaveUnrouted(
                    id,
                    leftMbps,
                    overFibers.Find(demand.source, demand.target)
                        ? "every route to its target has a fiber whose wavelengths are all full"
                        : NO_PATH);
            }
        }
        AssignFiberWavelengths();
        m_solution.score.objective = 2 * static_cast<double>(m_solution.lightpaths.size());
        return std::move(m_solution);
    }

  private:
    struct Arc
    {
        uint32_t darkChannels = 1;
        LightpathId filling = 0; ///< The channel lit last.
        double spareMbps = 0;    ///< In that channel.
    };

    static Network WithBypasses(const Network& fibers, const std::vector<Lightpath>& bypasses)
    {
        Network graph = fibers;
        for (const Lightpath& bypass : bypasses)
        {
            graph.links.push_back({fibers.links[bypass.links.front()].from,
                                   fibers.links[bypass.links.back()].to,
                                   std::nullopt,
                                   PathDelayMs(fibers, bypass.links)});
        }
        return graph;
    }

    /// The largest piece that the arc takes in one channel.
    double RoomMbps(LinkId arc) const
    {
        return m_arcs[arc].spareMbps > 0 || m_arcs[arc].darkChannels == 0 ? m_arcs[arc].spareMbps
                                                                          : m_usableMbps;
    }

    double RoomMbps(const Path& route) const
    {
        double room = m_usableMbps;
        for (const LinkId arc : route)
        {
            room = std::min(room, RoomMbps(arc));
        }
        return room;
    }

    /// Returns the rate that found no room.
    double Place(DemandId id)
    {
        const Demand& demand = m_plan.demands[id];
        double leftMbps = demand.mbps;
        while (leftMbps > 0)
        {
            // Arcs only ever fill, so a route found earlier is still the shortest while it has
            // room.
            std::optional<Path> route = m_paths.Find(demand.source, demand.target);
            if (route && RoomMbps(*route) == 0)
            {
                route = m_paths.FindAfresh(demand.source, demand.target);
            }
            if (!route)
            {
                break;
            }
            const double roomMbps = RoomMbps(*route);
            const double pieceMbps = leftMbps <= roomMbps + Sliver() ? leftMbps : roomMbps;
            Route piece{id, pieceMbps, {}};
            for (const LinkId arc : *route)
            {
                piece.lightpaths.push_back(Fill(arc, pieceMbps));
            }
            m_solution.routes.push_back(std::move(piece));
            leftMbps -= pieceMbps;
        }
        return leftMbps;
    }

    /// A rate so small that it can only be left over from rounding.
    double Sliver() const
    {
        return m_usableMbps * 1e-10;
    }

    LightpathId Fill(LinkId id, double mbps)
    {
        Arc& arc = m_arcs[id];
        if (arc.spareMbps == 0)
        {
            const size_t fibers = m_plan.network.links.size();
            --arc.darkChannels;
            arc.spareMbps = m_usableMbps;
            arc.filling = static_cast<LightpathId>(m_solution.lightpaths.size());
            m_solution.lightpaths.push_back(id < fibers ? Lightpath{{id}, 0}
                                                        : m_bypasses[id - fibers]);
        }
        arc.spareMbps = arc.spareMbps - mbps > Sliver() ? arc.spareMbps - mbps : 0;
        return arc.filling;
    }

    /// Channels between neighbors get their wavelengths last, to use those of bypasses left dark.
    void AssignFiberWavelengths()
    {
        Spectrum spectrum(m_plan.network, m_plan.wavelengths);
        for (const Lightpath& lightpath : m_solution.lightpaths)
        {
            if (lightpath.links.size() > 1)
            {
                spectrum.Take(lightpath);
            }
        }
        for (Lightpath& lightpath : m_solution.lightpaths)
        {
            if (lightpath.links.size() == 1)
            {
                lightpath = spectrum.FirstFit(lightpath.links).value();
                spectrum.Take(lightpath);
            }
        }
    }

    const Plan& m_plan;
    double m_usableMbps;
    std::vector<Lightpath> m_bypasses;
    Network m_graph; ///< The fibers, then the bypasses.
    std::vector<Arc> m_arcs;
    ShortestPaths m_paths;
    Solution m_solution;
};

/// Tries `tries` numbers of candidates, evenly from the most that are allowed down to none.
Solution
SolveForCandidateCounts(const Task& task, uint64_t tries)
{
    const std::vector<NodePair> ranked =
        task.blank.opaque ? std::vector<NodePair>() : RankBypasses(task.blank);
    const size_t most =
        std::min<size_t>(ranked.size(), task.options.lightpaths.value_or(UINT32_MAX));
    const uint64_t steps = std::min<uint64_t>(tries - 1, most);
    return BestOfAttempts(task.options.budget, steps + 1, task.lowerBound, [&](uint64_t step) {
        const size_t count = step == 0 ? most : most - most * step / steps;
        Solution solution =
            ChannelFiller(task.blank, ReserveBypasses(task.blank, ranked, count)).Run();
        if (!task.blank.opaque)
        {
            solution.notes.push_back(fmt::format(
                "{} of {} node pairs are candidates for a bypass (--lightpaths limits them)",
                count,
                ranked.size()));
        }
        return solution;
    });
}

} // namespace

Solution
SolveGroomingShortest(const Task& task)
{
    return SolveForCandidateCounts(task, 1);
}

Solution
SolveGroomingForCandidateCounts(const Task& task)
{
    // A try may search the graph of all bypasses once for each demand.
    constexpr uint64_t WORK = 100'000'000;
    const uint64_t demands = task.blank.demands.size() + 1;
    return SolveForCandidateCounts(task, std::clamp<uint64_t>(WORK / (demands * demands), 5, 201));
}

} // namespace ns3::optinet
