// SPDX-License-Identifier: GPL-2.0-only

#include "collect-results.h"

#include "ns3/optinet-text.h"
#include "ns3/optinet-verdict.h"

#include <set>

namespace ns3::optinet
{

namespace
{

/// Every hundredth, and then into the tail for as long as ten samples lie beyond.
std::vector<double>
DistributionShares(uint64_t samples)
{
    std::vector<double> shares;
    shares.reserve(130);
    for (int percent = 0; percent < 100; ++percent)
    {
        shares.push_back(percent / 100.0);
    }
    for (int decade = 3; decade <= 9; ++decade)
    {
        for (const double step : {5.0, 2.0, 1.0})
        {
            if (const double tail = step * std::pow(10, -decade);
                tail * static_cast<double>(samples) >= 10)
            {
                shares.push_back(1 - tail);
            }
        }
    }
    shares.push_back(1);
    return shares;
}

/// The delays of one flow or of many.
struct DelaySamples
{
    std::vector<DelayBin> bins;
    double delayTicks = 0;
    double waitTicks = 0;

    void Add(const DelaySamples& other)
    {
        bins.insert(bins.end(), other.bins.begin(), other.bins.end());
        delayTicks += other.delayTicks;
        waitTicks += other.waitTicks;
    }

    void Summarize(uint64_t count, DelayFigures& figures) const
    {
        if (count == 0)
        {
            return;
        }
        const double perSecond = TicksPerSecond();
        const std::vector<double> quantiles = Quantiles(bins, {0, 0.99, 1});
        figures.delayMinSeconds = quantiles[0] / perSecond;
        figures.delayP99Seconds = quantiles[1] / perSecond;
        figures.delayMaxSeconds = quantiles[2] / perSecond;
        figures.delayMeanSeconds = delayTicks / static_cast<double>(count) / perSecond;
        figures.waitMeanSeconds = waitTicks / static_cast<double>(count) / perSecond;
    }
};

class Collector
{
  public:
    Collector(const Installation& installation, const Readings& readings)
        : m_net(installation),
          m_readings(readings),
          m_load(m_net.hasBuiltInTraffic ? *m_net.scenario.load : 0),
          m_seconds(ToSeconds(m_net.measuredUntil - m_net.measuredFrom))
    {
    }

    Results Collect() &&
    {
        m_results.plan = m_net.plan;
        m_results.scenario = m_net.scenario;
        m_results.scenario.load = m_load;
        m_results.assumptions = m_net.assumptions;
        m_results.warmupNeededSeconds =
            m_net.hasBuiltInTraffic ? m_net.warmupNeededSeconds : std::nullopt;
        CollectUsage();
        CollectFlows();
        m_results.totals.wallSeconds = m_readings.wallSeconds;
        m_results.verdict = Judge(m_results);
        return std::move(m_results);
    }

  private:
    Usage MeasureHop(size_t id) const
    {
        const InstalledHop& hop = m_net.hops[id];
        const Transmitter::Counters& start = m_readings.atStart[id];
        const Transmitter::Counters& end = m_readings.atEnd[id];
        Usage row = hop.row;
        row.plannedUtilization = hop.plannedMbps * m_load / row.capacityMbps;
        row.offeredUtilization = m_net.hasBuiltInTraffic ? hop.offeredMbps / row.capacityMbps : 0;
        row.measuredUtilization = (end.bits - start.bits) / (m_seconds * row.capacityMbps * 1e6);
        row.dropped = m_net.ledger->GetDropsAt(hop.dropCounter);
        if (end.frames > start.frames)
        {
            row.waitMeanSeconds = (end.waitTicks - start.waitTicks) /
                                  static_cast<double>(end.frames - start.frames) / TicksPerSecond();
        }
        return row;
    }

    void CollectUsage()
    {
        std::vector<Usage> queues;
        for (size_t id = 0; id < m_net.hops.size(); ++id)
        {
            queues.push_back(MeasureHop(id));
        }
        const Layer layer = LayerOf(m_net.plan.problem);
        if (layer == Layer::MPLS)
        {
            m_results.links = std::move(queues);
            return;
        }
        CollectSpans(queues);
        (layer == Layer::SONET ? m_results.circuits : m_results.lightpaths) = std::move(queues);
    }

