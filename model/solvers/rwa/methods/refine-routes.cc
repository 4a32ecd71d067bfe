// SPDX-License-Identifier: GPL-2.0-only

#include "refine-routes.h"

#include "designer.h"
#include "model/solvers/rwa/design/annealing.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::rwa
{

void
RefineRoutes(const Task& task, const Effort& effort, Solution& solution)
{
    constexpr size_t MAX_LIGHTPATHS_TO_REFINE = 3000;
    constexpr double WORK_PER_LIGHTPATH = 5e4;
    constexpr double MAX_WORK = 2e7;
    const size_t count = solution.lightpaths.size();
    if (task.options.keepsRoutes || task.options.budget.target || count == 0 ||
        count > MAX_LIGHTPATHS_TO_REFINE || effort.IsOverdue())
    {
        return;
    }
    // The problem reads the solution as if it were installed, and then lets all of it move.
    Plan plan = task.blank;
    plan.installed = Installation{{}, {}, solution.lightpaths, solution.routes, {}, {}};
    for (Demand& demand : plan.demands)
    {
        demand.mbps = 0;
    }
    for (const Route& route : solution.routes)
    {
        plan.demands[route.demand].mbps += route.mbps;
    }
    DesignProblem problem(plan, Random(task.options.budget.seed, 0));
    const Chains chains = std::exchange(problem.installed, Chains(plan.demands.size()));
    Design design(problem, static_cast<uint32_t>(solution.score.objective));
    design.Load(chains);
    ChainBuilder builder(problem);
    Random random(task.options.budget.seed, 1);
    const std::vector<double> floors = ListFloors(problem, builder, random, effort);
    const double least = std::accumulate(floors.begin(), floors.end(), 0.0);
    Annealing annealing(problem, design, builder, floors, random);
    const double work = std::min(MAX_WORK, WORK_PER_LIGHTPATH * static_cast<double>(count));
    annealing.Run(effort.Chore(0.8, work), Annealing::MILD_HEAT, least);
    annealing.Sweep(effort.Chore(1, work / 4));
    Solution refined = DescribeDesign(problem,
                                      annealing.GetDesign(),
                                      std::vector<std::string>(plan.demands.size()));
    // A wavelength may have become free.
    std::vector<uint32_t> used;
    for (const Lightpath& lightpath : refined.lightpaths)
    {
        used.insert(used.end(),
                    {lightpath.wavelength,
                     lightpath.backup ? lightpath.backup->wavelength : lightpath.wavelength});
    }
    SortUnique(used);
    const auto renumber = [&](uint32_t& wavelength) {
        wavelength = std::lower_bound(used.begin(), used.end(), wavelength) - used.begin();
    };
    for (size_t id = 0; id < count && refined.lightpaths.size() == count; ++id)
    {
        Lightpath& lightpath = solution.lightpaths[id] = std::move(refined.lightpaths[id]);
        renumber(lightpath.wavelength);
        if (lightpath.backup)
        {
            renumber(lightpath.backup->wavelength);
        }
    }
    if (refined.lightpaths.size() == count && refined.score.objective < solution.score.objective)
    {
        solution.score.objective = refined.score.objective;
        std::vector<Improvement>& progress = solution.figures.progress;
        progress.push_back(
            {progress.back().iterations, refined.score.objective, progress.back().blocked});
    }
}

} // namespace ns3::optinet::rwa
