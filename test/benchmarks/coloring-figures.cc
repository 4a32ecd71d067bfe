// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-graph-file.h"
#include "ns3/optinet-solve.h"

#include <fmt/core.h>

#include <algorithm>

namespace ns3::optinet
{

namespace
{

Summary
MeasureColoring(const PartitionedGraph& graph, SolveOptions options)
{
    options.budget.threads = 2;
    const Coloring coloring = Color(graph, options);
    if (const std::optional<std::string> fault = FindFault(graph, coloring))
    {
        throw std::runtime_error(*fault);
    }
    return coloring.summary;
}

double
MeanOfTenSeeds(const PartitionedGraph& graph, const std::string& method)
{
    SolveOptions options;
    options.method = method;
    double sum = 0;
    for (; options.budget.seed <= 10; ++options.budget.seed)
    {
        sum += MeasureColoring(graph, options).objective.value();
    }
    return sum / 10;
}

Summary
MeasureBest(const PartitionedGraph& graph, double seconds)
{
    SolveOptions options;
    options.budget.seconds = seconds;
    return MeasureColoring(graph, options);
}

bool
MeetsSmallGraphs()
{
    const std::string folder = DataFolder("pcp");
    int graphs = 0;
    int below = 0;
    int above = 0;
    double slowest = 0;
    for (const std::vector<std::string>& row : ReadRows(folder + "best-known.csv", ','))
    {
        if (row[1].rfind("random/", 0) == 0)
        {
            const Summary summary = MeasureColoring(ReadGraph(folder + row[1]), {});
            ++graphs;
            below += summary.objective < std::stod(row[5]) ? 1 : 0;
            above += summary.objective > std::stod(row[5]) ? 1 : 0;
            slowest = std::max(slowest, summary.seconds.value());
        }
    }
    fmt::print("{} small graphs: {} below the best known and {} above; the slowest takes {:.2f} s",
               graphs,
               below,
               above,
               slowest);
    return EndLine(graphs > 0 && above == 0 && slowest <= 1);
}

struct Targets
{
    std::string file;
    double mostForBest;
    double mostForTabu = 1000;
    std::optional<double> oneStep{};
};

bool
MeetsLargeGraph(const Targets& targets)
{
    const PartitionedGraph graph = ReadGraph(DataFolder(".") + targets.file);
    const double oneStep = MeanOfTenSeeds(graph, "onestep-cd");
    const double tabu = MeanOfTenSeeds(graph, "ts-pcp");
    const Summary best = MeasureBest(graph, 30);
    fmt::print("{:<14}{:>11.1f}{:>8.1f}{:>8.1f}{:>6}{:>12}",
               graph.name,
               oneStep,
               MeanOfTenSeeds(graph, "ls-pcp"),
               tabu,
               best.objective.value(),
               best.progress.back().iterations);
    return EndLine(std::abs(oneStep / targets.oneStep.value_or(oneStep) - 1) <= 0.03 &&
                   tabu <= targets.mostForTabu && best.objective <= targets.mostForBest);
}

} // namespace

bool
MeetsColoringFigures()
{
    bool isMet = MeetsSmallGraphs();
    fmt::print("\ngraph          onestep-cd  ls-pcp  ts-pcp  best  iterations\n");
    for (const Targets& targets : {Targets{"coloring/DSJC250.5.col", 28},
                                   Targets{"pcp/dsjc/dsjc500.5-1.in", 49, 52.6, 71.2},
                                   Targets{"pcp/dsjc/dsjc500.5-2.in", 44, 46.6}})
    {
        isMet = MeetsLargeGraph(targets) && isMet;
    }
    return isMet;
}

} // namespace ns3::optinet
