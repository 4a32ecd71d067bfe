// SPDX-License-Identifier: GPL-2.0-only

#pragma once

#include "ns3/optinet-transmitter.h"

#include <gtest/gtest.h>

namespace ns3::optinet
{

/// Keeps what it receives.
class Recorder : public FrameSink
{
  public:
    void Receive(Frame& frame, Ticks now) override
    {
        EXPECT_EQ(now, Simulator::Now().GetTimeStep());
        times.push_back(now);
        frames.push_back(std::move(frame));
    }

    std::vector<Ticks> times;
    std::vector<Frame> frames;
};

/// A test that uses ns-3's simulator, and leaves it fresh.
class SimulatorTest : public testing::Test
{
  protected:
    void TearDown() override
    {
        Simulator::Destroy();
    }
};

/// Collects the reasons for which `sink` drops frames.
inline void
RecordDrops(Ptr<FrameSink> sink, std::vector<DropReason>& reasons)
{
    void (*record)(std::vector<DropReason>*, const Frame&, DropReason) =
        [](auto* list, const Frame&, DropReason reason) { list->push_back(reason); };
    sink->TraceConnectWithoutContext("FrameDrop", MakeBoundCallback(record, &reasons));
}

/// Attaches the transmitter to a new link between two new nodes.
inline Ptr<Transmitter>
Wire(Ptr<Transmitter> transmitter, double mbps, const Time& delay, Ptr<FrameSink> farEnd)
{
    const auto span = CreateObject<Span>();
    span->Lay(CreateObject<Node>(), CreateObject<Node>(), delay);
    const auto bearer = CreateObject<Bearer>();
    bearer->Establish(mbps, {span}, farEnd);
    transmitter->Attach(bearer);
    return transmitter;
}

} // namespace ns3::optinet
