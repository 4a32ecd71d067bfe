// SPDX-License-Identifier: GPL-2.0-only

#include "mpls-routers.h"

#include "ns3/optinet-diffserv-frame-queue.h"
#include "ns3/optinet-mpls-links.h"
#include "ns3/uinteger.h"

namespace ns3::optinet
{

static_assert(Behavior::CLASSES == CLASS_COUNT &&
              Behavior::EXPEDITED == static_cast<uint8_t>(TrafficClass::EF) &&
              Behavior::BEST_EFFORT == static_cast<uint8_t>(TrafficClass::BE));

MplsRouters::MplsRouters(Installation& installation, bool popsAtPenultimateHop, WdmOptics* optics)
    : m_net(installation),
      m_popsAtPenultimateHop(popsAtPenultimateHop)
{
    for (NodeId site = 0; site < m_net.nodes.GetN(); ++site)
    {
        m_routers.push_back(CreateObject<LabelSwitchRouter>());
        m_routers.back()->SetSite(m_net.edges[site]);
        m_net.nodes.Get(site)->AggregateObject(m_routers.back());
        m_net.ledger->Watch(m_routers.back());
    }
    // For best effort alone, one queue is the same and faster.
    const std::vector<Demand>& demands = m_net.plan.demands;
    const bool hasClassQueues =
        m_net.scenario.queueing == Queueing::DIFFSERV &&
        std::any_of(demands.begin(), demands.end(), [](const Demand& demand) {
            return demand.trafficClass != TrafficClass::BE;
        });
    const std::vector<ClassRates> weights =
        hasClassQueues ? ServiceWeights(m_net.plan) : std::vector<ClassRates>();
    for (LinkId id = 0; id < CountMplsLinks(m_net.plan); ++id)
    {
        const auto own = hasClassQueues ? std::optional(weights[id]) : std::nullopt;
        InstalledHop& hop = optics != nullptr
                                ? optics->AddLightpath(MakeTransmitter(own),
                                                       m_routers[GetMplsLink(m_net.plan, id).to])
                                : AddLink(id, MakeTransmitter(own));
        hop.weights = own;
        m_portOf.push_back(hop.transmitter ? m_routers[hop.from]->AddPort(hop.transmitter)
                                           : UINT32_MAX);
    }
}

Ptr<Transmitter>
MplsRouters::MakeTransmitter(const std::optional<ClassRates>& weights) const
{
    Ptr<DiffServFrameQueue> queue;
    if (weights)
    {
        queue = CreateObjectWithAttributes<DiffServFrameQueue>(
            "MaxFrames",
            UintegerValue(m_net.scenario.bufferPackets));

        for (uint8_t serviceClass = Behavior::EXPEDITED + 1; serviceClass < Behavior::CLASSES;
             ++serviceClass)
        {
            queue->SetWeight(serviceClass, (*weights)[serviceClass]);
        }
    }
    return m_net.MakeTransmitter(queue);
}

InstalledHop&
MplsRouters::AddLink(LinkId id, Ptr<Transmitter> transmitter)
{
    const Link& link = m_net.plan.network.links[id];
    InstalledHop& hop = m_net.AddHop(link.from, link.to, LinkCapacityMbps(m_net.plan, id));
    const auto span = CreateObject<Span>();
    span->Lay(m_net.nodes.Get(link.from),
              m_net.nodes.Get(link.to),
              Time(ToTicks(link.delayMs / 1000)));
    const auto bearer = CreateObject<Bearer>();
    bearer->Establish(hop.row.capacityMbps, {span}, m_routers[link.to]);
    transmitter->Attach(bearer);
    m_net.Open(hop, transmitter, transmitter);
    return hop;
}

LabelSwitchRouter::NextHop
MplsRouters::Signal(std::vector<InstalledRoute::Step>& steps,
                    TrafficClass trafficClass,
                    Tunnel tunnel) const
{
    // From the egress back: each router tells the one before which label to use.
    LabelSwitchRouter::NextHop next{LabelSwitchRouter::UNBOUND_LABEL,
                                    0,
                                    static_cast<uint8_t>(trafficClass),
                                    tunnel == Tunnel::BYPASS};
    if (tunnel != Tunnel::BROKEN_LSP)
    {
        next.label = m_popsAtPenultimateHop ? LabelEntry::IMPLICIT_NULL
                                            : m_routers[m_net.hops[steps.back().hop].to]->AddPop();
    }
    for (size_t index = steps.size(); index-- > 0;)
    {
        InstalledRoute::Step& step = steps[index];
        step.labels = next.label == LabelEntry::IMPLICIT_NULL ? 0 : 1;
        step.topLabel = next.label;
        next.port = m_portOf[step.hop];
        if (index > 0)
        {
            next.label = GetRouterBefore(step.hop)->AddSwap(next);
        }
    }
    return next;
}

} // namespace ns3::optinet
