// SPDX-License-Identifier: GPL-2.0-only

#include "data-plane.h"

#include "ns3/optinet-label-switch-router.h"

namespace ns3::optinet
{

class LabelSwitchRouterTest : public SimulatorTest
{
  protected:
    void SetUp() override
    {
        m_router->SetSite(m_site);
        m_router->AddPort(Wire(CreateObject<Transmitter>(), 1000, Time(0), m_neighbor));
        RecordDrops(m_router, m_drops);
    }

    void Give(const std::vector<LabelEntry>& labels, uint32_t fec = Frame::NO_TAG)
    {
        Frame frame;
        frame.bytes = 2;
        frame.dscp = 28; // AF32
        frame.ttl = 64;
        frame.tag = fec;
        for (const LabelEntry& label : labels)
        {
            frame.labels.at(frame.labelCount++) = label;
        }
        m_router->Receive(frame, Simulator::Now().GetTimeStep());
        Simulator::Run();
    }

    std::vector<uint8_t> LastSent() const
    {
        const Ptr<Packet> packet = ToPacket(m_neighbor->frames.back());
        std::vector<uint8_t> bytes(packet->GetSize());
        packet->CopyData(bytes.data(), packet->GetSize());
        return bytes;
    }

    Ptr<LabelSwitchRouter> m_router = CreateObject<LabelSwitchRouter>();
    Ptr<Recorder> m_site = CreateObject<Recorder>();
    Ptr<Recorder> m_neighbor = CreateObject<Recorder>();
    std::vector<DropReason> m_drops;
};

TEST_F(LabelSwitchRouterTest, PushesTheFourBytesOfRfc3032)
{
    Give({}, m_router->AddFec({0xabcde, 0, 2}));
    // Label, then drop precedence 2 and the bottom bit, then the TTL.
    EXPECT_EQ(LastSent(), (std::vector<uint8_t>{0xab, 0xcd, 0xe5, 64, 0, 0}));
}

TEST_F(LabelSwitchRouterTest, TakesTheClassFromTheLabelAndNotFromTheDscp)
{
    Give({{m_router->AddSwap({LabelEntry::IMPLICIT_NULL, 0, 4}), 3, true, 9}});
    EXPECT_EQ(m_neighbor->frames.back().behavior.GetClass(), 4);
    EXPECT_EQ(m_neighbor->frames.back().behavior.GetDropPrecedence(), 2);
}

TEST_F(LabelSwitchRouterTest, StacksTheBypassLabelWhileAPortIsDown)
{
    const uint32_t broken =
        m_router->AddPort(Wire(CreateObject<Transmitter>(), 1000, Time(0), m_site));
    m_router->SetBypass(broken, {0x44444, 0});
    m_router->SetPortUp(broken, false);
    Give({{m_router->AddSwap({0x22222, broken}), 0, true, 7}});
    EXPECT_EQ(LastSent(), (std::vector<uint8_t>{0x44, 0x44, 0x40, 6, 0x22, 0x22, 0x21, 6, 0, 0}));

    Give({{m_router->AddSwap({0x22222, broken, Behavior::EXPEDITED}), 0, true, 7}});
    Give({{m_router->AddSwap({0x22222, broken, Behavior::BEST_EFFORT, true}), 0, true, 7}});
    EXPECT_EQ(m_drops, (std::vector{DropReason::LINK_DOWN, DropReason::LINK_DOWN}));
}

TEST_F(LabelSwitchRouterTest, SwapsOnlyTheTopLabel)
{
    Give({{0x11111, 0, true, 9}, {m_router->AddSwap({0x22222, 0}), 3, false, 7}});
    EXPECT_EQ(LastSent(), (std::vector<uint8_t>{0x22, 0x22, 0x26, 6, 0x11, 0x11, 0x11, 9, 0, 0}));
}

TEST_F(LabelSwitchRouterTest, PopsForImplicitNullAndHandsTheTtlDown)
{
    Give({{m_router->AddSwap({LabelEntry::IMPLICIT_NULL, 0}), 0, true, 7}});
    EXPECT_EQ(LastSent().size(), 2U);
    EXPECT_EQ(m_neighbor->frames.back().ttl, 6);
}

TEST_F(LabelSwitchRouterTest, PopsItsOwnLabelAndGoesOnWithWhatIsBelow)
{
    const uint32_t own = m_router->AddPop();
    Give({{own, 0, true, 1}});
    EXPECT_EQ(m_site->frames.size(), 1U);
    Give({{m_router->AddSwap({0x33333, 0}), 0, true, 50}, {own, 0, false, 20}});
    EXPECT_EQ(LastSent(), (std::vector<uint8_t>{0x33, 0x33, 0x31, 19, 0, 0}));
}

TEST_F(LabelSwitchRouterTest, DropsAnExpiredOrUnknownLabel)
{
    const uint32_t label = m_router->AddSwap({99, 0});
    Give({{label, 0, true, 1}});
    Give({{label + 1, 0, true, 9}});
    Give({{LabelSwitchRouter::UNBOUND_LABEL, 0, true, 9}});
    EXPECT_EQ(m_drops,
              (std::vector{DropReason::TTL_EXPIRED, DropReason::NO_ROUTE, DropReason::NO_ROUTE}));
    EXPECT_TRUE(m_neighbor->frames.empty());
}

} // namespace ns3::optinet
