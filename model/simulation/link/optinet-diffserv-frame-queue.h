// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "optinet-frame-queue.h"

namespace ns3::optinet
{

/// A queue for each DiffServ class. EF has strict priority. The others share what it leaves by
/// self-clocked fair queueing, in proportion to their weights.
///
/// A frame of the second drop precedence is refused when its queue is two thirds full, and one of
/// the third at one third.
class DiffServFrameQueue : public FrameQueue
{
  public:
    static TypeId GetTypeId();

    /// `weight` is above 0. All are 1 at first.
    void SetWeight(uint8_t serviceClass, double weight);

    void ForEachFrame(const FrameVisitor& visit) const override;

  private:
    struct ClassQueue
    {
        RingBuffer<Frame> frames;
        double timePerByte = 1;
        double finish = 0; ///< Of its first frame, in virtual time.
    };

    bool DoEnqueue(Frame& frame) override;
    Frame DoDequeue() override;

    /// Stamps the queue's first frame, whose service starts at the virtual time.
    void Stamp(ClassQueue& queue) const;

    uint32_t m_waiting = 0; ///< A bit for each class that has frames.
    uint32_t m_maxFrames = 0;
    double m_virtualTime = 0;
    std::array<ClassQueue, Behavior::CLASSES> m_queues;
};

} // namespace ns3::optinet
