// SPDX-License-Identifier: GPL-2.0-only

#include "data-plane.h"

#include "ns3/optinet-random.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

namespace
{

void
SendAt(Ticks time, Ptr<Transmitter> transmitter, uint16_t bytes)
{
    Simulator::Schedule(Time(time), [=] {
        Frame frame;
        frame.bytes = bytes;
        transmitter->Receive(frame, time);
    });
}

void
NoteTime(std::vector<Ticks>* times, Ptr<const Packet> /*packet*/)
{
    times->push_back(Simulator::Now().GetTimeStep());
}

} // namespace

using TransmitterTest = SimulatorTest;

TEST_F(TransmitterTest, FollowsLindleysRecursionWithAFiniteQueue)
{
    constexpr size_t BUFFER = 5;
    constexpr Ticks DELAY = 1'000'000;
    const auto farEnd = CreateObject<Recorder>();
    const auto queue =
        CreateObjectWithAttributes<FifoFrameQueue>("MaxFrames", UintegerValue(BUFFER));
    const auto transmitter =
        Wire(CreateObjectWithAttributes<Transmitter>("Queue", PointerValue(queue)),
             1000,
             Time(DELAY),
             farEnd);
    std::vector<DropReason> drops;
    RecordDrops(transmitter, drops);

    Random random(1, 0);
    std::vector<Ticks> starts;
    std::vector<Ticks> arrivals;
    std::vector<Ticks> waits;
    Ticks now = 0;
    Ticks free = 0;
    for (int frame = 0; frame < 3000; ++frame)
    {
        now += random.Below(12'000);
        const auto bytes = static_cast<uint16_t>(40 + random.Below(1460));
        SendAt(now, transmitter, bytes);
        if (starts.size() < BUFFER || starts[starts.size() - BUFFER] <= now)
        {
            starts.push_back(std::max(now, free));
            free = starts.back() + Ticks{8} * (bytes + 9);
            arrivals.push_back(free + DELAY);
            waits.push_back(starts.back() - now);
        }
    }
    Simulator::Run();
    ASSERT_EQ(farEnd->times, arrivals);
    EXPECT_EQ(farEnd->frames.back().waited, waits.back());
    EXPECT_GT(drops.size(), 100U);
    EXPECT_EQ(drops, std::vector(3000 - arrivals.size(), DropReason::QUEUE_FULL));
}

TEST_F(TransmitterTest, CarriesTheRemainderOfEachTransmissionTime)
{
    const auto farEnd = CreateObject<Recorder>();
    const auto transmitter = Wire(CreateObject<Transmitter>(), 400'000, Time(0), farEnd);
    for (int frame = 0; frame < 1000; ++frame)
    {
        SendAt(0, transmitter, 64);
    }
    Simulator::Run();
    EXPECT_EQ(farEnd->times.back(), 1460); // 1,000 frames of 73 bytes at 1.46 ns each.
}

TEST_F(TransmitterTest, CountsOnlyTheBitsThatHaveLeft)
{
    const auto transmitter =
        Wire(CreateObject<Transmitter>(), 1000, MilliSeconds(1), CreateObject<Recorder>());
    for (int frame = 0; frame < 3; ++frame)
    {
        SendAt(0, transmitter, 991);
    }
    Simulator::Stop(MicroSeconds(12));
    Simulator::Run();
    const Transmitter::Counters counters = transmitter->GetCounters();
    EXPECT_EQ(counters.bits, 12'000);
    EXPECT_EQ(counters.frames, 2U);
    EXPECT_EQ(counters.waitTicks, 8000);
}

TEST_F(TransmitterTest, IsOnTimeFromTheMomentThatItIsTraced)
{
    const auto transmitter =
        Wire(CreateObject<Transmitter>(), 1000, MilliSeconds(1), CreateObject<Recorder>());
    for (int frame = 0; frame < 5; ++frame)
    {
        SendAt(0, transmitter, 991);
    }
    std::vector<Ticks> begins;
    Simulator::Schedule(MicroSeconds(12), [&] {
        transmitter->TraceConnectWithoutContext("PhyTxBegin",
                                                MakeBoundCallback(&NoteTime, &begins));
    });
    Simulator::Run();
    EXPECT_EQ(begins, (std::vector<Ticks>{16'000, 24'000, 32'000}));
}

} // namespace ns3::optinet
