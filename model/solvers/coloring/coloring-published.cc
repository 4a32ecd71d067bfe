// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"
#include "tabu-search.h"

namespace ns3::optinet
{

namespace coloring
{

namespace
{

/// The last color's vertices get random other colors.
Coloring
WithoutLastColor(const Coloring& proper, Random& random)
{
    Coloring coloring{proper.choices, proper.colors - 1};
    for (Choice& choice : coloring.choices)
    {
        choice.color =
            choice.color < coloring.colors ? choice.color : random.Below(coloring.colors);
    }
    return coloring;
}

std::optional<Choice>
FindFirstGain(const Graph& graph, const ConflictTable& table, Effort& effort)
{
    const Coloring& coloring = table.GetColoring();
    for (const Part part : table.GetPartsInConflict())
    {
        const int current = table.CountAt(coloring.choices[part]);
        for (Vertex vertex = graph.GetFirst(part); vertex < graph.GetFirst(part + 1); ++vertex)
        {
            effort.Spend(0.1 * coloring.colors);
            for (uint32_t color = 0; color < coloring.colors; ++color)
            {
                if (table.CountAt({vertex, color}) < current)
                {
                    return Choice{vertex, color};
                }
            }
        }
    }
    return std::nullopt;
}

void
SearchLocally(const Graph& graph, const ColoringJob& job, Coloring& best)
{
    ConflictTable table(graph);
    uint64_t tries = 0;
    double failures = 0;
    while (best.colors > job.goal && failures < job.options.patience.value_or(1) &&
           !job.effort.IsSpent())
    {
        ++tries;
        ++failures;
        job.effort.Spend(table.Load(WithoutLastColor(best, job.random), job.random));
        while (const std::optional<Choice> gain = FindFirstGain(graph, table, job.effort))
        {
            table.Move(*gain);
        }
        if (table.CountConflicts() == 0)
        {
            Record(best, table.GetColoring(), tries, job.options.budget);
            failures = 0;
        }
    }
}

void
SearchWithTabus(const Graph& graph, const ColoringJob& job, Coloring& best)
{
    const SolveOptions& options = job.options;
    Tenure tenure;
    tenure.spread = options.tenure.value_or(tenure.spread);
    tenure.perConflict = options.alpha.value_or(tenure.perConflict);
    TabuSearch search(graph, tenure);
    uint64_t moves = 0;
    while (best.colors > job.goal && !job.effort.IsSpent())
    {
        const auto lastMove = static_cast<uint64_t>(options.patience.value_or(10) *
                                                    graph.CountVertices() * (best.colors - 1));
        job.effort.Spend(search.Start(WithoutLastColor(best, job.random), job.random));
        while (search.GetFewestConflicts() > 0 && search.CountMoves() < lastMove &&
               !job.effort.IsSpent())
        {
            job.effort.Spend(search.Run(lastMove, 1e5, job.random));
        }
        if (search.GetFewestConflicts() > 0)
        {
            return;
        }
        moves += search.CountMoves();
        Record(best, search.GetBest(), moves, options.budget);
    }
}

} // namespace

void
Record(Coloring& best, const Coloring& found, uint64_t moves, const Budget& budget)
{
    best.choices = found.choices;
    best.colors = found.colors;
    CloseGaps(best);
    best.summary.progress.push_back({moves, static_cast<double>(best.colors)});
    budget.Announce(best.colors);
}

} // namespace coloring

Coloring
ColorAsPublished(const PartitionedGraph& input, const ColoringJob& job)
{
    const coloring::Graph graph(input, job.random);
    job.effort.Spend(static_cast<double>(input.edges.size()));
    Coloring best;
    coloring::Record(best, ColorOneStep(graph, job.effort), 0, job.options.budget);
    if (job.options.method == "ls-pcp")
    {
        coloring::SearchLocally(graph, job, best);
    }
    else if (job.options.method == "ts-pcp")
    {
        coloring::SearchWithTabus(graph, job, best);
    }
    return graph.Restore(best, input);
}

double
WorkForPublishedColoring(const Budget& budget)
{
    return budget.target ? 5e8 : 0;
}

} // namespace ns3::optinet
