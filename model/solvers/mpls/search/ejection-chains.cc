// SPDX-License-Identifier: GPL-2.0-only

#include "ejection-chains.h"

#include "ns3/optinet-ranges.h"

#include <cmath>

namespace ns3::optinet::mpls
{
namespace
{

// Chosen on SNDlib's networks at their least utilization, where room is hardest to find.
constexpr size_t MAX_OPTIONS = 12; ///< Of a commodity.
constexpr size_t MAX_CHAIN = 8;    ///< Changes.
constexpr size_t MAX_SCANNED = 64; ///< Users of a row, for one ejection.
constexpr double RELIEVING_ODDS =
    0.8; ///< That a step starts at an overloaded row, if there is one.
constexpr double BEST_FIRST_ODDS = 0.3; ///< That it then starts with the best ejection.
constexpr double PROPOSAL_ODDS = 0.2;   ///< That a step first looks for a new option.
constexpr double SHAKING_ODDS = 0.3;    ///< That a step after a deadlock is a random one.
constexpr double LEAST_RISE = 0.05;     ///< Of a penalty. It is drawn from here,
constexpr double RISE_RANGE = 12;       ///< up to this many times as much.
constexpr double PENALTY_DECAY = 0.2;   ///< In a round, which has as many steps as there are links.
constexpr double UNPRICED_PENALTY = 0.05; ///< In mean costs of a Mb/s.
constexpr double PENALTY_RANGE = 1e8;
constexpr uint64_t PATIENCE_ROUNDS = 60;
constexpr size_t LEAST_ROUND_STEPS = 30;
constexpr double LOAD_NOISE = 1e-11; ///< Well within what `Fits` allows.
constexpr double LEAST_GAIN = 1e-12; ///< Of the cost.

} // namespace

EjectionChainSearch::EjectionChainSearch(const Model& model,
                                         const RouteCosts& costs,
                                         uint32_t maxSplits,
                                         Random random)
    : m_model(model),
      m_pool(model, costs),
      m_proposer(model, costs, maxSplits),
      m_random(random),
      m_places(model.commodities.size())
{
}

void
EjectionChainSearch::AddOptions(const Routing& routing)
{
    for (uint32_t id = 0; id < routing.size(); ++id)
    {
        m_pool.Add(id, routing[id]);
    }
}

void
EjectionChainSearch::AddLoads(uint32_t commodity, double sign)
{
    for (const RowLoad& load : GetChosen(commodity).loads)
    {
        m_loads.loadMbps[load.row] += sign * load.mbps;
    }
}

void
EjectionChainSearch::UpdateOverloaded(const RouteOption& option)
{
    for (const RowLoad& load : option.loads)
    {
        const bool isOver = m_loads.GetExcess(load.row) > 0;
        uint32_t& place = m_indexInOverloaded[load.row];
        if (isOver && place == NONE)
        {
            place = static_cast<uint32_t>(m_overloaded.size());
            m_overloaded.push_back(load.row);
        }
        else if (!isOver && place != NONE)
        {
            m_indexInOverloaded[m_overloaded.back()] = place;
            m_overloaded[place] = m_overloaded.back();
            m_overloaded.pop_back();
            place = NONE;
        }
    }
    m_work += static_cast<double>(option.loads.size());
}

void
EjectionChainSearch::Enlist(uint32_t commodity)
{
    std::vector<uint32_t>& places = m_places[commodity];
    places.clear();
    for (const RowLoad& load : GetChosen(commodity).loads)
    {
        m_users[load.row].push_back({commodity, static_cast<uint32_t>(places.size())});
        places.push_back(m_users[load.row].size() - 1);
    }
    m_cost += CostOf(GetChosen(commodity));
    AddLoads(commodity, 1);
    UpdateOverloaded(GetChosen(commodity));
}

void
EjectionChainSearch::Place(std::vector<uint32_t> choices)
{
    m_choices = std::move(choices);
    m_cost = 0;
    m_loads.loadMbps.assign(m_loads.limitMbps.size(), 0);
    m_users.assign(m_loads.limitMbps.size(), {});
    m_indexInOverloaded.assign(m_loads.limitMbps.size(), NONE);
    m_overloaded.clear();
    for (uint32_t id = 0; id < m_choices.size(); ++id)
    {
        Enlist(id);
    }
}

void
EjectionChainSearch::Switch(uint32_t commodity, uint32_t option)
{
    const RouteOption& former = GetChosen(commodity);
    for (size_t index = 0; index < former.loads.size(); ++index)
    {
        std::vector<User>& users = m_users[former.loads[index].row];
        const uint32_t place = m_places[commodity][index];
        users[place] = users.back();
        m_places[users[place].commodity][users[place].load] = place;
        users.pop_back();
    }
    m_cost -= CostOf(former);
    AddLoads(commodity, -1);
    m_choices[commodity] = option;
    Enlist(commodity);
    UpdateOverloaded(former);
}

EjectionChainSearch::Change
EjectionChainSearch::FindChange(uint32_t commodity, uint32_t row, double maxDelta)
{
    const std::vector<RouteOption>& options = m_pool.GetOptions(commodity);
    const RouteOption& chosen = GetChosen(commodity);
    AddLoads(commodity, -1);
    double paid = CostOf(chosen);
    double mbpsOnRow = UNLIMITED;
    for (const RowLoad& load : chosen.loads)
    {
        paid += m_loads.Charge(load.row, load.mbps);
        mbpsOnRow = load.row == row ? load.mbps : mbpsOnRow;
    }
    Change best{commodity, NONE, maxDelta};
    size_t steps = 3 * chosen.loads.size() + 2 * options.size();
    for (uint32_t index = 0; index < options.size(); ++index)
    {
        const RouteOption& option = options[index];
        const bool isOpen = row != NONE || CostOf(option) < CostOf(chosen);
        double delta = isOpen ? CostOf(option) - paid : UNLIMITED;
        for (auto load = option.loads.begin(); load != option.loads.end() && delta < best.delta;
             ++load, ++steps)
        {
            delta += load->row == row && load->mbps >= mbpsOnRow
                         ? UNLIMITED
                         : m_loads.Charge(load->row, load->mbps);
        }
        if (delta < best.delta)
        {
            best = {commodity, index, delta};
        }
    }
    AddLoads(commodity, 1);
    m_work += 2 + static_cast<double>(steps) / 3;
    return best;
}

EjectionChainSearch::Change
EjectionChainSearch::FindEjection(uint32_t row)
{
    const std::vector<User>& users = m_users[row];
    Change best;
    size_t scanned = 0;
    size_t at = m_random.Below(users.size());
    for (size_t count = 0; count < users.size() && scanned < MAX_SCANNED; ++count)
    {
        const uint32_t id = users[at].commodity;
        at = at + 1 < users.size() ? at + 1 : 0;
        m_work += 0.5;
        if (m_pool.GetOptions(id).size() > 1 &&
            !AnyOf(m_chain, [&](const Change& made) { return made.commodity == id; }))
        {
            const Change change = FindChange(id, row, best.delta);
            best = change.option != NONE ? change : best;
            ++scanned;
        }
    }
    return best;
}

uint32_t
EjectionChainSearch::FindWorstRow() const
{
    uint32_t worst = NONE;
    double most = 0;
    for (const Change& made : m_chain)
    {
        for (const RowLoad& load : GetChosen(made.commodity).loads)
        {
            if (const double paid = m_loads.penalties[load.row] * m_loads.GetExcess(load.row);
                paid > most)
            {
                worst = load.row;
                most = paid;
            }
        }
    }
    return worst;
}

bool
EjectionChainSearch::RunChain(Change first)
{
    double total = 0;
    double least = -LEAST_GAIN * m_cost;
    size_t kept = 0;
    for (Change change = first; change.option != NONE;)
    {
        m_chain.push_back({change.commodity, m_choices[change.commodity]});
        Switch(change.commodity, change.option);
        total += change.delta;
        if (KeepIfBest() || total < least)
        {
            least = total;
            kept = m_chain.size();
        }
        // Two changes in a row that gain nothing rarely lead anywhere.
        const bool goesOn = m_chain.size() == 1 || change.delta < 0;
        const uint32_t row = goesOn && m_chain.size() < MAX_CHAIN ? FindWorstRow() : NONE;
        change = row != NONE ? FindEjection(row) : Change();
    }
    for (; m_chain.size() > kept; m_chain.pop_back())
    {
        Switch(m_chain.back().commodity, m_chain.back().option);
    }
    m_chain.clear();
    return kept > 0;
}

void
EjectionChainSearch::Propose(uint32_t commodity, uint32_t row)
{
    const bool isOfLink = row < m_pool.GetMovesRow();
    const double excessMbps =
        isOfLink ? m_loads.GetExcess(row) + 2 * LOAD_NOISE * m_loads.limitMbps[row] : 0;
    AddLoads(commodity, -1);
    const LspSet lsps = m_proposer.Propose(m_model.commodities[commodity],
                                           GetChosen(commodity).lsps,
                                           m_loads,
                                           isOfLink ? m_model.LinkOf(row) : NO_LINK,
                                           excessMbps,
                                           m_random);
    AddLoads(commodity, 1);
    m_work += m_proposer.TakeWork() + 40 * static_cast<double>(1 + lsps.size());
    const size_t count = m_pool.GetOptions(commodity).size();
    std::optional<uint32_t> spare;
    while (count >= MAX_OPTIONS &&
           (!spare || spare == m_choices[commodity] || spare == m_bestChoices[commodity]))
    {
        spare = 1 + m_random.Below(count - 1);
    }
    if (!lsps.empty())
    {
        m_pool.Add(commodity, lsps, spare);
    }
}

void
EjectionChainSearch::Relieve(uint32_t row)
{
    // Large users count most where moves are few.
    uint32_t id = m_random.Pick(m_users[row]).commodity;
    const size_t rivals = m_model.isReplanned ? m_random.Below(m_users[row].size() / 4) : 0;
    for (size_t count = 0; count < rivals; ++count)
    {
        const uint32_t rival = m_random.Pick(m_users[row]).commodity;
        id = m_model.commodities[rival].ingressMbps > m_model.commodities[id].ingressMbps ? rival
                                                                                          : id;
    }
    m_work += static_cast<double>(rivals);
    Change first = FindChange(id, row);
    if (first.option == NONE || m_random.Uniform() < PROPOSAL_ODDS)
    {
        Propose(id, row);
        first = FindChange(id, row);
    }
    if (!RunChain(m_random.Uniform() < BEST_FIRST_ODDS ? FindEjection(row) : first))
    {
        m_loads.penalties[row] =
            std::min((1 + m_rise) * m_loads.penalties[row], PENALTY_RANGE * m_unitPenalty);
    }
}

void
EjectionChainSearch::Economize(uint32_t commodity)
{
    const auto isCheaper = [&](const RouteOption& option) {
        return CostOf(option) < CostOf(GetChosen(commodity));
    };
    m_work += 4;
    if (!m_model.commodities[commodity].IsHose() && !AnyOf(m_pool.GetOptions(commodity), isCheaper))
    {
        return;
    }
    if (m_random.Uniform() < PROPOSAL_ODDS)
    {
        Propose(commodity, NONE);
    }
    RunChain(FindChange(commodity, NONE));
}

void
EjectionChainSearch::Shake()
{
    const uint32_t id = m_random.Pick(m_users[m_pool.GetMovesRow()]).commodity;
    Propose(id, m_random.Pick(GetChosen(id).loads).row);
    Switch(id, m_random.Below(m_pool.GetOptions(id).size()));
    KeepIfBest();
}

void
EjectionChainSearch::Step()
{
    const bool isStuck =
        std::exchange(m_hasMetDeadlock, false) || (m_best.isDeadlocked && m_overloaded.empty());
    if (isStuck && !m_users[m_pool.GetMovesRow()].empty() && m_random.Uniform() < SHAKING_ODDS)
    {
        Shake();
    }
    else if (!m_overloaded.empty() && m_random.Uniform() < RELIEVING_ODDS)
    {
        Relieve(m_random.Pick(m_overloaded));
    }
    else
    {
        Economize(m_random.Below(m_choices.size()));
    }
}

bool
EjectionChainSearch::KeepIfBest()
{
    const uint32_t movesRow = m_pool.GetMovesRow();
    if (m_indexInOverloaded[movesRow] != NONE ||
        (m_best.overloadMbps == 0 && !m_overloaded.empty()))
    {
        return false;
    }
    m_work += static_cast<double>(m_overloaded.size()) / 4;
    Result found{
        {},
        RoundOffNoise(SumBy(m_overloaded, [this](uint32_t row) { return m_loads.GetExcess(row); })),
        false,
        m_cost * (1 + LEAST_GAIN)};
    if (found.Rank() < m_best.Rank() && !m_users[movesRow].empty())
    {
        std::vector<uint32_t> moved = Transform(m_users[movesRow], &User::commodity);
        std::sort(moved.begin(), moved.end());
        m_work += static_cast<double>(movesRow) / 16 + 15 * static_cast<double>(moved.size());
        found.isDeadlocked = !m_pool.CanMoveInTurn(std::move(moved), m_choices, m_roomMbps);
        m_hasMetDeadlock = m_hasMetDeadlock || (found.isDeadlocked && m_overloaded.empty());
    }
    if (found.Rank() >= m_best.Rank())
    {
        return false;
    }
    m_best = {{}, found.overloadMbps, found.isDeadlocked, m_cost};
    m_bestChoices = m_choices;
    m_work += static_cast<double>(m_choices.size()) / 32;
    m_idleRounds = 0;
    return true;
}

void
EjectionChainSearch::DecayPenalties()
{
    for (size_t row = 0; row < m_leastPenalties.size(); ++row)
    {
        const double decay = m_loads.GetExcess(row) > 0 ? 0 : PENALTY_DECAY;
        m_loads.penalties[row] += decay * (m_leastPenalties[row] - m_loads.penalties[row]);
    }
}

void
EjectionChainSearch::ResetPenalties()
{
    const double factor = 0.5 + m_random.Uniform();
    m_leastPenalties.assign(m_loads.limitMbps.size(), m_unitPenalty);
    for (size_t row = 0; row < m_goal->prices.size(); ++row)
    {
        m_leastPenalties[row] += factor * m_goal->prices[row];
    }
    m_loads.penalties = m_leastPenalties;
    // A slow rise finds cheap routings, and a fast one finds room where there is hardly any.
    m_rise = LEAST_RISE * std::pow(RISE_RANGE, std::sqrt(m_random.Uniform()));
    m_idleRounds = 0;
}

EjectionChainSearch::Result
EjectionChainSearch::Run(const Goal& goal, const std::vector<const Routing*>& starts, Effort effort)
{
    m_goal = &goal;
    const double unitMbps = m_pool.GetUnitMbps();
    m_loads.limitMbps = Transform(goal.limitMbps, [&](double mbps) {
        return mbps + LOAD_NOISE * (mbps > 0 ? mbps : unitMbps);
    });
    m_loads.limitMbps.push_back(goal.maxMoves ? (*goal.maxMoves + 0.5) * unitMbps : UNLIMITED);
    m_roomMbps = goal.limitMbps;
    for (size_t row = 0; row < m_roomMbps.size(); ++row)
    {
        m_roomMbps[row] = std::max(m_roomMbps[row], m_model.limitMbps[row]);
    }
    m_best = {};
    for (const Routing* start : starts)
    {
        std::vector<uint32_t> choices;
        for (const LspSet& lsps : *start)
        {
            choices.push_back(m_pool.Add(choices.size(), lsps));
        }
        Place(std::move(choices));
        m_bestChoices = m_best.overloadMbps == UNLIMITED ? m_choices : m_bestChoices;
        KeepIfBest();
    }
    const auto commodities = static_cast<double>(m_choices.size());
    const double meanCost = std::max(m_cost / commodities, goal.moveCost);
    m_unitPenalty = UNPRICED_PENALTY * (meanCost > 0 ? meanCost : 1) / unitMbps;
    ResetPenalties();

    const size_t steps = std::max(LEAST_ROUND_STEPS, m_model.CountLinks());
    const auto isDone = [&] {
        return m_best.overloadMbps == 0 && !m_best.isDeadlocked && m_best.cost <= goal.enough;
    };
    while (!isDone() && !effort.IsSpent())
    {
        for (size_t step = 0; step < steps && !isDone(); ++step)
        {
            Step();
        }
        DecayPenalties();
        if (++m_idleRounds > PATIENCE_ROUNDS && m_idleRounds * steps > m_choices.size())
        {
            Place(m_random.Below(2) == 0 ? m_bestChoices : m_choices);
            ResetPenalties();
        }
        effort.Spend(std::exchange(m_work, 0), static_cast<double>(steps) / commodities);
    }
    Result result = m_best;
    for (uint32_t id = 0; id < m_bestChoices.size(); ++id)
    {
        result.routing.push_back(m_pool.GetOptions(id)[m_bestChoices[id]].lsps);
    }
    return result;
}

} // namespace ns3::optinet::mpls
