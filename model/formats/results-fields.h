// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-results.h"

namespace ns3::optinet
{

// The keys of a results file, listed once for its reader and its writers. Each function calls
// `field(key, member)` for every member, of a const or a changeable struct.

enum class UsageTable : uint8_t
{
    LINKS,
    CIRCUITS,
    LIGHTPATHS
};

template <typename Row, typename Field>
void
ForEachUsageField(UsageTable table, Row& row, Field& field)
{
    field("layer", row.layer);
    field("id", row.id);
    field("from", row.from);
    field("to", row.to);
    field("capacity_mbps", row.capacityMbps);
    field("delay_ms", row.delayMs);
    field("planned_utilization", row.plannedUtilization);
    field("offered_utilization", row.offeredUtilization);
    field("measured_utilization", row.measuredUtilization);
    field("dropped", row.dropped);
    field("wait_mean_s", row.waitMeanSeconds);
    if (table == UsageTable::LINKS)
    {
        field("ring", row.ring);
        return;
    }
    if (table == UsageTable::CIRCUITS)
    {
        field("demand", row.demand);
    }
    else
    {
        field("wavelength", row.wavelength);
    }
    field("links", row.links);
    field("blocked", row.blocked);
}

template <typename Row, typename Field>
void
ForEachCountField(Row& row, Field& field)
{
    field("sent", row.sent);
    field("received", row.received);
    field("dropped", row.dropped);
    field("in_flight", row.inFlight);
}

template <typename Row, typename Field>
void
ForEachDelayField(Row& row, Field& field)
{
    field("delay_min_s", row.delayMinSeconds);
    field("delay_mean_s", row.delayMeanSeconds);
    field("delay_p99_s", row.delayP99Seconds);
    field("delay_max_s", row.delayMaxSeconds);
    field("wait_mean_s", row.waitMeanSeconds);
}

template <typename Row, typename Field>
void
ForEachFlowField(Row& row, Field& field)
{
    field("demand", row.demand);
    field("from", row.from);
    field("to", row.to);
    field("class", row.trafficClass);
    field("offered_mbps", row.offeredMbps);
    ForEachCountField(row, field);
    field("loss", row.loss);
    ForEachDelayField(row, field);
    field("delay_idle_s", row.delayIdleSeconds);
    field("delay_limit_s", row.delayLimitSeconds);
    field("late", row.late);
    field("queues", row.queues);
    field("blocked", row.blocked);
}

template <typename Row, typename Field>
void
ForEachQuantileField(Row& row, Field& field)
{
    field("share", row.share);
    field("delay_s", row.delaySeconds);
    field("wait_s", row.waitSeconds);
}

template <typename Row, typename Field>
void
ForEachTotalsField(Row& row, Field& field)
{
    ForEachCountField(row, field);
    ForEachDelayField(row, field);
    field("packet_hops", row.packetHops);
    field("wall_seconds", row.wallSeconds);
}

template <typename Row, typename Field>
void
ForEachScenarioField(Row& row, Field& field)
{
    field("load", row.load);
    field("duration_s", row.durationSeconds);
    field("warmup_s", row.warmupSeconds);
    field("traffic", row.traffic);
    field("packet_bytes", row.packetBytes);
    field("framing", row.framing);
    field("buffer_packets", row.bufferPackets);
    field("max_delay_s", row.maxDelaySeconds);
    field("max_loss", row.maxLoss);
    field("seed", row.seed);
}

template <typename Row, typename Field>
void
ForEachVerdictField(Row& row, Field& field)
{
    field("holds", row.holds);
    field("conclusive", row.conclusive);
    field("saturation_load", row.saturationLoad);
    field("reasons", row.reasons);
    field("advice", row.advice);
}

} // namespace ns3::optinet
