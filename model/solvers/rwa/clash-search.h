// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "relaxation.h"
#include "rerouter.h"

#include "ns3/optinet-budget.h"

namespace ns3::optinet::rwa
{

/// A lane of a race. It asks for more than its best assignment gives, lets rays clash, and then
/// re-routes clashing ones until none does. A slot grows dearer for as long as a clash stays in it.
class ClashSearch
{
  public:
    struct Goal
    {
        /// If set, it blocks as few requests as it can on so many. Otherwise it blocks none, and
        /// uses as few as it can.
        std::optional<uint32_t> wavelengths;
        double enough = 0; ///< It stops at this score.
    };

    /// `start` has no clash. The arguments outlive the search.
    ClashSearch(const Model& model,
                const Relaxation& relaxation,
                const Budget& budget,
                Goal goal,
                uint64_t lane,
                const Assignment& start);

    uint64_t Advance(double work, uint64_t mostMoves);

    double GetScore() const
    {
        return m_state.score;
    }

    bool IsDone() const
    {
        return m_state.score <= m_goal.enough;
    }

    void Follow(const ClashSearch& leader)
    {
        m_state = leader.m_state;
    }

    const Assignment& GetBest() const
    {
        return m_state.best;
    }

    const std::vector<Improvement>& GetProgress() const
    {
        return m_state.progress;
    }

  private:
    struct State
    {
        Assignment rays;
        ClashTable table;
        std::vector<RequestId> blocked{};
        Assignment best{};
        double score = 0;
        std::vector<Improvement> progress{};
        uint64_t moves = 0;
        uint64_t movesAtBest = 0;
        uint64_t movesAtFade = 0;
    };

    struct Heat
    {
        int blame;
        double fadesPerPass;
    };

    void Record();
    void DropWavelengths();
    void LightMore();
    void Move();
    Heat GetHeat() const;
    void TryOtherWay(RequestId request);
    void TrySwap(RequestId request);
    size_t PickBlocked();

    // For all rays of a request.
    int Improve(RequestId request);
    void Lay(RequestId request);
    void Lift(RequestId request);

    const Model* m_model;
    const Relaxation* m_relaxation;
    const Budget* m_budget;
    Goal m_goal;
    uint64_t m_lane;
    Random m_random;
    Rerouter m_rerouter;
    State m_state;
    Assignment m_saved;
    double m_work = 0;
};

} // namespace ns3::optinet::rwa
