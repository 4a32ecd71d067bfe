// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "model/solvers/grooming/search/heuristic-sas.h"

namespace ns3::optinet::grooming
{

/// The method `best`: `RuinAndRecreate`, and under `min-max` a bisection on parallel lightpaths.
Solution SolveBest(const Task& task);

/// `best` under `Objective::COST`, and under `Objective::DELAY`.
Solution SolveLeastCost(const Task& task);
Solution SolveLeastDelay(const Task& task);

/// The topology of `best`: with all bypasses that the task allows, if there is time to list them.
LightpathRoutes ListBestRoutes(const Task& task);

/// A solution, and the routing that the search found last.
struct Grooming
{
    Solution solution;
    Routing routing;
};

/// How `SearchTopology` goes about it.
struct SearchTerms
{
    double goal = 0;            ///< The score at which `RuinAndRecreate` stops.
    double work = 1;            ///< Of the search, as a share of its default.
    double finishingWork = 0.3; ///< Likewise, for shortening the routes.
    const Routing* start = nullptr;
    const VirtualTopology* startTopology = nullptr;
    bool limitsFibers = false; ///< From the start, and not only if the wavelengths run out.
    bool hasFallback = true;   ///< If demands are left out, it tries `shortest`.
};

/// The search of `best` on one topology, for all of the task's time.
Grooming SearchTopology(const Task& task,
                        const VirtualTopology& topology,
                        const SearchTerms& terms);

constexpr double MAX_SEARCH_WORK = 1.4e8;

/// The default work of that search, in the ticks that `Effort` counts.
double GetSearchWork(const Plan& plan);

/// The plan with another objective and, if one is given, only that mode, as `Solve` would have
/// made it for those options. Nothing if the mode is too slow for the plan.
std::optional<Plan> MakeVariant(const Task& task,
                                Objective objective,
                                std::optional<uint32_t> mode);

/// Makes a solution for such a variant one for the plan.
void AdoptVariant(const Plan& plan, std::optional<uint32_t> mode, Solution& solution);

/// The method `shortest`, which is the construction of HeuristicSAS.
Solution SolveShortest(const Task& task);

/// What follows the construction. It returns the improvements over time.
using Improver = std::function<std::vector<Improvement>(HeuristicSas&, const VirtualTopology&)>;

Solution ConstructAndImprove(const Task& task, const Improver& improve);

} // namespace ns3::optinet::grooming
