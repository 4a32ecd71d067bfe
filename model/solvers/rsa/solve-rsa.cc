// SPDX-License-Identifier: GPL-2.0-only

#include "solve-rsa.h"

#include "slot-search.h"

#include "ns3/optinet-channel-grid.h"
#include "ns3/optinet-k-shortest-paths.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-sorting.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// The width of all lightpaths, if no choice of a route or a mode changes it or their number.
std::optional<uint32_t>
FindCommonWidth(const RsaProblem& problem)
{
    const Plan& plan = problem.plan;
    std::optional<uint64_t> common;
    for (const DemandId id : DemandsByRate(plan))
    {
        const double mbps = plan.demands[id].mbps;
        const auto countLightpaths = [&](const TransceiverMode& mode) {
            return mode.bitsPerHz ? 1 : ContainersFor(mbps, Usable(plan, mode.mbps));
        };
        for (const TransceiverMode& mode : problem.modes)
        {
            const uint64_t slots = problem.CountSlots(mode, mbps);
            if (slots != common.value_or(slots) || slots > *plan.slots || mode.minGsnrDb ||
                (mode.bitsPerHz && slots > plan.guardSlots + 1) ||
                countLightpaths(mode) != countLightpaths(problem.modes.front()))
            {
                return std::nullopt;
            }
            common = slots;
        }
    }
    return common;
}

Solution
SolveAsRwa(const RsaProblem& problem,
           uint32_t width,
           const SolveOptions& options,
           const Solver& assignWavelengths)
{
    const std::vector<TransceiverMode>& modes = problem.modes;
    Plan fixed = problem.plan;
    SolveOptions own = options;
    own.wavelengths = fixed.wavelengths = *fixed.slots / width;
    own.budget.target =
        own.budget.target ? std::optional(*own.budget.target / width) : std::nullopt;
    own.modes = fixed.modes = {};
    own.slots = fixed.slots = std::nullopt;
    fixed.guardSlots = 0;
    fixed.capacityMbps = MinBy(modes, &TransceiverMode::mbps)->mbps;
    const double reachKm = MaxBy(modes, &TransceiverMode::reachKm)->reachKm;
    fixed.reachKm = reachKm < ANY_REACH_KM ? std::optional(reachKm) : std::nullopt;

    Solution solution = assignWavelengths({fixed, own});
    solution.score.objective = 0;
    const std::vector<uint32_t> slowestFirst =
        OrderBy(problem.plan.modes.size(), [&](uint32_t mode) { return modes[mode].mbps; });
    for (Lightpath& lightpath : solution.lightpaths)
    {
        lightpath.wavelength *= width;
        lightpath.slots = width;
        const auto mode = std::find_if(slowestFirst.begin(), slowestFirst.end(), [&](uint32_t id) {
            return problem.gsnr.Reaches(modes[id], lightpath.links);
        });
        lightpath.mode = mode != slowestFirst.end() ? std::optional(*mode) : std::nullopt;
        solution.score.objective =
            std::max<double>(solution.score.objective, lightpath.wavelength + width);
    }
    solution.figures.lowerBound = solution.figures.lowerBound.value_or(0) * width;
    for (Improvement& step : solution.figures.progress)
    {
        step.objective *= width;
    }
    return solution;
}

/// By demand: the `count` shortest routes by the plan's metric. The shortest in km comes first,
/// since it has the densest modes, unless a single route by a given metric is asked for.
std::vector<std::vector<Path>>
ListRsaRoutes(const RsaProblem& problem, size_t count)
{
    const Plan& plan = problem.plan;
    const Costs lengths = Transform(plan.network.links, [&](const Link& link) {
        return (plan.routeBy ? link.weight : 1) + 1e-7 * link.delayMs;
    });
    KShortestPaths search(problem.byDelay);
    std::vector<std::vector<Path>> routes(plan.demands.size());
    for (const DemandId id : DemandsByRate(plan))
    {
        routes[id] = search.Find(problem.Ask(id), problem.byKm.resources, 1);
        for (Path& path : search.Find(problem.Ask(id), lengths, count))
        {
            if (!IsAmong(path, routes[id]))
            {
                routes[id].insert(count == 1 && plan.routeBy ? routes[id].begin()
                                                             : routes[id].end(),
                                  std::move(path));
            }
        }
    }
    return routes;
}

