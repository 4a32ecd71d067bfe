// SPDX-License-Identifier: GPL-2.0-only

#include "outputs.h"
#include "steps.h"

#include "ns3/optinet-graph-file.h"
#include "ns3/optinet-plan-file.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

ExitStatus
Write(const Request& request,
      const std::string& text,
      const std::string& content,
      FileSet others = {})
{
    Facts facts{{"Wrote",
                 fmt::format("{}: {}, seed {}",
                             request.outputPath,
                             content,
                             request.solveOptions.budget.seed)}};
    for (const auto& [path, otherText] : others)
    {
        facts.push_back({"Wrote", path});
    }
    RequireSafeOutput(request, request.outputPath);
    others[request.outputPath] = text;
    WriteFiles(others);
    Print(facts);
    return DONE;
}

} // namespace

ExitStatus
GenerateGraphCommand(const Request& request)
{
    GraphRecipe recipe = request.graphRecipe;
    recipe.seed = request.solveOptions.budget.seed;
    const PartitionedGraph graph = GeneratePartitionedGraph(recipe);
    return Write(request, FormatGraph(graph), DescribeGraph(graph));
}

ExitStatus
GenerateSitesCommand(const Request& request, RingInstance (*generate)(const RingRecipe&))
{
    RingRecipe recipe = request.ringRecipe;
    recipe.seed = request.solveOptions.budget.seed;
    const auto [instance, plantedRings] = generate(recipe);
    FileSet others{{BesideOutput(request, "-nodes.csv"), FormatNodesTable(instance.network)}};
    if (!plantedRings.empty())
    {
        Plan plan;
        plan.problem = Problem::RING;
        plan.capacityMbps = recipe.capacityMbps;
        plan.network = instance.network;
        plan.demands = instance.demands;
        for (const std::vector<NodeId>& sites : plantedRings)
        {
            plan.rings.push_back({sites});
        }
        others[BesideOutput(request, "-planted.json")] = FormatPlan(plan);
    }
    return Write(request,
                 FormatDemandsTable(instance),
                 Plural(recipe.sites, "site") + " with " + DescribeDemands({}, instance.demands),
                 std::move(others));
}

ExitStatus
GenerateNetworkCommand(const Request& request, Network (*generate)(const NetworkRecipe&))
{
    NetworkRecipe recipe = request.networkRecipe;
    recipe.seed = request.solveOptions.budget.seed;
    const Network network = generate(recipe);
    return Write(request,
                 FormatLinksTable(network),
                 Plural(network.nodes.size(), "node") + " and " +
                     Plural(network.links.size() / 2, "two-way link"));
}

ExitStatus
GenerateDemandsCommand(const Request& request,
                       Instance (*generate)(const Network&, const DemandRecipe&))
{
    DemandRecipe recipe = request.demandRecipe;
    recipe.seed = request.solveOptions.budget.seed;
    const Instance instance = generate(ReadInstance(request.networkPath).network, recipe);
    return Write(request,
                 FormatDemandsTable(instance),
                 DescribeDemands(instance.trunks, instance.demands));
}

} // namespace ns3::optinet
