// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-results.h"

namespace ns3::optinet
{

// The keys of a results file, listed once for its reader and its writers. Each function calls
// `field(key, member)` for every member, of a const or a changeable struct. It calls
// `field.Defaulted(key, member)` for one that a file may lack.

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
        field("peak_offered_utilization", row.peakOfferedUtilization);
        field("peak_cause", row.peakCause);
        field("reserved_utilization", row.reservedUtilization);
        field.Defaulted("cut", row.wasCut);
        return;
    }
    if (table == UsageTable::CIRCUITS)
    {
        field("demand", row.demand);
        field("container", row.container);
        field.Defaulted("slots", row.slots);
    }
    else
    {
        field("wavelength", row.wavelength);
        field("channel", row.channel);
        field("frequency_thz", row.frequencyThz);
        field("peak_offered_utilization", row.peakOfferedUtilization);
        field("peak_cause", row.peakCause);
        field.Defaulted("cut", row.wasCut);
    }
    field("links", row.links);
    field("blocked", row.blocked);
}

template <typename Row, typename Field>
void
ForEachClassUsageField(Row& row, Field& field)
{
    field("link", row.link);
    field("from", row.from);
    field("to", row.to);
    field("class", row.trafficClass);
    field("weight", row.weight);
    field("planned_utilization", row.plannedUtilization);
    field("offered_utilization", row.offeredUtilization);
    field("measured_utilization", row.measuredUtilization);
    field("dropped", row.dropped);
    field("wait_mean_s", row.waitMeanSeconds);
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
ForEachServiceField(Row& row, Field& field)
{
    field.Defaulted("offered_mbps", row.offeredMbps);
    ForEachCountField(row, field);
    field("loss", row.loss);
    field("delay_min_s", row.delayMinSeconds);
    field("delay_mean_s", row.delayMeanSeconds);
    field("delay_p99_s", row.delayP99Seconds);
    field("delay_max_s", row.delayMaxSeconds);
    field("wait_mean_s", row.waitMeanSeconds);
    field("jitter_s", row.jitterSeconds);
    field.Defaulted("late", row.late);
    field.Defaulted("policed", row.policed);
    field.Defaulted("remarked", row.remarked);
    field.Defaulted("lost_to_cuts", row.lostToCuts);
    field.Defaulted("lost_before_protection", row.lostBeforeProtection);
    field("outage_s", row.outageSeconds);
    field("delay_under_cut_s", row.delayUnderCutSeconds);
}

template <typename Row, typename Field>
void
ForEachFlowField(Row& row, Field& field)
{
    field("demand", row.demand);
    field("from", row.from);
    field("to", row.to);
    field("class", row.trafficClass);
    field("trunk", row.trunk);
    ForEachServiceField(row, field);
    field("delay_idle_s", row.delayIdleSeconds);
    field("delay_idle_max_s", row.delayIdleMaxSeconds);
    field("delay_planned_s", row.delayPlannedSeconds);
    field("delay_limit_s", row.delayLimitSeconds);
    field("queues", row.queues);
    field("blocked", row.blocked);
    field("cut_off_by", row.cutOffBy);
}

template <typename Row, typename Field>
void
ForEachClassField(Row& row, Field& field)
{
    field("class", row.trafficClass);
    field("flows", row.flows);
    ForEachServiceField(row, field);
}

template <typename Row, typename Field>
void
ForEachTrunkField(Row& row, Field& field)
{
    field("trunk", row.trunk);
    field("from", row.from);
    field("class", row.trafficClass);
    field("egresses", row.egresses);
    ForEachServiceField(row, field);
    field("tightest_to", row.tightestTo);
    field("tightest_planned_s", row.tightestPlannedSeconds);
    field("tightest_p99_s", row.tightestP99Seconds);
    field("tightest_limit_s", row.tightestLimitSeconds);
}

template <typename Row, typename Field>
void
ForEachFailureField(Row& row, Field& field)
{
    field("where", row.where);
    field("at_s", row.atSeconds);
    field("repair_s", row.repairSeconds);
}

template <typename Row, typename Field>
void
ForEachIsolationField(Row& row, Field& field)
{
    field("cuts", row.cuts);
    field("sites", row.sites);
}

template <typename Row, typename Field>
void
ForEachSweepField(Row& row, Field& field)
{
    field("candidates", row.candidates);
    field("feasible", row.feasible);
    field("transceivers", row.transceivers);
    field("lower_bound", row.lowerBound);
    field("cost", row.cost);
    field("lightpaths_mean", row.lightpathsMean);
    field("propagation_mean_s", row.propagationMeanSeconds);
    field("delay_mean_s", row.delayMeanSeconds);
    field("delay_p99_s", row.delayP99Seconds);
    field("wait_mean_s", row.waitMeanSeconds);
    field("loss", row.loss);
    field("holds", row.holds);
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
    ForEachServiceField(row, field);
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
    field.Defaulted("queueing", row.queueing);
    field.Defaulted("police", row.police);
    field.Defaulted("police_burst_packets", row.policeBurstPackets);
    field.Defaulted("hose_mix", row.hoseMix);
    field("worst_link", row.worstLink);
    field("mix_interval_s", row.mixIntervalSeconds);
    field.Defaulted("switch_s", row.switchSeconds);
    field.Defaulted("convergence_s", row.convergenceSeconds);
    field("capacity", row.capacity);
    field("through_delay_s", row.throughSeconds);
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
