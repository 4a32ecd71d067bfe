// SPDX-License-Identifier: GPL-2.0-only

#include "annealing.h"
#include "ejection-search.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::rwa
{

bool
Annealing::MayLift(DemandId demand, bool isInstalled) const
{
    return !isInstalled || m_design.HasMoved(demand) ||
           (m_mayMove && m_design.ListMoved().size() < m_maxMoves);
}

/// Of a demand with many chains, it removes some.
void
Annealing::Lift(DemandId demand)
{
    constexpr size_t MAX_CHAINS = 20;
    const std::vector<Chain>& chains = m_design.GetChains()[demand];
    const double odds = static_cast<double>(MAX_CHAINS) / static_cast<double>(chains.size() + 1);
    for (size_t index = chains.size(); index-- > 0;)
    {
        if (MayLift(demand, chains[index].installed.has_value()) &&
            (odds >= 1 || m_random.Uniform() < odds))
        {
            m_design.Remove(demand, index);
        }
    }
}

/// Returns whether the channel is free now.
bool
Annealing::LiftAt(LinkId link, uint32_t wavelength)
{
    constexpr size_t FEW_CHAINS = 4;
    const Channels::Holder holder = m_design.GetChannels().GetHolder(link, wavelength);
    if (holder.demand == Channels::NOBODY || !MayLift(holder.demand, holder.isInstalled))
    {
        return holder.demand == Channels::NOBODY;
    }
    m_design.Evict(link, wavelength);
    // Its other chains may suit another mix of modes.
    if (m_problem.classes.size() > 1 && !holder.isInstalled &&
        m_design.GetChains()[holder.demand].size() < FEW_CHAINS)
    {
        Lift(holder.demand);
    }
    return true;
}

void
Annealing::Force(DemandId demand)
{
    constexpr double DECADES = 3;
    // Where the value goes by the rates, small demands should give way.
    const bool weighsRates = m_problem.goal != DesignProblem::Goal::COST && m_random.Below(2) == 0;
    const auto evictionCost = [&](Channels::Holder holder) {
        if (!MayLift(holder.demand, holder.isInstalled) || holder.demand == demand)
        {
            return UNUSABLE;
        }
        return (holder.isInstalled ? 2 : 1) *
               (weighsRates ? m_problem.needs[holder.demand].mbps : 1);
    };
    const double fullCost = 3 * std::pow(10, -DECADES * m_random.Uniform());
    m_builder.Force(m_design, demand, m_steering, fullCost, evictionCost, m_random);
}

/// A demand that comes first would pay alone for a fiber that all may use, or take the last channel
/// of a link that others need more. So steps vary in what they charge for both.
void
Annealing::Steer()
{
    constexpr double NOISE = 0.5;
    constexpr double DECADES = 2;
    m_mayMove = m_random.Below(2) == 0;
    m_steering.mayGiveUp = true;
    m_steering.openingShare =
        m_random.Below(2) == 0 ? 1 : std::pow(10, -DECADES * m_random.Uniform());
    m_steering.noise = m_random.Below(4) == 0 ? NOISE : 0;
    m_steering.fiberShares.clear();
    m_steering.tolls.clear();
    m_steering.routeCost = 0;
    const Channels& channels = m_design.GetChannels();
    if (channels.IsTight() && m_random.Below(2) == 0)
    {
        const double toll = std::pow(10, -DECADES * m_random.Uniform());
        m_steering.routeCost = m_random.Below(2) == 0 ? m_random.Uniform() : 0;
        for (LinkId link = 0; link < m_problem.graph.CountLinks(); ++link)
        {
            const double fill = static_cast<double>(channels.GetLoad(link)) / channels.GetLimit();
            m_steering.tolls.push_back(toll * fill * fill * m_random.Uniform());
        }
    }
}

/// Of 1, 2, 4, ... demands drawn, the one furthest above its floor.
DemandId
Annealing::PickDemand()
{
    constexpr uint32_t TOURNAMENT_SIZES = 6;
    const auto excess = [&](DemandId demand) {
        return m_design.GetValue(demand) - m_floors[demand];
    };
    DemandId picked = m_random.Pick(m_demands);
    for (size_t draws =
             std::min<size_t>(1U << m_random.Below(TOURNAMENT_SIZES), m_demands.size() / 4);
         draws > 1;
         --draws)
    {
        const DemandId rival = m_random.Pick(m_demands);
        picked = excess(rival) > excess(picked) ? rival : picked;
    }
    return picked;
}

void
Annealing::RuinDemands()
{
    constexpr uint32_t MAX_DEMANDS = 8;
    const Channels& channels = m_design.GetChannels();
    const bool admits = !m_design.ListShort().empty() && m_random.Below(2) == 0;
    const DemandId first = admits ? m_random.Pick(m_design.ListShort()) : PickDemand();
    Path links;
    for (const Chain& chain : m_design.GetChains()[first])
    {
        Append(links, m_random.Pick(chain.paths).links);
    }
    if (!admits)
    {
        Lift(first);
    }
    if (channels.IsTight() && m_design.IsShort(first) && (admits || m_random.Below(2) == 0))
    {
        Force(first);
        return;
    }
    const bool liftsRivals = !links.empty() && m_random.Below(2) == 0;
    for (uint32_t count = m_random.Below(1 + m_random.Below(MAX_DEMANDS)); count > 0; --count)
    {
        liftsRivals ? void(LiftAt(m_random.Pick(links), m_random.Below(channels.GetWidth() + 1)))
                    : Lift(m_random.Pick(m_demands));
    }
}

/// Of two lit fibers, the one with less on it. Returns whether it could be cleared.
bool
Annealing::CloseFiber()
{
    const Channels& channels = m_design.GetChannels();
    const auto load = [&](FiberId fiber) {
        return m_design.IsLit(fiber) ? SumBy(m_problem.linksOf[fiber],
                                             [&](LinkId link) { return channels.GetLoad(link); })
                                     : UNUSABLE;
    };
    std::vector<FiberId> fibers = m_random.Permutation(m_problem.linksOf.size());
    EraseIf(fibers, [&](FiberId fiber) { return !m_design.IsLit(fiber); });
    if (fibers.empty())
    {
        return false;
    }
    const FiberId fiber = m_random.Below(2) == 0 && load(fibers.back()) < load(fibers.front())
                              ? fibers.back()
                              : fibers.front();
    m_steering.fiberShares[fiber] = UNUSABLE;
    m_mayMove = true;
    return AllOf(m_problem.linksOf[fiber], [&](LinkId link) {
        uint32_t wavelength = 0;
        while (channels.GetLoad(link) > 0 && LiftAt(link, wavelength))
        {
            ++wavelength;
        }
        return channels.GetLoad(link) == 0;
    });
}

/// It lifts the demands that end at a dark fiber, or for which that would be a short cut.
void
Annealing::OfferFiber()
{
    const FiberGraph& graph = m_problem.graph;
    std::vector<FiberId> fibers = m_random.Permutation(m_problem.linksOf.size());
    EraseIf(fibers, [&](FiberId fiber) {
        return m_design.IsLit(fiber) || m_steering.fiberShares[fiber] != 1;
    });
    if (fibers.empty())
    {
        return;
    }
    m_steering.fiberShares[fibers.front()] = 0;
    for (const LinkId link : m_problem.linksOf[fibers.front()])
    {
        const auto [from, to] = graph.ends[link];
        for (const DemandId demand : m_demands)
        {
            const Pair& pair = m_problem.needs[demand].pair;
            const double ms = m_builder.GetDelaysTo(from)[pair.source] + graph.delayMs[link] +
                              m_builder.GetDelaysTo(pair.target)[to];
            const auto isSlower = [&](const Chain& chain) {
                return ms * graph.routesPerRequest <
                       SumBy(
                           chain.paths,
                           [&](const OpticalPath& path) {
                               return SumOver(path.links, graph.delayMs);
                           });
            };
            if (pair.source == from || pair.target == to ||
                AnyOf(m_design.GetChains()[demand], isSlower))
            {
                Lift(demand);
            }
        }
    }
    m_workTaken -= 20 * static_cast<double>(m_demands.size());
}

bool
Annealing::RuinFibers()
{
    constexpr uint32_t STEPS_PER_REBUILD = 10;
    m_steering.fiberShares.assign(m_problem.linksOf.size(), 1);
    const bool rebuilds =
        m_random.Below(STEPS_PER_REBUILD + m_demands.size() / STEPS_PER_REBUILD) < 2;
    // Fibers that fall dark in this step mostly come free of charge again.
    for (FiberId fiber = m_random.Below(4) == 0 ? m_problem.linksOf.size() : 0;
         fiber < m_problem.linksOf.size();
         ++fiber)
    {
        m_steering.fiberShares[fiber] = m_design.IsLit(fiber) ? 0 : 1;
    }
    // The counts of fibers to close and to offer.
    constexpr std::array<std::pair<int, int>, 8> CHANGES{
        {{1, 0}, {1, 0}, {1, 0}, {0, 1}, {1, 1}, {1, 1}, {2, 1}, {2, 2}}};
    const auto [closed, offered] = CHANGES[m_random.Below(CHANGES.size())];
    for (int count = 0; count < offered; ++count)
    {
        OfferFiber();
    }
    for (int count = 0; count < closed; ++count)
    {
        if (!CloseFiber())
        {
            return false;
        }
    }
    for (size_t index = 0; rebuilds && index < m_demands.size(); ++index)
    {
        Lift(m_demands[index]);
    }
    return true;
}

/// Returns false as soon as the value is bound to pass `maxValue`, if that is finite, or a demand
/// to stay short.
bool
Annealing::Recreate(double maxValue)
{
    constexpr size_t FEWEST_EVICTIONS = 6;
    const auto& journal = m_design.GetJournal();
    std::vector<DemandId> waiting = Transform(journal, [](const auto& each) { return each.first; });
    m_random.Shuffle(waiting);
    if (m_random.Below(2) == 0)
    {
        SortBy(waiting, [&](DemandId demand) { return m_floors[demand]; });
    }
    const auto floorOf = [&](DemandId demand) {
        return m_design.GetChains()[demand].empty() ? m_floors[demand] : 0;
    };
    double floors = SumBy(waiting, floorOf);
    size_t evictions =
        m_design.GetChannels().GetLimit() == BLOCKED ? 0 : FEWEST_EVICTIONS + waiting.size();
    while (!waiting.empty())
    {
        const DemandId demand = waiting.back();
        waiting.pop_back();
        floors -= floorOf(demand);
        // What is left of an evicted demand may keep it from a faster mode.
        if (m_problem.classes.size() > 1 && m_design.IsShort(demand) && m_random.Below(2) == 0)
        {
            Lift(demand);
        }
        if (!m_builder.Fill(m_design, demand, m_steering, m_random))
        {
            if (evictions == 0 && maxValue != UNUSABLE)
            {
                return false;
            }
            if (evictions > 0)
            {
                --evictions;
                Force(demand);
                waiting = Transform(journal, [](const auto& each) { return each.first; });
                EraseIf(waiting, [&](DemandId each) { return !m_design.IsShort(each); });
                m_random.Shuffle(waiting);
                floors = SumBy(waiting, floorOf);
            }
        }
        if (m_design.GetValue() + floors > maxValue)
        {
            return false;
        }
    }
    return true;
}

bool
Annealing::Step(bool changesFibers, double maxValue)
{
    constexpr uint32_t STEPS_PER_MOVE_BACK = 3;
    m_maxMoves = GetMoveLimit(m_problem, m_design);
    Steer();
    const bool movesBack =
        !m_design.ListMoved().empty() && m_random.Below(STEPS_PER_MOVE_BACK) == 0;
    if (movesBack)
    {
        MoveBack(m_problem, m_design, m_random.Pick(m_design.ListMoved()));
    }
    if (changesFibers && !RuinFibers())
    {
        return false;
    }
    if (!changesFibers && (!movesBack || m_random.Below(2) == 0))
    {
        RuinDemands();
    }
    return Recreate(maxValue) && m_design.ListMoved().size() <= m_maxMoves;
}

} // namespace ns3::optinet::rwa