    /// A span carries the bearers that the switch tables led over it, whatever the plan says.
    void CollectSpans(std::vector<Usage>& queues)
    {
        std::map<const Span*, uint32_t> idOf;
        for (const InstalledSpan& span : m_net.spans)
        {
            Usage& row = m_results.links.emplace_back(span.row);
            row.delayMs = 1000 * ToSeconds(span.span->GetDelay().GetTimeStep());
            row.plannedUtilization = span.plannedMbps * m_load / row.capacityMbps;
            idOf[PeekPointer(span.span)] = row.id;
        }
        for (Usage& queue : queues)
        {
            const Ptr<Transmitter> transmitter = m_net.hops[queue.id].transmitter;
            if (!transmitter)
            {
                continue;
            }
            for (const Ptr<Span>& span : transmitter->GetBearer()->GetSpans())
            {
                Usage& row = m_results.links[idOf.at(PeekPointer(span))];
                const double share = queue.capacityMbps / row.capacityMbps;
                row.offeredUtilization += queue.offeredUtilization * share;
                row.measuredUtilization += queue.measuredUtilization * share;
                queue.links.push_back(row.id);
            }
        }
    }

    /// Frames in flight are looked for, so that a frame that was lost unseen would show.
    std::map<uint32_t, uint64_t> CountFramesInFlight()
    {
        std::map<uint32_t, uint64_t> inFlight;
        for (const InstalledHop& hop : m_net.hops)
        {
            if (hop.transmitter)
            {
                m_results.totals.packetHops += hop.transmitter->GetCounters().frames;
                hop.transmitter->ForEachFrame([&](const Frame& frame) {
                    if (m_net.ledger->IsMeasured(frame))
                    {
                        ++inFlight[frame.flow];
                    }
                });
            }
        }
        return inFlight;
    }

    FlowResult DescribeFlow(const InstalledFlow& flow) const
    {
        FlowResult row;
        row.demand = flow.demand;
        row.from = m_net.plan.network.nodes[flow.source].name;
        row.to = m_net.plan.network.nodes[flow.target].name;
        row.trafficClass = m_net.plan.demands[flow.demand].trafficClass;
        row.offeredMbps = flow.mbps * m_load;
        row.delayLimitSeconds = m_net.GetDelayLimitSeconds(flow);
        row.delayIdleSeconds = m_net.hasBuiltInTraffic ? flow.idleDelaySeconds : std::nullopt;
        row.blocked = flow.blocked;
        std::set<uint32_t> seen;
        for (const InstalledRoute& route : flow.routes)
        {
            for (const InstalledRoute::Step& step : route.steps)
            {
                if (seen.insert(step.hop).second)
                {
                    row.queues.push_back(step.hop);
                }
            }
        }
        return row;
    }

    void CollectFlows()
    {
        std::map<uint32_t, uint64_t> inFlight = CountFramesInFlight();
        const auto countsOf = [&](uint32_t flow) {
            const FlowLedger::Record& record = m_net.ledger->GetRecord(flow);
            return PacketCounts{record.sent,
                                record.delays.GetCount(),
                                record.dropped,
                                inFlight[flow]};
        };
        Totals& totals = m_results.totals;
        DelaySamples all;
        for (uint32_t number = 0; number < m_net.flows.size(); ++number)
        {
            const FlowLedger::Record& record = m_net.ledger->GetRecord(number);
            FlowResult& row = m_results.flows.emplace_back(DescribeFlow(m_net.flows[number]));
            row += countsOf(number);
            row.late = record.late;
            if (row.sent > 0)
            {
                row.loss = static_cast<double>(row.dropped) / static_cast<double>(row.sent);
            }
            const DelaySamples samples{record.delays.GetBins(),
                                       record.delays.GetSum(),
                                       record.waitTicks};
            samples.Summarize(row.received, row);
            all.Add(samples);
            totals += row;
        }
        all.Summarize(totals.received, totals);
        totals.unplanned = countsOf(Frame::UNPLANNED);
        for (const auto& [reason, count] : m_net.ledger->GetDropsByReason())
        {
            totals.droppedByCause[NameOf(reason)] = count;
        }
        if (totals.received > 0)
        {
            CollectDistribution(std::move(all.bins));
        }
    }

    void CollectDistribution(std::vector<DelayBin> delayBins)
    {
        const std::vector<double> shares = DistributionShares(m_results.totals.received);
        const std::vector<double> delays = Quantiles(std::move(delayBins), shares);
        const std::vector<double> waits = Quantiles(m_net.ledger->GetWaits().GetBins(), shares);
        for (size_t i = 0; i < shares.size(); ++i)
        {
            m_results.delayDistribution.push_back(
                {shares[i], delays[i] / TicksPerSecond(), waits[i] / TicksPerSecond()});
        }
    }

    const Installation& m_net;
    const Readings& m_readings;
    double m_load;
    double m_seconds;
    Results m_results;
};

} // namespace

Results
CollectResults(const Installation& installation, const Readings& readings)
{
    return Collector(installation, readings).Collect();
}

} // namespace ns3::optinet
