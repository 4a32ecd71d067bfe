// SPDX-License-Identifier: GPL-2.0-only

#include "offered-load.h"

#include <set>

namespace ns3::optinet
{

namespace
{

/// What each flow sends past its ingress in one interval of the hose mix.
std::vector<double>
AdmittedMbps(const Installation& net, size_t interval)
{
    std::vector<double> admitted;
    std::vector<double> trunkMbps(net.plan.trunks.size());
    const auto isPoliced = [&](const InstalledFlow& flow) {
        return net.scenario.police && !IsAssuredDscp(net.GetDscp(flow));
    };
    for (const InstalledFlow& flow : net.flows)
    {
        const double share =
            *net.scenario.load * flow.mixShares[std::min(interval, flow.mixShares.size() - 1)];
        admitted.push_back(flow.mbps * (isPoliced(flow) ? std::min(share, 1.0) : share));
        if (const std::optional<TrunkId>& trunk = net.plan.demands[flow.demand].trunk)
        {
            trunkMbps[*trunk] += admitted.back();
        }
    }
    for (size_t flow = 0; flow < admitted.size(); ++flow)
    {
        const std::optional<TrunkId>& trunk = net.plan.demands[net.flows[flow].demand].trunk;
        if (trunk && isPoliced(net.flows[flow]) && admitted[flow] > 0)
        {
            admitted[flow] *=
                std::min(1.0, net.plan.trunks[*trunk].ingressMbps / trunkMbps[*trunk]);
        }
    }
    return admitted;
}

std::vector<ClassRates>
OfferedMbps(const Installation& net, const Phase& phase, size_t interval)
{
    const std::vector<double> admitted = AdmittedMbps(net, interval);
    const uint32_t packetBytes = net.scenario.packetBytes;
    std::vector<ClassRates> offered(net.hops.size());
    for (size_t flow = 0; flow < net.flows.size(); ++flow)
    {
        const std::vector<InstalledRoute>& routes = net.flows[flow].routes;
        for (size_t route = 0; route < routes.size(); ++route)
        {
            const auto detour = phase.detours.find({flow, route});
            for (const InstalledRoute::Step& step :
                 detour != phase.detours.end() ? detour->second.steps : routes[route].steps)
            {
                if (const Ptr<Transmitter>& transmitter = net.hops[step.hop].transmitter)
                {
                    offered[step.hop][net.GetClass(net.flows[flow])] +=
                        admitted[flow] * routes[route].way.share *
                        transmitter->GetWireBytes(packetBytes, step.labels) / packetBytes;
                }
            }
        }
    }
    return offered;
}

/// The times within the measured time at which a phase or a hose mix begins, and then its end.
std::vector<double>
ListChanges(const Installation& net)
{
    const double duration = *net.scenario.durationSeconds;
    std::set<double> changes{duration};
    for (const Phase& phase : net.phases)
    {
        changes.insert(std::min(phase.fromSeconds, duration));
    }
    const double interval = net.scenario.mixIntervalSeconds.value_or(duration);
    for (int number = 1; number * interval < duration * (1 - 1e-12); ++number)
    {
        changes.insert(number * interval);
    }
    return {changes.begin(), changes.end()};
}

} // namespace

void
ComputeOfferedLoads(Installation& installation)
{
    const std::vector<ClassRates> first = OfferedMbps(installation, installation.phases.front(), 0);
    const std::vector<double> changes = ListChanges(installation);
    const double duration = changes.back();
    for (size_t index = 0; index + 1 < changes.size(); ++index)
    {
        const double middle = (changes[index] + changes[index + 1]) / 2;
        const Phase& phase =
            *std::find_if(installation.phases.rbegin(),
                          installation.phases.rend(),
                          [&](const Phase& each) { return each.fromSeconds <= middle; });
        const auto interval = static_cast<size_t>(
            middle / installation.scenario.mixIntervalSeconds.value_or(duration));
        const std::vector<ClassRates> rates = OfferedMbps(installation, phase, interval);
        for (size_t hop = 0; hop < rates.size(); ++hop)
        {
            OfferedLoad& offered = installation.hops[hop].offered;
            offered.firstMbps = first[hop];
            for (const TrafficClass trafficClass : ALL_CLASSES)
            {
                offered.meanMbps[trafficClass] +=
                    rates[hop][trafficClass] * ((changes[index + 1] - changes[index]) / duration);
            }
            if (SumOf(rates[hop]) > offered.peakMbps * (1 + 1e-12))
            {
                offered.peakMbps = SumOf(rates[hop]);
                offered.peakCause = phase.cuts.empty() ? std::nullopt : std::optional(phase.cuts);
            }
        }
    }
}

} // namespace ns3::optinet
