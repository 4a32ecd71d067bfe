// SPDX-License-Identifier: GPL-2.0-only

#include "dimension.h"
#include "optinet-mpls-methods.h"
#include "path-finder.h"

#include <numeric>

namespace ns3::optinet
{

namespace
{

using namespace mpls;

/// What routers forward on toward one target: at each node, all links that start a shortest path.
class NextHops
{
  public:
    explicit NextHops(const Model& model)
        : m_model(model),
          m_arcsTo(Reverse(model)),
          m_finder(m_arcsTo),
          m_next(m_arcsTo.size()),
          m_flow(model.capacityMbps.size())
    {
    }

    void AimAt(NodeId target)
    {
        m_finder.Grow(target, [this](LinkId link) { return m_model.Weight(link); });
        // Hops order the nodes that links of weight 0 join, so that no packet goes in circles.
        std::vector<std::pair<double, size_t>> distance(m_next.size(), {UNUSABLE, 0});
        m_farthestFirst.clear();
        Path path;
        for (NodeId node = 0; node < m_next.size(); ++node)
        {
            if (m_finder.GetCostTo(node) != UNUSABLE)
            {
                m_finder.GetPathTo(node, path);
                distance[node] = {m_finder.GetCostTo(node), path.size()};
                m_farthestFirst.push_back(node);
            }
        }
        std::stable_sort(m_farthestFirst.begin(), m_farthestFirst.end(), [&](NodeId a, NodeId b) {
            return distance[a] > distance[b];
        });
        for (const NodeId node : m_farthestFirst)
        {
            m_next[node].clear();
            for (const Arc& arc : m_model.arcsFrom[node])
            {
                if (distance[arc.to] < distance[node] &&
                    Fits(m_model.Weight(arc.link) + distance[arc.to].first, distance[node].first))
                {
                    m_next[node].push_back(arc);
                }
            }
        }
    }

    /// Adds LSPs that load each link as an even split at every hop does. There can be very many
    /// shortest paths, but it takes no more LSPs than links.
    void Split(NodeId source, uint32_t egress, Layout& layout)
    {
        Spread(source);
        const size_t first = layout.size();
        double sum = 0;
        for (Leg leg = TakeWidest(source); leg.share > 1e-13; leg = TakeWidest(source))
        {
            leg.egress = egress;
            sum += leg.share;
            layout.push_back(std::move(leg));
        }
        for (size_t leg = first; leg < layout.size(); ++leg)
        {
            layout[leg].share /= sum;
        }
    }

  private:
    void Spread(NodeId source)
    {
        m_arriving.assign(m_next.size(), 0);
        m_arriving[source] = 1;
        for (const NodeId node : m_farthestFirst)
        {
            for (const Arc& arc : m_next[node])
            {
                m_flow[arc.link] = m_arriving[node] / static_cast<double>(m_next[node].size());
                m_arriving[arc.to] += m_flow[arc.link];
            }
        }
    }

    Leg TakeWidest(NodeId source)
    {
        Leg leg;
        for (NodeId node = source; !m_next[node].empty();)
        {
            const Arc& arc = *std::max_element(
                m_next[node].begin(),
                m_next[node].end(),
                [this](const Arc& a, const Arc& b) { return m_flow[a.link] < m_flow[b.link]; });
            leg.share = std::min(leg.share, m_flow[arc.link]);
            leg.links.push_back(arc.link);
            node = arc.to;
        }
        for (const LinkId link : leg.links)
        {
            m_flow[link] -= leg.share;
        }
        return leg;
    }

    const Model& m_model;
    std::vector<std::vector<Arc>> m_arcsTo;
    PathFinder m_finder;
    std::vector<NodeId> m_farthestFirst;
    std::vector<std::vector<Arc>> m_next;
    std::vector<double> m_arriving;
    std::vector<double> m_flow;
};

Outcome
RouteByEqualCost(const Job& job)
{
    const std::vector<Commodity>& commodities = job.model.commodities;
    std::map<NodeId, std::vector<std::pair<uint32_t, uint32_t>>> byTarget;
    for (uint32_t id = 0; id < commodities.size(); ++id)
    {
        for (uint32_t egress = 0; egress < commodities[id].egresses.size(); ++egress)
        {
            byTarget[commodities[id].egresses[egress].trip.to].emplace_back(id, egress);
        }
    }
    Routing routing(commodities.size());
    NextHops nextHops(job.model);
    for (const auto& [target, egresses] : byTarget)
    {
        nextHops.AimAt(target);
        for (const auto& [id, egress] : egresses)
        {
            nextHops.Split(commodities[id].ingress, egress, routing[id]);
        }
    }
    return {std::move(routing)};
}

} // namespace

Solution
SolveMplsEcmp(const Task& task)
{
    return Dimension(task, {RouteByEqualCost});
}

} // namespace ns3::optinet
