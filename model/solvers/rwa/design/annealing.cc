// SPDX-License-Identifier: GPL-2.0-only

#include "annealing.h"

#include "ejection-search.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

/// About what it costs to light a fiber, where that counts. It is above 0 if sites have a price.
double
PriceMeanFiber(const DesignProblem& problem)
{
    const Costs& prices = problem.fiberPrices;
    const double sum = std::accumulate(prices.begin(), prices.end(), problem.sitePrice);
    return problem.goal == DesignProblem::Goal::DELAY ? 0
                                                      : sum / std::max<double>(1, prices.size());
}

bool
IsAccepted(const Rank& next, const Rank& present, double maxValue)
{
    return !(present < next) || (next.FindDifference(present) == present.valueAt &&
                                 next.terms[next.valueAt] <= maxValue);
}

/// The design's chains as they were last committed.
Chains
ListCommitted(const Design& design)
{
    Chains chains = design.GetChains();
    for (const auto& [demand, former] : design.GetJournal())
    {
        chains[demand] = former;
    }
    return chains;
}

} // namespace

std::vector<double>
ListFloors(const DesignProblem& problem,
           ChainBuilder& builder,
           Random& random,
           const Effort& effort)
{
    Design ideal(problem, BLOCKED);
    return Transform(boost::irange<DemandId>(problem.mbps.size()), [&](DemandId demand) {
        return !effort.IsOverdue() && builder.Fill(ideal, demand, {1, 0, 0}, random)
                   ? ideal.GetValue(demand)
                   : 0;
    });
}

Annealing::Annealing(const DesignProblem& problem,
                     Design start,
                     ChainBuilder builder,
                     const std::vector<double>& floors,
                     Random random)
    : m_problem(problem),
      m_design(std::move(start)),
      m_builder(std::move(builder)),
      m_floors(floors),
      m_random(random),
      m_workTaken(m_builder.GetWork())
{
    m_design.Commit();
    const bool spendsMoves =
        problem.plan.maxMoves > 0U && problem.goal != DesignProblem::Goal::WAVELENGTHS;
    for (DemandId demand = 0; demand < problem.mbps.size(); ++demand)
    {
        if (problem.mbps[demand] > 0 && (spendsMoves || m_design.IsShort(demand) ||
                                         !AllOf(m_design.GetChains()[demand], &Chain::installed)))
        {
            m_demands.push_back(demand);
        }
    }
}

double
Annealing::TakeWork()
{
    const auto moves = static_cast<double>(m_design.ListMoved().size());
    return 100 + 30 * moves + m_builder.GetWork() - std::exchange(m_workTaken, m_builder.GetWork());
}

void
Annealing::Run(Effort effort, double heat, double enough)
{
    constexpr double COOLING = 0.01;              // The last temperature, over the first.
    constexpr double CHAINS_TIMES_COOLINGS = 100; // A small design settles soon, and is reheated.
    constexpr double ROUNDING = 1 + 1e-9;
    const double fiberPrice = PriceMeanFiber(m_problem);
    const double chains = SumBy(m_design.GetChains(), [](const auto& own) { return own.size(); });
    const double hottest = heat * std::max(fiberPrice, m_design.GetValue() / std::max(1.0, chains));
    const double coolings = std::ceil(CHAINS_TIMES_COOLINGS / std::max(1.0, chains));
    Rank rank = m_design.GetRank();
    Rank bestRank = rank;
    std::optional<Chains> best; // Unless the present design is as good.
    double fiberWork = 0;
    while (!m_demands.empty() && !effort.IsSpent())
    {
        // Otherwise a step may raise the value, to carry more or to move less.
        const bool onlyValueCounts = m_design.ListShort().empty() && m_design.ListMoved().empty();
        if (onlyValueCounts && rank.terms[rank.valueAt] <= enough * ROUNDING)
        {
            break;
        }
        const double temperature =
            hottest * std::pow(COOLING, std::fmod(coolings * effort.GetProgress(), 1));
        const double maxValue =
            ROUNDING * rank.terms[rank.valueAt] - temperature * std::log(1 - m_random.Uniform());
        const bool changesFibers = fiberPrice > 0 && 2 * fiberWork < effort.GetWork();
        const bool isWhole = Step(changesFibers, onlyValueCounts ? maxValue : UNUSABLE);
        const Rank next = isWhole ? m_design.GetRank() : rank;
        if (isWhole && IsAccepted(next, rank, maxValue))
        {
            if (!best && bestRank < next)
            {
                best = ListCommitted(m_design);
                effort.Spend(20 * chains);
            }
            rank = next;
            m_design.Commit();
        }
        m_design.Undo();
        if (rank < bestRank)
        {
            best.reset();
            bestRank = rank;
        }
        const double work = TakeWork();
        fiberWork += changesFibers ? work : 0;
        effort.Spend(work, 1);
    }
    if (best)
    {
        m_design.Load(*best);
    }
}

void
Annealing::Sweep(Effort effort)
{
    Rank rank = m_design.GetRank();
    bool hasImproved = true;
    const auto finish = [&] {
        Recreate(UNUSABLE);
        if (const Rank next = m_design.GetRank();
            next < rank && m_design.ListMoved().size() <= m_maxMoves)
        {
            rank = next;
            hasImproved = true;
            m_design.Commit();
        }
        m_design.Undo();
        effort.Spend(TakeWork());
    };
    m_steering = {};
    m_steering.mayGiveUp = m_mayMove = true;
    while (std::exchange(hasImproved, false))
    {
        for (size_t index = 0; index < m_demands.size() && !effort.IsSpent(); ++index)
        {
            m_maxMoves = GetMoveLimit(m_problem, m_design);
            Lift(m_demands[index]);
            m_builder.Fill(m_design, m_demands[index], m_steering, m_random);
            finish();
        }
        for (size_t index = 0; index < m_design.ListMoved().size() && !effort.IsSpent(); ++index)
        {
            m_maxMoves = GetMoveLimit(m_problem, m_design);
            MoveBack(m_problem, m_design, m_design.ListMoved()[index]);
            finish();
        }
    }
}

} // namespace ns3::optinet::rwa
