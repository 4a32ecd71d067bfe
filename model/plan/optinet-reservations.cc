// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-reservations.h"

#include "checker.h"
#include "optinet-matrix-loads.h"
#include "optinet-mpls-links.h"

#include "ns3/optinet-ranges.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace ns3::optinet
{

namespace
{

/// The worst mix sends to those egresses first whose traffic crosses the link most often.
double
WorstMixMbps(const Plan& plan, const Trunk& trunk, const std::map<DemandId, double>& crossingMbps)
{
    std::vector<std::pair<double, double>> egresses; // Crossings for each packet, and the rate.
    for (const auto& [demand, mbps] : crossingMbps)
    {
        if (const double rate = plan.demands[demand].mbps; rate > 0)
        {
            egresses.emplace_back(mbps / rate, rate);
        }
    }
    std::sort(egresses.rbegin(), egresses.rend());
    double unsent = trunk.ingressMbps;
    double worst = 0;
    for (const auto& [crossings, rate] : egresses)
    {
        const double sent = std::min(rate, unsent);
        worst += crossings * sent;
        unsent -= sent;
    }
    return worst;
}

/// `assured` are the plan's AF classes.
ClassRates
WeightsByReservation(double capacityMbps,
                     const ClassRates& reserved,
                     const std::set<TrafficClass>& assured)
{
    ClassRates granted{};
    double left = std::max(0.0, capacityMbps - reserved[TrafficClass::EF]);
    const auto grant = [&](TrafficClass trafficClass, double mbps) {
        const double given = std::min(mbps, left);
        granted[trafficClass] += given;
        left -= given;
    };
    // A class that is served at just its rate has no steady state, so it needs the margin.
    constexpr double MARGIN = 0.1;
    for (const double part : {1.0, MARGIN})
    {
        for (const TrafficClass trafficClass : assured)
        {
            grant(trafficClass, part * reserved[trafficClass]);
        }
    }
    grant(TrafficClass::BE, assured.empty() ? left : reserved[TrafficClass::BE]);
    // Half of the rest widens all margins. The other half also serves AF traffic that the plan did
    // not foresee here.
    const double given = SumOf(granted);
    for (double& mbps : granted)
    {
        mbps *= given > 0 ? 1 + left / 2 / given : 1;
    }
    for (const TrafficClass trafficClass : assured)
    {
        granted[trafficClass] += left / 2 / static_cast<double>(assured.size());
    }
    for (double& mbps : granted)
    {
        mbps = std::max(mbps, capacityMbps / 100);
    }
    return granted;
}

/// For each link and class, the most under any matrix.
std::vector<ClassRates>
FindClassPeaks(const Plan& plan)
{
    std::vector<ClassRates> peaks = Reservations(plan);
    for (const DemandMatrix& matrix : plan.matrices)
    {
        const std::vector<ClassRates> rates = ReservationsUnder(plan, matrix);
        for (LinkId link = 0; link < peaks.size(); ++link)
        {
            for (const TrafficClass each : ALL_CLASSES)
            {
                peaks[link][each] = std::max(peaks[link][each], rates[link][each]);
            }
        }
    }
    return peaks;
}

} // namespace

double
OwnHeadroom(const Plan& plan, LinkId link)
{
    return HasLightpaths(plan.problem) ? 0 : plan.network.links[link].headroom;
}

double
SumOf(const ClassRates& rates)
{
    return std::accumulate(rates.begin(), rates.end(), 0.0);
}

std::vector<std::vector<const Lsp*>>
GroupLsps(const Plan& plan)
{
    std::vector<std::vector<const Lsp*>> groups(plan.trunks.size());
    for (const Lsp& lsp : plan.lsps)
    {
        const std::optional<TrunkId>& trunk = plan.demands[lsp.demand].trunk;
        (trunk ? groups[*trunk] : groups.emplace_back()).push_back(&lsp);
    }
    return groups;
}

void
AddReservations(const Plan& plan,
                const std::vector<const Lsp*>& lsps,
                double factor,
                std::vector<ClassRates>& rates)
{
    std::map<LinkId, std::map<DemandId, double>> crossingMbps;
    for (const Lsp* lsp : lsps)
    {
        const Demand& demand = plan.demands[lsp->demand];
        for (const LinkId link : lsp->links)
        {
            if (demand.trunk)
            {
                crossingMbps[link][lsp->demand] += lsp->mbps;
            }
            else
            {
                rates[link][demand.trafficClass] += factor * lsp->mbps;
            }
        }
    }
    for (const auto& [link, byDemand] : crossingMbps)
    {
        const Demand& any = plan.demands[byDemand.begin()->first];
        rates[link][any.trafficClass] +=
            factor * WorstMixMbps(plan, plan.trunks[*any.trunk], byDemand);
    }
}

std::vector<ClassRates>
Reservations(const Plan& plan)
{
    if (plan.matrices.empty())
    {
        return ReservationsOfPeaks(plan);
    }
    std::vector<ClassRates> worst(CountMplsLinks(plan));
    for (const DemandMatrix& matrix : plan.matrices)
    {
        const std::vector<ClassRates> rates = ReservationsUnder(plan, matrix);
        for (LinkId link = 0; link < worst.size(); ++link)
        {
            worst[link] = SumOf(rates[link]) > SumOf(worst[link]) ? rates[link] : worst[link];
        }
    }
    return worst;
}

std::vector<Excess>
FindExcesses(const Plan& plan, LinkId link, const ClassRates& reserved)
{
    const double usableMbps =
        LinkCapacityMbps(plan, link) * (1 - plan.headroom) * (1 - OwnHeadroom(plan, link));
    std::vector<Excess> excesses;
    const auto test = [&](const Excess& candidate) {
        if (candidate.mbps > candidate.limitMbps * (1 + ROUNDING))
        {
            excesses.push_back(candidate);
        }
    };
    test({std::nullopt, SumOf(reserved), usableMbps});
    double withThoseAbove = 0;
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        withThoseAbove += reserved[trafficClass];
        // A share of 1 says no more than the link's own limit.
        if (const double share = plan.classes[trafficClass].share.value_or(1); share < 1)
        {
            const bool nests = plan.shareModel == ShareModel::RUSSIAN_DOLLS;
            test({trafficClass,
                  nests ? withThoseAbove : reserved[trafficClass],
                  share * usableMbps});
        }
    }
    return excesses;
}

