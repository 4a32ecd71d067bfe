// SPDX-License-Identifier: GPL-2.0-only

#include "figures.h"

#include "ns3/optinet-check.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::optinet
{

namespace
{

/// The demands whose routes pass other nodes or fibers than before, whatever their wavelengths.
size_t
CountRerouted(const Plan& before, const Plan& after)
{
    using Fibers = std::vector<std::vector<LinkId>>;
    const auto list = [](const Plan& plan) {
        std::vector<std::set<Fibers>> routes(plan.demands.size());
        const auto add = [&](DemandId demand, const std::vector<LightpathId>& ids) {
            Fibers fibers;
            fibers.reserve(ids.size());
            for (const LightpathId id : ids)
            {
                fibers.push_back(plan.lightpaths[id].links);
            }
            routes[demand].insert(fibers);
        };
        for (const Route& route : plan.routes)
        {
            add(route.demand, route.lightpaths);
        }
        for (const Lsp& lsp : plan.lsps)
        {
            add(lsp.demand, lsp.links);
        }
        return routes;
    };
    const std::vector<std::set<Fibers>> old = list(before);
    const std::vector<std::set<Fibers>> present = list(after);
    size_t count = 0;
    for (DemandId id = 0; id < old.size(); ++id)
    {
        count +=
            std::includes(present[id].begin(), present[id].end(), old[id].begin(), old[id].end())
                ? 0
                : 1;
    }
    return count;
}

/// Each demand grows by 0 to 60% in each of three periods. At most half as many may move as in a
/// new design, in an order that overloads nothing.
bool
GrowsWithFewMoves(Problem problem, const char* name, Instance instance, double capacityMbps)
{
    SolveOptions options;
    options.capacityMbps = capacityMbps;
    options.granularityMbps = problem == Problem::GROOM ? std::optional(0.0) : std::nullopt;
    Plan grown = SolveChecked(problem, instance, options);
    Plan anew = grown;
    Random random(1, 0);
    bool isMet = true;
    for (int period = 1; period <= 3; ++period)
    {
        for (Demand& demand : instance.demands)
        {
            demand.mbps *= 1 + 0.6 * random.Uniform();
        }
        SolveOptions from;
        from.installed = std::make_shared<const Plan>(grown);
        grown = SolveChecked(problem, instance, from);
        const Plan before = std::exchange(anew, SolveChecked(problem, instance, options));
        const size_t rerouted = CountRerouted(before, anew);
        fmt::print("{:<7}{:<11}{:>7}{:>12}{:>7}{:>7}{:>9}{:>9.1f}{:>12}{:>7}",
                   NameOf(problem),
                   name,
                   period,
                   grown.lightpaths.size(),
                   grown.lightpaths.size() - from.installed->lightpaths.size(),
                   grown.moves.size(),
                   *grown.summary.movesFit ? "yes" : "no",
                   *grown.summary.seconds,
                   anew.lightpaths.size(),
                   rerouted);
        isMet = EndLine(2 * grown.moves.size() <= rerouted && *grown.summary.movesFit) && isMet;
    }
    return isMet;
}

/// The stack's own steps must leave the routes of its grooming no slower.
bool
KeepsGroomedRoutesShort(const Instance& germany)
{
    SolveOptions options;
    options.capacityMbps = 40;
    const Summary stack = SolveChecked(Problem::STACK, germany, options).summary;
    options.headroom = 0.1;
    options.maxSplits = 1;
    const Summary groom = SolveChecked(Problem::GROOM, germany, options).summary;
    fmt::print("\nstack on germany50: {} transceivers, stretch {:.2f} in the mean and {:.1f} at "
               "worst; its grooming: {}, {:.2f} and {:.1f}",
               *stack.objective,
               *stack.meanStretch,
               *stack.maxStretch,
               *groom.objective,
               *groom.meanStretch,
               *groom.maxStretch);
    return EndLine(*stack.objective <= *groom.objective &&
                   *stack.meanDelayMs <= *groom.meanDelayMs * (1 + 1e-9));
}

bool
MixesModesAtLeastCost(const Instance& nsfnet, Protection protection)
{
    SolveOptions options;
    options.objective = Objective::COST;
    options.protection = protection;
    options.prices = {{Equipment::FIBER_PORT, 15},
                      {Equipment::FIBER_KM, 0.01},
                      {Equipment::SWITCHED_GBPS, 4}};
    options.modes = {{"OC-3", 155, 6000, 4}, {"OC-12", 622, 4000, 10}, {"OC-48", 2488, 2000, 25}};
    const double cost = *SolveChecked(Problem::STACK, nsfnet, options).summary.objective;
    fmt::print("stack on nsfnet, protection {}: the mix of modes costs {:.0f}",
               NameOf(protection),
               cost);
    bool isMet = true;
    // The reach of OC-48 is shorter than several of the fibers.
    for (const TransceiverMode& mode : std::vector{options.modes[0], options.modes[1]})
    {
        options.modes = {mode};
        const double alone = *SolveChecked(Problem::STACK, nsfnet, options).summary.objective;
        fmt::print(", {} alone {:.0f}", mode.name, alone);
        isMet = isMet && cost <= alone * (1 + 1e-9);
    }
    return EndLine(isMet);
}

} // namespace

bool
MeetsStackFigures()
{
    const std::string examples = OPTINET_SOURCE_DIR "/examples/nsfnet/";
    const Instance nsfnet = ReadInstance(examples + "links.csv", examples + "demands.csv");
    const Instance germany = ReadInstance(DataFolder("sndlib/native") + "germany50.txt");
    fmt::print("{:<25}{:>12}{:>7}{:>7}{:>9}{:>9}{:>12}{:>7}\n",
               "plan   network     period",
               "lightpaths",
               "added",
               "moved",
               "in order",
               "seconds",
               "anew",
               "moved");
    bool isMet = true;
    for (const Problem problem : {Problem::GROOM, Problem::STACK})
    {
        isMet = GrowsWithFewMoves(problem, "nsfnet", nsfnet, 622) && isMet;
        isMet = GrowsWithFewMoves(problem, "germany50", germany, 40) && isMet;
    }
    isMet = KeepsGroomedRoutesShort(germany) && isMet;
    isMet = MixesModesAtLeastCost(nsfnet, Protection::NONE) && isMet;
    return MixesModesAtLeastCost(nsfnet, Protection::FRR) && isMet;
}

} // namespace ns3::optinet
