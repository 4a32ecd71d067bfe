// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-best-of-runs.h"

namespace ns3::optinet
{

std::vector<Improvement>
ListImprovements(const std::map<uint64_t, Score>& runs, const Score& best)
{
    std::vector<Improvement> improvements;
    const Score* latest = nullptr;
    for (const auto& [number, score] : runs)
    {
        // Another thread may have finished a later run than the one that met the goal.
        if ((latest == nullptr || IsBetter(score, *latest)) && !IsBetter(score, best))
        {
            improvements.push_back({number + 1, score.objective, score.blocked});
            latest = &score;
        }
    }
    return improvements;
}

} // namespace ns3::optinet
