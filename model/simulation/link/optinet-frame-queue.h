// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-frame.h"
#include "optinet-ring-buffer.h"

#include "ns3/object.h"

#include <functional>

namespace ns3::optinet
{

using FrameVisitor = std::function<void(const Frame&)>;

/// Where frames wait for a transmitter. A subclass chooses their order and which to refuse.
class FrameQueue : public Object
{
  public:
    static TypeId GetTypeId();

    /// Takes the frame, or returns false and leaves it if there is no room.
    bool Enqueue(Frame& frame)
    {
        const bool taken = DoEnqueue(frame);
        m_length += taken ? 1 : 0;
        return taken;
    }

    /// Not when it is empty.
    Frame Dequeue()
    {
        --m_length;
        return DoDequeue();
    }

    bool IsEmpty() const
    {
        return m_length == 0;
    }

    virtual void ForEachFrame(const FrameVisitor& visit) const = 0;

  private:
    virtual bool DoEnqueue(Frame& frame) = 0;
    virtual Frame DoDequeue() = 0;

    uint64_t m_length = 0;
};

/// First in, first out, and a frame that finds it full is dropped.
class FifoFrameQueue : public FrameQueue
{
  public:
    static TypeId GetTypeId();

    void ForEachFrame(const FrameVisitor& visit) const override;

  private:
    bool DoEnqueue(Frame& frame) override;
    Frame DoDequeue() override;

    uint32_t m_maxFrames = 0;
    RingBuffer<Frame> m_frames;
};

} // namespace ns3::optinet
