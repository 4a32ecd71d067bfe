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

/// The link that the worst mix is to fill, and the phase in which it can fill it most.
struct Aim
{
    LinkId link = 0;
    const Phase* phase = nullptr;
};

/// The flows by how much of their traffic crosses the link, from the most.
std::vector<Flows>
GroupByCrossing(const Installation& net, const Flows& flows, const Aim& aim)
{
    std::map<double, Flows, std::greater<>> byCrossing;
    for (InstalledFlow* flow : flows)
    {
        double crossing = 0;
        for (size_t index = 0; index < flow->routes.size() && aim.phase != nullptr; ++index)
        {
            const InstalledRoute& route = flow->routes[index];
            for (const InstalledRoute::Step& step :
                 aim.phase->GetSteps(flow - net.flows.data(), index, route.steps))
            {
                crossing += step.hop == aim.link ? route.way.share : 0;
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

/// For each link that a hose crosses in the phase, the utilization under its worst mix.
std::map<LinkId, double>
FindWorstUtilizations(const Installation& net, const std::vector<Flows>& trunks, const Phase& phase)
{
    Plan plan = net.plan;
    plan.lsps.clear();
    std::map<LinkId, double> utilizations;
    for (size_t number = 0; number < net.flows.size(); ++number)
    {
        const InstalledFlow& flow = net.flows[number];
        const std::optional<TrunkId>& trunk = plan.demands[flow.demand].trunk;
        for (size_t route = 0; route < flow.routes.size(); ++route)
        {
            Lsp& lsp = plan.lsps.emplace_back(
                Lsp{flow.demand, flow.mbps * flow.routes[route].way.share, {}});
            for (const InstalledRoute::Step& step :
                 phase.GetSteps(number, route, flow.routes[route].steps))
            {
                lsp.links.push_back(step.hop);
                if (trunk && trunks[*trunk].size() > 1)
                {
                    utilizations[step.hop] = 0;
                }
            }
        }
    }
    const std::vector<ClassRates> reserved = Reservations(plan);
    for (auto& [link, utilization] : utilizations)
    {
        utilization = SumOf(reserved[link]) / LinkCapacityMbps(plan, link);
    }
    return utilizations;
}

Aim
ChooseAim(Installation& net, const std::vector<Flows>& trunks)
{
    std::optional<std::string>& name = net.scenario.worstLink;
    std::vector<LinkId> named;
    try
    {
        named = name ? FindOneWayLinks(net.plan.network, *name) : named;
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(fmt::format("--hose-mix: {}", error.what()));
    }
    Aim aim;
    double highest = 0;
    for (size_t index = 0;
         index < net.phases.size() && net.phases[index].fromSeconds < *net.scenario.durationSeconds;
         ++index)
    {
        for (const auto& [link, utilization] :
             FindWorstUtilizations(net, trunks, net.phases[index]))
        {
            if (utilization > highest &&
                (!name || std::count(named.begin(), named.end(), link) > 0))
            {
                highest = utilization;
                aim = {link, &net.phases[index]};
            }
        }
    }
    if (aim.phase == nullptr && name)
    {
        net.assumptions.push_back(fmt::format(
            "no hose crosses {}, so all mixes are the same to it, and the proportional one is sent",
            *name));
    }
    if (aim.phase != nullptr && !name)
    {
        name = fmt::format("link:{}", aim.link);
    }
    return aim;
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
    const Aim aim = mix == HoseMix::WORST ? ChooseAim(installation, trunks) : Aim();
    for (size_t trunk = 0; trunk < trunks.size(); ++trunk)
    {
        Fill(installation.plan.trunks[trunk].ingressMbps,
             GroupByCrossing(installation, trunks[trunk], aim));
        for (InstalledFlow* flow : trunks[trunk])
        {
            flow->meanShare = flow->mixShares.front();
        }
    }
}

} // namespace ns3::optinet
