// SPDX-License-Identifier: GPL-2.0-only

#include "regrooming.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::stack
{

namespace
{

// Terms of the energy, for one typical lightpath each.
constexpr double PRICE_ENERGY = 0.4;
constexpr std::array<double, 2> LOAD_ENERGIES{0.45, 0.2}; ///< On even and on odd lanes.
constexpr double UNEVENNESS_ENERGY = 0.1;
constexpr double DELAY_ENERGY = 1e3; ///< Where delay is the objective.

// The energy of a move rises while the moves run out, and falls while they do not.
constexpr double LEAST_MOVE_ENERGY = 1e-3;
constexpr double MOST_MOVE_ENERGY = 0.3;
constexpr double MOVE_ENERGY_STEP = 1.002;

constexpr double FIRST_TEMPERATURE = 0.07;
constexpr double LAST_TEMPERATURE = 0.01;
constexpr std::array<double, 3> COOLING_SHARES{0.1, 0.2, 0.5}; ///< Of the work. The rest polishes.

constexpr double WORK_PER_PAIR_OF_DEMANDS = 2e4;
constexpr double MOST_REGROOMING_WORK = 1e8;
constexpr double WORK_PER_STEP = 60;
constexpr size_t LONGEST_JOURNAL = 1'000'000; ///< The search then goes back to its best.

} // namespace

Regrooming::Regrooming(const Task& task, const Solution& groomed, uint64_t lane)
    : m_task(task),
      m_plan(task.blank),
      m_random(task.options.budget.seed, lane),
      m_placement(task, groomed),
      m_layers(m_placement.layers),
      m_inserter(m_placement, task.options, m_random),
      m_ruin(m_placement, m_random),
      m_fewestFibers(m_plan.network, CountHop),
      m_mostMoves(m_plan.maxMoves.value_or(UINT32_MAX)),
      m_totalMbps(SumBy(m_plan.demands, &Demand::mbps)),
      m_sunkCost(m_plan.installed ? m_layers.ledger.GetCost() : 0),
      m_loadEnergy(LOAD_ENERGIES[lane % LOAD_ENERGIES.size()])
{
}

int
Regrooming::Compare(const Rank& a, const Rank& b, size_t places) const
{
    constexpr double DRIFT = 1e-9;
    for (size_t place = 0; place < places; ++place)
    {
        double scale = place == BY_MISSING ? m_totalMbps : std::abs(a[place]);
        scale += place == BY_COST ? m_layers.ledger.unitPrice : 0;
        if (std::abs(a[place] - b[place]) > DRIFT * scale)
        {
            return a[place] < b[place] ? -1 : 1;
        }
    }
    return 0;
}

size_t
Regrooming::CountMostParallel() const
{
    size_t most = 0;
    std::vector<size_t> counts(m_layers.litFrom.size());
    for (const Path& ids : m_layers.litFrom)
    {
        for (const LightpathId id : ids)
        {
            const Layers::LightpathState& lit = m_layers.lightpaths[id];
            most = std::max(most, counts[lit.link.to] += lit.isPaid ? 1 : 0);
        }
        for (const LightpathId id : ids)
        {
            counts[m_layers.lightpaths[id].link.to] = 0;
        }
    }
    return most;
}

Regrooming::Rank
Regrooming::Measure()
{
    const Placement::Totals& totals = m_placement.GetTotals();
    const auto moves = static_cast<double>(m_placement.moved.size());
    double objective = m_plan.minimizes == Objective::DELAY ? totals.lengthMbps : 0;
    if (m_plan.minimizes == Objective::MIN_MAX)
    {
        objective = static_cast<double>(CountMostParallel());
    }
    return {totals.missingMbps,
            m_spendsMoves ? 0 : moves,
            static_cast<double>(m_stuckMoves.Count(m_placement)),
            objective,
            m_layers.ledger.GetCost(),
            moves,
            m_plan.installed ? static_cast<double>(totals.lsps) : 0,
            totals.lengthMbps};
}

double
Regrooming::GetEnergy() const
{
    const Placement::Totals& totals = m_placement.GetTotals();
    const double delay =
        m_plan.minimizes == Objective::DELAY ? totals.lengthMbps / m_inserter.GetMeanLength() : 0;
    return PRICE_ENERGY * m_layers.ledger.GetCost() / m_typicalPrice +
           (m_loadEnergy * totals.hopMbps + DELAY_ENERGY * delay) / m_typicalMbps +
           UNEVENNESS_ENERGY * totals.unevenness +
           m_moveEnergy * static_cast<double>(m_placement.moved.size());
}

double
Regrooming::TakeWork()
{
    return WORK_PER_STEP + m_placement.TakeWork() + m_inserter.TakeWork() + m_stuckMoves.TakeWork();
}

void
Regrooming::SpendMoves()
{
    m_spendsMoves = true;
    m_placement.AllowRelease();
    m_moveEnergy = LEAST_MOVE_ENERGY;
    m_flexible = DemandsByRate(m_plan);
    EraseIf(m_flexible, [this](DemandId id) { return IsHopeless(id); });
    m_sunkCost = 0;
    m_bestRank = m_rank = Measure();
}

/// Puts the demands that were removed in a random order, and those at home that are meant to be and
/// fit. Returns how many of them will move.
size_t
Regrooming::ReturnHome()
{
    using Intent = Ruin::Intent;
    std::vector<Ruin::Removal>& removed = m_ruin.removed;
    m_random.Shuffle(removed);
    std::stable_partition(removed.begin(), removed.end(), [](const Ruin::Removal& removal) {
        return removal.intent == Intent::RETURN;
    });
    const auto isPaid = [this](const Route& route) {
        return AllOf(route.lightpaths,
                     [&](LightpathId id) { return m_layers.lightpaths[id].isPaid; });
    };
    size_t away = 0;
    for (const auto& [demand, intent] : removed)
    {
        const bool goesHome = intent == Intent::DRIFT
                                  ? AllOf(m_placement.adoption.homes[demand].routes, isPaid)
                                  : intent != Intent::LEAVE;
        const bool isHome = goesHome && m_inserter.PlaceAtHome(demand);
        away += !isHome && m_placement[demand].formerMbps > 0 ? 1 : 0;
    }
    return away;
}

/// Whether the step is sure to be rejected, with this much still to place.
bool
Regrooming::IsLost(const Step& step, double leftMbps) const
{
    if (!step.polishes)
    {
        return GetEnergy() + m_loadEnergy * leftMbps / m_typicalMbps > step.mostEnergy;
    }
    return step.mostEnergy != UNUSABLE &&
           (m_plan.minimizes == Objective::DELAY
                ? !Fits(m_placement.GetTotals().lengthMbps, m_rank[BY_OBJECTIVE])
                : !Fits(m_layers.ledger.GetCost(), m_rank[BY_COST]));
}

/// Places the demands that were removed. Most steps fail, so it gives up as soon as one must.
bool
Regrooming::Recreate(Step step)
{
    const size_t away = ReturnHome();
    const auto moves = static_cast<double>(m_placement.moved.size() + away);
    const bool mayMove = m_spendsMoves || step.rescues;
    if (moves > (mayMove ? static_cast<double>(m_mostMoves) : m_rank[BY_FORCED_MOVES]))
    {
        return false;
    }
    if (step.rescues || step.style.takesFewestHops || (!mayMove && moves < m_rank[BY_FORCED_MOVES]))
    {
        step.mostEnergy = UNUSABLE;
    }
    double leftMbps = SumBy(m_ruin.removed, [this](const Ruin::Removal& removal) {
        return m_placement[removal.demand].GetLeftMbps();
    });
    // What one lightpath more is sure to add, as room that is taken. With prices, that is unknown.
    const double lightpathMbps =
        m_layers.ledger.isPriced ? 0 : 0.9 * PRICE_ENERGY / m_loadEnergy * m_typicalMbps;
    for (const auto& [demand, intent] : m_ruin.removed)
    {
        step.style.mayBuy = !IsLost(step, leftMbps + lightpathMbps);
        leftMbps -= m_placement[demand].GetLeftMbps();
        if ((!m_inserter.Complete(demand, step.style) && !step.rescues) || IsLost(step, leftMbps))
        {
            return false;
        }
    }
    return m_placement.moved.size() <= m_mostMoves;
}

bool
Regrooming::Accepts(const Step& step, const Rank& rank) const
{
    if (step.mustCarryMore)
    {
        return Compare(rank, m_rank, BY_FORCED_MOVES) < 0;
    }
    if (step.polishes)
    {
        // Fewer LSPs are not worth longer routes.
        const int order = Compare(rank, m_rank, BY_LSPS);
        return order < 0 || (order == 0 && rank[BY_LSPS] <= m_rank[BY_LSPS] &&
                             Fits(rank[BY_LENGTH], m_rank[BY_LENGTH]));
    }
    // What ranks before the cost is never traded for energy, but for the delay, which is part of
    // it.
    const int order =
        Compare(rank, m_rank, m_plan.minimizes == Objective::MIN_MAX ? BY_COST : BY_OBJECTIVE);
    return order < 0 || Compare(rank, m_bestRank) < 0 ||
           (order == 0 && GetEnergy() <= step.mostEnergy);
}

void
Regrooming::TakeStep(double temperature, bool polishes)
{
    const size_t mark = m_placement.GetMark();
    Step step;
    step.polishes = polishes;
    step.style.seeksShortRoutes = polishes && m_random.Below(4) > 0;
    step.mostEnergy = GetEnergy() - temperature * std::log(1 - m_random.Uniform());
    Demolish(step);
    Rank rank{};
    if (!Recreate(step) || !Accepts(step, rank = Measure()))
    {
        m_placement.UndoTo(mark);
        return;
    }
    m_rank = rank;
    if (Compare(m_rank, m_bestRank) <= 0)
    {
        m_bestRank = m_rank;
        m_placement.Commit();
    }
}

void
Regrooming::ReturnToBest()
{
    m_placement.UndoTo(0);
    m_rank = m_bestRank;
}

/// Whether the objective can get no better, or is as good as was asked for.
bool
Regrooming::IsSettled() const
{
    if (m_placement.GetTotals().incomplete > m_hopeless || m_placement.GetMark() > 0 ||
        m_rank[BY_FORCED_MOVES] + m_rank[BY_STUCK_MOVES] > 0)
    {
        return false;
    }
    const double goal =
        std::max(m_hopeless == 0 ? m_task.lowerBound : 0, m_task.options.budget.target.value_or(0));
    return m_plan.minimizes == Objective::DELAY ? Fits(m_rank[BY_OBJECTIVE], goal * m_totalMbps)
                                                : Fits(m_rank[BY_COST], std::max(goal, m_sunkCost));
}

void
Regrooming::Anneal(Effort effort)
{
    for (; !effort.IsSpent() && !IsSettled(); effort.Spend(TakeWork(), 1))
    {
        TakeStep(FIRST_TEMPERATURE *
                     std::pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, effort.GetProgress()),
                 false);
        if (m_spendsMoves)
        {
            const bool isShort = m_placement.moved.size() >= m_mostMoves;
            m_moveEnergy = std::clamp(m_moveEnergy * std::pow(MOVE_ENERGY_STEP, isShort ? 1 : -1),
                                      LEAST_MOVE_ENERGY,
                                      MOST_MOVE_ENERGY);
        }
        if (m_placement.GetMark() > LONGEST_JOURNAL)
        {
            ReturnToBest();
        }
    }
    ReturnToBest();
}

