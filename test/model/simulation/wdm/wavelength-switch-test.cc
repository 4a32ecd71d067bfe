// SPDX-License-Identifier: GPL-2.0-only

#include "data-plane.h"

#include "ns3/node-container.h"
#include "ns3/optinet-wavelength-switch.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

using WavelengthSwitchTest = SimulatorTest;

TEST_F(WavelengthSwitchTest, ALightpathGoesWhereTheTablesLeadIt)
{
    const NodeContainer nodes(3);
    std::vector<Ptr<WavelengthSwitch>> switches;
    std::vector<Ptr<Fiber>> fibers;
    for (uint32_t node = 0; node < 3; ++node)
    {
        switches.push_back(CreateObject<WavelengthSwitch>());
        nodes.Get(node)->AggregateObject(switches.back());
        fibers.push_back(CreateObject<Fiber>());
        fibers.back()->Lay(nodes.Get(node), nodes.Get((node + 1) % 3), MilliSeconds(node + 1));
    }
    const auto tunedTo = [](uint32_t wavelength, Ptr<FrameSink> client) {
        auto transceiver =
            CreateObjectWithAttributes<Transceiver>("Wavelength", UintegerValue(wavelength));
        transceiver->SetClient(client);
        return transceiver;
    };
    const auto farEnd = CreateObject<Recorder>();
    switches[1]->Bypass(fibers[0], fibers[1], 5);
    switches[2]->DropTo(fibers[1], tunedTo(5, farEnd));
    switches[2]->DropTo(fibers[1], tunedTo(6, farEnd));

    EXPECT_FALSE(switches[0]->Add(tunedTo(6, CreateObject<Transmitter>()), fibers[0]));
    const auto sender = tunedTo(5, CreateObject<Transmitter>());
    const Ptr<Bearer> lightpath = switches[0]->Add(sender, fibers[0]);
    ASSERT_TRUE(lightpath);
    sender->GetTransmitter()->Attach(lightpath);
    Frame frame;
    frame.bytes = 991;
    sender->Receive(frame, 0);
    Simulator::Run();
    EXPECT_EQ(farEnd->times, std::vector<Ticks>{3'000'800});
    EXPECT_TRUE(fibers[0]->IsLit(5) && fibers[1]->IsLit(5) && !fibers[2]->IsLit(5));
}

} // namespace ns3::optinet
