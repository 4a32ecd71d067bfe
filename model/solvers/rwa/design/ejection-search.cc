// SPDX-License-Identifier: GPL-2.0-only

#include "ejection-search.h"

#include "ns3/optinet-method.h"
#include "ns3/optinet-ranges.h"

namespace ns3::optinet::rwa
{

size_t
GetMoveLimit(const DesignProblem& problem, const Design& design)
{
    return problem.plan.maxMoves.value_or(design.ListMoved().size());
}

void
MoveBack(const DesignProblem& problem, Design& design, DemandId demand)
{
    while (!design.GetChains()[demand].empty())
    {
        design.Remove(demand, 0);
    }
    for (const Chain& chain : problem.installed[demand])
    {
        if (!chain.installed || CountWavelengths(chain.paths) > design.GetChannels().GetLimit())
        {
            continue;
        }
        for (const OpticalPath& path : chain.paths)
        {
            for (const LinkId link : path.links)
            {
                design.Evict(link, path.wavelength);
            }
        }
        design.Add(demand, chain);
    }
}

EjectionSearch::EjectionSearch(const DesignProblem& problem,
                               ChainBuilder& builder,
                               Costs prices,
                               Random random)
    : m_problem(problem),
      m_builder(builder),
      m_prices(std::move(prices)),
      m_random(random)
{
    constexpr double VALUE_WEIGHT = 0.02; // Beside a hop, whose toll is about 1.
    m_steering.valueWeight = VALUE_WEIGHT;
    m_steering.openingShare = 0;
    m_steering.mayGiveUp = true;
    m_prices.resize(problem.graph.CountLinks(), 1);
}

double
EjectionSearch::Weigh(DemandId demand, double capacityMbps) const
{
    const double mbps = m_problem.mbps[demand];
    return Fits(mbps, capacityMbps)
               ? 0
               : m_weights[demand] *
                     ContainersFor(mbps - capacityMbps, m_problem.classes.back().mbps);
}

void
EjectionSearch::Refill(Design& design)
{
    std::vector<DemandId> demands =
        Transform(design.GetJournal(), [](const auto& each) { return each.first; });
    m_random.Shuffle(demands);
    for (const DemandId demand : demands)
    {
        m_builder.Fill(design, demand, m_steering, m_random);
    }
}

void
EjectionSearch::Step(Design& design, size_t allowedMoves)
{
    constexpr double MOVE_COST = 4; // In evictions.
    constexpr double TOLL_STEP = 0.05;
    constexpr double KEPT_TOLL = 0.995;
    constexpr double MAX_FULL_COST = 4;
    constexpr uint32_t STEPS_PER_TIDYING = 4;
    const auto evictionCost = [&](Channels::Holder holder) {
        if (!holder.isInstalled || design.HasMoved(holder.demand))
        {
            return m_weights[holder.demand];
        }
        return design.ListMoved().size() < allowedMoves ? MOVE_COST * m_weights[holder.demand]
                                                        : UNUSABLE;
    };
    if (!design.ListMoved().empty() && m_random.Below(STEPS_PER_TIDYING) == 0)
    {
        MoveBack(m_problem, design, m_random.Pick(design.ListMoved()));
        Refill(design);
        return;
    }
    const DemandId demand = m_random.Pick(design.ListShort());
    // Another chain that takes the cheapest route that it finds may leave room.
    const DemandId other = m_random.Below(m_weights.size());
    if (const std::vector<Chain>& chains = design.GetChains()[other];
        !chains.empty() && m_random.Below(STEPS_PER_TIDYING) == 0)
    {
        if (const size_t index = m_random.Below(chains.size()); !chains[index].installed)
        {
            design.Remove(other, index);
        }
    }
    // Slow chains of its own may be what is in the way.
    for (size_t index = m_problem.classes.size() > 1 && m_random.Below(2) == 0
                            ? design.GetChains()[demand].size()
                            : 0;
         index-- > 0;)
    {
        if (const Chain& chain = design.GetChains()[demand][index];
            !chain.installed && chain.mbps < m_problem.classes.back().mbps)
        {
            design.Remove(demand, index);
        }
    }
    ++m_weights[demand];
    for (LinkId link = 0; link < m_prices.size(); ++link)
    {
        m_steering.tolls[link] =
            m_prices[link] + KEPT_TOLL * (m_steering.tolls[link] - m_prices[link]);
    }
    for (const LinkId link : m_builder.Force(design,
                                             demand,
                                             m_steering,
                                             MAX_FULL_COST * m_random.Uniform(),
                                             evictionCost,
                                             m_random))
    {
        m_steering.tolls[link] += TOLL_STEP;
    }
    Refill(design);
}

bool
EjectionSearch::Fit(Design& design, size_t maxMoves, Effort& effort)
{
    constexpr uint64_t STEPS_PER_MOVE = 300;
    m_weights.assign(m_problem.mbps.size(), 1);
    m_steering.tolls = m_prices;
    design.Commit();
    for (const DemandId demand : std::vector(design.ListShort()))
    {
        if (effort.IsOverdue())
        {
            break;
        }
        m_builder.Fill(design, demand, m_steering, m_random);
        design.ListMoved().size() <= maxMoves ? design.Commit() : design.Undo();
    }
    Chains best = design.GetChains();
    Rank bestRank = design.GetRank();
    size_t allowedMoves = design.ListMoved().size();
    for (uint64_t stalled = 1; !design.ListShort().empty() && !effort.IsSpent(); ++stalled)
    {
        const double workBefore = m_builder.GetWork();
        allowedMoves =
            std::min(maxMoves,
                     allowedMoves + (stalled % STEPS_PER_MOVE == 0 ? 1 + allowedMoves / 4 : 0));
        Step(design, allowedMoves);
        double change = 0;
        for (const auto& [demand, chains] : design.GetJournal())
        {
            change += Weigh(demand, design.GetCapacityMbps(demand)) -
                      Weigh(demand, SumBy(chains, &Chain::mbps));
        }
        change <= 0 && design.ListMoved().size() <= allowedMoves ? design.Commit() : design.Undo();
        // The terms before the value say how much is carried, and with how many moves.
        if (const Rank rank = design.GetRank();
            rank < bestRank && rank.FindDifference(bestRank) < rank.valueAt)
        {
            best = design.GetChains();
            bestRank = rank;
            stalled = 0;
            effort.Spend(20.0 * static_cast<double>(best.size()));
        }
        effort.Spend(200 + 30.0 * static_cast<double>(design.ListMoved().size()) +
                         m_builder.GetWork() - workBefore,
                     1);
    }
    if (!design.ListShort().empty())
    {
        design.Load(best);
    }
    return design.ListShort().empty();
}

void
EjectionSearch::Narrow(Design& design, double enough, Effort& effort)
{
    const size_t maxMoves = GetMoveLimit(m_problem, design);
    Design trial = design;
    while (design.GetChannels().CountUsed() > std::max(1.0, enough) && !effort.IsSpent())
    {
        trial.SetLimit(trial.GetChannels().GetWidth() - 1);
        if (trial.ListMoved().size() > maxMoves || !Fit(trial, maxMoves, effort))
        {
            return;
        }
        if (trial.GetRank() < design.GetRank())
        {
            design = trial;
        }
        effort.Spend(50.0 * static_cast<double>(m_weights.size()));
    }
}

} // namespace ns3::optinet::rwa