std::vector<RsaRequest>
ListRsaRequests(const RsaProblem& problem,
                const std::vector<std::vector<Path>>& routes,
                uint32_t widest)
{
    std::vector<RsaRequest> requests;
    for (DemandId id = 0; id < routes.size(); ++id)
    {
        Append(requests, problem.MakeRequests(id, routes[id], widest));
    }
    return requests;
}

std::vector<DemandId>
ListRequestingDemands(const std::vector<RsaRequest>& requests)
{
    std::vector<DemandId> demands = Transform(requests, &RsaRequest::demand);
    demands.erase(std::unique(demands.begin(), demands.end()), demands.end());
    return demands;
}

/// The lower is the better.
std::pair<double, uint32_t>
RankAssignment(const std::vector<RsaRequest>& requests, const SlotAssignment& assignment)
{
    return {SumBlockedMbps(requests, assignment), CountUsedSlots(requests, assignment)};
}

/// A lightpath that is wider than the bound keeps a plan from it, but its parts can take several
/// routes. These are the widths of the widest in two, three and four parts.
std::vector<uint32_t>
ListNarrowerWidths(const Plan& plan, const std::vector<RsaRequest>& requests, double bound)
{
    uint32_t widest = 0;
    for (const RsaRequest& request : requests)
    {
        widest = std::max(widest, request.choices.front().slots);
    }
    std::vector<uint32_t> widths;
    for (uint32_t parts = 2, last = widest;
         parts <= 4 && last > bound && AnyOf(plan.modes, &TransceiverMode::bitsPerHz);
         ++parts)
    {
        last = plan.guardSlots + (widest - plan.guardSlots + parts - 1) / parts;
        widths.push_back(last);
    }
    return widths;
}

SlotAssignment
AssignSlots(const Task& task,
            const std::vector<RsaRequest>& requests,
            const RsaRelaxation& relaxation,
            const Effort& effort)
{
    const Budget& budget = task.options.budget;
    if (task.options.method == "first-fit" || requests.empty())
    {
        return FitSlots(task.blank,
                        requests,
                        Random(budget.seed, 0).Permutation(requests.size()),
                        nullptr);
    }
    const std::vector<uint32_t> largestFirst = OrderBy(requests.size(), [&](uint32_t id) {
        const RsaChoice& choice = requests[id].choices.front();
        return -static_cast<double>(choice.slots * choice.links.size());
    });
    const SlotAssignment start = FitSlots(task.blank, requests, largestFirst, &relaxation.prices);
    const double goal = std::max(relaxation.bound, budget.target.value_or(0));
    const double work = std::min(3e8, 2e6 * static_cast<double>(requests.size()));
    const std::vector<SlotAssignment> found = RunLanes<SlotAssignment>(budget, [&](uint64_t lane) {
        return SearchSlots(task.blank,
                           requests,
                           relaxation,
                           start,
                           goal,
                           Random(budget.seed, lane),
                           effort.Stage(0.97, work));
    });
    SlotAssignment best =
        *MinBy(found, [&](const SlotAssignment& each) { return RankAssignment(requests, each); });
    ShortenRoutes(task.blank, requests, best);
    return best;
}

