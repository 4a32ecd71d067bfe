// SPDX-License-Identifier: GPL-2.0-only

// The members of `Regrooming` that choose what a step removes.

#include "regrooming.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::stack
{

namespace
{

// The odds of the kinds of steps, each of those that the kinds before it leave.
constexpr double RESCUE_ODDS = 0.5;
constexpr double UNBLOCKING_ODDS = 0.3;
constexpr double RECALL_ODDS = 0.2;
constexpr double EMPTYING_ODDS = 0.8;
constexpr double POLISHING_EMPTYING_ODDS = 0.3;
constexpr uint32_t MOST_RELATED_DEMANDS = 3;
constexpr int MOST_RECALLS = 3; ///< That pay for the moves of one step.

} // namespace

/// Of a few demands, the one whose routes take most room or, if that is the objective, delay.
DemandId
Regrooming::PickWasteful()
{
    const auto measure = [this](DemandId demand) {
        return SumBy(m_placement[demand].lsps, [this](LspId id) {
            const Lsp& lsp = m_layers.lsps[id];
            return lsp.mbps * (m_plan.minimizes == Objective::DELAY
                                   ? m_layers.GetLength(lsp.links)
                                   : static_cast<double>(lsp.links.size()) - 1);
        });
    };
    const DemandId first = m_random.Pick(m_flexible);
    const DemandId second =
        m_random.Pick(m_placement.moved.empty() || m_spendsMoves ? m_flexible : m_placement.moved);
    return m_random.Below(2) == 0 && measure(second) > measure(first) ? second : first;
}

bool
Regrooming::StartRescue(Step& step)
{
    if (m_placement.GetTotals().incomplete <= m_hopeless || m_random.Uniform() >= RESCUE_ODDS)
    {
        return false;
    }
    const size_t first = m_random.Below(m_flexible.size());
    for (size_t offset = 0; offset < m_flexible.size(); ++offset)
    {
        const DemandId id = m_flexible[(first + offset) % m_flexible.size()];
        const Demand& demand = m_plan.demands[id];
        if (m_placement[id].GetLeftMbps() > 0)
        {
            step.rescues = true;
            step.mustCarryMore =
                m_ruin.MakeRoomOnFibers(id,
                                        m_fewestFibers.Find(demand.source, demand.target).value());
            m_ruin.RemoveRelated(m_random.Below(MOST_RELATED_DEMANDS + 1), m_random.Below(2) == 0);
            return true;
        }
    }
    return false;
}

void
Regrooming::Demolish(Step& step)
{
    m_ruin.Start();
    if (StartRescue(step))
    {
        return;
    }
    if (m_rank[BY_STUCK_MOVES] > 0 && m_random.Uniform() < UNBLOCKING_ODDS)
    {
        // On a lightpath of its own, a demand waits for no other.
        m_ruin.Remove(m_random.Pick(m_placement.moved), Ruin::Intent::LEAVE);
        step.style.takesFewestHops = true;
        return;
    }
    const auto recall = [this] { m_ruin.MakeRoomAtHome(m_random.Pick(m_placement.moved)); };
    const double emptyingOdds = step.polishes || m_plan.minimizes == Objective::DELAY
                                    ? POLISHING_EMPTYING_ODDS
                                    : EMPTYING_ODDS;
    if (!m_placement.moved.empty() && m_random.Uniform() < RECALL_ODDS)
    {
        recall();
    }
    else if (const std::optional<LightpathId> poor =
                 m_random.Uniform() < emptyingOdds ? m_ruin.PickPoorLightpath() : std::nullopt)
    {
        const Layers::LightpathState& lit = m_layers.lightpaths[*poor];
        if (lit.isInstalled || m_random.Below(2) == 0)
        {
            step.style.barred = {lit.link.from, lit.link.to};
        }
        m_ruin.Empty(*poor, m_layers.ledger.isPriced && m_random.Below(2) == 0);
    }
    else
    {
        const bool leaves = m_spendsMoves && m_random.Below(2) == 0;
        m_ruin.Remove(PickWasteful(), leaves ? std::optional(Ruin::Intent::LEAVE) : std::nullopt);
    }
    const bool evicts = m_spendsMoves && m_random.Below(4) == 0 &&
                        m_placement.moved.size() + m_ruin.removed.size() < m_mostMoves;
    m_ruin.RemoveRelated(m_random.Below(MOST_RELATED_DEMANDS + 1), evicts);
    for (int round = 0; round < MOST_RECALLS && !m_placement.moved.empty() &&
                        m_placement.moved.size() + m_ruin.CountLeaving() > m_mostMoves;
         ++round)
    {
        recall();
    }
}

} // namespace ns3::optinet::stack
