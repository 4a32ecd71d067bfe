// SPDX-License-Identifier: GPL-2.0-only

#include "searches.h"
#include "tree-builder.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::mpls
{
namespace
{

class PathShortening
{
  public:
    PathShortening(const Model& model,
                   const RouteCosts& costs,
                   const Routing& routing,
                   const Routing& cheapest)
        : m_model(model),
          m_costs(costs),
          m_cheapest(cheapest),
          m_placement(model, routing),
          m_builder(model),
          m_calculator(model),
          m_limitMbps(FindHoldingLimits(model, routing))
    {
    }

    Routing Run(Effort& effort) &&
    {
        constexpr int MAX_PASSES = 20;
        const std::vector<uint32_t> order = m_model.OrderCommodities();
        const auto pass = [&](bool searches) {
            m_hasGained = false;
            for (size_t index = 0; index < order.size() && !(searches && effort.IsSpent()); ++index)
            {
                Improve(order[index], searches);
                effort.Spend(m_builder.TakeWork());
            }
        };
        // Trying the cheapest path takes no search, so those passes come first and always run.
        pass(false);
        for (int count = 0; count == 0 || (m_hasGained && count < MAX_PASSES); ++count)
        {
            pass(false);
            pass(true);
        }
        return m_placement.GetRouting();
    }

  private:
    double Cost(const Commodity& commodity, const LspSet& lsps)
    {
        return m_costs.Of(commodity, lsps, m_calculator.Reserve(commodity, lsps));
    }

    bool HasRoom(const Commodity& commodity, LinkId link, double mbps) const
    {
        return m_placement.HasRoom(link, commodity.trafficClass, mbps, m_limitMbps);
    }

    void TakeIfBetter(const Commodity& commodity, const LspSet& candidate, LspSet& lsps)
    {
        const auto fits = [&](const LinkLoad& load) {
            return HasRoom(commodity, load.link, load.mbps);
        };
        if (candidate.empty() || !AllOf(m_calculator.Reserve(commodity, candidate), fits) ||
            !commodity.Allows(m_model.graph, candidate))
        {
            return;
        }
        const double before = Cost(commodity, lsps);
        const double after = Cost(commodity, candidate);
        if (candidate.size() < lsps.size() ? Fits(after, before) : !Fits(before, after))
        {
            lsps = candidate;
            m_hasGained = true;
        }
    }

    void Improve(uint32_t id, bool searches)
    {
        const Commodity& commodity = m_model.commodities[id];
        const LspSet& current = m_placement.GetRouting()[id];
        // A tree that reserves less may cost less than that of the cheapest paths.
        if (current.size() == m_cheapest[id].size() &&
            !(commodity.IsHose() && m_model.minimizesMean) &&
            Fits(Cost(commodity, current), Cost(commodity, m_cheapest[id])))
        {
            return;
        }
        LspSet lsps = m_placement.Take(id);
        TakeIfBetter(commodity, m_cheapest[id], lsps);
        const double weight = m_costs.GetWeight(commodity.egresses.front());
        const auto cost = [&](LinkId link, double heldMbps, double addedMbps) {
            return HasRoom(commodity, link, heldMbps + addedMbps)
                       ? m_costs.perReservedMbps[link] * addedMbps + m_costs.lengths[link] * weight
                       : UNUSABLE;
        };
        if (searches)
        {
            TakeIfBetter(commodity, m_builder.Build(commodity, cost), lsps);
        }
        for (size_t egress = 0;
             searches && commodity.IsHose() && egress < commodity.egresses.size();
             ++egress)
        {
            LspSet candidate = lsps;
            m_builder.Reattach(commodity, commodity.egresses[egress].query.to, cost, candidate);
            TakeIfBetter(commodity, candidate, lsps);
        }
        m_placement.Put(id, std::move(lsps));
    }

    const Model& m_model;
    const RouteCosts& m_costs;
    const Routing& m_cheapest;
    Placement m_placement;
    TreeBuilder m_builder;
    ReservationCalculator m_calculator;
    std::vector<double> m_limitMbps;
    bool m_hasGained = false; ///< In this pass.
};

} // namespace

Routing
Shorten(const Model& model,
        const RouteCosts& costs,
        const Routing& routing,
        const Routing& cheapest,
        Effort effort)
{
    return PathShortening(model, costs, routing, cheapest).Run(effort);
}

} // namespace ns3::optinet::mpls
