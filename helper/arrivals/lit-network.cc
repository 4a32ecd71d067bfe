// SPDX-License-Identifier: GPL-2.0-only

#include "lit-network.h"

#include "ns3/optinet-cuts.h"
#include "ns3/optinet-ranges.h"
#include "ns3/optinet-sorting.h"
#include "ns3/optinet-wavelength-switch.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

namespace
{

constexpr uint16_t ARRIVAL_PACKET_BYTES = 1000;
constexpr double PACKETS_PER_REQUEST = 100;

} // namespace

/// Counts the frames of measured requests.
class LitNetwork::Receiver : public FrameSink
{
  public:
    void Receive(Frame& frame, Ticks now) override
    {
        if (frame.flow != Frame::UNPLANNED)
        {
            ++received;
            delayTicks += static_cast<double>(now - frame.sentAt);
        }
    }

    double received = 0;
    double delayTicks = 0;
};

struct LitNetwork::Sender
{
    struct Lit
    {
        Allocation place;
        std::vector<ConnectionId> connections; ///< With duplex requests, the way back too.
    };

    /// Under 1+1, on the lightpath that the receiver selects. A dropped request loses the rest.
    void Send(Ticks now)
    {
        Frame frame;
        frame.bytes = ARRIVAL_PACKET_BYTES;
        frame.flow = counts ? 0 : Frame::UNPLANNED;
        frame.sentAt = now;
        network->m_sent += counts ? 1 : 0;
        if (!lightpaths.empty())
        {
            network->m_signaling->GetConnections()[lightpaths.front().connections.front()]
                .ends.transmitter->Receive(frame, now);
        }
        ScheduleNext(now);
    }

    void ScheduleNext(Ticks now)
    {
        if (now + interval < end)
        {
            alarm.Set(now + interval, now);
        }
    }

    LitNetwork* network = nullptr;
    Ticks interval = 0;
    Ticks end = 0;
    bool counts = false;
    std::vector<Lit> lightpaths;
    Alarm<Sender, &Sender::Send> alarm{this};
};

LitNetwork::LitNetwork(const ArrivalResults& setting, const Admission& admission)
    : m_setting(setting),
      m_admission(admission),
      m_cuts(setting.network.links.size()),
      m_waysBack(WaysBack(setting.network)),
      m_signaling(CreateObject<LightpathSignaling>()),
      m_receiver(CreateObject<Receiver>())
{
    const ArrivalScenario& scenario = setting.scenario;
    const double meanMbps =
        SumBy(scenario.sizes, [](const RequestSize& size) { return size.mbps * size.weight; }) /
        SumBy(scenario.sizes, &RequestSize::weight);
    m_thinning = std::max(1.0,
                          meanMbps * 1e6 * scenario.holdingSeconds /
                              (8 * ARRIVAL_PACKET_BYTES * PACKETS_PER_REQUEST));
    while (m_nodes.size() < setting.network.nodes.size())
    {
        m_nodes.emplace_back(CreateObject<Node>())
            ->AggregateObject(CreateObject<WavelengthSwitch>());
    }
    const UintegerValue channels(scenario.slots.value_or(scenario.wavelengths.value_or(0)));
    for (const Link& link : setting.network.links)
    {
        m_fibers.emplace_back(CreateObjectWithAttributes<Fiber>("Wavelengths", channels));
        m_fibers.back()->Lay(m_nodes[link.from],
                             m_nodes[link.to],
                             Time(ToTicks(link.delayMs / 1000)));
    }
    m_signaling->SetSpans(m_fibers);
}

LitNetwork::~LitNetwork() = default;

void
LitNetwork::Begin(Admission::Id id, Ticks end, bool counts)
{
    Sender& sender = id < m_senders.size() ? *m_senders[id]
                                           : *m_senders.emplace_back(std::make_unique<Sender>());
    const double mbps = m_setting.scenario.sizes[m_admission.Get(id).request.size].mbps;
    sender.network = this;
    sender.interval = 1 + ToTicks(8 * ARRIVAL_PACKET_BYTES * m_thinning / (1e6 * mbps));
    sender.end = end;
    sender.counts = counts;
    sender.ScheduleNext(Simulator::Now().GetTimeStep());
}

void
LitNetwork::Light(Sender& sender, const Admission::Held& held, size_t lightpath)
{
    const Allocation& place = held.lightpaths[lightpath];
    Sender::Lit& lit = sender.lightpaths.emplace_back(Sender::Lit{place, {}});
    std::vector<Path> paths{place.route->links};
    if (m_setting.scenario.duplex)
    {
        paths.push_back(Transform(Path(paths[0].rbegin(), paths[0].rend()),
                                  [&](LinkId link) { return *m_waysBack[link]; }));
    }
    for (const Path& path : paths)
    {
        lit.connections.push_back(m_signaling->Add(
            {m_fibers[path.front()]->GetFrom(),
             m_fibers[path.back()]->GetTo(),
             CreateObjectWithAttributes<Transmitter>("FramingBytes", UintegerValue(0)),
             m_receiver,
             {m_setting.scenario.sizes[held.request.size].mbps},
             0,
             0,
             m_admission.CountSlots(held, lightpath)}));
        if (!m_signaling->SetUp(lit.connections.back(), {path, place.firstSlot}))
        {
            throw std::logic_error("the switches do not have the slots free for request " +
                                   std::to_string(held.request.number));
        }
    }
}

void
LitNetwork::Update(const std::vector<Admission::Id>& ids)
{
    const auto isSame = [](const Allocation& a, const Allocation& b) {
        return a.route == b.route && a.firstSlot == b.firstSlot;
    };
    for (const Admission::Id id : ids)
    {
        EraseIf(m_senders[id]->lightpaths, [&](const Sender::Lit& lit) {
            const bool stays = AnyOf(m_admission.Get(id).lightpaths, [&](const Allocation& place) {
                return isSame(place, lit.place);
            });
            for (size_t way = 0; !stays && way < lit.connections.size(); ++way)
            {
                m_signaling->Release(lit.connections[way]);
            }
            return !stays;
        });
    }
    for (const Admission::Id id : ids)
    {
        const Admission::Held& held = m_admission.Get(id);
        for (size_t lightpath = m_senders[id]->lightpaths.size();
             lightpath < held.lightpaths.size();
             ++lightpath)
        {
            Light(*m_senders[id], held, lightpath);
        }
    }
}

void
LitNetwork::SetUp(const std::vector<LinkId>& links, bool isUp)
{
    for (const LinkId link : links)
    {
        m_cuts[link] += isUp ? -1 : 1;
        m_fibers[link]->SetUp(m_cuts[link] == 0);
    }
}

ArrivalFigures
LitNetwork::Summarize() const
{
    const auto sent = static_cast<double>(m_sent);
    ArrivalFigures figures{{"packets", sent}};
    if (sent > 0)
    {
        figures["loss"] = 1 - m_receiver->received / sent;
    }
    if (m_receiver->received > 0)
    {
        figures["delay_mean_s"] = m_receiver->delayTicks / m_receiver->received / TicksPerSecond();
    }
    return figures;
}

} // namespace ns3::optinet
