// SPDX-License-Identifier: GPL-2.0-only

#include "optinet-wdm-helper.h"

#include "bearer-failures.h"
#include "wdm-optics.h"

#include "ns3/optinet-grooming-switch.h"

#include <memory>

namespace ns3::optinet
{

namespace
{

using Switches = std::vector<Ptr<GroomingSwitch>>;

Switches
InstallSwitches(Installation& net)
{
    Switches switches;
    for (NodeId site = 0; site < net.nodes.GetN(); ++site)
    {
        switches.push_back(CreateObject<GroomingSwitch>());
        switches.back()->SetSite(net.edges[site]);
        net.nodes.Get(site)->AggregateObject(switches.back());
        net.ledger->Watch(switches.back());
    }
    return switches;
}

void
AssignTributaries(const Installation& net, const Switches& switches, InstalledRoute& route)
{
    if (route.steps.empty())
    {
        return;
    }
    uint32_t tributary = route.breaksOff ? GroomingSwitch::UNASSIGNED : Frame::NO_TAG;
    for (size_t index = route.steps.size() - 1; index > 0; --index)
    {
        const InstalledHop& hop = net.hops[route.steps[index].hop];
        tributary = switches[hop.from]->AddTributary(hop.entrance, tributary);
    }
    route.way.entrance = net.hops[route.steps.front().hop].entrance;
    route.way.tag = tributary;
}

} // namespace

InstalledPlan
WdmHelper::Install(const Plan& plan, const Scenario& scenario) const
{
    if (plan.problem == Problem::STACK)
    {
        throw std::invalid_argument("a stack plan needs routers, which MplsHelper installs");
    }
    const auto installation = std::make_shared<Installation>(plan, scenario, Layer::WDM);
    Installation& net = *installation;
    WdmOptics optics(net);
    const Switches switches = InstallSwitches(net);
    for (const Lightpath& lightpath : plan.lightpaths)
    {
        optics.AddLightpath(net.MakeTransmitter(),
                            switches[plan.network.links[lightpath.links.back()].to]);
    }
    net.AddFlowPerDemand();
    for (size_t id = 0; id < plan.routes.size(); ++id)
    {
        const Route& route = plan.routes[id];
        AssignTributaries(net,
                          switches,
                          net.AddRoute(net.flows[route.demand],
                                       route.mbps,
                                       route.lightpaths,
                                       "route " + std::to_string(id)));
    }
    optics.Finish();
    InstallBearerFailures(net, CutsOf(net.plan.network));
    net.Finish();
    return InstalledPlan(installation);
}

} // namespace ns3::optinet
