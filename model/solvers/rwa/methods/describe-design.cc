// SPDX-License-Identifier: GPL-2.0-only

#include "designer.h"

#include "ns3/optinet-equipment.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-stretch.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet::rwa
{

namespace
{

/// Installed chains come first, in their former order.
void
ListChains(const DesignProblem& problem, const Design& design, Plan& plan)
{
    const FiberGraph& graph = problem.graph;
    const std::vector<uint32_t> names = problem.NameWavelengths(design.GetChannels().GetWidth());
    const auto rename = [&](const OpticalPath& path) {
        return OpticalPath{graph.ToPlanLinks(path.links), names[path.wavelength]};
    };
    for (DemandId demand = 0; demand < plan.demands.size(); ++demand)
    {
        const std::vector<Chain>& chains = design.GetChains()[demand];
        const std::vector<double> sharesMbps = design.Share(demand);
        const auto place = [&](uint32_t index) {
            return std::tuple(chains[index].installed.value_or(UINT32_MAX),
                              -chains[index].mbps,
                              chains[index].ms);
        };
        for (const uint32_t index : OrderBy(chains.size(), place))
        {
            const Chain& chain = chains[index];
            Route& route = plan.routes.emplace_back(Route{demand, sharesMbps[index], {}});
            for (size_t hop = 0; hop < chain.modes.size(); ++hop)
            {
                const OpticalPath working = rename(chain.paths[hop * graph.routesPerRequest]);
                const std::optional<OpticalPath> backup =
                    graph.routesPerRequest > 1 ? std::optional(rename(chain.paths[2 * hop + 1]))
                                               : std::nullopt;
                route.lightpaths.push_back(plan.lightpaths.size());
                plan.lightpaths.push_back(
                    {working.links, working.wavelength, backup, chain.modes[hop]});
            }
        }
    }
}

void
NoteChains(const DesignProblem& problem, const Design& design, Solution& solution)
{
    const FiberGraph& graph = problem.graph;
    size_t sharing = 0;
    size_t regenerated = 0;
    for (const std::vector<Chain>& chains : design.GetChains())
    {
        for (const Chain& chain : chains)
        {
            regenerated += chain.modes.size() > 1 ? 1 : 0;
            for (size_t first = 0; graph.routesPerRequest > 1 && first < chain.paths.size();
                 first += 2)
            {
                const RouteSet routeSet{chain.paths[first].links, chain.paths[first + 1].links};
                sharing +=
                    graph.ListSharedRisks({0, graph.ends[routeSet[0].back()].to}, routeSet).empty()
                        ? 0
                        : 1;
            }
        }
    }
    NoteRules(problem.plan,
              graph,
              sharing > 0 ? "of " + Plural(sharing, "lightpath") : "",
              solution);
    if (regenerated > 0 && graph.routesPerRequest > 1)
    {
        solution.notes.push_back(fmt::format("1+1 protects each lightpath by itself, so nothing "
                                             "protects the sites of the regenerators on {}",
                                             Plural(regenerated, "route")));
    }
}

std::string
ExplainShortage(const DesignProblem& problem,
                const Design& design,
                DemandId demand,
                double missingMbps)
{
    const Plan& plan = problem.plan;
    if (!plan.wavelengths)
    {
        return "the search found no route for all of it";
    }
    const size_t needed = problem.needs[demand].count;
    const std::string subject =
        problem.regenerates ? fmt::format("{} of it is", FormatRate(missingMbps))
                            : DescribeBlocked(needed - design.GetChains()[demand].size(), needed);
    return fmt::format(
        "{} blocked, with {} on each fiber{}",
        subject,
        Plural(*plan.wavelengths, "wavelength"),
        plan.maxMoves ? " and " + OptionName("max-moves", std::to_string(*plan.maxMoves)) : "");
}

} // namespace

Solution
DescribeDesign(const DesignProblem& problem,
               const Design& design,
               const std::vector<std::string>& reasons)
{
    Plan plan = problem.plan;
    ListChains(problem, design, plan);
    Solution solution;
    solution.score.objective = design.GetChannels().CountUsed();
    if (problem.goal != DesignProblem::Goal::WAVELENGTHS)
    {
        solution.score.objective =
            problem.goal == DesignProblem::Goal::COST
                ? MeasureCost(plan).value()
                : MeasureStretch(plan).value_or(StretchFigures()).meanDelayMs;
    }
    for (DemandId demand = 0; demand < plan.demands.size(); ++demand)
    {
        if (Fits(plan.demands[demand].mbps, design.GetCapacityMbps(demand)))
        {
            continue;
        }
        const std::vector<double> sharesMbps = design.Share(demand);
        const double missingMbps =
            plan.demands[demand].mbps - std::accumulate(sharesMbps.begin(), sharesMbps.end(), 0.0);
        solution.LeaveUnrouted(demand,
                               missingMbps,
                               reasons[demand].empty()
                                   ? ExplainShortage(problem, design, demand, missingMbps)
                                   : reasons[demand]);
        if (!problem.regenerates && (design.IsShort(demand) || !problem.installed[demand].empty()))
        {
            solution.score.blocked += problem.needs[demand].count - sharesMbps.size();
        }
    }
    solution.lightpaths = std::move(plan.lightpaths);
    solution.routes = std::move(plan.routes);
    NoteChains(problem, design, solution);
    return solution;
}

} // namespace ns3::optinet::rwa
