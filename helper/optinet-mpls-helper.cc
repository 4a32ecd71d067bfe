// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-mpls-helper.h"

#include "bearer-failures.h"
#include "mpls-failures.h"

#include "ns3/optinet-policer.h"

#include <memory>

namespace ns3::optinet
{

namespace
{

void
SignalLsp(const Installation& net,
          const MplsRouters& routers,
          TrafficClass trafficClass,
          InstalledRoute& route)
{
    const InstalledHop& last = net.hops[route.steps.back().hop];
    if (last.row.blocked && route.steps.size() == 1)
    {
        route.way.entrance = last.entrance;
        return;
    }
    // The router before a blocked lightpath has no port for it.
    if (last.row.blocked)
    {
        route.steps.pop_back();
    }
    const Ptr<LabelSwitchRouter> ingress = routers.GetRouterBefore(route.steps.front().hop);
    route.way.entrance = ingress;
    route.way.tag = ingress->AddFec(routers.Signal(route.steps,
                                                   trafficClass,
                                                   route.breaksOff || last.row.blocked
                                                       ? MplsRouters::Tunnel::BROKEN_LSP
                                                       : MplsRouters::Tunnel::LSP));
}

void
InstallLsps(Installation& net, const MplsRouters& routers)
{
    net.AddFlowPerDemand();
    for (uint32_t id = 0; id < net.plan.lsps.size(); ++id)
    {
        const Lsp& lsp = net.plan.lsps[id];
        InstalledFlow& flow = net.flows[lsp.demand];
        InstalledRoute& route =
            net.AddRoute(flow, lsp.mbps, lsp.links, "LSP " + std::to_string(id));
        route.lsp = id;
        if (!route.steps.empty())
        {
            SignalLsp(net, routers, net.GetClass(flow), route);
        }
    }
    // The LSPs of a hose reserve less than their sum.
    const std::vector<ClassRates> reserved = Reservations(net.plan);
    for (LinkId link = 0; link < reserved.size(); ++link)
    {
        net.hops[link].plannedMbps = reserved[link];
    }
}

/// Puts a policer between each flow's edge and its router.
void
InstallPolicers(Installation& net)
{
    const auto makeMeter = [&net](double mbps, TrafficClass trafficClass) {
        // A bucket has to hold the largest packet.
        const double burstBytes =
            std::max<double>(net.scenario.policeBurstPackets * net.GetMeanPacketBytes(trafficClass),
                             net.packetSizes[trafficClass].back().bytes);
        return Create<Meter>(mbps / net.GetThinning(), burstBytes);
    };
    std::vector<Ptr<Meter>> trunkMeters(net.plan.trunks.size());
    for (InstalledFlow& flow : net.flows)
    {
        std::vector<Ptr<Meter>> meters{makeMeter(flow.mbps, net.GetClass(flow))};
        if (const std::optional<TrunkId>& trunk = net.plan.demands[flow.demand].trunk)
        {
            Ptr<Meter>& shared = trunkMeters[*trunk];
            shared = shared ? shared
                            : makeMeter(net.plan.trunks[*trunk].ingressMbps, net.GetClass(flow));
            meters.push_back(shared);
        }
        const auto policer = CreateObject<Policer>();
        policer->SetUp(std::move(meters),
                       net.GetDscp(flow),
                       net.nodes.Get(flow.source)->GetObject<LabelSwitchRouter>(),
                       net.ledger);
        for (InstalledRoute& route : flow.routes)
        {
            if (DynamicCast<LabelSwitchRouter>(route.way.entrance))
            {
                route.way.entrance = policer;
            }
        }
    }
}

} // namespace

InstalledPlan
MplsHelper::Install(const Plan& plan, const Scenario& scenario) const
{
    const bool isStack = plan.problem == Problem::STACK;
    const auto installation =
        std::make_shared<Installation>(plan, scenario, isStack ? Layer::WDM : Layer::MPLS);
    std::optional<WdmOptics> optics;
    const MplsRouters routers(*installation,
                              m_popsAtPenultimateHop,
                              isStack ? &optics.emplace(*installation) : nullptr);
    InstallLsps(*installation, routers);
    if (optics)
    {
        optics->Finish();
    }
    if (plan.protection == Protection::ONE_PLUS_ONE)
    {
        InstallBearerFailures(*installation, CutsOf(installation->plan.network));
    }
    else
    {
        InstallFailures(*installation, routers);
    }
    if (scenario.police)
    {
        InstallPolicers(*installation);
    }
    installation->assumptions.emplace_back(
        m_popsAtPenultimateHop
            ? "a label adds 4 bytes on each hop of an LSP but the last (penultimate-hop popping)"
            : "a label adds 4 bytes on each hop of an LSP");
    installation->Finish();
    return InstalledPlan(installation);
}

} // namespace ns3::optinet
