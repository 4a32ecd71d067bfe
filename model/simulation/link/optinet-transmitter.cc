// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-transmitter.h"

#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::optinet
{

NS_OBJECT_ENSURE_REGISTERED(Transmitter);

class Transmitter::Relay : public FrameSink
{
  public:
    Relay(Transmitter* owner, size_t section)
        : m_owner(owner),
          m_section(section)
    {
    }

    void Receive(Frame& frame, Ticks now) override
    {
        m_owner->CarryOn(m_section, frame, now);
    }

  private:
    Transmitter* m_owner; ///< It owns the bearers that end here.
    size_t m_section;
};

TypeId
Transmitter::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::optinet::Transmitter")
            .SetParent<FrameSink>()
            .SetGroupName("Optinet")
            .AddConstructor<Transmitter>()
            .AddAttribute(
                "FramingBytes",
                "What framing adds to each frame: 9 for PPP, 12 for GFP, 38 for Ethernet.",
                UintegerValue(9),
                MakeUintegerAccessor(&Transmitter::m_framingBytes),
                MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("LeastPayloadBytes",
                          "A shorter frame is padded to this length: 46 for Ethernet.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Transmitter::m_leastPayloadBytes),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("Thinning",
                          "It sends so many times slower than its bearer's rate. Set before that "
                          "is attached.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Transmitter::m_thinning),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Queue",
                          "Where frames wait; a FifoFrameQueue if none is given.",
                          PointerValue(),
                          MakePointerAccessor(&Transmitter::m_queue),
                          MakePointerChecker<FrameQueue>())
            .AddAttribute("Bearer",
                          "What it sends on.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Transmitter::GetBearer),
                          MakePointerChecker<Bearer>())
            .AddTraceSource("MacTx",
                            "A frame has come to be sent.",
                            MakeTraceSourceAccessor(&Transmitter::m_macTxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "A frame found the queue full.",
                            MakeTraceSourceAccessor(&Transmitter::m_macTxDropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource(
                "FrameTx",
                "A frame, and the time at which its first bit left. It may be told later.",
                MakeTraceSourceAccessor(&Transmitter::m_frameTrace),
                "ns3::optinet::Transmitter::FrameTracedCallback")
            .AddTraceSource("PhyTxBegin",
                            "The first bit of a frame leaves.",
                            MakeTraceSourceAccessor(&Transmitter::m_txBeginTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

void
Transmitter::NotifyConstructionCompleted()
{
    if (!m_queue)
    {
        m_queue = CreateObject<FifoFrameQueue>();
    }
    FrameSink::NotifyConstructionCompleted();
}

void
Transmitter::Attach(Ptr<Bearer> bearer)
{
    NS_ABORT_MSG_IF(bearer->m_transmitter != nullptr, "a bearer is attached once");
    NS_ABORT_MSG_IF(bearer->GetSpans().empty(), "the bearer is not established");
    bearer->m_transmitter = this;
    m_sections.push_back({{bearer}, PeekPointer(bearer)});
    m_fastest = m_sections.front().fastest;
    m_ticksPerByte = 8 * TicksPerSecond() * m_thinning / (GetBearer()->GetMbps() * 1e6);
    m_wakeUp.SetContext(GetBearer()->GetSpans().front()->GetFrom()->GetId());
}

Ptr<FrameSink>
Transmitter::MakeRelayTo(size_t section)
{
    return CreateObject<Relay>(this, section);
}

void
Transmitter::CarryOn(size_t section, Frame& frame, Ticks now)
{
    m_sections.at(section).fastest->Carry(std::move(frame), now, now);
}

void
Transmitter::Bridge(size_t section, Ptr<Bearer> copy)
{
    NS_ABORT_MSG_IF(copy->m_transmitter != nullptr || copy->GetSpans().empty(),
                    "a copy needs an established bearer of its own");
    const Ticks now = Simulator::Now().GetTimeStep();
    CatchUp(now);
    m_sections.at(section).bearers.push_back(copy);
    copy->m_transmitter = this;
    copy->SetSelected(false, INT64_MIN);
    Bearer** place = &m_sections[section].fastest;
    while (*place != nullptr && (*place)->m_delay <= copy->m_delay)
    {
        place = &(*place)->m_slower;
    }
    copy->m_slower = std::exchange(*place, PeekPointer(copy));
    m_fastest = m_sections.front().fastest;
    if (copy->m_slower != nullptr)
    {
        copy->TakeOver(*copy->m_slower, now);
    }
    // The next frame may arrive on the copy before any bearer runs empty.
    if (!m_queue->IsEmpty() && !m_wakeUp.IsPending())
    {
        m_wakeUp.Set(m_busyUntil, now);
    }
}

// Each frame passes here, so what it calls is inlined.
__attribute__((flatten)) void
Transmitter::Receive(Frame& frame, Ticks now)
{
    if (!m_queue->IsEmpty())
    {
        CatchUp(now);
    }
    if (!m_macTxTrace.IsEmpty())
    {
        m_macTxTrace(ToPacket(frame));
    }
    if (m_busyUntil <= now)
    {
        // The frame before may truly end within this tick, and two must not overlap.
        m_remainder = m_busyUntil == now ? std::max(m_remainder, 0.0) : 0;
        m_busyUntil = now;
        Send(frame, now);
        return;
    }
    frame.stamp = now;
    if (m_queue->Enqueue(frame))
    {
        WakeForNextFrame(now);
        return;
    }

    if (!m_macTxDropTrace.IsEmpty())
    {
        m_macTxDropTrace(ToPacket(frame));
    }
    Drop(frame, DropReason::QUEUE_FULL);
}

void
Transmitter::CatchUp(Ticks now)
{
    while (m_busyUntil <= now && !m_queue->IsEmpty())
    {
        Frame frame = m_queue->Dequeue();
        const Ticks wait = m_busyUntil - frame.stamp;
        frame.waited += wait;
        m_begun[frame.behavior.GetClass()].waitTicks += static_cast<double>(wait);
        Send(frame, now);
    }
    WakeForNextFrame(now);
}

void
Transmitter::Send(Frame& frame, Ticks now)
{
    const uint32_t bytes = GetWireBytes(frame.bytes, frame.labelCount);
    const double exact = std::min(bytes * m_ticksPerByte, FAR_TICKS) + m_remainder;
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never below -0.5, and lround is a call.
    const auto rounded = static_cast<Ticks>(exact + 0.5);
    m_remainder = exact - static_cast<double>(rounded);
    if (!m_frameTrace.IsEmpty())
    {
        m_frameTrace(frame, m_busyUntil);
    }
    m_busyUntil += rounded;
    if (m_thinning > 1)
    {
        frame.sendingTicks += static_cast<float>(rounded);
    }
    m_classBeingSent = frame.behavior.GetClass();
    m_begun[m_classBeingSent].bytes += bytes;
    ++m_begun[m_classBeingSent].frames;
    if (!m_txBeginTrace.IsEmpty())
    {
        m_txBeginTrace(ToPacket(frame));
    }
    m_fastest->Carry(std::move(frame), m_busyUntil, now);
}

void
Transmitter::WakeForNextFrame(Ticks now)
{
    if (!m_txBeginTrace.IsEmpty() && !m_queue->IsEmpty() && !m_wakeUp.IsPending())
    {
        m_wakeUp.Set(m_busyUntil, now);
    }
}

void
Transmitter::BeginTrace::ConnectWithoutContext(const CallbackBase& callback)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    owner->CatchUp(now);
    TracedCallback::ConnectWithoutContext(callback);
    owner->WakeForNextFrame(now);
}

void
Transmitter::BeginTrace::Connect(const CallbackBase& callback, std::string path)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    owner->CatchUp(now);
    TracedCallback::Connect(callback, std::move(path));
    owner->WakeForNextFrame(now);
}

Ticks
Transmitter::GetTransmissionTicks(const Frame& frame) const
{
    return std::llround(
        std::min(GetWireBytes(frame.bytes, frame.labelCount) * m_ticksPerByte, FAR_TICKS));
}

Transmitter::Counters
Transmitter::Counters::Sum(const ClassCounters& byClass)
{
    Counters sum;
    for (const Counters& counters : byClass)
    {
        sum.bits += counters.bits;
        sum.frames += counters.frames;
        sum.waitTicks += counters.waitTicks;
    }
    return sum;
}

Transmitter::Counters
Transmitter::GetCounters()
{
    return Counters::Sum(GetClassCounters());
}

Transmitter::ClassCounters
Transmitter::GetClassCounters()
{
    const Ticks now = Simulator::Now().GetTimeStep();
    CatchUp(now);
    const double ticksToGo = std::max(0.0, static_cast<double>(m_busyUntil - now) + m_remainder);
    ClassCounters counters;
    for (size_t index = 0; index < counters.size(); ++index)
    {
        const Tally& begun = m_begun[index];
        const double bytesToGo = index == m_classBeingSent ? ticksToGo / m_ticksPerByte : 0;
        counters[index] = {8 * std::max(0.0, static_cast<double>(begun.bytes) - bytesToGo),
                           begun.frames,
                           begun.waitTicks};
    }
    return counters;
}

void
Transmitter::ForEachFrame(const FrameVisitor& visit) const
{
    ForEachWaitingFrame(visit);
    for (const Section& section : m_sections)
    {
        for (const Ptr<Bearer>& bearer : section.bearers)
        {
            bearer->ForEachFrame(visit);
        }
    }
}

void
Transmitter::DoDispose()
{
    m_wakeUp.Silence();
    for (const Section& section : std::exchange(m_sections, {}))
    {
        for (const Ptr<Bearer>& bearer : section.bearers)
        {
            bearer->m_transmitter = nullptr;
            bearer->Dispose();
        }
    }
    m_fastest = nullptr;
    m_queue = nullptr;
    FrameSink::DoDispose();
}

} // namespace ns3::optinet
