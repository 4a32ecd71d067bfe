// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-effort.h"
#include "ns3/optinet-plan.h"
#include "ns3/optinet-restarts.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::optinet
{

/// Of the outcomes of numbered runs, those that beat all before them, down to `best`.
std::vector<Improvement> ListImprovements(const std::map<uint64_t, Score>& runs, const Score& best);

/// The best of independent runs of a method: as many as the budget's iterations, or as fit its
/// time, or else as are worth `work` and at least one. `run(number, effort)` spends from `effort`,
/// and returns something with a `score` and a `progress`, which counts runs if there were several.
template <typename Run>
auto
BestOfRuns(const Budget& budget, const Effort& whole, double goal, double work, const Run& run)
{
    constexpr double MOST_RUNS = 1e5;
    Effort effort = whole.Chore(1, INFINITY);
    auto first = run(0, effort);
    const uint64_t count = budget.iterations.value_or(
        budget.seconds
            ? UINT64_MAX
            : static_cast<uint64_t>(std::clamp(work / (1 + effort.GetWork()), 1.0, MOST_RUNS)));
    if (count == 1 || whole.GetSecondsLeft().value_or(1) <= 0 ||
        (first.score.IsFeasible() && first.score.objective <= goal))
    {
        return first;
    }
    Budget rest = budget;
    rest.seconds = whole.GetSecondsLeft();
    std::mutex mutex;
    std::map<uint64_t, Score> runs;
    auto best = BestOfAttempts(rest, count, goal, [&](uint64_t number) {
        Effort own = whole.Chore(1, INFINITY);
        auto outcome = number == 0 ? first : run(number, own);
        const std::lock_guard lock(mutex);
        const auto after = runs.upper_bound(number);
        if (after == runs.begin() || IsBetter(outcome.score, std::prev(after)->second))
        {
            runs[number] = outcome.score;
        }
        return outcome;
    });
    best.progress = ListImprovements(runs, best.score);
    return best;
}

} // namespace ns3::optinet
