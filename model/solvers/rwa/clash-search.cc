// SPDX-License-Identifier: GPL-2.0-only

#include "clash-search.h"

#include <array>
#include <cmath>

namespace ns3::optinet::rwa
{

namespace
{

constexpr int CLASH_COST = 2 * Corridors::HOP;

/// Far from the goal, large instances take several steps at once. Should such a stride fail, less
/// than 1/400 of `size` is lost.
uint32_t
CountSteps(double gap, double size)
{
    return static_cast<uint32_t>(std::max(1.0, std::min(gap / 16, size / 400)));
}

} // namespace

ClashSearch::ClashSearch(const Model& model,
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
      m_state{start, {model, start, goal.wavelengths.value_or(CountWavelengths(start)), CLASH_COST}}
{
    for (RequestId request = 0; request < model.requests.size(); ++request)
    {
        if (start[model.GetFirstRay(request)].wavelength == DARK)
        {
            m_state.blocked.push_back(request);
        }
    }
    Record();
}

uint64_t
ClashSearch::Advance(double work, uint64_t mostMoves)
{
    const uint64_t movesBefore = m_state.moves;
    for (m_work = 0; m_work < work && m_state.moves - movesBefore < mostMoves && !IsDone();
         m_work += m_rerouter.TakeWork())
    {
        if (m_state.table.HasClash())
        {
            Move();
        }
        else if (m_goal.wavelengths)
        {
            LightMore();
        }
        else
        {
            DropWavelengths();
        }
        if (!m_state.table.HasClash())
        {
            Record();
        }
    }
    return m_state.moves - movesBefore;
}

void
ClashSearch::Record()
{
    State& state = m_state;
    const uint32_t wavelengths = CountWavelengths(state.rays);
    state.best = state.rays;
    state.score = m_goal.wavelengths ? static_cast<double>(state.blocked.size()) : wavelengths;
    state.progress.push_back({state.moves, static_cast<double>(wavelengths), state.blocked.size()});
    state.movesAtBest = state.moves;
    m_work += static_cast<double>(state.rays.size());
    if (state.blocked.empty())
    {
        m_budget->Announce(wavelengths);
    }
}

void
ClashSearch::DropWavelengths()
{
    const uint32_t wavelengths = static_cast<uint32_t>(m_state.score) -
                                 CountSteps(m_state.score - m_goal.enough, m_state.score);
    m_state.table.Narrow(wavelengths);
    for (RayId id = 0; id < m_state.rays.size(); ++id)
    {
        if (m_state.rays[id].wavelength >= wavelengths)
        {
            m_state.table.Lift(id, m_state.rays[id]);
            m_rerouter.Improve(m_state.rays, id, m_state.table, Rerouter::Scope::NEAR, m_random);
            m_state.table.Lay(id, m_state.rays[id]);
            ++m_state.moves;
        }
    }
}

void
ClashSearch::LightMore()
{
    const double lit = static_cast<double>(m_model->requests.size()) - m_state.score;
    for (uint32_t steps = CountSteps(m_state.score - m_goal.enough, lit); steps > 0; --steps)
    {
        RequestId& request = m_state.blocked[PickBlocked()];
        Improve(request);
        Lay(request);
        request = m_state.blocked.back();
        m_state.blocked.pop_back();
        ++m_state.moves;
    }
}

// Much blame that soon fades finds a good assignment fast, little finds better ones, and much that
// lasts gets around bottlenecks that the prices do not know. The search takes them in turn, for
// ever longer. Lighting one request more is too small a step to heat up for, so some lanes do not.
ClashSearch::Heat
ClashSearch::GetHeat() const
{
    constexpr std::array<Heat, 5> HEATS{{{8, 3}, {4, 2}, {2, 1}, {1, 0.4}, {8, 0.2}}};
    constexpr double PASSES_OF_FIRST_STAGE = 16;
    if (m_goal.wavelengths && m_lane % 2 == 0)
    {
        return {1, 2};
    }
    const double passes = static_cast<double>(m_state.moves - m_state.movesAtBest) /
                          static_cast<double>(m_state.rays.size());
    const auto stage = static_cast<uint64_t>(std::sqrt(passes / PASSES_OF_FIRST_STAGE));
    return HEATS[(stage + 2 * m_lane) % HEATS.size()];
}

void
ClashSearch::Move()
{
    constexpr double KEPT_HISTORY = 0.8;
    constexpr double FEWEST_MOVES_PER_PASS = 1000;
    State& state = m_state;
    const Heat heat = GetHeat();
    const RayId id = state.table.PickClashing(m_random);
    Ray& ray = state.rays[id];
    const uint32_t wavelength = ray.wavelength;
    // Narrow corridors make moves cheap, and a rare wide one lets none be ruled out.
    const bool looksFar = m_random.Below(200) == 0;
    state.table.Lift(id, ray);
    m_rerouter.Improve(state.rays,
                       id,
                       state.table,
                       looksFar ? Rerouter::Scope::ANY : Rerouter::Scope::NEAR,
                       m_random);
    state.table.Lay(id, ray);
    if (ray.wavelength == wavelength)
    {
        state.table.Blame(ray, heat.blame);
        const FiberGraph& graph = m_model->graph;
        if ((graph.routesPerWay > 1 || graph.reachKm) && m_random.Below(8) == 0)
        {
            TryOtherWay(m_model->GetRequest(id));
        }
        else if (!state.blocked.empty())
        {
            TrySwap(m_model->GetRequest(id));
        }
    }
    m_work += 30;
    if (static_cast<double>(++state.moves - state.movesAtFade) * heat.fadesPerPass >
        std::max(FEWEST_MOVES_PER_PASS, static_cast<double>(state.rays.size())))
    {
        state.movesAtFade = state.moves;
        m_work += 0.4 * static_cast<double>(state.table.Fade(KEPT_HISTORY, m_random));
    }
}

/// Re-routing one ray cannot get it past its mate, nor find every route within reach.
void
ClashSearch::TryOtherWay(RequestId request)
{
    const Way& way = m_random.Pick(m_relaxation->strands[m_model->requests[request].pair]).way;
    if (way.empty())
    {
        return;
    }
    Lift(request);
    const int cost = Improve(request);
    const auto first = m_state.rays.begin() + m_model->GetFirstRay(request);
    m_saved.assign(first, first + m_model->graph.routesPerWay);
    m_model->Assign(m_state.rays, request, way, DARK);
    if (Improve(request) > cost)
    {
        std::copy(m_saved.begin(), m_saved.end(), first);
    }
    Lay(request);
}

/// Lights a blocked request in place of this one, if that costs no more.
void
ClashSearch::TrySwap(RequestId request)
{
    RequestId& rival = m_state.blocked[PickBlocked()];
    Lift(request);
    if (const int cost = Improve(request); Improve(rival) <= cost)
    {
        std::swap(request, rival);
    }
    Lay(request);
    for (RayId id = m_model->GetFirstRay(rival); id < m_model->GetFirstRay(rival + 1); ++id)
    {
        m_state.rays[id].wavelength = DARK;
    }
}

/// The position of a random one, which tends to be short.
size_t
ClashSearch::PickBlocked()
{
    size_t shortest = 0;
    int leastLength = INT32_MAX;
    for (uint32_t draws = 1U << m_random.Below(6); draws > 0; --draws)
    {
        const size_t index = m_random.Below(m_state.blocked.size());
        const RequestId request = m_state.blocked[index];
        int length = 0;
        for (RayId id = m_model->GetFirstRay(request); id < m_model->GetFirstRay(request + 1); ++id)
        {
            length += m_rerouter.GetLength(m_state.rays[id].links);
        }
        shortest = length < leastLength ? index : shortest;
        leastLength = std::min(leastLength, length);
        m_work += 2;
    }
    return shortest;
}

int
ClashSearch::Improve(RequestId request)
{
    int cost = 0;
    for (RayId id = m_model->GetFirstRay(request); id < m_model->GetFirstRay(request + 1); ++id)
    {
        cost +=
            m_rerouter.Improve(m_state.rays, id, m_state.table, Rerouter::Scope::NEAR, m_random);
    }
    return cost;
}

void
ClashSearch::Lay(RequestId request)
{
    for (RayId id = m_model->GetFirstRay(request); id < m_model->GetFirstRay(request + 1); ++id)
    {
        m_state.table.Lay(id, m_state.rays[id]);
    }
}

void
ClashSearch::Lift(RequestId request)
{
    for (RayId id = m_model->GetFirstRay(request); id < m_model->GetFirstRay(request + 1); ++id)
    {
        m_state.table.Lift(id, m_state.rays[id]);
    }
}

} // namespace ns3::optinet::rwa
