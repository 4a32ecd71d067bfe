// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "ns3/optinet-best-of-runs.h"
#include "ns3/optinet-coloring-methods.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet::rwa
{

namespace
{

/// By request.
using Candidates = std::vector<std::vector<Way>>;

void
AddNew(std::vector<Way>& ways, Way way)
{
    std::sort(way.begin(), way.end());
    if (std::find(ways.begin(), ways.end(), way) == ways.end())
    {
        ways.push_back(std::move(way));
    }
}

Candidates
TakeFromTwoPasses(const Job& job, Random& random, Effort& effort)
{
    const Model& model = job.model;
    Candidates candidates(model.requests.size());
    for (int pass = 0; pass < 2; ++pass)
    {
        const Assignment rays = PassGreedily(job, UINT32_MAX, random, effort);
        for (RequestId request = 0; request < candidates.size(); ++request)
        {
            Way way;
            for (RayId id = model.GetFirstRay(request); id < model.GetFirstRay(request + 1); ++id)
            {
                way.push_back(rays[id].links);
            }
            AddNew(candidates[request], std::move(way));
        }
    }
    return candidates;
}

Candidates
TakeShortest(const Model& model, uint32_t count)
{
    RouteFinder routes(model.graph);
    WayFinder finder(model.graph);
    std::vector<std::vector<Way>> byPair(model.pairs.size());
    for (PairId id = 0; id < byPair.size(); ++id)
    {
        const Model::Bundle& pair = model.pairs[id];
        AddNew(byPair[id], pair.fewestHops);
        for (const Path& route : routes.FindSeveral(pair, model.hopCosts, count))
        {
            if (const std::optional<Way> way = finder.Complete(pair, route, model.hopCosts);
                way && byPair[id].size() < count)
            {
                AddNew(byPair[id], *way);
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
            fmt::format("the coloring methods take at most {} {}; --method best has no such limit",
                        FormatCount(most),
                        what));
    }
}

/// A vertex for each candidate, and an edge where two share a fiber.
PartitionedGraph
MakeConflictGraph(const Model& model, const Candidates& candidates, std::vector<const Way*>& wayOf)
{
    PartitionedGraph graph;
    std::vector<std::vector<uint32_t>> users(model.graph.CountLinks());
    std::vector<uint32_t> joinedTo;
    for (RequestId request = 0; request < candidates.size(); ++request)
    {
        for (const Way& way : candidates[request])
        {
            const auto vertex = static_cast<uint32_t>(wayOf.size());
            wayOf.push_back(&way);
            graph.partOf.push_back(request);
            joinedTo.push_back(vertex);
            Path links = way.front();
            links.insert(links.end(),
                         way.back().begin(),
                         way.size() > 1 ? way.back().end() : way.back().begin());
            for (const LinkId link : links)
            {
                for (const uint32_t other : users[link])
                {
                    if (std::exchange(joinedTo[other], vertex) != vertex)
                    {
                        graph.edges.emplace_back(other, vertex);
                    }
                }
                users[link].push_back(vertex);
            }
            RequireAtMost(static_cast<double>(graph.edges.size()),
                          MAX_EDGES,
                          "pairs of routes that share a fiber");
        }
    }
    return graph;
}

} // namespace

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
        std::vector<const Way*> wayOf;
        const Coloring coloring = ColorAsPublished(MakeConflictGraph(model, candidates, wayOf),
                                                   {options, job.GetGoal(), random, effort});
        Assignment rays = model.MakeDark();
        for (RequestId request = 0; request < candidates.size(); ++request)
        {
            const Coloring::Choice& choice = coloring.choices[request];
            model.Assign(rays, request, *wayOf[choice.vertex], choice.color);
        }
        KeepWavelengths(model, rays, options.wavelengths.value_or(UINT32_MAX));
        Outcome outcome = Judge(model, std::move(rays));
        if (outcome.score.IsFeasible())
        {
            outcome.progress = coloring.summary.progress;
        }
        return outcome;
    };
    return BestOfRuns(options.budget,
                      job.effort,
                      job.GetGoal(),
                      WorkForPublishedColoring(options.budget),
                      run);
}

} // namespace ns3::optinet::rwa
