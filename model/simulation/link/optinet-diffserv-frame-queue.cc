// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-diffserv-frame-queue.h"

#include "ns3/uinteger.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(DiffServFrameQueue);

TypeId
DiffServFrameQueue::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::DiffServFrameQueue")
                            .SetParent<FrameQueue>()
                            .SetGroupName("Optinet")
                            .AddConstructor<DiffServFrameQueue>()
                            .AddAttribute("MaxFrames",
                                          "How many frames of each class may wait.",
                                          UintegerValue(1000),
                                          MakeUintegerAccessor(&DiffServFrameQueue::m_maxFrames),
                                          MakeUintegerChecker<uint32_t>());
    return tid;
}

void
DiffServFrameQueue::SetWeight(uint8_t serviceClass, double weight)
{
    NS_ABORT_MSG_IF(!(weight > 0), "a weight is above 0");
    m_queues.at(serviceClass).timePerByte = 1 / weight;
}

void
DiffServFrameQueue::Stamp(ClassQueue& queue) const
{
    const Frame& first = queue.frames[0];
    queue.finish =
        m_virtualTime + queue.timePerByte * (first.bytes + first.labelCount * LabelEntry::BYTES);
}

bool
DiffServFrameQueue::DoEnqueue(Frame& frame)
{
    const uint8_t serviceClass = frame.behavior.GetClass();
    ClassQueue& queue = m_queues[serviceClass];
    if (3 * queue.frames.GetSize() >=
        uint64_t{m_maxFrames} * (3U - frame.behavior.GetDropPrecedence()))
    {
        return false;
    }
    queue.frames.PushBack(std::move(frame));
    if (queue.frames.GetSize() == 1)
    {
        m_virtualTime = m_waiting == 0 ? 0 : m_virtualTime;
        m_waiting |= 1U << serviceClass;
        Stamp(queue);
    }
    return true;
}

Frame
DiffServFrameQueue::DoDequeue()
{
    int chosen = __builtin_ctz(m_waiting);
    if (chosen != Behavior::EXPEDITED)
    {
        for (uint32_t others = m_waiting & (m_waiting - 1); others != 0; others &= others - 1)
        {
            const int other = __builtin_ctz(others);
            chosen = m_queues[other].finish < m_queues[chosen].finish ? other : chosen;
        }
        m_virtualTime = m_queues[chosen].finish;
    }
    ClassQueue& queue = m_queues[chosen];
    Frame frame = queue.frames.PopFront();
    if (queue.frames.IsEmpty())
    {
        m_waiting &= ~(1U << chosen);
    }
    else
    {
        Stamp(queue);
    }
    return frame;
}

void
DiffServFrameQueue::ForEachFrame(const FrameVisitor& visit) const
{
    for (const ClassQueue& queue : m_queues)
    {
        for (size_t position = 0; position < queue.frames.GetSize(); ++position)
        {
            visit(queue.frames[position]);
        }
    }
}

} // namespace ns3::optinet
