// SPDX-License-Identifier: GPL-2.0-only

#include "methods.h"

#include "model/solvers/rwa/search/shortening.h"

#include "ns3/optinet-integer-program.h"
#include "ns3/optinet-option-name.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet::rwa
{

namespace
{

/// If polishing has improved on a proved optimum, the proof was false.
void
DropRefutedProof(const Model& model, Outcome& outcome)
{
    const uint64_t blocked = model.CountBlocked(outcome.paths);
    if (!outcome.prover.empty() &&
        (blocked < outcome.score.blocked ||
         (blocked == 0 && CountWavelengths(outcome.paths) < outcome.score.objective)))
    {
        outcome.notes = {DescribeFalseProof(outcome.prover)};
        outcome.wavelengthBound = 0;
        outcome.blockedBound.reset();
    }
}

void
ListLightpaths(const Plan& plan, const Model& model, const Assignment& paths, Solution& solution)
{
    std::vector<std::vector<RequestId>> requestsOf(plan.demands.size());
    for (RequestId request = 0; request < model.requests.size(); ++request)
    {
        requestsOf[model.requests[request].demand].push_back(request);
    }
    for (DemandId demand = 0; demand < requestsOf.size(); ++demand)
    {
        const size_t needed = requestsOf[demand].size();
        // Equal shares leave each of the demand's lightpaths the same headroom.
        const double shareMbps =
            plan.demands[demand].mbps / static_cast<double>(std::max<size_t>(needed, 1));
        size_t blocked = 0;
        for (const RequestId request : requestsOf[demand])
        {
            if (paths[model.GetFirstPath(request)].wavelength == BLOCKED)
            {
                ++blocked;
                continue;
            }
            solution.routes.push_back(
                {demand, shareMbps, {static_cast<LightpathId>(solution.lightpaths.size())}});
            solution.lightpaths.push_back(model.MakeLightpath(paths, request));
        }
        if (blocked > 0)
        {
            const std::string subject = needed == 1 ? "its lightpath is"
                                                    : fmt::format("{} of its {} lightpaths {}",
                                                                  FormatCount(blocked),
                                                                  FormatCount(needed),
                                                                  blocked == 1 ? "is" : "are");
            const std::string limit = Plural(*plan.wavelengths, "wavelength");
            solution.LeaveUnrouted(
                demand,
                shareMbps * static_cast<double>(blocked),
                fmt::format("{} blocked, with {} on each fiber", subject, limit));
        }
    }
    for (const auto& [demand, reason] : model.impossible)
    {
        solution.LeaveUnrouted(demand, plan.demands[demand].mbps, reason);
    }
}

void
NoteRules(const Plan& plan, const Model& model, Solution& solution)
{
    const std::vector<Link>& links = plan.network.links;
    const auto isUnmeasured = [](const Link& link) { return !link.lengthKm; };
    if (const auto unmeasured = std::count_if(links.begin(), links.end(), isUnmeasured);
        plan.reachKm && unmeasured > 0)
    {
        solution.notes.push_back(
            fmt::format("for the reach, the {} without a length_km have 1 km for each 4.897 µs of "
                        "delay",
                        Plural(unmeasured, "link")));
    }
    if (model.graph.routesPerRequest > 1 && model.graph.hasParallelFibers)
    {
        solution.notes.emplace_back(
            "a backup avoids the fibers parallel to its lightpath where it can; "
            "the lower bound is also for plans that do not");
    }
    const auto shares = [](const Pair& pair) { return pair.mayShareCables; };
    if (const auto sharing = std::count_if(model.pairs.begin(), model.pairs.end(), shares))
    {
        solution.notes.push_back(
            fmt::format("the backups between {} of nodes run on fibers parallel to the working "
                        "ones, for want of other routes; {} cuts both, and {} one",
                        Plural(sharing, "pair"),
                        OptionName("fail", "A-B"),
                        OptionName("fail", "link:ID")));
    }
}

} // namespace

Solution
SolveWith(const Task& task,
          Outcome (*assign)(const Job&),
          bool polishes,
          const std::vector<double>& reachesKm)
{
    const SolveOptions& options = task.options;
    const Effort effort(options.budget);
    const Model model(task.blank, Random(options.budget.seed, 0), reachesKm);
    const Relaxation relaxation = Relax(model, effort.Share(0.3));
    Outcome outcome = model.requests.empty()
                          ? Outcome{}
                          : assign({model, options, relaxation, effort.Share(0.96)});
    if (polishes)
    {
        Polish(model, options, effort, outcome.paths);
    }
    KeepWavelengths(model, outcome.paths, UINT32_MAX);
    DropRefutedProof(model, outcome);

    Solution solution;
    ListLightpaths(task.blank, model, outcome.paths, solution);
    solution.score.objective = CountWavelengths(outcome.paths);
    solution.notes = std::move(outcome.notes);
    NoteRules(task.blank, model, solution);
    Summary& figures = solution.figures;
    figures.lowerBound = std::max(relaxation.bound, outcome.wavelengthBound);
    figures.progress = std::move(outcome.progress);
    const uint64_t blocked = model.CountBlocked(outcome.paths);
    if (!figures.progress.empty() &&
        (figures.progress.back().blocked != blocked ||
         figures.progress.back().objective != solution.score.objective))
    {
        figures.progress.push_back(
            {figures.progress.back().iterations, solution.score.objective, blocked});
    }
    if (blocked > 0)
    {
        figures.blockedLightpaths = blocked;
        figures.blockedLowerBound = outcome.blockedBound
                                        ? *outcome.blockedBound
                                        : Relax(model, effort, options.wavelengths).bound;
    }
    return solution;
}

Outcome
Evaluate(const Model& model, Assignment paths)
{
    Outcome outcome{std::move(paths)};
    outcome.score.blocked = model.CountBlocked(outcome.paths);
    outcome.score.objective = model.CountUsed(outcome.paths);
    outcome.progress = {{1, outcome.score.objective, outcome.score.blocked}};
    return outcome;
}

Solver
MakeSolver(Outcome (*assign)(const Job&), bool polishes)
{
    return [=](const Task& task) { return SolveWith(task, assign, polishes); };
}

} // namespace ns3::optinet::rwa
