// SPDX-License-Identifier: GPL-2.0-only

#include "risks.h"

#include <algorithm>

namespace ns3::optinet::stack
{

Risks::Risks(const Layers& layers)
    : m_layers(layers),
      m_network(layers.plan.network),
      m_cuts(SingleCuts(m_network)),
      m_cutsOf(m_network.links.size()),
      m_fibersFrom(m_network.nodes.size())
{
    for (uint32_t cut = 0; cut < m_cuts.size(); ++cut)
    {
        for (const LinkId fiber : m_cuts[cut].links)
        {
            m_cutsOf[fiber].push_back(cut);
        }
    }
    for (LinkId fiber = 0; fiber < m_network.links.size(); ++fiber)
    {
        if (layers.optics.IsUsable(fiber))
        {
            m_fibersFrom[m_network.links[fiber].from].push_back(fiber);
        }
    }
}

std::vector<uint32_t>
Risks::ListCuts(const Path& route) const
{
    std::vector<uint32_t> cuts;
    for (const LinkId fiber : route)
    {
        cuts.insert(cuts.end(), m_cutsOf[fiber].begin(), m_cutsOf[fiber].end());
    }
    std::sort(cuts.begin(), cuts.end());
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    return cuts;
}

bool
Risks::LeadsAround(const Path& route, const std::vector<bool>& isBarred) const
{
    std::vector<NodeId> reached{m_network.links[route.front()].from};
    std::vector<bool> isReached(m_network.nodes.size());
    isReached[reached.front()] = true;
    const NodeId target = m_network.links[route.back()].to;
    for (size_t next = 0; next < reached.size() && !isReached[target]; ++next)
    {
        for (const LinkId fiber : m_fibersFrom[reached[next]])
        {
            if (const NodeId to = m_network.links[fiber].to; !isReached[to] && !isBarred[fiber])
            {
                isReached[to] = true;
                reached.push_back(to);
            }
        }
    }
    return isReached[target];
}

bool
Risks::CanAvoid(const Path& fibers, const Path& route)
{
    std::vector<bool> isBarred(m_network.links.size());
    for (const LinkId fiber : fibers)
    {
        isBarred[fiber] = true;
    }
    return LeadsAround(route, isBarred);
}

std::vector<bool>
Risks::Bar(const Path& route, bool withParallel)
{
    std::vector<bool> isBarred;
    const auto bar = [&](const Path& fibers) {
        if (CanAvoid(fibers, route))
        {
            isBarred.resize(m_network.links.size());
            std::for_each(fibers.begin(), fibers.end(), [&](LinkId fiber) {
                isBarred[fiber] = true;
            });
        }
    };
    for (const LinkId fiber : route)
    {
        bar({fiber, m_layers.optics.GetWayBack(fiber).value_or(fiber)});
        const std::vector<uint32_t>& cuts = m_cutsOf[fiber];
        if (withParallel && m_cuts[cuts.front()].links.size() > 2)
        {
            bar(m_cuts[cuts.front()].links);
        }
        if (cuts.size() > 1)
        {
            bar(m_cuts[cuts.back()].links);
        }
    }
    return isBarred;
}

namespace
{

class TrapOpener
{
  public:
    TrapOpener(Layers& layers, Risks& risks)
        : m_layers(layers),
          m_risks(risks)
    {
    }

    /// A cut of two neighbors takes their parallel fibers too, so a bypass stays off those if it
    /// can.
    bool Open(LightpathId id)
    {
        const auto open = [&](bool withParallel) {
            m_withParallel = withParallel;
            return IsTrapped(m_layers.lightpaths[id].way) && (Reroute(id) || Split(id));
        };
        return open(true) || open(false);
    }

  private:
    bool IsTrapped(const Lightpath& way)
    {
        const auto isTrapped = [this](const Path& route) {
            const std::vector<bool> isBarred = m_risks.Bar(route, m_withParallel);
            return !isBarred.empty() && !m_risks.LeadsAround(route, isBarred);
        };
        return way.links.size() > 1 &&
               (isTrapped(way.links) ||
                (m_layers.plan.duplex && isTrapped(m_layers.optics.Reverse(way).links)));
    }

    bool Reroute(LightpathId id)
    {
        const Plan& plan = m_layers.plan;
        const MplsLink ends = m_layers.lightpaths[id].link;
        const auto [entry, isNew] = m_routes.try_emplace({ends.from, ends.to});
        if (isNew)
        {
            entry->second =
                ListShortestRoutes(plan.network, plan.reachKm, {entry->first}, 30).front();
        }
        return std::any_of(entry->second.begin(), entry->second.end(), [&](const Path& route) {
            return m_layers.Move(id, route, [this](const Lightpath& way) {
                return !IsTrapped(way);
            });
        });
    }

    /// After the longest start that is no trap.
    bool Split(LightpathId id)
    {
        Lightpath start = m_layers.lightpaths[id].way;
        while (IsTrapped(start))
        {
            start.links.pop_back();
        }
        return m_layers.Split(id, start.links.size());
    }

    Layers& m_layers;
    Risks& m_risks;
    bool m_withParallel = true;
    std::map<NodePair, std::vector<Path>> m_routes;
};

} // namespace

uint64_t
OpenTraps(Layers& layers, Risks& risks)
{
    TrapOpener opener(layers, risks);
    uint64_t opened = 0;
    // The rest of one that was split may take a lower id, and be a trap itself.
    for (uint64_t before = UINT64_MAX; std::exchange(before, opened) != opened;)
    {
        for (LightpathId id = 0; id < layers.lightpaths.size(); ++id)
        {
            opened += !layers.lightpaths[id].lsps.empty() && opener.Open(id) ? 1 : 0;
        }
    }
    return opened;
}

} // namespace ns3::optinet::stack
