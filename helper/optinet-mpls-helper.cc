// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-mpls-helper.h"

#include "installation.h"

#include "ns3/optinet-label-switch-router.h"

namespace ns3::optinet
{

namespace
{

class MplsInstaller
{
  public:
    MplsInstaller(Installation& installation, bool popsAtPenultimateHop)
        : m_net(installation),
          m_popsAtPenultimateHop(popsAtPenultimateHop)
    {
    }

    void Install()
    {
        for (NodeId site = 0; site < m_net.nodes.GetN(); ++site)
        {
            m_routers.push_back(CreateObject<LabelSwitchRouter>());
            m_routers.back()->SetSite(m_net.edges[site]);
            m_net.nodes.Get(site)->AggregateObject(m_routers.back());
            m_net.ledger->Watch(m_routers.back());
        }
        for (LinkId link = 0; link < m_net.plan.network.links.size(); ++link)
        {
            InstallLink(link);
        }
        m_net.AddFlowPerDemand();
        for (size_t id = 0; id < m_net.plan.lsps.size(); ++id)
        {
            const Lsp& lsp = m_net.plan.lsps[id];
            BindLabels(m_net.AddRoute(m_net.flows[lsp.demand],
                                      lsp.mbps,
                                      lsp.links,
                                      "LSP " + std::to_string(id)));
        }
        m_net.assumptions.emplace_back(m_popsAtPenultimateHop
                                           ? "a label adds 4 bytes on each hop of an LSP but the "
                                             "last (penultimate-hop popping)"
                                           : "a label adds 4 bytes on each hop of an LSP");
        m_net.Finish();
    }

  private:
    void InstallLink(LinkId id)
    {
        const Link& link = m_net.plan.network.links[id];
        const double capacityMbps = LinkCapacityMbps(m_net.plan, id);
        const auto span = CreateObject<Span>();
        span->Lay(m_net.nodes.Get(link.from),
                  m_net.nodes.Get(link.to),
                  Time(ToTicks(link.delayMs / 1000)));
        const auto bearer = CreateObject<Bearer>();
        bearer->Establish(capacityMbps, {span}, m_routers[link.to]);
        const Ptr<Transmitter> transmitter = m_net.MakeTransmitter();
        transmitter->Attach(bearer);
        m_portOf.push_back(m_routers[link.from]->AddPort(transmitter));
        m_net.Open(m_net.AddHop(link.from, link.to, capacityMbps), transmitter, transmitter);
    }

    /// From the egress back, as signaling does: each router tells the one before which label to
    /// use.
    void BindLabels(InstalledRoute& route)
    {
        if (route.steps.empty())
        {
            return;
        }
        uint32_t label = LabelSwitchRouter::UNBOUND_LABEL;
        if (!route.breaksOff)
        {
            label = m_popsAtPenultimateHop
                        ? LabelEntry::IMPLICIT_NULL
                        : m_routers[m_net.hops[route.steps.back().hop].to]->AddPop();
        }
        for (size_t index = route.steps.size(); index-- > 0;)
        {
            InstalledRoute::Step& step = route.steps[index];
            const Ptr<LabelSwitchRouter>& router = m_routers[m_net.hops[step.hop].from];
            step.labels = label == LabelEntry::IMPLICIT_NULL ? 0 : 1;
            if (index > 0)
            {
                label = router->AddSwap(label, m_portOf[step.hop]);
            }
            else
            {
                route.way.entrance = router;
                route.way.tag = router->AddFec(label, m_portOf[step.hop]);
            }
        }
    }

    Installation& m_net;
    bool m_popsAtPenultimateHop;
    std::vector<Ptr<LabelSwitchRouter>> m_routers;
    std::vector<uint32_t> m_portOf; ///< By link, at its first router.
};

} // namespace

InstalledPlan
MplsHelper::Install(const Plan& plan, const Scenario& scenario) const
{
    const auto installation = std::make_shared<Installation>(plan, scenario, Layer::MPLS);
    MplsInstaller(*installation, m_popsAtPenultimateHop).Install();
    return InstalledPlan(installation);
}

} // namespace ns3::optinet
