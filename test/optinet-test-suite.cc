// SPDX-License-Identifier: GPL-2.0-only

// The suite that test.py runs in an ns-3 tree: each layer against a formula, and IP as with stock
// devices. The GoogleTest suites beside it go much further.

#include "ns3/config.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/optinet-check.h"
#include "ns3/optinet-compat.h"
#include "ns3/optinet-ip-helper.h"
#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-simulate.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-text.h"
#include "ns3/optinet-traffic-helper.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/test.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

// The checks are ns-3's macros.
// NOLINTBEGIN(readability-implicit-bool-conversion, modernize-use-bool-literals)
namespace ns3::optinet
{

namespace
{

/// A ring of four sites, with links of 100 Mb/s and one demand between opposite ones.
Plan
PlanSquare(Problem problem, double mbps, Protection protection = Protection::NONE)
{
    Instance square;
    square.network.nodes = {{"A"}, {"B"}, {"C"}, {"D"}};
    for (NodeId node = 0; node < 4; ++node)
    {
        square.network.links.push_back({node, (node + 1) % 4, 100});
        square.network.links.push_back({(node + 1) % 4, node, 100});
    }
    square.demands = {{0, 2, mbps}};
    SolveOptions options;
    options.capacityMbps = 100;
    options.headroom = 0;
    options.protection = protection;
    options.budget.iterations = 10;
    return Solve(problem, square, options);
}

class WaitingTest : public TestCase
{
  public:
    explicit WaitingTest(Problem problem)
        : TestCase("A plan for " + NameOf(problem) + " waits as an MD1 queue does"),
          m_problem(problem)
    {
    }

  private:
    void DoRun() override
    {
        const Plan plan = PlanSquare(m_problem, 100);
        NS_TEST_ASSERT_MSG_EQ(Check(plan).violations.size(), 0U, "the plan fails its check");
        Scenario scenario;
        scenario.load = 0.5;
        scenario.durationSeconds = 10;
        const Results results = Simulate(plan, scenario);
        const double load = 0.5 * 1.012;
        const double serviceSeconds = 1012 * 8 / 100e6;
        const double waitSeconds = load * serviceSeconds / (2 * (1 - load));
        NS_TEST_ASSERT_MSG_EQ_TOL(results.totals.waitMeanSeconds.value_or(0),
                                  waitSeconds,
                                  0.05 * waitSeconds,
                                  "the mean wait");
    }

    Problem m_problem;
};

class CutTest : public TestCase
{
  public:
    CutTest(Problem problem, Protection protection)
        : TestCase("Under " + NameOf(protection) + ", a cut lasts for the switch time"),
          m_problem(problem),
          m_protection(protection)
    {
    }

  private:
    void DoRun() override
    {
        const Plan plan = PlanSquare(m_problem, 10, m_protection);
        double longest = 0;
        for (const char* neighbors : {"A-B", "A-D"})
        {
            Scenario scenario;
            scenario.durationSeconds = 0.5;
            scenario.traffic = TrafficPattern::CBR;
            scenario.failures = {{neighbors, 0.1}};
            longest = std::max(longest, Simulate(plan, scenario).totals.outageSeconds.value_or(0));
        }
        NS_TEST_ASSERT_MSG_EQ_TOL(longest, 0.05, 0.005, "the outage");
    }

    Problem m_problem;
    Protection m_protection;
};

class IpTest : public TestCase
{
  public:
    IpTest()
        : TestCase("UDP crosses an LSP over IPv4 and IPv6, and is traced by its Config path")
    {
    }

  private:
    void DoRun() override
    {
        Scenario scenario;
        scenario.warmupSeconds = 0;
        scenario.durationSeconds = 1;
        const InstalledPlan network = InstallPlan(PlanSquare(Problem::MPLS, 10), scenario);
        for (const Address& target :
             {Address(InetSocketAddress(IpHelper().Install(network).GetAddress(2), 9)),
              Address(Inet6SocketAddress(IpHelper().InstallIpv6(network).GetAddress(2, 1), 9))})
        {
            const auto open = [&](const char* site) {
                return Socket::CreateSocket(network.GetNode(site), UdpSocketFactory::GetTypeId());
            };
            const Ptr<Socket> receiver = open("C");
            receiver->Bind(target);
            receiver->SetRecvCallback(MakeCallback(&IpTest::Read, this));
            const Ptr<Socket> sender = open("A");
            sender->Connect(target);
            Simulator::Schedule(Seconds(0.1),
                                AsEvent([sender] { sender->Send(Create<Packet>(100)); }));
        }
        Config::ConnectWithoutContext("/NodeList/*/DeviceList/*/$ns3::optinet::EdgeNetDevice/MacRx",
                                      MakeCallback(&IpTest::Trace, this));
        MeasurementHelper measurement(network);
        measurement.Run();
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().flows[0].received, 2U, "on the demand");
        NS_TEST_EXPECT_MSG_EQ(m_readBytes, 200U, "at the sockets");
        NS_TEST_EXPECT_MSG_EQ(m_tracedBytes, 128U + 148U, "with their headers");
        Simulator::Destroy();
    }

    void Read(Ptr<Socket> socket)
    {
        m_readBytes += socket->Recv()->GetSize();
    }

    void Trace(Ptr<const Packet> packet)
    {
        m_tracedBytes += packet->GetSize();
    }

    uint32_t m_readBytes = 0;
    uint32_t m_tracedBytes = 0;
};

class StreamsTest : public TestCase
{
  public:
    StreamsTest()
        : TestCase("The assigned streams decide the packets")
    {
    }

  private:
    double MeasureWait(int64_t stream)
    {
        Scenario scenario;
        scenario.durationSeconds = 0.2;
        const InstalledPlan network = InstallPlan(PlanSquare(Problem::MPLS, 50), scenario);
        TrafficHelper().Install(network);
        const int64_t taken = TrafficHelper().AssignStreams(network.GetNodes(), stream);
        NS_TEST_EXPECT_MSG_EQ(taken, 2, "streams for one source");
        MeasurementHelper measurement(network);
        measurement.Run();
        const double seconds = measurement.GetResults().totals.waitMeanSeconds.value();
        Simulator::Destroy();
        return seconds;
    }

    void DoRun() override
    {
        const std::array<double, 3> waits{MeasureWait(7), MeasureWait(9), MeasureWait(7)};
        NS_TEST_EXPECT_MSG_NE(waits[0], waits[1], "other streams");
        NS_TEST_EXPECT_MSG_EQ(waits[0], waits[2], "the same streams");
    }
};

class OptinetTestSuite : public TestSuite
{
  public:
    OptinetTestSuite()
        : TestSuite("optinet", Type::UNIT)
    {
        for (const Problem problem :
             {Problem::RING, Problem::RWA, Problem::GROOM, Problem::MPLS, Problem::STACK})
        {
            AddTestCase(new WaitingTest(problem));
        }
        AddTestCase(new CutTest(Problem::RWA, Protection::ONE_PLUS_ONE));
        AddTestCase(new CutTest(Problem::MPLS, Protection::FRR));
        AddTestCase(new IpTest);
        AddTestCase(new StreamsTest);
    }
};

OptinetTestSuite g_suite;

} // namespace

} // namespace ns3::optinet

// NOLINTEND(readability-implicit-bool-conversion, modernize-use-bool-literals)
