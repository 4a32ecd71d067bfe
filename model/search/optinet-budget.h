// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace ns3::optinet
{

/// When a search stops, and what makes it repeatable.
struct Budget
{
    std::optional<uint64_t> iterations; ///< By default, counted work worth a few seconds.
    std::optional<double> seconds;      ///< With this set, a seed no longer fixes the plan.
    std::optional<double> target; ///< Stop at a feasible plan whose objective is this or less.
    uint64_t seed = 1;
    unsigned threads = 0; ///< 0 uses all cores. The plan does not depend on it.

    /// Hears the objective of feasible solutions as a search finds them, from any of its threads.
    /// A method that makes only one need not call it.
    std::function<void(double)> onSolution{};

    void Announce(double objective) const
    {
        if (onSolution)
        {
            onSolution(objective);
        }
    }
};

} // namespace ns3::optinet
