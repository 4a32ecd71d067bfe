// SPDX-License-Identifier: GPL-2.0-only

#include "replay.h"

#include "ns3/optinet-option-name.h"
#include "ns3/optinet-pair-rates.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

/// Whether the replay is the one that `WithOwnMatrices` makes.
bool
ReplaysOwnMatrices(const Plan& plan, const Scenario& scenario)
{
    const auto isSame = [](const DemandMatrix& own, const TrafficMatrix& replayed) {
        return own.name == replayed.name && own.mbps == Transform(replayed.rates, &Demand::mbps);
    };
    const auto isAlike = [](const Demand& a, const Demand& b) {
        return a.source == b.source && a.target == b.target && a.trafficClass == b.trafficClass;
    };
    return std::equal(plan.matrices.begin(),
                      plan.matrices.end(),
                      scenario.replay.begin(),
                      scenario.replay.end(),
                      isSame) &&
           AllOf(scenario.replay, [&](const TrafficMatrix& matrix) {
               return std::equal(matrix.rates.begin(),
                                 matrix.rates.end(),
                                 plan.demands.begin(),
                                 isAlike);
           });
}

/// Turns a matrix into a share of each flow's rate.
class MatrixSharer
{
  public:
    MatrixSharer(const Plan& plan, const Scenario& scenario, const std::vector<Flow>& flows)
        : m_plan(plan),
          m_flows(flows),
          m_namesClasses(!plan.matrices.empty() &&
                         AnyOf(scenario.replay, [](const TrafficMatrix& matrix) {
                             return AnyOf(matrix.rates, [](const Demand& rate) {
                                 return rate.trafficClass != TrafficClass::BE;
                             });
                         }))
    {
        for (const Flow& flow : flows)
        {
            m_plannedMbps[{flow.source, flow.target}] += flow.mbps;
            m_classMbps[flow.trafficClass][{flow.source, flow.target}] += flow.mbps;
        }
    }

    /// The flows of a pair share its rate as they share the plan's. Where the plan was made for
    /// matrices and the replay names classes, the flows of a class take what it has.
    std::vector<double> Share(const TrafficMatrix& matrix)
    {
        ByClass<PairRates> byClass;
        std::vector<Demand> rest;
        for (const Demand& rate : matrix.rates)
        {
            const std::pair ends{rate.source, rate.target};
            if (m_namesClasses && m_classMbps[rate.trafficClass][ends] > 0)
            {
                byClass[rate.trafficClass][ends] += rate.mbps;
                allMbps += rate.mbps;
            }
            else
            {
                rest.push_back(rate);
            }
        }
        PairRates mbps = SumByPair(rest);
        // A ring's flows are as large as the larger direction of their pair.
        for (const auto& [ends, rate] :
             LayerOf(m_plan.problem) == Layer::SONET ? mbps : PairRates())
        {
            double& back = mbps[{ends.second, ends.first}];
            back = std::max(back, rate);
        }
        for (const auto& [ends, rate] : mbps)
        {
            allMbps += rate;
            if (rate > 0 && m_plannedMbps[ends] == 0)
            {
                uncarriedMbps[ends] += rate;
            }
        }
        return Transform(m_flows, [&](const Flow& flow) {
            const std::pair ends{flow.source, flow.target};
            const auto part = [&](PairRates& sent, PairRates& planned) {
                return planned[ends] > 0 ? sent[ends] / planned[ends] : 0;
            };
            return part(mbps, m_plannedMbps) +
                   part(byClass[flow.trafficClass], m_classMbps[flow.trafficClass]);
        });
    }

    // Summed over the matrices so far.
    double allMbps = 0;
    PairRates uncarriedMbps;

  private:
    const Plan& m_plan;
    const std::vector<Flow>& m_flows;
    bool m_namesClasses;
    PairRates m_plannedMbps;
    ByClass<PairRates> m_classMbps;
};

void
NoteUncarried(const Plan& plan,
              const Scenario& scenario,
              const MatrixSharer& sharer,
              TrafficRates& rates)
{
    const std::vector<Site>& sites = plan.network.nodes;
    double unplannedMbps = 0;
    for (const auto& [ends, mbps] : sharer.uncarriedMbps)
    {
        unplannedMbps += mbps;
        rates.uncarried.push_back(
            {sites[ends.first].name,
             sites[ends.second].name,
             mbps * *scenario.load / static_cast<double>(scenario.replay.size())});
    }
    SortBy(rates.uncarried, [](const UncarriedTraffic& each) { return -each.mbps; });
    if (unplannedMbps > 0)
    {
        rates.assumptions.push_back(
            fmt::format("{} of the replayed traffic is not sent, since the plan has no demand "
                        "between its nodes",
                        FormatPercent(unplannedMbps / sharer.allMbps)));
    }
}

} // namespace

