// SPDX-License-Identifier: GPL-2.0-only

#include "virtual-topology.h"

#include "ns3/optinet-rwa-methods.h"
#include "ns3/optinet-spectrum.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::optinet::grooming
{

namespace
{

/// The fewest equal parts of a lightpath of which every demand is a whole number, up to 1,024.
std::optional<Units>
CountCommonParts(const Plan& plan)
{
    const double usableMbps = Usable(plan, *plan.capacityMbps);
    for (Units parts = 1; parts <= 1024; ++parts)
    {
        if (std::all_of(plan.demands.begin(), plan.demands.end(), [&](const Demand& demand) {
                const double units = demand.mbps / usableMbps * static_cast<double>(parts);
                return std::abs(units - std::round(units)) <= 1e-11 * units;
            }))
        {
            return parts;
        }
    }
    return std::nullopt;
}

/// The routes of fewest hops, the longest first.
std::optional<std::vector<Lightpath>>
FitFirst(const Plan& plan, const std::vector<Demand>& wanted)
{
    ShortestPaths paths(plan.network, CountHop);
    std::vector<Lightpath> lightpaths;
    lightpaths.reserve(wanted.size());
    for (const Demand& ends : wanted)
    {
        lightpaths.push_back({paths.Find(ends.source, ends.target).value()});
    }
    std::vector<size_t> order(wanted.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return lightpaths[a].links.size() > lightpaths[b].links.size();
    });
    Spectrum spectrum(plan.network, plan.wavelengths);
    for (const size_t id : order)
    {
        const std::optional<Lightpath> fitted = spectrum.FirstFit(lightpaths[id].links);
        if (!fitted)
        {
            return std::nullopt;
        }
        spectrum.Take(lightpaths[id] = *fitted);
    }
    return lightpaths;
}

/// In the order of `wanted`, each of which asks for one.
std::optional<std::vector<Lightpath>>
AssignWavelengths(const Task& task, const std::vector<Demand>& wanted)
{
    if (std::optional<std::vector<Lightpath>> fitted = FitFirst(task.blank, wanted))
    {
        return fitted;
    }
    Plan optical = task.blank;
    optical.demands = wanted;
    SolveOptions options;
    options.wavelengths = optical.wavelengths;
    options.budget.target = optical.wavelengths;
    options.budget.iterations = 200 * wanted.size();
    options.budget.seed = task.options.budget.seed;
    options.budget.threads = task.options.budget.threads;
    Solution solution = SolveRwa({optical, options});
    return solution.unrouted.empty() ? std::optional(std::move(solution.lightpaths)) : std::nullopt;
}

} // namespace

VirtualTopology::VirtualTopology(const Plan& plan, const std::vector<NodePair>& bypasses)
    : arcsFrom(plan.network.nodes.size())
{
    // Where the demands have no common unit, they are rounded down to a trillionth of a lightpath.
    const std::optional<Units> parts = CountCommonParts(plan);
    capacity = parts.value_or(Units{1} << 40);
    leastPiece = parts ? 1 : capacity / 128;
    for (const Demand& demand : plan.demands)
    {
        const double units =
            demand.mbps / Usable(plan, *plan.capacityMbps) * static_cast<double>(capacity);
        demands.push_back(
            demand.mbps > 0
                ? std::max<Units>(1, parts ? std::llround(units) : static_cast<Units>(units))
                : 0);
    }

    constexpr Units UNLIMITED = INT64_MAX / 4;
    std::map<NodePair, int64_t> fibers;
    for (const Link& link : plan.network.links)
    {
        ++fibers[{link.from, link.to}];
    }
    ShortestPaths paths(plan.network, CountHop);
    for (const auto& [a, b] : bypasses)
    {
        for (const NodePair& ends : {NodePair{a, b}, NodePair{b, a}})
        {
            if (paths.Find(ends.first, ends.second))
            {
                fibers.emplace(ends, 0);
            }
        }
    }
    for (const auto& [ends, count] : fibers)
    {
        const bool isLimited = plan.wavelengths && bypasses.empty();
        arcsFrom[ends.first].push_back(static_cast<ArcId>(arcs.size()));
        arcs.push_back(
            {ends.first,
             ends.second,
             isLimited ? capacity * std::min<int64_t>(count * *plan.wavelengths, MAX_LIGHTPATHS)
                       : UNLIMITED});
    }
}

std::optional<Solution>
LightUp(const Task& task, const VirtualTopology& topology, const Routing& routing)
{
    struct Filling
    {
        LightpathId lightpath = 0;
        Units spare = 0;
    };

    const Plan& plan = task.blank;
    std::vector<Filling> fillings(topology.arcs.size());
    std::vector<Demand> wanted;
    Solution solution;
    for (DemandId demand = 0; demand < routing.size(); ++demand)
    {
        for (const Piece& piece : routing[demand])
        {
            for (Units left = piece.units; left > 0;)
            {
                Units units = left;
                for (const ArcId arc : piece.arcs)
                {
                    if (fillings[arc].spare == 0)
                    {
                        fillings[arc] = {static_cast<LightpathId>(wanted.size()),
                                         topology.capacity};
                        wanted.push_back({topology.arcs[arc].from,
                                          topology.arcs[arc].to,
                                          Usable(plan, *plan.capacityMbps)});
                    }
                    units = std::min(units, fillings[arc].spare);
                }
                Route& route = solution.routes.emplace_back();
                route.demand = demand;
                route.mbps = plan.demands[demand].mbps * static_cast<double>(units) /
                             static_cast<double>(topology.demands[demand]);
                for (const ArcId arc : piece.arcs)
                {
                    route.lightpaths.push_back(fillings[arc].lightpath);
                    fillings[arc].spare -= units;
                }
                left -= units;
            }
        }
    }
    std::optional<std::vector<Lightpath>> lightpaths = AssignWavelengths(task, wanted);
    if (!lightpaths)
    {
        return std::nullopt;
    }
    solution.lightpaths = std::move(*lightpaths);
    solution.score.objective = 2 * static_cast<double>(wanted.size());
    return solution;
}

} // namespace ns3::optinet::grooming
