// SPDX-License-Identifier: GPL-2.0-only

#include "outputs.h"
#include "repeat.h"
#include "steps.h"

#include "ns3/optinet-graph-file.h"
#include "ns3/optinet-interrupt.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

ExitStatus
ColorCommand(const Request& request)
{
    RequireSafeOutput(request, request.outputPath);
    const PartitionedGraph graph = ReadGraph(request.networkPath);
    const auto [coloring, runs] = SolveAsOften(request, [&](const SolveOptions& options) {
        const InterruptCatcher catcher;
        return Color(graph, options);
    });
    if (const std::optional<std::string> fault = FindFault(graph, coloring))
    {
        throw std::logic_error("the method's coloring fails the check: " + *fault);
    }
    WriteWithRuns(request, FormatColoring(graph, coloring), runs, [&, &best = coloring] {
        const Summary& summary = best.summary;
        Print(DescribeAssumptions(graph.assumptions));
        if (IsInterrupted())
        {
            Print(DescribeAssumptions({INTERRUPTION}));
        }
        Print({{"Graph", DescribeGraph(graph)},
               {"Coloring",
                fmt::format("method {}, seed {}, solved in {}",
                            summary.method,
                            summary.seed.value(),
                            FormatTime(summary.seconds.value()))},
               {"Coloring",
                fmt::format("{}; the lower bound is {}",
                            Plural(best.colors, "color"),
                            FormatNumber(summary.lowerBound.value()))}});
    });
    return DONE;
}

} // namespace ns3::optinet