Solution
ListSlotLightpaths(const Plan& plan,
                   const std::vector<std::vector<Path>>& routes,
                   const std::vector<RsaRequest>& requests,
                   const SlotAssignment& assignment)
{
    Solution solution;
    std::vector<double> blockedMbps(plan.demands.size());
    std::vector<bool> isRequested(plan.demands.size());
    for (size_t id = 0; id < requests.size(); ++id)
    {
        const RsaRequest& request = requests[id];
        isRequested[request.demand] = true;
        if (!assignment[id])
        {
            blockedMbps[request.demand] += request.mbps;
            continue;
        }
        const RsaChoice& choice = request.choices[assignment[id]->choice];
        solution.routes.push_back(
            {request.demand, request.mbps, {static_cast<LightpathId>(solution.lightpaths.size())}});
        solution.lightpaths.push_back(
            {choice.links,
             assignment[id]->first,
             {},
             plan.modes.empty() ? std::nullopt : std::optional(choice.mode),
             choice.slots});
    }
    for (const DemandId id : DemandsByRate(plan))
    {
        if (!isRequested[id])
        {
            solution.LeaveUnrouted(id,
                                   plan.demands[id].mbps,
                                   routes[id].empty()
                                       ? std::string(NO_PATH) + " within its limit on delay"
                                       : "no mode that fits the band reaches from end to end");
        }
        else if (blockedMbps[id] > 0)
        {
            solution.LeaveUnrouted(id,
                                   blockedMbps[id],
                                   fmt::format("{} of it is blocked, with {} on each fiber",
                                               FormatRate(blockedMbps[id]),
                                               Plural(*plan.slots, "slot")));
        }
    }
    solution.score.objective = CountUsedSlots(requests, assignment);
    return solution;
}

} // namespace

Solution
SolveRsa(const Task& task, const Solver& assignWavelengths)
{
    const Plan& plan = task.blank;
    const Effort effort(task.options.budget);
    const RsaProblem problem(plan);
    if (AllOf(problem.modes, [&](const TransceiverMode& mode) {
            return problem.CountSlots(mode, 0) > *plan.slots;
        }))
    {
        throw std::invalid_argument(
            fmt::format("{}: the narrowest lightpath is wider than the band of {}",
                        OptionName("slots"),
                        Plural(*plan.slots, "slot")));
    }
    if (const std::optional<uint32_t> width = FindCommonWidth(problem))
    {
        return SolveAsRwa(problem, *width, task.options, assignWavelengths);
    }
    const std::string& method = task.options.method;
    RefuseIf(method != "best" && method != "first-fit",
             "the method " + method,
             "lightpaths of several widths; best and first-fit do");

    const size_t count = std::clamp<size_t>(50'000 / (1 + plan.demands.size()), 2, 16);
    std::vector<std::vector<Path>> routes = ListRsaRoutes(problem, method == "best" ? count : 1);
    const RsaRelaxation relaxation =
        Relax(problem,
              ListRequestingDemands(ListRsaRequests(problem, routes, *plan.slots)),
              effort.Share(0.3));
    for (DemandId id = 0; id < routes.size(); ++id)
    {
        for (const Path& path : relaxation.routes[id])
        {
            if (!IsAmong(path, routes[id]) && problem.Ask(id).Allows(problem.byDelay, path))
            {
                routes[id].push_back(path);
            }
        }
    }
    std::vector<RsaRequest> requests = ListRsaRequests(problem, routes, *plan.slots);
    const std::vector<uint32_t> narrower =
        method == "best" ? ListNarrowerWidths(plan, requests, relaxation.bound)
                         : std::vector<uint32_t>();
    auto left = static_cast<double>(1 + narrower.size());
    SlotAssignment assignment =
        AssignSlots(task, requests, relaxation, narrower.empty() ? effort : effort.Share(1 / left));
    for (const uint32_t widest : narrower)
    {
        std::vector<RsaRequest> parts = ListRsaRequests(problem, routes, widest);
        SlotAssignment own = AssignSlots(task, parts, relaxation, effort.Share(1 / --left));
        if (RankAssignment(parts, own) < RankAssignment(requests, assignment))
        {
            requests = std::move(parts);
            assignment = std::move(own);
        }
    }
    Solution solution = ListSlotLightpaths(plan, routes, requests, assignment);
    solution.figures.lowerBound = relaxation.bound;
    return solution;
}

double
BoundSlots(const Plan& plan, const Budget& budget)
{
    return Relax(RsaProblem(plan), DemandsByRate(plan), Effort(budget)).bound;
}

} // namespace ns3::optinet
