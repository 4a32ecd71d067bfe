// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-edge.h"

#include "ns3/application.h"
#include "ns3/optinet-alarm.h"
#include "ns3/rng-stream.h"

#include <optional>

namespace ns3::optinet
{

/// Built-in traffic: frames into one port of its node's Edge.
///
/// The frames from its origin on depend on its rate, streams and run alone, and not on how long it
/// ran before. So plans that need different warm-ups are still measured on the same packets.
class FrameSource : public Application
{
  public:
    static TypeId GetTypeId();

    void Connect(Ptr<Edge> edge, uint32_t port);

    /// Uses `stream` and the one after it. Returns 2.
    int64_t AssignStreams(int64_t stream);

    /// Uses this run number in place of the program's RngRun.
    void SetRun(uint64_t run)
    {
        m_run = run;
    }

    /// Sends only `shares[i]` of its frames in the i-th interval from the origin. The first share
    /// holds before that too, and the last one after.
    void SetActivity(const Time& interval, std::vector<double> shares);

  protected:
    void DoDispose() override;

  private:
    enum class Pattern : uint8_t
    {
        POISSON,
        CBR,
        ONOFF,
        PARETO
    };

    void StartApplication() override;
    void StopApplication() override;
    void SetPattern(const std::string& pattern);
    std::string GetPattern() const;

    /// Starts one of the two streams: the one from the origin on, or the lead-in before it.
    void Restart(bool leadIn, double offset);
    void StepRandomly();

    /// The length of a burst or a pause; with `isUnderWay`, what is left of one at a random time.
    double DrawPeriod(double mean, bool isUnderWay);

    void SetAlarm(Ticks now);
    void Emit(Ticks now);
    bool IsSkipped(uint64_t number, Ticks now);

    Alarm<FrameSource, &FrameSource::Emit> m_alarm{this};
    std::optional<RngStream> m_random;
    double m_meanGap = 0; ///< In ticks.
    double m_offset = 0;  ///< Of the next frame from the origin, in ticks.
    double m_phase = 0;   ///< Of constant-rate traffic, as a share of the gap.
    int64_t m_number = 0; ///< Of the next frame; at a constant rate, negative before the origin.
    uint64_t m_salt = 0;
    Ticks m_originTicks = 0;
    Ptr<Edge> m_edge;
    uint32_t m_port = 0;
    uint16_t m_packetBytes = 0;
    uint8_t m_dscp = 0;
    Pattern m_pattern = Pattern::POISSON;
    bool m_attachesPackets = false;
    bool m_inLeadIn = false;
    std::vector<double> m_activity;
    Ticks m_activityInterval = 1;
    double m_credit = 0; ///< At a constant rate, the part of a frame that is due.
    double m_mbps = 0;
    double m_burstPackets = 0;
    double m_peakRatio = 1;
    double m_shape = 0;
    double m_burstLeft = 0; ///< In ticks.
    uint64_t m_bursts = 0;
    Time m_origin;
    std::optional<uint64_t> m_stream;
    std::optional<uint64_t> m_run;
};

} // namespace ns3::optinet