Scenario
WithOwnMatrices(const Plan& plan, Scenario scenario)
{
    if (!scenario.replay.empty())
    {
        return scenario;
    }
    for (const DemandMatrix& own : plan.matrices)
    {
        TrafficMatrix& matrix = scenario.replay.emplace_back(TrafficMatrix{own.name, plan.demands});
        for (DemandId id = 0; id < plan.demands.size(); ++id)
        {
            matrix.rates[id].mbps = own.mbps[id];
        }
    }
    return scenario;
}

TrafficRates
ComputeReplayedRates(const Plan& plan, const Scenario& scenario, const std::vector<Flow>& flows)
{
    const auto steps = static_cast<double>(scenario.replay.size());
    TrafficRates rates{std::vector(flows.size(), FlowRate{{}, 0}),
                       *scenario.durationSeconds / steps};
    const bool isOwn = ReplaysOwnMatrices(plan, scenario);
    MatrixSharer sharer(plan, scenario, flows);
    for (const TrafficMatrix& matrix : scenario.replay)
    {
        const auto ownShare = [&](const Flow& flow) {
            return flow.mbps > 0 ? matrix.rates[flow.demand].mbps / flow.mbps : 0;
        };
        const std::vector<double> shares =
            isOwn ? Transform(flows, ownShare) : sharer.Share(matrix);
        for (size_t index = 0; index < flows.size(); ++index)
        {
            rates.flows[index].shares.push_back(shares[index]);
            rates.flows[index].meanShare += shares[index] / steps;
        }
    }
    NoteUncarried(plan, scenario, sharer, rates);
    if (isOwn)
    {
        rates.assumptions.push_back(
            fmt::format("the plan's matrices are replayed in turn, and limits apply to the whole "
                        "run; {} with one of them measures that alone",
                        OptionName("replay")));
    }
    if (steps > 1 && !scenario.failures.empty())
    {
        rates.assumptions.push_back(
            fmt::format("a cut meets only the matrices of its time; {} computes it under all",
                        OptionName("fail", "each")));
    }
    return rates;
}

std::vector<MatrixRow>
ListMatrixRows(const Workload& work)
{
    std::vector<MatrixRow> rows(work.scenario.replay.size());
    for (size_t index = 0; index < rows.size(); ++index)
    {
        MatrixRow& row = rows[index];
        row.name = work.scenario.replay[index].name;
        row.fromSeconds = static_cast<double>(index) * *work.rates.intervalSeconds;
        row.untilSeconds = static_cast<double>(index + 1) * *work.rates.intervalSeconds;
        row.highestOffered = 0;
        for (size_t flow = 0; flow < work.net.flows.size(); ++flow)
        {
            row.offeredMbps += work.net.flows[flow].mbps * *work.scenario.load *
                               work.rates.flows[flow].GetShare(index);
        }
    }
    // Rounding can leave a period of no length where a cut falls on a change of matrix.
    constexpr double LEAST_SHARE = 1e-12;
    for (const SteadyPeriod& period :
         rows.empty() ? std::vector<SteadyPeriod>() : ListSteadyPeriods(work))
    {
        MatrixRow& row = rows[std::min(period.interval, rows.size() - 1)];
        const std::vector<ClassRates> offered = OfferedMbps(work, *period.phase, period.interval);
        for (const Hop& hop : work.net.hops)
        {
            if (const double utilization = SumOf(offered[hop.row.id]) / hop.row.capacityMbps;
                utilization > row.highestOffered && period.share > LEAST_SHARE)
            {
                row.highestOffered = utilization;
                row.busiestQueue = DescribeQueue(hop.row);
            }
        }
    }
    return rows;
}

double
FindThinningForChanges(const Workload& work, double longestPathSeconds)
{
    constexpr double BUFFER_SHARE = 0.25; // The rest is for the queue's own swings.
    // At worst, each flow arrives at its highest rate.
    TrafficRates highest = work.rates;
    for (FlowRate& flow : highest.flows)
    {
        flow.shares = {*std::max_element(flow.shares.begin(), flow.shares.end())};
    }
    const Workload peaks{work.plan, work.scenario, work.net, highest, work.phases};
    double excessMbps = 0;
    for (const Phase& phase : work.phases)
    {
        const std::vector<ClassRates> offered = OfferedMbps(peaks, phase, 0);
        for (const Hop& hop : work.net.hops)
        {
            excessMbps = std::max(excessMbps, SumOf(offered[hop.row.id]) - hop.row.capacityMbps);
        }
    }
    const double packets =
        GetPacketsPerSecond(work.scenario, TrafficClass::BE, excessMbps) * longestPathSeconds;
    return work.scenario.replay.size() > 1
               ? packets / (BUFFER_SHARE * std::max(1U, work.scenario.bufferPackets))
               : 0;
}

} // namespace ns3::optinet
