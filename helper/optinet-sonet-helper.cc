// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-sonet-helper.h"

#include "sonet-rings.h"

#include "ns3/optinet-add-drop-multiplexer.h"
#include "ns3/optinet-cross-connect.h"
#include "ns3/optinet-units.h"

#include <fmt/core.h>

namespace ns3::optinet
{

namespace
{

class SonetInstaller
{
  public:
    explicit SonetInstaller(Installation& installation)
        : m_net(installation),
          m_rings(installation)
    {
    }

    void Install()
    {
        const std::vector<Demand>& demands = m_net.plan.demands;
        for (const Demand& demand : demands)
        {
            m_askedMbps[{demand.source, demand.target}] += demand.mbps;
        }
        for (DemandId id = 0; id < demands.size(); ++id)
        {
            const Demand& demand = demands[id];
            const double forth = m_askedMbps[{demand.source, demand.target}];
            const double back = m_askedMbps[{demand.target, demand.source}];
            // Each direction is offered the whole circuit, shared among its demands. A direction
            // that has none of its own mirrors the other.
            const double mbps = demand.mbps > 0 ? demand.mbps * (std::max(forth, back) / forth) : 0;
            if (mbps > 0 && m_hopOf.count({demand.source, demand.target}) == 0)
            {
                InstallCircuit(id, std::max(forth, back));
            }
            Connect(m_net.AddFlow(id, false, mbps));
            if (back == 0)
            {
                Connect(m_net.AddFlow(id, true, mbps));
            }
        }
        m_net.Finish();
    }

  private:
    using Ends = std::pair<NodeId, NodeId>;

    void Connect(InstalledFlow& flow)
    {
        if (flow.mbps > 0)
        {
            const uint32_t hop = m_hopOf.at({flow.source, flow.target});
            m_net.AddRoute(flow, flow.mbps, {hop}, "its circuit").way.entrance =
                m_net.hops[hop].entrance;
        }
    }

    void InstallCircuit(DemandId id, double trafficMbps)
    {
        const Demand& demand = m_net.plan.demands[id];
        const double slotMbps = trafficMbps / (1 - m_net.plan.headroom);
        std::map<Ends, std::vector<uint32_t>> ways;
        const std::array<Ends, 2> directions{Ends{demand.source, demand.target},
                                             Ends{demand.target, demand.source}};
        std::optional<std::string> obstacle;
        for (const Ends& ends : directions)
        {
            if (!m_rings.IsOnRing(ends.first) || !m_rings.IsOnRing(ends.second))
            {
                obstacle = "has an end that is on no ring";
                break;
            }
            ways[ends] = m_rings.FindWay(ends.first, ends.second);
            for (const uint32_t span : ways[ends])
            {
                m_net.spans[span].plannedMbps += trafficMbps;
            }
            obstacle = obstacle ? obstacle : FindFullSpan(ways[ends], slotMbps);
        }
        for (const Ends& ends : directions)
        {
            m_hopOf[ends] = static_cast<uint32_t>(m_net.hops.size());
            InstalledHop& hop = m_net.AddHop(ends.first, ends.second, slotMbps);
            hop.row.demand = id;
            if (obstacle)
            {
                m_net.Block(hop, *obstacle);
            }
            else
            {
                Provision(hop, ways[ends]);
            }
        }
    }

    std::optional<std::string> FindFullSpan(const std::vector<uint32_t>& way, double slotMbps) const
    {
        for (const uint32_t id : way)
        {
            if (!m_rings.GetSpan(id)->HasRoomFor(slotMbps))
            {
                const std::string& ring = *m_net.spans[id].row.ring;
                return fmt::format("needs {} on {}, which has {} left",
                                   FormatRate(slotMbps),
                                   ring == "federal" ? "the federal ring" : "ring " + ring,
                                   FormatRate(m_rings.GetSpan(id)->GetFreeMbps()));
            }
        }
        return std::nullopt;
    }

    void Provision(InstalledHop& hop, const std::vector<uint32_t>& way)
    {
        const double slotMbps = hop.row.capacityMbps;
        Ptr<SonetSpan> in = m_rings.GetSpan(way.front());
        const uint32_t firstSlot = in->ReserveSlot(slotMbps);
        uint32_t inSlot = firstSlot;
        for (auto id = way.begin() + 1; id != way.end(); ++id)
        {
            const Ptr<SonetSpan> out = m_rings.GetSpan(*id);
            const uint32_t outSlot = out->ReserveSlot(slotMbps);
            if (const auto multiplexer = in->GetTo()->GetObject<AddDropMultiplexer>())
            {
                multiplexer->PassThrough(inSlot, outSlot);
            }
            else
            {
                in->GetTo()->GetObject<CrossConnect>()->Join(in, inSlot, out, outSlot);
            }
            in = out;
            inSlot = outSlot;
        }
        m_net.nodes.Get(hop.to)->GetObject<AddDropMultiplexer>()->DropTo(inSlot,
                                                                         m_net.edges[hop.to]);
        const Ptr<Transmitter> transmitter = m_net.MakeTransmitter();
        if (m_net.nodes.Get(hop.from)->GetObject<AddDropMultiplexer>()->Add(transmitter, firstSlot))
        {
            m_net.Open(hop, transmitter, transmitter);
        }
        else
        {
            m_net.Block(hop, "is dropped at no site");
        }
    }

    Installation& m_net;
    SonetRings m_rings;
    std::map<Ends, double> m_askedMbps;
    std::map<Ends, uint32_t> m_hopOf;
};

} // namespace

InstalledPlan
SonetHelper::Install(const Plan& plan, const Scenario& scenario) const
{
    const auto installation = std::make_shared<Installation>(plan, scenario, Layer::SONET);
    SonetInstaller(*installation).Install();
    return InstalledPlan(installation);
}

} // namespace ns3::optinet
