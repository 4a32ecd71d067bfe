// SPDX-License-Identifier: GPL-2.0-only

#include "auxiliary-graph.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::stack
{

namespace
{

// State `2 v` is node v's router, and `2 v + 1` its optical vertex. A step is its kind plus
// `KINDS` times the lightpath or fiber that it traverses.
constexpr uint32_t TRAVERSE = 0;
constexpr uint32_t TRANSMIT = 1;
constexpr uint32_t PASS = 2;
constexpr uint32_t RECEIVE = 3;
constexpr uint32_t KINDS = 4;

constexpr double TIE_BREAK_PER_FIBER = 0.01; ///< The cost of the delay of a mean fiber.
constexpr double LEAST_FIBER_COST = 1e-6;    ///< Keeps lightpaths free of loops.
constexpr double LEAST_NEW_COST = 0.1; ///< Of a lightpath, where transceivers are all but free.
constexpr double WORK_PER_SETUP = 100;

} // namespace

AuxiliaryGraph::AuxiliaryGraph(Layers& layers)
    : m_layers(layers),
      m_network(layers.plan.network),
      m_fibersFrom(m_network.nodes.size())
{
    double meanMs = 0;
    for (LinkId fiber = 0; fiber < m_network.links.size(); ++fiber)
    {
        if (layers.optics.IsUsable(fiber))
        {
            m_fibersFrom[m_network.links[fiber].from].push_back(fiber);
        }
        meanMs += m_network.links[fiber].delayMs / static_cast<double>(m_network.links.size());
    }
    m_tieBreakPerMs = TIE_BREAK_PER_FIBER / std::max(meanMs, 1e-6);
}

void
AuxiliaryGraph::Search(NodeId from, NodeId to, const Costs& costs, const LineRate& rate)
{
    const bool mayBypass = costs.mayBypass && !m_layers.plan.opaque;
    const EquipmentLedger& ledger = m_layers.ledger;
    const double price = std::max(rate.price / ledger.unitPrice, LEAST_NEW_COST);
    const auto priceFiber = [&](LinkId id, bool isOptical) {
        const Link& fiber = m_network.links[id];
        // Each length of the reach takes another lightpath.
        const double cost = LEAST_FIBER_COST + costs.ofFiber(id) + costs.perMs * fiber.delayMs +
                            price * FiberKm(fiber) / rate.reachKm +
                            ledger.PriceFiber(id) / ledger.unitPrice;
        return cost + (isOptical ? ledger.bypassPrice / ledger.unitPrice : price + costs.perHop);
    };
    const auto expand = [&](uint32_t state, const auto& reach) {
        const NodeId node = state / 2;
        const bool isOptical = state % 2 == 1;
        if (isOptical)
        {
            reach(2 * node, 0, RECEIVE);
        }
        else if (costs.ofLightpath)
        {
            for (const LightpathId id : m_layers.litFrom[node])
            {
                const MplsLink& link = m_layers.lightpaths[id].link;
                if (m_tree.distance[2 * size_t{link.to}] > m_tree.distance[state])
                {
                    reach(2 * link.to,
                          costs.ofLightpath(id) + costs.perHop + costs.perMs * link.delayMs,
                          KINDS * id + TRAVERSE);
                }
            }
            m_work += 2 * static_cast<double>(m_layers.litFrom[node].size());
        }
        for (const LinkId id : m_fibersFrom[node])
        {
            const Link& fiber = m_network.links[id];
            if ((mayBypass || !isOptical) && m_layers.optics.CountFree(id) > 0 &&
                Fits(FiberKm(fiber), rate.reachKm))
            {
                reach(2 * fiber.to + 1,
                      priceFiber(id, isOptical),
                      KINDS * id + (isOptical ? PASS : TRANSMIT));
            }
        }
        m_work += 4 + 2 * static_cast<double>(m_fibersFrom[node].size());
    };
    m_tree.Grow(2 * m_network.nodes.size(), 2 * from, 2 * to, expand);
}

std::vector<AuxiliaryGraph::Leg>
AuxiliaryGraph::TraceBack(NodeId from, NodeId to) const
{
    std::vector<Leg> legs;
    for (uint32_t state = 2 * to; state != 2 * from;)
    {
        const uint32_t kind = m_tree.lastStep[state] % KINDS;
        const uint32_t id = m_tree.lastStep[state] / KINDS;
        if (kind == TRAVERSE || kind == RECEIVE)
        {
            legs.push_back({id, {}});
            state = kind == TRAVERSE ? 2 * m_layers.lightpaths[id].link.from : state + 1;
            continue;
        }
        legs.back().fibers.insert(legs.back().fibers.begin(), id);
        state = 2 * m_network.links[id].from + (kind == PASS ? 1 : 0);
    }
    std::reverse(legs.begin(), legs.end());
    return legs;
}

std::optional<Path>
AuxiliaryGraph::SetUpPath(NodeId from, NodeId to, const Costs& costs)
{
    const std::vector<LineRate>& rates = m_layers.ledger.ListRates();
    const LineRate* best = nullptr;
    double leastCost = UNUSABLE;
    std::vector<Leg> legs;
    for (const LineRate& rate : rates)
    {
        const auto dominates = [&](const LineRate& other) {
            return Fits(costs.neededMbps, other.usableMbps) && other.price <= rate.price &&
                   other.reachKm >= rate.reachKm &&
                   (other.reachKm > rate.reachKm || &other < &rate);
        };
        if (!Fits(costs.neededMbps, rate.usableMbps) || AnyOf(rates, dominates))
        {
            continue;
        }
        Search(from, to, costs, rate);
        if (m_tree.distance[2 * size_t{to}] < leastCost)
        {
            best = &rate;
            leastCost = m_tree.distance[2 * size_t{to}];
            legs = TraceBack(from, to);
        }
    }
    return best != nullptr ? SetUp(legs, costs, *best) : std::nullopt;
}

std::optional<Path>
AuxiliaryGraph::SetUp(const std::vector<Leg>& legs, const Costs& costs, const LineRate& rate)
{
    const bool mayBypass = costs.mayBypass && !m_layers.plan.opaque;
    Path path;
    Path added;
    for (const Leg& leg : legs)
    {
        if (leg.fibers.empty())
        {
            path.push_back(leg.lit);
            continue;
        }
        const std::vector<Lightpath> taken =
            m_layers.optics.TakeAlong(leg.fibers, mayBypass, rate.mode);
        if (taken.empty())
        {
            m_layers.ReleaseIdle(added);
            return std::nullopt;
        }
        for (const Lightpath& lightpath : taken)
        {
            added.push_back(path.emplace_back(m_layers.Add(lightpath)));
        }
        m_work += WORK_PER_SETUP;
    }
    return path;
}

} // namespace ns3::optinet::stack
