// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-grooming-methods.h"
#include "regroomer.h"

#include "ns3/optinet-race.h"

namespace ns3::optinet
{

namespace
{

/// Its table of arcs grows with the square of the nodes.
constexpr size_t MOST_NODES_FOR_ALL_PAIRS = 500;

/// The ranked `pairs` first. Where none are ruled out, those without traffic of their own may be
/// worth a lightpath too.
std::vector<NodePair>
ListBypasses(const Task& task, std::vector<NodePair> pairs)
{
    const size_t nodes = task.blank.network.nodes.size();
    if (task.blank.opaque || task.options.lightpaths || nodes > MOST_NODES_FOR_ALL_PAIRS)
    {
        pairs.resize(std::min<size_t>(pairs.size(), task.options.lightpaths.value_or(UINT32_MAX)));
        return pairs;
    }
    for (NodeId a = 0; a < nodes; ++a)
    {
        for (NodeId b = 0; b < a; ++b)
        {
            pairs.emplace_back(a, b);
        }
    }
    return pairs;
}

std::optional<Solution>
Regroom(const Task& task, const std::vector<NodePair>& bypasses, const Effort& effort)
{
    const Budget& budget = task.options.budget;
    const grooming::VirtualTopology topology(task.blank, bypasses);
    const double goal = std::max(task.lowerBound, budget.target.value_or(0));
    std::vector<grooming::Regroomer> lanes;
    for (uint64_t lane = 0; lane < CountLanes(budget); ++lane)
    {
        lanes.emplace_back(task.blank, topology, lane, budget.seed, goal);
    }
    const auto demands = static_cast<double>(task.blank.demands.size());
    RunRace(budget, effort.Stage(1, std::min(2e4 * demands * demands, 3e8)), lanes);
    const grooming::Routing& routing = lanes.front().GetBest();
    return routing.empty() ? std::nullopt : LightUp(task, topology, routing);
}

} // namespace

Solution
SolveGroomingBest(const Task& task)
{
    const Effort effort(task.options.budget);
    SolveOptions brief = task.options;
    brief.budget.seconds = effort.Share(0.1).GetSecondsLeft();
    Solution best = SolveGroomingForCandidateCounts({task.blank, brief, task.lowerBound});
    if (best.score.IsFeasible() &&
        best.score.objective <= std::max(task.lowerBound, brief.budget.target.value_or(0)))
    {
        return best;
    }
    const std::vector<NodePair> ranked =
        task.blank.opaque ? std::vector<NodePair>() : RankBypasses(task.blank);
    // Bypasses save transceivers and cost wavelengths, so too few of those call for fewer of them.
    for (std::vector<NodePair> bypasses = ListBypasses(task, ranked);;)
    {
        const bool isLast = bypasses.empty() || !task.blank.wavelengths;
        std::optional<Solution> found = Regroom(task, bypasses, effort.Share(isLast ? 0.97 : 0.5));
        if (found && IsBetter(found->score, best.score))
        {
            return std::move(*found);
        }
        if (found || isLast)
        {
            return best;
        }
        bypasses.resize(std::min(bypasses.size(), ranked.size()) / 3);
    }
}

} // namespace ns3::optinet
