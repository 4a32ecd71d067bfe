// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-frame-queue.h"

#include "ns3/uinteger.h"

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(FrameQueue);
NS_OBJECT_ENSURE_REGISTERED(FifoFrameQueue);

TypeId
FrameQueue::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::FrameQueue").SetParent<Object>().SetGroupName("Optinet");
    return tid;
}

TypeId
FifoFrameQueue::GetTypeId()
{
    static TypeId tid = TypeId("ns3::optinet::FifoFrameQueue")
                            .SetParent<FrameQueue>()
                            .SetGroupName("Optinet")
                            .AddConstructor<FifoFrameQueue>()
                            .AddAttribute("MaxFrames",
                                          "How many frames may wait, beside the one being sent.",
                                          UintegerValue(1000),
                                          MakeUintegerAccessor(&FifoFrameQueue::m_maxFrames),
                                          MakeUintegerChecker<uint32_t>());
    return tid;
}

bool
FifoFrameQueue::DoEnqueue(Frame& frame)
{
    if (m_frames.GetSize() >= m_maxFrames)
    {
        return false;
    }
    m_frames.PushBack(std::move(frame));
    return true;
}

Frame
FifoFrameQueue::DoDequeue()
{
    return m_frames.PopFront();
}

void
FifoFrameQueue::ForEachFrame(const FrameVisitor& visit) const
{
    for (size_t position = 0; position < m_frames.GetSize(); ++position)
    {
        visit(m_frames[position]);
    }
}

} // namespace ns3::optinet
