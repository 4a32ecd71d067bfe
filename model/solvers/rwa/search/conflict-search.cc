// SPDX-License-Identifier: GPL-2.0-only

#include "conflict-search.h"

#include <array>
#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

constexpr int CONFLICT_COST = 2 * RouteSubgraphs::HOP;

constexpr uint32_t MOVES_PER_WIDE_SEARCH = 200;
constexpr uint32_t FAILURES_PER_OTHER_ROUTES = 8;

/// Far from the goal, large instances take several steps at once: 1/16 of the gap. Should such a
/// stride fail, less than 1/400 of `size` is lost.
uint32_t
CountSteps(double gap, double size)
{
    return static_cast<uint32_t>(std::max(1.0, std::min(gap / 16, size / 400)));
}

} // namespace

ConflictSearch::ConflictSearch(const Model& model,
                               const Relaxation& relaxation,
                               const Budget& budget,
                               Goal goal,
                               uint64_t lane,
                               const Assignment& start)
    : m_model(&model),
      m_relaxation(&relaxation),
      m_budget(&budget),
      m_goal(goal),
      m_lane(lane),
      m_random(budget.seed, lane + 1),
      m_rerouter(model, relaxation.prices),
      m_state{start,
              {model, start, goal.wavelengths.value_or(model.CountUsed(start)), CONFLICT_COST}}
{
    for (RequestId request = 0; request < model.requests.size(); ++request)
    {
        if (start[model.GetFirstPath(request)].wavelength == BLOCKED)
        {
            m_state.blocked.push_back(request);
        }
    }
    Record();
}

uint64_t
ConflictSearch::Advance(double work, uint64_t maxMoves)
{
    const uint64_t movesBefore = m_state.moves;
    for (m_work = 0; m_work < work && m_state.moves - movesBefore < maxMoves && !IsDone();
         m_work += m_rerouter.TakeWork())
    {
        if (m_state.table.HasConflict())
        {
            Move();
        }
        else if (m_goal.wavelengths)
        {
            AdmitMore();
        }
        else
        {
            DropWavelengths();
        }
        if (!m_state.table.HasConflict())
        {
            Record();
        }
    }
    return m_state.moves - movesBefore;
}

void
ConflictSearch::Record()
{
    State& state = m_state;
    const uint32_t wavelengths = m_model->CountUsed(state.paths);
    state.best = state.paths;
    state.score = m_goal.wavelengths ? static_cast<double>(state.blocked.size()) : wavelengths;
    state.progress.push_back({state.moves, static_cast<double>(wavelengths), state.blocked.size()});
    state.movesAtBest = state.moves;
    m_work += static_cast<double>(state.paths.size());
    if (state.blocked.empty())
    {
        m_budget->Announce(wavelengths);
    }
}

void
ConflictSearch::DropWavelengths()
{
    const uint32_t wavelengths = static_cast<uint32_t>(m_state.score) -
                                 CountSteps(m_state.score - m_goal.enough, m_state.score);
    m_state.table.Narrow(wavelengths);
    for (PathId id = 0; id < m_state.paths.size(); ++id)
    {
        if (m_state.paths[id].wavelength >= wavelengths)
        {
            m_state.table.Remove(id, m_state.paths[id]);
            m_rerouter.Improve(m_state.paths, id, m_state.table, Rerouter::Scope::NEAR, m_random);
            m_state.table.Add(id, m_state.paths[id]);
            ++m_state.moves;
        }
    }
}

void
ConflictSearch::AdmitMore()
{
    const double lit = static_cast<double>(m_model->requests.size()) - m_state.score;
    for (uint32_t steps = CountSteps(m_state.score - m_goal.enough, lit); steps > 0; --steps)
    {
        RequestId& request = m_state.blocked[PickBlocked()];
        Improve(request);
        Add(request);
        request = m_state.blocked.back();
        m_state.blocked.pop_back();
        ++m_state.moves;
    }
}

// Large increments that decay fast find a good assignment quickly, small ones find better ones,
// and large ones that last get around bottlenecks that the prices miss. The search cycles through
// them in ever longer stages. Admitting one request is a small step, so half of those lanes stay
// with the smallest increment.
ConflictSearch::HistoryRates
ConflictSearch::GetHistoryRates() const
{
    constexpr std::array<HistoryRates, 5> STAGES{{{8, 3}, {4, 2}, {2, 1}, {1, 0.4}, {8, 0.2}}};
    constexpr double PASSES_OF_FIRST_STAGE = 16;
    if (m_goal.wavelengths && m_lane % 2 == 0)
    {
        return {1, 2};
    }
    const double passes = static_cast<double>(m_state.moves - m_state.movesAtBest) /
                          static_cast<double>(m_state.paths.size());
    const auto stage = static_cast<uint64_t>(std::sqrt(passes / PASSES_OF_FIRST_STAGE));
    return STAGES[(stage + 2 * m_lane) % STAGES.size()];
}

