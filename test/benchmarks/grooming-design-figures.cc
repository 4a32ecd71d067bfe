// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-equipment.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace ns3::optinet
{

namespace
{

/// The share of the routes that pass a node twice, as light or switched.
double
MeasureLoopingShare(const Plan& plan)
{
    double looping = 0;
    for (const Route& route : plan.routes)
    {
        std::set<NodeId> passed{plan.demands[route.demand].source};
        size_t steps = 0;
        for (const LightpathId id : route.lightpaths)
        {
            for (const LinkId fiber : plan.lightpaths[id].links)
            {
                passed.insert(plan.network.links[fiber].to);
                ++steps;
            }
        }
        looping += passed.size() <= steps ? 1 : 0;
    }
    return looping / static_cast<double>(plan.routes.size());
}

/// The limits are the figures of ruin and recreate with no more than a descent on delay after it.
bool
ShortensGroomedRoutes(const std::string& name, size_t mostLightpaths, double mostDelayMs)
{
    const Instance instance = ReadInstance(DataFolder("sndlib/native") + name + ".txt");
    const auto measure = [&](const std::string& label, const SolveOptions& options) {
        Plan plan = SolveAllowingUnrouted(Problem::GROOM, instance, options);
        fmt::print("{:<12}{:<20}{:>13}{:>9.2f}{:>9.2f}{:>7.1f}{:>8.0f}%",
                   name,
                   label,
                   2 * plan.lightpaths.size(),
                   *plan.summary.meanDelayMs,
                   *plan.summary.meanStretch,
                   *plan.summary.maxStretch,
                   100 * MeasureLoopingShare(plan));
        return plan;
    };
    SolveOptions options;
    bool isMet = EndLine(measure("", options).lightpaths.size() <= mostLightpaths);
    options.budget.target = 2 * mostLightpaths;
    const Plan tied = measure(fmt::format("--target {}", 2 * mostLightpaths), options);
    isMet = EndLine(tied.lightpaths.size() <= mostLightpaths &&
                    tied.summary.meanDelayMs < mostDelayMs) &&
            isMet;
    options.budget.target.reset();
    options.maxStretch = 1.5;
    isMet = EndLine(measure("--max-stretch 1.5", options).unrouted.empty()) && isMet;
    options.maxStretch.reset();
    options.objective = Objective::DELAY;
    return EndLine(measure("--objective delay", options).summary.maxStretch < 1 + 1e-9) && isMet;
}

/// A ring with two chords through random points, and six demands.
Instance
DrawSixSites(Random& random)
{
    constexpr NodeId NODES = 6;
    Instance instance;
    std::vector<Position> points;
    for (NodeId node = 0; node < NODES; ++node)
    {
        instance.network.nodes.push_back({std::to_string(node)});
        points.push_back({1000 * random.Uniform(), 1000 * random.Uniform()});
        instance.demands.push_back(
            {node, (node + 1 + random.Below(NODES - 1)) % NODES, 10.0 * (1 + random.Below(20))});
    }
    for (NodeId link = 0; link < NODES + 2; ++link)
    {
        const NodeId a = link % NODES;
        const NodeId b = (a + (link < NODES ? 1 : 3)) % NODES;
        const double delayMs =
            FIBER_MS_PER_KM * std::hypot(points[a].x - points[b].x, points[a].y - points[b].y);
        instance.network.links.push_back({a, b, std::nullopt, delayMs});
        instance.network.links.push_back({b, a, std::nullopt, delayMs});
    }
    return instance;
}

bool
MixesModesCheaply(uint64_t seed)
{
    Random random(seed, 0);
    const Instance instance = DrawSixSites(random);
    SolveOptions options;
    options.objective = Objective::COST;
    options.modes = {{"40", 40, 2500, 4}, {"100", 100, 1400, 7}, {"400", 400, 700, 16}};
    options.prices = {{Equipment::FIBER_PORT, 8 * random.Uniform()},
                      {Equipment::FIBER_KM, 0.03 * random.Uniform()},
                      {Equipment::BYPASS, 2 * random.Uniform()},
                      {Equipment::SWITCHED_GBPS, 30 * random.Uniform()}};
    const double mixed =
        *SolveAllowingUnrouted(Problem::GROOM, instance, options).summary.objective;
    double single = INFINITY;
    for (const TransceiverMode& mode : options.modes)
    {
        SolveOptions alone = options;
        alone.modes = {mode};
        const Plan plan = SolveAllowingUnrouted(Problem::GROOM, instance, alone);
        single = plan.unrouted.empty() ? std::min(single, *plan.summary.objective) : single;
    }
    options.method = "exact";
    const Summary exact = SolveAllowingUnrouted(Problem::GROOM, instance, options).summary;
    const double gap = mixed / *exact.objective - 1;
    fmt::print("{:<6}{:>9.1f}{:>10.1f}{:>9.1f}{:>11.1f}{:>7.1f}%",
               seed,
               mixed,
               single,
               *exact.objective,
               *exact.lowerBound,
               100 * gap);
    return EndLine(gap <= 0.02 && mixed <= single * (1 + 1e-9));
}

} // namespace

bool
MeetsGroomingDesignFigures()
{
    fmt::print("{:<32}{:>13}{:>9}{:>9}{:>7}{:>9}\n",
               "network",
               "transceivers",
               "mean ms",
               "stretch",
               "worst",
               "looping");
    bool isMet = ShortensGroomedRoutes("germany50", 80, 2.72);
    isMet = ShortensGroomedRoutes("nobel-eu", 53, 10.47) && isMet;
    fmt::print("\n{:<6}{:>9}{:>10}{:>9}{:>11}{:>8}\n",
               "seed",
               "best",
               "one mode",
               "exact",
               "its bound",
               "gap");
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        isMet = MixesModesCheaply(seed) && isMet;
    }
    return isMet;
}

} // namespace ns3::optinet
