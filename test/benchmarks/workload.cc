// SPDX-License-Identifier: GPL-2.0-only

#include "workload.h"

#include "ns3/application.h"
#include "ns3/inet-socket-address.h"
#include "ns3/optinet-read-instance.h"
#include "ns3/optinet-solve.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <ctime>

namespace ns3::optinet
{

namespace
{

constexpr uint16_t PORT = 9;
constexpr uint32_t IP_AND_UDP_BYTES = 28;

class PoissonSender : public Application
{
  public:
    PoissonSender(Ipv4Address target, double mbps)
        : m_target(target),
          m_meanGap(8 * PACKET_BYTES / (mbps * 1e6))
    {
    }

  private:
    void StartApplication() override
    {
        m_socket = Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId());
        m_socket->Connect(InetSocketAddress(m_target, PORT));
        ScheduleNext();
    }

    void ScheduleNext()
    {
        Simulator::Schedule(
            NanoSeconds(static_cast<uint64_t>(m_gaps->GetValue(m_meanGap * 1e9, 0))),
            &PoissonSender::Send,
            this);
    }

    void Send()
    {
        m_socket->Send(Create<Packet>(PACKET_BYTES - IP_AND_UDP_BYTES));
        ScheduleNext();
    }

    Ipv4Address m_target;
    double m_meanGap;
    Ptr<Socket> m_socket;
    Ptr<ExponentialRandomVariable> m_gaps = CreateObject<ExponentialRandomVariable>();
};

void
Discard(Ptr<Socket> socket)
{
    socket->Recv();
}

} // namespace

Plan
MakeWorkload(bool hasClasses)
{
    Instance instance = ReadInstance(OPTINET_SOURCE_DIR "/examples/nsfnet/links.csv");
    for (Link& link : instance.network.links)
    {
        link.capacityMbps = 1000;
        link.delayMs = 5;
    }
    for (NodeId source = 0; source < instance.network.nodes.size(); ++source)
    {
        for (NodeId target = 0; target < instance.network.nodes.size(); ++target)
        {
            if (source != target)
            {
                instance.demands.push_back(
                    {source,
                     target,
                     40,
                     hasClasses
                         ? std::array{TrafficClass::EF, TrafficClass::AF1, TrafficClass::BE}.at(
                               instance.demands.size() % 3)
                         : TrafficClass::BE});
            }
        }
    }
    SolveOptions options;
    options.method = "shortest";
    return Solve(Problem::MPLS, instance, options);
}

void
InstallUdpFlows(const Plan& plan,
                const NodeContainer& nodes,
                const std::function<Ipv4Address(NodeId)>& addressOf)
{
    for (NodeId node = 0; node < nodes.GetN(); ++node)
    {
        const Ptr<Socket> sink =
            Socket::CreateSocket(nodes.Get(node), UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        sink->SetRecvCallback(MakeCallback(&Discard));
    }
    for (const Demand& demand : plan.demands)
    {
        nodes.Get(demand.source)
            ->AddApplication(CreateObject<PoissonSender>(addressOf(demand.target), demand.mbps));
    }
}

double
TimeRun(const std::function<void()>& run)
{
    const std::clock_t start = std::clock();
    run();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

} // namespace ns3::optinet