void
Regrooming::Polish(Effort effort)
{
    for (; !effort.IsSpent(); effort.Spend(TakeWork(), 1))
    {
        TakeStep(0, true);
    }
}

void
Regrooming::Improve(const Effort& clock, double workShare)
{
    if (m_flexible.empty() && m_placement.moved.empty())
    {
        return;
    }
    m_flexible = m_flexible.empty() ? m_placement.moved : m_flexible;
    const auto paid =
        static_cast<double>(CountIf(m_layers.lightpaths, &Layers::LightpathState::isPaid));
    const EquipmentLedger& ledger = m_layers.ledger;
    const auto mean = [&](double LineRate::*field) {
        const double sum = SumBy(m_layers.lightpaths, [&](const Layers::LightpathState& lit) {
            return lit.isPaid ? lit.rate->*field : 0;
        });
        return sum > 0 ? sum / paid : ledger.ListRates().front().*field;
    };
    const double listedPrice = SumBy(ledger.ListRates(), &LineRate::price) /
                               static_cast<double>(ledger.ListRates().size());
    constexpr double LEAST_TYPICAL_PRICE = 0.05; // Of the ledger's unit.
    m_typicalPrice = std::max(ledger.unitPrice + mean(&LineRate::price) - listedPrice,
                              LEAST_TYPICAL_PRICE * ledger.unitPrice);
    m_typicalMbps = mean(&LineRate::usableMbps);
    if (m_plan.minimizes == Objective::MIN_MAX)
    {
        LowerParallel(clock);
    }
    const auto pairs = static_cast<double>(m_flexible.size() * m_plan.demands.size());
    const double work =
        workShare * std::min(WORK_PER_PAIR_OF_DEMANDS * pairs, MOST_REGROOMING_WORK);
    double left = 1;
    for (const double share : COOLING_SHARES)
    {
        Anneal(clock.Stage(share / left, share * work));
        left -= share;
    }
    const Budget& budget = m_task.options.budget;
    Polish(budget.iterations ? clock.Stage(1, 0) : clock.Chore(1, left * work));
}

} // namespace ns3::optinet::stack
