// SPDX-License-Identifier: GPL-2.0-only

#include "hose-mix.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-random.h"
#include "ns3/optinet-text.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

using Flows = std::vector<InstalledFlow*>;

/// Gives each group in turn as much as is left, all of its flows the same part of their rates.
void
Fill(double ingressMbps, const std::vector<Flows>& groups)
{
    for (const Flows& group : groups)
    {
        double wantedMbps = 0;
        for (const InstalledFlow* flow : group)
        {
            wantedMbps += flow->mbps;
        }
        const double share = wantedMbps > ingressMbps ? ingressMbps / wantedMbps : 1;
        ingressMbps = std::max(0.0, ingressMbps - wantedMbps);
        for (InstalledFlow* flow : group)
        {
            flow->mixShares.push_back(share);
        }
    }
}

/// The flows by how much of their traffic crosses the links, from the most.
std::vector<Flows>
GroupByCrossing(const Flows& flows, const std::vector<LinkId>& links)
{
    std::map<double, Flows, std::greater<>> byCrossing;
    for (InstalledFlow* flow : flows)
    {
        double crossing = 0;
        for (const InstalledRoute& route : flow->routes)
        {
            for (const InstalledRoute::Step& step : route.steps)
            {
                crossing +=
                    std::count(links.begin(), links.end(), step.hop) > 0 ? route.way.share : 0;
            }
        }
        byCrossing[crossing].push_back(flow);
    }
    std::vector<Flows> groups;
    groups.reserve(byCrossing.size());
    for (auto& [crossing, group] : byCrossing)
    {
        groups.push_back(std::move(group));
    }
    return groups;
}

std::vector<LinkId>
ChooseWorstLinks(Installation& net, const std::vector<Flows>& trunks)
{
    std::pair<double, LinkId> fullest{-1, 0};
    for (const Flows& flows : trunks)
    {
        for (size_t egress = 0; flows.size() > 1 && egress < flows.size(); ++egress)
        {
            for (const InstalledRoute& route : flows[egress]->routes)
            {
                for (const InstalledRoute::Step& step : route.steps)
                {
                    const InstalledHop& hop = net.hops[step.hop];
                    fullest = std::max(fullest,
                                       {SumOf(hop.plannedMbps) / hop.row.capacityMbps, step.hop});
                }
            }
        }
    }
    if (!net.scenario.worstLink && fullest.first < 0)
    {
        return {};
    }
    net.scenario.worstLink =
        net.scenario.worstLink.value_or(fmt::format("link:{}", fullest.second));
    try
    {
        return FindOneWayLinks(net.plan.network, *net.scenario.worstLink);
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(fmt::format("--hose-mix: {}", error.what()));
    }
}

void
MixAtRandom(Installation& net, const std::vector<Flows>& trunks)
{
    constexpr double MOST_INTERVALS = 2000;
    Scenario& scenario = net.scenario;
    const double duration = *scenario.durationSeconds;
    const double interval = scenario.mixIntervalSeconds.value_or(std::max(duration / 20, 1e-9));
    scenario.mixIntervalSeconds = interval;
    if (duration / interval > MOST_INTERVALS)
    {
        throw std::invalid_argument(
            fmt::format("--mix-interval: the duration may have at most {} intervals",
                        MOST_INTERVALS));
    }
    for (size_t trunk = 0; trunk < trunks.size(); ++trunk)
    {
        Random random(*scenario.seed, trunk);
        std::vector<Flows> order;
        for (InstalledFlow* flow : trunks[trunk])
        {
            order.push_back({flow});
        }
        for (int number = 0; number * interval < duration * (1 - 1e-12); ++number)
        {
            random.Shuffle(order);
            Fill(net.plan.trunks[trunk].ingressMbps, order);
            for (InstalledFlow* flow : trunks[trunk])
            {
                flow->meanShare += flow->mixShares.back() *
                                   std::min(interval, duration - number * interval) / duration;
            }
        }
    }
}

} // namespace

void
MixHoses(Installation& installation)
{
    std::vector<Flows> trunks(installation.plan.trunks.size());
    for (InstalledFlow& flow : installation.flows)
    {
        if (const std::optional<TrunkId>& trunk = installation.plan.demands[flow.demand].trunk)
        {
            trunks[*trunk].push_back(&flow);
            flow.mixShares.clear();
            flow.meanShare = 0;
        }
    }
    const HoseMix mix = installation.scenario.hoseMix;
    if (mix != HoseMix::PROPORTIONAL &&
        std::none_of(trunks.begin(), trunks.end(), [](const Flows& flows) {
            return flows.size() > 1;
        }))
    {
        installation.assumptions.emplace_back("--hose-mix has no effect: the plan has no hose");
    }
    if (mix == HoseMix::RANDOM)
    {
        MixAtRandom(installation, trunks);
        return;
    }
    const std::vector<LinkId> worst =
        mix == HoseMix::WORST ? ChooseWorstLinks(installation, trunks) : std::vector<LinkId>();
    for (size_t trunk = 0; trunk < trunks.size(); ++trunk)
    {
        Fill(installation.plan.trunks[trunk].ingressMbps, GroupByCrossing(trunks[trunk], worst));
        for (InstalledFlow* flow : trunks[trunk])
        {
            flow->meanShare = flow->mixShares.front();
        }
    }
}

} // namespace ns3::optinet
