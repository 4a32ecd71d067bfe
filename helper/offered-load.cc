// SPDX-License-Identifier: GPL-2.0-only

#include "offered-load.h"

#include "ns3/optinet-queueing.h"

#include <set>

namespace ns3::optinet
{

namespace
{

/// What a token bucket of `limitMbps` lets through. It admits as an M/D/1/K queue does.
double
PassBucket(const Installation& net, size_t flow, double mbps, double limitMbps)
{
    const Scenario& scenario = net.scenario;
    const bool isRandom =
        GetPattern(scenario, net.GetClass(net.flows[flow])) != TrafficPattern::CBR && limitMbps > 0;
    return isRandom ? limitMbps * SolveMd1k(mbps / limitMbps, scenario.policeBurstPackets).busy
                    : std::min(mbps, limitMbps);
}

/// While the bucket of a hose's ingress is short, it refuses the same share of every egress's
/// packets, whose own buckets then limit the rest. For Poisson traffic this is an approximation.
void
PoliceTrunk(const Installation& net,
            double ingressMbps,
            const std::vector<size_t>& flows,
            std::vector<double>& mbps)
{
    if (flows.size() == 1)
    {
        mbps[flows[0]] = PassBucket(net,
                                    flows[0],
                                    mbps[flows[0]],
                                    std::min(ingressMbps, net.flows[flows[0]].mbps));
        return;
    }
    const auto passed = [&](double share) {
        double sum = 0;
        for (const size_t flow : flows)
        {
            sum += PassBucket(net, flow, share * mbps[flow], net.flows[flow].mbps);
        }
        return sum;
    };
    const double most = PassBucket(net, flows[0], passed(1), ingressMbps);
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 40; ++halving)
    {
        (passed((low + high) / 2) < most ? low : high) = (low + high) / 2;
    }
    for (const size_t flow : flows)
    {
        mbps[flow] = PassBucket(net, flow, high * mbps[flow], net.flows[flow].mbps);
    }
}

} // namespace

std::vector<double>
AdmittedMbps(const Installation& net, size_t interval)
{
    std::vector<double> mbps;
    std::map<TrunkId, std::vector<size_t>> policedTrunks;
    for (const InstalledFlow& flow : net.flows)
    {
        mbps.push_back(flow.mbps * *net.scenario.load * flow.GetShare(interval));
        if (!net.scenario.police || IsAssuredDscp(net.GetDscp(flow)))
        {
            continue;
        }
        if (const std::optional<TrunkId>& trunk = net.plan.demands[flow.demand].trunk)
        {
            policedTrunks[*trunk].push_back(mbps.size() - 1);
        }
        else
        {
            mbps.back() = PassBucket(net, mbps.size() - 1, mbps.back(), flow.mbps);
        }
    }
    for (const auto& [trunk, flows] : policedTrunks)
    {
        PoliceTrunk(net, net.plan.trunks[trunk].ingressMbps, flows, mbps);
    }
    return mbps;
}

ClassRates
ShareOut(const InstalledHop& hop, const ClassRates& offeredMbps)
{
    const auto servedAt = [&](double mbpsPerWeight) {
        ClassRates served{};
        for (const TrafficClass trafficClass : ALL_CLASSES)
        {
            served[trafficClass] = std::min(offeredMbps[trafficClass],
                                            trafficClass == TrafficClass::EF
                                                ? hop.row.capacityMbps
                                                : mbpsPerWeight * (*hop.weights)[trafficClass]);
        }
        return served;
    };
    double low = 0;
    double high = 1e16 * hop.row.capacityMbps;
    for (int halving = 0; halving < 100; ++halving)
    {
        (SumOf(servedAt((low + high) / 2)) < hop.row.capacityMbps ? low : high) = (low + high) / 2;
    }
    return servedAt(low);
}

namespace
{

/// The bytes on the wire for each IP byte.
double
GetFramingFactor(const Installation& net,
                 const Transmitter& transmitter,
                 TrafficClass trafficClass,
                 uint32_t labels)
{
    double bytes = 0;
    for (const PacketSize& size : net.packetSizes[trafficClass])
    {
        bytes += size.share * transmitter.GetWireBytes(size.bytes, labels);
    }
    return bytes / net.GetMeanPacketBytes(trafficClass);
}

std::vector<ClassRates>
OfferedMbps(const Installation& net, const Phase& phase, size_t interval)
{
    const std::vector<double> admitted = AdmittedMbps(net, interval);

    std::vector<ClassRates> offered(net.hops.size());
    for (size_t flow = 0; flow < net.flows.size(); ++flow)
    {
        const std::vector<InstalledRoute>& routes = net.flows[flow].routes;
        for (size_t route = 0; route < routes.size(); ++route)
        {
            for (const InstalledRoute::Step& step :
                 phase.GetSteps(flow, route, routes[route].steps))
            {
                if (const Ptr<Transmitter>& transmitter = net.hops[step.hop].transmitter)
                {
                    const TrafficClass trafficClass = net.GetClass(net.flows[flow]);
                    offered[step.hop][trafficClass] +=
                        admitted[flow] * routes[route].way.share *
                        GetFramingFactor(net, *transmitter, trafficClass, step.labels);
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

std::vector<Stretch>
ListStretches(const Installation& net)
{
    const std::vector<double> changes = ListChanges(net);
    const double duration = changes.back();
    std::vector<Stretch> stretches;
    for (size_t index = 0; index + 1 < changes.size(); ++index)
    {
        const double middle = (changes[index] + changes[index + 1]) / 2;
        stretches.push_back(
            {&*std::find_if(net.phases.rbegin(),
                            net.phases.rend(),
                            [&](const Phase& each) { return each.fromSeconds <= middle; }),
             static_cast<size_t>(middle / net.scenario.mixIntervalSeconds.value_or(duration)),
             (changes[index + 1] - changes[index]) / duration});
    }
    return stretches;
}

void
ComputeOfferedLoads(Installation& installation)
{
    const std::vector<ClassRates> first = OfferedMbps(installation, installation.phases.front(), 0);
    for (const Stretch& stretch : ListStretches(installation))
    {
        const Phase& phase = *stretch.phase;
        const double share = stretch.share;
        const std::vector<ClassRates> rates = OfferedMbps(installation, phase, stretch.interval);
        for (size_t hop = 0; hop < rates.size(); ++hop)
        {
            installation.ForEachLitSpan(phase, static_cast<uint32_t>(hop), [&](uint32_t span) {
                installation.spans[span].offeredMbps += SumOf(rates[hop]) * share;
            });
            OfferedLoad& offered = installation.hops[hop].offered;
            offered.firstMbps = first[hop];

            for (const TrafficClass trafficClass : ALL_CLASSES)
            {
                offered.meanMbps[trafficClass] += rates[hop][trafficClass] * share;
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
