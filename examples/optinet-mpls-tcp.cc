// SPDX-License-Identifier: GPL-2.0-only

// ns-3's own TCP bulk sender over the LSP of a one-way demand. The plan has no LSP back, so the
// acknowledgments travel as unplanned traffic.

#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/inet-socket-address.h"
#include "ns3/optinet-ip-helper.h"
#include "ns3/optinet-measurement-helper.h"
#include "ns3/optinet-mpls-helper.h"
#include "ns3/optinet-solve.h"
#include "ns3/optinet-summary.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;
using namespace ns3::optinet;

static void
ReadBytes(Ptr<PacketSink> sink, uint64_t* bytes)
{
    *bytes = sink->GetTotalRx();
}

int
main()
{
    const double lspMbps = 100;
    Instance chain;
    chain.network.nodes = {{"Lyon"}, {"Geneva"}, {"Turin"}, {"Milan"}};
    for (NodeId node = 0; node < 3; ++node)
    {
        chain.network.links.push_back({node, node + 1, lspMbps, 2});
        chain.network.links.push_back({node + 1, node, lspMbps, 2});
    }
    chain.demands = {{0, 3, lspMbps}};
    const Plan plan = Solve(Problem::MPLS, chain);

    Scenario scenario;
    scenario.warmupSeconds = 0.5;
    scenario.durationSeconds = 2;
    const InstalledPlan network = MplsHelper().Install(plan, scenario);

    // The default window of 128 KB is less than this path holds, and the default segment is small.
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(400'000));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(400'000));
    const InetSocketAddress milan(IpHelper().Install(network).GetAddress(3), 5000);
    BulkSendHelper sender("ns3::TcpSocketFactory", milan);
    sender.SetAttribute("SendSize", UintegerValue(14'480));
    sender.Install(network.GetNode("Lyon"));
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", milan).Install(network.GetNode("Milan")).Get(0));

    uint64_t bytesAtStart = 0;
    uint64_t bytesAtEnd = 0;
    Simulator::Schedule(Seconds(0.5), &ReadBytes, sink, &bytesAtStart);
    Simulator::Schedule(Seconds(2.5), &ReadBytes, sink, &bytesAtEnd);
    MeasurementHelper measurement(network);
    measurement.Run();

    const double goodputMbps =
        8e-6 * static_cast<double>(bytesAtEnd - bytesAtStart) / *scenario.durationSeconds;
    std::cout << FormatSummary(measurement.GetResults()) << "Goodput  " << goodputMbps
              << " Mb/s over an LSP of " << lspMbps << " Mb/s\n";
    Simulator::Destroy();
    return 0;
}
