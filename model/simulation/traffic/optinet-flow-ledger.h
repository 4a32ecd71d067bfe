// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-delay-histogram.h"
#include "ns3/optinet-frame-sink.h"

#include <map>
#include <optional>

namespace ns3::optinet
{

/// Counts what becomes of the frames sent in the measured time, each where it happens.
class FlowLedger : public SimpleRefCount<FlowLedger>
{
  public:
    /// What every frame touches is in its first two cache lines.
    struct alignas(64) Record
    {
        uint64_t sent = 0;
        uint64_t sentBytes = 0;
        Ticks lastArrival = -1; ///< Of the latest frame to arrive, measured or not.
        Ticks lastArrivalSentAt = -1;
        Ticks delayLimit = INT64_MAX;
        double waitTicks = 0;  ///< The sum over the received frames.
        DelayHistogram delays; ///< One sample for each received frame.
        uint64_t late = 0;
        uint64_t dropped = 0;
        uint64_t policed = 0; ///< Of those dropped, as are the next two.
        uint64_t lostToCuts = 0;
        uint64_t lostBeforeProtection = 0; ///< To cuts, and sent before protection had acted.
        uint64_t remarked = 0;
        uint64_t receivedUnderCut = 0;
        double delayTicksUnderCut = 0;
        uint64_t droppedInWarmup = 0;
        Ticks longestGap = 0; ///< Between arrivals around a cut.
        /// Of TCP: what has arrived in order in the measured time, as IP bytes.
        std::optional<uint64_t> goodputBytes;
        uint64_t marked = 0;     ///< By ECN.
        Ticks latestSentAt = -1; ///< Of those that have arrived during a change of plan.
    };

    /// What became of the frames that were sent from its start until the next one's.
    struct TimeBin
    {
        Ticks start = 0;
        uint64_t sent = 0;
        uint64_t dropped = 0;
        uint64_t received = 0;
        double delayTicks = 0;
        uint64_t goodputBytes = 0; ///< By the time of their arrival.
    };

    /// What became of the frames that were under way at any time of a change of plan.
    struct Change
    {
        Ticks until = INT64_MAX;
        std::vector<bool> isMoved{}; ///< By flow.
        uint64_t lost = 0;
        uint64_t reordered = 0; ///< Of a moved flow: a frame that was sent later came first.
    };

    std::vector<Change> changes;

    /// By their rising starts. Frames that were sent before the first are in none. Empty unless a
    /// timeline is wanted.
    std::vector<TimeBin> timeline;

    /// Waiting and transmission times are divided by it.
    uint32_t thinning = 1;

    /// Whether the flows have sources that send what the scenario says.
    bool hasBuiltInTraffic = false;

    /// From `start` up to, but not including, `end`.
    void SetMeasuredTime(Ticks start, Ticks end)
    {
        m_start = start;
        m_end = end;
    }

    bool IsMeasured(const Frame& frame) const
    {
        return frame.sentAt >= m_start && frame.sentAt < m_end;
    }

    /// Returns the number of a new flow.
    uint32_t AddFlow();

    /// `flow` may be Frame::UNPLANNED.
    Record& GetRecord(uint32_t flow)
    {
        return flow == Frame::UNPLANNED ? m_unplanned : m_flows[flow];
    }

    void NoteSent(const Frame& frame)
    {
        if (IsMeasured(frame))
        {
            Record& record = GetRecord(frame.flow);
            ++record.sent;
            record.sentBytes += frame.bytes;
            ++m_outstanding;
            if (IsOnTimeline(frame))
            {
                ++FindBin(frame.sentAt).sent;
            }
        }
    }

    void NoteReceived(const Frame& frame, Ticks now);

    void NoteRemarked(const Frame& frame)
    {
        GetRecord(frame.flow).remarked += IsMeasured(frame) ? 1 : 0;
    }

    void NoteMarked(const Frame& frame)
    {
        GetRecord(frame.flow).marked += IsMeasured(frame) ? 1 : 0;
    }

    /// TCP has got so many more IP bytes through.
    void NoteGoodput(uint32_t flow, uint64_t bytes, Ticks now);

    /// A cut has happened now, and protection will have acted at `protectedFrom`.
    void NoteCut(Ticks protectedFrom);

    /// Protection has acted on the latest cut by `now`, at the latest.
    void NoteProtected(Ticks now)
    {
        if (!m_cuts.empty())
        {
            m_cuts.back().protectedFrom = std::min(m_cuts.back().protectedFrom, now);
        }
    }

    /// Whether, from now on, a span is cut and protection has adjusted to it.
    void SetUnderCut(bool isUnderCut, Ticks now);

    /// A cut or a repair happens now, and no frame sent after `until` is troubled by it.
    void NoteChange(Ticks until)
    {
        m_troubledUntil = std::max(m_troubledUntil, until);
    }

    /// The longest gap between a flow's arrivals around a cut. One that is still open ends with the
    /// measured time.
    Ticks GetInterruption(uint32_t flow) const;

    /// From the sending of the first frame that a cut took to that of the last, summed over the
    /// cuts.
    Ticks GetOutage(uint32_t flow) const;

    /// Counts what `sink` drops from now on. Returns its number for `GetDropsAt`.
    uint32_t Watch(Ptr<FrameSink> sink);

    /// By class.
    const std::array<uint64_t, Behavior::CLASSES>& GetDropsAt(uint32_t sink) const
    {
        return m_dropsAt.at(sink);
    }

    /// Of planned flows.
    const std::map<DropReason, uint64_t>& GetDropsByReason() const
    {
        return m_dropsByReason;
    }

    /// The waiting times of all received frames of planned flows.
    const DelayHistogram& GetWaits() const
    {
        return m_waits;
    }

    bool HasFramesOutstanding() const
    {
        return m_outstanding > 0;
    }

  private:
    static void NoteDropped(Ptr<FlowLedger> ledger,
                            uint32_t sink,
                            const Frame& frame,
                            DropReason reason);

    struct Cut
    {
        Ticks protectedFrom = 0;
        std::map<uint32_t, std::pair<Ticks, Ticks>> lostFrames{}; ///< By flow, the first and last.
    };

    void NoteLostToCut(const Frame& frame);

    /// Since the record's last arrival; 0 unless that gap is around a cut.
    Ticks MeasureGap(const Record& record, Ticks now) const;

    bool IsOnTimeline(const Frame& frame) const
    {
        return !timeline.empty() && frame.sentAt >= timeline.front().start;
    }

    TimeBin& FindBin(Ticks time);
    void NoteOrder(const Frame& frame);

    Ticks m_start = 0;
    Ticks m_end = INT64_MAX;
    uint64_t m_outstanding = 0;
    std::vector<Record> m_flows;
    Record m_unplanned;
    DelayHistogram m_waits;
    std::vector<std::array<uint64_t, Behavior::CLASSES>> m_dropsAt;
    std::vector<Cut> m_cuts;
    std::pair<Ticks, Ticks> m_timeUnderCut{-1, -1}; ///< The latest: its start and its end.
    Ticks m_troubledUntil = INT64_MIN;
    std::map<DropReason, uint64_t> m_dropsByReason;
};

} // namespace ns3::optinet
