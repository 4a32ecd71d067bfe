// SPDX-License-Identifier: GPL-2.0-only

#include "steps.h"

#include "model/solvers/igp/igp-methods.h"

#include "ns3/optinet-experiment-report.h"
#include "ns3/optinet-interrupt.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-sorting.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

#include <utility>

namespace ns3::optinet
{

Plan
SolveRequested(Problem problem, const Instance& instance, const SolveOptions& options)
{
    const auto catcher = CatchInterrupts();
    Plan plan = Solve(problem, instance, options);
    if (IsInterrupted())
    {
        plan.assumptions.emplace_back(INTERRUPTION);
    }
    return plan;
}

std::optional<DemandId>
FindShownDemand(const Request& request,
                Problem problem,
                const Network& network,
                const std::vector<Demand>& demands)
{
    if (!request.shownDemand)
    {
        return std::nullopt;
    }
    RefuseIf(!HasLightpaths(problem), "--show-demand", NameOf(problem));
    for (DemandId id = 0; id < demands.size(); ++id)
    {
        if (request.shownDemand == std::to_string(id) ||
            request.shownDemand == network.nodes[demands[id].source].name + "-" +
                                       network.nodes[demands[id].target].name)
        {
            return id;
        }
    }
    throw std::invalid_argument(fmt::format(
        "--show-demand: {} is none of the {}; give its number, counted from 0, or its ends as A-B",
        Quote(*request.shownDemand),
        Plural(demands.size(), "demand")));
}

std::vector<std::string>
ListMethods(const Request& request)
{
    std::vector<std::string> methods;
    for (const std::string_view method : Split(request.solveOptions.method, ','))
    {
        if (IsAmong(method, methods))
        {
            throw std::invalid_argument("--method: " + Quote(method) + " is named twice");
        }
        methods.emplace_back(method);
    }
    return methods;
}

SolveOptions
WithCommonObjective(const Request& request, SolveOptions options)
{
    if (LayerOf(request.problem) == Layer::MPLS && ListMethods(request).size() > 1)
    {
        options.objective = options.objective.value_or(Objective::MIN_MAX);
        options.comparesWithIgp = AnyOf(ListMethods(request), IsIgpMethod);
    }
    return options;
}

Replication
MakeReplication(const Request& request)
{
    UseFastScheduler();
    Replication replication = request.replication;
    replication.onStep = [&request, isFirst = true](const std::string& step,
                                                    const Results& results) mutable {
        PrintStep(request,
                  {std::exchange(isFirst, false) ? "Tried" : "", DescribeStep(step, results)});
    };
    replication.onRun = [](double done) { ShowProgress(FormatPercent(done) + " of the runs"); };
    return replication;
}

} // namespace ns3::optinet