double
PlannedDelayMs(const Plan& plan, DemandId demand, const std::vector<LinkId>& links)
{
    const double allowanceMs = plan.classes[plan.demands[demand].trafficClass].hopAllowanceMs;
    return SumBy(links, [&](LinkId link) { return GetMplsLink(plan, link).delayMs + allowanceMs; });
}

std::vector<ClassRates>
ServiceWeights(const Plan& plan)
{
    std::set<TrafficClass> assured;
    for (const Demand& demand : plan.demands)
    {
        assured.insert(demand.trafficClass);
    }
    assured.erase(TrafficClass::EF);
    assured.erase(TrafficClass::BE);
    ClassRates named{};
    bool areNamed = false;
    for (const TrafficClass trafficClass : ALL_CLASSES)
    {
        named[trafficClass] = plan.classes[trafficClass].weight.value_or(1);
        areNamed = areNamed || plan.classes[trafficClass].weight;
    }

    std::vector<ClassRates> byLink;
    for (const ClassRates& reserved :
         HasMplsProtection(plan) ? SurveyCuts(plan).peaks : FindClassPeaks(plan))
    {
        ClassRates weights =
            areNamed
                ? named
                : WeightsByReservation(LinkCapacityMbps(plan, static_cast<LinkId>(byLink.size())),
                                       reserved,
                                       assured);
        weights[TrafficClass::EF] = 0;
        const double sum = SumOf(weights);
        for (double& weight : weights)
        {
            weight /= sum;
        }
        byLink.push_back(weights);
    }
    return byLink;
}

} // namespace ns3::optinet
