// SPDX-License-Identifier: GPL-2.0-only

#include "shortener.h"

#include "placement.h"
#include "tree-builder.h"

namespace ns3::optinet::mpls
{
namespace
{

class Shortener
{
  public:
    Shortener(const Model& model, const Routing& routing, const Routing& shortest)
        : m_model(model),
          m_shortest(shortest),
          m_placement(model, routing),
          m_builder(model),
          m_reserver(model),
          m_limitMbps(model.limitMbps)
    {
        double weights = 0;
        double delays = 0;
        for (const Link& link : model.network->links)
        {
            weights += link.weight;
            delays += link.delayMs;
        }
        m_weightPerMs = delays > 0 ? 1e-3 * weights / delays : 0;
        const double highest = m_placement.Measure().maxUtilization;
        for (LinkId link = 0; link < model.capacityMbps.size(); ++link)
        {
            double& limit = m_limitMbps[model.RowOf(link)];
            limit = std::min(limit, highest * model.capacityMbps[link]);
        }
    }

    Routing Run(Effort& effort) &&
    {
        const std::vector<uint32_t> order = m_model.OrderCommodities();
        // The shortest path itself costs nothing to try, so all get that chance first.
        for (const bool searches : {false, false, true, false, true})
        {
            for (size_t index = 0; index < order.size() && !(searches && effort.IsSpent()); ++index)
            {
                Improve(order[index], searches);
                effort.Spend(m_builder.TakeWork());
            }
        }
        return m_placement.GetRouting();
    }

  private:
    double Length(LinkId link) const
    {
        return m_model.Weight(link) + m_weightPerMs * m_model.network->links[link].delayMs;
    }

    double Length(const Commodity& commodity, const Layout& layout)
    {
        double length = 0;
        for (const LinkLoad& load : m_reserver.Reserve(commodity, layout))
        {
            length += load.mbps * Length(load.link);
        }
        return length;
    }

    /// What the commodity had on a link it may have again.
    bool HasRoom(const Commodity& commodity, LinkId link, double mbps) const
    {
        return m_placement.HasRoom(link, commodity.trafficClass, mbps, m_limitMbps) ||
               std::any_of(m_had.begin(), m_had.end(), [&](const LinkLoad& had) {
                   return had.link == link && mbps <= had.mbps;
               });
    }

    void TakeIfBetter(const Commodity& commodity, const Layout& candidate, Layout& layout)
    {
        const std::vector<LinkLoad>& loads = m_reserver.Reserve(commodity, candidate);
        if (candidate.empty() ||
            !std::all_of(loads.begin(), loads.end(), [&](const LinkLoad& load) {
                return HasRoom(commodity, load.link, load.mbps);
            }))
        {
            return;
        }
        if (candidate.size() < layout.size() ||
            !Fits(Length(commodity, layout), Length(commodity, candidate)))
        {
            layout = candidate;
        }
    }

    void Improve(uint32_t id, bool searches)
    {
        const Commodity& commodity = m_model.commodities[id];
        const Layout& current = m_placement.GetRouting()[id];
        if (current.size() == m_shortest[id].size() &&
            Fits(Length(commodity, current), Length(commodity, m_shortest[id])))
        {
            return;
        }
        m_had.assign(m_placement.GetHoldings(id).begin(), m_placement.GetHoldings(id).end());
        Layout layout = m_placement.Take(id);
        TakeIfBetter(commodity, m_shortest[id], layout);
        const auto cost = [&](LinkId link, double heldMbps, double addedMbps) {
            return HasRoom(commodity, link, heldMbps + addedMbps) ? Length(link) * addedMbps
                                                                  : UNUSABLE;
        };
        if (searches)
        {
            TakeIfBetter(commodity, m_builder.Build(commodity, cost), layout);
        }
        for (size_t egress = 0;
             searches && commodity.IsHose() && egress < commodity.egresses.size();
             ++egress)
        {
            Layout candidate = layout;
            m_builder.Reattach(commodity, commodity.egresses[egress].trip.to, cost, candidate);
            TakeIfBetter(commodity, candidate, layout);
        }
        m_placement.Put(id, std::move(layout));
    }

    const Model& m_model;
    const Routing& m_shortest;
    Placement m_placement;
    TreeBuilder m_builder;
    Reserver m_reserver;
    std::vector<double> m_limitMbps;
    std::vector<LinkLoad> m_had;
    double m_weightPerMs = 0; ///< Just enough for delay to settle ties.
};

} // namespace

Routing
Shorten(const Model& model, const Routing& routing, const Routing& shortest, Effort effort)
{
    return Shortener(model, routing, shortest).Run(effort);
}

} // namespace ns3::optinet::mpls
