// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-demand-patterns.h"

#include "optinet-connectivity.h"
#include "optinet-text.h"
#include "optinet-units.h"

#include "ns3/optinet-random.h"
#include "ns3/optinet-ranges.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace ns3::optinet
{

namespace
{

constexpr uint64_t MOST_PAIRS = 100'000;

/// Sorted numbers below `count`: all, or MOST_PAIRS by Floyd's sampling.
std::set<uint64_t>
DrawNumbers(uint64_t count)
{
    std::set<uint64_t> drawn;
    Random random(1, 0);
    for (uint64_t last = count - std::min(count, MOST_PAIRS); last < count; ++last)
    {
        const auto number = static_cast<uint64_t>(random.Uniform() * static_cast<double>(last + 1));
        drawn.insert(drawn.count(number) > 0 ? last : number);
    }
    return drawn;
}

/// Returns the words for them too.
std::pair<std::vector<Demand>, std::string>
PairNodes(const Network& network)
{
    std::vector<std::vector<NodeId>> groups = FindStrongComponents(network);
    if (network.links.empty())
    {
        groups.assign(1, std::vector<NodeId>(network.nodes.size()));
        std::iota(groups.front().begin(), groups.front().end(), 0);
    }
    const auto countPairs = [](const std::vector<NodeId>& group) {
        return uint64_t{group.size()} * (group.size() - 1);
    };
    uint64_t pairs = 0;
    for (const std::vector<NodeId>& group : groups)
    {
        pairs += countPairs(group);
    }
    if (pairs == 0)
    {
        throw std::invalid_argument("no two nodes can reach each other");
    }
    std::vector<Demand> demands;
    auto group = groups.begin();
    uint64_t before = 0;
    for (const uint64_t number : DrawNumbers(pairs))
    {
        while (number - before >= countPairs(*group))
        {
            before += countPairs(*group++);
        }
        const uint64_t source = (number - before) / (group->size() - 1);
        const uint64_t other = (number - before) % (group->size() - 1);
        demands.push_back({(*group)[source], (*group)[other + (other >= source ? 1 : 0)]});
    }
    return {demands,
            fmt::format("{}{} of nodes{}",
                        pairs > MOST_PAIRS ? FormatCount(MOST_PAIRS) + " drawn from the " : "all ",
                        Plural(pairs, "ordered pair"),
                        groups.size() > 1
                            ? fmt::format(" within the {}", Plural(groups.size(), "component"))
                            : "")};
}

void
RequireRatesInRange(const Instance& instance)
{
    const auto require = [](double mbps) {
        if (!(mbps > 0 && mbps <= MAX_RATE_MBPS))
        {
            throw std::invalid_argument(
                fmt::format("a demand would have {:g} Mb/s, and has to be above 0 and at most {:g}",
                            mbps,
                            MAX_RATE_MBPS));
        }
    };
    for (const Demand& demand : instance.demands)
    {
        require(demand.mbps);
    }
    for (const Trunk& trunk : instance.trunks)
    {
        require(trunk.ingressMbps);
    }
}

/// Returns what a node's mass is.
std::string
ShareByGravity(Instance& instance, double totalMbps)
{
    const std::vector<Link>& links = instance.network.links;
    const bool isSized = AllOf(links, &Link::capacityMbps);
    std::vector<double> masses(instance.network.nodes.size(), links.empty() ? 1 : 0);
    for (const Link& link : links)
    {
        masses[link.from] += isSized ? *link.capacityMbps : 1;
    }
    const auto weigh = [&](const Demand& each) {
        return masses[each.source] * masses[each.target];
    };
    const double sum = SumBy(instance.demands, weigh);
    for (Demand& demand : instance.demands)
    {
        demand.mbps = totalMbps * weigh(demand) / sum;
    }
    return isSized && !links.empty() ? "the capacities of their links" : "their numbers of links";
}

} // namespace

bool
IsDemandPattern(std::string_view text)
{
    return text.substr(0, 8) == "uniform:" || text.substr(0, 8) == "gravity:";
}

void
MakeDemands(Instance& instance, std::string_view pattern)
{
    const double mbps = ParseRate(pattern.substr(pattern.find(':') + 1));
    std::string pairs;
    std::tie(instance.demands, pairs) = PairNodes(instance.network);
    for (Demand& demand : instance.demands)
    {
        demand.mbps = mbps;
    }
    instance.assumptions.push_back(
        pattern.front() == 'u'
            ? fmt::format("the demands are made up: {} for each of {}", FormatRate(mbps), pairs)
            : fmt::format("the demands are made up: {} in all for {}, by the product of {}",
                          FormatRate(mbps),
                          pairs,
                          ShareByGravity(instance, mbps)));
    RequireRatesInRange(instance);
}

void
ScaleDemands(Instance& instance, double factor)
{
    if (instance.demandsAreLightpaths)
    {
        throw std::invalid_argument("the demands are whole lightpaths, and have no rate to scale");
    }
    for (Demand& demand : instance.demands)
    {
        demand.mbps *= factor;
    }
    for (Trunk& trunk : instance.trunks)
    {
        trunk.ingressMbps *= factor;
    }
    for (DemandMatrix& matrix : instance.matrices)
    {
        matrix.mbps = Transform(matrix.mbps, [factor](double mbps) { return mbps * factor; });
    }
    RequireRatesInRange(instance);
    instance.assumptions.push_back(fmt::format("the demands are multiplied by {}", factor));
}

void
MakeSymmetric(Instance& instance)
{
    if (!instance.trunks.empty())
    {
        throw std::invalid_argument("a trunk has one ingress, and cannot be turned round");
    }
    std::map<std::tuple<NodeId, NodeId, TrafficClass>, double> sums;
    for (const Demand& demand : instance.demands)
    {
        sums[{demand.source, demand.target, demand.trafficClass}] += demand.mbps;
    }
    std::vector<Demand> added;
    uint64_t raised = 0;
    for (Demand& demand : instance.demands)
    {
        const double own = sums[{demand.source, demand.target, demand.trafficClass}];
        double& back = sums[{demand.target, demand.source, demand.trafficClass}];
        if (back == 0 || (instance.demandsAreLightpaths && back < own))
        {
            Demand& mirrored = added.emplace_back(demand);
            std::swap(mirrored.source, mirrored.target);
            back += instance.demandsAreLightpaths ? 1 : 0;
        }
        else if (own < back && !instance.demandsAreLightpaths)
        {
            demand.mbps = back * (demand.mbps / own);
            ++raised;
        }
    }
    Append(instance.demands, added);
    RequireRatesInRange(instance);
    instance.assumptions.push_back(
        fmt::format("both directions of each pair have the larger rate: {} added, and {} raised",
                    Plural(added.size(), "demand"),
                    FormatCount(raised)));
}

} // namespace ns3::optinet
