// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-alarm.h"
#include "optinet-frame-queue.h"
#include "optinet-frame-sink.h"
#include "optinet-span.h"

namespace ns3::optinet
{

class Transmitter;

/// Carries frames from one end to the other: a link, a SONET circuit or a lightpath.
/// It has no queue, and one pending event however many spans it crosses and frames it holds.
class Bearer : public Object
{
  public:
    static TypeId GetTypeId();

    /// Once, before the first frame. `spans` is not empty.
    void Establish(double mbps, std::vector<Ptr<Span>> spans, Ptr<FrameSink> farEnd);

    double GetMbps() const
    {
        return m_mbps;
    }

    Time GetDelay() const
    {
        return Time(m_delay);
    }

    const std::vector<Ptr<Span>>& GetSpans() const
    {
        return m_spans;
    }

    /// Whether the far end takes its frames from now on, or those of another bearer that the
    /// transmitter bridges them to.
    void SetSelected(bool isSelected)
    {
        m_isSelected = isSelected;
        m_mayLose = true;
    }

    void ForEachFrame(const FrameVisitor& visit) const;

  protected:
    void DoDispose() override;

  private:
    friend class Transmitter;

    /// The frame's last bit leaves at `sent`, which is at most one delay before `now`.
    void Carry(Frame&& frame, Ticks sent, Ticks now)
    {
        frame.stamp = sent + m_delay;
        if (!m_alarm.IsPending())
        {
            m_alarm.Set(frame.stamp, now);
        }
        m_line.PushBack(std::move(frame));
    }

    void Deliver(Ticks now);

    void NoteSpanState(bool /*isUp*/)
    {
        m_mayLose = true;
    }

    /// Whether the time that the frame spent on a span overlapped an outage there.
    bool IsLost(const Frame& frame) const;

    RingBuffer<Frame> m_line;
    Alarm<Bearer, &Bearer::Deliver> m_alarm{this};
    Ticks m_delay = 0;
    bool m_mayLose = false; ///< It was ever cut, or not selected.
    bool m_isSelected = true;
    Ptr<FrameSink> m_farEnd;
    Transmitter* m_transmitter = nullptr; ///< It owns this bearer.
    Bearer* m_slower = nullptr; ///< Of those with a copy of its frames, the next to deliver it.
    TracedCallback<Ptr<const Packet>> m_rxEndTrace;
    double m_mbps = 0;
    std::vector<Ptr<Span>> m_spans;
};

} // namespace ns3::optinet
