// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-rwa-methods.h"

#include "model/solvers/rwa/methods/methods.h"

namespace ns3::optinet
{

Solution
SolveRwaBest(const Task& task, const std::vector<double>& reachesKm)
{
    return rwa::SolveWith(task, rwa::AssignBest, true, reachesKm);
}

double
RwaLowerBound(const Plan& plan, const Budget& budget)
{
    const rwa::Model model(plan, Random(budget.seed, 0));
    return static_cast<double>(Relax(model, Effort(budget)).bound);
}

std::vector<Lightpath>
RouteLightpaths(const Plan& plan, const std::vector<NodePair>& pairs)
{
    Plan wanted = plan;
    wanted.demands.clear();
    for (const auto& [from, to] : pairs)
    {
        wanted.demands.push_back({from, to, Usable(plan, *plan.capacityMbps)});
    }
    const rwa::Model model(wanted, Random(0, 0));
    const rwa::Assignment paths = model.MakeAllBlocked();
    std::vector<Lightpath> lightpaths;
    for (rwa::RequestId request = 0; request < model.requests.size(); ++request)
    {
        lightpaths.push_back(model.MakeLightpath(paths, request));
    }
    return lightpaths;
}

std::vector<std::vector<Path>>
ListShortestRoutes(const Network& network,
                   std::optional<double> reachKm,
                   const std::vector<NodePair>& pairs,
                   size_t count,
                   std::optional<RoutingMetric> routeBy)
{
    Plan rules;
    rules.network = network;
    rules.routeBy = routeBy;
    Random random(0, 0);
    const rwa::FiberGraph graph(rules, random);
    KShortestPaths search(graph);
    std::vector<std::vector<Path>> lists;
    for (const auto& [from, to] : pairs)
    {
        const PathQuery query{graph.nodeOf[from], graph.nodeOf[to], 0, reachKm.value_or(UNUSABLE)};
        for (Path& route : lists.emplace_back(search.Find(query, graph.routingCosts, count)))
        {
            route = graph.ToPlanLinks(route);
        }
    }
    return lists;
}

} // namespace ns3::optinet
