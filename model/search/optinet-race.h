// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-effort.h"
#include "optinet-restarts.h"

#include <algorithm>

namespace ns3::optinet
{

/// Runs searches side by side, in stints of counted work. After each stint, those that have fallen
/// behind go on from where the leader is. No clock steers them, so a longer run repeats a shorter
/// one and then goes further. Afterwards the first lane has the best result. A lane has:
///
///     uint64_t Advance(double work, uint64_t mostMoves); // Returns the moves that it made.
///     double GetScore() const;                           // Less is better.
///     bool IsDone() const;
///     void Follow(const Lane& leader);
template <typename Lane>
void
RunRace(const Budget& budget, Effort effort, std::vector<Lane>& lanes)
{
    constexpr double FIRST_STINT = 2e4;
    constexpr double LONGEST_STINT = 2e6;
    double stint = FIRST_STINT;
    uint64_t movesLeft = budget.iterations.value_or(UINT64_MAX);
    while (!lanes.front().IsDone() && !effort.IsSpent() && movesLeft > 0)
    {
        const std::vector<uint64_t> moves = RunLanes<uint64_t>(budget, [&](uint64_t lane) {
            return lanes[lane].Advance(stint, movesLeft);
        });
        effort.Spend(stint);
        movesLeft -= std::clamp<uint64_t>(moves.front(), 1, movesLeft);
        const Lane& leader =
            *std::min_element(lanes.begin(), lanes.end(), [](const Lane& a, const Lane& b) {
                return a.GetScore() < b.GetScore();
            });
        for (Lane& lane : lanes)
        {
            if (lane.GetScore() > leader.GetScore())
            {
                lane.Follow(leader);
            }
        }
        stint = std::min(1.5 * stint, LONGEST_STINT);
    }
}

} // namespace ns3::optinet