void
ConflictSearch::Move()
{
    constexpr double KEPT_HISTORY = 0.8;
    constexpr double FEWEST_MOVES_PER_PASS = 1000;
    State& state = m_state;
    const HistoryRates rates = GetHistoryRates();
    const PathId id = state.table.PickConflicting(m_random);
    OpticalPath& path = state.paths[id];
    const uint32_t wavelength = path.wavelength;
    // Narrow subgraphs make moves cheap, and a rare wide one keeps every route possible.
    const bool looksFar = m_random.Below(MOVES_PER_WIDE_SEARCH) == 0;
    const Rerouter::Scope scope = looksFar ? Rerouter::Scope::ANY : Rerouter::Scope::NEAR;
    state.table.Remove(id, path);
    m_rerouter.Improve(state.paths, id, state.table, scope, m_random);
    state.table.Add(id, path);
    if (path.wavelength == wavelength)
    {
        state.table.RaiseHistory(path, rates.increment);
        if ((m_model->graph.routesPerRequest > 1 ||
             m_model->pairs[m_model->GetPair(id)].IsLimited()) &&
            m_random.Below(FAILURES_PER_OTHER_ROUTES) == 0)
        {
            TryOtherRoutes(m_model->GetRequest(id));
        }
        else if (!state.blocked.empty())
        {
            TrySwap(m_model->GetRequest(id));
        }
    }
    m_work += 30;
    if (static_cast<double>(++state.moves - state.movesAtDecay) * rates.decaysPerPass >
        std::max(FEWEST_MOVES_PER_PASS, static_cast<double>(state.paths.size())))
    {
        state.movesAtDecay = state.moves;
        m_work += 0.4 * static_cast<double>(state.table.DecayHistory(KEPT_HISTORY, m_random));
    }
}

/// Tries routes of the relaxation. Rerouting one path at a time cannot move it past its disjoint
/// partner, nor find every route within the limits.
void
ConflictSearch::TryOtherRoutes(RequestId request)
{
    const RouteSet& routeSet =
        m_random.Pick(m_relaxation->flows[m_model->requests[request].pair]).routeSet;
    if (routeSet.empty())
    {
        return;
    }
    Remove(request);
    const int cost = Improve(request);
    const auto first = m_state.paths.begin() + m_model->GetFirstPath(request);
    m_saved.assign(first, first + m_model->graph.routesPerRequest);
    m_model->Assign(m_state.paths, request, routeSet, BLOCKED);
    if (Improve(request) > cost)
    {
        std::copy(m_saved.begin(), m_saved.end(), first);
    }
    Add(request);
}

/// Admits a blocked request in place of this one, if that costs no more.
void
ConflictSearch::TrySwap(RequestId request)
{
    RequestId& rival = m_state.blocked[PickBlocked()];
    Remove(request);
    if (const int cost = Improve(request); Improve(rival) <= cost)
    {
        std::swap(request, rival);
    }
    Add(request);
    for (const PathId id : m_model->GetPaths(rival))
    {
        m_state.paths[id].wavelength = BLOCKED;
    }
}

/// The index of a blocked request: the shortest in a tournament of 1, 2, 4, ... or 32.
size_t
ConflictSearch::PickBlocked()
{
    constexpr uint32_t TOURNAMENT_SIZES = 6;
    size_t shortest = 0;
    int leastLength = INT32_MAX;
    for (uint32_t draws = 1U << m_random.Below(TOURNAMENT_SIZES); draws > 0; --draws)
    {
        const size_t index = m_random.Below(m_state.blocked.size());
        const RequestId request = m_state.blocked[index];
        int length = 0;
        for (const PathId id : m_model->GetPaths(request))
        {
            length += m_rerouter.GetLength(m_state.paths[id].links);
        }
        shortest = length < leastLength ? index : shortest;
        leastLength = std::min(leastLength, length);
        m_work += 2;
    }
    return shortest;
}

int
ConflictSearch::Improve(RequestId request)
{
    int cost = 0;
    for (const PathId id : m_model->GetPaths(request))
    {
        cost +=
            m_rerouter.Improve(m_state.paths, id, m_state.table, Rerouter::Scope::NEAR, m_random);
    }
    return cost;
}

void
ConflictSearch::Add(RequestId request)
{
    for (const PathId id : m_model->GetPaths(request))
    {
        m_state.table.Add(id, m_state.paths[id]);
    }
}

void
ConflictSearch::Remove(RequestId request)
{
    for (const PathId id : m_model->GetPaths(request))
    {
        m_state.table.Remove(id, m_state.paths[id]);
    }
}

} // namespace ns3::optinet::rwa
