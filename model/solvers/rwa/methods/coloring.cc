// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "ns3/optinet-best-of-runs.h"
#include "ns3/optinet-coloring-methods.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet::rwa
{

namespace
{

/// By request.
using Candidates = std::vector<std::vector<RouteSet>>;

void
AddNew(std::vector<RouteSet>& routeSets, RouteSet routeSet)
{
    std::sort(routeSet.begin(), routeSet.end());
    if (!IsAmong(routeSet, routeSets))
    {
        routeSets.push_back(std::move(routeSet));
    }
}

Candidates
TakeFromTwoPasses(const Job& job, Random& random, Effort& effort)
{
    const Model& model = job.model;
    Candidates candidates(model.requests.size());
    for (int pass = 0; pass < 2; ++pass)
    {
        const Assignment paths = PassGreedily(job, UINT32_MAX, random, effort);
        for (RequestId request = 0; request < candidates.size(); ++request)
        {
            RouteSet routeSet;
            for (const PathId id : model.GetPaths(request))
            {
                routeSet.push_back(paths[id].links);
            }
            AddNew(candidates[request], std::move(routeSet));
        }
    }
    return candidates;
}

Candidates
TakeShortest(const Model& model, uint32_t count)
{
    KShortestPaths routes(model.graph);
    RouteSetFinder finder(model.graph);
    std::vector<std::vector<RouteSet>> byPair(model.pairs.size());
    for (PairId id = 0; id < byPair.size(); ++id)
    {
        const Model::Commodity& pair = model.pairs[id];
        AddNew(byPair[id], pair.shortest);
        for (const Path& route : routes.Find(pair.MakeQuery(), model.graph.routingCosts, count))
        {
            if (const std::optional<RouteSet> routeSet =
                    finder.Complete(pair, route, model.graph.routingCosts);
                routeSet && byPair[id].size() < count)
            {
                AddNew(byPair[id], *routeSet);
            }
        }
    }
    Candidates candidates;
    for (const Model::Request& request : model.requests)
    {
        candidates.push_back(byPair[request.pair]);
    }
    return candidates;
}

void
RequireAtMost(double count, uint64_t most, std::string_view what)
{
    if (count > static_cast<double>(most))
    {
        throw std::invalid_argument(
            fmt::format("the coloring methods take at most {} {}; {} has no such limit",
                        FormatCount(most),
                        what,
                        OptionName("method", "best")));
    }
}

/// RWA as partition coloring (Noronha and Ribeiro): a vertex for each candidate, a part for each
/// request, and an edge where two candidates share a fiber. Colors are then wavelengths.
PartitionedGraph
MakeConflictGraph(const Model& model,
                  const Candidates& candidates,
                  std::vector<const RouteSet*>& routeSetOf)
{
    PartitionedGraph graph;
    std::vector<std::vector<uint32_t>> users(model.graph.CountLinks());
    std::vector<uint32_t> joinedTo;
    for (RequestId request = 0; request < candidates.size(); ++request)
    {
        for (const RouteSet& routeSet : candidates[request])
        {
            const auto vertex = static_cast<uint32_t>(routeSetOf.size());
            routeSetOf.push_back(&routeSet);
            graph.partOf.push_back(request);
            joinedTo.push_back(vertex);
            ForEachLink(routeSet, [&](LinkId link) {
                for (const uint32_t other : users[link])
                {
                    if (std::exchange(joinedTo[other], vertex) != vertex)
                    {
                        graph.edges.emplace_back(other, vertex);
                    }
                }
                users[link].push_back(vertex);
            });
            RequireAtMost(static_cast<double>(graph.edges.size()),
                          MAX_EDGES,
                          "pairs of routes that share a fiber");
        }
    }
    return graph;
}

/// The three methods differ only in the coloring, which `ColorAsPublished` picks by their name.
Outcome
AssignByColoring(const Job& job)
{
    const Model& model = job.model;
    const SolveOptions& options = job.options;
    RequireAtMost(static_cast<double>(model.requests.size()) * options.routes.value_or(2),
                  MAX_VERTICES,
                  "candidate routes");
    const Candidates shortest =
        options.routes ? TakeShortest(model, *options.routes) : Candidates();
    const auto run = [&](uint64_t number, Effort& effort) {
        Random random(options.budget.seed, number + 1);
        const Candidates candidates =
            options.routes ? shortest : TakeFromTwoPasses(job, random, effort);
        std::vector<const RouteSet*> routeSetOf;
        const Coloring coloring = ColorAsPublished(MakeConflictGraph(model, candidates, routeSetOf),
                                                   {options, job.GetGoal(), random, effort});
        Assignment paths = model.MakeAllBlocked();
        for (RequestId request = 0; request < candidates.size(); ++request)
        {
            const Coloring::Choice& choice = coloring.choices[request];
            model.Assign(paths, request, *routeSetOf[choice.vertex], choice.color);
        }
        KeepWavelengths(model, paths, options.wavelengths.value_or(UINT32_MAX));
        Outcome outcome = Evaluate(model, std::move(paths));
        if (outcome.score.IsFeasible())
        {
            outcome.progress = coloring.summary.progress;
        }
        return outcome;
    };
    const double work = WorkForPublishedColoring(options.budget);
    return BestOfRuns(options.budget, job.effort, job.GetGoal(), work, run);
}

const Solver BY_COLORING = MakeSolver(AssignByColoring);
const MethodTraits ONESTEP_TRAITS{{"max-hops", "routes"}};
const Registration ONESTEP_CD(Problem::RWA, "onestep-cd", 40, BY_COLORING, ONESTEP_TRAITS);
const MethodTraits LS_TRAITS{{"max-hops", "routes", "patience"}};
const Registration LS_PCP(Problem::RWA, "ls-pcp", 50, BY_COLORING, LS_TRAITS);
const MethodTraits TS_TRAITS{{"max-hops", "routes", "patience", "tenure", {"alpha", 1000}}};
const Registration TS_PCP(Problem::RWA, "ts-pcp", 60, BY_COLORING, TS_TRAITS);

} // namespace

} // namespace ns3::optinet::rwa
