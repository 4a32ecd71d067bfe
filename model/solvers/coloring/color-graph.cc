// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "ns3/optinet-best-of-runs.h"

namespace ns3::optinet
{

namespace
{

struct Outcome
{
    Score score;
    std::vector<Improvement> progress;
    Coloring coloring;
};

Coloring
BestOfPublished(const PartitionedGraph& input,
                const SolveOptions& options,
                const Effort& whole,
                double goal)
{
    const Budget& budget = options.budget;
    const auto run = [&](uint64_t number, Effort& effort) {
        Random random(budget.seed, number + 1);
        Outcome outcome{{}, {}, ColorAsPublished(input, {options, goal, random, effort})};
        outcome.score.objective = outcome.coloring.colors;
        outcome.progress = outcome.coloring.summary.progress;
        return outcome;
    };
    Outcome best = BestOfRuns(budget, whole, goal, WorkForPublishedColoring(budget), run);
    best.coloring.summary.progress = best.progress;
    return best.coloring;
}

} // namespace

Coloring
ColorGraph(const PartitionedGraph& input, const SolveOptions& options)
{
    const Effort effort(options.budget);
    Random random(options.budget.seed, 0);
    const coloring::Graph graph(input, random);
    const double bound = FindCliqueBound(graph);
    const double goal = std::max(bound, options.budget.target.value_or(0));
    Coloring best = options.method == "best"
                        ? graph.Restore(ColorBest(graph, options.budget, effort, goal), input)
                        : BestOfPublished(input, options, effort, goal);
    best.summary.lowerBound = bound;
    return best;
}

} // namespace ns3::optinet
