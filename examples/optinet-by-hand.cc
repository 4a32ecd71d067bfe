// SPDX-License-Identifier: GPL-2.0-only

// A circuit on a SONET ring, and an LSP, put together from the simulated objects with no plan.

#include "ns3/double.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/optinet-label-switch-router.h"
#include "ns3/optinet-sonet-switch.h"

#include <iostream>

using namespace ns3;
using namespace ns3::optinet;

namespace
{

class Printer : public FrameSink
{
  public:
    explicit Printer(std::string what)
        : m_what(std::move(what))
    {
    }

    void Receive(Frame& frame, Ticks now) override
    {
        std::cout << m_what << ": " << frame.bytes << " bytes after "
                  << Time(now - frame.sentAt).GetNanoSeconds() << " ns\n";
    }

  private:
    std::string m_what;
};

void
SendFrame(Ptr<FrameSink> entrance, uint32_t tag)
{
    Frame frame;
    frame.bytes = 1000;
    frame.tag = tag;
    frame.sentAt = Simulator::Now().GetTimeStep();
    entrance->Receive(frame, frame.sentAt);
}

/// Four stations, and 10 Mb/s from the first through the second to the third.
void
RunRing()
{
    const NodeContainer nodes(4);
    std::vector<Ptr<AddDropMultiplexer>> stations;
    std::vector<Ptr<SonetSpan>> spans;
    for (uint32_t site = 0; site < nodes.GetN(); ++site)
    {
        nodes.Get(site)->AggregateObject(stations.emplace_back(CreateObject<AddDropMultiplexer>()));
        spans.push_back(CreateObjectWithAttributes<SonetSpan>("Mbps", DoubleValue(155)));
        spans.back()->Lay(nodes.Get(site), nodes.Get((site + 1) % nodes.GetN()), MilliSeconds(1));
    }

    const double mbps = 10;
    const uint32_t first = spans[0]->Reserve({mbps});
    const uint32_t second = spans[1]->Reserve({mbps});
    stations[1]->Join(spans[0], first, spans[1], second);
    stations[2]->DropTo(spans[1], second, CreateObject<Printer>("circuit"));

    const auto circuit = CreateObject<Transmitter>();
    circuit->Attach(ChannelSwitch::Walk({spans[0], first}, mbps));
    stations[0]->Add(circuit);

    SendFrame(circuit, Frame::NO_TAG);
    Simulator::Run();
    Simulator::Destroy();
}

/// Three routers in a row, on links of 100 Mb/s.
void
RunLsp()
{
    const NodeContainer nodes(3);
    std::vector<Ptr<LabelSwitchRouter>> routers;
    for (uint32_t site = 0; site < nodes.GetN(); ++site)
    {
        nodes.Get(site)->AggregateObject(routers.emplace_back(CreateObject<LabelSwitchRouter>()));
    }
    const auto addPort = [&](uint32_t from, uint32_t to) {
        const auto span = CreateObject<Span>();
        span->Lay(nodes.Get(from), nodes.Get(to), MilliSeconds(1));
        const auto link = CreateObject<Bearer>();
        link->Establish(100, {span}, routers[to]);
        const auto transmitter = CreateObject<Transmitter>();
        transmitter->Attach(link);
        return routers[from]->AddPort(transmitter);
    };

    // Labels are handed out from the egress back.
    routers[2]->SetSite(CreateObject<Printer>("LSP"));
    const uint32_t lastLabel = routers[2]->AddPop();
    const uint32_t firstLabel = routers[1]->AddSwap({lastLabel, addPort(1, 2)});
    const uint32_t fec = routers[0]->AddFec({firstLabel, addPort(0, 1)});

    SendFrame(routers[0], fec);
    Simulator::Run();
    Simulator::Destroy();
}

} // namespace

int
main()
{
    RunRing();
    RunLsp();
    return 0;
}
