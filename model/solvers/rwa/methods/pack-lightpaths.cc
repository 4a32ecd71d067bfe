// SPDX-License-Identifier: GPL-2.0-only

#include "designer.h"
#include "model/solvers/rwa/search/shortening.h"

#include "ns3/optinet-ranges.h"

namespace ns3::optinet::rwa
{

namespace
{

/// Each lightpath keeps its ends and its mode, and gets an equal part of the delay to spare.
void
AddLightpathNeeds(const DesignProblem& problem,
                  DemandId demand,
                  const Chain& chain,
                  std::vector<Need>& needs)
{
    const FiberGraph& graph = problem.graph;
    const Pair& whole = problem.needs[demand].pair;
    const double spareMs = (whole.maxMs - chain.ms) / static_cast<double>(chain.modes.size());
    for (size_t index = 0; index < chain.modes.size(); ++index)
    {
        const Path& route = chain.paths[index * graph.routesPerRequest].links;
        const std::optional<uint32_t>& mode = chain.modes[index];
        needs.push_back(
            {{graph.ends[route.front()].from,
              graph.ends[route.back()].to,
              std::min(whole.reachKm, mode ? problem.plan.modes[*mode].reachKm : UNUSABLE),
              chain.modes.size() == 1 ? whole.maxMs : SumOver(route, graph.delayMs) + spareMs},
             1,
             std::min(chain.mbps, problem.needs[demand].mbps)});
    }
}

Assignment
AssignAround(const DesignProblem& problem,
             const Model& model,
             const Relaxation& whole,
             SolveOptions options,
             const Effort& effort)
{
    const bool isForWavelengths = problem.goal == DesignProblem::Goal::WAVELENGTHS;
    options.wavelengths = problem.plan.wavelengths;
    options.budget.target =
        isForWavelengths || !options.wavelengths ? options.budget.target : *options.wavelengths;
    options.budget.onSolution = nullptr;
    Relaxation relaxation = Relax(model, effort.Share(0.2));
    relaxation.bound =
        std::max({relaxation.bound, whole.bound, uint64_t{CountWavelengths(model.installed)}});
    // Its own prices know nothing of what is installed.
    relaxation.prices =
        model.installed.empty() || whole.prices.empty() ? relaxation.prices : whole.prices;
    Assignment paths = AssignBest({model, options, relaxation, effort.Share(0.9)}).paths;
    Polish(model,
           options,
           effort,
           paths,
           isForWavelengths ? 0
                            : std::min<size_t>(options.wavelengths.value_or(0),
                                               model.CountUsed(paths) + paths.size()));
    return paths;
}

} // namespace

void
PackLightpaths(const DesignProblem& problem,
               const Chains& wanted,
               const Relaxation& whole,
               const SolveOptions& options,
               const Effort& effort,
               Design& design)
{
    std::vector<std::pair<DemandId, Chain>> chains;
    std::vector<Need> needs;
    Assignment installed;
    for (DemandId demand = 0; demand < wanted.size(); ++demand)
    {
        const std::vector<Chain>& present = design.GetChains()[demand];
        for (const Chain& chain : present)
        {
            Append(installed, chain.paths);
        }
        for (const Chain& chain : wanted[demand])
        {
            if (!chain.installed || present.empty())
            {
                chains.emplace_back(demand, chain);
                AddLightpathNeeds(problem, demand, chain, needs);
            }
        }
    }
    Model model(problem.graph, needs, Random(options.budget.seed, 0));
    if (model.requests.empty())
    {
        return;
    }
    model.installed = std::move(installed);
    const Assignment paths = AssignAround(problem, model, whole, options, effort);
    std::vector<Assignment> pathsOf(needs.size());
    for (RequestId request = 0; request < model.requests.size(); ++request)
    {
        const PathId working = model.GetWorkingPath(paths, request);
        for (PathId side = 0;
             side < model.graph.routesPerRequest && paths[working].wavelength != BLOCKED;
             ++side)
        {
            pathsOf[model.requests[request].demand].push_back(paths[working ^ side]);
        }
    }
    auto next = pathsOf.begin();
    for (auto& [demand, chain] : chains)
    {
        chain.paths.clear();
        for (size_t count = chain.modes.size(); count > 0; --count)
        {
            Append(chain.paths, *next++);
        }
        if (chain.paths.size() == chain.modes.size() * model.graph.routesPerRequest)
        {
            problem.Measure(chain);
            design.Add(demand, std::move(chain));
        }
    }
    design.Commit();
}

} // namespace ns3::optinet::rwa
